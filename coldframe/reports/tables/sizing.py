"""The table of what sizing chose."""

from coldframe.findings.sizing import Sizing
from coldframe.reports.tables.table import Column, Table, ratio_cell
from coldframe.reports.wording.numbers import finite_ratio
from coldframe.reports.wording.sizing import remark, weight_text
from coldframe.reports.wording.verdicts import check_title
from frame.wording import few


def sizing_table(sizing: Sizing) -> Table:
    columns = [
        Column("group", "Group"),
        Column("members", "Members", "number", decimals=0),
        Column("outcome", "Outcome"),
        Column("before", "Section before"),
        Column("section", "Section"),
        Column("mass_before", "Weight before", "number", "kg", 1),
        Column("mass_after", "Weight after", "number", "kg", 1),
        Column("ratio", "Ratio", "ratio"),
        Column("check", "Check"),
        Column("remark", "Remark", "prose"),
    ]
    rows = [
        [
            *(group.name, len(group.members), group.outcome, few(group.before), few(group.after)),
            *(group.mass_before, group.mass_after),
            ratio_cell(finite_ratio(ratio.value), group.worst.limit) if (ratio := group.worst.governing) else None,
            *(check_title(group.worst.check), remark(group)),
        ]
        for group in sizing.groups.values()
    ]
    return Table(
        f"Sections chosen from the catalogue {sizing.catalogue}. {weight_text(sizing)}", columns, rows, name="Sizing"
    )
