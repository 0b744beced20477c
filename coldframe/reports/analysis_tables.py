"""Tables of combinations, forces, reactions and displacements."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from typing import TYPE_CHECKING

import numpy as np

from coldframe.reports.member_tables import COMBINATION, FORCE_KINDS, MEMBER, VARIANT, force_columns
from coldframe.reports.table import Cell, Column, Table, decimals, quantity
from design.results.buckling import FrameBuckling
from frame.arrays import Floats
from frame.forces import LoadSet, Solution, StationForces
from frame.loads import Combination
from frame.model import DOFS
from frame.stations import peaks
from frame.units import Units

if TYPE_CHECKING:
    from coldframe.results.analysis import AnalysisResult

REACTIONS = ("Fx", "Fy", "Fz", "Mx", "My", "Mz")
LIMIT_STATE = Column("limit_state", "Limit state")
_NODE, _LOAD_SET = Column("node", "Node"), Column("load_set", "Load set")
_NEGLIGIBLE = 1e-6  # N or Nmm, and share of the largest reaction


def force_factors(units: Units) -> Floats:
    return np.array([units.factor(kind) for kind in FORCE_KINDS])


def displacement_factors(units: Units) -> Floats:
    return np.repeat([units.factor("length"), 1.0], 3)


def diagrams(forces: StationForces, row: int, units: Units) -> dict[str, Floats]:
    """Each member's x and six forces in one load set, the points of largest moment included."""
    one = replace(forces, displacements=None).select([row])
    extra = peaks(one)
    values = np.insert(
        np.vstack([one.x, one.values[:, 0]]), extra.after + 1, np.vstack([extra.x, extra.values]), axis=1
    )
    values /= np.array([units.factor("length"), *force_factors(units)])[:, None]
    starts = forces.first + extra.after.searchsorted(forces.first)
    return dict(zip(forces.members, np.split(values, starts[1:-1], axis=1), strict=True))


def diagram_table(forces: StationForces, units: Units) -> Table:
    rows = [
        [each.name, member, *station]
        for row, each in enumerate(forces.load_sets)
        for member, values in diagrams(forces, row, units).items()
        for station in values.T.tolist()
    ]
    return Table("Forces", "", [_LOAD_SET, MEMBER, quantity("x", "length", units), *force_columns(units)], rows)


def exchange_table(result: "AnalysisResult") -> Table:
    """The table of forces that a check can read back."""
    from importers.forces.plain import force_table

    forces = result.solution.forces
    header, rows = force_table(forces, result.project.units, cases=result.by_case)
    held = list(rows)
    numeric = [any(isinstance(row[k], float) for row in held[:1]) for k in range(len(header))]
    columns = [
        Column(title, title, "number" if number else "text") for title, number in zip(header, numeric, strict=True)
    ]
    return Table("Forces", "", columns, held)


def _node_rows(load_sets: Sequence[LoadSet], nodes: Mapping[str, Floats], factors: Floats) -> list[list[Cell]]:
    listed = {node: (values / factors).tolist() for node, values in nodes.items()}
    return [[each.name, node, *values[row]] for row, each in enumerate(load_sets) for node, values in listed.items()]


def _reaction_columns(units: Units) -> list[Column]:
    return [quantity(key, kind, units) for key, kind in zip(REACTIONS, FORCE_KINDS, strict=True)]


def displacement_table(solution: Solution, units: Units) -> Table:
    columns = [Column(key, key, "number", units.label("length"), decimals("length", units) + 2) for key in DOFS[:3]]
    columns += [Column(key, key, "number", "rad", 5) for key in DOFS[3:]]
    rows = _node_rows(solution.forces.load_sets, solution.displacements, displacement_factors(units))
    return Table("Displacements", "", [_LOAD_SET, _NODE, *columns], rows)


def all_reactions_table(solution: Solution, units: Units) -> Table:
    rows = _node_rows(solution.forces.load_sets, solution.reactions, force_factors(units))
    return Table("Reactions", "", [_LOAD_SET, _NODE, *_reaction_columns(units)], rows)


