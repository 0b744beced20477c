"""The three tests by which load sets are screened, and the order in which those that fail one are solved.

The lowest factor of all is found first: the frame must stand at the lowest that is known, under every load set. Then it
must stand with each cell loaded to its need, and with all of them at the highest factor that any needs to pass.
"""

from collections.abc import Callable, Iterator, Sequence
from functools import cached_property
from itertools import islice, starmap
from typing import Any, NamedTuple

import numpy as np

from design.members.threads import on_two_threads
from design.results.buckling import BOUND
from design.stability.model.envelope import LoadTable, StiffnessEnvelope, load_table
from design.stability.model.sampling import with_bulges
from design.stability.model.whole import BucklingModel
from design.stability.sharing import Mapper
from design.stability.solving.complete import OpenSet, complete_search
from design.stability.solving.demand import Demand
from design.stability.solving.findings import SET_ASIDE, ModeFindings
from design.stability.solving.grouping import Likeness, by_lowest_mode, likeness_of
from design.stability.solving.hidden_sway import hidden_sway
from design.stability.solving.levels import levels_of
from design.stability.solving.load_sets import LoadSetSolver
from design.stability.solving.needs import CLOSE
from design.stability.solving.screening import Screen, in_doubt, numbers_in
from design.stability.solving.solver import ModeSolver
from frame.arrays import Flags, Floats, Indices

_FEW = 8  # load sets, among which any order will do
_ROOM_FOR_TWO = 10_000  # elements, from which the modes of two load sets would take too much memory
_UNCHANGED = 1e-3  # a smaller change in what has been found is not worth new needs


class _Test(NamedTuple):
    sets: Flags  # the load sets that must pass it
    levels: Callable[[Indices, LoadTable], Floats]  # at which the frame must stand under some of them
    solve: Callable[[LoadSetSolver, int], None]  # one that fails
    at_once: int  # how many of a part may fail before they are solved
    afresh: bool = True  # a solution may change the levels, so those that wait are then tested again


