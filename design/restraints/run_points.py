"""Points along stretches of runs, across members, at and between the stations that hold the forces."""

from bisect import bisect_left, bisect_right
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from design.inputs.job import Job
from design.restraints.segments import Layout, RunMember
from design.restraints.vectors import line
from frame.arrays import Floats, Indices
from frame.geometry import TOLERANCE
from frame.model import Vector
from frame.stations import SAME_PLACE, between


class RunRange(NamedTuple):
    """A stretch of a run, seen along one direction normal to it."""

    run: int
    start: float
    end: float
    direction: Vector
    parts: int  # points lie no farther apart than its length over this


def direction_of(layout: Layout, member: str, axis: int) -> Vector:
    """A member's local y (1) or z (2), the same for all members of a run that share it either way round."""
    x, y, z = layout.axes[member][axis].tolist()
    return line((x, y, z))


def links_in(job: Job, layout: Layout, reach: RunRange) -> tuple[RunMember, ...]:
    links, lengths = layout.runs[reach.run], job.structure.lengths

    def low(link: RunMember) -> float:
        return link.origin - lengths[link.member] * (link.sense < 0)

    first = max(bisect_right(links, reach.start + TOLERANCE / 10, key=low) - 1, 0)
    return links[first : max(bisect_left(links, reach.end - TOLERANCE / 10, key=low), first + 1)]


@dataclass(frozen=True, eq=False)
class RunPoints:
    """The points of all reaches, end to end, each reach in order along its run. A jump has a point on each side."""

    first: Indices  # reach k has the points first[k]:first[k + 1]
    pieces: tuple[tuple[int, str], ...]  # each member's share of each reach
    piece: Indices  # of each point
    left: Indices  # the station before it in its member
    t: Floats  # the fraction of the way to the next station
    h: Floats  # the distance between the two
    x: Floats  # along the member
    s: Floats  # along the run
    sense: Indices
    cy: Floats  # the reach's direction in the member's local y and z
    cz: Floats

    def shares(self) -> Iterator[tuple[int, str, slice]]:
        """Reach, member and points, for each piece that has any."""
        bounds = self.piece.searchsorted(np.arange(len(self.pieces) + 1)).tolist()
        for (reach, member), low, high in zip(self.pieces, bounds, bounds[1:], strict=False):
            if high > low:
                yield reach, member, slice(low, high)

    def forces(self, values: Floats, rows: Sequence[int]) -> Floats:
        """The six forces at the points, from those at the stations."""
        found = gather(values, rows, self.left + (self.t > 0.5))
        inner = ((self.t > 1e-9) & (self.t < 1 - 1e-9)).nonzero()[0]
        ends = (gather(values, rows, self.left[inner] + k) for k in (0, 1))
        found[:, :, inner] = between(self.t[inner], self.h[inner], *ends)
        return found


def gather(values: Floats, rows: Sequence[int], stations: Indices) -> Floats:
    """Some load sets and stations of an array that ends in those two axes, without copying the rest."""
    if values.flags.c_contiguous:  # much the quicker way
        flat: Floats = values.reshape(*values.shape[:-2], -1)
        return np.asarray(flat.take(np.asarray(rows)[:, None] * values.shape[-1] + stations, -1))
    return values[..., np.asarray(rows)[:, None], stations]


def _expand(counts: Indices) -> tuple[Indices, Indices]:
    """For each item of each group, its group and its place within it."""
    group = np.repeat(np.arange(len(counts)), counts)
    return group, np.arange(len(group)) - (counts.cumsum() - counts)[group]


def follow(job: Job, layout: Layout, reaches: Sequence[RunRange]) -> RunPoints:
    """Members without forces are passed over."""
    forces = job.forces
    pairs = [
        (k, link) for k, r in enumerate(reaches) for link in links_in(job, layout, r) if link.member in forces.index
    ]
    reach, member, sense = np.array([(k, forces.index[link.member], link.sense) for k, link in pairs]).T
    origin = np.array([link.origin for _, link in pairs])
    start, end, parts = np.array([(r.start, r.end, r.parts) for r in reaches])[reach].T
    axes = np.array([layout.axes[link.member] for _, link in pairs])
    _, cy, cz = np.einsum("pij,pj->ip", axes, np.array([r.direction for r in reaches])[reach])

    count = forces.first[member + 1] - forces.first[member] - 1
    piece, step = _expand(count)
    left = forces.first[member][piece] + np.where(sense[piece] > 0, step, count[piece] - 1 - step)
    bounds = origin[piece] + sense[piece] * forces.x[[left, left + 1]]
    low, high = np.maximum(bounds.min(axis=0), start[piece]), np.minimum(bounds.max(axis=0), end[piece])
    # An interval that only grazes the reach lies beyond the joint at its end.
    kept = high - low > np.maximum(SAME_PLACE, np.minimum(TOLERANCE / 10, np.ptp(bounds, axis=0) / 2))
    piece, left, low, high = piece[kept], left[kept], low[kept], high[kept]

    cuts = np.ceil((high - low) / ((end - start) / parts)[piece] - 1e-6).astype(np.intp).clip(1)
    opens = np.r_[True, (np.diff(piece) != 0) | (np.abs(np.diff(left)) != 1)][: len(piece)]
    interval, step = _expand(cuts + opens)
    s = low[interval] + (high - low)[interval] * (step + ~opens[interval]) / cuts[interval]
    piece, left = piece[interval], left[interval]
    x, h = (s - origin[piece]) * sense[piece], forces.x[left + 1] - forces.x[left]
    first = reach[piece].searchsorted(np.arange(len(reaches) + 1))
    names = tuple((k, link.member) for k, link in pairs)
    t = ((x - forces.x[left]) / h).clip(0, 1)
    return RunPoints(first, names, piece, left, t, h, x.clip(0), s, sense[piece], cy[piece], cz[piece])
