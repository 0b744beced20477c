"""The cells of an .xlsx workbook."""

import datetime
import re
import unicodedata
from collections.abc import Callable, Collection, Iterable, Iterator, Sequence
from contextlib import suppress
from pathlib import Path
from typing import Any, NamedTuple

from importers.files.cells import CellValue, Unreadable
from importers.files.text import refusal
from importers.files.xlsx_archive import SAVE_AGAIN, Packed, opened

MOST_CELLS = 20_000_000
MOST_ROWS = 1_048_576

Rows = list[tuple[CellValue, ...]]


class Merged(NamedTuple):
    """A block of merged cells, by indices that count from 0."""

    rows: range
    columns: range


_NO_VALUE = Unreadable(
    "the formula has no stored value",
    "Open the workbook in a spreadsheet program, recalculate and save, or type the value.",
)
_DATE = Unreadable("the cell holds a date or a time", "Format it as text or as a number, and type it again.")
_ARCHIVE = b"PK\x03\x04"
_FORMULA = re.compile(rb"<(?:\w+:)?f[ >/]")
_MERGED = re.compile(rb"""mergeCell\s+ref=["']([A-Z]{1,3})(\d+):([A-Z]{1,3})(\d+)""")
_INVISIBLE = dict.fromkeys(map(ord, "\u200b\u200e\u200f\u2060\ufeff"))


def trimmed(values: Iterable[CellValue]) -> tuple[CellValue, ...]:
    cells = [((v if v.isascii() else _clean(v)).strip() or None) if isinstance(v, str) else v for v in values]
    while cells and cells[-1] is None:
        cells.pop()
    return tuple(cells)


def _clean(text: str) -> str:
    return unicodedata.normalize("NFC", text.translate(_INVISIBLE))


def is_workbook(data: bytes, path: Path) -> bool:
    if data.startswith(b"\xd0\xcf\x11\xe0"):
        raise refusal(path, "this is an old .xls workbook, or one with a password", SAVE_AGAIN)
    packed = data.startswith(_ARCHIVE)
    if not packed and path.suffix.lower() in (".xlsx", ".xlsm"):
        raise refusal(path, "this is not a workbook, whatever its name says", SAVE_AGAIN)
    return packed


def is_workbook_file(path: Path) -> bool:
    """False also for a file that cannot be read, or can be read only once."""
    with suppress(OSError):
        if path.is_file():
            with path.open("rb") as file:
                return file.read(len(_ARCHIVE)) == _ARCHIVE
    return False


def sheet_names(packed: Packed, path: Path) -> list[str]:
    return list(_sheet_parts(packed, path))


def _sheet_parts(packed: Packed, path: Path) -> dict[str, str]:
    with opened(packed, path) as workbook:
        return {sheet.title: sheet._worksheet_path for sheet in workbook.book.worksheets}


def read_workbook(
    packed: Packed, path: Path, choose: Callable[[Sequence[str]], Collection[str]]
) -> dict[str, tuple[Rows, tuple[Merged, ...]]]:
    """The rows of each chosen sheet, and its merged cells. A merged value is filled down, but not yet across."""
    parts = _sheet_parts(packed, path)
    chosen = {name: parts[name] for name in choose(list(parts))}
    sheets, formulas = {}, None
    with opened(packed, path, chosen.values()) as workbook:
        # Programs that cannot calculate store 0 for every formula, and ask for a calculation on opening.
        stale = any(b'fullCalcOnLoad="1"' in xml for n, xml in workbook.parts.items() if n.endswith("workbook.xml"))
        for name, part in chosen.items():
            xml = workbook.parts[part]
            rows = [[_value(cell) for cell in row] for row in _rows(workbook.book[name], path)]
            if _FORMULA.search(xml):
                formulas = formulas or workbook.with_formulas()
                for values, cells in zip(rows, _rows(formulas[name], path), strict=True):
                    for index, cell in enumerate(cells):
                        if cell.data_type == "f" and (values[index] is None or (stale and str(values[index]) == "0")):
                            values[index] = _NO_VALUE
            merged = tuple(_merged(xml, rows))
            for block in merged:
                _fill_down(rows, block)
            sheets[name] = [trimmed(row) for row in rows], merged
    return sheets


def _merged(xml: bytes, rows: list[list[CellValue]]) -> Iterator[Merged]:
    from openpyxl.utils import column_index_from_string

    for left, top, right, bottom in _MERGED.findall(xml):
        first, last = (column_index_from_string(letters.decode()) for letters in (left, right))
        if int(top) <= len(rows):
            yield Merged(range(int(top) - 1, min(int(bottom), len(rows))), range(first - 1, last))


def _rows(sheet: Any, path: Path) -> Iterator[Sequence[Any]]:
    sheet.reset_dimensions()  # the size that a sheet states is often wrong
    cells = 0
    for count, row in enumerate(sheet.iter_rows(), 1):
        cells += len(row)
        if cells > MOST_CELLS or count > MOST_ROWS:
            cause = f"the sheet is past the limit of {MOST_CELLS:,} cells or {MOST_ROWS:,} rows"
            raise refusal(path, cause, "Delete the rows and columns that are not needed.", sheet.title)
        yield row


def _value(cell: Any) -> CellValue:
    value: CellValue = cell.value
    if value is None:
        return "" if cell.data_type == "str" else None  # a formula may give empty text
    if cell.data_type == "e":
        return Unreadable(f"the cell holds the error {value}", "Mend its formula, or type the value.")
    if isinstance(value, str) and "\r" in value:
        return value.replace("\r\n", "\n").replace("\r", "\n")
    return _DATE if isinstance(cell.value, datetime.date | datetime.time | datetime.timedelta) else value


def _fill_down(rows: list[list[CellValue]], block: Merged) -> None:
    """A value merged over several rows is seen in each, but stored in the first alone."""
    own, column = rows[block.rows.start : block.rows.stop], block.columns.start
    for row in own:
        row += [None] * (column + 1 - len(row))
        row[column] = own[0][column]
