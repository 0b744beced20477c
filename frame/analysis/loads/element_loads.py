"""Loads within elements. OpenSees drops most of these, so it gets their equivalent at the points.

Each element is first taken as simply supported, and held at both ends against stretching and twisting. Its loads are
sums of Macaulay terms c <x - a>^n / n!, which integrate in closed form.
"""

from dataclasses import dataclass

import numpy as np

from frame.analysis.loads.tables import LoadTables
from frame.analysis.matrices import Sparse, ranges, sums
from frame.analysis.mesh.mesh import TIE, Mesh
from frame.analysis.stiffness.natural_modes import MODES
from frame.arrays import Flags, Floats, Indices

FIELDS = 11
"""N, Vy, Vz, T; the moments of the y and z planes; movement along x, y, z; slope along y, z."""

_FACTORIALS = np.array([1.0, 1, 2, 6, 24, 120])
_SAME = 1e-7  # of an element's length


@dataclass(frozen=True, eq=False)
class _Terms:
    case: Indices
    element: Indices
    at: Floats  # mm from the element's start
    order: Indices  # of the term in the shear force: 0 for a point load, 1 for a uniform one, 2 for a ramp
    c: Floats  # (terms, 9): forces, torque, jumps in the moments of the y and z planes, strain, two curvatures

    def integrals(self, term: Indices, x: Floats, passed: Flags, group: Indices, count: int) -> list[Floats]:
        """The terms at x and their first three integrals, summed by group."""
        reach, order, c = np.maximum(x - self.at[term], 0), self.order[term], self.c[term]
        power = passed * reach**order
        return [sums(group, (power * reach**k / _FACTORIALS[order + k])[:, None] * c, count) for k in range(4)]


def _terms(mesh: Mesh, loads: LoadTables) -> _Terms:
    elements, lengths = mesh.elements, mesh.lengths
    first = elements.member.searchsorted(np.arange(len(mesh.members) + 1))

    def distance(element: Indices, fraction: Floats) -> Floats:
        start, end = elements.span[element].T
        return np.asarray(np.clip((fraction - start) / (end - start), 0, 1) * lengths[element])

    def local(element: Indices, values: Floats) -> Floats:
        turned = np.einsum("nij,nkj->nki", elements.axes[element], values.reshape(-1, 2, 3)).reshape(-1, 6)
        return np.pad(turned[:, [0, 1, 2, 3, 5, 4]] * [1, 1, 1, 1, -1, 1], ((0, 0), (0, 3)))

    points, lines, thermal = loads.points, loads.lines, loads.thermal
    element = mesh.element_at(points.target, points.values[:, 0], np.zeros(len(points.case), dtype=bool))
    parts = [(points.case, element, distance(element, points.values[:, 0]), 0, local(element, points.values[:, 1:]))]

    row, element = ranges(first[lines.target], first[lines.target + 1])
    covered = (lines.values[row, 0] < elements.span[element, 1]) & (lines.values[row, 1] > elements.span[element, 0])
    row, element = row[covered], element[covered]
    values, (start, end) = lines.values[row], elements.span[element].T
    w = local(element, values[:, 2:8])
    rise = (local(element, values[:, 8:]) - w) / (values[:, 1:2] - values[:, :1])
    for sign, fraction in ((1, np.maximum(values[:, 0], start)), (-1, np.minimum(values[:, 1], end))):
        acts = (sign * (fraction < end))[:, None]
        where = lines.case[row], element, distance(element, fraction)
        parts.append((*where, 1, acts * (w + rise * (fraction - values[:, 0])[:, None])))
        parts.append((*where, 2, acts * rise * ((end - start) / lengths[element])[:, None]))

    row, element = ranges(first[thermal.target], first[thermal.target + 1])
    strain, y, z = thermal.values[row].T
    cos, sin = np.cos(elements.roll[element]), np.sin(elements.roll[element])
    free = np.stack([strain, (y * cos + z * sin) * ~elements.flat[element], z * cos - y * sin], axis=1)
    parts.append((thermal.case[row], element, np.zeros(len(row)), 0, np.pad(free, ((0, 0), (6, 0)))))

    columns = zip(*((case, e, at, np.full(len(e), order), c) for case, e, at, order, c in parts), strict=True)
    joined = [np.concatenate(column) for column in columns]
    used = joined[-1].any(axis=1)
    return _Terms(*(column[used] for column in joined))


