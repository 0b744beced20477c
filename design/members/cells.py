"""Members cut into cells between restraints, with the largest forces over each cell's unbraced lengths."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Literal, NamedTuple

import numpy as np

from design.members.critical.between_forks import MOST_HOLDS, Flanges, between_forks
from design.members.critical.force import Strut
from design.members.critical.moment import CriticalMoment, critical_moment, length_factors
from design.members.critical.weak_axis import weak_critical_moment
from design.members.diagrams import Diagrams, ResolvedRun, draw
from design.members.lazy import cached_property
from design.members.repeated import Repeated, tabulate
from design.members.segment_moments import SegmentKind, SegmentMoments
from design.record.steps import silent
from design.restraints.segments import Cell, Factor, ForkSegment, Layout, Segment
from design.sections.profile import Profile
from frame.arrays import Flags, Floats, Indices
from frame.forces import StationForces

_APEX = np.radians(5.0)


class CellSide(NamedTuple):
    """A cell in the stability axes, for one sign of the strong-axis moment."""

    member: str
    profile: Profile
    sign: int
    start: float
    end: float
    y: Segment
    z: Segment
    lt: Segment  # of the flange that this sign compresses
    other: Segment  # of the other flange
    K: tuple[Factor, Factor, Factor, Factor]  # K1y, K1z, K2y, K2z
    sway: tuple[bool, bool]
    K_twist: tuple[float, float]
    strong: ForkSegment | None  # for bending about y, where it is more than the length for lateral-torsional buckling
    weak: ForkSegment | None

    @property
    def other_braced(self) -> bool:
        """Whether the other flange is braced within this one's unbraced length."""
        lt, other = self.lt, self.other
        return lt.length > 0 and (not other.length or other.start > lt.start + 1 or other.end < lt.end - 1)

    @property
    def solved_whole(self) -> bool:
        """Whether its segment is more than a formula can describe: held on the centre line, or braced over an apex."""
        strong, lt = self.strong, self.lt
        if not strong or lt.source == "overwrite" or len(strong.holds) > MOST_HOLDS:
            return False
        start, end = strong.span[:2]
        low, high = lt.start + (-1 if lt.free_start else 1), lt.end + (1 if lt.free_end else -1)
        places = [hold.start for hold in strong.holds if not hold.side]
        places += [part.start for part in strong.parts if abs(part.turn) > _APEX and strong.holds]
        return 0 < lt.length <= lt.end - lt.start + 1 and any(low < start + at * (end - start) < high for at in places)


def _places(member: str, profile: Profile, cell: Cell) -> list[CellSide]:
    y, z, K, sway = cell.y, cell.z, (cell.K1y, cell.K1z, cell.K2y, cell.K2z), (cell.sway_y, cell.sway_z)
    if profile.wide:
        y, z, K, sway = z, y, (K[1], K[0], K[3], K[2]), (sway[1], sway[0])
    K_twist = cell.K_twist[::-1] if profile.wide else cell.K_twist
    strong = cell.strong if cell.strong and (not cell.strong.plain or cell.strong.span.source == "overwrite") else None
    plus, minus = (cell.top, cell.bottom)[:: profile.top_sign]
    return [
        CellSide(member, profile, sign, cell.start, cell.end, y, z, lt, other, K, sway, K_twist, strong, cell.weak)
        for sign, lt, other in ((1, plus, minus), (-1, minus, plus))
    ]


def _bay(profile: Profile, span: Segment, member_length: float) -> SegmentKind:
    overlong = span.source == "overwrite" and span.length > max(member_length, span.end - span.start) * 1.001
    return SegmentKind(profile, round(span.length, 6), span.free_start, span.free_end, overlong)


def _fork_bay(profile: Profile, forks: ForkSegment | None) -> SegmentKind:
    """The same for all spans of one kind, wherever they lie."""
    if forks is None:
        return SegmentKind(profile, 0.0, False, False, False)
    span = Segment(0.0, 0.0, round(forks.span.length, 6), forks.span.free_start, forks.span.free_end)
    return SegmentKind(profile, span.length, span.free_start, span.free_end, False, forks._replace(span=span))


