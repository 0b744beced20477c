"""Loads within elements. OpenSees drops most of these, so it gets their equivalent at the points.

Each element is first taken as simply supported, and held at both ends against stretching and twisting. Its loads are
sums of Macaulay terms c <x - a>^n / n!, which integrate in closed form.
"""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, fields
from itertools import pairwise

import numpy as np

from frame.analysis.loads.tables import LoadRows, LoadTables
from frame.analysis.matrices import Sparse, sums
from frame.analysis.mesh.mesh import TIE, Mesh
from frame.analysis.stiffness.natural_modes import MODES
from frame.arrays import Flags, Floats, Indices, ranges

FIELDS = 11
"""N, Vy, Vz, T; the moments of the y and z planes; movement along x, y, z; slope along y, z."""

# The columns of a term's c.
_AXIAL, _STRAIN = 0, 6
_SHEARS, _COUPLES, _CURVATURES = np.s_[:, 1:3], np.s_[:, 4:6], np.s_[:, 7:9]  # each in the y and the z plane
_FORCES = np.s_[:, :4]  # along x, y and z, and the torque
_SENSES = np.array([-1, 1, 1, -1])  # how those four loads change N, Vy, Vz and T

_FACTORIALS = np.array([1.0, 1, 2, 6, 24, 120])
_SAME = 1e-7  # of an element's length
_ELEMENTS = 48  # whose fields are worked out together; more would only take memory


@dataclass(frozen=True, eq=False)
class _LoadTerms:
    case: Indices
    element: Indices
    at: Floats  # mm from the element's start
    order: Indices  # of the term in the shear force: 0 for a point load, 1 for a uniform one, 2 for a ramp
    c: Floats  # (terms, 9): forces, torque, jumps in the moments of the y and z planes, strain, two curvatures

    def integrals(self, term: Indices, x: Floats, passed: Flags, group: Indices, count: int) -> list[Floats]:
        """The terms at x and their first three integrals, summed by group."""
        past, order, c = np.maximum(x - self.at[term], 0), self.order[term], self.c[term]
        power = passed * past**order
        return [sums(group, (power * past**k / _FACTORIALS[order + k])[:, None] * c, count) for k in range(4)]


def _terms(mesh: Mesh, loads: LoadTables) -> _LoadTerms:
    blocks = [_of_point_loads(mesh, loads.points), *_of_line_loads(mesh, loads.lines), _of_heat(mesh, loads.thermal)]
    joined = {each.name: np.concatenate([getattr(block, each.name) for block in blocks]) for each in fields(_LoadTerms)}
    # Terms that differ only in size are one. Area loads make many, and most of them cancel.
    c = joined.pop("c")
    keys = np.array(list(joined.values()))
    order = np.lexsort(keys)
    first = np.flatnonzero(np.diff(keys[:, order], prepend=-1).any(axis=0))
    c = np.add.reduceat(c[order], first)
    acting = c.any(axis=1)
    return _LoadTerms(**{name: column[order[first[acting]]] for name, column in joined.items()}, c=c[acting])


def _of_point_loads(mesh: Mesh, points: LoadRows) -> _LoadTerms:
    fraction, values = points.values[:, 0], points.values[:, 1:]
    element = mesh.element_at(points.target, fraction, before=np.zeros(len(fraction), dtype=bool))
    at = _distance(mesh, element, fraction)
    return _LoadTerms(points.case, element, at, np.full(len(element), 0), _coefficients(mesh, element, values))


def _of_line_loads(mesh: Mesh, lines: LoadRows) -> Iterator[_LoadTerms]:
    """A trapezoid is a uniform load and a ramp from its start on, less the same from its end on."""
    row, element = _on_each_element(mesh, lines)
    element_range = mesh.elements.range
    covered = (lines.values[row, 0] < element_range[element, 1]) & (lines.values[row, 1] > element_range[element, 0])
    row, element = row[covered], element[covered]

    values, (start, end) = lines.values[row], element_range[element].T
    load_start, load_end = values[:, 0], values[:, 1]
    w_start, w_end = _coefficients(mesh, element, values[:, 2:8]), _coefficients(mesh, element, values[:, 8:])
    rise = (w_end - w_start) / (load_end - load_start)[:, None]  # per fraction of the member
    fraction_per_mm = (end - start) / mesh.lengths[element]
    for sign, fraction in ((1, np.maximum(load_start, start)), (-1, np.minimum(load_end, end))):
        # What begins at the element's end does nothing to it.
        acts = np.flatnonzero(fraction < end)
        uniform = w_start[acts] + rise[acts] * (fraction - load_start)[acts, None]
        ramps = acts[rise[acts].any(axis=1)]
        at = _distance(mesh, element, fraction)
        for order, own, c in ((1, acts, uniform), (2, ramps, rise[ramps] * fraction_per_mm[ramps, None])):
            yield _LoadTerms(lines.case[row[own]], element[own], at[own], np.full(len(own), order), sign * c)


