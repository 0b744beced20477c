"""Index arithmetic on the stations that hold the forces, for many members at once."""

from collections.abc import Sequence

import numpy as np

from frame.arrays import Floats, Indices
from frame.forces import StationForces, as_index


def numbered(counts: Indices) -> tuple[Indices, Indices]:
    """For groups laid end to end, each item's group and its number within it: 2, 3 gives 0 0 1 1 1 and 0 1 0 1 2."""
    group = np.repeat(np.arange(len(counts)), counts)
    group_start = counts.cumsum() - counts
    return group, np.arange(len(group)) - group_start[group]


def in_run_order(first: Indices, counts: Indices, sense: Indices) -> tuple[Indices, Indices]:
    """Each member's `counts` stations from its `first` on, reversed where it points back: (member, station)."""
    member, number = numbered(counts)
    from_start = np.where(sense[member] > 0, number, counts[member] - 1 - number)
    return member, first[member] + from_start


def largest_force(forces: StationForces, member: str, force: int, rows: Sequence[int]) -> float:
    """The largest size of one of the six forces in a member, under some load sets."""
    return float(np.abs(forces.values[force, as_index(rows), forces.stations(member)]).max(initial=0))


def gather(values: Floats, rows: Sequence[int], stations: Indices) -> Floats:
    """Some load sets and stations of an array that ends in those two axes, without copying the rest."""
    if isinstance(picked := as_index(rows), slice):
        return values[..., picked, stations]
    if len(stations) and (high := stations.max() + 1) - (low := stations.min()) <= 2 * len(stations):
        together = values[..., list(rows), low:high]  # neighbours are read much quicker so
        return np.asarray(together.take(stations - low, axis=-1))
    if values.flags.c_contiguous:
        flat: Floats = values.reshape(*values.shape[:-2], -1)
        return np.asarray(flat.take(np.asarray(rows)[:, None] * values.shape[-1] + stations, -1))
    return values[..., np.asarray(rows)[:, None], stations]
