"""The deflected shape of spans, measured from the chord or from a cantilever's root."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from design.inputs.job import Job
from design.members.diagrams.points import RunPoints, RunRange, direction_of, members_in
from design.members.diagrams.stations import gather
from design.restraints.segments import Layout, Segment
from frame.arrays import Floats
from frame.geometry import TOLERANCE

STEPS = 32  # of a span


class MeasuredSpan(NamedTuple):
    range: RunRange  # an overhang's includes its back span
    span: Segment
    datum: tuple[float, float]  # the two points that define zero, along the run; the same point twice at a root


def has_root(span: Segment) -> bool:
    """Whether it is a cantilever with one end held."""
    return span.free_start != span.free_end


def measured(job: Job, layout: Layout, run_range: RunRange, span: Segment) -> MeasuredSpan:
    if not has_root(span):
        return MeasuredSpan(run_range, span, (span.start, span.end))
    root = span.end if span.free_start else span.start
    if (back := _back_span(job, layout, run_range, root)) is None:
        return MeasuredSpan(run_range, span, (root, root))
    # An overhang turns with the span behind it. Displacements hold that already, but the moments alone do not.
    both = run_range._replace(start=min(back.start, span.start), end=max(back.end, span.end), steps=2 * STEPS)
    return MeasuredSpan(both, span, (back.start, back.end) if job.forces.displacements is None else (root, root))


def _back_span(job: Job, layout: Layout, overhang: RunRange, root: float) -> Segment | None:
    for each in members_in(job, layout, overhang._replace(start=root - TOLERANCE, end=root + TOLERANCE)):
        own = layout.members[each.member]
        for axis, spans in ((2, own.spans_y), (1, own.spans_z)):
            if direction_of(layout, each.member, axis) == overhang.direction:
                for span in spans:
                    if root in (span.start, span.end) and not span.cantilever:
                        return span
    return None


def has_shape(job: Job, layout: Layout, run_range: RunRange) -> bool:
    """Every member needs its forces, and the moments alone do not say how far a hinge turns."""
    for name, origin, sense in members_in(job, layout, run_range):
        if name not in job.forces.index:
            return False
        if job.forces.displacements is None:
            member = job.structure.members[name]
            moment = 4 if direction_of(layout, name, 2) == run_range.direction else 5  # My or Mz among the fixities
            for x, fixity in ((0, member.fixity_i), (job.structure.lengths[name], member.fixity_j)):
                inside = run_range.start + TOLERANCE < origin + sense * x < run_range.end - TOLERANCE
                if inside and not fixity[moment]:
                    return False
    return True


def deflections(job: Job, points: RunPoints, spans: Sequence[MeasuredSpan], rows: list[int]) -> Floats:
    """Along each range's direction, as (load sets, points). They are 0 in an overhang's back span."""
    found = _from_datum(points, spans, _movement(job, points, spans, rows))
    start, end = np.array([(each.span.start, each.span.end) for each in spans]).repeat(points.counts, axis=0).T
    found[:, (points.s < start - 1e-6) | (points.s > end + 1e-6)] = 0
    return found


def bowing(t: Floats, h: Floats) -> list[Floats]:
    """The deflection from an interval's chord, per unit of the curvature at each end and of its slope at each end."""
    rise = t**4 / 4 - t**5 / 10 - 0.15 * t
    return [
        h**2 * (t * (t - 1) / 2 - rise),
        h**2 * rise,
        h**3 * (t**3 / 6 - t**4 / 6 + t**5 / 20 - t / 20),
        h**3 * (t**5 / 20 - t**4 / 12 + t / 30),
    ]


