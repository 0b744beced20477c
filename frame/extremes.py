"""Which load sets give the largest and the least of each force, at supports or at the ends of members."""

from collections.abc import Iterator, Sequence

import numpy as np

from frame.arrays import Floats


def extremes(values: Floats, names: Sequence[str], negligible: Floats) -> Iterator[dict[int, str]]:
    """For each place, the load sets that give an extreme, each with which it gives, such as "max Fz, min Fx".

    `values` are (forces, load sets, places). A force that never exceeds `negligible`, as (forces, places), has none.
    """
    words = [(f"max {name}", f"min {name}") for name in names]
    absent = (np.abs(values).max(axis=1) <= negligible).T.tolist()
    rows = np.stack([values.argmax(axis=1).T, values.argmin(axis=1).T], axis=2).tolist()
    for own_rows, own_absent in zip(rows, absent, strict=True):
        found: dict[int, str] = {}
        for (highest, lowest), (most, least), small in zip(own_rows, words, own_absent, strict=True):
            for row, word in () if small else ((highest, most), (lowest, least)):
                found[row] = f"{found[row]}, {word}" if row in found else word
        yield found