class ElementLoads:
    """Matrices with one column for each load case, to be multiplied by a combination's factors."""

    def __init__(self, mesh: Mesh, loads: LoadTables) -> None:
        self._mesh, self._cases = mesh, len(loads.cases)
        self._terms = terms = _terms(mesh, loads)
        keys, self._group = np.unique(terms.element * self._cases + terms.case, return_inverse=True)
        self._element, self._case = element, case = np.divmod(keys, max(self._cases, 1))
        every, l = np.arange(len(terms.at)), mesh.lengths[element, None]
        F = terms.integrals(every, mesh.lengths[terms.element], every >= 0, self._group, len(keys))
        # N, Vy, Vz and T just before the element's start, and the slopes there, follow from its far end.
        self._start = -(F[1][:, :4] * [-1, 1, 1, -1]) / l
        self._start[:, 1:3] -= F[0][:, 4:6] / l
        self._slope = np.zeros((len(keys), 2))
        self._slope = -self._fields(F, np.arange(len(keys)), l)[0][:, 7:9] / l
        at_end, rotation = self._fields(F, np.arange(len(keys)), l)

        ends = np.stack([self._start * [1, -1, -1, 1], at_end[:, :4] * [-1, 1, 1, -1]], axis=1)
        local = np.pad(ends, ((0, 0), (0, 0), (0, 2))).reshape(-1, 4, 3)
        on_points = (local @ mesh.elements.axes[element]).reshape(-1, 12)
        slots = mesh.slots[mesh.elements.ends[element]].reshape(-1, 12)
        nodal, moved = loads.nodal, loads.settlements
        self.forces = self._matrix(
            mesh.size, (slots, case[:, None], on_points), (mesh.slots[nodal.target], nodal.case[:, None], nodal.values)
        )
        self.settlements = self._matrix(mesh.size, (mesh.slots[moved.target], moved.case[:, None], moved.values))
        free = np.column_stack([F[1][:, 6], 0 * l, (self._slope - rotation) / 2, (self._slope + rotation) / 2])
        count = len(mesh.elements)
        self.deformations = self._matrix(
            MODES * count, (np.arange(MODES) * count + element[:, None], case[:, None], free)
        )
        # Half the change of N along the element, in the straight line that fits it best.
        taper = 6 * F[2][:, 0] / l[:, 0] ** 2 - 3 * self._start[:, 0]
        self.taper = self._matrix(count, (element, case, taper * (mesh.elements.kind[element] != TIE)))

    def _matrix(self, rows: int, *blocks: tuple[Indices, Indices, Floats]) -> Sparse:
        return Sparse.of((rows, self._cases), self._mesh.small, *blocks)

    def _fields(self, F: list[Floats], group: Indices, x: Floats) -> tuple[Floats, Floats]:
        """The FIELDS, and the section's rotations, from the integrals of the terms."""
        rigidity = self._mesh.elements.rigidity[self._element[group]]
        EA, GA, EI = rigidity[:, :1], rigidity[:, 1:3], rigidity[:, [5, 4]]
        start, slope = self._start[group], self._slope[group]
        V, force, couple, curvature = start[:, 1:3], np.s_[:, 1:3], np.s_[:, 4:6], np.s_[:, 7:9]
        forces = start + F[0][:, :4] * [-1, 1, 1, -1]
        moments = F[1][force] + F[0][couple] + V * x
        rotation = (F[2][force] + F[1][couple] + V * x**2 / 2) / EI + F[1][curvature] + slope
        bent = (F[3][force] + F[2][couple] + V * x**3 / 6) / EI + F[2][curvature] + slope * x
        stretch = (start[:, :1] * x - F[1][:, :1]) / EA
        columns = forces, moments, stretch, bent - (F[1][force] + V * x) / GA, rotation - forces[force] / GA
        return np.hstack(columns), rotation

    def at_stations(self, element: Indices, x: Floats, before: Flags) -> Sparse:
        """The FIELDS at places sorted by element. A tie hands its loads to its ends and shows none of them."""
        mesh, terms = self._mesh, self._terms
        first = element.searchsorted(np.arange(len(mesh.elements) + 1))
        group, station = ranges(first[self._element], first[self._element + 1])
        term, at = ranges(first[terms.element], first[terms.element + 1])
        pair = group.searchsorted(self._group[term]) + at - first[terms.element[term]]
        margin = np.where(before[at], _SAME, -_SAME) * mesh.lengths[element[at]]
        F = terms.integrals(term, x[at], x[at] - terms.at[term] > margin, pair, len(group))
        values = self._fields(F, group, x[station, None])[0] * (mesh.elements.kind[element[station], None] != TIE)
        rows = np.arange(FIELDS) * len(x) + station[:, None]
        return self._matrix(FIELDS * len(x), (rows, self._case[group, None], values))
