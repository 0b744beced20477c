"""The cells of an .xlsx workbook, within limits of size."""

import datetime
import io
import re
import unicodedata
import warnings
import zipfile
from collections.abc import Callable, Collection, Iterable, Iterator, Sequence
from contextlib import closing, contextmanager
from pathlib import Path
from typing import Any

from frame.errors import InputError
from importers.files.cells import CellValue, Unreadable
from importers.files.text import MEGABYTE, refusal

LARGEST_UNPACKED = 500 * MEGABYTE
LARGEST_EXPANSION = 100  # real workbooks unpack to about ten times their size
MOST_CELLS = 20_000_000
MOST_ROWS = 1_048_576

Rows = list[tuple[CellValue, ...]]

_SAVE_AGAIN = "Open it in a spreadsheet program and save it as .xlsx."
_NO_VALUE = Unreadable(
    "the formula has no stored value",
    "Open the workbook in a spreadsheet program, recalculate and save, or type the value.",
)
_DATE = Unreadable("the cell holds a date or a time", "Format it as text or as a number, and type it again.")
_FORMULA = re.compile(rb"<(?:\w+:)?f[ >/]")
_MERGED_DOWN = re.compile(rb'mergeCell ref="([A-Z]{1,3})(\d+):\1(\d+)"')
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
        raise refusal(path, "this is an old .xls workbook, or one with a password", _SAVE_AGAIN)
    packed = data.startswith(b"PK\x03\x04")
    if not packed and path.suffix.lower() in (".xlsx", ".xlsm"):
        raise refusal(path, "this is not a workbook, whatever its name says", _SAVE_AGAIN)
    return packed


@contextmanager
def _opened(data: bytes, path: Path) -> Iterator[tuple[Any, zipfile.ZipFile]]:
    from openpyxl import load_workbook

    try:
        with zipfile.ZipFile(io.BytesIO(data)) as archive, warnings.catch_warnings():
            unpacked = sum(part.file_size for part in archive.infolist())
            limit = min(LARGEST_UNPACKED, max(20 * MEGABYTE, LARGEST_EXPANSION * len(data)))
            if unpacked > limit:
                cause = f"the workbook unpacks to {unpacked // MEGABYTE} MB, past the limit of {limit // MEGABYTE} MB"
                raise refusal(path, cause, "Delete the sheets and rows that are not needed.")
            warnings.simplefilter("ignore")  # openpyxl warns of styles and extensions that it drops
            with closing(load_workbook(io.BytesIO(data), read_only=True, data_only=True, keep_links=False)) as book:
                yield book, archive
    except InputError:
        raise
    except Exception as error:  # a damaged file raises whatever zip, zlib, XML or openpyxl happen to
        raise refusal(path, f"the workbook is damaged or not .xlsx ({str(error)[:80]})", _SAVE_AGAIN) from None


def sheet_names(data: bytes, path: Path) -> list[str]:
    with _opened(data, path) as (book, _):
        return [sheet.title for sheet in book.worksheets]


def read_workbook(data: bytes, path: Path, choose: Callable[[Sequence[str]], Collection[str]]) -> dict[str, Rows]:
    from openpyxl import load_workbook
    from openpyxl.utils import column_index_from_string

    sheets, formulas = {}, None
    with _opened(data, path) as (book, archive):
        # Programs that cannot calculate store 0 for every formula, and ask for a calculation on opening.
        stale = any(b'fullCalcOnLoad="1"' in archive.read(n) for n in archive.namelist() if n.endswith("workbook.xml"))
        for name in choose([sheet.title for sheet in book.worksheets]):
            xml = archive.read(book[name]._worksheet_path)
            rows = [[_value(cell) for cell in row] for row in _rows(book[name], path)]
            if _FORMULA.search(xml):
                formulas = formulas or load_workbook(io.BytesIO(data), read_only=True, keep_links=False)
                for values, cells in zip(rows, _rows(formulas[name], path), strict=True):
                    for index, cell in enumerate(cells):
                        if cell.data_type == "f" and (values[index] is None or (stale and str(values[index]) == "0")):
                            values[index] = _NO_VALUE
            for letters, first, last in _MERGED_DOWN.findall(xml):
                _fill_down(rows[int(first) - 1 : int(last)], column_index_from_string(letters.decode()) - 1)
            sheets[name] = [trimmed(row) for row in rows]
    return sheets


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
    return _DATE if isinstance(cell.value, datetime.date | datetime.time | datetime.timedelta) else value


def _fill_down(rows: list[list[CellValue]], column: int) -> None:
    """A value merged over several rows is seen in each, but stored in the first alone."""
    for row in rows:
        row += [None] * (column + 1 - len(row))
        row[column] = rows[0][column]
