"""Where the stations lie."""

import math
from dataclasses import dataclass, replace

import numpy as np

from frame.analysis.loads.sway import STEEP
from frame.analysis.loads.tables import LoadTables
from frame.analysis.mesh.mesh import in_one_row
from frame.arrays import Flags, Floats, Indices, ranges
from frame.model import Member

SPACING = 500.0
"""The most, in mm, between the stations of a beam."""
_TAPERED = 32  # intervals
_TURN = 0.6  # the most that k x = x sqrt(N / EI) may grow between stations
_SAME = 1e-7  # of the member's length


@dataclass(frozen=True, eq=False)
class Wishes:
    """What each member asks of its stations."""

    length: Floats
    clear: Floats  # (members, 2) fractions
    intervals: Indices
    joints: tuple[Indices, Floats]  # the member and the fraction of each connected node between its ends
    lap_ends: tuple[Indices, Floats]  # and of each end of a strong lap, where one section takes over


@dataclass(frozen=True, eq=False)
class Stations:
    member: Indices
    fraction: Floats
    shown: Floats  # the same for both sides of a jump
    before: Flags  # looks at the side towards the member's start


def least_intervals(member: Member, clear: float, rise: float, planes: int) -> int:
    """`planes` counts those in which line loads bend it. An even number makes the middle a station."""
    if member.section_j:  # its weakest place for the forces may be anywhere
        return max(least_intervals(replace(member, section_j=None), clear, rise, planes), _TAPERED)
    if member.stations:
        return max(member.stations - 1, 1)
    if member.type == "tie" or not (planes or (member.type == "frame" and abs(rise) < STEEP)):
        return 4
    # Two moments do their worst together somewhere between their own peaks.
    return max(24 if planes > 1 else 4, 2 * math.ceil(clear / SPACING / 2 - 1e-9))


def end_stations(wishes: Wishes) -> Stations:
    count, fraction = len(wishes.clear), wishes.clear.ravel()
    return Stations(np.arange(count).repeat(2), fraction, fraction, np.tile([False, True], count))


def place_stations(wishes: Wishes, loads: LoadTables, kL: Floats) -> Stations:
    """`kL` is each member's length times sqrt(N / EI), for its largest axial force."""
    member, fraction, jumps = _wanted(wishes, loads, kL)

    # Positions that differ by round-off are one: its first side looks before them all, and its second past them all.
    distinct = (np.diff(in_one_row(member, fraction), prepend=-1) > _SAME).nonzero()[0]
    member, low, high = member[distinct], fraction[distinct], np.maximum.reduceat(fraction, distinct)
    jumps = np.logical_or.reduceat(jumps, distinct)

    # A jump has a station on each side. A member's ends look inward, and all other stations look ahead.
    start, end = wishes.clear.T
    at_start, at_end = low <= start[member], high >= end[member] - 1e-12
    looks_back, looks_ahead = at_end | (jumps & ~at_start), ~at_end
    position, side = np.stack([looks_back, looks_ahead], axis=1).nonzero()
    before = side == 0
    return Stations(member[position], np.where(before, low[position], high[position]), low[position], before)


def _wanted(wishes: Wishes, loads: LoadTables, kL: Floats) -> tuple[Indices, Floats, Flags]:
    """Every position that asks for a station, in order: its member, its fraction, and whether forces jump there."""
    start, end = wishes.clear.T
    # Axial force curves the diagram. The intervals are multiplied for it, so that those asked for remain.
    counts = wishes.intervals * np.ceil(np.clip(kL / _TURN, 1, 64) / wishes.intervals).astype(np.intp)
    even, step = ranges(np.zeros_like(counts), counts + 1)
    lines, points = loads.lines, loads.points
    sources = [
        (*wishes.joints, True),
        (*wishes.lap_ends, False),
        (points.target, points.values[:, 0], True),
        (even, start[even] + (end - start)[even] * step / counts[even], False),
        (lines.target, lines.values[:, 0], False),
        (lines.target, lines.values[:, 1], False),
    ]
    member = np.concatenate([members for members, _, _ in sources])
    fraction = np.clip(np.concatenate([fractions for _, fractions, _ in sources]), start[member], end[member])
    jumps = np.concatenate([np.full(len(members), jump) for members, _, jump in sources])
    order = np.lexsort((fraction, member))
    return member[order], fraction[order], jumps[order]