def _of_heat(mesh: Mesh, thermal: LoadRows) -> _LoadTerms:
    row, element = _on_each_element(mesh, thermal)
    strain, y, z = thermal.values[row].T
    cos, sin = np.cos(mesh.elements.roll[element]), np.sin(mesh.elements.roll[element])
    c = np.zeros((len(row), 9))
    c[:, _STRAIN] = strain
    c[_CURVATURES] = np.stack([(y * cos + z * sin) * ~mesh.elements.flat[element], z * cos - y * sin], axis=1)
    return _LoadTerms(thermal.case[row], element, np.zeros(len(row)), np.full(len(row), 0), c)


def _on_each_element(mesh: Mesh, loads: LoadRows) -> tuple[Indices, Indices]:
    """Each load's row, paired with every element of its member."""
    first = mesh.elements.member.searchsorted(np.arange(len(mesh.members) + 1))
    return ranges(first[loads.target], first[loads.target + 1])


def _distance(mesh: Mesh, element: Indices, fraction: Floats) -> Floats:
    """From a fraction of the member to mm within the element."""
    start, end = mesh.elements.range[element].T
    return np.asarray(np.clip((fraction - start) / (end - start), 0, 1) * mesh.lengths[element])


def _coefficients(mesh: Mesh, element: Indices, values: Floats) -> Floats:
    """A term's c, from three forces and three moments in global axes."""
    local = np.einsum("nij,nkj->nki", mesh.elements.axes[element], values.reshape(-1, 2, 3)).reshape(-1, 6)
    Fx, Fy, Fz, Mx, My, Mz = local.T
    none = np.zeros(len(local))
    return np.stack([Fx, Fy, Fz, Mx, -Mz, My, none, none, none], axis=1)  # the y plane is the one that Mz bends


