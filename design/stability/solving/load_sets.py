"""Solves one load set: its lowest modes, and then those of the cells that need higher ones."""

import math
from copy import copy
from dataclasses import replace
from functools import cache, partial

import numpy as np

from design.results.buckling import BOUND, MECHANISM
from design.stability.model.actions import Actions
from design.stability.model.whole import BucklingModel
from design.stability.solving.demand import Demand
from design.stability.solving.findings import REPORTED, SET_ASIDE, KnownModes, ModeFindings
from design.stability.solving.governing import IN_PLANE, LATERAL, inverse
from design.stability.solving.modes import ModeReader, Modes
from design.stability.solving.needs import CLOSE, in_plane_to_pass, lateral_to_pass, most_to_pass, needs_of
from design.stability.solving.shapes import Shapes
from design.stability.solving.slices import Slice, SliceEnd, count_up_to, next_slice
from design.stability.solving.solver import ModeSolver
from frame.arrays import Flags, Floats

_MOST_AT_ONCE, _MOST = 32, 128  # modes: in one step, and where all below a factor are sought
_MOST_READ = 500_000  # modes times elements, at about 1 kB each
_IN_PLANE_NEED = 20.0  # of a large frame; a higher mode adds less than a twentieth to a ratio
_NUDGE = 0.05  # of the axial forces
_START = 0.5  # a factor to start from


