"""The largest value in each of many ranges, without a loop over the ranges."""

import numpy as np

from frame.arrays import Floats, Indices


class Extremes:
    """The largest of values[:, first:last]. Two windows of 2^n values cover any range, one from each end."""

    def __init__(self, values: Floats) -> None:
        self._windows = [values.T]  # the largest of 1, 2, 4 ... values from each point on

    def over(self, first: Indices, last: Indices) -> Floats:
        powers = np.frexp(np.maximum(last - first, 1))[1] - 1  # of the longest window that fits each range
        found = np.empty((len(first), self._windows[0].shape[1]))
        for power in set(powers.tolist()):
            k, windows = (powers == power).nonzero()[0], self._of_power(power)
            from_start, to_end = first[k], np.maximum(last[k] - 2**power, first[k])
            found[k] = np.maximum(windows[from_start], windows[to_end])
        return found.T

    def _of_power(self, power: int) -> Floats:
        while len(self._windows) <= power:
            shorter, length = self._windows[-1], 2 ** (len(self._windows) - 1)
            self._windows.append(np.maximum(shorter[:-length], shorter[length:]))
        return self._windows[power]
