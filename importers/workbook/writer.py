"""Writes a model as a workbook that is also a form to fill in."""

import io
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import replace
from typing import Any

from openpyxl import Workbook
from openpyxl.styles import Alignment, Font, PatternFill
from openpyxl.worksheet.datavalidation import DataValidation
from openpyxl.worksheet.worksheet import Worksheet

from frame.materials import GRADES
from frame.units import Units
from importers.files.cells import CellValue
from importers.files.columns import KeyColumn
from importers.files.tables import column_letters
from importers.files.xlsx_text import for_cell
from importers.overwrites.reader import COLUMNS, SHEET
from importers.schema import FORMAT
from importers.schema.fields import Document, plain
from importers.workbook.layout import LAYOUTS, SETTING_HEADERS, SETTING_SHEETS, SheetLayout
from importers.workbook.overwrite_sheet import overwrite_cell, overwrite_columns
from importers.workbook.page_setup import set_up_page
from importers.workbook.reader import HELP_SHEET

_SPARE_ROWS = 2000  # that have drop-downs and help, below those that are filled
_HEADER_FONT = Font(name="Calibri", size=11, bold=True, color="FFFFFF")
_HEADER_FILL = PatternFill("solid", fgColor="1F3864")
_TEXT = "@"
# The sheet whose names a column's drop-down offers.
_NAMES_FROM = {
    "section": "Sections",
    "section_j": "Sections",
    "joint_i": "Joints",
    "joint_j": "Joints",
    "plate.member": "Members",
    "node_i": "Nodes",
    "node_j": "Nodes",
    "node": "Nodes",
    "member": "Members",
    "case": "Cases",
}
_ADVICE = (
    ("To check it", "coldframe check model.xlsx --xlsx ratios.xlsx"),
    ("Cells", "Click a cell to see its help. Blank takes the default. Formulas are welcome."),
    ("Lists", "Part names with commas (My, Mz) and numbers with semicolons (0.25; 0.75)."),
    ("Units", "If you change the Units sheet, convert the values and correct the units in the headers."),
    ("More columns", "Wide sheets have their unused columns folded. Click a + above the letters, or the 2 for all."),
    ("Your own notes", "Add a column headed comment, or a sheet whose name begins with _."),
)


def to_workbook(document: Mapping[str, Any]) -> bytes:
    """The document must be valid, as that of a Project is."""
    model = {"format": FORMAT} | plain(document)
    units = Units(**model.get("units", {}))
    book = Workbook()
    book.worksheets[0].title = HELP_SHEET
    advice = [*_ADVICE, *((layout.sheet, layout.purpose) for layout in LAYOUTS)]
    _fill(book.worksheets[0], ("topic", "help"), advice, widest=110)
    set_up_page(book.worksheets[0])
    for name, columns in SETTING_SHEETS.items():
        given = model if name == "Model" else model.get(name.lower(), {})
        _settings(book.create_sheet(name), columns, given)
        set_up_page(book[name], entries=range(1, 2))
    for layout in LAYOUTS:
        shown = [layout.name, *(column.in_units(units) for column in layout.columns)]
        shown = [_with_materials(column, model) if layout.sheet == "Sections" else column for column in shown]
        _table(book.create_sheet(layout.sheet), shown, list(_rows(layout, model)))
        set_up_page(book[layout.sheet], fold=True)
    overwrites = {**model.get("overwrites", {})}
    overwrites |= {member: {} for member in model.get("members", ()) if member not in overwrites}
    rows = [[name, *(overwrite_cell(entry.get(key)) for key in COLUMNS)] for name, entry in overwrites.items()]
    _table(book.create_sheet(SHEET), overwrite_columns(units)[:-1], rows)
    set_up_page(book[SHEET], entries=range(1, len(COLUMNS) + 1))
    book.save(file := io.BytesIO())
    return file.getvalue()


def _with_materials(column: KeyColumn, model: Document) -> KeyColumn:
    # Excel's list holds 255 characters, so the grades with a suffix are left to be typed.
    names = (*(name for name in GRADES if name.endswith("GD") or name[1:].isdigit()), *model.get("materials", ()))
    return replace(column, choices=tuple(n for n in names if n.isalnum())) if column.key == "material" else column


