"""Text, tables and notes for the terminal. Every string becomes a `Text`, so no name is read as markup."""

import re
from collections.abc import Iterator, Sequence

from rich import box
from rich.table import Table as RichTable
from rich.text import Text

from coldframe.reports.wording.notes import ReportNote

MOST_ROWS, MOST_NOTES = 20, 10
_CONTROL = re.compile("[\x00-\x09\x0b-\x1f\x7f-\x9f]")


def text(content: str, style: str = "") -> Text:
    return Text(_CONTROL.sub("?", content), style)


def grid(headers: Sequence[str], rows: Sequence[Sequence[str | Text]], numbers: Sequence[int] = ()) -> RichTable:
    """`numbers` are the columns that are set to the right and never broken."""
    table = RichTable(box=box.SIMPLE_HEAD, show_edge=False, pad_edge=False, collapse_padding=True)
    for k, header in enumerate(headers):
        words = [word for row in ([*headers], *rows) for word in str(row[k]).split()]
        short = max((len(str(row[k])) for row in rows), default=0) <= 11
        table.add_column(
            text(header),
            justify="right" if k in numbers else "left",
            overflow="fold",
            no_wrap=short and "\n" not in header and len(header) <= 11,
            min_width=min(max(map(len, words), default=1), 12),
        )
    for row in rows:
        table.add_row(*(text(cell) if isinstance(cell, str) else cell for cell in row))
    return table


def note_lines(notes: Sequence[ReportNote], everything: bool = False) -> Iterator[Text]:
    """Warnings and omissions; with `everything`, however many there are, and the assumptions too."""
    for kind in ("Warning", "Not checked", "Assumption") if everything else ("Warning", "Not checked"):
        own = [note for note in notes if note.kind == kind]
        most = len(own) if everything else sum(not note.members for note in own) + MOST_NOTES
        for note in own[:most]:
            yield text(f"{kind}: ", "yellow" if kind == "Warning" else "cyan").append(text(note.line(), "default"))
        if len(own) > most:
            yield text(f"{kind}: {len(own) - most} more; --all shows them.", "yellow")
