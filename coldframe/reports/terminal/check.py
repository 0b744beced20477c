"""What `check` prints."""

from collections.abc import Iterator
from dataclasses import replace

from rich.console import RenderableType
from rich.text import Text

from coldframe.findings.check import CheckFindings
from coldframe.reports.tables.table import decimals
from coldframe.reports.terminal.printing import MOST_ROWS, grid, note_lines, text
from coldframe.reports.wording.basis import alpha_cr_op_text, alpha_cr_text, analysis_text, combinations_text, title_of
from coldframe.reports.wording.notes import condition_notes, design_notes
from coldframe.reports.wording.numbers import counted, ratio_text
from coldframe.reports.wording.verdicts import check_title, verdict, worst_first

_LEAST_ROWS = 10  # members that pass only fill the table up to this
_STYLES = {"pass": "green", "fail": "bold red", "not checked": "yellow", "excluded": "dim"}


def check_summary(result: CheckFindings, everything: bool = False) -> Iterator[RenderableType]:
    yield from check_details(result, everything)
    yield from verdict_lines(result, everything)


def check_details(result: CheckFindings, everything: bool) -> Iterator[RenderableType]:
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


def verdict_lines(result: CheckFindings, everything: bool) -> Iterator[Text]:
    """The verdict, and under it every condition."""
    yield text(
        verdict(result.design), "bold " + ("green" if result.ok else "red" if result.counts["fail"] else "yellow")
    )
    for number, note in enumerate(condition_notes(result.design), start=1):
        yield text(f"{number}. ", "bold").append(text(note.line(len(note.members) if everything else 4), "not bold"))
