"""The table of the frame's buckling modes."""

from coldframe.findings.check import CheckFindings
from coldframe.reports.tables.columns import COMBINATION, VARIANT
from coldframe.reports.tables.table import Cell, Column, Table
from design.stability import messages


def mode_table(result: CheckFindings) -> Table:
    meaning = "The factor on the loads at which the frame buckles elastically in this mode."
    columns = [Column("mode", "Mode", "number", decimals=0), Column("factor", "Factor", "number", help=meaning)]
    columns += [COMBINATION, VARIANT, Column("members", "Members", "prose"), Column("brace", "Remedy", "prose")]
    rows: list[list[Cell]] = [
        [
            number,
            shape.factor,
            shape.load_set.combination.name,
            shape.load_set.variant,
            messages.names(shape.members, 30),
            messages.remedy(shape.remedy),
        ]
        for number, shape in enumerate(result.design.governing_modes, start=1)
    ]
    return Table("The lowest mode of the frame, and those that govern its members", columns, rows)
