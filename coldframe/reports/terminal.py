"""Results for the terminal. Every string becomes a `Text`, so no name is read as markup."""

import math
import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from typing import TYPE_CHECKING

import numpy as np
from rich import box
from rich.console import RenderableType
from rich.table import Table as RichTable
from rich.text import Text

from coldframe.reports.analysis_tables import force_factors
from coldframe.reports.basis import alpha_cr_op_text, alpha_cr_text, analysis_text, combinations_text, counted, title_of
from coldframe.reports.member_tables import check_title, force_columns, verdict, worst_first
from coldframe.reports.notes import Note, condition_notes, design_notes, general_notes
from coldframe.reports.section_studies import BUCKLING_NOTE, SWEEP_NOTE, buckling_grid, sweep_grid
from coldframe.reports.section_tables import (
    GROSS,
    Values,
    design_thickness,
    dimensions_text,
    effective_values,
    resistance_values,
)
from coldframe.reports.table import decimals, ratio_text
from design.sections.resistance import SENSES, SectionResistance
from frame.sections.section import Gross
from frame.stations import peaks
from frame.units import Kind, Units

if TYPE_CHECKING:
    from coldframe.results.analysis import AnalysisResult
    from coldframe.results.check import CheckResult
    from coldframe.results.combinations import CombinationsResult
    from coldframe.results.section import SectionResult

MOST_ROWS, MOST_NOTES = 20, 10
_LEAST_ROWS = 10  # members that pass only fill the table up to this
_STYLES = {"pass": "green", "fail": "bold red", "not checked": "yellow", "excluded": "dim"}
_CONTROL = re.compile("[\x00-\x09\x0b-\x1f\x7f-\x9f]")


def text(content: str, style: str = "") -> Text:
    return Text(_CONTROL.sub("?", content), style)


def grid(headers: Sequence[str], rows: Sequence[Sequence[str | Text]], numbers: Sequence[int] = ()) -> RichTable:
    """`numbers` are the columns that are set to the right and never broken."""
    table = RichTable(box=box.SIMPLE_HEAD, show_edge=False, pad_edge=False, collapse_padding=True)
    for k, header in enumerate(headers):
        words = [word for row in ([*headers], *rows) for word in str(row[k]).split()]
        short = max((len(str(row[k])) for row in rows), default=0) <= 11
        table.add_column(
            text(header),
            justify="right" if k in numbers else "left",
            overflow="fold",
            no_wrap=short and "\n" not in header and len(header) <= 11,
            min_width=min(max(map(len, words), default=1), 12),
        )
    for row in rows:
        table.add_row(*(text(cell) if isinstance(cell, str) else cell for cell in row))
    return table


def note_lines(notes: Sequence[Note], everything: bool = False) -> Iterator[Text]:
    """Warnings and omissions; with `everything`, however many there are, and the assumptions too."""
    for kind in ("Warning", "Not checked", *["Assumption"] * everything):
        own = [note for note in notes if note.kind == kind]
        most = len(own) if everything else sum(not note.members for note in own) + MOST_NOTES
        for note in own[:most]:
            yield text(f"{kind}: ", "yellow" if kind == "Warning" else "cyan").append(text(note.line(), "default"))
        if len(own) > most:
            yield text(f"{kind}: {len(own) - most} more; --all shows them.", "yellow")


def check_summary(result: "CheckResult", everything: bool = False) -> Iterator[RenderableType]:
    yield from check_findings(result, everything)
    yield from verdict_lines(result, everything)


