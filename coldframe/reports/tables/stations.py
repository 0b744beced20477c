"""Every station of every load set, with its forces and ratios."""

from collections.abc import Iterator

import numpy as np

from coldframe.findings.check import CheckFindings
from coldframe.reports.tables.columns import (
    COMBINATION,
    LIMIT,
    LIMIT_STATE,
    MEMBER,
    VARIANT,
    check_columns,
    force_columns,
    force_factors,
)
from coldframe.reports.tables.table import Cell, Column, Table, quantity, ratio_cell
from coldframe.reports.wording.numbers import UNBOUNDED
from frame.errors import InputError, Problem

MAX_ROWS = 5_000_000


def station_table(result: CheckFindings) -> Table:
    from design.engine import station_ratios

    forces, units = result.solution.forces, result.project.units
    count = len(forces.load_sets) * len(forces.x)
    if count > MAX_ROWS:
        cause = f"the stations need {count:,} rows, and the most is {MAX_ROWS:,}"
        raise InputError(Problem("--stations", cause, "Leave the option out, or check fewer combinations."))
    ultimate, factors = forces.rows("ULS"), force_factors(units)
    ratios = station_ratios(result.job) if ultimate else {}
    labels = [(each.combination.name, each.variant, each.combination.limit_state) for each in forces.load_sets]

    def rows() -> Iterator[list[Cell]]:
        for name in forces.members:
            member = result.design.members[name]
            own, limit = forces.stations(name), member.limit
            x = (forces.x[own] / units.factor("length")).tolist()
            values = (np.moveaxis(forces.values[:, :, own], 0, -1) / factors).round(6).tolist()
            checks = np.full((len(labels), len(x), len(ratios) + 1), np.nan)
            for k, (check, each) in enumerate(ratios.items(), start=1):
                if check in member.ratios:  # the frame's buckling may have taken its place
                    checks[ultimate, :, k] = np.minimum(each[:, own], UNBOUNDED)
            checks[:, :, 0] = np.fmax.reduce(checks, axis=2)
            # Fewer digits make the file far smaller. Rounding up keeps a failing ratio above its limit.
            listed = np.where(np.isnan(checks), np.array(None), np.ceil(checks * 1e6) / 1e6).tolist()
            for label, *at_stations in zip(labels, values, listed, strict=True):
                for place, six, found in zip(x, *at_stations, strict=True):
                    if found[0] and found[0] > limit:
                        found = [value and ratio_cell(value, limit) for value in found]
                    yield [name, *label, place, *six, limit, *found]

    columns = [MEMBER, COMBINATION, VARIANT, LIMIT_STATE, quantity("x", "length", units), *force_columns(units)]
    columns += [LIMIT, Column("ratio", "Ratio", "ratio"), *check_columns(ratios)]
    description = (
        "Forces and ratios at every station, without the frame's buckling; a largest ratio can lie between two"
    )
    return Table(description, columns, rows(), count)
