"""One sheet: what it holds, and its XML. Rows and columns count from 1."""

from collections.abc import Iterator
from itertools import count, groupby
from typing import NamedTuple

from coldframe.reports.workbook.xlsx.rows import Body, body_xml, cell_end, row_start
from coldframe.reports.workbook.xlsx.styles import Look, Styles
from coldframe.reports.workbook.xlsx.text import RELATIONS, SPREADSHEET, counted, escaped, letter, quoted
from importers.files.xlsx_text import without_codes

_FROZEN = (
    '<pane xSplit="1" ySplit="1" topLeftCell="B2" activePane="bottomRight" state="frozen"/><selection pane="topRight"/>'
    '<selection pane="bottomLeft"/><selection pane="bottomRight" activeCell="A1" sqref="A1"/>'
)


class ColourRule(NamedTuple):
    test: str  # a formula for the first of the cells
    fill: str
    ink: str


class EntryHelp(NamedTuple):
    """Shown while the user types. An entry that is not expected gets a warning only, since "auto" is valid too."""

    title: str
    prompt: str
    choices: str = ""  # the cells that list them; with none, a number is expected


class Worksheet:
    """It prints to A4, as many pages down as it takes. With a `body`, row 1 is a header that stays in view."""

    def __init__(self, name: str, header: str = "", footer: str = "", hidden: bool = False) -> None:
        self.name, self.header, self.footer, self.hidden = name, header, footer, hidden
        self.cells: dict[tuple[int, int], tuple[float | str | None, Look]] = {}  # by row and column
        self.body: Body | None = None
        self.widths: list[float] = []
        self.heights: dict[int, float] = {}
        self.notes: dict[int, str] = {}  # on row 1, by column
        self.merged: list[str] = []  # ranges such as A1:G1
        self.links: dict[str, str] = {}  # from a cell to a place such as Notes!A1
        self.colour_rules: dict[str, list[ColourRule]] = {}  # by range
        self.entry_help: dict[str, EntryHelp] = {}  # by range
        self.landscape, self.pages_across = False, 1
        self.repeated_columns = 1  # of a body, on each printed page

    @property
    def last_cell(self) -> tuple[str, int]:
        """Its column's letter, and its row."""
        rows, columns = zip((1, 1), *self.cells, strict=True)
        return letter(max(columns)), max(rows) + (self.body.length if self.body else 0)

    def xml(self, styles: Styles) -> Iterator[str]:
        """The format fixes the order of the elements."""
        extent = "A1:{}{}".format(*self.last_cell)
        yield f'<worksheet {SPREADSHEET} xmlns:r="{RELATIONS}"><sheetPr><pageSetUpPr fitToPage="1"/></sheetPr>'
        yield f'<dimension ref="{extent}"/><sheetViews><sheetView showGridLines="0" workbookViewId="0">'
        yield _FROZEN if self.body else ""
        yield '</sheetView></sheetViews><sheetFormatPr baseColWidth="8" defaultRowHeight="15"/>'
        widths = (f'<col min="{k}" max="{k}" width="{w:g}" customWidth="1"/>' for k, w in enumerate(self.widths, 1))
        yield f"<cols>{''.join(widths)}</cols>" if self.widths else ""
        yield f"<sheetData>{''.join(self._rows(styles))}"
        yield from body_xml(self.body) if self.body else ()
        yield "</sheetData>"
        yield f'<autoFilter ref="{extent}"/>' if self.body else ""
        yield counted("mergeCells", [f'<mergeCell ref="{cells}"/>' for cells in self.merged])
        yield "".join(self._colours(styles))
        yield counted("dataValidations", [_validation(*each) for each in self.entry_help.items()])
        links = (f'<hyperlink ref="{cell}" location={quoted(place)}/>' for cell, place in self.links.items())
        yield f"<hyperlinks>{''.join(links)}</hyperlinks>" if self.links else ""
        yield self._page()
        yield '<legacyDrawing r:id="rId2"/>' if self.notes else ""
        yield "</worksheet>"

    def _rows(self, styles: Styles) -> Iterator[str]:
        cells = {row: list(own) for row, own in groupby(sorted(self.cells), key=lambda place: place[0])}
        for row in sorted({*cells, *self.heights}):
            yield row_start(row, self.heights.get(row))
            for _, column in cells.get(row, ()):
                value, look = self.cells[row, column]
                yield f'<c r="{letter(column)}{row}"{cell_end(value, styles.of_look(look))}'
            yield "</row>"

    def _colours(self, styles: Styles) -> Iterator[str]:
        priorities = count(1)
        for cells, rules in self.colour_rules.items():
            yield f'<conditionalFormatting sqref="{cells}">'
            for test, fill, ink in rules:
                yield f'<cfRule type="expression" priority="{next(priorities)}" stopIfTrue="1" '
                yield f'dxfId="{styles.of_colouring(fill, ink)}"><formula>{escaped(test)}</formula></cfRule>'
            yield "</conditionalFormatting>"

    def _page(self) -> str:
        orientation = "landscape" if self.landscape else "portrait"
        header, footer = (without_codes(escaped(each)) for each in (self.header, self.footer))
        return (
            '<pageMargins left="0.5" right="0.5" top="0.8" bottom="0.8" header="0.5" footer="0.5"/>'
            f'<pageSetup paperSize="9" orientation="{orientation}" fitToWidth="{self.pages_across}" fitToHeight="0"/>'
            f"<headerFooter><oddHeader>{header}</oddHeader><oddFooter>{footer}</oddFooter></headerFooter>"
        )


def _validation(cells: str, entry: EntryHelp) -> str:
    kind = 'type="decimal" operator="greaterThan" error="This is no number."'
    if entry.choices:
        kind = 'type="list" error="This is not in the list."'
    return (
        f'<dataValidation sqref="{cells}" {kind} errorStyle="warning" allowBlank="1" showInputMessage="1" '
        f'showErrorMessage="1" promptTitle={quoted(entry.title[:32])} prompt={quoted(entry.prompt[:255])}>'
        f"<formula1>{entry.choices or '-1E+99'}</formula1></dataValidation>"
    )