def extreme_reactions(solution: Solution) -> Iterator[tuple[str, str, int]]:
    """Node, which extremes, and the load set that gives them, for each limit state."""
    limit_states = [rows for rows in map(solution.forces.rows, ("ULS", "SLS")) if rows]
    for node, values in solution.reactions.items():
        for rows in limit_states:
            own, found = values[rows], dict[int, list[str]]()
            for k in np.flatnonzero(np.abs(own).max(axis=0) > _NEGLIGIBLE * max(np.abs(own).max(), 1)):
                for word, row in (("max", own[:, k].argmax()), ("min", own[:, k].argmin())):
                    found.setdefault(rows[row], []).append(f"{word} {REACTIONS[k]}")
            yield from ((node, ", ".join(extremes), row) for row, extremes in found.items())


def reaction_table(solution: Solution, units: Units) -> Table:
    factors, rows = force_factors(units), []
    for node, extremes, row in extreme_reactions(solution):
        each, values = solution.forces.load_sets[row], (solution.reactions[node][row] / factors).tolist()
        rows.append([node, each.combination.limit_state, extremes, *values, each.combination.name, each.variant])
    columns = [_NODE, LIMIT_STATE, Column("extreme", "Extreme"), *_reaction_columns(units), COMBINATION, VARIANT]
    description = "The extremes at each support with the forces that go with them, in global axes, on the structure"
    return Table("Reactions", description, columns, rows)


def least_alpha_cr(load_sets: Sequence[LoadSet]) -> dict[str, float]:
    """By combination, for those that have one."""
    least: dict[str, float] = {}
    for each in load_sets:
        if each.alpha_cr is not None:
            least[each.combination.name] = min(each.alpha_cr, least.get(each.combination.name, each.alpha_cr))
    return least


def combination_table(combinations: Sequence[Combination], extra: Mapping[Column, Mapping[str, Cell]] = {}) -> Table:
    """`extra` adds columns, with their values by combination, before the factors."""
    cases = list(dict.fromkeys(case for each in combinations for case in each.factors))
    columns = [COMBINATION, LIMIT_STATE, Column("equation", "Equation"), *extra]
    taken = {column.key for column in columns}
    columns += [Column(f"{case} factor" if case in taken else case, case, "number") for case in cases]
    rows = [
        [
            c.name,
            c.limit_state,
            c.equation,
            *(values.get(c.name) for values in extra.values()),
            *map(c.factors.get, cases),
        ]
        for c in combinations
    ]
    return Table("Combinations", "Load factors, alpha_cr, total reactions and the members governed", columns, rows)


def solved_combination_table(
    solution: Solution, units: Units, governed: Mapping[str, int] | None = None, buckling: FrameBuckling | None = None
) -> Table:
    load_sets = solution.forces.load_sets
    variants: dict[str, list[str]] = {}
    for each in load_sets:
        variants.setdefault(each.combination.name, []).append(each.variant)
    meaning = "The factor on this combination's loads at which the frame buckles elastically."
    extra: dict[Column, Mapping[str, Cell]] = {
        Column("variants", "Variants"): {name: ", ".join(filter(None, own)) for name, own in variants.items()},
        Column("alpha_cr", "alpha_cr", "number", decimals=2, help=meaning): least_alpha_cr(load_sets),
    }
    if buckling and buckling.run:
        lowest_last = sorted(buckling.lowest.values(), key=lambda shape: -shape.factor)
        meaning = "The same with twist and lateral buckling. Blank where it cannot govern, or is very high."
        column = Column("alpha_cr_op", "alpha_cr_op", "number", decimals=2, help=meaning)
        extra[column] = {shape.load_set.combination.name: shape.factor for shape in lowest_last}
    if governed is not None:
        extra[Column("governs", "Members governed", "number", decimals=0)] = governed
    if solution.reactions:
        totals = np.sum(list(solution.reactions.values()), axis=0) / units.factor("force")
        first = {each.combination.name: row for row, each in reversed(list(enumerate(load_sets)))}
        for k, key in enumerate(REACTIONS[:3]):
            column = quantity(key, "force", units, f"Total {key}", "The sum of the reactions, in the first variant.")
            extra[column] = {name: float(totals[row, k]) for name, row in first.items()}
    return combination_table(list({each.combination.name: each.combination for each in load_sets}.values()), extra)
