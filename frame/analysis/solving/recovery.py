"""Forces and movements at the stations, from the movements of the points.

Within an element the moment is the straight line between its end moments, plus that of its loads on a simple span,
plus the axial force times the bow from its chord. The shear is the derivative of all three.
"""

import numpy as np

from frame.analysis.loads.element_loads import FIELDS, ElementLoads
from frame.analysis.loads.loading import NOISE, Loading
from frame.analysis.planning.stations import Stations
from frame.analysis.stiffness.natural_modes import MODES, SLOPE_TERMS, Stiffness
from frame.arrays import Floats


class Recovery:
    def __init__(self, stiffness: Stiffness, loads: ElementLoads, stations: Stations, second_order: bool) -> None:
        self._stiffness, self._second_order = stiffness, second_order
        mesh, elements = stiffness.mesh, stiffness.mesh.elements
        self._element = e = mesh.element_at(stations.member, stations.fraction, stations.before)
        start, end = elements.span[e].T
        self._t = t = np.clip((stations.fraction - start) / (end - start), 0, 1)
        self._l = l = mesh.lengths[e]
        self._loads = loads.at_stations(e, t * l, stations.before)
        self._bow = l * t * (1 - t), l * t * (1 - t) * (1 - 2 * t)
        self._slope = 1 - 2 * t, 1 - 6 * t * (1 - t)
        self._swell = -(self._bow[0] ** 2) * l / (12 * stiffness.EI[:, e])  # the bow that N adds to single curvature
        self._felt = np.einsum("pqe,pre->qre", stiffness.felt, stiffness.felt)[..., e] * stiffness.bends[e]
        cos, sin = np.cos(elements.roll[e]).round(15), np.sin(elements.roll[e]).round(15)
        self._to_member = np.array([[cos, -sin], [sin, cos]])

    def of_loads(self, factors: Floats) -> Floats:
        return (self._loads @ factors).reshape(FIELDS, -1)

    def at_stations(self, loading: Loading, fields: Floats, u: Floats, slack: frozenset[int]) -> Floats:
        """The six forces and the three movements, in the members' axes. `fields` comes from `of_loads`."""
        stiffness, e, t = self._stiffness, self._element, self._t
        mesh, own = stiffness.mesh, MODES * stiffness.count
        strain = (stiffness.modes @ u - loading.free)[:own].reshape(MODES, -1)
        Q = strain * stiffness.without(slack)[:own].reshape(MODES, -1)
        Q[0, stiffness.ties] = np.maximum(Q[0, stiffness.ties], 0)
        if self._second_order:
            weighted = (stiffness.slope_weights(Q[0]) * (stiffness.slopes @ u)).reshape(SLOPE_TERMS, 2, -1)
            _, single, double = np.einsum("pqe,tpe->tqe", stiffness.felt, weighted)
            Q[2:4] -= single
            Q[4:] += double * stiffness.softening
        Q = Q.take(e, axis=1)
        single = (strain[2:4] * stiffness.bends).take(e, axis=1)
        double = (strain[4:] * stiffness.softening * stiffness.bends).take(e, axis=1)
        bow = fields[7:9] + single * self._bow[0] + double * self._bow[1]
        moment = fields[4:6] - Q[2:4] / 2 + Q[4:] * (t - 0.5)
        shear = fields[1:3] + Q[4:] / self._l
        if self._second_order:
            slope = fields[9:] + single * self._slope[0] + double * self._slope[1]
            moment += Q[0] * _times(self._felt, bow)
            shear += Q[0] * _times(self._felt, slope)
            bow += Q[0] * self._swell * _times(self._felt, single)
        ends = np.einsum("eij,enj->nie", mesh.elements.axes, u[mesh.slots[mesh.elements.ends, :3]]).take(e, axis=2)
        chord = ends[0] + (ends[1] - ends[0]) * t

        result = np.empty((9, len(e)))
        result[0], result[3], result[6] = Q[0] + fields[0], Q[1] + fields[3], chord[0] + fields[6]
        result[1:3] = _times(self._to_member, shear)
        result[5], result[4] = _times(self._to_member, moment)
        result[7:] = _times(self._to_member, chord[1:] + bow)
        size = np.abs(result)
        force = max(loading.noise(u), NOISE * size[:3].max())
        couple = max(100 * force, NOISE * size[3:6].max())
        result[size <= np.repeat([force, couple, 1e-10 * size[6:].max()], 3)[:, None]] = 0
        return result


def _times(matrices: Floats, vectors: Floats) -> Floats:
    return np.asarray(matrices[:, 0] * vectors[0] + matrices[:, 1] * vectors[1])
