"""The forces that the joints are to be designed for."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from coldframe.findings.check import CheckFindings
from coldframe.reports.tables.columns import COMBINATION, MEMBER, VARIANT, force_columns, force_factors
from coldframe.reports.tables.table import Cell, Column, Table, quantity
from frame.arrays import Floats
from frame.extremes import extremes
from frame.forces import StationForces, as_index
from frame.geometry import TOLERANCE, nodes_along
from frame.model import FORCES

_NEGLIGIBLE = np.array([1.0, 1.0, 1.0, 100.0, 100.0, 100.0])  # N and Nmm: less prints as 0
_AT_ONCE = 256  # places


class _AtNode(NamedTuple):
    member: str
    node: str
    where: str
    x: float
    station: int
    before: int | None = None  # along the member, the station whose forces are subtracted


def end_force_table(result: CheckFindings) -> Table:
    structure, forces, units = result.project.structure, result.solution.forces, result.project.units
    ultimate, along, factors = forces.rows("ULS"), nodes_along(structure), force_factors(units)
    places = [each for name in forces.members for each in _at_nodes(forces, name, along[name])] if ultimate else []
    labels = [(forces.load_sets[row].combination.name, forces.load_sets[row].variant) for row in ultimate]
    rows: list[list[Cell]] = []
    for first in range(0, len(places), _AT_ONCE):
        values = _forces_at(forces, own := places[first : first + _AT_ONCE], ultimate)
        found = [(k, row, words) for k, own in enumerate(_governing(values)) for row, words in own.items()]
        at, under, _ = zip(*found, strict=True)
        leads = [(each.member, each.node, each.where, each.x / units.factor("length")) for each in own]
        for (k, row, words), six in zip(found, (values[:, under, at].T / factors).tolist(), strict=True):
            rows.append([*leads[k], words, *six, *labels[row]])
    columns = [
        MEMBER,
        Column("node", "Node"),
        Column("place", "Place", help="Along the member, the forces just after the node less those just before it."),
        quantity("x", "length", units, help="From the member's first node, to the joint's face if it has an offset."),
        Column("extreme", "Extreme"),
    ]
    description = (
        "The ultimate extremes at each member's ends with the forces that go with them, in local axes; "
        "at a node along it, the step in its forces"
    )
    return Table(description, [*columns, *force_columns(units), COMBINATION, VARIANT], rows)


def group_force_table(result: CheckFindings) -> Table:
    """For one joint that serves a whole group of members."""
    structure, forces, units = result.project.structure, result.solution.forces, result.project.units
    ultimate, factors = forces.rows("ULS"), force_factors(units)
    groups: dict[tuple[str, str], list[str]] = {}
    for name in forces.members if ultimate else ():
        member = structure.members[name]
        for key in [(group, "group") for group in member.groups] or [(member.section, "section")]:
            groups.setdefault(key, []).append(name)
    rows: list[list[Cell]] = []
    for (group, kind), names in groups.items():
        for end, where in enumerate(("start", "end")):
            stations = [(own.start, own.stop - 1)[end] for own in map(forces.stations, names)]
            values = forces.values.take(stations, axis=2)[:, as_index(ultimate)].reshape(len(FORCES), -1)
            for column, words in next(_governing(values[:, :, None])).items():
                row, k = divmod(column, len(names))
                each, found = forces.load_sets[ultimate[row]], (values[:, column] / factors).tolist()
                place = (names[k], structure.members[names[k]].nodes[end])
                rows.append([group, kind, where, words, *found, *place, each.combination.name, each.variant])
    columns = [
        Column("group", "Group"),
        Column("kind", "Kind", help="Members of no group are gathered by their section."),
        Column("place", "Place"),
        Column("extreme", "Extreme"),
        *force_columns(units),
        *(MEMBER, Column("node", "Node"), COMBINATION, VARIANT),
    ]
    description = (
        "The ultimate extremes at the starts and the ends of each group's members, with the forces that go with them"
    )
    return Table(description, columns, rows)


def _at_nodes(forces: StationForces, name: str, nodes: list[tuple[float, str]]) -> Iterator[_AtNode]:
    own = forces.stations(name)
    x = forces.x[own]
    yield _AtNode(name, nodes[0][1], "start", float(x[0]), own.start)
    for at, node in nodes[1:-1]:
        if len(near := own.start + np.flatnonzero(np.abs(x - at) < TOLERANCE)) > 1:
            yield _AtNode(name, node, "along", at, near[-1], near[0])
    yield _AtNode(name, nodes[-1][1], "end", float(x[-1]), own.stop - 1)


def _forces_at(forces: StationForces, places: Sequence[_AtNode], rows: list[int]) -> Floats:
    """As (6, load sets, places)."""
    # `take` reads in the order of memory, which counts where the forces lie in a file.
    values = forces.values.take([each.station for each in places], axis=2)
    steps = {k: each.before for k, each in enumerate(places) if each.before is not None}
    values[:, :, list(steps)] -= forces.values.take(np.array(list(steps.values()), dtype=np.intp), axis=2)
    return values[:, as_index(rows)]


def _governing(values: Floats) -> Iterator[dict[int, str]]:
    """A place with no force keeps a row that says so."""
    return (found or {0: "no force"} for found in extremes(values, FORCES, _NEGLIGIBLE[:, None]))
