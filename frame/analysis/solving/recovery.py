"""Forces and movements at the stations, from the movements of the points.

Within an element the moment is the straight line between its end moments, plus that of its loads on a simple span,
plus the axial force times the bow from its chord. The shear is the derivative of all three.
"""

from collections.abc import Iterator, Sequence

import numpy as np

from frame.analysis.loads.element_loads import ElementLoads
from frame.analysis.loads.loading import NOISE, largest
from frame.analysis.planning.plan import Plan
from frame.analysis.solving.solver import Solved
from frame.analysis.stiffness.natural_modes import AXIAL, DOUBLE, MODES, SINGLE, SLOPE_TERMS, TWIST, Stiffness
from frame.arrays import Floats

_STILL = 1e-10  # of the largest movement: less is round-off


class Recovery:
    """It runs in the caller's process: a load set's stations are far more to send than its points' movements."""

    def __init__(self, plan: Plan) -> None:
        self._stiffness = stiffness = Stiffness(plan.mesh)
        self._second_order = plan.request.second_order
        loads, stations = ElementLoads(plan.mesh, plan.request.loads), plan.stations
        self._free = loads.deformations
        mesh, elements = stiffness.mesh, stiffness.mesh.elements
        self._element = e = mesh.element_at(stations.member, stations.fraction, stations.before)
        start, end = elements.range[e].T
        self._t = t = np.clip((stations.fraction - start) / (end - start), 0, 1)
        self._l = l = mesh.lengths[e]
        self._loads = loads.at_stations(e, t * l, stations.before)
        # The shapes of single and of double curvature, and their slopes.
        self._bow = l * t * (1 - t), l * t * (1 - t) * (1 - 2 * t)
        self._slope = 1 - 2 * t, 1 - 6 * t * (1 - t)
        # The bow that N adds to single curvature.
        self._swell = -(self._bow[0] ** 2) * l / (12 * stiffness.EI.take(e, axis=1))
        self._felt = np.einsum("pqe,pre->qre", stiffness.felt, stiffness.felt).take(e, axis=2) * stiffness.bends[e]
        cos, sin = np.cos(elements.roll[e]).round(15), np.sin(elements.roll[e]).round(15)
        self._to_member = np.array([[cos, -sin], [sin, cos]])

    def at_nodes(self, solved: Solved) -> Floats:
        """The movements, as (nodes, 6)."""
        mesh = self._stiffness.mesh
        size = np.abs(solved.u * mesh.lever)
        return np.where(size > _STILL * largest(size), solved.u, 0.0)[mesh.slots[: len(mesh.nodes)]]

    def at_stations(self, factors: Floats, solved: Sequence[Solved], forces: bool = True) -> Iterator[Floats]:
        """For each of several load sets: the six `forces` and the three movements, in the members' axes."""
        # Those of one combination follow each other, and share the loads within the elements.
        is_first = np.r_[True, (factors[1:] != factors[:-1]).any(axis=1)]
        of_combinations = self._loads(factors[is_first])
        u = np.array([each.u for each in solved])
        strains, Q = self._of_modes(factors, u, [each.slack for each in solved])
        for row, (own, ends) in enumerate(zip(is_first.cumsum() - 1, self._ends(u), strict=True)):
            yield self._of_load_set(of_combinations[own], strains[row], Q[row], ends, solved[row].noise, forces)

    def _of_load_set(
        self, fields: Floats, strain: Floats, Q: Floats, ends: Floats, noise: float, forces: bool
    ) -> Floats:
        stiffness, e, t = self._stiffness, self._element, self._t
        Q = Q.take(e, axis=1)
        N = Q[AXIAL]
        single = (strain[SINGLE] * stiffness.bends).take(e, axis=1)
        double = (strain[DOUBLE] * stiffness.softening * stiffness.bends).take(e, axis=1)

        # What the loads within the element give on a simple span.
        load_N, load_V, load_T, load_M = fields[0], fields[1:3], fields[3], fields[4:6]
        load_elongation, load_bow, load_slope = fields[6], fields[7:9], fields[9:]

        bow = load_bow + single * self._bow[0] + double * self._bow[1]
        start, end = ends.take(e, axis=2)
        moved: Floats = start + (end - start) * t
        moved[0] += load_elongation
        moved[1:] += bow
        if self._second_order:
            moved[1:] += N * self._swell * _times(self._felt, single)
        moved[1:] = _times(self._to_member, moved[1:])
        _clear(moved, 0.0, _STILL)
        if not forces:
            return moved

        moment = load_M - Q[SINGLE] / 2 + Q[DOUBLE] * (t - 0.5)
        shear = load_V + Q[DOUBLE] / self._l
        if self._second_order:
            slope = load_slope + single * self._slope[0] + double * self._slope[1]
            moment += N * _times(self._felt, bow)
            shear += N * _times(self._felt, slope)
        Vy, Vz = _times(self._to_member, shear)
        Mz, My = _times(self._to_member, moment)
        result = np.array([N + load_N, Vy, Vz, Q[TWIST] + load_T, My, Mz, *moved])
        # A force that is not there must be exactly zero, or it would call for a check.
        least_force = _clear(result[:3], noise, NOISE)
        _clear(result[3:6], 100 * least_force, NOISE)
        return result

    def _of_modes(self, factors: Floats, u: Floats, slack: Sequence[frozenset[int]]) -> tuple[Floats, Floats]:
        """The deformation and the force of each natural mode, as (load sets, modes, elements)."""
        stiffness = self._stiffness
        of_elements = np.s_[..., : MODES * stiffness.count]  # the springs come after them
        strain = (stiffness.modes.times(u) - self._free.times(factors))[of_elements]
        Q = (strain * stiffness.without(slack)[of_elements]).reshape(len(u), MODES, -1)
        Q[:, AXIAL, stiffness.ties] = np.maximum(Q[:, AXIAL, stiffness.ties], 0)
        if self._second_order:  # axial force changes the end moments that a curvature needs
            weighted = stiffness.slope_weights(Q[:, AXIAL]) * stiffness.slopes.times(u)
            _, single, double = np.einsum(
                "pqe,stpe->tsqe", stiffness.felt, weighted.reshape(len(u), SLOPE_TERMS, 2, -1)
            )
            Q[:, SINGLE] -= single
            Q[:, DOUBLE] += double * stiffness.softening
        return strain.reshape(Q.shape), Q

    def _ends(self, u: Floats) -> Floats:
        """The movement of each element's ends in its axes, as (load sets, 2, 3, elements)."""
        mesh = self._stiffness.mesh
        translations = u.T[mesh.slots[mesh.elements.ends, :3]]
        return np.ascontiguousarray((mesh.elements.axes[:, None] @ translations).transpose(3, 1, 2, 0))


def _clear(values: Floats, least: float, share: float) -> float:
    """Sets to zero what is within `least`, or within this share of the largest. Returns that limit."""
    size = np.abs(values)
    limit = max(least, share * float(size.max()))
    values *= size > limit
    values += 0.0  # no minus zero
    return limit


def _times(matrices: Floats, vectors: Floats) -> Floats:
    return np.asarray(np.einsum("pqs,qs->ps", matrices, vectors))
