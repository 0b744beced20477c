"""The complete search: every mode of every load set, unless it is proved to leave each member's ratio as it is.

The proof gives every cell a full part in a mode, out of its plane and in it at once. Above some factor even that raises
no ratio. All modes below that factor are found, slice by slice, for several load sets at a time.
"""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from itertools import islice

from design.results.buckling import BOUND
from design.stability.sharing import Mapper
from design.stability.solving.demand import Demand
from design.stability.solving.findings import SET_ASIDE, KnownModes, ModeFindings
from design.stability.solving.load_sets import LoadSetSolver
from design.stability.solving.needs import most_to_rise, target_of
from design.stability.solving.slices import SliceEnd, next_slice

_AT_A_TIME = 8  # load sets. It is fixed, so that no result depends on who does the work


@dataclass
class OpenSet:
    """A load set, of whose modes none below `floor` is still to be found."""

    row: int
    demand: Demand
    known: KnownModes
    floor: float
    reached: SliceEnd | None = None


def complete_search(
    load_sets: LoadSetSolver, findings: ModeFindings, sets: Iterable[OpenSet], work: Mapper, passes_only: bool
) -> Iterator[int]:
    """Yields how many of the load sets are done.

    With `passes_only` a ratio may rise as far as its limit, and the search ends once a member fails.
    """

    def top(each: OpenSet) -> float:
        """The factor above which no further mode could matter."""
        target = findings.limit if passes_only else target_of(findings.to_beat, findings.limit)
        return float(most_to_rise(each.demand, each.known.counted.factors(findings.checked), target, each.floor).max())

    waiting, done, begun = iter(sets), 0, list[OpenSet]()
    while findings.passing.all() or not passes_only:
        if not (begun := [*begun, *islice(waiting, _AT_A_TIME - len(begun))]):
            break
        going = [(each, factor) for each in begun if (factor := top(each)) > each.floor]
        done, begun = done + len(begun) - len(going), [each for each, _ in going]
        yield done
        loaded, first = [load_sets.loaded(each.row) for each in begun], SliceEnd(SET_ASIDE * min(findings.least, BOUND))
        calls = [
            (load_sets.solver, K, G, each.reached or first, factor, load_sets.at_once)
            for (each, factor), (_, K, G) in zip(going, loaded, strict=True)
        ]
        for each, (actions, _, _), found in zip(begun, loaded, work(next_slice, calls), strict=True):
            load_sets.keep_slice(actions, found, each.known, each.demand)
            each.floor, each.reached = found.end.factor, found.end