def _rows(layout: SheetLayout, model: Document) -> Iterator[list[CellValue]]:
    for name, entry in model.get(layout.table, {}).items():
        if layout.table == "combinations":
            yield from ([name, entry.get("limit_state"), *factor] for factor in entry["factors"].items())
            continue
        if layout.table == "supports":
            own = entry if isinstance(entry, dict) else {"holds": entry}
            cells = ((column, own.get(column.key if column.path else "holds")) for column in layout.columns)
            yield [name, *(None if value is None else column.write(value) for column, value in cells)]
            continue
        for item in entry.get(layout.items, ()) if layout.items else [entry]:
            values = ((column, _at(item, column.path)) for column in layout.columns)
            yield [name, *(None if value is None else column.write(value) for column, value in values)]


def _at(value: Any, path: Sequence[str | int]) -> Any:
    for part in path:
        if isinstance(value, dict):
            value = value.get(part)
        elif isinstance(value, list):
            value = value[int(part)]
        elif part != 0:  # one value for both ends goes into the first of their columns
            return None
    return value


def _settings(sheet: Worksheet, columns: Mapping[str, KeyColumn], given: Mapping[str, Any]) -> None:
    rows = [(key, c.write(given[key]) if key in given else None, c.help) for key, c in columns.items()]
    _fill(sheet, SETTING_HEADERS, rows, widest=100)
    sheet.column_dimensions["B"].width = max(sheet.column_dimensions["B"].width, 22)
    for row, column in enumerate(columns.values(), 2):
        cell = sheet.cell(row, 2)
        cell.fill, cell.alignment = PatternFill("solid", fgColor="D6E6FF"), Alignment(horizontal="left")
        if _holds_text(column):
            cell.number_format = _TEXT
        _guide(sheet, f"B{row}", column)


def _table(sheet: Worksheet, columns: Sequence[KeyColumn], rows: Sequence[Sequence[CellValue]]) -> None:
    _fill(sheet, [column.header for column in columns], rows, widest=40)
    for index, column in enumerate(columns):
        letter = column_letters(index)
        if _holds_text(column):  # or a spreadsheet makes a date of the name 1-2
            sheet.column_dimensions[letter].number_format = _TEXT
        _guide(sheet, f"{letter}2:{letter}{len(rows) + _SPARE_ROWS}", column)


def _holds_text(column: KeyColumn) -> bool:
    return not column.numeric and bool not in column.types


def _fill(sheet: Worksheet, headers: Sequence[str], rows: Iterable[Sequence[CellValue]], widest: int) -> None:
    widths = [len(header) + 1 for header in headers]
    for column, header in enumerate(headers, 1):
        cell = sheet.cell(1, column, header)
        cell.font, cell.fill, cell.alignment = _HEADER_FONT, _HEADER_FILL, Alignment(horizontal="center")
    for row, values in enumerate(rows, 2):
        for index, value in enumerate(values):
            if value is None:
                continue
            text = str(value)
            cell = sheet.cell(row, index + 1, value if isinstance(value, bool) else for_cell(text))
            if isinstance(value, str):
                cell.data_type, cell.number_format = "s", _TEXT  # also when it begins with =
            elif not isinstance(value, bool):
                cell.data_type = "n"  # given a number, openpyxl would drop its 17th digit
            widths[index] = max(widths[index], len(text) if isinstance(value, str) else min(len(text), 10))
    for index, width in enumerate(widths):
        sheet.column_dimensions[column_letters(index)].width = min(max(width, 7), widest) + 2
    sheet.freeze_panes = "B2"


def _guide(sheet: Worksheet, cells: str, column: KeyColumn) -> None:
    """Help that shows when a cell is selected, and a drop-down where there is something to offer."""
    choices = column.choices or (("yes", "no") if bool in column.types else ())
    source = _NAMES_FROM.get(column.key, sheet.title)
    guide = DataValidation(
        allow_blank=True, showInputMessage=True, promptTitle=column.header[:32], prompt=column.help[:255]
    )
    if source != sheet.title:
        guide.type, guide.formula1 = "list", f"OFFSET({source}!$A$2,0,0,MAX(1,COUNTA({source}!$A:$A)-1),1)"
    elif choices and len(listed := ",".join(choices)) < 255:
        guide.type, guide.formula1 = "list", f'"{listed}"'
    guide.add(cells)
    sheet.add_data_validation(guide)
