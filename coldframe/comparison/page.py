"""The page of a comparison."""

from collections.abc import Iterator
from typing import IO

from coldframe.comparison.result import ComparisonResult
from coldframe.comparison.tables import curves, main_grid, reasons, subtitle, sweep_grid
from coldframe.reports.html.page import article
from coldframe.reports.html.plot import Series, line_plot
from coldframe.reports.sheet.drawing import section_svg
from coldframe.reports.sheet.markup import Piece, joined, pieces
from design.record.steps import Heading, Note


def _pieces(result: ComparisonResult) -> Iterator[Piece]:
    yield from pieces([Heading(result.title, 0), Note(subtitle(result))])
    yield Piece(section_svg(result.section, None, result.project.units))
    yield from pieces([Heading("Design resistances"), main_grid(result)])
    if sweep := result.sweep:
        varied = dict(curves(result))
        plots = (
            line_plot([Series(name, sweep.values, values) for name, values in found.items()], sweep.title, title)
            for title, found in varied.items()
        )
        yield from pieces([Heading(f"Variation of {sweep.key}")])
        yield Piece(f'<div class="plots">{"".join(plots)}</div>')
        for title, found in varied.items():
            yield from pieces([Heading(title, 2), sweep_grid(result, found)])
    notes = {"Does not apply": reasons(result), "Warnings": result.warnings, "Assumptions": result.assumptions}
    for title, texts in notes.items():
        yield from pieces([Heading(title), *map(Note, texts)] if texts else [])


def write_page(result: ComparisonResult, file: IO[bytes]) -> None:
    title = ": ".join(filter(None, (result.project.title, f"{result.title}, codes compared")))
    file.write(article(title, f'<article class="sheet">{joined(_pieces(result))}</article>'))