def _weak_bay(place: CellSide, member_length: float) -> SegmentKind:
    """Flange bracing acts across the weaker bending of a wide section, and along that of any other."""
    profile, forks = place.profile, place.weak
    if forks is None or profile.closed:
        return _fork_bay(profile, None)
    if profile.wide:
        return _fork_bay(profile, forks) if not forks.plain else _bay(profile, forks.span, member_length)
    length = max(forks.span.length, place.lt.length, place.other.length)
    closer, side = min((place.lt.length, place.sign), (place.other.length, -place.sign))
    held = any(hold.side for hold in forks.holds) and closer < length - 1
    bay = _bay(profile, forks.span._replace(length=length), member_length)
    sideways = round(max(place.y.length / (length or 1), 1), 6)
    return bay._replace(braced=(side, round(closer, 6)) if held else None, sideways=sideways)


def _twisting_length(profile: Profile, span: Segment) -> float:
    """A length with a free end buckles like twice its length between forks."""
    return span.length * (profile.overwrites.KLT or (2.0 if span.free_start or span.free_end else 1.0))


def _strut(place: CellSide) -> Strut:
    # K1 serves the interaction factors only while it describes the mode: an unbraced sway mode keeps its own length.
    K1y, K1z = (
        K2.value if K1.source == "auto" and K2.value > 1 else K1.value
        for K1, K2 in zip(place.K[:2], place.K[2:], strict=True)
    )
    LT = max(_twisting_length(place.profile, span) for span in (place.lt, place.other))
    Ly, Lz, LT = (round(length, 6) for length in (place.y.length, place.z.length, LT))
    held = int(np.sign(round(place.other.length - place.lt.length))) * place.sign * place.profile.top_sign
    return Strut(place.profile, Ly, Lz, LT, K1y, K1z, place.K[2].value, place.K[3].value, held, place.K_twist)


