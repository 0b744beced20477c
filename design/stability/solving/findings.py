"""What the modes that have been found so far say of each member, and so what any further mode has to beat."""

from collections.abc import Callable, Mapping
from copy import copy
from functools import cache, cached_property
from itertools import compress

import numpy as np

from design.codes.interface import code_named
from design.results.buckling import BOUND, MECHANISM, BuckledShape, Found, FramePoint, Influence
from design.sections.profile import Profile
from design.stability.general_method import NEVER
from design.stability.model.whole import BucklingModel, largest
from design.stability.overwrites import answered_kinds
from design.stability.solving.demand import Demand, Demands
from design.stability.solving.governing import IN_PLANE, GoverningModes, answered, inverse
from design.stability.solving.modes import Modes
from design.stability.solving.shapes import Shapes
from frame.arrays import Flags, Floats
from frame.forces import LoadSet

Enough = Callable[[], Mapping[str, float]]
"""Gives a ratio for each member, below which the frame's cannot govern. It is asked only when that is needed."""
REPORTED = 1e4  # alpha_cr_op is given up to this
SET_ASIDE = 0.8
"""A cell that needs no higher mode keeps this share of its own buckling load while the others' modes are sought."""
_OF_ALPHA_CR = 0.9  # the analysis knows no twist
_SURELY = 1.01  # ratios are found here from tables of resistances, which are a little low between their steps


class KnownModes:
    """The modes of one load set that have been found so far, numbered from 0."""

    def __init__(self, cells: int, shapes: Shapes, load_set: LoadSet) -> None:
        modes = dict[int, tuple[Modes, int]]()
        self.load_set, self._modes, self.factors = load_set, modes, np.zeros(0)
        self.every = GoverningModes(cells)
        self.counted = GoverningModes(cells)  # without those that the engineer has answered for
        self.shape = cache(lambda number: shapes.of(*modes[number], load_set))  # not of self, to be freed at once

    @property
    def count(self) -> int:
        return len(self.factors)

    def add(self, modes: Modes, spoken_for: Flags) -> None:
        """Of the earlier modes, only those that govern a cell keep their shapes."""
        self.every.add(modes, self.count, modes.factors <= BOUND)
        self.counted.add(modes, self.count, (modes.factors <= BOUND) & ~spoken_for)
        governing = self._modes.keys() & np.union1d(self.every.mode, self.counted.mode).tolist()
        kept = {number: (own.only(k), 0) for number, (own, k) in self._modes.items() if number in governing}
        self._modes.clear()
        self._modes.update(kept)
        self._modes.update({self.count + k: (modes, k) for k in range(len(modes.factors))})
        self.factors = np.r_[self.factors, modes.factors]


