"""The complete search: every mode of every load set, unless it is proved to leave each member's ratio as it is.

The proof gives every cell a full part in a mode, out of its plane and in it at once. Above some factor even that raises
no ratio. All modes below that factor are found, slice by slice, for several load sets at a time.
"""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from itertools import islice

from design.results.buckling import BOUND
from design.stability.model.actions import Actions
from design.stability.sharing import Mapper
from design.stability.solving.demand import Demand
from design.stability.solving.findings import SET_ASIDE, KnownModes, ModeFindings
from design.stability.solving.load_sets import LoadSetSolver
from design.stability.solving.needs import most_to_rise, target_of
from design.stability.solving.slices import Edge, next_slice
from frame.arrays import Floats

_AT_A_TIME = 8  # load sets. It is fixed, so that no result depends on who does the work


@dataclass
class _Begun:
    """A load set whose modes are known as far as `reached`."""

    actions: Actions
    K: Floats
    G: Floats
    demand: Demand
    known: KnownModes
    reached: Edge


def complete_search(
    load_sets: LoadSetSolver, findings: ModeFindings, rows: Sequence[int], demand: Callable[[int], Demand], work: Mapper
) -> Iterator[int]:
    """Yields how many of the load sets are done."""
    waiting = (
        _Begun(*load_sets.loaded(row), demand(row), load_sets.known(row), Edge(SET_ASIDE * min(findings.least, BOUND)))
        for row in rows
    )
    done, begun = 0, list[_Begun]()
    while begun := [*begun, *islice(waiting, _AT_A_TIME - len(begun))]:
        tops = [_top(each, findings) for each in begun]
        going = [k for k, each in enumerate(begun) if not each.reached.stands or each.reached.factor < tops[k]]
        done, begun, tops = done + len(begun) - len(going), [begun[k] for k in going], [tops[k] for k in going]
        yield done
        calls = [
            (load_sets.solver, e.K, e.G, e.reached, t, load_sets.at_once) for e, t in zip(begun, tops, strict=True)
        ]
        for each, found in zip(begun, work(next_slice, calls), strict=True):
            load_sets.keep_slice(each.actions, found, each.known, each.demand)
            each.reached = found.end


def _top(load_set: _Begun, findings: ModeFindings) -> float:
    """The factor above which no further mode could raise any ratio."""
    known, target = load_set.known.counted.factors(findings.checked), target_of(findings.to_beat, findings.limit)
    return float(most_to_rise(load_set.demand, known, target).max())