@dataclass(frozen=True, eq=False)
class Cells:
    """Arrays are (load sets, places), in the stability axes."""

    sides: Sequence[CellSide]
    struts: Repeated[Strut]
    diagrams: Diagrams
    strong: SegmentMoments  # diagrams of My, over the lengths for buckling about y and for lateral-torsional buckling
    weak: SegmentMoments  # of Mz, over the lengths for buckling about z
    forked: SegmentMoments  # of My, between forks
    twisted: SegmentMoments  # of Mz, between forks
    y: Indices  # each place's segment in `strong`
    lt: Indices  # in `strong`
    z: Indices  # in `weak`
    fork: Indices  # in `forked`
    twist: Indices  # in `twisted`
    own: Indices  # (2, places): the cell's reach of the diagrams
    whole: Indices  # the reach that all its unbraced lengths cover
    origin: Floats  # s of the member's first node
    sense: Floats

    def take(self, k: Indices) -> "Cells":
        """Some of the places, with only their own segments."""
        strong, both = np.unique(np.r_[self.y[k], self.lt[k]], return_inverse=True)
        weak, z = np.unique(self.z[k], return_inverse=True)
        forked, fork = np.unique(self.fork[k], return_inverse=True)
        twisted, twist = np.unique(self.twist[k], return_inverse=True)
        return replace(
            self,
            sides=[self.sides[each] for each in k],
            struts=self.struts.take(k),
            strong=self.strong.take(strong),
            weak=self.weak.take(weak),
            y=both[: len(k)],
            lt=both[len(k) :],
            z=z,
            forked=self.forked.take(forked),
            twisted=self.twisted.take(twisted),
            fork=fork,
            twist=twist,
            own=self.own[:, k],
            whole=self.whole[:, k],
            origin=self.origin[k],
            sense=self.sense[k],
        )

    @cached_property
    def profiles(self) -> Repeated[Profile]:
        return self.struts.map(lambda strut: strut.profile)

    @cached_property
    def sign(self) -> Floats:
        return np.array([place.sign for place in self.sides], dtype=float)

    @cached_property
    def sway(self) -> Flags:
        """(2, places): whether buckling about y, and about z, is a sway mode that the analysis did not cover."""
        return np.array([place.sway for place in self.sides], dtype=bool).T

    @cached_property
    def compression(self) -> Floats:
        """The largest within the unbraced lengths; 0 under tension."""
        return np.maximum(self.diagrams.largest_axial(self.whole[0], self.whole[1], -1), 0)

    @cached_property
    def own_My(self) -> Floats:
        """The cell's largest moment of the place's sign, as a size; negative if the cell has none of that sign."""
        first, last = self.own
        return np.where(self.sign > 0, *(self.diagrams.y.largest(first, last, sign) for sign in (1, -1)))

    @cached_property
    def My(self) -> Floats:
        """The same over the length for lateral-torsional buckling."""
        return np.where(self.sign > 0, self.strong.highest[:, self.lt], -self.strong.lowest[:, self.lt])

    @cached_property
    def Mz(self) -> dict[int, Floats]:
        """For each sign, the largest weak-axis moment of that sign within the unbraced lengths, in the same way."""
        return {sign: self.diagrams.z.largest(self.whole[0], self.whole[1], sign) for sign in (1, -1)}

    @property
    def _may_buckle(self) -> bool:
        """For a sheet: whether its one place has a critical moment to show."""
        place = self.sides[0]
        return bool(place.profile.overwrites.Mcr or (place.lt.length and place.profile.buckles_laterally))

    def critical_moment(self) -> CriticalMoment:
        used, index = np.unique(self.lt, return_inverse=True)
        same = len(used) == len(self.strong.first)
        with silent(not self._may_buckle):
            found = critical_moment(self.strong if same else self.strong.take(used)).take(index)
        if not any(place.strong for place in self.sides):
            return found
        # A peak that compresses the other flange is checked over that one's own, shorter, segment.
        other_braced = np.array([place.other_braced or not place.lt.length for place in self.sides])
        moment = np.where(other_braced, self.My, np.abs(self.strong.peak[:, self.lt]))
        overlong = self.strong.kinds.where(lambda bay: bay.overlong)[self.lt]
        moment = np.where(overlong, np.abs(self.forked.peak[:, self.fork]), moment)
        braced, whole = np.array([(not place.lt.length, place.solved_whole) for place in self.sides]).T
        return between_forks(found, self.forked, self.fork, Flanges(self.sign, moment, braced, whole))

    @cached_property
    def weak_Mcr(self) -> Floats:
        """For bending about z, of either sign: the largest moment between forks at buckling."""
        return weak_critical_moment(self.twisted)[:, self.twist]

    @cached_property
    def own_Mz(self) -> dict[int, Floats]:
        """For each sign, the cell's largest weak-axis moment of that sign."""
        return {sign: self.diagrams.z.largest(self.own[0], self.own[1], sign) for sign in (1, -1)}

    def length_factors(self) -> Floats:
        """(2, places): KLT and kw."""
        bays = self.strong.kinds
        return np.array([length_factors(bay) for bay in bays.items])[bays.index[self.lt]].T

    def x_of_largest_moment(self, rows: Indices, k: Indices) -> Floats:
        """Where in their members some places have the largest moment of their sign, each in one load set."""
        s = self.diagrams.y.place_of_largest(rows, self.own[0, k], self.own[1, k], self.sign[k])
        return np.asarray((s - self.origin[k]) * self.sense[k])


def _chain(member: str, profile: Profile, layout: Layout, forces: StationForces) -> ResolvedRun:
    links = layout.runs[layout.members[member].run]
    if len(links) == 1:
        return ResolvedRun(links, (profile.stability_axes[0],), (profile.stability_axes[1],))
    links = tuple(link for link in links if link.member in forces.index)
    directions = np.array(profile.stability_axes) @ layout.axes[member][1:]
    resolved = (np.array([layout.axes[link.member][1:] for link in links]) @ directions.T).round(12) + 0.0
    return ResolvedRun(links, *(tuple(map(tuple, resolved[..., k].tolist())) for k in (0, 1)))


