"""Cuts members into cells between their restraints, and finds the segments that each cell lies in."""

from collections.abc import Mapping
from typing import Literal, NamedTuple

import numpy as np

from design.members.cells import Cells, CellSide
from design.members.diagrams.runs import draw, resolved_runs
from design.members.repeated import Repeated, tabulate
from design.members.segment_kinds import fork_kind, plain_kind, weak_kind
from design.members.segment_moments import SegmentKind, SegmentMoments
from design.restraints.segments import Cell, Layout, RunMember
from design.restraints.strong_laps import StrongLaps
from design.sections.profile import Profile
from frame.arrays import Indices
from frame.forces import StationForces


class _SideRanges(NamedTuple):
    """Where a side's forces are read: from and to, along its run."""

    own: tuple[float, float]
    y: tuple[float, float]
    lt: tuple[float, float]
    z: tuple[float, float]
    other: tuple[float, float]
    fork: tuple[float, float]
    twist: tuple[float, float]


class _SideKinds(NamedTuple):
    y: SegmentKind
    lt: SegmentKind
    z: SegmentKind
    fork: SegmentKind
    twist: SegmentKind


def cut(forces: StationForces, layout: Layout, profiles: Mapping[str, Profile], laps: StrongLaps | None) -> Cells:
    """The cells of these members that lie on their clear lengths, member by member."""
    # 1. Two sides for each cell, each with the ranges and the kinds of its segments.
    sides: list[CellSide] = []
    ranges: list[_SideRanges] = []
    kinds: list[SegmentKind] = []
    member_of: list[int] = []
    for number, (member, profile) in enumerate(profiles.items()):
        own, x = layout.members[member], forces.x[forces.stations(member)]
        clear = [cell for cell in own.cells if cell.end > x[0] + 1 and cell.start < x[-1] - 1] or own.cells[:1]
        for side in (side for cell in clear for side in _sides(member, profile, cell)):
            sides.append(side)
            ranges.append(_ranges(side, own.in_run, x[0], x[-1]))
            kinds += _kinds(side, member_length=own.cells[-1].end)
            member_of.append(number)

    # 2. The diagrams along their runs, with a point wherever a range starts or ends.
    runs = resolved_runs(forces, layout, profiles)
    run, bounds = runs.index[member_of], np.array(ranges)  # (sides,) and (sides, ranges, 2)
    diagrams = draw(forces, runs.items, run.repeat(bounds[0].size), bounds.ravel(), laps)
    points = {name: np.array(diagrams.ranges(run, *bounds[:, k].T)) for k, name in enumerate(_SideRanges._fields)}

    # 3. The distinct segments. Sides with the same range and kind share one, so that its Mcr is worked out once.
    table = tabulate(kinds)
    kind_of = dict(zip(_SideKinds._fields, table.index.reshape(len(sides), -1).T, strict=True))

    def segments(axis: Literal["y", "z"], *names: str) -> tuple[SegmentMoments, Indices]:
        """And for each name, the number of each side's segment among them."""
        described = np.hstack([np.vstack([points[name], kind_of[name]]) for name in names])
        (first, last, kind), number = np.unique(described, axis=1, return_inverse=True)
        used = Repeated(table.items, kind).take(np.arange(len(kind)))
        found = SegmentMoments(diagrams, axis, first, last, used, forces.envelope[:, None], forces.second_order)
        return found, number.reshape(len(names), -1)

    strong, (y, lt) = segments("y", "y", "lt")
    weak, (z,) = segments("z", "z")
    forked, (fork,) = segments("y", "fork")
    twisted, (twist,) = segments("z", "twist")

    firsts, lasts = np.stack([points[name] for name in ("own", "y", "lt", "z", "other")], axis=1)
    in_runs = (layout.members[member].in_run for member in profiles)
    origin, sense = np.array([(each.origin, each.sense) for each in in_runs], dtype=float)[member_of].T
    return Cells(
        sides=sides,
        struts=tabulate(side.strut for side in sides),
        diagrams=diagrams,
        strong=strong,
        weak=weak,
        forked=forked,
        twisted=twisted,
        y=y,
        lt=lt,
        z=z,
        fork=fork,
        twist=twist,
        own=points["own"],
        whole=np.array([firsts.min(axis=0), lasts.max(axis=0)]),
        origin=diagrams.origins[run] + origin,
        sense=sense,
    )


def _sides(member: str, profile: Profile, cell: Cell) -> list[CellSide]:
    y, z, sway, K_twist = cell.y, cell.z, (cell.sway_y, cell.sway_z), cell.K_twist
    K = cell.K1y, cell.K1z, cell.K2y, cell.K2z
    if profile.wide:  # its stronger axis is the member's z
        y, z, sway, K_twist = z, y, sway[::-1], K_twist[::-1]
        K = cell.K1z, cell.K1y, cell.K2z, cell.K2y
    strong = cell.strong
    if strong and strong.plain and strong.segment.source != "overwrite":
        strong = None  # it is the segment for lateral-torsional buckling over again
    if profile.purlin:
        held = min(cell.top, cell.bottom, key=lambda segment: segment.length)
        held = held._replace(reason="the sheeting; the free flange has a check of its own")
        cell, strong = cell._replace(top=held, bottom=held, weak=None), None
    plus, minus = (cell.top, cell.bottom)[:: profile.top_sign]
    return [
        CellSide(member, profile, sign, cell.start, cell.end, y, z, lt, other, K, sway, K_twist, strong, cell.weak)
        for sign, lt, other in ((1, plus, minus), (-1, minus, plus))
    ]


def _ranges(side: CellSide, in_run: RunMember, first_station: float, last_station: float) -> _SideRanges:
    a, b = (in_run.origin + in_run.sense * x for x in (max(side.start, first_station), min(side.end, last_station)))
    fork = side.strong.segment if side.strong else side.lt
    twist = side.weak.segment if side.weak else side.lt
    lt = side.lt
    if not lt.length:  # a flange that is braced all along has one segment from fork to fork
        lt = lt._replace(start=max(lt.start, fork.start), end=min(lt.end, fork.end))
    segments = side.y, lt, side.z, side.other, fork, twist
    return _SideRanges((min(a, b), max(a, b)), *((each.start, each.end) for each in segments))


def _kinds(side: CellSide, member_length: float) -> _SideKinds:
    profile, flanges = side.profile, {side.sign: side.lt.length, -side.sign: side.other.length}
    return _SideKinds(
        y=plain_kind(profile, side.y, member_length),
        lt=plain_kind(profile, side.lt, member_length),
        z=plain_kind(profile, side.z, member_length),
        fork=fork_kind(profile, side.strong),
        twist=weak_kind(profile, side.weak, member_length, flanges, side.y.length),
    )
