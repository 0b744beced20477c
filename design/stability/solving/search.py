"""Finds the modes that bear on each member, in the load sets that could govern.

A small frame has all its modes found, up to the bound. A large one has too many. There each cell is given its need:
the factor below which it would raise its member's ratio. One factorisation shows whether the frame stands with every
cell loaded that far, and another that no mode lies below the lowest one known. Only a load set that fails is solved.
"""

from collections.abc import Callable, Mapping, Sequence
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace
from functools import cache, cached_property
from itertools import compress

import numpy as np

from design.codes.interface import code_named
from design.inputs.job import Job
from design.restraints.segments import Layout
from design.results.buckling import BOUND, MECHANISM, BuckledShape, Found, FramePoint, Influence
from design.sections.profile import Profile
from design.stability import messages
from design.stability.general_method import NEVER, BucklingFactors
from design.stability.model.actions import Actions
from design.stability.model.whole import BucklingModel, largest
from design.stability.overwrites import answered_kinds
from design.stability.solving.condensed import Condensed
from design.stability.solving.demand import Demand, Demands
from design.stability.solving.governing import IN_PLANE, LATERAL, GoverningModes, answered, inverse
from design.stability.solving.hidden_sway import hidden_sway
from design.stability.solving.modes import ModeReader, Modes
from design.stability.solving.shapes import Shapes
from design.stability.solving.solver import lowest_modes, modes_passed
from frame.arrays import Flags, Floats
from frame.forces import LoadSet

SMALL, LARGE = 5_000, 400_000
"""Unknowns times load sets: up to the first every load set is solved, and from the second only what could govern."""
_MOST_AT_ONCE = 32  # modes
_CROWDED = 20_000  # unknowns
_THREADS, _WAVE = 2, 8  # load sets are tested in waves, so that no result depends on which thread is the quicker
_TRIED = np.r_[NEVER, np.geomspace(BOUND, 0.05, 18)]
_REPORTED = 1e4  # alpha_cr_op is given up to this
_IN_PLANE_NEED = 20.0  # of a large frame; a higher mode adds less than a twentieth to a ratio
_CLOSE = 1.005  # a ratio that could rise by no more than this is left, unless that would pass its limit
_NUDGE = 0.05  # of the axial forces
_SET_ASIDE = 0.8
"""A cell that needs no higher mode keeps this share of its own buckling load while the others' modes are sought."""


def search(
    job: Job, layout: Layout, profiles: Mapping[str, Profile], enough: Mapping[str, float], quick: bool = False
) -> Found:
    """`enough` is a ratio for each member, below which the frame's cannot govern."""
    model, rows = BucklingModel(job, layout, profiles), job.forces.rows("ULS")
    size = model.mesh.freedoms.count * len(rows)
    if profiles:
        found = ModeSearch(model, profiles, enough if quick or size > LARGE else {}).run(rows, size <= SMALL)
    else:
        found = _lowest_alone(model, rows, size <= SMALL)
    if forks := model.mesh.joints.spinning:
        found.assumptions += (messages.FORKS.format(messages.names(forks)),)
    if idle := model.mesh.idle_warping:
        found.warnings += (messages.IDLE_WARPING.format(messages.names(list(dict.fromkeys(idle)))),)
    return found