def check_findings(result: "CheckResult", everything: bool) -> Iterator[RenderableType]:
    from design.engine.conditions import without_superseded

    preferences, units = result.project.preferences, result.project.units
    yield text(title_of(result.project), "bold")
    yield text(f"{preferences.code}, {preferences.country}; {analysis_text(result)}")
    yield text(f"{combinations_text(result)}; least alpha_cr {alpha_cr_text(result)}")
    yield text(f"Buckling of the whole frame: least alpha_cr_op {alpha_cr_op_text(result)}\n")
    members = worst_first(result.design)
    rows: list[list[str | Text]] = []
    shown = min(max(result.counts["fail"] + result.counts["not checked"], _LEAST_ROWS), MOST_ROWS)
    for member in members if everything else members[:shown]:
        cells, style = ["", "", "", ""], _STYLES[member.status]
        if ratio := member.governing:
            variant = f" [{ratio.load_set.variant}]" if ratio.load_set.variant else ""
            cells = [
                ratio_text(ratio.value, member.limit) + ("" if member.limit == 1 else f" of {member.limit:g}"),
                check_title(member.check),
                ratio.load_set.combination.name + variant,
                f"{ratio.x / units.factor('length'):.{max(decimals('length', units) - 1, 0)}f}",
            ]
        rows.append([member.name, member.section, text(member.status, style), text(cells[0], style), *cells[1:]])
    yield grid(["Member", "Section", "Status", "Ratio", "Check", "Combination", f"x [{units.length}]"], rows, (3, 6))
    if len(members) > len(rows):
        yield text(f"and {counted(len(members) - len(rows), 'member')} more; --all shows them.", "dim")
    yield ""
    brief = replace(result.design, members={name: without_superseded(m) for name, m in result.design.members.items()})
    if lines := list(note_lines(design_notes(result.design if everything else brief), everything)):
        yield from lines
        yield ""


def verdict_lines(result: "CheckResult", everything: bool) -> Iterator[Text]:
    """The verdict, and under it every condition."""
    yield text(
        verdict(result.design), "bold " + ("green" if result.ok else "red" if result.counts["fail"] else "yellow")
    )
    for number, note in enumerate(condition_notes(result.design), start=1):
        yield text(f"{number}. ", "bold").append(text(note.line(len(note.members) if everything else 4), "not bold"))


def analysis_summary(result: "AnalysisResult", everything: bool = False) -> Iterator[RenderableType]:
    solution, units = result.solution, result.project.units
    forces, factors, columns = solution.forces, force_factors(units), force_columns(units)
    order = "second" if forces.second_order else "first"
    yield text(title_of(result.project), "bold")
    yield text(
        f"{counted(len(forces.members), 'member')}, {counted(len(forces.load_sets), 'load set')}, {order} order\n"
    )

    nodes = list(solution.displacements)
    moved = np.linalg.norm(np.array(list(solution.displacements.values()))[:, :, :3], axis=2) / units.factor("section")
    rows = [
        [
            each.name,
            "" if each.alpha_cr is None else f"{each.alpha_cr:.2f}" if math.isfinite(each.alpha_cr) else "infinite",
            f"{moved[:, row].max():.{decimals('section', units)}f}",
            nodes[moved[:, row].argmax()],
        ]
        for row, each in enumerate(forces.load_sets)
    ]
    headers = ["Case" if result.by_case else "Load set", "alpha_cr", f"Largest movement [{units.section}]", "at node"]
    yield from _abridged(headers, rows, (1, 2), everything)

    extra, starts = peaks(forces), forces.first[:-1]
    high, low = forces.values.max(axis=1), forces.values.min(axis=1)
    np.maximum.at(high.T, extra.after, extra.values.T)
    np.minimum.at(low.T, extra.after, extra.values.T)
    extremes = {"max": np.maximum.reduceat(high.T, starts), "min": np.minimum.reduceat(low.T, starts)}
    rows = [
        [name, word, *(f"{v:z.{c.decimals}f}" for v, c in zip(values[k] / factors, columns, strict=True))]
        for k, name in enumerate(forces.members)
        for word, values in extremes.items()
    ]
    yield from _abridged(["Member", "", *(c.with_unit(c.key) for c in columns)], rows, range(2, 8), everything)
    yield from note_lines(general_notes(result.warnings, result.assumptions), everything)


