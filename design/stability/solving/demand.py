"""The most heavily used cross-sections of every cell that is checked, and their ratios for any buckling factors."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from functools import lru_cache
from typing import Any

import numpy as np

from design.codes.interface import Code, code_of
from design.members.repeated import tabulate
from design.members.tapers import profiles_at
from design.record.expressions import Value
from design.record.steps import silent
from design.restraints.sheeting import held_side
from design.restraints.strong_laps import strong_laps
from design.sections.profile import Profile
from design.stability.general_method import BucklingFactors, CriticalSection, general_method
from design.stability.model.elements import GAUSS
from design.stability.model.sampling import Sampler
from design.stability.model.whole import BucklingModel
from design.stability.ratio import load_level
from design.stability.solving.points import CellPoints
from frame.arrays import Floats, Indices

_SQUARES = np.r_[0, np.geomspace(0.04, 30, 46), 100]  # of the slendernesses at which resistances are tabulated
_STEPS = np.diff(_SQUARES)
_POINTS = np.sort(np.r_[1e-5, GAUSS, 0.5, 1 - 1e-5])  # of an element


@dataclass(frozen=True, eq=False)
class Demand:
    """Some cross-sections under their forces.

    For one load set they are (3, checked cells): those with the most of all three forces, of N and My, and of N.
    """

    source: "Demands"
    points: Indices  # among all points of the checked members
    forces: Floats  # (3, ...): the compression, and the two moments with their signs

    def __getitem__(self, key: Any) -> "Demand":
        return Demand(self.source, self.points[key], np.array([each[key] for each in self.forces]))

    @property
    def x(self) -> Floats:
        return np.asarray(self.source.x[self.points])

    def section(self) -> CriticalSection:
        return self.source.section(self.points, self.forces)

    def used(self) -> Floats:
        """The ratios without buckling."""
        return np.asarray((np.abs(self.forces) / self.section().stocky).sum(axis=0))

    def ratios(self, factors: BucklingFactors) -> Floats:
        return np.asarray(general_method(self.section(), factors)[0])

    def worst_ratios(self, lateral: Value, in_plane: Value) -> Floats:
        """Whatever drives the lateral mode. Mz does most harm where it drives all of it, or none.

        The higher resistances of a stocky member are left out, since a smaller force might lose them.
        """
        s, factors = self.section(), BucklingFactors(lateral, in_plane, lateral, 0.0, 1.0)
        section = s._replace(closed=False, stocky=(s.column("op", 0.0), s.beam("y", 0.0), s.beam("z", 0.0)))
        ratios = (general_method(section, factors._replace(by_weak_moment=share))[0] for share in (0.0, 1.0))
        return np.asarray(np.maximum(*ratios))


@lru_cache(maxsize=256)
def _flexibilities(profile: Profile) -> Floats:
    """The inverse of each design resistance over the table's slendernesses: two for N, and four for the moments."""
    curves, slenderness = code_of(profile).curves, np.sqrt(_SQUARES)
    with silent():
        columns = [curves.column(profile, mode, slenderness) for mode in ("op", "y")]
        beams = [curves.beam(profile, axis, sign, slenderness) for axis in "yz" for sign in (1, -1)]
    return np.asarray(1 / np.array([*columns, *beams]))


