"""The table of conditions, warnings, omissions and assumptions."""

from collections.abc import Sequence

from coldframe.reports.tables.table import Column, Table
from coldframe.reports.wording.notes import ReportNote
from frame.wording import few


def note_table(notes: Sequence[ReportNote]) -> Table:
    columns = [Column("note", "Note"), Column("kind", "Kind"), Column("text", "Text", "prose")]
    rows = [
        [f"N{k}", note.kind, note.text, few(note.members, 60) or "whole model"] for k, note in enumerate(notes, start=1)
    ]
    description = "Every condition and warning, everything that was not checked, and every assumption"
    return Table(description, [*columns, Column("members", "Members", "prose")], rows)
