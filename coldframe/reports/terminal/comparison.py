"""What `compare` prints."""

from collections.abc import Iterator

from rich.console import RenderableType

from coldframe.findings.comparison import ComparisonFindings
from coldframe.reports.tables.comparison import curve_grid, curves, main_grid, reasons, subtitle
from coldframe.reports.terminal.printing import grid, note_lines, text
from coldframe.reports.wording.notes import general_notes


def comparison_summary(result: ComparisonFindings) -> Iterator[RenderableType]:
    yield from (text(result.title, "bold"), text(subtitle(result)), "")
    table = main_grid(result)
    yield from (grid(*table) if table.rows else text("No method applies."), "")
    for title, found in curves(result) if result.sweep else ():
        yield from (text(title, "bold"), grid(*curve_grid(result, found)), "")
    yield from (text("Does not apply: ", "cyan").append(text(line, "default")) for line in reasons(result))
    yield from note_lines(general_notes(result.warnings, result.assumptions), everything=True)