def cut(forces: StationForces, layout: Layout, profiles: Mapping[str, Profile]) -> Cells:
    """The cells of these members that lie on their clear lengths, member by member."""
    places: list[CellSide] = []
    chains: dict[ResolvedRun, int] = {}
    known: dict[tuple[object, ...], int] = {}
    chain_of: list[int] = []
    stretches: list[tuple[float, ...]] = []
    bays: list[SegmentKind] = []
    links: list[tuple[float, int]] = []
    for member, profile in profiles.items():
        own = layout.members[member]
        key = (own.run, profile.stability_axes, layout.axes[member].round(9).tobytes())
        if key not in known:
            known[key] = chains.setdefault(_chain(member, profile, layout, forces), len(chains))
        x = forces.x[forces.stations(member)]
        clear = [cell for cell in own.cells if cell.end > x[0] + 1 and cell.start < x[-1] - 1] or own.cells[:1]
        _, origin, sense = own.in_run
        for place in (place for cell in clear for place in _places(member, profile, cell)):
            a, b = origin + sense * max(place.start, x[0]), origin + sense * min(place.end, x[-1])
            lt, forked, twisted = (each.span if each else place.lt for each in (None, place.strong, place.weak))
            if not lt.length:  # a flange that is braced all along has one segment from fork to fork
                lt = lt._replace(start=max(lt.start, forked.start), end=min(lt.end, forked.end))
            spans = place.y, lt, place.z, place.other, forked, twisted
            places.append(place)
            chain_of.append(known[key])
            links.append((origin, sense))
            stretches.append((min(a, b), max(a, b), *(end for span in spans for end in span[:2])))
            bays += [_bay(profile, span, own.cells[-1].end) for span in spans[:3]]
            bays += [_fork_bay(profile, place.strong), _weak_bay(place, own.cells[-1].end)]

    bounds, chain = np.array(stretches).T, np.array(chain_of)
    diagrams = draw(forces, list(chains), np.tile(chain, len(bounds)), bounds.ravel())
    own_reach, y, lateral, z, other, forks, twists = (
        np.array(diagrams.reaches(chain, *bounds[k : k + 2])) for k in range(0, len(bounds), 2)
    )
    table = tabulate(bays)

    def segments(axis: Literal["y", "z"], reaches: Indices, bay: Indices) -> tuple[SegmentMoments, Indices]:
        (first, last, which), index = np.unique(np.vstack([reaches, bay]), axis=1, return_inverse=True)
        kinds = Repeated(table.items, which).take(np.arange(len(which)))
        envelope = forces.envelope[:, None]
        return SegmentMoments(diagrams, axis, first, last, kinds, envelope, forces.second_order), index.ravel()

    strong, both = segments("y", np.hstack([y, lateral]), np.r_[table.index[0::5], table.index[1::5]])
    weak, z_index = segments("z", z, table.index[2::5])
    of_My, fork = segments("y", forks, table.index[3::5])
    of_Mz, twist = segments("z", twists, table.index[4::5])
    reaches = np.array([own_reach, y, lateral, z, other])
    origin_of, sense_of = np.array(links, dtype=float).T
    return Cells(
        sides=places,
        struts=tabulate(map(_strut, places)),
        diagrams=diagrams,
        strong=strong,
        weak=weak,
        y=both[: len(places)],
        lt=both[len(places) :],
        z=z_index,
        forked=of_My,
        twisted=of_Mz,
        fork=fork,
        twist=twist,
        own=own_reach,
        whole=np.array([reaches[:, 0].min(axis=0), reaches[:, 1].max(axis=0)]),
        origin=diagrams.origins[chain] + origin_of,
        sense=sense_of,
    )
