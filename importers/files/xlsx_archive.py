"""Opens the archive of an .xlsx workbook for the sheets that are wanted, within limits of size."""

import io
import re
import warnings
import zipfile
from collections.abc import Collection, Iterator
from contextlib import closing, contextmanager
from pathlib import Path
from typing import Any, NamedTuple

from frame.errors import InputError
from importers.files.text import MEGABYTE, refusal
from importers.files.xlsx_text import decoded

LARGEST_UNPACKED = 500 * MEGABYTE
LARGEST_EXPANSION = 100  # real workbooks unpack to about ten times their size
SAVE_AGAIN = "Open it in a spreadsheet program and save it as .xlsx."

Packed = bytes | Path
"""A workbook's content, or its file, of which only the parts that are needed are read."""

_WORKSHEET = re.compile(r"worksheets/[^/]+\.xml$")
_EMPTY_SHEET = b'<worksheet xmlns="http://schemas.openxmlformats.org/spreadsheetml/2006/main"><sheetData/></worksheet>'
_STRICT = re.compile(rb"http://purl\.oclc\.org/ooxml/(\w+)/")


class OpenWorkbook(NamedTuple):
    book: Any  # openpyxl's, with stored values in place of formulas
    parts: dict[str, bytes]

    def with_formulas(self) -> Any:
        return _loaded(self.parts, data_only=False)


@contextmanager
def opened(packed: Packed, path: Path, sheets: Collection[str] = ()) -> Iterator[OpenWorkbook]:
    """Worksheets whose parts are not among `sheets` are left empty, so their size is no matter."""
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")  # openpyxl warns of styles and extensions that it drops
            parts = _unpacked(packed, path, sheets)
            with closing(_loaded(parts, data_only=True)) as book:
                yield OpenWorkbook(book, parts)
    except InputError:
        raise
    except Exception as error:  # a damaged file raises whatever zip, zlib, XML or openpyxl happen to
        raise refusal(path, f"the workbook is damaged or not .xlsx ({str(error)[:80]})", SAVE_AGAIN) from None


def _unpacked(packed: Packed, path: Path, sheets: Collection[str]) -> dict[str, bytes]:
    with zipfile.ZipFile(io.BytesIO(packed) if isinstance(packed, bytes) else packed) as archive:
        needed = [
            each for each in archive.infolist() if each.filename in sheets or not _WORKSHEET.search(each.filename)
        ]
        size, stored = sum(each.file_size for each in needed), sum(each.compress_size for each in needed)
        limit = min(LARGEST_UNPACKED, max(20 * MEGABYTE, LARGEST_EXPANSION * stored))
        if size > limit:
            cause = f"the workbook unpacks to {size // MEGABYTE} MB, past the limit of {limit // MEGABYTE} MB"
            raise refusal(path, cause, "Delete the sheets and rows that are not needed.")
        own = {each.filename: decoded(_transitional(archive.read(each))) for each in needed}
        return dict.fromkeys(archive.namelist(), _EMPTY_SHEET) | own


def _transitional(part: bytes) -> bytes:
    """A Strict Open XML workbook differs from the usual kind in its namespaces, which openpyxl does not know."""
    return _STRICT.sub(rb"http://schemas.openxmlformats.org/\1/2006/", part)


def _loaded(parts: dict[str, bytes], data_only: bool) -> Any:
    from openpyxl import load_workbook

    with zipfile.ZipFile(file := io.BytesIO(), "w") as archive:
        for name, part in parts.items():
            archive.writestr(name, part)
    return load_workbook(file, read_only=True, data_only=data_only, keep_links=False)
