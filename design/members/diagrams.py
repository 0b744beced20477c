"""Force diagrams along whole runs, so that an unbraced length may cover several members.

A chain is a run seen in the stability axes of one of its members. All chains lie end to end on one axis `s`, and a
reach of a chain is a pair of indices into it. In memory the load sets of a point lie side by side, since work goes by
points and reaches.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from design.members.lazy import cached_property
from design.restraints.segments import RunMember
from frame.arrays import Flags, Floats, Indices
from frame.forces import StationForces
from frame.geometry import TOLERANCE
from frame.stations import SAME_PLACE, cubic, cubic_slope, turning_points

_GAP = 1000.0  # mm between chains


class ResolvedRun(NamedTuple):
    links: tuple[RunMember, ...]  # those that have forces
    y: tuple[tuple[float, float], ...]  # the chain's y axis in each link's local y and z
    z: tuple[tuple[float, float], ...]


@dataclass(frozen=True, eq=False)
class Diagram:
    """One moment along all chains: arrays are (load sets, points)."""

    s: Floats
    h: Floats  # to the next point; 0 across a joint or between chains
    M: Floats
    V: Floats

    @cached_property
    def _turns(self) -> tuple[Floats, Floats]:
        """In each interval, the fraction and the moment where the shear is zero, or else those of its start."""
        rows, left, t = turning_points(self.h, self.M, self.V)
        at, value = np.zeros_like(self.M), self.M.copy(order="K")
        at[rows, left] = t
        ends = (array[rows, left + k] for array in (self.M, self.V) for k in (0, 1))
        value[rows, left] = cubic(t, self.h[left], *ends)
        return at, value

    @cached_property
    def _bounds(self) -> dict[int, "Extremes"]:
        start, end, turn = self.M[:, :-1], self.M[:, 1:], self._turns[1][:, :-1]
        return {
            1: Extremes(np.maximum(np.maximum(start, end), turn)),
            -1: Extremes(-np.minimum(np.minimum(start, end), turn)),
        }

    def largest(self, first: Indices, last: Indices, sign: int) -> Floats:
        """The largest of sign times the moment in each reach."""
        return self._bounds[sign].over(first, last)

    def place_of_largest(self, rows: Indices, first: Indices, last: Indices, sign: Floats) -> Floats:
        """Where that is, for one load set in each reach; a hair inside its interval, to tell the side of a jump."""
        rows, sign = rows[:, None], sign[:, None]
        left = np.minimum(first[:, None] + np.arange((last - first).max()), last[:, None] - 1)
        at, value = self._turns
        values = np.hstack([self.M[rows, left], value[rows, left], self.M[rows, left + 1]]) * sign
        start, end = self.s[left] + 2 * SAME_PLACE, self.s[left + 1] - 2 * SAME_PLACE
        places = np.hstack([start, start + at[rows, left] * self.h[left], end])
        values[np.tile(self.h[left] <= SAME_PLACE, 3)] = -np.inf
        return np.take_along_axis(places, values.argmax(axis=1)[:, None], axis=1)[:, 0]

    def _jointed(self, first: Indices, last: Indices) -> Flags:
        """Whether each reach holds a place where a point moment or a joint can make the moment jump."""
        joints = np.r_[0, np.cumsum(self.h <= SAME_PLACE)]
        return np.asarray(joints[last] > joints[first])

    def stepped(self, first: Indices, last: Indices) -> Flags:
        """For each load set and reach, whether the moment jumps by more than 1 % of its largest value."""
        found = np.zeros((len(self.M), len(first)), dtype=bool, order="F")
        if (k := self._jointed(first, last)).any():
            jumps, sizes = Extremes(np.abs(np.diff(self.M)) * (self.h <= SAME_PLACE)), Extremes(np.abs(self.M))
            found[:, k] = jumps.over(first[k], last[k]) > 0.01 * sizes.over(first[k], last[k])
        return found

    def beside_jump(self, first: Indices, last: Indices, fraction: float, within: float) -> Floats:
        """The largest size of the moment on either side of the jumps near this fraction of each reach, or 0."""
        found = np.zeros((len(self.M), len(first)), order="F")
        start, length = self.s[first], self.s[last] - self.s[first]
        low, high = (
            np.clip(self.s.searchsorted(start + length * (fraction + e)) - 1, first, last - 1)
            for e in (-within, within)
        )
        if (k := self._jointed(low, high + 1)).any():
            sides = np.maximum(np.abs(self.M[:, :-1]), np.abs(self.M[:, 1:]))
            jumps = (self.h <= SAME_PLACE) & (np.abs(np.diff(self.M)) > 0.01 * sides)
            found[:, k] = Extremes(sides * jumps).over(low[k], high[k] + 1)
        return found

    def sample(self, first: Indices, last: Indices, parts: int) -> tuple[Floats, Floats]:
        """Each reach's moments at equal steps, as they are and without jumps: (load sets, reaches, steps)."""
        moments = np.empty((len(first), parts + 1, len(self.M)))
        smooth = np.empty_like(moments) if self._jointed(first, last).any() else None
        for count in set((last - first).tolist()):
            k = (last - first == count).nonzero()[0]
            points = first[k, None] + np.arange(count + 1)
            known = np.hstack([self.M.T[points], self.V.T[points]])
            plain, without_jumps = self._weights(points, parts)
            moments[k] = plain @ known
            if smooth is not None:
                smooth[k] = without_jumps @ known
        moments = moments.transpose(2, 0, 1)
        return moments, moments if smooth is None else smooth.transpose(2, 0, 1)

    def _weights(self, points: Indices, parts: int) -> tuple[Floats, Floats]:
        """The samples of all load sets are the same sums of M and V at a reach's points: (reaches, steps, 2 points)."""
        s, first, last = self.s, points[:, :1], points[:, -1:]
        places = s[first] + (s[last] - s[first]) * np.linspace(0, 1, parts + 1)
        before, left = (np.clip(s.searchsorted(places + e) - 1, first, last - 1)[..., None] for e in (-1e-4, 1e-4))
        t = np.clip((places[..., None] - s[left]) / np.maximum(s[left + 1] - s[left], SAME_PLACE), 0, 1)
        h, point = self.h[left], points[:, None]
        start, end = point == left, point == left + 1
        of_end, of_first_shear, of_last_shear = cubic(t, h, *np.eye(4)[:, 1:, None, None, None])
        weight = np.where(h > SAME_PLACE, of_end, t)
        on_M, on_V = start * (1 - weight) + end * weight, start * of_first_shear + end * of_last_shear
        if not (jump := (point < last[..., None]) & (self.h.take(point, mode="clip") <= SAME_PLACE)).any():
            weights = np.concatenate([on_M, on_V], axis=-1)
            return weights, weights

        def less(shares: Floats) -> Floats:
            """Without these shares of the jump that follows each point."""
            return np.concatenate([on_M + np.diff(shares * jump, prepend=0), on_V], axis=-1)

        # Exactly on a jump, the moment is the mean of its sides. The face of a joint has a moment of its own.
        on_jump = (before <= point) & (point < left) & (s[point] > places[..., None] - 1e-3)
        return less(on_jump / 2), less((point < left) + start * t)


