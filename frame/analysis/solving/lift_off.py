"""Supports that only push: which of them lift off in each load set.

One that has lifted holds nothing, in any direction. Each set of lifted supports is a structure of its own, which is
checked for mechanisms and solved like any other. A linear model proposes the set, and the real solution must bear it
out: no support pulls, and no node has sunk into one.
"""

import copy
from collections.abc import Sequence
from dataclasses import replace
from functools import lru_cache
from itertools import groupby

import numpy as np

from frame.analysis.loads.element_loads import ElementLoads
from frame.analysis.loads.loading import Loading
from frame.analysis.loads.sway import Tilt
from frame.analysis.mesh.mesh import Mesh
from frame.analysis.planning.plan import Pick, Plan
from frame.analysis.solving.solver import Solved, Solver
from frame.analysis.stiffness.mechanisms import hold_free_rotations
from frame.analysis.stiffness.natural_modes import MODES, Stiffness
from frame.arrays import Flags, Floats
from frame.errors import AnalysisError
from frame.wording import named

Lifted = frozenset[int]
"""Numbers among the mesh's footings."""

_FEEBLE = 1e-8  # of a usual axial stiffness: what a lifted support keeps in the linear model, which must not fall
_SUNK = 1e-6  # of the largest movement
_TOUCHES = 10  # times the round-off of a force
_AT_ONCE = 12  # rounds in which all wrong supports change together; one at a time is slower, but ends
_MOST_ROUNDS = 30
_REMEDY = "Add weight, widen the base, or hold a support down and remove its compression_only."


def lifted_mesh(mesh: Mesh, lifted: Lifted) -> Mesh:
    stiffness = mesh.springs.stiffness.copy()
    stiffness[mesh.footings.spring[list(lifted)]] = 0
    return replace(mesh, springs=replace(mesh.springs, stiffness=stiffness))


