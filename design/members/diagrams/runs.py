"""Force diagrams along whole runs, so that an unbraced length may cover several members.

All runs lie end to end on one axis `s`, and a range of a run is a pair of indices into it. In memory the load sets of a
point lie side by side, since work goes by points and ranges.
"""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from design.members.diagrams.extremes import Extremes
from design.members.diagrams.moment import Diagram
from design.members.diagrams.stations import in_run_order
from design.members.lazy import cached_property
from design.members.repeated import Repeated
from design.restraints.segments import Layout, RunMember
from design.restraints.strong_laps import StrongLaps
from design.sections.profile import Profile
from frame.arrays import Flags, Floats, Indices
from frame.forces import StationForces
from frame.geometry import TOLERANCE
from frame.stations import SAME_PLACE, cubic, cubic_slope

_GAP = 1000.0  # mm between runs


class ResolvedRun(NamedTuple):
    """A run seen in the stability axes of one of its members."""

    members: tuple[RunMember, ...]  # those that have forces
    y: tuple[tuple[float, float], ...]  # the y axis in each member's local y and z
    z: tuple[tuple[float, float], ...]


def resolved_runs(forces: StationForces, layout: Layout, profiles: Mapping[str, Profile]) -> Repeated[ResolvedRun]:
    """Of each member. Members of one run that lie the same way round share theirs."""
    numbers: dict[ResolvedRun, int] = {}
    known: dict[tuple[object, ...], int] = {}
    index = []
    for member, profile in profiles.items():
        key = layout.members[member].run, profile.stability_axes, layout.axes[member].round(9).tobytes()
        if key not in known:
            known[key] = numbers.setdefault(_resolved(forces, layout, member, profile), len(numbers))
        index.append(known[key])
    return Repeated(tuple(numbers), np.array(index))


def _resolved(forces: StationForces, layout: Layout, member: str, profile: Profile) -> ResolvedRun:
    members = layout.runs[layout.members[member].run]
    if len(members) == 1:
        y, z = profile.stability_axes
        return ResolvedRun(members, (y,), (z,))
    members = tuple(each for each in members if each.member in forces.index)
    in_space = np.array(profile.stability_axes) @ layout.axes[member][1:]
    local_axes = np.array([layout.axes[each.member][1:] for each in members])
    in_members = (local_axes @ in_space.T).round(12) + 0.0  # equal directions make equal keys, with no negative zero
    return ResolvedRun(members, *(tuple(map(tuple, in_members[..., k].tolist())) for k in (0, 1)))


@dataclass(frozen=True, eq=False)
class Diagrams:
    origins: Floats  # s of the zero of each run
    ends: Floats  # (runs, 2): s of each run's first and last station
    N: Floats
    y: Diagram  # bending about the stronger axis
    z: Diagram
    lapped: Diagram | None = None  # y as it counts, where some of it lies in strong laps

    def ranges(self, run: Indices, start: Floats, end: Floats) -> tuple[Indices, Indices]:
        """The first and the last point between distances along runs, each on the inner side of a jump or a joint."""
        s = self.y.s
        run_start, run_end = self.ends[run].T
        start, end = (_nearest(s, np.clip(self.origins[run] + x, run_start, run_end)) for x in (start, end))
        # A range has one interval at least. At a jump, it starts at the later point and ends at the earlier.
        last_interval = s.searchsorted(run_end - SAME_PLACE) - 1
        first = np.minimum(s.searchsorted(start + SAME_PLACE) - 1, last_interval)
        last = np.maximum(s.searchsorted(end - SAME_PLACE), first + 1)
        # A range that ends inside a joint stops at its own face: the moment at the other is the next segment's.
        clear = np.r_[-1, (self.y.h > SAME_PLACE).nonzero()[0], len(s)]  # the intervals outside joints
        first_clear, last_clear = clear[clear.searchsorted(first)], clear[clear.searchsorted(last) - 1] + 1
        any_clear = first_clear < last_clear
        return np.where(any_clear, first_clear, first), np.where(any_clear, last_clear, last)

    @cached_property
    def _axial(self) -> dict[int, Extremes]:
        return {1: Extremes(self.N), -1: Extremes(self.N, -1)}

    def largest_axial(self, first: Indices, last: Indices, sign: int) -> Floats:
        return self._axial[sign].over(first, last + 1)


def _nearest(s: Floats, positions: Floats) -> Floats:
    right = np.clip(s.searchsorted(positions), 1, len(s) - 1)
    return np.where(positions - s[right - 1] < s[right] - positions, s[right - 1], s[right])


