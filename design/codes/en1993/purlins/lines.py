"""Purlins that follow each other in a run, cut into elements, with what holds their free flange and their forces."""

import math
from bisect import bisect_right, insort
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import groupby, pairwise
from typing import NamedTuple

import numpy as np

from design.codes.en1993.purlins.flange import FreeFlange, LateralAction, free_flange, lateral_action
from design.codes.en1993.torsion.actions import stated_offset
from design.inputs.job import Job
from design.members.diagrams.stations import gather
from design.restraints.lengths.restraint_points import SLIVER
from design.restraints.segments import Layout, RunMember, Segment
from design.restraints.sheeting import sag_bars
from design.sections.resistance import NotCheckable
from frame.arrays import Flags, Floats
from frame.forces import StationForces
from frame.model import Member
from frame.sections.section import Section
from frame.sheeting import Sheeting, Side
from frame.stations import SAME_PLACE, between

_PER_SPAN, _PER_GAP, _PER_WAVE = 24, 6, 4  # least elements in a span, between two holds, and in a half-wave
_INSIDE = 1e-3  # mm: forces are read this far within an element, on its own side of a jump
_UNHELD_END = (
    "The sheeting, or the straight line of the purlin, ends where nothing keeps it from twisting, so EN 1993-1-3 10.1 "
    "does not apply. Give the whole span its sheeting on one side, or state bracing instead."
)

Cover = Callable[[Job, Layout, str], tuple[Sheeting, Side] | None]
"""A member's sheeting and the flange that carries it, if its free flange is to be checked."""


class Purlin(NamedTuple):
    placed: RunMember
    member: Member
    section: Section
    sheeting: Sheeting
    sheeted: Side

    @property
    def up(self) -> int:
        return 1 if self.sheeted == "top" else -1

    @property
    def flange(self) -> FreeFlange:
        return free_flange(self.section, self.sheeted)

    def action(self, uplift: bool) -> LateralAction:
        offset = None if self.member.load_offset is None else stated_offset(self.section, self.member)
        return lateral_action(self.section, self.sheeted, self.sheeting, offset, uplift)

    def along_run(self, x: float) -> float:
        return self.placed.origin + self.placed.sense * x


class LineForces(NamedTuple):
    """(load sets, elements, 2): at both ends of each element."""

    N: Floats  # compression is positive
    M: Floats  # positive where it compresses the free flange
    Mz: Floats
    q: Floats  # (load sets, elements): the load per length, positive from the sheeting towards the purlin
    P: Floats  # (load sets, nodes): the same for point loads, where the free flange is not held


@dataclass(frozen=True, eq=False)
class PurlinLine:
    purlins: tuple[Purlin, ...]
    elements: tuple[slice, ...]  # of each purlin
    s: Floats  # of the nodes, along the run
    held: Flags  # the free flange, by node
    supported: Flags
    hinged: Flags

    @cached_property
    def bays(self) -> list[tuple[int, int]]:
        """The first and last node of each span. An overhang goes with the span that holds it."""
        roots = np.flatnonzero(self.held & self.supported).tolist()
        return list(pairwise([0, *roots[1:-1], len(self.s) - 1]))

    def by_element(self, values: Iterable[float]) -> Floats:
        return np.repeat(list(values), [own.stop - own.start for own in self.elements])

    def x(self, k: int) -> Floats:
        """(elements, 2): along the k-th purlin from its first node."""
        own, placed = self.elements[k], self.purlins[k].placed
        ends = np.column_stack([self.s[own], self.s[own.start + 1 : own.stop + 1]])
        return np.asarray((ends - placed.origin) * placed.sense)

    def forces(self, forces: StationForces, rows: Sequence[int]) -> LineForces:
        parts = []
        for k, purlin in enumerate(self.purlins):
            x = self.x(k) + purlin.placed.sense * np.array([_INSIDE, -_INSIDE])
            own = forces_along(forces, purlin.member.name, rows, x.ravel())
            N, _, Vz, _, My, Mz = own.reshape(6, len(rows), -1, 2)
            parts.append(np.array([-N, -purlin.up * My, Mz, purlin.up * purlin.placed.sense * Vz]))
        N, M, Mz, V = np.concatenate(parts, axis=2)
        jumps = np.pad(V[:, :, 1], ((0, 0), (1, 0))) - np.pad(V[:, :, 0], ((0, 0), (0, 1)))
        return LineForces(N, M, Mz, (V[:, :, 0] - V[:, :, 1]) / np.diff(self.s), jumps * ~self.held)


def forces_along(forces: StationForces, name: str, rows: Sequence[int], x: Floats) -> Floats:
    """(6, load sets, points). Within a joint, where there are no stations, the load is taken to go on."""
    own = forces.stations(name)
    stations = forces.x[own]
    real = np.flatnonzero(np.diff(stations) > SAME_PLACE)
    left = real[np.clip(stations[real].searchsorted(x, side="right") - 1, 0, len(real) - 1)]
    inside, h = np.clip(x, stations[0], stations[-1]), stations[left + 1] - stations[left]
    before, after = (gather(forces.values, rows, own.start + left + k) for k in (0, 1))
    values = between((inside - stations[left]) / h, h, before, after)
    if (beyond := x - inside).any():
        for moment, shear in ((4, 2), (5, 1)):
            change = (after[shear] - before[shear]) * beyond / h
            values[moment] += beyond * (values[shear] + change / 2)
            values[shear] += change
    return values


