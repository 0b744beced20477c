"""From a project to its ratios: model checks, combinations, forces, design."""

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence, Sized
from concurrent.futures import Executor
from contextlib import contextmanager
from dataclasses import dataclass, replace
from functools import partial
from pathlib import Path

import numpy as np

from coldframe.reductions import apply_reductions, reduced_combinations
from coldframe.slips import Doubts, Solve, analysis_doubts, with_slips
from combos.annex import DESIGN_KEYS
from combos.generator import Generated, generate
from design.codes.interface import code_named
from design.inputs.job import Job
from design.results.members import DesignResult, MemberResult
from frame.analysis import analyse, analyse_cases
from frame.errors import AnalysisError, InputError, Problem
from frame.forces import Solution, StationForces
from frame.loads import Combination, LoadCase
from frame.wording import few
from importers.project import Project

Progress = Callable[[int, int], None]
"""Called with the number of solutions done, and their total."""

_NO_FORCES = StationForces((), (), np.zeros(1, dtype=np.intp), np.zeros(0), np.zeros((6, 0, 0)))
_NO_ULTIMATE = (
    "There is no ultimate combination, so nothing is checked. "
    "Add load cases with loads, or list a combination under [combinations]."
)
_CONDITIONAL = "The check is strict, and its pass would rest on a condition."


@dataclass(frozen=True)
class Running:
    """How an analysis is run. None of it changes the results."""

    jobs: int | None = None
    executor: Executor | None = None
    progress: Progress | None = None

    def __post_init__(self) -> None:
        if self.jobs is not None and self.jobs < 1:
            raise InputError(Problem("jobs", f"{self.jobs} is not a number of processes", "Give 1 or more."))


@dataclass(frozen=True)
class Loading:
    """The forces to design for. The solution's warnings and assumptions include those of the steps before it."""

    solution: Solution
    forces_file: Path | None = None
    refusal: str = ""  # why no member can pass under these forces
    cases: Mapping[str, LoadCase] | None = None  # those that we analysed, with their patterns
    doubts: Doubts = ()  # slips in the loading, which may keep some members from passing


@contextmanager
def in_file(project: Project) -> Iterator[None]:
    """Adds the file's name to a problem, and the model's warnings to a failed analysis, which they often explain."""
    try:
        yield
    except InputError as error:
        file = str(project.path or "")
        raise InputError(*(replace(problem, file=problem.file or file) for problem in error.problems)) from None
    except AnalysisError as error:
        raise AnalysisError("\nWarning: ".join([str(error), *project.warnings])) from None


def unique(*groups: Iterable[str]) -> tuple[str, ...]:
    return tuple(dict.fromkeys(text for group in groups for text in group))


def combine(project: Project, patterns: bool = True) -> Generated:
    """Pattern loads need an analysis of our own."""
    with in_file(project):
        return generate(project.cases, project.annex, project.combinations, project.structure if patterns else None)


def _with_notes(solution: Solution, generated: Generated) -> Solution:
    return replace(
        solution,
        warnings=unique(generated.warnings, solution.warnings),
        assumptions=unique(generated.assumptions, solution.assumptions),
    )


def _need(found: Sized, place: str, what: str, remedy: str) -> None:
    if not found:
        raise InputError(Problem(place, f"the model has no {what}", remedy))


def _need_members(project: Project) -> None:
    _need(project.structure.members, "members", "members", "Add some, or look at its sections with `section`.")


def _strengths(project: Project) -> dict[str, float]:
    """Overwritten yield strengths, under a code whose analysis depends on them."""
    if not code_named(project.preferences.code).stability.yielding_tilt:
        return {}
    return {name: overwrites.fy for name, overwrites in project.overwrites.items() if overwrites.fy}


def solve(
    project: Project, cases: Mapping[str, LoadCase], combinations: Sequence[Combination], running: Running
) -> Solution:
    """As the project's design code asks."""
    rules = code_named(project.preferences.code).stability
    strengths = _strengths(project)
    return analyse(project.structure, cases, combinations, rules=rules, yield_strengths=strengths, **vars(running))


def solve_combinations(project: Project, running: Running) -> Solution:
    with in_file(project):
        _need_members(project)
        generated = combine(project)
        remedy = "Add load cases with loads, list a combination, or solve the cases one by one with --cases."
        _need(generated.combinations, "combinations", "combination", remedy)
        return _with_notes(solve(project, generated.cases, generated.combinations, running), generated)


def solve_cases(project: Project, running: Running) -> Solution:
    """Each load case on its own, in first order and with no imperfection, so that the results can be added."""
    with in_file(project):
        _need_members(project)
        _need(project.cases, "cases", "load cases", "Add one.")
        solution = analyse_cases(project.structure, project.cases, **vars(running))
    if any(member.type == "tie" for member in project.structure.members.values()):
        slack = "Ties go slack in compression, so the results of the load cases cannot be added."
        return replace(solution, warnings=(*solution.warnings, slack))
    return solution


def reductions(project: Project) -> dict[str, float]:
    return {
        member: factor
        for member, overwrites in project.overwrites.items()
        if (factor := overwrites.live_load_reduction) is not None and factor != 1
    }