class _RunStations(NamedTuple):
    """The stations of all runs, end to end."""

    s: Floats
    station: Indices  # among the forces
    member: Indices  # counted through all runs
    sense: Indices
    origins: Floats  # as in `Diagrams`
    ends: Floats

    @property
    def within_member(self) -> Flags:
        """For each interval, whether it is no step to the next member or run."""
        return np.asarray(np.diff(self.member) == 0)


def draw(
    forces: StationForces, runs: Sequence[ResolvedRun], cut_run: Indices, cut_at: Floats, laps: StrongLaps | None
) -> Diagrams:
    """The diagrams, with a point at each cut: a distance along a run at which a range will start or end."""
    axis = _end_to_end(forces, runs)
    cuts = _between_stations(axis, cut_run, cut_at)
    left = axis.s.searchsorted(cuts) - 1  # the station before each cut
    width = axis.s[left + 1] - axis.s[left]
    t = (cuts - axis.s[left]) / width

    def with_cuts(at_stations: Floats, at_cuts: Floats) -> Floats:
        return np.insert(at_stations, left + 1, at_cuts, axis=-1)

    s = with_cuts(axis.s, cuts)
    h = np.diff(s) * np.insert(axis.within_member, left, True)

    def resolved(y: int, z: int, cy: Floats, cz: Floats) -> Floats:
        """Two of the six forces, each with its factor. One with none is not even read."""
        found = forces.values[z][:, axis.station] * cz if cz.any() else forces.values[y][:, axis.station] * cy
        if cz.any() and cy.any():
            found += forces.values[y][:, axis.station] * cy
        return np.asarray(found)

    def diagram(directions: list[tuple[float, float]]) -> Diagram:
        # (Mz, My) points to the compressed side whichever way a member runs, so it resolves like a vector.
        cy, cz = np.array(directions)[axis.member].T
        M, V = resolved(5, 4, cy, cz), resolved(1, 2, axis.sense * cy, axis.sense * cz)
        V[forces.envelope] = 0  # an envelope's shears are not the slopes of its moments
        if len(cuts):
            known = (t, width, M[:, left], M[:, left + 1], V[:, left], V[:, left + 1])
            M, V = with_cuts(M, cubic(*known)), with_cuts(V, cubic_slope(*known))
        return Diagram(s, h, M, V)

    def lapped(y: Diagram, laps: StrongLaps) -> Diagram:
        x, member = forces.x[axis.station], forces.first.searchsorted(axis.station[:-1], side="right") - 1
        cy, cz = np.abs(strong)[axis.member[:-1]].T
        strength = np.where(cz > cy, laps.at(member, (x[:-1] + x[1:]) / 2), 1.0)  # only about the member's own y
        joints = np.flatnonzero(~axis.within_member)  # the moments on their two sides count in their own members
        strength[joints] = np.maximum(strength[joints - 1], strength[joints + 1])
        return replace(y, strength=np.insert(strength, left, strength[left]))

    N, strong = forces.values[0][:, axis.station], [direction for run in runs for direction in run.z]
    y = diagram(strong)
    return Diagrams(
        axis.origins,
        axis.ends,
        N=with_cuts(N, N[:, left] + t * (N[:, left + 1] - N[:, left])),
        y=y,
        z=diagram([direction for run in runs for direction in run.y]),
        lapped=laps and lapped(y, laps),
    )


def _end_to_end(forces: StationForces, runs: Sequence[ResolvedRun]) -> _RunStations:
    members = [each for run in runs for each in run.members]
    in_forces = np.array([forces.index[each.member] for each in members])
    origin, sense = np.array([each.origin for each in members]), np.array([each.sense for each in members])
    first_station = forces.first[in_forces]
    member, station = in_run_order(first_station, forces.first[in_forces + 1] - first_station, sense)
    along_run = origin[member] + sense[member] * forces.x[station]

    run = np.repeat(np.arange(len(runs)), [len(each.members) for each in runs])[member]
    bounds = run.searchsorted(np.arange(len(runs) + 1))
    first, last = bounds[:-1], bounds[1:] - 1  # the points of each run
    origins = np.cumsum(along_run[last] - along_run[first] + _GAP) - along_run[last]
    s = np.maximum.accumulate(along_run + origins[run])  # round-off must not step back where two members meet
    return _RunStations(s, station, member, sense[member], origins, ends=np.column_stack([s[first], s[last]]))


def _between_stations(axis: _RunStations, run: Indices, at: Floats) -> Floats:
    """s of the cuts that need a point of their own: within a member, and at no station."""
    run_start, run_end = axis.ends[run].T
    cuts = np.unique(np.clip(axis.origins[run] + at, run_start, run_end).round(3))
    cuts = cuts[np.abs(cuts - _nearest(axis.s, cuts)) > TOLERANCE]
    return np.asarray(cuts[axis.within_member[axis.s.searchsorted(cuts) - 1]])
