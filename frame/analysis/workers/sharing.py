"""Shares the load sets among the workers, in batches that are the same whatever their number."""

import math
import pickle
from collections.abc import Callable, Generator, Iterator, Mapping, Sequence
from concurrent.futures import Executor
from contextlib import closing
from itertools import compress, groupby
from typing import Any

import numpy as np

from frame.analysis.planning.plan import Pick, Plan
from frame.analysis.solving.solver import Solved
from frame.analysis.workers import tasks
from frame.analysis.workers.calls import in_order
from frame.forces import LoadSet

Progress = Callable[[int, int], None]

# A larger batch reads the frame's factors less often, but takes more memory and leaves fewer to share out.
_BATCH, _LARGEST_BATCH = 32, 64  # load sets
_ENOUGH_BATCHES = 8
_MOST_WORK = 160_000  # elements times load sets in a batch


class SharedWork:
    def __init__(self, plan: Plan, jobs: int, executor: Executor | None) -> None:
        self._plan, self._jobs, self._executor = pickle.dumps(plan, protocol=5), jobs, executor
        self._largest = min(_LARGEST_BATCH, _MOST_WORK / len(plan.mesh.elements))

    def solve(self, picks: Sequence[Pick], progress: Progress | None) -> Iterator[Solved]:
        """`progress` counts combinations."""
        batches, done, total = self._batches(picks), 0, len({pick.combination for pick in picks})
        with closing(self._results(tasks.solve, batches)) as results:
            for batch, solved in zip(batches, results, strict=True):
                yield from solved
                done += len({pick.combination for pick in batch})
                if progress:
                    progress(done, total)

    def extremes(self, sets: Mapping[Pick, LoadSet]) -> list[Pick]:
        """Those that give the largest or the least of a reaction among their equation's, and those not foreseen.

        The estimates tell, which meet the same tolerance and pass the same proofs as a solution.
        """
        foreseen = np.concatenate(list(self._results(tasks.foresee, self._batches(list(sets))))).reshape(len(sets), -1)
        equations = np.array([f"{each.combination.limit_state} {each.combination.equation}" for each in sets.values()])
        known = np.isfinite(foreseen).all(axis=1)
        kept = ~known
        for equation in set(equations[known]):
            rows = np.flatnonzero(known & (equations == equation))
            kept[rows[foreseen[rows].argmin(axis=0)]] = kept[rows[foreseen[rows].argmax(axis=0)]] = True
        return list(compress(sets, kept))

    def _batches(self, picks: Sequence[Pick]) -> list[list[Pick]]:
        """Of whole combinations. An even number of them keeps two cores busy to the end."""
        combinations = [list(own) for _, own in groupby(picks, lambda pick: pick.combination)]
        size = min(max(_BATCH, len(picks) / _ENOUGH_BATCHES), self._largest)
        count = 2 * math.ceil(len(picks) / size / 2)
        batches: list[list[Pick]] = [[] for _ in range(count)]
        done = 0
        for own in combinations:
            batches[done * count // len(picks)] += own
            done += len(own)
        return [batch for batch in batches if batch]

    def _results(self, task: Callable[..., Any], batches: Sequence[list[Pick]]) -> Generator[Any, None, None]:
        return in_order(task, [(self._plan, batch) for batch in batches], self._jobs, self._executor)
