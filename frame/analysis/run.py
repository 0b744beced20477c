"""Has the workers solve the combinations, and gathers what they return."""

from collections.abc import Iterator, Mapping, Sequence
from concurrent.futures import Executor
from dataclasses import replace
from itertools import islice

import numpy as np

from frame import paging
from frame.analysis import notes
from frame.analysis.adjustments.crossings import Crossings
from frame.analysis.adjustments.direct_analysis import analyse_directly
from frame.analysis.adjustments.eccentric_bars import bend_eccentric_bars
from frame.analysis.loads.prestress import is_prestressed, less_prestress, prestress_name
from frame.analysis.planning.plan import Pick, Plan, Wanted, make_plan
from frame.analysis.planning.request import check_size, make_request
from frame.analysis.solving.recovery import Recovery
from frame.analysis.solving.solver import Solved
from frame.analysis.workers import pool
from frame.analysis.workers.calls import in_order
from frame.analysis.workers.sharing import Progress, SharedWork
from frame.arrays import Floats
from frame.forces import LoadSet, Solution, StationForces
from frame.loads import Combination, LoadCase
from frame.model import Structure
from frame.stability import EUROCODE, StabilityRules
from frame.supports import without_supports

_WORTH_A_WORKER = 8_000  # members times combinations: about the work that starting one costs
_MOST_TOGETHER = 350_000  # stations times load sets, whose forces are worked out at once
_MOST_WAITING = 32  # load sets, that wait for each other until then


def analyse(
    structure: Structure,
    cases: Mapping[str, LoadCase],
    combinations: Sequence[Combination],
    *,
    jobs: int | None = None,
    executor: Executor | None = None,
    progress: Progress | None = None,
    rules: StabilityRules = EUROCODE,
    yield_strengths: Mapping[str, float] | None = None,
    wanted: Wanted = "all",
) -> Solution:
    """Solves each combination with its own factored loads. `progress` gets the number done and the total.

    The results are the same whatever `jobs` and `executor` are. Raises AnalysisError for a mechanism or a load past
    buckling, and InputError for a model that cannot be analysed.
    """

    def solve(these: Sequence[Combination], under: StabilityRules) -> Solution:
        return _analyse(structure, cases, these, True, jobs, executor, progress, under, wanted)

    if rules.load_level == rules.stiffness == 1:
        return solve(combinations, rules)
    wanted = "reactions" if wanted == "extremes" else wanted  # this method looks for members that yield
    return analyse_directly(solve, structure, combinations, rules, yield_strengths or {})


def analyse_cases(
    structure: Structure,
    cases: Mapping[str, LoadCase],
    *,
    jobs: int | None = None,
    executor: Executor | None = None,
    progress: Progress | None = None,
    wanted: Wanted = "all",
) -> Solution:
    """Each load case alone and unfactored, in first order, with no imperfection. Its alpha_cr may be below 1.

    The prestress of ties is a last load set of its own, and each case is what it adds to that. Supports that only
    push hold in both senses here: the wind alone would lift any roof.
    """
    plain = without_supports(_first_order(structure), ())
    alone = [Combination(name, {name: 1.0}, "SLS") for name in cases]
    if not is_prestressed(structure):
        return _analyse(plain, cases, alone, False, jobs, executor, progress, wanted=wanted)
    alone.append(Combination(prestress_name(cases), {}, "SLS"))
    return less_prestress(_analyse(plain, cases, alone, False, jobs, executor, progress, wanted=wanted))


def at_rest(
    structure: Structure, cases: Mapping[str, LoadCase], combination: Combination, executor: Executor | None
) -> LoadSet:
    """Which ties are slack and which supports lift, in first order. Its alpha_cr may be below 1."""
    return _analyse(_first_order(structure), cases, [combination], False, 1, executor, None).forces.load_sets[0]


def _first_order(structure: Structure) -> Structure:
    return replace(structure, settings=replace(structure.settings, order="first", sway_imperfection=False))