def _abridged(
    headers: Sequence[str], rows: Sequence[Sequence[str]], numbers: Sequence[int], everything: bool
) -> Iterator[RenderableType]:
    shown = rows if everything else rows[: 2 * MOST_ROWS]
    yield grid(headers, shown, numbers)
    yield (
        text(f"and {counted(len(rows) - len(shown), 'row')} more; --all shows them.\n", "dim") if shown != rows else ""
    )


def combinations_summary(result: "CombinationsResult") -> Iterator[RenderableType]:
    combinations = result.generated.combinations
    yield text(f"{counted(len(combinations), 'combination')}, {result.project.preferences.country}\n", "bold")
    rows = []
    for each in combinations:
        terms = " + ".join(f"{factor:g} {case}" for case, factor in each.factors.items()).replace("+ -", "- ")
        rows.append(
            [each.limit_state, each.equation, f"{each.name} = {terms}" if each.equation == "user" else each.name]
        )
    yield grid(["Limit state", "Equation", "Combination"], rows)
    yield ""
    yield from note_lines(general_notes(result.warnings, result.assumptions), everything=True)


def _figure(value: float, kind: Kind, units: Units) -> str:
    value /= units.factor(kind)
    return f"{value:.4e}" if abs(value) >= 1e9 else f"{value:z,.{decimals(kind, units)}f}"


def _listed(title: str, values: Values, units: Units) -> RichTable:
    rows = [[key, _figure(value, kind, units), units.label(kind)] for key, (value, kind) in values.items()]
    return grid([title, "", ""], rows, (1,))


def _properties(gross: Gross, resistance: SectionResistance | None, units: Units) -> Iterator[RenderableType]:
    effective: Mapping[str, Values] = effective_values(resistance)
    lists = [_listed("Gross", {key: (getattr(gross, key), kind) for key, kind in GROSS.items()}, units)]
    if resistance:
        lists += [
            _listed("In compression", effective["N"], units),
            _listed("Resistance", resistance_values(resistance), units),
        ]
    side_by_side = RichTable.grid(padding=(0, 3))
    side_by_side.add_row(*lists)
    yield from (side_by_side, "")
    if resistance and resistance.limit_states:
        yield from (_listed("By limit state", resistance.limit_states, units), "")
    if resistance:
        headers = [f"{key} [{units.label(kind)}]" for key, (_, kind) in effective[SENSES[0]].items()]
        rows = [[sense, *(_figure(*value, units) for value in effective[sense].values())] for sense in SENSES]
        yield from (grid(["In bending", *headers], rows, (1, 2, 3)), "")


def section_summary(result: "SectionResult") -> Iterator[RenderableType]:
    section, units, gross = result.section, result.project.units, result.section.gross
    yield text(section.name, "bold")
    sizes = [f"{section.shape}: {dimensions_text(section, units)}".rstrip(": ")]
    if thickness := design_thickness(section):
        sizes.append(f"design thickness {thickness / units.factor('section'):g} {units.section}")
    yield text("; ".join(sizes))
    method = f"; {result.resistance.method}, {result.project.preferences.country}" if result.resistance else ""
    yield text(f"{section.material.name}, fy {_figure(section.material.fy, 'stress', units)} {units.stress}{method}\n")
    if gross.skew:
        yield text("About the geometric axes, as under continuous bracing", "bold")
    yield from _properties(gross, result.resistance, units)
    if gross.skew:
        yield text(f"About the principal axes, turned {math.degrees(gross.principal_angle):.2f} degrees", "bold")
        yield from _properties(gross.turned(gross.principal_angle), result.principal, units)
    if result.buckling:
        yield from (text("Elastic buckling", "bold"), text(BUCKLING_NOTE), grid(*buckling_grid(result)), "")
    if result.sweep:
        yield from (text(f"Variation of {result.sweep.key}", "bold"), text(SWEEP_NOTE), grid(*sweep_grid(result)), "")
    yield from note_lines(general_notes(result.warnings, result.assumptions), everything=True)
