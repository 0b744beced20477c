"""Every station of every load set, with its forces and ratios."""

from collections.abc import Iterator, Mapping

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
from design.results.members import MemberResult
from frame.arrays import Floats
from frame.errors import InputError, Problem
from frame.forces import StationForces

MAX_ROWS = 5_000_000


def station_table(result: CheckFindings) -> Table:
    from design.engine import station_ratios

    forces, units = result.solution.forces, result.project.units
    count = len(forces.load_sets) * len(forces.x)
    if count > MAX_ROWS:
        cause = f"the stations need {count:,} rows, and the most is {MAX_ROWS:,}"
        raise InputError(Problem("--stations", cause, "Leave the option out, or check fewer combinations."))
    ratios = station_ratios(result.job) if forces.rows("ULS") else {}
    rows = (row for name in forces.members for row in _member_rows(result, name, ratios))
    columns = [MEMBER, COMBINATION, VARIANT, LIMIT_STATE, quantity("x", "length", units), *force_columns(units)]
    columns += [LIMIT, Column("ratio", "Ratio", "ratio"), *check_columns(ratios)]
    description = (
        "Forces and ratios at every station, without the frame's buckling; a largest ratio can lie between two"
    )
    return Table(description, columns, rows, count)


def _member_rows(result: CheckFindings, name: str, ratios: Mapping[str, Floats]) -> Iterator[list[Cell]]:
    forces, units, member = result.solution.forces, result.project.units, result.design.members[name]
    own, limit = forces.stations(name), member.limit
    positions = (forces.x[own] / units.factor("length")).tolist()
    own_forces = (np.moveaxis(forces.values[:, :, own], 0, -1) / force_factors(units)).round(6).tolist()
    own_ratios = _member_ratios(forces, member, ratios)
    for load_set, *at_stations in zip(forces.load_sets, own_forces, own_ratios, strict=True):
        label = (load_set.combination.name, load_set.variant, load_set.combination.limit_state)
        for x, six, found in zip(positions, *at_stations, strict=True):
            if found[0] and found[0] > limit:
                found = [value and ratio_cell(value, limit) for value in found]
            yield [name, *label, x, *six, limit, *found]


def _member_ratios(
    forces: StationForces, member: MemberResult, ratios: Mapping[str, Floats]
) -> list[list[list[float | None]]]:
    """By load set and station: the largest ratio, and then each check's. None where there is none."""
    own, ultimate = forces.stations(member.name), forces.rows("ULS")
    table = np.full((len(forces.load_sets), len(forces.x[own]), len(ratios) + 1), np.nan)
    for column, (check, values) in enumerate(ratios.items(), start=1):
        if check in member.ratios:  # the frame's buckling may have taken its place
            table[ultimate, :, column] = np.minimum(values[:, own], UNBOUNDED)
    table[:, :, 0] = np.fmax.reduce(table, axis=2)
    # Fewer digits make the file far smaller. Rounding up keeps a failing ratio above its limit.
    listed: list[list[list[float | None]]] = np.where(
        np.isnan(table), np.array(None), np.ceil(table * 1e6) / 1e6
    ).tolist()
    return listed
