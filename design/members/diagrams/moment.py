"""One moment along many runs: its largest values, its jumps, and its shape over a range.

Between two points it is the cubic that has their moments and shears. A range is a pair of indices of points, `first`
and `last`, and an interval goes from one point to the next.
"""

from dataclasses import dataclass

import numpy as np

from design.members.diagrams.extremes import Extremes
from design.members.lazy import cached_property
from frame.arrays import Flags, Floats, Indices
from frame.stations import SAME_PLACE, cubic, turning_points

_LEAST_JUMP = 0.01  # of the moment


@dataclass(frozen=True, eq=False)
class Diagram:
    """One moment along all runs: arrays are (load sets, points)."""

    s: Floats
    h: Floats  # to the next point; 0 across a joint or between runs
    M: Floats
    V: Floats
    strength: Floats | None = None  # of a lap in each interval; the largest moments are divided by it

    @cached_property
    def _turns(self) -> tuple[Indices, Indices, Floats, Floats]:
        """Wherever the shear is zero within an interval: the load set, the interval, the fraction and the moment."""
        rows, left, t = turning_points(self.h, self.M, self.V)
        ends = (array[rows, left + k] for array in (self.M, self.V) for k in (0, 1))
        return rows, left, t, cubic(t, self.h[left], *ends)

    def _turn_in(self, rows: Indices, left: Indices) -> tuple[Floats, Floats]:
        """The fraction and the moment of the turn in some intervals, or else those of the interval's start."""
        all_rows, all_left, t, moments = self._turns
        at, value = np.zeros(left.shape), self.M[rows, left]
        keys, wanted = all_rows * len(self.h) + all_left, rows * len(self.h) + left  # the first ascend
        k = keys.searchsorted(wanted)
        turns = keys.searchsorted(wanted, "right") > k
        at[turns], value[turns] = t[k[turns]], moments[k[turns]]
        return at, value

    @cached_property
    def _bounds(self) -> dict[int, Extremes]:
        rows, left, _, moments = self._turns
        found = {}
        for sign, extreme in ((1, np.maximum), (-1, np.minimum)):
            in_interval = extreme(self.M[:, :-1], self.M[:, 1:])
            in_interval[rows, left] = extreme(in_interval[rows, left], moments)
            found[sign] = Extremes(in_interval if self.strength is None else in_interval / self.strength, sign)
        return found

    def largest(self, first: Indices, last: Indices, sign: int) -> Floats:
        """The largest of sign times the moment in each range."""
        return self._bounds[sign].over(first, last)

    def s_of_largest(self, rows: Indices, first: Indices, last: Indices, sign: Floats) -> Floats:
        """Where that is, for one load set in each range; a hair inside its interval, to tell the side of a jump."""
        rows, sign = rows[:, None], sign[:, None]
        # (ranges, intervals): the shorter ranges repeat their last interval.
        left = np.minimum(first[:, None] + np.arange((last - first).max()), last[:, None] - 1)
        # The candidates are each interval's start, its turning point and its end.
        turn_at, turn_value = self._turn_in(rows, left)
        values = np.hstack([self.M[rows, left], turn_value, self.M[rows, left + 1]]) * sign
        if self.strength is not None:
            values /= np.tile(self.strength[left], 3)
        start, end = self.s[left] + 2 * SAME_PLACE, self.s[left + 1] - 2 * SAME_PLACE
        positions = np.hstack([start, start + turn_at * self.h[left], end])
        values[np.tile(self._may_jump[left], 3)] = -np.inf
        return np.take_along_axis(positions, values.argmax(axis=1)[:, None], axis=1)[:, 0]

    @cached_property
    def _may_jump(self) -> Flags:
        """For each interval, whether it is a point moment or a joint."""
        return self.h <= SAME_PLACE

    def _interval_at(self, s: Floats, first: Indices, last: Indices) -> Indices:
        return np.clip(self.s.searchsorted(s) - 1, first, last - 1)

    @cached_property
    def _joints(self) -> Indices:
        return self._may_jump.nonzero()[0]

    def _jointed(self, first: Indices, last: Indices) -> Flags:
        """Whether the moment may jump within each range."""
        return np.asarray(self._joints.searchsorted(last) > self._joints.searchsorted(first))

    @cached_property
    def _jumps(self) -> tuple[Extremes, Extremes]:
        """At each of the joints: the size of the jump, and that of the larger side, or 0 if the jump is slight."""
        before, after = self.M[:, self._joints], self.M[:, self._joints + 1]
        jumps, sides = np.abs(after - before), np.maximum(np.abs(before), np.abs(after))
        return Extremes(jumps), Extremes(sides * (jumps > _LEAST_JUMP * sides))

    @cached_property
    def _sizes(self) -> Extremes:
        return Extremes(np.abs(self.M))

    def stepped(self, first: Indices, last: Indices) -> Flags:
        """For each load set and range, whether the moment jumps by more than 1 % of its largest value."""
        found = np.zeros((len(self.M), len(first)), dtype=bool, order="F")
        if (k := self._jointed(first, last)).any():
            jumps = self._jumps[0].over(*self._joints.searchsorted([first[k], last[k]]))
            found[:, k] = jumps > _LEAST_JUMP * self._sizes.over(first[k], last[k])
        return found

    def beside_jump(self, first: Indices, last: Indices, fraction: float, within: float) -> Floats:
        """The largest size of the moment on either side of the jumps near this fraction of each range, or 0."""
        found = np.zeros((len(self.M), len(first)), order="F")
        start, length = self.s[first], self.s[last] - self.s[first]
        low, high = (self._interval_at(start + length * (fraction + off), first, last) for off in (-within, within))
        if (k := self._jointed(low, high + 1)).any():
            found[:, k] = self._jumps[1].over(*self._joints.searchsorted([low[k], high[k] + 1]))
        return found

    def sample(self, first: Indices, last: Indices, steps: int) -> tuple[Floats, Floats]:
        """Each range's moments at equal steps, as they are and without jumps: (load sets, ranges, samples)."""
        moments = np.empty((len(first), steps + 1, len(self.M)))
        smooth = np.empty_like(moments) if self._jointed(first, last).any() else None
        for count in set((last - first).tolist()):  # ranges with as many points go together
            k = (last - first == count).nonzero()[0]
            points = first[k, None] + np.arange(count + 1)
            known = np.hstack([self.M.T[points], self.V.T[points]])
            plain, without_jumps = self._weights(points, steps)
            moments[k] = plain @ known
            if smooth is not None:
                smooth[k] = without_jumps @ known
        moments = moments.transpose(2, 0, 1)
        return moments, moments if smooth is None else smooth.transpose(2, 0, 1)

    def _weights(self, points: Indices, steps: int) -> tuple[Floats, Floats]:
        """The samples of all load sets are the same sums of M and V at a range's points.

        The weights of those sums, with the jumps and without: (ranges, samples, M at each point and then V).
        """
        s, first, last = self.s, points[:, :1], points[:, -1:]
        at = s[first] + (s[last] - s[first]) * np.linspace(0, 1, steps + 1)
        # A sample lies in the interval `left`. If it falls on a point, `before` is the interval that ends there.
        before, left = (self._interval_at(at + hair, first, last)[..., None] for hair in (-1e-4, 1e-4))
        t = np.clip((at[..., None] - s[left]) / np.maximum(s[left + 1] - s[left], SAME_PLACE), 0, 1)
        h, point = self.h[left], points[:, None]
        is_start, is_end = point == left, point == left + 1

        # The cubics of a unit moment at the interval's end, and of a unit shear at its start and at its end.
        of_end_moment, of_start_shear, of_end_shear = cubic(t, h, *np.eye(4)[:, 1:, None, None, None])
        of_end = np.where(h > SAME_PLACE, of_end_moment, t)  # a straight line across a joint
        on_M = is_start * (1 - of_end) + is_end * of_end
        on_V = is_start * of_start_shear + is_end * of_end_shear

        jump_follows = (point < last[..., None]) & self._may_jump.take(point, mode="clip")
        if not jump_follows.any():
            weights = np.concatenate([on_M, on_V], axis=-1)
            return weights, weights

        def less(shares: Floats) -> Floats:
            """Without these shares of the jump that follows each point, which is the next moment less its own."""
            return np.concatenate([on_M + np.diff(shares * jump_follows, prepend=0), on_V], axis=-1)

        # Exactly on a jump, the moment is the mean of its sides. The face of a joint has a moment of its own.
        on_jump = (before <= point) & (point < left) & (s[point] > at[..., None] - 1e-3)
        passed = (point < left) + is_start * t
        return less(on_jump / 2), less(passed)