class Extremes:
    """The largest of values[:, first:last] for many reaches: two windows as long as a power of two cover each."""

    def __init__(self, values: Floats) -> None:
        self._windows = [values.T]  # the largest of 1, 2, 4 ... values from each point on

    def over(self, first: Indices, last: Indices) -> Floats:
        windows, powers = self._windows, np.frexp(np.maximum(last - first, 1))[1] - 1
        found = np.empty((len(first), windows[0].shape[1]))
        for power in set(powers.tolist()):
            while len(windows) <= power:
                length = 2 ** (len(windows) - 1)
                windows.append(np.maximum(windows[-1][:-length], windows[-1][length:]))
            k = (powers == power).nonzero()[0]
            found[k] = np.maximum(windows[power][first[k]], windows[power][np.maximum(last[k] - 2**power, first[k])])
        return found.T


@dataclass(frozen=True, eq=False)
class Diagrams:
    origins: Floats  # s of the zero of each chain's run
    ends: Floats  # (chains, 2): s of each chain's first and last station
    N: Floats
    y: Diagram  # bending about the stronger axis
    z: Diagram

    def reaches(self, chain: Indices, start: Floats, end: Floats) -> tuple[Indices, Indices]:
        """The points that bound stretches of runs, each on the inner side of a jump or a joint."""
        s = self.y.s
        low, high = self.ends[chain].T
        start, end = (_nearest(s, np.clip(self.origins[chain] + x, low, high)) for x in (start, end))
        first = np.minimum(s.searchsorted(start + SAME_PLACE) - 1, s.searchsorted(high - SAME_PLACE) - 1)
        last = np.maximum(s.searchsorted(end - SAME_PLACE), first + 1)
        # A stretch that ends inside a joint stops at its own face: the moment at the other is the next span's.
        clear = np.r_[-1, (self.y.h > SAME_PLACE).nonzero()[0], len(s)]
        low, high = clear[clear.searchsorted(first)], clear[clear.searchsorted(last) - 1] + 1
        return np.where(low < high, low, first), np.where(low < high, high, last)

    @cached_property
    def _axial(self) -> dict[int, Extremes]:
        return {1: Extremes(self.N), -1: Extremes(-self.N)}

    def largest_axial(self, first: Indices, last: Indices, sign: int) -> Floats:
        return self._axial[sign].over(first, last + 1)