class Demands:
    def __init__(self, model: BucklingModel, profiles: Mapping[str, Profile], code: Code) -> None:
        job, self._code = model.job, code
        self.cells: Indices = np.array([k for k, name in enumerate(model.cell_member) if name in profiles], np.intp)
        self.members = [model.cell_member[k] for k in self.cells]
        own = [e for e in model.mesh.elements if e.member in profiles]
        clear = np.array([job.forces.x[job.forces.stations(e.member)][[0, -1]] for e in own])
        x = np.array([(e.start, e.end) for e in own]) @ [1 - _POINTS, _POINTS]
        x = np.clip(x, clear[:, :1], clear[:, 1:])
        if laps := strong_laps(job, [e.member for e in own]):
            _to_lap_ends(x, laps.ends)
        for k, element in enumerate(own):
            if profiles[element.member].along:
                x[k] = _at_stations(x[k], job.forces.x[job.forces.stations(element.member)])
        self.x = x.ravel()
        sampler = Sampler(job.forces, [e.member for e in own for _ in _POINTS], self.x[None], wanted=(0, 4, 5))
        self._cell = self.cells.searchsorted(model.cell_of[np.isin(model.cell_of, self.cells)]).repeat(len(_POINTS))
        self._first = self._cell.searchsorted(np.arange(len(self.cells)))

        table = profiles_at(tabulate(profiles[name] for name in self.members), self._cell, self.x)
        self._items = table.items
        held = np.array([held_side(job, name) for name in self.members])[self._cell]
        self._profile, curves = table.index, [(p, code_of(p).curves) for p in table.items]
        senses = [(axis, sign) for axis in "yz" for sign in (1, -1)]
        self._tables = np.full((len(table.items), 6, len(_SQUARES)), np.nan)  # filled as they are needed
        self._reference = np.array([[c.squash(p), *(c.moment(p, *s) for s in senses)] for p, c in curves])
        self._stocky = np.array([[p.resistance.Nc_Rd, *(p.bending(*s).Mc_Rd for s in senses)] for p in table.items])
        self._axes = np.array([p.stability_axes[::-1] for p in table.items])
        self._levers = np.array([[_lever(p, axis) * c.shifts for axis in "yz"] for p, c in curves])
        self._closed = table.where(lambda p: p.closed)[self._first]
        self._magnified = table.where(lambda p: code_of(p).curves.magnifies or p.flexible_braces)[self._first]
        second_order = job.forces.second_order
        lacking = np.array([[not second_order or p.unbowed[p.axis_name(a) == "z"] for a in "yz"] for p in table.items])
        self.amplified = np.logical_or.reduceat((lacking | (self._levers != 0))[self._profile], self._first).T
        axes = self._axes[self._profile]
        if laps:  # the moment about the section's y counts over their strength
            strength = laps.at(np.arange(len(own)).repeat(len(_POINTS)), self.x)
            axes[np.arange(len(axes)), table.where(lambda p: p.swapped).astype(int)] /= strength[:, None]
        at_points = 1 / self._reference[self._profile], axes, self._levers[self._profile]
        along = (np.moveaxis(each, 0, -1) for each in at_points)
        self._points = CellPoints(sampler, self._cell, self._profile, held, *map(np.ascontiguousarray, along))

    def of(self, values: Iterable[Floats], cells: Indices | None = None) -> Demand:
        """(3, load sets, cells), from each load set's values at the stations."""
        own = self._points if cells is None else self._points.within(cells)
        points, forces = zip(*map(own.most_used, values), strict=True)
        return self._demand(np.stack(points, axis=1), np.stack(forces, axis=2))

    def at_most(self, low: Floats, high: Floats) -> tuple[Demand, Indices]:
        """The largest forces that values within a range can give, for every pair of senses; and their cells.

        At one factor, more of N or My makes the other terms smaller. So they are also left out, singly and together.
        """
        points, forces = self._points.largest(low, high)
        acts = forces != 0
        both, any_with_Mz = np.flatnonzero(acts[0] & acts[1]), np.flatnonzero((acts[0] | acts[1]) & acts[2])
        corners = ((both, (0, 1, 1)), (both, (1, 0, 1)), (any_with_Mz, (0, 0, 1)))
        points = np.concatenate([points, *(points[own] for own, _ in corners)])
        forces = np.hstack([forces, *(forces[:, own] * np.array(kept)[:, None] for own, kept in corners)])
        return self._demand(points, forces), self._cell[points]

    def _demand(self, points: Indices, forces: Floats) -> Demand:
        for k in np.flatnonzero(np.bincount(self._profile[points].ravel())).tolist():
            self._tables[k] = _flexibilities(self._items[k])
        return Demand(self, points, forces)

    def section(self, points: Indices, forces: Floats) -> CriticalSection:
        profile, cell = self._profile[points], self._cell[points]
        sense = {"y": 1 + (forces[1] < 0), "z": 3 + (forces[2] < 0)}
        tables = self._tables.ravel()

        def resistance(curve: Indices | int, slenderness: Value) -> Floats:
            square = slenderness**2
            k = _interval(square)
            place = (6 * profile + curve) * len(_SQUARES) + k
            low, high = tables[place], tables[place + 1]
            return np.asarray(1 / (low + (high - low) * (square - _SQUARES[k]) / _STEPS[k]))

        def of(table: Floats) -> tuple[Floats, Floats, Floats]:
            flat, first = table.ravel(), profile * table.shape[1]
            return flat[first], flat[first + sense["y"]], flat[first + sense["z"]]

        N_Ed, M_y_Ed, M_z_Ed = np.abs(forces)
        return CriticalSection(
            N_Ed,
            M_y_Ed,
            M_z_Ed,
            *of(self._reference),
            stocky=of(self._stocky),
            column=lambda mode, slenderness: resistance(int(mode == "y"), slenderness),
            beam=lambda axis, slenderness: resistance(sense[axis] + 1, slenderness),
            closed=self._closed[cell],
            level=load_level(self._code),
            amplified=(self.amplified[0][cell], self.amplified[1][cell]),
            magnified=self._magnified[cell],
        )


def _interval(square: Value) -> Indices:
    """The step of `_SQUARES` that a value lies in. They rise in equal ratios, but for the first and the last."""
    steps = np.log(np.fmax(square, 0.99 * _SQUARES[1]) / _SQUARES[1]) / np.log(_SQUARES[2] / _SQUARES[1])
    return np.asarray(np.minimum(steps + 1, len(_STEPS) - 1).astype(np.intp))


def _at_stations(x: Floats, stations: Floats) -> Floats:
    """Moves an element's points to its ends or to the stations within it, so that a taper needs few more sections."""
    places = np.r_[x[0], stations[(stations > x[0]) & (stations < x[-1])], x[-1]]
    return np.asarray(places[np.abs(x[:, None] - places).argmin(axis=1)])


def _to_lap_ends(x: Floats, ends: Floats) -> None:
    """Moves the nearest inner point of an element to the end of a lap within it, where one section takes over."""
    for end in ends:
        k = np.flatnonzero((x[:, 0] < end) & (end < x[:, -1]))
        x[k, 1 + np.abs(x[k, 1:-1] - end[k, None]).argmin(axis=1)] = end[k]


def _lever(profile: Profile, axis: str) -> float:
    """How far the effective centroid in compression shifts, for the moment about a stability axis."""
    e = profile.resistance.e_z if profile.axis_name(axis) == "y" else profile.resistance.e_y
    return e if abs(e) > 1e-9 else 0.0
