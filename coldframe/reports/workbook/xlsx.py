"""Tables as worksheets. openpyxl makes the workbook, its styles and the headers; rows are added on saving."""

import io
import math
import textwrap
import zipfile
from collections.abc import Sequence
from dataclasses import replace
from itertools import islice
from typing import IO

from openpyxl import Workbook
from openpyxl.cell.cell import Cell as SheetCell
from openpyxl.comments import Comment
from openpyxl.formatting.rule import Rule
from openpyxl.styles import Alignment, Border, Font, PatternFill, Side
from openpyxl.styles.differential import DifferentialStyle
from openpyxl.utils import get_column_letter
from openpyxl.worksheet.datavalidation import DataValidation
from openpyxl.worksheet.properties import PageSetupProperties
from openpyxl.worksheet.worksheet import Worksheet

from coldframe.reports.tables.table import Cell, Column, Table, plain
from coldframe.reports.workbook.sheets import LISTS
from coldframe.reports.workbook.xlsx_rows import HUGE, MARKS, Body, legal, row_height, spliced

ROWS_PER_SHEET = 1_048_575  # Excel's limit, less the header
NAVY, GREY = "1F3864", "595959"
COLOURS = {  # fill and text
    "pass": ("DDEFDA", "1E5C20"),
    "near": ("FFF0C2", "6B4E00"),
    "fail": ("C62828", "FFFFFF"),
    "not checked": ("FAD3B0", "7A3300"),
    "excluded": ("E7E7E7", GREY),
    "overwrite": ("D6E6FF", "0033B3"),
    "annex": ("EADFF5", "4B2580"),
}
NEAR_LIMIT = 0.9
_RULE = Side("thin", color="D9D9D9")
_PAGE_WIDTH = 210  # characters that stay legible when shrunk to landscape A4
_SPARE_ROWS = 200  # below a table of entries, for rows that the user adds


def fill(colour: str) -> PatternFill:
    return PatternFill("solid", start_color=colour, end_color=colour)


def font(colour: str = "000000", bold: bool = False, size: float = 10) -> Font:
    return Font(name="Calibri", size=size, bold=bold, color=colour)


def number_format(column: Column, mark: str = "") -> str:
    if column.role not in ("number", "ratio"):
        return "General"
    if mark == "huge":
        return "0.000E+00"
    return ('">"' if mark == "just over" else "") + "#,##0" + ("." + "0" * column.decimals if column.decimals else "")


def alignment(column: Column, wrap: bool) -> Alignment:
    across = {"text": "left", "prose": "left", "number": "right"}.get(column.role, "center")
    return Alignment(horizontal=across, vertical="top", wrap_text=wrap, indent=int(across == "left"))


def style(cell: SheetCell, column: Column, mark: str = "") -> None:
    """Gives a cell the look of its column, and of its mark."""
    cell.alignment, cell.number_format = alignment(column, column.role == "prose"), number_format(column, mark)
    cell.border, cell.font = Border(bottom=_RULE, left=_RULE if column.role == "entry" else None), font()
    cell.quotePrefix = mark == "quoted"  # so that it stays text when the cell is edited
    if mark in COLOURS:
        cell.fill, cell.font = fill(COLOURS[mark][0]), font(COLOURS[mark][1], bold=mark in ("overwrite", "fail"))


def style_header(cell: SheetCell, column: Column) -> None:
    cell.font, cell.fill, cell.alignment = font("FFFFFF", bold=True), fill(NAVY), alignment(column, wrap=True)