class LoadSetSolver:
    """Arrays of cells are (2, cells): for modes out of the web's plane, and in it."""

    def __init__(self, model: BucklingModel, solver: ModeSolver, findings: ModeFindings, proves_passes: bool) -> None:
        self._model, self.solver, self._findings, self._proves_passes = model, solver, findings, proves_passes
        self._reader, self._shapes, self._cells = ModeReader(model), Shapes(model), len(model.cell_member)
        self._all: Flags = np.ones((2, self._cells), dtype=bool)
        self.at_once = min(max(_MOST_READ // len(model.cell_of), _MOST_AT_ONCE), _MOST)
        """The modes of one slice."""

    def keeping_in(self, findings: ModeFindings) -> "LoadSetSolver":
        own = copy(self)
        own._findings = findings
        return own

    def solve_lowest(self, row: int, demand: Demand) -> None:
        """As far as alpha_cr_op needs."""
        actions, K, G = self.loaded(row)
        shift = self.solver.shift(K, G, SET_ASIDE * _START, self._findings.least)
        if modes := self._modes(actions, K, G, self._all, 1, shift, rough=True):
            self._findings.keep(modes, self.known(row), demand)

    def solve_to_pass(self, row: int, demand: Demand) -> None:
        """Every mode that could fail a member which passes so far."""
        actions, K, G = self.loaded(row)
        (lateral, tested), known = self._to_pass(row, demand), self.known(row)
        if not self._keep_all_below(actions, K, G, lateral, known, demand):
            return
        self._after_modes_in_plane(actions, lateral, known, demand)
        # A cell that takes part in one of those has less to spare for a mode in its plane.
        if (in_plane := self._in_plane_to_pass(demand, known)) > max(tested, lateral):
            levels = np.outer([SET_ASIDE * known.factors[0], in_plane], np.ones(self._cells))
            if not self.solver.stands(K + self._geometric(replace(actions, forces=actions.forces.clip(max=0)), levels)):
                self.solve(row, demand)

    def solve(self, row: int, demand: Demand, whole: bool = False) -> bool:
        """The lowest modes; then, with the cells that need no more set aside, the lowest of the rest, and so on.

        With `whole` every mode below the bound is sought. Says whether all of those were found.
        """
        solver, findings, actions, known = self.solver, self._findings, self._actions(row), self.known(row)
        compressed = self._model.by_cell(np.maximum(-actions.forces[0], 0).max(axis=0)) > 0
        active = self._all.copy()  # the forces that grow with the factor
        levels = np.zeros((2, self._cells))  # the fixed factor on those that are set aside
        needs, to_pass = np.full((2, self._cells), BOUND), cache(partial(self._to_pass, row, demand))
        K, reached, all_found = actions.elastic, _START, True
        while active.any():
            while known.count and not solver.stands(K := actions.elastic + self._geometric(actions, levels)):
                levels *= SET_ASIDE
            G, top = self._geometric(actions, active.astype(float)) + actions.ties, float(needs[active].max())
            countless = solver.crowded and not whole and not known.count
            wanted = math.inf if countless else solver.modes_passed(K + top * G)
            if known.count and not wanted:
                break
            count = int(
                min(max(wanted, 1), _MOST if whole else _MOST_AT_ONCE // 2 if solver.crowded else _MOST_AT_ONCE)
            )
            first, shift = known.count, solver.shift(K, G, SET_ASIDE * reached, top)
            if not (modes := self._modes(actions, K, G, active, count, shift)):
                break
            # All that could fail a member are found before any cell is set aside.
            if not first and count_up_to(modes.factors, top) < wanted:
                all_found = False
                if not self._are_all(modes.factors, K, G, to_pass()[LATERAL]):
                    modes = self._keep_all_below(actions, K, G, to_pass()[LATERAL], known, demand) or modes
            if known.count == first:
                findings.keep(modes, known, demand)
            factors = known.factors[first:]
            if wanted <= count_up_to(factors, top) or factors[0] > BOUND:
                break

            reached = float(factors[factors <= top].max(initial=factors[0]))
            so_far = known.every.factors(findings.checked)
            own = needs_of(demand, so_far, findings.to_beat, findings.limit)
            needs[LATERAL] = findings.levels(np.minimum(own, so_far.lateral))
            least = BOUND if whole else max(_IN_PLANE_NEED, to_pass()[IN_PLANE], self._in_plane_to_pass(demand, known))
            needs[IN_PLANE] = np.minimum(compressed * needs[LATERAL].clip(least), inverse(known.every.load[IN_PLANE]))
            complete = self._are_all(factors, K, G, reached / CLOSE)
            parts = (np.array([modes.part_lateral, modes.part_in_plane]) * (1 - modes.covered)).max(axis=2) * active
            done = active & ((needs <= reached * complete) | (parts >= parts.max()))
            levels = np.where(done, SET_ASIDE * np.minimum(reached, inverse(known.every.lowest)), levels)
            active &= ~done
        if not all_found:
            self._after_modes_in_plane(actions, to_pass()[LATERAL], known, demand)
        return all_found

    def _after_modes_in_plane(self, actions: Actions, proved: float, known: KnownModes, demand: Demand) -> None:
        """A cell that takes part in one has less to spare for a lateral mode. All are known below `proved`."""
        findings = self._findings
        while self._proves_passes and proved < BOUND and findings.passing.all():
            need = float(lateral_to_pass(demand, known.counted.factors(findings.checked), findings.limit).max())
            if need <= proved:
                break
            self._keep_all_below(actions, actions.elastic, self._of_all_forces(actions), proved := need, known, demand)

    def loaded(self, row: int) -> tuple[Actions, Floats, Floats]:
        """With the elastic stiffness, and the geometric one of all its forces."""
        actions = self._actions(row)
        return actions, actions.elastic, self._of_all_forces(actions)

    def _of_all_forces(self, actions: Actions) -> Floats:
        return self._geometric(actions, self._all.astype(float)) + actions.ties

    def _to_pass(self, row: int, demand: Demand) -> list[float]:
        """The highest factors that any cell needs to pass: out of its plane, and in it."""
        if not self._proves_passes:
            return [0.0, 0.0]
        needs = most_to_pass(demand, self._findings.limit, self._findings.in_plane_bound(row))
        return [float(each[self._findings.passing].max(initial=0)) for each in needs]

    def _in_plane_to_pass(self, demand: Demand, known: KnownModes) -> float:
        """The same in the plane, once some lateral modes are known."""
        findings = self._findings
        if not self._proves_passes:
            return 0.0
        needs = in_plane_to_pass(demand, known.counted.factors(findings.checked), findings.limit)
        return float(needs[findings.passing].max(initial=0))

    def _are_all(self, factors: Floats, K: Floats, G: Floats, top: float) -> bool:
        """Whether they hold every one up to `top`. The solver may miss the twin of a mode, so only a count shows it."""
        if not (found := count_up_to(factors, top)):
            return not top or self.solver.stands(K + top * G)
        return found < len(factors) and self.solver.modes_passed(K + top * G) <= found

    def _keep_all_below(
        self, actions: Actions, K: Floats, G: Floats, factor: float, known: KnownModes, demand: Demand
    ) -> Modes | None:
        """Gives the last of them. A frame that fails anyway may have thousands, and has only the first slice."""
        findings, modes = self._findings, None
        reached = SliceEnd(SET_ASIDE * min(findings.least, factor))
        while reached.factor < factor and (not modes or findings.passing.all()):
            found = next_slice(self.solver, K, G, reached, factor, self.at_once)
            reached, modes = found.end, self.keep_slice(actions, found, known, demand) or modes
        return modes

    def keep_slice(self, actions: Actions, found: Slice, known: KnownModes, demand: Demand) -> Modes | None:
        if modes := self._read(actions, found.factors, found.vectors, self._all):
            self._findings.keep(modes, known, demand)
        return modes

    def known(self, row: int) -> KnownModes:
        return KnownModes(self._cells, self._shapes, self._model.job.forces.load_sets[row])

    def _geometric(self, actions: Actions, levels: Floats) -> Floats:
        return self._model.loading.entries(actions, *levels[:, self._model.cell_of])

    def _actions(self, row: int) -> Actions:
        """A plane frame may be free to swing like a gate, on which its loads do no work. A nudge shows it."""
        loading = self._model.loading
        actions = loading.of(row)
        if self._model.mesh.joints.inactive:
            nudged = loading.with_more_compression(actions, _NUDGE)
            G = self._geometric(nudged, np.ones((2, self._cells))) + (1 - _NUDGE) * actions.ties
            if not self.solver.stands(actions.elastic + 100 * MECHANISM * G):
                return replace(nudged, ties=(1 - _NUDGE) * actions.ties)
        return actions

    def _modes(
        self, actions: Actions, K: Floats, G: Floats, active: Flags, count: int, shift: float, rough: bool = False
    ) -> Modes | None:
        factors, vectors = self.solver.lowest_modes(K, G, count, shift, rough)
        return self._read(actions, factors, vectors, active)

    def _read(self, actions: Actions, factors: Floats, vectors: Floats, active: Flags) -> Modes | None:
        if not (count := int((factors <= REPORTED).sum())):
            return None
        factors = np.maximum(factors[:count], MECHANISM)
        return self._reader.read(actions, factors, vectors[:, :count], active[:, self._model.cell_of].astype(float))
