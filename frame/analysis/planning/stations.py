"""Where the stations lie."""

import math
from dataclasses import dataclass

import numpy as np

from frame.analysis.loads.sway import STEEP
from frame.analysis.loads.tables import LoadTables
from frame.analysis.matrices import ranges
from frame.arrays import Flags, Floats, Indices
from frame.model import Member

SPACING = 500.0
"""The most, in mm, between the stations of a beam."""
_TURN = 0.6  # the most that k x = x sqrt(N / EI) may grow between stations
_SAME = 1e-7  # of the member's length


@dataclass(frozen=True, eq=False)
class Wishes:
    """What each member asks of its stations."""

    length: Floats
    clear: Floats  # (members, 2) fractions
    intervals: Indices
    joints: tuple[Indices, Floats]  # the member and the fraction of each connected node between its ends


@dataclass(frozen=True, eq=False)
class Stations:
    member: Indices
    fraction: Floats
    shown: Floats  # the same for both sides of a place
    before: Flags  # looks at the side towards the member's start


def least_intervals(member: Member, clear: float, rise: float, planes: int) -> int:
    """`planes` counts those in which line loads bend it. An even number makes the middle a station."""
    if member.stations:
        return max(member.stations - 1, 1)
    if member.type == "tie" or not (planes or (member.type == "frame" and abs(rise) < STEEP)):
        return 4
    # Two moments do their worst together somewhere between their own peaks.
    return max(24 if planes > 1 else 4, 2 * math.ceil(clear / SPACING / 2 - 1e-9))


def place_stations(wishes: Wishes, loads: LoadTables, kL: Floats) -> Stations:
    start, end = wishes.clear.T
    counts = wishes.intervals * np.ceil(np.clip(kL / _TURN, 1, 64) / wishes.intervals).astype(np.intp)
    even, step = ranges(np.zeros_like(counts), counts + 1)
    lines, points = loads.lines, loads.points
    places = [
        (*wishes.joints, True),
        (points.target, points.values[:, 0], True),
        (even, start[even] + (end - start)[even] * step / counts[even], False),
        (lines.target, lines.values[:, 0], False),
        (lines.target, lines.values[:, 1], False),
    ]
    member, fraction = np.concatenate([p[0] for p in places]), np.concatenate([p[1] for p in places])
    jumps = np.concatenate([np.full(len(p[0]), p[2]) for p in places])
    fraction = np.clip(fraction, start[member], end[member])
    order = np.lexsort((fraction, member))
    member, fraction, jumps = member[order], fraction[order], jumps[order]
    distinct = (np.diff(2 * member + fraction, prepend=-1) > _SAME).nonzero()[0]
    # Places that differ by round-off are one: its first side looks before them all, and its second past them all.
    member, low, high = member[distinct], fraction[distinct], np.maximum.reduceat(fraction, distinct)
    first, last = low <= start[member], high >= end[member] - 1e-12
    sides = np.stack([last | (np.logical_or.reduceat(jumps, distinct) & ~first), ~last], axis=1)
    place, side = sides.nonzero()
    return Stations(member[place], np.where(side, high[place], low[place]), low[place], side == 0)