class ModeSearch:
    """Load sets are numbered by their place among `rows`."""

    def __init__(self, model: BucklingModel, rows: Sequence[int], findings: ModeFindings, proves_passes: bool) -> None:
        self._model, self._rows, self._proves_passes = model, np.array(rows), proves_passes
        self._findings, self._solver = findings, ModeSolver(model)
        self._load_sets = LoadSetSolver(model, self._solver, findings, proves_passes)
        self._in_space = model.mesh.joints.normal is None  # so that the lowest mode is that of alpha_cr_op
        self._side_by_side = 2 if self._solver.crowded and len(model.cell_of) < _ROOM_FOR_TWO else 1
        self._solved, self._has_lowest, self._exhausted = np.zeros((3, len(rows)), dtype=bool)
        self._to_pass = np.zeros(len(rows))  # the highest factor that any cell needs to pass

    def run(self, whole: bool, has_enough: bool, mapper: Mapper) -> Iterator[int]:
        """Yields how many load sets are done. With `whole`, none is passed over, and no mode below the bound."""
        total = len(self._rows)
        for done, k in enumerate(range(total) if whole else () if has_enough else self._most_used()):
            yield done
            self._solve(self._load_sets, k, whole)
        if left := int((~self._solved).sum()):
            if not self._solved.any():
                self._solve_lowest(self._load_sets, int(self._likeness.weights.argmax()))
            tests = self._lowest_test, self._needs_test, self._pass_test
            for later, test in zip((2, 1, 0), tests, strict=True):
                yield from (total - 1 - (later * left + now) // 3 for now in self._screened(test(), mapper))
        for row in self._rows:
            if hidden := hidden_sway(self._model, self._model.job.forces.load_sets[row]):
                self._findings.keep_sway(*hidden, self._demand(row))
        yield total

    def complete(self, mapper: Mapper, passes_only: bool) -> Iterator[int]:
        """After `run`. The heaviest load sets come first, as their ratios spare the others most."""
        if self._exhausted.all():
            return
        order = np.argsort(-self._likeness.weights, kind="stable")
        floors = min(self._floor, BOUND) * ~self._has_lowest  # as the first test has shown
        sets = (
            OpenSet(row := self._rows[k], self._demand(row), self._load_sets.known(row), floors[k])
            for k in order[~self._exhausted[order]]
        )
        for done in complete_search(self._load_sets, self._findings, sets, mapper, passes_only):
            yield done + int(self._exhausted.sum())

    def _most_used(self) -> list[int]:
        """The load set that uses each member most, and those first that do so for most members."""
        used = np.array([self._findings.by_member(self._demand(row).used().max(axis=0)) for row in self._rows]).round(9)
        promise = ((used / np.maximum(used.max(axis=0), 1e-9)) ** 20).sum(axis=1)
        order = np.argsort(-promise.round(6), kind="stable").tolist()
        first = {order[0], *used.argmax(axis=0).tolist()}
        return [k for k in order if k in first]

    def _demand(self, row: int) -> Demand:
        return self._findings.demands.of([with_bulges(self._model.job.forces, row)])[:, 0]

    def _solve(self, solver: LoadSetSolver, k: int, whole: bool = False) -> None:
        self._exhausted[k] = solver.solve(self._rows[k], self._demand(self._rows[k]), whole)
        self._solved[k] = self._has_lowest[k] = True

    def _solve_lowest(self, solver: LoadSetSolver, k: int) -> None:
        if self._in_space:
            solver.solve_lowest(self._rows[k], self._demand(self._rows[k]))
            self._has_lowest[k] = True
        else:
            self._solve(solver, k)

    @property
    def _floor(self) -> float:
        """The factor at which the first test asks the frame to stand."""
        return max(self._findings.least / CLOSE, float(self._findings.least > 1))

    def _lowest_test(self) -> _Test:
        """The frame stands at the lowest factor that is known."""

        def levels(_: Indices, table: LoadTable) -> Floats:
            return np.broadcast_to(self._floor, (2, len(table.values), len(self._model.cell_member)))

        return _Test(~self._has_lowest, levels, self._solve_lowest, 1)

    def _needs_test(self) -> _Test:
        """It stands with each cell at its own need, where the first test has not shown that."""
        known, state = dict[int, Floats](), self._findings.state

        def levels(sets: Indices, table: LoadTable) -> Floats:
            if not np.allclose(self._findings.state, state, rtol=_UNCHANGED, atol=0):
                state[:] = self._findings.state
                known.clear()
            if not known.keys() >= set(sets.tolist()):
                floor = min(self._floor, BOUND)
                bounds = np.array([self._findings.in_plane_bound(row) for row in self._rows[sets]])
                own, self._to_pass[sets] = levels_of(self._findings, table.values, bounds, floor, self._proves_passes)
                own *= own.max(axis=(0, 2), keepdims=True) > floor
                known.update(zip(sets.tolist(), own.swapaxes(0, 1), strict=True))
            return np.stack([known[k] for k in sets.tolist()], axis=1)

        return _Test(~self._solved, levels, self._solve, self._side_by_side)

    def _pass_test(self) -> _Test:
        """It stands with all cells at the highest factor that any needs to pass.

        A cell also takes part in modes that others drive, so only one factor on the whole frame proves its pass.
        """

        def levels(sets: Indices, _: LoadTable) -> Floats:
            return np.array([np.outer(self._to_pass[sets], self._findings.not_failing)] * 2)

        def solve(solver: LoadSetSolver, k: int) -> None:
            solver.solve_to_pass(self._rows[k], self._demand(self._rows[k]))

        return _Test(~self._solved & (self._to_pass > self._floor), levels, solve, len(self._rows), afresh=False)

    @cached_property
    def _envelope(self) -> StiffnessEnvelope:
        return StiffnessEnvelope(self._model)

    @cached_property
    def _likeness(self) -> Likeness:
        likeness = likeness_of(self._model, self._envelope, self._rows)
        if self._solver.crowded and len(self._rows) > _FEW:
            return by_lowest_mode(self._model, self._envelope, self._solver, self._rows, likeness)
        return likeness

    @cached_property
    def _screen(self) -> Screen:
        """Load sets are parted by their slack ties if the frame buckles much sooner without any."""
        model, by_ties = self._model, False
        if model.mesh.bars:
            table = load_table(model, [self._rows[self._has_lowest.argmax()]])
            levels = np.full((2, len(model.cell_member)), SET_ASIDE * self._floor)
            slack = self._envelope.entries(table._replace(taut=0 * table.taut), np.arange(1), levels)
            by_ties = not self._solver.stands(slack)
        return Screen(self._envelope, self._solver.condensed, by_ties)

    def _screened(self, test: _Test, mapper: Mapper) -> Iterator[int]:
        """Solves those of the load sets that fail a test, and yields now and then how many are left.

        The parts and their rounds are the same whoever works on them, and so is what is found. The first part, which
        is the likeliest to hold a load set that governs, is cleared before the others are begun.
        """

        def arguments(groups: list[Indices]) -> tuple[Any, ...]:
            table = load_table(self._model, self._rows[sets := numbers_in(groups)].tolist())
            return self._screen, table, self._likeness.of(sets), test.levels(sets, table), groups, test.at_once

        if not (left := int(test.sets.sum())):
            return
        parts = self._likeness.parts(np.flatnonzero(test.sets), len(self._model.job.forces.x))
        for some in ([parts[:1]], [[each] for each in parts[1:]]):
            while some := list(filter(None, some)):
                doubtful: list[int] = []
                for k, (own, rest) in enumerate(mapper(in_doubt, map(arguments, tuple(some)))):
                    left -= len(numbers_in(some[k])) - len(numbers_in(rest)) - len(own)
                    some[k], doubtful = rest, doubtful + own
                    yield left
                waiting = iter(doubtful)
                while sets := list(islice(waiting, self._side_by_side if test.at_once > 1 else 1)):
                    left -= len(sets)
                    if test.afresh and sets[0] != doubtful[0]:
                        sets = [k for k in sets if in_doubt(*arguments([np.array([k])]))[0]]
                    self._solve_together(test, sets)
                    yield left

    def _solve_together(self, test: _Test, sets: list[int]) -> None:
        """Each starts from what was known before them all, so that no result depends on which ends first."""
        branches = [self._findings.branch() for _ in sets]
        calls = zip(map(self._load_sets.keeping_in, branches), sets, strict=True)
        list((on_two_threads if len(sets) > 1 else starmap)(test.solve, calls))
        for branch in branches:
            self._findings.take(branch)
