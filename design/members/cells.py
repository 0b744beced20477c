"""The cells between restraints, with the largest forces over each one's unbraced lengths."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from design.members.critical.between_forks import MOST_HOLDS, Flanges, between_forks
from design.members.critical.constants import length_factors
from design.members.critical.force import Strut
from design.members.critical.moment import CriticalMoment, critical_moment
from design.members.critical.weak_axis import weak_critical_moment
from design.members.diagrams.runs import Diagrams
from design.members.lazy import cached_property
from design.members.repeated import Repeated
from design.members.segment_moments import SegmentMoments
from design.record.steps import is_recording, silent
from design.restraints.segments import Factor, ForkSegment, Segment
from design.sections.profile import Profile
from frame.arrays import Flags, Floats, Indices

_APEX = np.radians(5.0)
_ROUND_OFF = 1e-9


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
        forks, lt = self.strong, self.lt
        if not forks or lt.source == "overwrite" or len(forks.holds) > MOST_HOLDS:
            return False
        fractions = [hold.start for hold in forks.holds if not hold.side]
        fractions += [prism.start for prism in forks.prisms if abs(prism.turn) > _APEX and forks.holds]
        start, end = forks.segment.start, forks.segment.end
        # What lies at a held end is the restraint that ends the segment; at a free end it acts within it.
        low, high = lt.start + (-1 if lt.free_start else 1), lt.end + (1 if lt.free_end else -1)
        as_long_as_drawn = 0 < lt.length <= lt.end - lt.start + 1
        return as_long_as_drawn and any(low < start + at * (end - start) < high for at in fractions)

    @property
    def strut(self) -> Strut:
        K1y, K1z, K2y, K2z = self.K
        # K1 serves the interaction factors only while it describes the mode: an unbraced sway mode keeps its length.
        braced_y, braced_z = (K2 if K1.source == "auto" and K2.value > 1 else K1 for K1, K2 in ((K1y, K2y), (K1z, K2z)))
        # A length with a free end twists like twice its length between forks.
        KLT = self.profile.overwrites.KLT
        LT = max(each.length * (KLT or (2.0 if each.cantilever else 1.0)) for each in (self.lt, self.other))
        Ly, Lz, LT = (round(length, 6) for length in (self.y.length, self.z.length, LT))
        own_flange_closer = int(np.sign(round(self.other.length - self.lt.length)))
        held = own_flange_closer * self.sign * self.profile.top_sign
        return Strut(self.profile, Ly, Lz, LT, braced_y.value, braced_z.value, K2y.value, K2z.value, held, self.K_twist)


class Lowering(NamedTuple):
    """The largest moment of an unbraced length: as it is, and as it counts where some of it lies in strong laps."""

    whole: Floats
    counted: Floats

    @property
    def factor(self) -> Floats:
        lowered = (self.counted > 0) & (self.whole > self.counted * (1 + _ROUND_OFF))
        return np.divide(self.whole, self.counted, out=np.ones_like(self.whole), where=lowered)


@dataclass(frozen=True, eq=False)
class Cells:
    """Arrays are (load sets, sides), in the stability axes."""

    sides: Sequence[CellSide]
    struts: Repeated[Strut]
    diagrams: Diagrams
    strong: SegmentMoments  # diagrams of My, over the lengths for buckling about y and for lateral-torsional buckling
    weak: SegmentMoments  # of Mz, over the lengths for buckling about z
    forked: SegmentMoments  # of My, between forks
    twisted: SegmentMoments  # of Mz, between forks
    y: Indices  # each side's segment in `strong`
    lt: Indices  # in `strong`
    z: Indices  # in `weak`
    fork: Indices  # in `forked`
    twist: Indices  # in `twisted`
    own: Indices  # (2, sides): the cell's range of the diagrams
    whole: Indices  # the range that all its unbraced lengths cover
    origin: Floats  # s of the member's first node
    sense: Floats

    def take(self, k: Indices) -> "Cells":
        """Some of the sides, with only their own segments."""
        # y and lt both point into `strong`, so they are renumbered together.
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
        return np.array([side.sign for side in self.sides], dtype=float)

    @cached_property
    def sway(self) -> Flags:
        """(2, sides): whether buckling about y, and about z, is a sway mode that the analysis did not cover."""
        return np.array([side.sway for side in self.sides], dtype=bool).T

    @cached_property
    def compression(self) -> Floats:
        """The largest within the unbraced lengths; 0 under tension."""
        return np.maximum(self.diagrams.largest_axial(self.whole[0], self.whole[1], -1), 0)

    @cached_property
    def own_My(self) -> Floats:
        """The cell's largest moment of the side's sign, as a size; negative if the cell has none of that sign."""
        (first, last), y = self.own, self.diagrams.lapped or self.diagrams.y
        return np.where(self.sign > 0, *(y.largest(first, last, sign) for sign in (1, -1)))

    @cached_property
    def My(self) -> Floats:
        """The same over the length for lateral-torsional buckling."""
        return np.where(self.sign > 0, *self._counted) if self.diagrams.lapped else self._whole_My

    @cached_property
    def _whole_My(self) -> Floats:
        """With no regard to the strength of laps."""
        return np.where(self.sign > 0, self.strong.highest[:, self.lt], -self.strong.lowest[:, self.lt])

    @cached_property
    def _counted(self) -> list[Floats]:
        """The largest moment of each sign over that length, with regard to it."""
        y = self.diagrams.lapped or self.diagrams.y
        return [y.largest(self.strong.first[self.lt], self.strong.last[self.lt], sign) for sign in (1, -1)]

    @cached_property
    def own_My_lowered(self) -> Flags:
        """Whether a lap has lowered `own_My`."""
        whole = np.where(self.sign > 0, *(self.diagrams.y.largest(self.own[0], self.own[1], sign) for sign in (1, -1)))
        return (whole > self.own_My) & (self.own_My > 0)

    @cached_property
    def lowering(self) -> Lowering:
        """What laps do to the side's moment, or to the peak of either sign if that is more."""
        own, peak = Lowering(self._whole_My, self.My), np.abs(self.strong.peak[:, self.lt])
        of_peak = Lowering(peak, np.maximum(*self._counted))
        return Lowering(*np.where(of_peak.factor > own.factor, of_peak, own))

    @cached_property
    def critical_lowering(self) -> Lowering:
        """The same for the moment that Mcr refers to."""
        return Lowering(*np.where(self._apart, (self._whole_My, self.My), self.lowering))

    @property
    def _apart(self) -> Flags:
        """A peak that compresses the other flange is checked over that one's own, shorter, segment."""
        return np.array([side.other_braced or not side.lt.length for side in self.sides])

    @cached_property
    def Mz(self) -> dict[int, Floats]:
        """For each sign, the largest weak-axis moment of that sign within the unbraced lengths, in the same way."""
        return {sign: self.diagrams.z.largest(self.whole[0], self.whole[1], sign) for sign in (1, -1)}

    @property
    def _may_buckle(self) -> bool:
        """For a sheet: whether its one side has a critical moment to show."""
        side = self.sides[0]
        return bool(side.profile.overwrites.Mcr or (side.lt.length and side.profile.buckles_laterally))

    def critical_moment(self) -> CriticalMoment:
        """Of each side's segment, and then of the whole length between forks where that is more than the segment."""
        # Other segments cost less than sampling these anew, but must not write on a sheet.
        segments, lt = (
            (self.strong.take(self.lt), np.arange(len(self.lt))) if is_recording() else (self.strong, self.lt)
        )
        with silent(not self._may_buckle):
            found = critical_moment(segments, lt)
        if not any(side.strong for side in self.sides):
            return found
        moment = np.where(self._apart, self._whole_My, np.abs(self.strong.peak[:, self.lt]))
        overlong = self.strong.kinds.where(lambda kind: kind.overlong)[self.lt]
        moment = np.where(overlong, np.abs(self.forked.peak[:, self.fork]), moment)
        braced, whole = np.array([(not side.lt.length, side.solved_whole) for side in self.sides]).T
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
        """(2, sides): KLT and kw."""
        kinds = self.strong.kinds
        return np.array([length_factors(kind) for kind in kinds.items])[kinds.index[self.lt]].T

    def x_of_largest_moment(self, rows: Indices, k: Indices) -> Floats:
        """Where in their members some sides have the largest moment of their sign, each in one load set."""
        y = self.diagrams.lapped or self.diagrams.y
        s = y.s_of_largest(rows, self.own[0, k], self.own[1, k], self.sign[k])
        return np.asarray((s - self.origin[k]) * self.sense[k])