def _lowest_alone(model: BucklingModel, rows: Sequence[int], whole: bool) -> Found:
    """alpha_cr_op of a frame that has no member to be checked."""
    found, assembly, reader, shapes = Found(), model.stiffness.assembly, ModeReader(model), Shapes(model)
    active = np.ones((2, len(model.cell_of)))
    for row in rows:
        actions, load_set = model.loading.of(row), model.job.forces.load_sets[row]
        G = model.loading.entries(actions, *active) + actions.ties
        least = min((shape.factor for shape in found.lowest.values() if not whole), default=_REPORTED)
        if passed := modes_passed(assembly, actions.elastic + least * G):
            factors, vectors = lowest_modes(assembly, actions.elastic, G, min(passed, _MOST_AT_ONCE // 4), 0.5)
            modes = reader.read(actions, np.maximum(factors, MECHANISM), vectors, active)
            if not modes.stays_in_plane.all():
                found.lowest[load_set.name] = shapes.of(modes, int(modes.stays_in_plane.argmin()), load_set)
    return found


class _KnownModes:
    """The modes of one load set that have been found so far, numbered from 0."""

    def __init__(self, cells: int, shapes: Shapes, load_set: LoadSet) -> None:
        self.load_set, self._modes = load_set, list[tuple[Modes, int]]()
        self.every = GoverningModes(cells)
        self.counted = GoverningModes(cells)  # without those that the engineer has answered for
        self.shape = cache(lambda number: shapes.of(*self._modes[number], load_set))

    @property
    def count(self) -> int:
        return len(self._modes)

    def add(self, modes: Modes, spoken_for: Flags) -> None:
        self.every.add(modes, self.count, modes.factors <= BOUND)
        self.counted.add(modes, self.count, (modes.factors <= BOUND) & ~spoken_for)
        self._modes += [(modes, k) for k in range(len(modes.factors))]


class ModeSearch:
    def __init__(self, model: BucklingModel, profiles: Mapping[str, Profile], enough: Mapping[str, float]) -> None:
        self._model, self._load_sets, self._cells = model, model.job.forces.load_sets, len(model.cell_member)
        self._demands = Demands(model, profiles, code_named(model.job.preferences.code))
        self._reader, self._shapes = ModeReader(model), Shapes(model)
        self._answers = np.array([answered_kinds(model.job, name) for name in model.cell_member])
        self._checked = self._demands.cells
        self._names, self._member = np.unique(self._demands.members, return_inverse=True)
        self._limit = np.array([profiles[n].overwrites.limit or profiles[n].preferences.limit for n in self._names])
        self._enough = np.array([enough.get(name, 0.0) for name in self._names])
        self._best, self._best_overruled = np.zeros((2, len(self._names)))
        self._weakest = np.full(self._cells, np.inf)  # the lowest factor of each cell so far
        self._flexibility = np.zeros(len(self._checked))  # the largest 1 / Ncr about the stronger axis so far
        self._found = Found()

    def run(self, rows: Sequence[int], whole: bool) -> Found:
        """With `whole`, no load set and no mode below the bound is passed over."""
        demands = {row: self._demands.of(row) for row in rows}
        first, rest = (list(rows), []) if whole else self._by_promise(demands)
        for row in first:
            self._solve(row, demands[row], whole)
        with ThreadPoolExecutor(_THREADS) as pool:
            for start in range(0, len(rest), _WAVE):
                wave, solved = rest[start : start + _WAVE], False
                doubtful = list(pool.map(self._could_govern, wave, map(demands.get, wave)))
                for row in compress(wave, doubtful):
                    # Each solution raises the ratios to beat, which may clear the rest of the wave.
                    if not solved or self._could_govern(row, demands[row]):
                        self._solve(row, demands[row], False)
                        solved = True
        for row in rows:
            if hidden := hidden_sway(self._model, self._load_sets[row]):
                self._record(demands[row], hidden[0], [hidden[1]].__getitem__, self._best, self._found.points)
        for name, best, enough in zip(self._names, self._best, self._enough, strict=True):
            point = self._found.points.get(name)
            if point and not whole and best < enough and not point.buckled:
                del self._found.points[name]  # another load set may give more
        self._found.mechanism = bool(self._weakest.min() <= 100 * MECHANISM)
        return self._found

    @cached_property
    def _condensed(self) -> Condensed:
        return Condensed(self._model.stiffness.assembly, self._model.mesh.at_joints)

    def _by_member(self, values: Floats) -> Floats:
        found = np.zeros(len(self._names))
        np.maximum.at(found, self._member, values)
        return found

    def _by_promise(self, demands: Mapping[int, Demand]) -> tuple[list[int], list[int]]:
        """The load sets to solve in any case, and the others: those first that use most members most."""
        stable, rows = GoverningModes(self._cells).factors(self._checked), list(demands)
        used = np.array([self._by_member(demand.ratios(stable).max(axis=0)) for demand in demands.values()]).round(9)
        promise = ((used / np.maximum(used.max(axis=0), 1e-9)) ** 20).sum(axis=1)
        order = np.argsort(-promise.round(6), kind="stable").tolist()
        first = {order[0], *used.argmax(axis=0).tolist()} if not self._enough.any() else {order[0]}
        return [rows[k] for k in order if k in first], [rows[k] for k in order if k not in first]

    def _needs(self, demand: Demand, known: BucklingFactors) -> Floats:
        """For every cell, the factor below which another lateral mode would raise its member's ratio."""
        s, unknown = demand.section, known.lateral >= NEVER
        n, m_y, m_z = s.N_Ed / s.N_Rk, s.M_y_Ed / s.M_y_Rk, s.M_z_Ed / s.M_z_Rk
        known = known._replace(
            by_weak_moment=np.where(unknown, (m_z > m_y).all(axis=0), known.by_weak_moment),
            by_axial_force=np.where(unknown, (n > m_y).all(axis=0), known.by_axial_force),
        )
        tried = _TRIED[:, None, None]
        ratios = demand.ratios(known._replace(lateral=tried, lowest=tried)).max(axis=1)
        best, limit = np.maximum(self._best, self._enough)[self._member], self._limit[self._member]
        best = np.maximum(best, np.minimum(ratios[0], limit))
        target = np.where(best > limit, best * _CLOSE, np.minimum(best * _CLOSE, limit))
        # The ratio is all but linear in the inverse of the factor, between two that are tried.
        k, columns = np.clip((ratios <= target).cumprod(axis=0).sum(axis=0), 1, len(_TRIED) - 1), np.arange(len(target))
        low, high = ratios[k - 1, columns], ratios[k, columns]
        share = np.clip((target - low) / np.maximum(high - low, 1e-12), 0, 1)
        need = np.minimum(inverse((1 - share) / _TRIED[k - 1] + share / _TRIED[k]), BOUND)
        # Every cell must be shown to stand, unless it is known to buckle already.
        needs = np.where(self._weakest > 1, 1.0, _SET_ASIDE * self._weakest)
        needs[self._checked] = np.maximum(needs[self._checked], np.minimum(need, known.lateral))
        return largest(self._model.cell_segment, needs)

    def _geometric(self, actions: Actions, levels: Floats) -> Floats:
        """With each cell's forces at their own factors: (2, cells), lateral and in the plane."""
        return self._model.loading.entries(actions, *levels[:, self._model.cell_of])

    def _could_govern(self, row: int, demand: Demand) -> bool:
        actions = self._model.loading.of(row)
        in_plane = inverse(np.minimum(demand.forces[0].max(axis=0) * self._flexibility, 1))
        needs = self._needs(demand, GoverningModes(self._cells).factors(self._checked)._replace(in_plane=in_plane))
        each_at_its_need = self._geometric(actions, np.array([needs, needs])) + np.median(needs) * actions.ties
        if not self._condensed.stands(actions.elastic + each_at_its_need):
            return True
        least = min((shape.factor for shape in self._found.lowest.values()), default=BOUND)
        G = self._geometric(actions, np.ones((2, self._cells))) + actions.ties
        return not self._condensed.stands(actions.elastic + max(least / _CLOSE, float(least > 1)) * G)

    def _actions(self, row: int) -> Actions:
        """A plane frame may be free to swing like a gate, on which its loads do no work. A nudge shows it."""
        loading = self._model.loading
        actions = loading.of(row)
        if self._model.mesh.joints.inactive:
            nudged = loading.with_more_compression(actions, _NUDGE)
            G = self._geometric(nudged, np.ones((2, self._cells))) + (1 - _NUDGE) * actions.ties
            if modes_passed(self._model.stiffness.assembly, actions.elastic + 100 * MECHANISM * G):
                return replace(nudged, ties=(1 - _NUDGE) * actions.ties)
        return actions

    def _solve(self, row: int, demand: Demand, whole: bool) -> None:
        """The lowest modes; then, with the cells that need no more set aside, the lowest of the rest, and so on."""
        model, assembly, actions = self._model, self._model.stiffness.assembly, self._actions(row)
        known = _KnownModes(self._cells, self._shapes, self._load_sets[row])
        compressed = model.by_cell(np.maximum(-actions.forces[0], 0)).max(axis=1) > 0
        # These three are (2, cells): for modes out of the web's plane, and in it.
        active = np.ones((2, self._cells), dtype=bool)  # the forces that grow with the factor
        levels = np.zeros((2, self._cells))  # the fixed factor on those that are set aside
        needs = np.full((2, self._cells), BOUND)
        K, reached = actions.elastic, 0.5
        while active.any():
            while known.count and modes_passed(assembly, K := actions.elastic + self._geometric(actions, levels)):
                levels *= _SET_ASIDE
            G, top = self._geometric(actions, active * 1.0) + actions.ties, float(needs[active].max())
            wanted = modes_passed(assembly, K + top * G)
            if known.count and not wanted:
                break
            count = min(max(wanted, 1), 4 * _MOST_AT_ONCE if whole else _MOST_AT_ONCE)
            factors, vectors = lowest_modes(assembly, K, G, count, self._guess(K, G, _SET_ASIDE * reached, top))
            if not (count := int((factors <= _REPORTED).sum())):
                break
            factors = np.maximum(factors[:count], MECHANISM)
            modes = self._reader.read(actions, factors, vectors[:, :count], active[:, model.cell_of] * 1.0)
            self._keep(modes, known, demand)
            if wanted <= (factors <= top * (1 + 1e-6)).sum():
                break

            reached = float(factors[factors <= top].max(initial=factors[0]))
            needs[LATERAL] = self._needs(demand, known.every.factors(self._checked))
            in_plane = compressed * (BOUND if whole else np.maximum(needs[LATERAL], _IN_PLANE_NEED))
            needs[IN_PLANE] = np.minimum(in_plane, inverse(known.every.load[IN_PLANE]))
            # The solver may miss the twin of a mode, so only a count proves that none is missing.
            complete = modes_passed(assembly, K + reached / _CLOSE * G) <= (factors < reached / _CLOSE).sum()
            parts = (np.array([modes.part_lateral, modes.part_in_plane]) * (1 - modes.covered)).max(axis=2) * active
            done = active & ((needs <= reached * complete) | (parts >= parts.max()))
            levels = np.where(done, _SET_ASIDE * np.minimum(reached, inverse(known.every.lowest)), levels)
            active &= ~done
        compression = np.maximum(demand.forces[0].max(axis=0), 1.0)
        self._flexibility = np.maximum(self._flexibility, known.counted.load[IN_PLANE, self._checked] / compression)

    def _guess(self, K: Floats, G: Floats, low: float, high: float) -> float:
        """A factor below the next mode. A large frame's modes lie so close together that it must be only just below."""
        for _ in range(9 if self._model.stiffness.assembly.size > _CROWDED else 0):
            middle = (low * high) ** 0.5
            low, high = (middle, high) if self._condensed.stands(K + 1.01 * middle * G) else (low, middle)
        return low

    def _keep(self, modes: Modes, known: _KnownModes, demand: Demand) -> None:
        """Takes what some new modes say of alpha_cr_op, and of each member's ratio."""
        first, spoken_for, name = known.count, answered(modes, self._answers), known.load_set.name
        known.add(modes, spoken_for)
        if name not in self._found.lowest and not modes.stays_in_plane.all():
            self._found.lowest[name] = known.shape(first + int(modes.stays_in_plane.argmin()))
        if (excused := spoken_for.all(axis=0) & (modes.factors <= 1)).any():
            self._found.add_answered(known.shape(first + int(excused.argmax())))
        self._weakest = np.minimum(self._weakest, inverse(known.every.lowest))
        self._record(demand, known.counted, known.shape, self._best, self._found.points)
        if self._answers.any():
            self._record(demand, known.every, known.shape, self._best_overruled, self._found.overruled)

    def _record(
        self,
        demand: Demand,
        governing: GoverningModes,
        shape: Callable[[int], BuckledShape],
        best: Floats,
        points: dict[str, FramePoint],
    ) -> None:
        """Keeps each member's governing point, where this load set gives a higher ratio than its `best`."""
        ratios = (demand.ratios(governing.factors(self._checked)) * (governing.lowest[self._checked] > 0)).round(7)
        self._found.faulty.update(compress(self._demands.members, np.isnan(ratios.sum(axis=0))))
        ratios = np.where(np.isnan(ratios), 0.0, ratios)
        worst = ratios.max(axis=0)
        for k in np.flatnonzero(worst == self._by_member(worst)[self._member]):
            if worst[k] > best[self._member[k]]:
                best[self._member[k]], point, cell = worst[k], ratios[:, k].argmax(), self._checked[k]
                modes = zip(governing.mode[:, cell], governing.part[:, cell], governing.covered[:, cell], strict=True)
                lateral, in_plane = (
                    Influence(shape(int(m)), float(p), float(c)) if m >= 0 else None for m, p, c in modes
                )
                N, My, Mz = demand.forces[:, point, k].tolist()
                points[self._demands.members[k]] = FramePoint(
                    x=float(demand.x[point, k]),
                    N=N,
                    My=My,
                    Mz=Mz,
                    lateral=lateral,
                    in_plane=in_plane,
                    by_weak_moment=float(governing.by_weak_moment[cell]),
                    by_axial_force=float(governing.by_axial_force[cell]),
                    amplified=(bool(demand.section.amplified[0][k]), bool(demand.section.amplified[1][k])),
                )