class ElementLoads:
    """Matrices with one column for each load case, to be multiplied by a combination's factors."""

    def __init__(self, mesh: Mesh, loads: LoadTables) -> None:
        self._mesh, self._cases = mesh, len(loads.cases)
        self._terms = terms = _terms(mesh, loads)
        # A group is the terms of one load case on one element.
        keys, self._group = np.unique(terms.element * self._cases + terms.case, return_inverse=True)
        self._element, self._case = element, case = np.divmod(keys, max(self._cases, 1))
        groups, l = np.arange(len(keys)), mesh.lengths[element, None]
        every = np.arange(len(terms.at))
        F = terms.integrals(every, mesh.lengths[terms.element], np.ones(len(every), bool), self._group, len(keys))

        # N, Vy, Vz and T just before the element's start follow from its far end: no elongation, twist or moment there.
        self._start = -(F[1][_FORCES] * _SENSES) / l
        self._start[_SHEARS] -= F[0][_COUPLES] / l
        # The slopes at its start are those that undo the deflection of the far end.
        self._slope = np.zeros((len(keys), 2))
        deflection = self._fields(F, groups, l)[0][:, 7:9]
        self._slope = -deflection / l
        at_end, end_rotation = self._fields(F, groups, l)

        nodal, moved = loads.nodal, loads.settlements
        from_nodes = (mesh.slots[nodal.target], nodal.case[:, None], nodal.values)
        self.forces = self._matrix(mesh.size, self._on_end_points(at_end), from_nodes)
        self.settlements = self._matrix(mesh.size, (mesh.slots[moved.target], moved.case[:, None], moved.values))

        # What the natural modes deform by, with nothing to resist them.
        elongation, twist = F[1][:, _STRAIN], 0 * l
        single, double = (self._slope - end_rotation) / 2, (self._slope + end_rotation) / 2
        count = len(mesh.elements)
        rows = np.arange(MODES) * count + element[:, None]
        free = np.column_stack([elongation, twist, single, double])
        modes = MODES * count + mesh.springs.stiffness.size
        self.deformations = self._matrix(modes, (rows, case[:, None], free), self._settled_footings(moved))

        # Half the change of N along the element, in the straight line that fits it best.
        taper = 6 * F[2][:, _AXIAL] / l[:, 0] ** 2 - 3 * self._start[:, _AXIAL]
        self.taper = self._matrix(count, (element, case, taper * (mesh.elements.kind[element] != TIE)))

    def _settled_footings(self, moved: LoadRows) -> tuple[Indices, Indices, Floats]:
        """The modes, cases and deformations of the footings' springs."""
        mesh = self._mesh
        row, footing = (moved.target[:, None] == mesh.footings.node).nonzero()
        spring = mesh.footings.spring[footing]
        own = (moved.values[row].reshape(-1, 2, 3) @ mesh.springs.axes[spring].mT).reshape(-1, 6)
        return MODES * len(mesh.elements) + 6 * spring[:, None] + np.arange(6), moved.case[row, None], -own

    def _on_end_points(self, at_end: Floats) -> tuple[Indices, Indices, Floats]:
        """The slots, cases and global forces that each group hands to its two points. Of moments there is only T."""
        mesh, element = self._mesh, self._element
        ends = np.stack([self._start * -_SENSES, at_end[_FORCES] * _SENSES], axis=1)
        local = np.pad(ends, ((0, 0), (0, 0), (0, 2))).reshape(-1, 4, 3)  # a force and a moment at each end
        forces = (local @ mesh.elements.axes[element]).reshape(-1, 12)
        return mesh.slots[mesh.elements.ends[element]].reshape(-1, 12), self._case[:, None], forces

    def _matrix(self, rows: int, *blocks: tuple[Indices, Indices, Floats]) -> Sparse:
        return Sparse.of((rows, self._cases), self._mesh.small, *blocks)

    def _fields(self, F: list[Floats], group: Indices, x: Floats) -> tuple[Floats, Floats]:
        """The FIELDS, and the section's rotations, from the integrals of the terms."""
        rigidity = self._mesh.elements.rigidity[self._element[group]]
        EA, GA, EI = rigidity[:, :1], rigidity[:, 1:3], rigidity[:, [5, 4]]
        start, slope = self._start[group], self._slope[group]
        N, V = start[:, :1], start[_SHEARS]
        forces = start + F[0][_FORCES] * _SENSES
        moments = F[1][_SHEARS] + F[0][_COUPLES] + V * x
        rotation = (F[2][_SHEARS] + F[1][_COUPLES] + V * x**2 / 2) / EI + F[1][_CURVATURES] + slope
        bent = (F[3][_SHEARS] + F[2][_COUPLES] + V * x**3 / 6) / EI + F[2][_CURVATURES] + slope * x
        sheared = (F[1][_SHEARS] + V * x) / GA
        elongation = (N * x - F[1][:, :1]) / EA
        return np.hstack([forces, moments, elongation, bent - sheared, rotation - forces[_SHEARS] / GA]), rotation

    def at_stations(self, element: Indices, x: Floats, before: Flags) -> Callable[[Floats], Floats]:
        """From the factors of some combinations to (combinations, FIELDS, stations).

        The stations are sorted by element. A tie hands its loads to its ends and shows none of them.
        """
        count = len(self._mesh.elements)
        first = element.searchsorted(np.arange(count + 1))  # station of each element
        edges = pairwise([*range(0, count, _ELEMENTS), count])
        blocks = [
            (slice(first[start], first[stop]), self._of_elements(start, stop, first, element, x, before))
            for start, stop in edges
            if np.ptp(self._element.searchsorted([start, stop]))  # some of them are loaded
        ]

        def combined(factors: Floats) -> Floats:
            found = np.zeros((len(factors), FIELDS, len(x)))
            for own, (cases, values) in blocks:
                found[:, :, own] = np.tensordot(factors[:, cases], values, 1)
            return found

        return combined

    def _of_elements(
        self, start: int, stop: int, first: Indices, element: Indices, x: Floats, before: Flags
    ) -> tuple[Indices, Floats]:
        """The cases that load a range of elements, and what they give there as (cases, FIELDS, stations)."""
        mesh, terms = self._mesh, self._terms
        groups = np.arange(*self._element.searchsorted([start, stop]))
        own = np.flatnonzero((terms.element >= start) & (terms.element < stop))

        # A result is wanted for each pair of a group and a station of its element. Each term adds to its group's.
        group, station = ranges(first[self._element[groups]], first[self._element[groups] + 1])
        term, at = ranges(first[terms.element[own]], first[terms.element[own] + 1])
        group, term = groups[group], own[term]
        pair = group.searchsorted(self._group[term]) + at - first[terms.element[term]]

        # Of the two stations under a point load, only the second has passed it.
        margin = np.where(before[at], _SAME, -_SAME) * mesh.lengths[element[at]]
        passed = x[at] - terms.at[term] > margin
        F = terms.integrals(term, x[at], passed, pair, len(group))
        found = self._fields(F, group, x[station, None])[0] * (mesh.elements.kind[element[station], None] != TIE)
        cases, case = np.unique(self._case[group], return_inverse=True)
        values = np.zeros((len(cases), FIELDS, first[stop] - first[start]))
        values[case, :, station - first[start]] = found
        return cases, values
