"""All strength checks of some members under all load sets, on whole arrays."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from functools import reduce
from typing import NamedTuple

import numpy as np

from design.codes.interface import NOT_APPLICABLE, Code, MemberChecks, Points, Terms
from design.members.cells import Cells
from design.members.cutting import cut
from design.members.lazy import cached_property
from design.members.repeated import Repeated, tabulate
from design.members.tapers import profiles_at, web_shears
from design.restraints.segments import Layout
from design.restraints.strong_laps import StrongLaps
from design.sections.profile import Profile
from design.sections.resistance import SENSES
from frame.arrays import Flags, Floats, Indices
from frame.forces import StationForces
from frame.stations import SAME_PLACE, between, intervals, peaks

TIE = 1e-9
"""Ratios this close are equal, so that round-off does not choose what governs."""
_TWINS = {"interaction_y": "interaction_z", "interaction_z": "interaction_y"}


class Worst(NamedTuple):
    """One check's largest ratio in each member of a batch."""

    ratio: Floats
    row: Indices
    x: Floats  # a hair to the side of a jump that it belongs to
    shares: Floats | None  # (3, members)
    side: Indices | None = None  # among the cells' sides, for a member check


def first_largest(values: Floats, bounds: Indices) -> Indices:
    """In each group values[bounds[k]:bounds[k + 1]], the first largest value, or the first NaN."""
    values = np.where(np.isnan(values), np.inf, values)
    largest = np.repeat(np.maximum.reduceat(values, bounds[:-1]), np.diff(bounds))
    return np.minimum.reduceat(np.where(values == largest, np.arange(len(values)), len(values)), bounds[:-1])


def pick(values: Floats | float, shape: tuple[int, ...], rows: Indices, columns: Indices) -> Floats:
    return np.broadcast_to(values, shape)[rows, columns]


def _worst(
    terms: Terms, bounds: Indices, preference: Floats | None = None
) -> tuple[Floats, Indices, Indices, Floats | None]:
    """For each group of columns: the largest ratio, its row and column, and its shares."""
    ranked = terms.ratio if preference is None else terms.ratio * (1 + TIE * preference)
    columns = first_largest(ranked.max(axis=0), bounds)
    rows = ranked[:, columns].argmax(axis=0)
    shares = terms.shares and np.array([pick(share, ranked.shape, rows, columns) for share in terms.shares])
    return terms.ratio[rows, columns], rows, columns, shares


def to_points(values: Floats, profiles: Repeated[Profile], strength: Floats | None = None) -> Points:
    """Resolves local forces, (6, load sets, points), onto each profile's axes. `strength` is that of any laps there."""
    N, _, _, _, My, Mz = values
    Vy, Vz = web_shears(values, profiles)
    if any(p.angle or p.mirror for p in profiles.items):
        (yy, yz), (zy, zz) = np.array([p.bending_axes for p in profiles.items])[profiles.index].transpose(1, 2, 0)
        My, Mz = zy * Mz + zz * My, yy * Mz + yz * My
    return Points(N, Vy, Vz, My if strength is None else My / strength, Mz, profiles)


def _faults_passed_on(found: MemberChecks) -> MemberChecks:
    """A critical value that is no number would read as "cannot buckle". It must give no ratio, which bars a pass."""
    critical = [each.values for name, each in found.parameters.items() if name.startswith(("Mcr", "Ncr"))]
    faults = reduce(np.logical_or, map(np.isnan, critical))
    if not faults.any():
        return found
    checks = {name: terms._replace(ratio=np.where(faults, np.nan, terms.ratio)) for name, terms in found.checks.items()}
    return found._replace(checks=checks)


def _in_own_axes(checks: Mapping[str, Terms], swapped: Flags) -> dict[str, Terms]:
    """Where a member's stronger axis is its z, the checks about y and z change names, and so do the moments' shares."""
    renamed = {}
    for name, terms in checks.items():
        twin, shares = checks[_TWINS.get(name, name)], None
        if terms.shares and twin.shares:
            (n, y, z), (twin_n, twin_y, twin_z) = terms.shares, twin.shares
            shares = np.where(swapped, twin_n, n), np.where(swapped, twin_z, y), np.where(swapped, twin_y, z)
        renamed[name] = Terms(np.where(swapped, twin.ratio, terms.ratio), shares)
    return renamed


