"""The station forces at other points of the members."""

from collections.abc import Sequence

import numpy as np

from frame.arrays import Floats
from frame.forces import StationForces
from frame.stations import SAME_PLACE, between


class Sampler:
    def __init__(self, forces: StationForces, members: Sequence[str], x: Floats) -> None:
        """`x` has a row of points for each entry of `members`."""
        self._forces = forces
        member = np.array([forces.index[name] for name in members], dtype=np.intp)[:, None]
        x = x.reshape(len(members), -1) if len(members) else np.zeros((0, 1))
        first, last = forces.first[member], forces.first[member + 1] - 1
        inside = np.clip(x, forces.x[first], forces.x[last])
        # All members end to end, so that one search finds every point.
        origins = np.cumsum(np.r_[0, forces.x[forces.first[1:-1] - 1] + 1000])
        along = forces.x + origins.repeat(np.diff(forces.first))
        self._left = np.clip(along.searchsorted(inside + origins[member], side="right") - 1, first, last - 1)
        self._h = np.maximum(forces.x[self._left + 1] - forces.x[self._left], SAME_PLACE)
        self._t = np.clip((inside - forces.x[self._left]) / self._h, 0, 1)
        self._beyond = x - inside  # within an end offset, where there are no stations

    def at(self, row: int) -> Floats:
        """(6, members, points)."""
        values = self._forces.values[:, row]
        found = between(self._t, self._h, values[:, self._left], values[:, self._left + 1])
        found[4] += found[2] * self._beyond
        found[5] += found[1] * self._beyond
        return found