class ModeFindings:
    def __init__(
        self, model: BucklingModel, profiles: Mapping[str, Profile], enough: Enough, by_lines: bool = False
    ) -> None:
        """With `by_lines`, a cell's need holds for its whole line. That misses less, and solves many more load sets."""
        self._sharing_needs = model.cell_line if by_lines else model.cell_segment
        self._model, self._found = model, Found()
        self.demands = Demands(model, profiles, code_named(model.job.preferences.code))
        self._answers = np.array([answered_kinds(model.job, name) for name in model.cell_member])
        self.checked = self.demands.cells
        self._names, self._member = np.unique(self.demands.members, return_inverse=True)
        limits = [profiles[name].overwrites.limit or profiles[name].preferences.limit for name in self._names]
        self.limit = np.array(limits)[self._member]
        self._given = enough
        self._best, self._best_overruled = np.zeros((2, len(self._names)))
        self._weakest = np.full(len(model.cell_member), np.inf)  # the lowest factor of each cell so far
        self.in_plane = np.full(len(model.cell_member), NEVER)
        """For each cell, a safe share of its lowest factor in its plane so far."""
        self.flexibility = np.zeros(len(self.checked))
        """Of each checked cell, the largest 1 / Ncr about its stronger axis so far."""

    @cached_property
    def _enough(self) -> Floats:
        given = self._given()
        return np.array([given.get(name, 0.0) for name in self._names])

    @property
    def to_beat(self) -> Floats:
        """For each checked cell, the ratio that its member has anyway."""
        return np.asarray(np.maximum(self._best, self._enough)[self._member])

    @property
    def passing(self) -> Flags:
        """For each checked cell, whether its member may still pass."""
        best, enough = self._best[self._member], self._enough[self._member]
        return np.asarray((best <= _SURELY * self.limit) & (enough < self.limit))

    @property
    def least(self) -> float:
        highest = REPORTED if self._model.mesh.joints.normal is None else BOUND  # a plane frame's may never be found
        return min((shape.factor for shape in self._found.lowest.values()), default=highest)

    @property
    def state(self) -> Floats:
        """All that the cells' needs depend on, beside their forces."""
        return np.concatenate(
            [self.to_beat, self.flexibility, self.in_plane, np.minimum(self._weakest, 1.1), [self.least]]
        )

    def by_member(self, values: Floats) -> Floats:
        """The largest over each member's cells."""
        found = np.zeros(len(self._names))
        np.maximum.at(found, self._member, values)
        return found

    def levels(self, needs: Floats, floor: float = 0.0) -> Floats:
        """For all cells, from the needs of those that are checked. Each must stand, unless it is known to buckle.

        No mode lies below `floor`, so a cell that needs no more is set aside.
        """
        levels = np.where(self._weakest > 1, 1.0, SET_ASIDE * self._weakest).clip(SET_ASIDE * floor)
        levels[self.checked] = np.maximum(levels[self.checked], needs)
        return largest(self._sharing_needs, levels)

    @property
    def not_failing(self) -> Flags:
        """For all cells, checked or not."""
        found = np.ones(len(self._weakest), dtype=bool)
        found[self.checked] = self.passing
        return found

    def in_plane_bound(self, row: int) -> float:
        """The highest factor in the plane on which a pass may rest, unless the frame is shown to stand at more.

        A column buckles in its plane with all that lean on it, whichever way they are turned. alpha_cr knows of those.
        """
        return min(_OF_ALPHA_CR * (self._model.job.forces.load_sets[row].alpha_cr or 0.0), float(self.in_plane.min()))

    def branch(self) -> "ModeFindings":
        """A copy, in which a load set can be solved while others are."""
        own = copy(self)
        own._best, own._best_overruled = self._best.copy(), self._best_overruled.copy()
        own._found = Found(lowest=dict(self._found.lowest))
        return own

    def take(self, branch: "ModeFindings") -> None:
        found, new = self._found, branch._found
        for best, points, new_best, new_points in (
            (self._best, found.points, branch._best, new.points),
            (self._best_overruled, found.overruled, branch._best_overruled, new.overruled),
        ):
            points |= {name: new_points[name] for name in self._names[new_best > best].tolist()}
            np.maximum(best, new_best, out=best)
        found.lowest |= new.lowest
        found.faulty |= new.faulty
        for shape in new.answered:
            found.add_answered(shape)
        self._weakest = np.minimum(self._weakest, branch._weakest)
        self.in_plane = np.minimum(self.in_plane, branch.in_plane)
        self.flexibility = np.maximum(self.flexibility, branch.flexibility)

    def keep(self, modes: Modes, known: KnownModes, demand: Demand) -> None:
        """Takes what some new modes say of alpha_cr_op, and of each member's ratio."""
        first, spoken_for, name = known.count, answered(modes, self._answers), known.load_set.name
        known.add(modes, spoken_for)
        if name not in self._found.lowest and not modes.stays_in_plane.all():
            self._found.lowest[name] = known.shape(first + int(modes.stays_in_plane.argmin()))
        if (excused := spoken_for.all(axis=0) & (modes.factors <= 1)).any():
            self._found.add_answered(known.shape(first + int(excused.argmax())))
        self._weakest = np.minimum(self._weakest, inverse(known.every.lowest))
        in_plane = inverse(known.every.load[IN_PLANE] / (1 - known.every.covered[IN_PLANE]))
        self.in_plane = np.minimum(self.in_plane, SET_ASIDE * in_plane)
        compression = np.maximum(demand.forces[0].max(axis=0), 1.0)
        self.flexibility = np.maximum(self.flexibility, known.counted.load[IN_PLANE, self.checked] / compression)
        self._record(demand, known.counted, known.shape, self._best, self._found.points)
        if self._answers.any():
            self._record(demand, known.every, known.shape, self._best_overruled, self._found.overruled)

    def keep_sway(self, governing: GoverningModes, shape: BuckledShape, demand: Demand) -> None:
        self._record(demand, governing, [shape].__getitem__, self._best, self._found.points)

    def concluded(self, whole: bool) -> Found:
        """`whole` says that no load set and no mode was passed over."""
        for name, best, enough in zip(self._names, self._best, self._enough, strict=True):
            point = self._found.points.get(name)
            if point and not whole and best < enough and not point.buckled:
                del self._found.points[name]  # another load set may give more
        self._found.mechanism = bool(self._weakest.min() <= 100 * MECHANISM)
        return self._found

    def _record(
        self,
        demand: Demand,
        governing: GoverningModes,
        shape: Callable[[int], BuckledShape],
        best: Floats,
        points: dict[str, FramePoint],
    ) -> None:
        """Keeps each member's governing point, where this load set gives a higher ratio than its `best`."""
        ratios = (demand.ratios(governing.factors(self.checked)) * (governing.lowest[self.checked] > 0)).round(7)
        self._found.faulty.update(compress(self.demands.members, np.isnan(ratios.sum(axis=0))))
        ratios = np.where(np.isnan(ratios), 0.0, ratios)
        worst = ratios.max(axis=0)
        for k in np.flatnonzero(worst == self.by_member(worst)[self._member]):
            if worst[k] > best[self._member[k]]:
                best[self._member[k]], point, cell = worst[k], ratios[:, k].argmax(), self.checked[k]
                modes = zip(governing.mode[:, cell], governing.part[:, cell], governing.covered[:, cell], strict=True)
                lateral, in_plane = (
                    Influence(shape(int(m)), float(p), float(c)) if m >= 0 else None for m, p, c in modes
                )
                N, My, Mz = demand.forces[:, point, k].tolist()
                points[self.demands.members[k]] = FramePoint(
                    x=float(demand.x[point, k]),
                    N=N,
                    My=My,
                    Mz=Mz,
                    lateral=lateral,
                    in_plane=in_plane,
                    by_weak_moment=float(governing.by_weak_moment[cell]),
                    by_axial_force=float(governing.by_axial_force[cell]),
                    amplified=(bool(self.demands.amplified[0, k]), bool(self.demands.amplified[1, k])),
                )