@dataclass(frozen=True, eq=False)
class Batch:
    code: Code
    layout: Layout
    profiles: Mapping[str, Profile]
    forces: StationForces  # of those members, in their order, then of the others in their runs
    laps: StrongLaps | None  # of the members in `forces`
    given_cells: Cells | None = None  # if the members are part of a longer line, which was cut as a whole

    @cached_property
    def table(self) -> Repeated[Profile]:
        return tabulate(self.profiles.values())

    @cached_property
    def bounds(self) -> Indices:
        """Of the members' stations."""
        return self.forces.first[: len(self.profiles) + 1]

    @cached_property
    def member_of(self) -> Indices:
        return np.repeat(np.arange(len(self.profiles)), np.diff(self.bounds))

    @cached_property
    def inward_x(self) -> Floats:
        """The stations, each moved a hair into the interval that it belongs to."""
        h = np.append(intervals(self.forces), 0)
        return (self.forces.x + np.where(h > SAME_PLACE, 2, -2) * SAME_PLACE)[: self.bounds[-1]]

    def strength_at(self, members: Indices, x: Floats) -> Floats | None:
        return self.laps.at(members, x) if self.laps else None

    def at_stations(self) -> Iterator[tuple[str, Terms]]:
        profiles = profiles_at(self.table, self.member_of, self.forces.x)
        points = to_points(
            self.forces.values[:, :, : self.bounds[-1]], profiles, self.strength_at(self.member_of, self.inward_x)
        )
        for name, check in self.code.section_checks.items():
            yield name, check(points)

    def _mixes(self) -> list[tuple[Floats, Floats]]:
        """Factors on My and Mz that add their shares of the resistances, with the same sign and with opposite signs.

        A section is used most where one of these sums peaks, which under biaxial bending is at neither moment's peak.
        """

        def factors(p: Profile) -> Floats:
            if p.along:  # a taper's ratio does not peak with its moments; it has close stations instead
                return np.zeros((2, 2))
            y, z = np.array(p.bending_axes)[:, ::-1]
            # Without the plastic reserve, which biaxial bending does not get.
            own, gamma = p.resistance.bending, p.preferences.gamma_M0
            M_Rd = [min(own[sense].Mc_Rd, own[sense].M_Rk / gamma) for sense in SENSES]
            strong, weak = min(M_Rd[:2]), min(M_Rd[2:])
            return np.array([z / strong + y / weak, z / strong - y / weak])

        at = np.zeros((len(self.forces.x), 2, 2))
        at[: self.bounds[-1]] = np.array([factors(p) for p in self.table.items])[self.table.index[self.member_of]]
        return [(a, b) for a, b in at.transpose(1, 2, 0)]

    def _section_checks(self) -> dict[str, Worst]:
        found = {}
        for name, terms in self.at_stations():
            ratio, rows, stations, shares = _worst(terms, self.bounds)
            found[name] = Worst(ratio, rows, self.inward_x[stations], shares)
        # A moment may peak between two stations, so those points are checked too.
        extra = peaks(self.forces, self._mixes())
        count = int(extra.after.searchsorted(self.bounds[-1]))
        if not count:
            return found
        owner = self.member_of[extra.after[:count]]
        members, starts = np.unique(owner, return_index=True)
        profiles = Repeated(self.table.items, self.table.index[owner])
        points = to_points(extra.values[:, None, :count], profiles, self.strength_at(owner, extra.x[:count]))
        for name, check in self.code.section_checks.items():
            ratio, _, k, shares = _worst(check(points), np.append(starts, count))
            worst = found[name]
            higher = (ratio > worst.ratio[members]) | np.isnan(ratio)
            m, k = members[higher], k[higher]
            worst.ratio[m], worst.row[m], worst.x[m] = ratio[higher], extra.row[k], extra.x[k]
            if worst.shares is not None and shares is not None:
                worst.shares[:, m] = shares[:, higher]
        return found

    @cached_property
    def cells(self) -> Cells:
        return self.given_cells or cut(self.forces, self.layout.straightened, self.profiles, self.laps)

    @cached_property
    def side_bounds(self) -> Indices:
        members = np.array([self.forces.index[side.member] for side in self.cells.sides])
        return np.asarray(members.searchsorted(np.arange(len(self.profiles) + 1)))

    @cached_property
    def stability(self) -> MemberChecks:
        """With the checks and their shares under the names that the outputs use."""
        found = _faults_passed_on(self.code.member_checks(self.cells))
        swapped = self.cells.profiles.where(lambda p: p.swapped)
        return found._replace(checks=_in_own_axes(found.checks, swapped)) if swapped.any() else found

    def _member_checks(self) -> dict[str, Worst]:
        # Where several cells share an unbraced length and so a ratio, the one with the moment is the place to report.
        moment = self.cells.own_My
        preference = moment / (np.abs(moment) + self.cells.profiles.of(lambda p: p.bending("y", 1).M_Rk))
        found = {}
        for name, terms in self.stability.checks.items():
            ratio, rows, sides, shares = _worst(terms, self.side_bounds, preference)
            found[name] = Worst(ratio, rows, self.cells.x_of_largest_moment(rows, sides), shares, sides)
        return found

    @cached_property
    def worst(self) -> dict[str, Worst]:
        return self._section_checks() | self._member_checks()

    @cached_property
    def _axis(self) -> tuple[Floats, Floats]:
        """All members end to end: where each starts, and where each station lies."""
        x = self.forces.x[: self.bounds[-1]]
        origins = np.cumsum(np.r_[0, x[self.bounds[1:-1] - 1] + 1000])
        return origins, origins[self.member_of] + x

    def forces_at(self, rows: Indices, x: Floats) -> Floats:
        """(6, members): each member's local forces at one point."""
        origins, s = self._axis
        left = np.clip(s.searchsorted(origins + x) - 1, self.bounds[:-1], self.bounds[1:] - 2)
        h = np.maximum(s[left + 1] - s[left], SAME_PLACE)
        t = np.clip((origins + x - s[left]) / h, 0, 1)
        t = np.where(np.minimum(t, 1 - t) * h < 10 * SAME_PLACE, t.round(), t)
        a, b = self.forces.values[:, rows, left], self.forces.values[:, rows, left + 1]
        return np.where(self.forces.envelope[rows] | (t == t.round()), a * (1 - t) + b * t, between(t, h, a, b))

    def sides_at(self, members: Indices, x: Floats) -> Indices:
        """The first of the two sides, one for each sign, of the cell that holds each point."""
        origins, _ = self._axis
        owner = np.repeat(np.arange(len(self.profiles)), np.diff(self.side_bounds))[::2]
        starts = origins[owner] + np.array([side.start for side in self.cells.sides[::2]])
        found = 2 * (starts.searchsorted(origins[members] + x, side="right") - 1)
        return np.asarray(np.clip(found, self.side_bounds[members], self.side_bounds[members + 1] - 2))

    def station_ratios(self) -> dict[str, Floats]:
        """(load sets, stations) for each check. A member check is the same all along its cell, but for `ltb`."""
        ratios = {name: terms.ratio for name, terms in self.at_stations()}
        sides = self.sides_at(self.member_of, self.inward_x)
        for name, terms in self.stability.checks.items():
            ratios[name] = np.maximum(terms.ratio[:, sides], terms.ratio[:, sides + 1])
        if "ltb" in ratios:
            y, z = np.array([p.stability_axes[1] for p in self.table.items])[self.table.index[self.member_of]].T
            My, Mz = self.forces.values[4:, :, : self.bounds[-1]]
            moment = y * Mz + z * My
            if self.laps:  # their strength holds only about the member's own y
                moment /= np.where(np.abs(z) > np.abs(y), self.laps.at(self.member_of, self.inward_x), 1.0)
            rows, own = np.arange(len(moment))[:, None], sides + (moment < 0)
            ratio = self.stability.checks["ltb"].ratio[rows, own]
            share = np.abs(moment) / np.maximum(self.cells.own_My[rows, own], 1e-30)
            ratios["ltb"] = np.where(ratio > 0, np.maximum(ratio, 0) * np.minimum(share, 1), NOT_APPLICABLE)
        return ratios
