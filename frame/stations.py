"""Forces between stations, and the points of largest moment."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from frame.arrays import Floats, Indices
from frame.forces import LoadSet, StationForces

SAME_PLACE = 1e-6
"""Stations closer than this many mm are the two sides of one point."""
_BENDING = ((4, 2), (5, 1))  # (moment, its shear) in the order of FORCES


def cubic(t: Floats, h: Floats, m0: Floats, m1: Floats, v0: Floats, v1: Floats) -> Floats:
    """The moment at fraction t of an interval of length h, from the moments and shears at its ends."""
    rise = m1 - m0
    return m0 + t * (rise + (1 - t) * ((1 - t) * (v0 * h - rise) - t * (v1 * h - rise)))


def cubic_slope(t: Floats, h: Floats, m0: Floats, m1: Floats, v0: Floats, v1: Floats) -> Floats:
    """The shear that goes with `cubic`."""
    return v0 + t * (v1 - v0) + 6 * t * (1 - t) * ((m1 - m0) / h - (v0 + v1) / 2)


def between(t: Floats, h: Floats, left: Floats, right: Floats) -> Floats:
    """All six forces at fraction t between two stations; the first axis is in the order of FORCES."""
    values = left + t * (right - left)
    for m, v in _BENDING:
        values[m] = cubic(t, h, left[m], right[m], left[v], right[v])
        values[v] = cubic_slope(t, h, left[m], right[m], left[v], right[v])
    return values


def turning_points(h: Floats, moment: Floats, shear: Floats) -> tuple[Indices, Indices, Floats]:
    """Row, interval and fraction wherever the shear passes through zero. Intervals with h <= 0 are passed over."""
    crossing = (shear[:, :-1] * shear[:, 1:] < 0) & (h > SAME_PLACE)
    rows, left = np.divmod(np.flatnonzero(crossing), len(h))
    v0, v1 = shear[rows, left], shear[rows, left + 1]
    bulge = 6 * ((moment[rows, left + 1] - moment[rows, left]) / h[left] - (v0 + v1) / 2)
    # The shear is v0 + b t - bulge t², which has exactly one root in the interval.
    b = v1 - v0 + bulge
    root = np.sqrt(np.maximum(b * b + 4 * bulge * v0, 0))
    with np.errstate(divide="ignore", invalid="ignore"):
        t = 2 * v0 / (np.sign(v0) * root - b)
    inside = (t > 1e-6) & (t < 1 - 1e-6)
    return rows[inside], left[inside], t[inside]


@dataclass(frozen=True, eq=False)
class Peaks:
    """Points between stations where a moment is largest, in order of position. Each belongs to one load set."""

    row: Indices
    after: Indices  # the station before it
    x: Floats
    values: Floats  # (6, peaks)


def intervals(forces: StationForces) -> Floats:
    """The distance from each station to the next; 0 from one member to the next."""
    h = np.diff(forces.x)
    h[forces.first[1:-1] - 1] = 0
    return h


def peaks(forces: StationForces, mixes: Sequence[tuple[Floats, Floats]] = ()) -> Peaks:
    """Of My and of Mz; or, given factors on My and Mz at each station, of each such sum."""
    h, values = intervals(forces), forces.values
    diagrams = [(a * values[4] + b * values[5], a * values[2] + b * values[1]) for a, b in mixes]
    found = [turning_points(h, *each) for each in diagrams or [(values[m], values[v]) for m, v in _BENDING]]
    rows, left, t = (np.concatenate(parts) for parts in zip(*found, strict=True))
    # The shears of an envelope do not belong to its moments, so they show no peak.
    order = np.argsort(left + t, kind="stable")
    order = order[~forces.envelope[rows[order]]]
    rows, left, t = rows[order], left[order], t[order]
    flat, before = values.reshape(6, -1), rows * len(forces.x) + left
    at_peak = between(t, h[left], flat.take(before, axis=1), flat.take(before + 1, axis=1))
    return Peaks(rows, left, forces.x[left] + t * h[left], at_peak)


def member_diagram(forces: StationForces, member: str, row: int) -> tuple[Floats, Floats]:
    """x and the six forces of one member in one load set, the points of largest moment included."""
    own = forces.stations(member)
    x, values = forces.x[own], forces.values[:, row : row + 1, own]
    extra = peaks(StationForces(forces.load_sets[row : row + 1], (member,), np.array([0, len(x)]), x, values))
    return np.insert(x, extra.after + 1, extra.x), np.insert(values[:, 0], extra.after + 1, extra.values, axis=1)


def forces_at(forces: StationForces, member: str, load_set: LoadSet, x: float) -> tuple[float, ...]:
    """The six forces at one point of a member."""
    row = next(k for k, each in enumerate(forces.load_sets) if each.name == load_set.name)
    stations, values = member_diagram(forces, member, row)
    return tuple(float(np.interp(x, stations, each)) for each in values)
