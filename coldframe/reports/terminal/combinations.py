"""What `combos` prints."""

from collections.abc import Iterator

from rich.console import RenderableType

from coldframe.findings.combinations import CombinationsFindings
from coldframe.reports.terminal.printing import grid, note_lines, text
from coldframe.reports.wording.notes import general_notes
from coldframe.reports.wording.numbers import counted


def combinations_summary(result: CombinationsFindings) -> Iterator[RenderableType]:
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