class Book:
    """A workbook in the making. `title` heads every printed page and `footer` ends it."""

    def __init__(self, title: str, footer: str) -> None:
        self.workbook = Workbook()
        self.workbook.remove(self.workbook.worksheets[0])
        self.workbook.properties.title, self.workbook.properties.creator = legal(title)[:255], "coldframe"
        self._title, self._footer = title, footer
        self._bodies: list[tuple[Worksheet, Body]] = []
        self._styles: dict[tuple[str, int], dict[str, int]] = {}

    def add_sheet(self, name: str, landscape: bool = True) -> Worksheet:
        sheet: Worksheet = self.workbook.create_sheet(name)
        sheet.sheet_view.showGridLines = False
        sheet.sheet_properties.pageSetUpPr = PageSetupProperties(fitToPage=True)
        sheet.page_setup.orientation = "landscape" if landscape else "portrait"
        sheet.page_setup.paperSize, sheet.page_setup.fitToHeight = 9, 0  # A4, as many pages down as it takes
        sheet.page_margins.left = sheet.page_margins.right = 0.5
        sheet.page_margins.top = sheet.page_margins.bottom = 0.8
        head, foot = sheet.HeaderFooter.oddHeader, sheet.HeaderFooter.oddFooter
        assert head is not None and foot is not None
        head.left.text, head.right.text = " ".join(legal(self._title)[:100].split()).replace("&", "&&"), "&A"
        foot.left.text, foot.right.text = self._footer, "Page &P of &N"
        return sheet

    def add_table(self, table: Table) -> None:
        """Adds one sheet, or as many as Excel's row limit calls for."""
        if table.count is None:
            rows = list(table.rows)
            table = replace(table, rows=rows, count=len(rows))
        assert table.count is not None
        sample = table.rows if isinstance(table.rows, list) else []
        widths = [_width(column, [row[k] for row in sample]) for k, column in enumerate(table.columns)]
        remaining = iter(table.rows)
        for part, start in enumerate(range(0, max(table.count, 1), ROWS_PER_SHEET)):
            count = min(ROWS_PER_SHEET, table.count - start)
            sheet = self.add_sheet(f"{table.name} {part + 1}" if part else table.name, landscape=sum(widths) > 105)
            _head(sheet, table.columns, widths)
            _colour(sheet, table.columns, count + 1)
            styles = [self._styles_of(sheet, column) for column in table.columns]
            prose = {k: widths[k] for k, column in enumerate(table.columns) if column.role == "prose"}
            body = Body(islice(remaining, count), count, styles, prose)
            sheet.auto_filter.ref = body.extent
            self._bodies.append((sheet, body))

    def _styles_of(self, sheet: Worksheet, column: Column) -> dict[str, int]:
        ids = self._styles.setdefault((column.role, column.decimals), {})
        for mark in () if ids else MARKS:
            cell = SheetCell(sheet, 1, 1)
            style(cell, column, mark)
            ids[mark] = cell.style_id
        return ids

    def save(self, file: IO[bytes], stamp: bytes = b"") -> None:
        """`stamp` becomes the archive's comment."""
        heads = io.BytesIO()
        self.workbook.save(heads)
        bodies = {sheet.path.lstrip("/"): body for sheet, body in self._bodies}
        with zipfile.ZipFile(heads) as source, zipfile.ZipFile(file, "w", zipfile.ZIP_DEFLATED, compresslevel=3) as out:
            out.comment = stamp
            for name in source.namelist():
                content = source.read(name)
                with out.open(name, "w") as part:
                    part.writelines(spliced(content, bodies[name]) if name in bodies else [content])


def _width(column: Column, cells: Sequence[Cell]) -> float:
    values = {*map(plain, cells), *column.choices}
    widest = max((len(value) + 1 for value in values if isinstance(value, str)), default=0)
    largest = max((abs(value) for value in values if isinstance(value, int | float)), default=0 if cells else 9999)
    widest = max(widest, len(f"-{largest:,.{column.decimals}f}") if largest < HUGE else 14)
    if column.role == "prose" or (column.key == "combination" and not cells):  # to be typed, or not yet seen
        widest = max(widest, 40)
    elif column.role == "text" and not cells:
        widest = 12
    words = [*column.title.split(), column.with_unit("")]
    return min(max(widest + 1, *(len(word) + 2.5 for word in words), 8), 90 if column.role == "prose" else 70)