def _nearest(s: Floats, places: Floats) -> Floats:
    right = np.clip(s.searchsorted(places), 1, len(s) - 1)
    return np.where(places - s[right - 1] < s[right] - places, s[right - 1], s[right])


def draw(forces: StationForces, chains: Sequence[ResolvedRun], cut_chain: Indices, cut_at: Floats) -> Diagrams:
    """The diagrams, with a point at each cut: a place along a chain's run where a reach will start or end."""
    links = [link for chain in chains for link in chain.links]
    member = np.array([forces.index[link.member] for link in links])
    count = forces.first[member + 1] - forces.first[member]
    link_of = np.repeat(np.arange(len(links)), count)
    sense = np.array([link.sense for link in links])[link_of]
    step = np.arange(len(link_of)) - (count.cumsum() - count)[link_of]
    station = forces.first[member][link_of] + np.where(sense > 0, step, count[link_of] - 1 - step)
    along = np.array([link.origin for link in links])[link_of] + sense * forces.x[station]

    chain_of = np.repeat(np.arange(len(chains)), [len(chain.links) for chain in chains])[link_of]
    bounds = chain_of.searchsorted(np.arange(len(chains) + 1))
    low, high = along[bounds[:-1]], along[bounds[1:] - 1]
    origins = np.cumsum(high - low + _GAP) - high
    s = np.maximum.accumulate(along + origins[chain_of])
    ends = np.column_stack([s[bounds[:-1]], s[bounds[1:] - 1]])
    inside_member = np.diff(link_of) == 0

    cuts = np.unique(np.clip(origins[cut_chain] + cut_at, *ends[cut_chain].T).round(3))
    cuts = cuts[np.abs(cuts - _nearest(s, cuts)) > TOLERANCE]
    cuts = cuts[inside_member[s.searchsorted(cuts) - 1]]
    left = s.searchsorted(cuts) - 1
    width = s[left + 1] - s[left]
    t = (cuts - s[left]) / width
    s = np.insert(s, left + 1, cuts)
    h = np.diff(s) * np.insert(inside_member, left, True)

    N, Vy, Vz, _, My, Mz = forces.values[:, :, station]

    def diagram(directions: list[tuple[float, float]]) -> Diagram:
        # (Mz, My) points to the compressed side whichever way a member runs, so it resolves like a vector.
        cy, cz = np.array(directions)[link_of].T
        M, V = cy * Mz + cz * My, sense * cy * Vy + sense * cz * Vz
        V[forces.envelope] = 0  # an envelope's shears are not the slopes of its moments
        if len(cuts):
            known = (t, width, M[:, left], M[:, left + 1], V[:, left], V[:, left + 1])
            M, V = np.insert(M, left + 1, cubic(*known), axis=1), np.insert(V, left + 1, cubic_slope(*known), axis=1)
        return Diagram(s, h, M, V)

    return Diagrams(
        origins,
        ends,
        np.insert(N, left + 1, N[:, left] + t * (N[:, left + 1] - N[:, left]), axis=1),
        y=diagram([axis for chain in chains for axis in chain.z]),
        z=diagram([axis for chain in chains for axis in chain.y]),
    )
