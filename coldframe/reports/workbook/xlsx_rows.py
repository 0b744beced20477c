"""The rows of a worksheet, written straight as XML: openpyxl takes many times longer over each cell."""

import math
import re
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import lru_cache
from itertools import islice
from xml.sax.saxutils import escape

from openpyxl.utils import get_column_letter

from coldframe.reports.tables.table import FORMULA_STARTS, Cell, Marked

HUGE = 1e9
MARKS = ("", "quoted", "huge", "just over", "overwrite", "annex")
_ILLEGAL = re.compile("[\x00-\x08\x0b-\x1f\ud800-\udfff\ufffe\uffff]")
_ADDRESSED = 50_000  # rows; cell addresses are optional, and would treble the size of a longer sheet


@dataclass(frozen=True)
class Body:
    rows: Iterable[Sequence[Cell]]
    count: int
    styles: Sequence[Mapping[str, int]]  # for each column, the style's number by mark
    prose: Mapping[int, float]  # the widths of the columns that wrap

    @property
    def extent(self) -> str:
        return f"A1:{get_column_letter(len(self.styles))}{self.count + 1}"


def legal(text: str) -> str:
    """Text that XML and a cell can hold."""
    return _ILLEGAL.sub("\ufffd", text.replace("\r\n", "\n"))[:32_767]


def row_height(lines: float) -> float:
    """Points. Spreadsheets cannot be relied on to fit a row to wrapped text."""
    return min(13.2 * math.ceil(max(lines, 1)) + 2, 409)


def spliced(head: bytes, body: Body) -> Iterator[bytes]:
    """The XML of a sheet that has only its header, with the body's rows added."""
    head = re.sub(rb'<dimension ref="[^"]*"', f'<dimension ref="{body.extent}"'.encode(), head, count=1)
    before, after = head.split(b"</sheetData>")
    yield before
    rows = _rows(body)
    while chunk := "".join(islice(rows, 2000)):
        yield chunk.encode()
    yield b"</sheetData>" + after


def _rows(body: Body) -> Iterator[str]:
    writers = [_cell_writer(styles) for styles in body.styles]
    letters = [get_column_letter(k + 1) for k in range(len(writers))]
    for r, row in enumerate(body.rows, start=2):
        cells = [write(value) for write, value in zip(writers, row, strict=True)]
        if body.count <= _ADDRESSED:
            cells = [f' r="{letter}{r}"{cell}' for letter, cell in zip(letters, cells, strict=True)]
        lines = max((_lines(row[k], width) for k, width in body.prose.items()), default=1)
        height = f' ht="{row_height(lines):g}" customHeight="1"' if lines > 1 else ""
        yield f'<row r="{r}"{height}><c{"<c".join(cells)}</row>'


def _cell_writer(styles: Mapping[str, int]) -> Callable[[Cell], str]:
    """Gives the XML that follows `<c`. Most columns repeat their values."""

    @lru_cache(maxsize=1024)
    def write(cell: Cell) -> str:
        value, mark = cell if isinstance(cell, Marked) else (cell, "")
        if value is None or value != value or value == "":
            return f' s="{styles[mark]}"/>'
        if isinstance(value, str) or math.isinf(value):
            text = legal(value) if isinstance(value, str) else "∞"
            mark = mark or ("quoted" if text.startswith(FORMULA_STARTS) else "")
            return f' s="{styles[mark]}" t="inlineStr"><is><t xml:space="preserve">{escape(text)}</t></is></c>'
        mark = mark or ("" if -HUGE < value < HUGE else "huge")
        return f' s="{styles[mark]}"><v>{value}</v></c>'

    return write


def _lines(cell: Cell, width: float) -> int:
    return sum(math.ceil(max(len(line), 1) / (width - 2)) for line in str(cell or "").splitlines())
