"""The record of sizing in words, as a table, as JSON and for the terminal."""

from collections.abc import Iterator
from dataclasses import replace
from typing import TYPE_CHECKING, Any

from coldframe.reports.basis import counted
from coldframe.reports.member_tables import check_title, finite_ratio
from coldframe.reports.table import Column, Table, ratio_cell, ratio_text
from coldframe.sizing.record import Rejected, SizedGroup, Sizing
from design.results.members import DesignResult, MemberResult
from frame.wording import few

if TYPE_CHECKING:
    from rich.console import RenderableType

    from coldframe.results.size import SizeResult

NOT_LIMITED = "Sizing limits neither the frame's sway nor a tie's slenderness, and does not look at connections."


def weight_text(sizing: Sizing) -> str:
    before, after = sizing.mass_before, sizing.mass_after
    change = f" ({after / before - 1:+z.1%})" if before else ""
    return f"Weight {before:,.1f} kg before, {after:,.1f} kg after{change}."


def _failure(member: MemberResult) -> str:
    if member.status == "fail" and (ratio := member.governing):
        where = f"{check_title(member.check)}, under {ratio.load_set.combination.name}"
        return f"{member.name} fails at {ratio_text(ratio.value, member.limit)} ({where})."
    if member.status == "pass":
        return "The frame does not stand with those that were tried."
    return f"{member.name} is not checked. {member.warnings[0]}"


def _rejection(rejected: Rejected) -> str:
    return _failure(rejected.member) if rejected.member else f"the analysis fails. {rejected.error}"


def remark(group: SizedGroup) -> str:
    if group.blocking:
        return f"{group.reason} {_failure(group.blocking[0])} No other group is made heavier to relieve it."
    if group.outcome == "left alone":
        return group.reason
    if group.outcome == "nothing passes":
        among = counted(group.candidates, "candidate")
        return f"No section was found to pass, out of {among}. With {few(group.after)}: {_failure(group.worst)}"
    if group.next_lighter is None:
        return "No candidate is lighter."
    return f"With the next lighter, {group.next_lighter.section}, {_rejection(group.next_lighter)}"


def with_sizing_notes(design: DesignResult, sizing: Sizing) -> DesignResult:
    """Each member's assumptions say how its group was sized."""
    members, warnings = dict(design.members), []
    for group in sizing.groups.values():
        if group.outcome == "sized":
            weights = f"{group.mass_after:,.1f} kg, in place of {few(group.before)}, {group.mass_before:,.1f} kg"
            text = f'Sized with group "{group.name}": {group.after[0]}, {weights}. {remark(group)}'
        else:
            text = f'Group "{group.name}" is not sized. {remark(group)}'
        warnings += [text] * (group.outcome == "nothing passes" or bool(group.blocking))
        for name in group.members:
            members[name] = replace(members[name], assumptions=(text, *members[name].assumptions))
    if not any(group.candidates for group in sizing.groups.values()):
        warnings.append("Nothing is sized: every group is left alone.")
    assumptions = (*design.assumptions, NOT_LIMITED)
    return replace(design, members=members, warnings=(*warnings, *design.warnings), assumptions=assumptions)


def sizing_table(sizing: Sizing) -> Table:
    columns = [
        Column("group", "Group"),
        Column("members", "Members", "number", decimals=0),
        Column("outcome", "Outcome"),
        Column("before", "Section before"),
        Column("section", "Section"),
        Column("mass_before", "Weight before", "number", "kg", 1),
        Column("mass_after", "Weight after", "number", "kg", 1),
        Column("ratio", "Ratio", "ratio"),
        Column("check", "Check"),
        Column("remark", "Remark", "prose"),
    ]
    rows = [
        [
            *(group.name, len(group.members), group.outcome, few(group.before), few(group.after)),
            *(group.mass_before, group.mass_after),
            ratio_cell(finite_ratio(ratio.value), group.worst.limit) if (ratio := group.worst.governing) else None,
            *(check_title(group.worst.check), remark(group)),
        ]
        for group in sizing.groups.values()
    ]
    return Table(
        "Sizing", f"Sections chosen from the catalogue {sizing.catalogue}. {weight_text(sizing)}", columns, rows
    )


def _governing(member: MemberResult | None) -> dict[str, Any]:
    ratio = member.governing if member else None
    return {
        "member": member and member.name,
        "ratio": ratio and finite_ratio(ratio.value),
        "check": member and member.check,
        "combination": ratio and ratio.load_set.combination.name,
    }


def sizing_content(sizing: Sizing) -> dict[str, Any]:
    return {
        "catalogue": sizing.catalogue,
        "mass_before_kg": sizing.mass_before,
        "mass_after_kg": sizing.mass_after,
        "analyses": sizing.analyses,
        "nothing_passes": sizing.unsolved,
        "blocked_by": sizing.blocking,
        "groups": {
            name: {
                "outcome": group.outcome,
                "members": list(group.members),
                "before": list(group.before),
                "section": group.after[0] if len(group.after) == 1 else None,
                "mass_before_kg": group.mass_before,
                "mass_after_kg": group.mass_after,
                "candidates": group.candidates,
                **_governing(group.worst),
                "next_lighter": (other := group.next_lighter)
                and {"section": other.section, **_governing(other.member)},
                "remark": remark(group),
            }
            for name, group in sizing.groups.items()
        },
    }


def size_summary(result: "SizeResult", everything: bool = False) -> Iterator["RenderableType"]:
    """The final check, and last what was chosen."""
    from coldframe.reports.terminal import check_findings, grid, text, verdict_lines

    groups = result.sizing.groups.values()
    rows = [
        [
            *(group.name, str(len(group.members)), few(group.before, 2)),
            few(group.after, 2) if group.outcome == "sized" else group.outcome,
            *(f"{group.mass_before:,.1f}", f"{group.mass_after:,.1f}"),
            ratio_text(ratio.value, group.worst.limit) if (ratio := group.worst.governing) else "",
        ]
        for group in groups
    ]
    yield from check_findings(result, everything)
    yield text(f"Sized from the catalogue {result.sizing.catalogue}\n", "bold")
    yield grid(["Group", "Members", "Before", "After", "kg before", "kg after", "Ratio"], rows, (1, 4, 5, 6))
    yield ""
    yield from (text(f"{group.name}: {remark(group)}") for group in groups)
    yield ""
    yield text(weight_text(result.sizing), "bold")
    if result.sizing.unsolved:
        yield text(f"Nothing passes for: {', '.join(result.sizing.unsolved)}.", "bold red")
    if result.sizing.blocking:
        yield text(f"Blocked by members that sizing may not change: {few(result.sizing.blocking)}.", "bold red")
    yield from verdict_lines(result, everything)