def load_members(project: Project, running: Running, forces_file: Path | None = None) -> Loading:
    """The forces for design, from our analysis or from another program's table."""
    with in_file(project):
        _need_members(project)
        generated = combine(project, patterns=not forces_file)
        if forces_file:
            loading = Loading(_imported(project, generated, forces_file), forces_file)
        else:
            solution = _analysed(project, generated, running)
            doubts = analysis_doubts(project, solution.forces, reductions(project), _solver(project, running))
            loading = Loading(solution, cases=generated.cases, doubts=doubts)
    # The loads behind imported forces need not be in the model.
    loaded = [name for name, case in project.cases.items() if forces_file or case.loads or case.self_weight]
    return replace(
        loading, refusal=_refusal(loading.solution, loaded if project.annex["generate_combinations"] else [])
    )


def _solver(project: Project, running: Running) -> Solve:
    """For combinations that the model lacks."""
    rules, quiet = code_named(project.preferences.code).stability, replace(running, progress=None)
    return partial(analyse, rules=rules, yield_strengths=_strengths(project), **vars(quiet))


def _refusal(solution: Solution, required: Sequence[str]) -> str:
    ultimate = [each.combination for each in solution.forces.load_sets if each.combination.limit_state == "ULS"]
    if not ultimate:
        return _NO_ULTIMATE
    used = {case for combination in ultimate for case, factor in combination.factors.items() if factor}
    unused = [name for name in required if name not in used]
    if not unused or not all(each.factors for each in ultimate):  # a force table's own may hold any case
        return ""
    return (
        f"No member can pass while loads enter no ultimate combination: {', '.join(unused)}. "
        "Give each such case a type that is combined, list it in an ultimate combination, or remove it."
    )


def _analysed(project: Project, generated: Generated, running: Running) -> Solution:
    factors = reductions(project)
    if not any(combination.limit_state == "ULS" for combination in generated.combinations):
        return _with_notes(Solution(_NO_FORCES), generated)
    if empty := [name for name, case in project.cases.items() if not (case.loads or case.self_weight)]:
        generated = replace(generated, warnings=(*generated.warnings, f"Load cases with no loads: {few(empty)}."))
    reduced = reduced_combinations(generated.combinations, generated.cases, factors)
    if factors and not reduced:
        idle = "live_load_reduction has no effect: no ultimate combination holds a case with reducible = true."
        generated = replace(generated, warnings=(*generated.warnings, idle))
    solution = solve(project, generated.cases, (*generated.combinations, *reduced.values()), running)
    return _with_notes(apply_reductions(solution, reduced, factors), generated)


def _imported(project: Project, generated: Generated, path: Path) -> Solution:
    from importers.forces.solution import read_forces

    solution = read_forces(
        path, project.structure, project.units, generated.cases, generated.combinations, reductions(project)
    )
    formed_here = any(each.combination.factors for each in solution.forces.load_sets)
    return _with_notes(solution, generated) if formed_here else solution


def same_loading(old: Project, new: Project) -> bool:
    """Whether two projects that differ only in their overwrites have the same forces."""
    same_members = old.structure.members == new.structure.members
    return same_members and reductions(old) == reductions(new) and _strengths(old) == _strengths(new)


def job_of(project: Project, loading: Loading) -> Job:
    forces = loading.solution.forces
    return Job(project.structure, forces, project.preferences, project.overwrites, loading.cases, project.partial)


def design_members(
    project: Project, loading: Loading, earlier: tuple[Job, DesignResult] | None = None, quick: bool = False
) -> DesignResult:
    """The ratios, with the warnings and assumptions of the whole run. With `quick`, only those that could govern."""
    job, solution = job_of(project, loading), loading.solution
    if solution.forces.rows("ULS"):
        from design.engine import design

        with in_file(project):
            result = with_slips(design(job, earlier, quick), job, (*project.slips, *loading.doubts))
    else:
        result = DesignResult({name: _idle(job, name) for name in job.structure.members})
    refusals = [loading.refusal] if loading.refusal else []
    national = project.annex.warnings(DESIGN_KEYS)
    return replace(
        result,
        members={name: withheld(member, loading.refusal) for name, member in result.members.items()},
        warnings=unique(refusals, project.warnings, national, solution.warnings, result.warnings),
        assumptions=unique(solution.assumptions, result.assumptions),
    )


def conclude(
    project: Project, loading: Loading, design: DesignResult, strict: bool = False, earlier: DesignResult | None = None
) -> DesignResult:
    """Adds the conditions, which sizing's trials can do without. If `strict`, no pass may rest on one."""
    from design.engine.conditions import with_conditions

    design = with_conditions(job_of(project, loading), design, project.units, earlier)
    if not strict:
        return design
    return replace(design, members={name: strictly(each, design) for name, each in design.members.items()})


def strictly(member: MemberResult, design: DesignResult) -> MemberResult:
    return withheld(member, _CONDITIONAL if member.conditions or design.conditions else "")


def _idle(job: Job, name: str) -> MemberResult:
    section = job.structure.members[name].section
    if job.overwrites_of(name).design is False:
        return MemberResult(name, "excluded", section, warnings=("design = false.",))
    return MemberResult(name, "not checked", section, warnings=(_NO_ULTIMATE,))


def withheld(member: MemberResult, refusal: str) -> MemberResult:
    if refusal and member.status == "pass":
        return replace(member, status="not checked", warnings=(refusal, *member.warnings))
    return member
