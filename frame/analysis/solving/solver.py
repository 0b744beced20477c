"""Solves combinations in OpenSees, and proves each solution stable and in equilibrium."""

import math
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass
from itertools import groupby

import numpy as np

from frame.analysis.loads.element_loads import ElementLoads
from frame.analysis.loads.loading import ALL_TAUT, Loading, largest
from frame.analysis.mesh.mesh import BAR, TIE
from frame.analysis.planning.plan import Pick, Plan, at_supports
from frame.analysis.solving.batch import LoadSetBatch
from frame.analysis.solving.equilibrium import Equilibrium, EquilibriumSearch, first_guess
from frame.analysis.solving.estimates import estimate
from frame.analysis.solving.stability import SOFT, PerfectState, StabilityProof
from frame.analysis.stiffness.mechanisms import mechanism
from frame.analysis.stiffness.natural_modes import Stiffness
from frame.analysis.stiffness.slack_ties import Ties
from frame.arrays import Floats
from frame.errors import AnalysisError

_BALANCED = 1e-4  # of the forces
_FORESEEN = 1e-6  # of the movements; enough to tell which load set gives an extreme


@dataclass(frozen=True, eq=False)
class Solved:
    """One load set."""

    alpha_cr: float
    u: Floats  # the movement of every slot
    slack: frozenset[int]
    noise: float  # the force below which a result is round-off
    reactions: Floats  # (supports, 6)
    idle_ties: frozenset[str]
    lifted: frozenset[str] = frozenset()