def _head(sheet: Worksheet, columns: Sequence[Column], widths: Sequence[float]) -> None:
    lines = 1
    for k, (column, width) in enumerate(zip(columns, widths, strict=True), start=1):
        cell = sheet.cell(1, k, legal(column.with_unit(column.title)))
        assert isinstance(cell, SheetCell)
        cell.data_type = "s"  # a load case's name may start with =
        style_header(cell, column)
        sheet.column_dimensions[get_column_letter(k)].width = width
        lines = max(lines, len(textwrap.wrap(str(cell.value), int(width - 2))))
        if column.help:
            cell.comment = Comment(column.help, "coldframe", height=110, width=320)
    sheet.row_dimensions[1].height = row_height(lines + 1)  # a spare line keeps the filter buttons off the words
    sheet.freeze_panes = "B2"
    # A station is known by its member, combination and x, so each printed page repeats them all.
    keys = [column.key for column in columns]
    repeated = keys.index("x") + 1 if keys[1:2] == ["combination"] and "x" in keys[:5] else 1
    sheet.print_title_rows, sheet.print_title_cols = "1:1", f"A:{get_column_letter(repeated)}"
    sheet.page_setup.fitToWidth = math.ceil(sum(widths) / _PAGE_WIDTH)


def _colour(sheet: Worksheet, columns: Sequence[Column], last: int) -> None:
    """Colours by rule, so that they follow what the user types; entries also get their help and drop-downs."""
    letters = {column.key: get_column_letter(k) for k, column in enumerate(columns, start=1)}
    limit = f"${letters['limit']}2" if "limit" in letters else "1"
    for column in columns:
        top = f"{letters[column.key]}2"
        cells = f"{top}:{letters[column.key]}{max(last, 2) + (_SPARE_ROWS if column.role == 'entry' else 0)}"
        tests = {}
        if column.role == "ratio":
            bounds = {"fail": f">{limit}", "near": f">{NEAR_LIMIT}*{limit}", "pass": ">=0"}
            tests = {name: f"AND(ISNUMBER({top}),{top}{bound})" for name, bound in bounds.items()}
        elif column.role == "status":
            tests = {name: f'{top}="{name}"' for name in ("pass", "fail", "not checked", "excluded")}
        elif column.role == "entry":
            tests = {"overwrite": f"LEN({top})>0"}
            sheet.add_data_validation(_validation(column, cells, sheet))
        for name, test in tests.items():
            look = DifferentialStyle(fill=fill(COLOURS[name][0]), font=Font(color=COLOURS[name][1]))
            sheet.conditional_formatting.add(cells, Rule("expression", formula=[test], dxf=look, stopIfTrue=True))


def _validation(column: Column, cells: str, sheet: Worksheet) -> DataValidation:
    rule = DataValidation(sqref=cells, allow_blank=True, showInputMessage=True, showErrorMessage=True)
    rule.errorStyle = "warning"  # "auto" is a valid entry too
    rule.promptTitle, rule.prompt = column.with_unit(column.title)[:32], column.help[:255]
    if not column.choices:
        rule.type, rule.operator, rule.formula1, rule.error = "decimal", "greaterThan", "-1E+99", "This is no number."
        return rule
    # The choices lie on a hidden sheet, since a list within the rule holds no commas and only 255 characters.
    workbook = sheet.parent
    assert workbook is not None
    lists = workbook[LISTS] if LISTS in workbook else workbook.create_sheet(LISTS)
    lists.sheet_state = "hidden"
    k = lists.max_column + 1 if lists["A1"].value else 1
    for row, choice in enumerate(column.choices, start=1):
        lists.cell(row, k, legal(choice)).data_type = "s"
    letter = get_column_letter(k)
    rule.type, rule.formula1 = "list", f"{LISTS}!${letter}$1:${letter}${len(column.choices)}"
    rule.error = "This is not in the list."
    return rule