def _analyse(
    structure: Structure,
    cases: Mapping[str, LoadCase],
    combinations: Sequence[Combination],
    must_stand: bool,
    jobs: int | None,
    executor: Executor | None,
    progress: Progress | None,
    rules: StabilityRules = EUROCODE,
    wanted: Wanted = "all",
) -> Solution:
    crossings = Crossings(structure, cases)
    structure, cases = crossings.undone()
    worthwhile = min(pool.cores(), 1 + len(structure.members) * len(combinations) // _WORTH_A_WORKER)
    jobs = max(1, min(jobs or worthwhile, len(combinations)))
    if executor is None:
        pool.warm_up(jobs)
    request, warnings = make_request(structure, cases, combinations, must_stand, rules, wanted)
    (plan,) = in_order(make_plan, [(request,)], 1, executor)
    sets = dict(_load_sets(plan, combinations))
    stations, shared = plan.stations, SharedWork(plan, jobs, executor)
    check_size(len(stations.member), len(sets))
    if wanted == "extremes":
        return _extremes(structure, sets, shared, progress)
    moved, held = (np.empty((len(nodes), len(sets), 6)) for nodes in (structure.nodes, structure.supports))

    def at_stations() -> Iterator[Floats]:
        recovered = _recovered(plan, list(sets), shared.solve(list(sets), progress))
        for row, (pick, (solved, at_nodes, values)) in enumerate(zip(sets, recovered, strict=True)):
            moved[:, row], held[:, row] = at_nodes, solved.reactions
            alpha_cr = solved.alpha_cr if wanted == "all" else None
            sets[pick] = replace(sets[pick], alpha_cr=alpha_cr, idle_ties=solved.idle_ties, lifted=solved.lifted)
            yield values

    values = paging.by_load_sets((3 if wanted == "shapes" else 9, len(sets), len(stations.member)), at_stations())
    if values.nbytes > paging.LARGE:
        pool.retire()
        paging.release()
    forces = StationForces(
        load_sets=tuple(sets.values()),
        members=tuple(structure.members),
        first=stations.member.searchsorted(np.arange(len(structure.members) + 1)),
        x=stations.shown * request.wishes.length[stations.member],
        values=values[:-3],
        displacements=values[-3:],
        second_order=request.second_order,
        imperfect=structure.settings.sway_imperfection or notes.has_notional_loads(cases, combinations),
    )
    solution = Solution(forces, displacements=dict(zip(structure.nodes, moved, strict=True)))
    if wanted == "shapes":
        return crossings.restored(solution)
    solution = replace(
        solution,
        reactions=dict(zip(structure.supports, held, strict=True)),
        warnings=(*warnings, *notes.warnings(structure, plan, forces)),
        assumptions=tuple(notes.assumptions(structure, plan)),
        one_way=plan.one_way,
    )
    return crossings.restored(bend_eccentric_bars(structure, solution))


def _load_sets(plan: Plan, combinations: Sequence[Combination]) -> Iterator[tuple[Pick, LoadSet]]:
    for index, (each, tilts) in enumerate(zip(combinations, plan.tilts, strict=True)):
        if not tilts:
            yield Pick(index, None), LoadSet(each.name, each)
        for k, tilt in enumerate(tilts):
            yield Pick(index, tilt), LoadSet(f"{each.name} [{tilt.name}]" if k else each.name, each, tilt.name)


def _recovered(plan: Plan, picks: Sequence[Pick], solved: Iterator[Solved]) -> Iterator[tuple[Solved, Floats, Floats]]:
    """Each load set as it arrives, with its results at the nodes and at the stations."""
    recovery, done = None, 0
    count = min(max(_MOST_TOGETHER // len(plan.stations.member), 1), _MOST_WAITING)
    while some := list(islice(solved, count)):
        recovery = recovery or Recovery(plan)  # not before the workers have their tasks
        factors = plan.request.factors[[pick.combination for pick in picks[done : done + len(some)]]]
        at_stations = recovery.at_stations(factors, some, forces=plan.request.wanted != "shapes")
        yield from zip(some, map(recovery.at_nodes, some), at_stations, strict=True)
        done += len(some)


def _extremes(
    structure: Structure, sets: Mapping[Pick, LoadSet], shared: SharedWork, progress: Progress | None
) -> Solution:
    picks = shared.extremes(sets)
    solved = list(shared.solve(picks, progress))
    load_sets = tuple(
        replace(sets[pick], idle_ties=each.idle_ties, lifted=each.lifted)
        for pick, each in zip(picks, solved, strict=True)
    )
    forces = StationForces(load_sets, (), np.zeros(1, dtype=np.intp), np.zeros(0), np.zeros((6, len(picks), 0)))
    held = np.stack([each.reactions for each in solved], axis=1)
    return Solution(forces, reactions=dict(zip(structure.supports, held, strict=True)))