class Solver:
    """What it gives for some load sets does not depend on those it solved before."""

    def __init__(self, plan: Plan) -> None:
        self.plan, self.mesh = plan, plan.mesh
        request, elements = plan.request, plan.mesh.elements
        self.second_order = request.second_order
        self.stiffness = Stiffness(self.mesh)
        self.loads = ElementLoads(self.mesh, request.loads)
        self.ties = Ties(self.stiffness, self.stiffness.factorised(often=True))
        self.stability = StabilityProof(plan, self.stiffness, self.ties)
        # OpenSees knows neither bracing nor thermal strain, so it gets these elements' second-order effect as loads.
        heated = request.loads.thermal.target[request.loads.thermal.values[:, 0] != 0]
        assisted = elements.braced | np.isin(elements.member, heated)
        self._far = self._near = EquilibriumSearch(self.stiffness, self.second_order, assisted)
        # With its bars assisted too, a model with no springs can be moved straight to an estimate, which saves a step.
        bars = np.isin(elements.kind, (BAR, TIE))
        if self.second_order and bars.any() and not (len(self.mesh.springs.ends) or self.mesh.ground.any()):
            self._near = EquilibriumSearch(self.stiffness, self.second_order, assisted | bars)

    def solve(self, picks: Sequence[Pick]) -> list[Solved]:
        """Together, which is much the quicker. If that fails, each combination is solved on its own."""
        by_combination = [list(own) for _, own in groupby(picks, lambda pick: pick.combination)]
        if len(by_combination) > 1:
            with suppress(AnalysisError):
                return self._together(picks, "")
        names = self.plan.request.names
        alone = (self.load_sets(own, f'combination "{names[own[0].combination]}"') for own in by_combination)
        return [solved for each in alone for solved in each]

    def load_sets(self, picks: Sequence[Pick], when: str) -> list[Solved]:
        """Those of one combination."""
        with suppress(AnalysisError):  # only the search from rest may say that there is no solution
            return self._together(picks, when)
        batch = self._batch(picks)
        return self._results(batch, self._from_rest(batch, [None] * len(picks), when), when)

    def foresee(self, picks: Sequence[Pick]) -> Floats:
        """The reactions of the estimates, proven like a solution's. NaN for a load set that needs OpenSees."""
        reactions = np.full((len(picks), len(self.plan.request.supports), 6), np.nan)
        with suppress(AnalysisError):
            batch = self._batch(picks)
            if found := {row: each for row, each in enumerate(self._estimates(batch, _FORESEEN)) if each}:
                batch = batch if len(found) == len(picks) else self._batch([picks[row] for row in found])
                reactions[list(found)] = self._proven(batch, list(found.values()), "")[1]
        return reactions

    def _together(self, picks: Sequence[Pick], when: str) -> list[Solved]:
        batch = self._batch(picks)
        found: list[Equilibrium | None] = [None] * len(picks)
        if self.plan.request.wanted == "shapes":
            found = self._estimates(batch)
        # Otherwise OpenSees is as quick from rest.
        elif len(self.stiffness.ties) or self._far.assisted.any() or (self.second_order and not self.mesh.small):
            found = self._near.from_estimates(batch.loading, self.ties, self._estimates(batch), batch.tolerance)
        return self._results(batch, self._from_rest(batch, found, when), when)

    def _batch(self, picks: Sequence[Pick]) -> LoadSetBatch:
        return LoadSetBatch(self.plan, self.loads, self.stiffness, self.ties, self.stability, picks)

    def _estimates(self, batch: LoadSetBatch, share: float = 0.0) -> list[Equilibrium | None]:
        """To the solver's tolerance, or to this share of the movements if that is more."""
        slack: list[frozenset[int] | None] = [None] * len(batch.combination)
        # A frame that needs its ties may rest on either tie of a cross. Its second-order stiffness says on which.
        if self.second_order and len(self.stiffness.ties):
            for own, N in enumerate(batch.taut_forces()):
                if not self.stability.stands_without_ties(N):
                    tangent = self._tangent(N)
                    for row in batch.rows_of(own):
                        slack[row] = first_guess(batch.loading.take(row), tangent, "")
        return estimate(
            batch.loading, self.ties, slack, self.second_order, np.maximum(batch.tolerance, share * batch.size)
        )

    def _from_rest(self, batch: LoadSetBatch, found: Sequence[Equilibrium | None], when: str) -> list[Equilibrium]:
        """Solves each combination that lacks a load set: its first from rest, and each other from the one before."""
        solved = {row: each for row, each in enumerate(found) if each}
        lacking = sorted({own for row, own in enumerate(batch.combination) if row not in solved})
        for own, taut in zip(lacking, batch.states([(own, ALL_TAUT) for own in lacking], when), strict=True):
            ties = self._tangent(taut.N) if self.second_order and len(self.stiffness.ties) else self.ties
            self._far.opensees.reset(soft=self.second_order and taut.alpha_cr < SOFT)
            for row in batch.rows_of(own):
                solved[row] = self._far.from_last(batch.loading.take(row), ties, batch.tolerance[row], when)
        return [solved[row] for row in range(len(found))]

    def _tangent(self, N: Floats) -> Ties:
        return Ties(self.stiffness, self.stiffness.factorised(N=N))

    def _proven(
        self, batch: LoadSetBatch, found: Sequence[Equilibrium], when: str
    ) -> tuple[list[PerfectState], Floats]:
        """The state of each load set, and its reactions as (load sets, supports, 6)."""
        mesh, loading = self.mesh, batch.loading
        u, slack = np.array([each.u for each in found]), [each.slack for each in found]
        states = batch.states(list(zip(batch.combination, slack, strict=True)), when)
        on_slots = self._reactions(loading, u, slack, states, when)
        if self.second_order:
            self.stability.prove(loading.axial(u, slack), loading.taper, states, when)
        return states, at_supports(mesh, on_slots, self.plan.request.supports)

    def _results(self, batch: LoadSetBatch, found: Sequence[Equilibrium], when: str) -> list[Solved]:
        mesh = self.mesh
        states, reactions = self._proven(batch, found, when)
        u, slack = np.array([each.u for each in found]), [each.slack for each in found]
        noise = batch.loading.noise(u).ravel().tolist()
        idle = [frozenset(mesh.members[k] for k in mesh.elements.member[list(each.idle)]) for each in states]
        return list(map(Solved, [each.alpha_cr for each in states], u, slack, noise, reactions, idle))

    def _reactions(
        self, loading: Loading, u: Floats, slack: Sequence[frozenset[int]], states: Sequence[PerfectState], when: str
    ) -> Floats:
        """What holds each slot, once it is clear that the others are in equilibrium and that all balance the loads."""
        mesh, noise = self.mesh, loading.noise(u)
        translation = mesh.direction < 3
        needed = loading.holding(u, slack, self.second_order)
        supported = mesh.held | (mesh.ground > 0)
        reactions = needed * supported
        scale = np.maximum(largest(loading.forces / mesh.lever), largest(reactions / mesh.lever))
        allowed = _BALANCED * scale + 100 * noise
        total = (reactions + loading.forces) @ (mesh.direction[:, None] == np.arange(3)).astype(float)
        balanced = (largest(needed * ~supported / mesh.lever) <= allowed) & (largest(total) <= 10 * allowed)
        for state, is_balanced, moved in zip(states, balanced.ravel(), u * translation, strict=True):
            if not is_balanced:
                shown = math.isfinite(state.alpha_cr) and self.plan.request.wanted == "all"
                known = f" (alpha_cr = {state.alpha_cr:.3g})" if shown else ""
                raise AnalysisError(
                    f"No equilibrium was found under {when}{known}. The structure is close to buckling or to a "
                    "mechanism, or its stiffnesses differ too widely. Stiffen it, and look for very short or very soft "
                    "members."
                )
            if np.abs(moved).max() > 100 * mesh.extent:
                raise mechanism(mesh, moved, f", or nearly one, under {when}")
        return np.where(np.abs(reactions) > noise * np.where(translation, 1, 100), reactions, 0.0)
