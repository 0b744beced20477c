"""Names for the array types that cross module boundaries, and a loop within a loop as whole arrays."""

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]
Indices = NDArray[np.intp]
Flags = NDArray[np.bool_]


def ranges(starts: Indices, stops: Indices) -> tuple[Indices, Indices]:
    """Every number of every range, after the index of the range that it comes from.

    Starts [5, 0] and stops [8, 2] give [0, 0, 0, 1, 1] and [5, 6, 7, 0, 1]: two nested loops, as whole arrays.
    """
    counts = stops - starts
    owner = np.repeat(np.arange(len(counts)), counts)
    return owner, np.arange(len(owner)) + (stops - counts.cumsum())[owner]