def purlins_in_line(job: Job, layout: Layout, names: Iterable[str], cover: Cover) -> Iterator[tuple[Purlin, ...]]:
    """Those that follow each other with their sheeting on one side, wherever one of `names` is among them."""
    structure, wanted = job.structure, {name for name in names if cover(job, layout, name)}

    def purlin(placed: RunMember) -> Purlin | None:
        name = placed.member
        found = cover(job, layout, name) if name in job.forces.index else None
        return Purlin(placed, structure.members[name], structure.section_of(name), *found) if found else None

    def side(each: Purlin | None) -> list[float] | None:
        return (each.up * layout.axes[each.member.name][2]).round(2).tolist() if each else None

    for run in sorted({layout.members[name].run for name in wanted}):
        for _, alike in groupby(map(purlin, layout.runs[run]), side):
            purlins = tuple(filter(None, alike))
            if any(each.member.name in wanted for each in purlins):
                yield purlins


def line_of_purlins(job: Job, layout: Layout, purlins: tuple[Purlin, ...]) -> PurlinLine:
    """Raises NotCheckable."""
    lengths = [job.structure.lengths[each.member.name] for each in purlins]
    ranges = [sorted((each.along_run(0), each.along_run(L))) for each, L in zip(purlins, lengths, strict=True)]
    start, end = ranges[0][0], ranges[-1][1]
    holds, supports, hinges, marks = (list[float]() for _ in range(4))
    braced: list[Segment] = []
    for purlin, length in zip(purlins, lengths, strict=True):
        member, own = purlin.member, layout.members[purlin.member.name]
        for segment in own.twist:
            outside = segment.start < start - SLIVER or segment.end > end + SLIVER
            if segment.length and (outside or segment.length > segment.end - segment.start + SLIVER):
                raise NotCheckable(_UNHELD_END)
            holds += [segment.start] * (not segment.free_start) + [segment.end] * (not segment.free_end)
            braced += [segment] * (not segment.length)
        for span in own.spans_y:
            supports += [span.start] * (not span.free_start) + [span.end] * (not span.free_end)
        holds += map(purlin.along_run, sag_bars(job, layout, member.name))
        for x, fixity in ((0.0, member.fixity_i), (length, member.fixity_j)):
            hinges += [purlin.along_run(x)] * (member.type != "frame" or not all(fixity[4:]))
        stations = job.forces.x[job.forces.stations(member.name)]
        jumps = stations[1:][np.diff(stations) <= SAME_PLACE]
        laps = (abs(end - lap.length) for end, lap in zip((0, length), member.strong_laps, strict=True) if lap)
        marks += map(purlin.along_run, (member.offset_i, length - member.offset_j, *laps, *jumps))

    # Nodes at the members' ends first, then at whatever else is not too close to one.
    fixed = [start, *(high for _, high in ranges)]
    for at in (*holds, *supports, *marks):
        if start < at < end and min(abs(at - each) for each in _around(at, fixed)) > SLIVER:
            insort(fixed, at)
    wave = min(map(_half_wave, purlins))
    nodes = []
    limits = [sorted([start, *points, end]) for points in (supports, holds)]
    for low, high in pairwise(fixed):
        bay, gap = (after - before for before, after in (_around((low + high) / 2, points) for points in limits))
        step = max(min(bay / _PER_SPAN, gap / _PER_GAP, wave / _PER_WAVE), 4 * SLIVER)
        nodes += np.linspace(low, high, math.ceil((high - low) / step - 1e-6) + 1)[:-1].tolist()
    s = np.array([*nodes, end])

    def flagged(places: list[float]) -> Flags:
        flags = np.zeros(len(s), dtype=bool)
        flags[[np.abs(s - at).argmin() for at in places if start - SLIVER <= at <= end + SLIVER]] = True
        return flags

    held = flagged(holds)
    for segment in braced:
        held |= (segment.start <= s) & (s <= segment.end)
    bounds = [0, *(int(np.abs(s - high).argmin()) for _, high in ranges)]
    elements = tuple(slice(first, last) for first, last in pairwise(bounds))
    return PurlinLine(purlins, elements, s, held, flagged(supports), flagged(hinges))


def _around(at: float, points: list[float]) -> list[float]:
    """Of ascending points, those on either side."""
    k = bisect_right(points, at)
    return points[k - 1 : k + 1]


def _half_wave(purlin: Purlin) -> float:
    K = max(purlin.action(uplift).K for uplift in (False, True))
    return math.pi * (purlin.section.material.E * purlin.flange.I_fz / K) ** 0.25 if K else math.inf