class LiftOff:
    """Takes the place of a `Solver`."""

    def __init__(self, plan: Plan) -> None:
        self._plan, self._mesh = plan, plan.mesh
        self._footings = footings = plan.mesh.footings
        self._stiffness, self._loads = Stiffness(plan.mesh), ElementLoads(plan.mesh, plan.request.loads)
        self._modes = MODES * self._stiffness.count + 6 * footings.spring[:, None] + np.arange(6)
        self._standing = lru_cache(maxsize=64)(self._stand)
        self._solver = lru_cache(maxsize=4)(lambda lifted: Solver(replace(plan, mesh=self._standing(lifted)[0])))

    def solve(self, picks: Sequence[Pick]) -> list[Solved]:
        solved = []
        for index, own in groupby(picks, lambda pick: pick.combination):
            loading = Loading.of(self._stiffness, self._loads, self._plan.request.factors[index])
            first = self._propose(loading, frozenset())
            solved += [self._load_set(index, pick.tilt, loading, first) for pick in own]
        return solved

    def foresee(self, picks: Sequence[Pick]) -> Floats:
        """Only a solution tells which supports lift."""
        return np.full((len(picks), len(self._plan.request.supports), 6), np.nan)

    def _load_set(self, index: int, tilt: Tilt | None, loading: Loading, lifted: Lifted) -> Solved:
        when = f'combination "{self._plan.request.names[index]}"'
        tried: set[Lifted] = set()
        for _ in range(_MOST_ROUNDS):
            solved = self._solve(index, tilt, lifted, loading, when)
            if not (wrong := self._wrong(loading, u := solved.u, lifted)):
                break
            tried.add(lifted)
            proposed = self._propose(self._as_solved(loading, u, lifted), lifted)
            choices = [each for each in (proposed, *(lifted ^ {k} for k in sorted(wrong))) if each not in tried]
            if not choices:
                break
            lifted = choices[0]
        if wrong:
            raise AnalysisError(
                f"The structure finds no rest on {self._named(wrong)} under {when}. A support that would pull while it "
                "holds the node sideways, and press once it lets go, slides. Let it hold uz alone, or hold it down."
            )

        # A support that only touches would let go at the least movement, so it must not hinder buckling.
        touching = self._numbers(self._pressure(loading, u) <= _TOUCHES * loading.noise(u)) - lifted
        free = lifted
        for k in sorted(touching):
            free = free | {k} if self._stands(free | {k}, loading) else free
        if free != lifted:
            without = self._solve(index, tilt, free, loading, when)
            solved = solved if self._wrong(loading, without.u, free) else without
        if (needed := touching - free) and np.isfinite(solved.alpha_cr) and self._plan.request.must_stand:
            raise AnalysisError(
                f"The structure is about to overturn under {when}: it needs {self._named(needed)}, "
                f"but nothing presses on it there. {_REMEDY}"
            )
        return solved

    def _solve(self, index: int, tilt: Tilt | None, lifted: Lifted, loading: Loading, when: str) -> Solved:
        try:
            self._refuse_falling(lifted, loading)
        except AnalysisError as error:
            place = str(error).partition(": ")[2].partition(". Add a support")[0]
            raise AnalysisError(
                f"The structure overturns, slides or lifts away under {when}: it lifts off {self._named(lifted)}, "
                f"and then {place}. {_REMEDY}"
            ) from None
        if lifted:
            when += f", lifted off {self._named(lifted)}"
        [solved] = self._solver(lifted).load_sets([Pick(index, tilt)], when)
        return replace(solved, lifted=frozenset(self._nodes(lifted)))

    def _stand(self, lifted: Lifted) -> tuple[Mesh, float]:
        """The mesh without these supports, and the lever of the rotations that they leave free."""
        coarse, held = self._plan.request.mesh, self._mesh.held.copy()
        coarse = lifted_mesh(replace(coarse, held=held[: coarse.size]), lifted)
        coarse, lever = hold_free_rotations(Stiffness(coarse))
        held[: coarse.size] = coarse.held
        return lifted_mesh(replace(self._mesh, held=held), lifted), lever

    def _refuse_falling(self, lifted: Lifted, loading: Loading) -> None:
        mesh, lever = self._standing(lifted)
        if (holds := mesh.held & ~self._mesh.held).any():
            own = replace(loading, stiffness=Stiffness(mesh))
            own.refuse_on_holds(own.stiffness.factorised()(own.on_points()), holds, lever, "")

    def _stands(self, lifted: Lifted, loading: Loading) -> bool:
        try:
            self._refuse_falling(lifted, loading)
        except AnalysisError:
            return False
        return True

    def _propose(self, loading: Loading, lifted: Lifted) -> Lifted:
        """The supports that lift in first order with all ties taut, by Murty's method of pivoting."""
        whole, seen = self._stiffness, set()
        feeble = _FEEBLE * whole.usual * np.repeat([1.0, self._mesh.lever.max() ** 2], 3)
        for attempt in range(_AT_ONCE + 10 * len(self._modes)):
            stiffness, modes = copy.copy(whole), self._modes[list(lifted)]
            stiffness.k = whole.k.copy()
            stiffness.k[modes] = np.minimum(feeble, 1e-6 * whole.k[modes])
            u = stiffness.factorised()(replace(loading, stiffness=stiffness).on_points())
            if not (wrong := self._wrong(loading, u, lifted)):
                break
            one_by_one = attempt >= _AT_ONCE or lifted in seen
            seen.add(lifted)
            lifted ^= {min(wrong)} if one_by_one else wrong
        return lifted

    def _as_solved(self, loading: Loading, u: Floats, lifted: Lifted) -> Loading:
        """The loads under which the linear model would move as the real structure did."""
        absent = frozenset(self._modes[list(lifted)].ravel().tolist())
        in_springs = self._mesh.ground * (u - loading.settlements)
        return replace(loading, forces=self._stiffness.modes.T @ loading.mode_forces(u, absent) + in_springs)

    def _pressure(self, loading: Loading, u: Floats) -> Floats:
        """What each footing would push with, if it were in contact."""
        return np.asarray(loading.mode_forces(u)[self._modes[:, 2]])

    def _wrong(self, loading: Loading, u: Floats, lifted: Lifted) -> Lifted:
        """The supports that pull, and the lifted ones that a node has sunk into."""
        pressure = self._pressure(loading, u)
        sunk = pressure / self._stiffness.k[self._modes[:, 2]].clip(1e-300)
        pulling = self._numbers(pressure < -loading.noise(u))
        return (pulling - lifted) | (lifted & self._numbers(sunk > _SUNK * np.abs(u[self._mesh.direction < 3]).max()))

    def _numbers(self, flags: Flags) -> Lifted:
        return frozenset((flags & self._footings.lifts).nonzero()[0].tolist())

    def _nodes(self, numbers: Lifted) -> list[str]:
        return [self._mesh.nodes[self._footings.node[k]] for k in sorted(numbers)]

    def _named(self, numbers: Lifted) -> str:
        return named("support", self._nodes(numbers))


def solver_for(plan: Plan) -> Solver | LiftOff:
    return LiftOff(plan) if plan.mesh.footings.lifts.any() else Solver(plan)