def _movement(job: Job, points: RunPoints, spans: Sequence[MeasuredSpan], rows: list[int]) -> Floats:
    flexibility = {name: flexibility_of(job, name) for _, name in points.shares}
    yy, yz, zz = np.array([flexibility[name] for _, name in points.shares]).T[:, points.share]
    per_Mz, per_My = points.cy * yy + points.cz * yz, points.cy * yz + points.cz * zz

    # Points in one interval share its two stations, so those are resolved once, at its first point.
    opens = np.r_[True, (np.diff(points.left) != 0) | (np.diff(points.share) != 0)]
    interval, left = opens.cumsum() - 1, points.left[opens]
    at_ends = [gather(job.forces.values, rows, left + k) for k in (0, 1)]
    curvatures = [per_Mz[opens] * Mz + per_My[opens] * My for *_, My, Mz in at_ends]
    curvature_slopes = [per_Mz[opens] * Vy + per_My[opens] * Vz for _, Vy, Vz, *_ in at_ends]

    # Within an interval, the curvature is the cubic with those values and slopes.
    t, h = points.t, points.h
    if job.forces.displacements is None:
        weights = [1 - t * t * (3 - 2 * t), t * t * (3 - 2 * t), h * t * (1 - t) ** 2, -h * t * t * (1 - t)]
        terms = (each[:, interval] * w for each, w in zip((*curvatures, *curvature_slopes), weights, strict=True))
        return _integrated_twice(points, spans, np.asarray(sum(terms)))

    # The chord between the stations' displacements, and that cubic integrated twice.
    moved = (gather(job.forces.displacements[1:], rows, left + k) for k in (0, 1))
    displacements = [points.cy[opens] * v + points.cz[opens] * w for v, w in moved]
    weights = [1 - t, t, *bowing(t, h)]
    movement = np.zeros((len(rows), len(t)))
    for each, weight in zip((*displacements, *curvatures, *curvature_slopes), weights, strict=True):
        movement += each.take(interval, axis=1) * weight
    return movement


def _integrated_twice(points: RunPoints, spans: Sequence[MeasuredSpan], curvature: Floats) -> Floats:
    """With no slope at the root of a cantilever. The sums run on through all ranges, and the datum takes that out."""
    first, last = points.first[:-1], points.first[1:] - 1
    step = np.diff(points.s, prepend=0.0)
    step[first] = 0
    before = np.roll(curvature, 1, axis=1)
    slope = (step * (before + curvature) / 2).cumsum(axis=1)
    root = np.where([each.span.free_start for each in spans], last, first)
    slope -= np.repeat(slope[:, root], points.counts, axis=1)
    return np.asarray((step * slope - step**2 * (before + 2 * curvature) / 6).cumsum(axis=1))


def _from_datum(points: RunPoints, spans: Sequence[MeasuredSpan], movement: Floats) -> Floats:
    """Less the chord, or the movement of the root."""
    counts, first, last = points.counts, points.first[:-1], points.first[1:] - 1
    # The ranges are laid end to end, a little apart, so that one search finds a point in each.
    offsets = np.cumsum([each.range.end + 10 for each in spans]) - [each.range.end for each in spans]
    end_to_end = points.s + np.repeat(offsets, counts)

    def datum(at: Floats) -> tuple[Floats, Floats]:
        """Its s and its movement. A root between end offsets has no point of its own, so it lies between the faces."""
        after = end_to_end.searchsorted(offsets + at - TOLERANCE / 10).clip(first, last)
        before = np.maximum(after - 1, first)
        gap = points.s[after] - points.s[before]
        back = ((points.s[after] - at) / np.where(gap > 0, gap, np.inf)).clip(0, 1)
        return points.s[after] - back * gap, movement[:, after] * (1 - back) + movement[:, before] * back

    (a, at_a), (b, at_b) = map(datum, np.array([each.datum for each in spans]).T)
    slope = (at_b - at_a) / np.where(b > a, b - a, np.inf)
    movement -= np.repeat(at_a, counts, axis=1)
    movement -= np.repeat(slope, counts, axis=1) * (points.s - np.repeat(a, counts))
    return movement


def flexibility_of(job: Job, name: str) -> tuple[float, float, float]:
    """Curvature along y per Mz, along either per the other's moment, and along z per My."""
    member, section = job.structure.members[name], job.structure.section_of(name)
    gross, E = section.gross, section.material.E
    Iy, Iz = gross.Iy * member.modifiers.Iy, gross.Iz * member.modifiers.Iz
    Iyz = 0.0
    if gross.Iyz and job.structure.bending_angle(name):
        Iyz = (-1 if member.mirror else 1) * gross.Iyz * (member.modifiers.Iy * member.modifiers.Iz) ** 0.5
    determinant = E * (Iy * Iz - Iyz**2)
    return Iy / determinant, -Iyz / determinant, Iz / determinant
