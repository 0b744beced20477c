"""The sheet that the engineer types overwrites into."""

from coldframe.reports.tables.table import Column, Table
from importers.project import Project
from importers.workbook.overwrite_sheet import overwrite_columns, overwrite_rows


def overwrite_table(project: Project) -> Table:
    member, *entries, comment, copies = overwrite_columns(project.units)
    sections = tuple(project.structure.sections)
    columns = [
        Column("member", member.header, help=member.help),
        *(
            Column(c.key, c.key, "entry", c.label, help=c.help, choices=sections if c.key == "section" else c.choices)
            for c in entries
        ),
        Column("comment", comment.header, "prose", help=comment.help),
        Column("copies", copies.header, help=copies.help),
    ]
    description = "Type here, save and close, then check again with --overwrites and this file. Blank is automatic"
    return Table(description, columns, [row.cells for row in overwrite_rows(project)])
