"""The forces to design for: from our own analysis, or from another program's table."""

from collections.abc import Container, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import partial
from pathlib import Path

import numpy as np

from coldframe.pipeline.analysis import combine, for_design, need_members, solve, with_notes_of, yield_strengths
from coldframe.pipeline.foundations.reactions import overturning
from coldframe.pipeline.kept.solves import analyse
from coldframe.pipeline.kept.store import key_for, recalled_or
from coldframe.pipeline.messages import in_file
from coldframe.pipeline.reductions import apply_reductions, reduced_combinations
from coldframe.pipeline.running import Running
from coldframe.pipeline.service import (
    limits_variable_loads,
    permanent_cases,
    permanent_combinations,
    softened_job,
    softening,
    unmeasured_spans,
)
from coldframe.pipeline.slips import Doubts, Solve, analysis_doubts, imported_doubts, tried_forces
from coldframe.pipeline.vibration import highest_limit, vibration_to_check
from combos.generator import Generated
from design.codes.interface import code_named
from design.inputs.job import Job
from frame.arrays import Floats
from frame.checks.slips import Slip
from frame.errors import AnalysisError
from frame.forces import Solution, StationForces
from frame.loads import LoadCase
from frame.wording import few
from importers.project import Project

_NO_FORCES = StationForces((), (), np.zeros(1, dtype=np.intp), np.zeros(0), np.zeros((6, 0, 0)))
NO_ULTIMATE = (
    "There is no ultimate combination, so nothing is checked. "
    "Add load cases with loads, or list a combination under [combinations]."
)


@dataclass(frozen=True)
class DesignLoading:
    """The forces to design for. The solution's warnings and assumptions include those of the steps before it."""

    solution: Solution
    forces_file: Path | None = None
    refusal: str = ""  # why no member can pass under these forces
    cases: Mapping[str, LoadCase] | None = None  # those that we analysed, with their patterns
    doubts: Doubts = ()  # slips in the loading, which may keep some members from passing
    softened: Job | None = None  # the service combinations solved again with the effective stiffness
    jobs: int | None = None  # for what is solved later, when an output asks for it


def live_load_reductions(project: Project) -> dict[str, float]:
    return {
        member: factor
        for member, overwrites in project.overwrites.items()
        if (factor := overwrites.live_load_reduction) is not None and factor != 1
    }


def force_overwrites(project: Project) -> tuple[dict[str, float], ...]:
    """The overwrites that change the forces of the same structure under the same combinations."""
    return live_load_reductions(project), yield_strengths(project)


def load_members(
    project: Project, running: Running, forces_file: Path | None = None, only: Container[str] | None = None
) -> DesignLoading:
    """The forces for design, from our analysis or from another program's table.

    Sizing's trials may name the `only` combinations to solve. Nothing is then asked about what is missing.
    """
    with in_file(project):
        need_members(project)
        generated = _combinations(project, not forces_file, only)
        if forces_file:
            solution = _imported(project, generated, forces_file)
            loading = DesignLoading(solution, forces_file, doubts=imported_doubts(project, solution))
        else:
            solution = _analysed(project, generated, _laying_out(project, running) if only is None else running)
            doubts = _doubts(project, generated, solution, running) if only is None else ()
            loading = DesignLoading(solution, cases=generated.cases, doubts=doubts, jobs=running.jobs)
            loading = _softened(project, loading, running)
    solution = for_design(project.structure, solution)
    doubts = (*loading.doubts, *unmeasured_spans(project, solution.forces))
    # The loads behind imported forces need not be in the model.
    loaded = [name for name, case in project.cases.items() if forces_file or case.loads or case.self_weight]
    required = loaded if project.annex["generate_combinations"] and only is None else []
    return replace(loading, solution=solution, doubts=doubts, refusal=_refusal(solution, required))


def _combinations(project: Project, patterns: bool, only: Container[str] | None) -> Generated:
    """The model's, and those that a limit on the variable loads needs."""
    generated = combine(project, patterns)
    chosen = [each for each in generated.combinations if only is None or each.name in only]
    return replace(generated, combinations=(*chosen, *permanent_combinations(project, chosen)))


def _laying_out(project: Project, running: Running) -> Running:
    """Lays out the members once the workers are under way. Afterwards they would have to wait for that."""
    settings, waiting = project.structure.settings, True
    foreseen = replace(_NO_FORCES, second_order=settings.order == "second", imperfect=settings.sway_imperfection)

    def progress(done: int, total: int) -> None:
        nonlocal waiting
        if running.progress:
            running.progress(done, total)
        if waiting and done < total:
            from design.restraints.layout import lay_out

            waiting = False
            with suppress(Exception):  # what fails is not kept, so it fails again for whoever needs it
                dict(lay_out(Job(project.structure, foreseen, project.preferences, project.overwrites)).members)

    return replace(running, progress=progress)


def _doubts(project: Project, generated: Generated, solution: Solution, running: Running) -> Doubts:
    """What the model's loading leaves out, and whether the frame would tip over."""
    missing = analysis_doubts(project, solution.forces, live_load_reductions(project), _solver(project, running))
    return (*missing, *overturning(project, generated.cases, solution, running))


def _softened(project: Project, loading: DesignLoading, running: Running) -> DesignLoading:
    job = job_of(project, loading)
    # No overwrite has a say in the shares, but through the forces.
    key = key_for("softening", replace(job, overwrites={}), force_overwrites(project), implied=station_arrays(job))
    shares = recalled_or(key, lambda: softening(job))
    try:
        return replace(loading, softened=softened_job(job, running, shares))
    except AnalysisError as error:
        text = f"With its effective stiffness the frame does not stand in service. {error}"
        return replace(loading, doubts=(*loading.doubts, Slip(text, frozenset(project.structure.members))))


def _solver(project: Project, running: Running) -> Solve:
    """For combinations that the model lacks."""
    rules, quiet = code_named(project.preferences.code).stability, replace(running, progress=None)
    return partial(analyse, rules=rules, yield_strengths=yield_strengths(project), **vars(quiet))


def _refusal(solution: Solution, required: Sequence[str]) -> str:
    ultimate = [each.combination for each in solution.forces.load_sets if each.combination.limit_state == "ULS"]
    if not ultimate:
        return NO_ULTIMATE
    used = {case for combination in ultimate for case, factor in combination.factors.items() if factor}
    unused = [name for name in required if name not in used]
    if not unused or not all(each.factors for each in ultimate):  # a force table's own may hold any case
        return ""
    return (
        f"No member can pass while loads enter no ultimate combination: {', '.join(unused)}. "
        "Give each such case a type that is combined, list it in an ultimate combination, or remove it."
    )


def _analysed(project: Project, generated: Generated, running: Running) -> Solution:
    factors = live_load_reductions(project)
    if not any(combination.limit_state == "ULS" for combination in generated.combinations):
        return with_notes_of(Solution(_NO_FORCES), generated)
    if empty := [name for name, case in project.cases.items() if not (case.loads or case.self_weight)]:
        generated = replace(generated, warnings=(*generated.warnings, f"Load cases with no loads: {few(empty)}."))
    reduced = reduced_combinations(generated.combinations, generated.cases, factors)
    if factors and not reduced:
        idle = "live_load_reduction has no effect: no ultimate combination holds a case with reducible = true."
        generated = replace(generated, warnings=(*generated.warnings, idle))
    solution = solve(project, generated.cases, (*generated.combinations, *reduced.values()), running)
    return with_notes_of(apply_reductions(solution, reduced, factors), generated)


def _imported(project: Project, generated: Generated, path: Path) -> Solution:
    from importers.forces.solution import read_forces

    solution = read_forces(
        path, project.structure, project.units, generated.cases, generated.combinations, live_load_reductions(project)
    )
    formed_here = any(each.combination.factors for each in solution.forces.load_sets)
    return with_notes_of(solution, generated) if formed_here else solution


def same_loading(old: Project, new: Project, loading: DesignLoading) -> bool:
    """Whether the `loading` of one project is also that of another, which differs only in its overwrites."""
    same_members = old.structure.members == new.structure.members
    return (
        same_members
        and force_overwrites(old) == force_overwrites(new)
        and bool(highest_limit(old)) == bool(highest_limit(new))
        and _same_service(old, new, loading)
    )


def _same_service(old: Project, new: Project, loading: DesignLoading) -> bool:
    """A limit on the variable loads may call for combinations that the model lacks, or that a trial of it does."""
    if limits_variable_loads(old) == limits_variable_loads(new):
        return True
    if tried_forces(loading.doubts):
        return False
    combinations = combine(new, patterns=False).combinations
    return not any(permanent_combinations(each, combinations) for each in (old, new))


def station_arrays(*jobs: Job | None) -> list[Floats | None]:
    """The bulk of their forces."""
    return [array for job in jobs if job for array in (job.forces.values, job.forces.displacements)]


def job_of(project: Project, loading: DesignLoading) -> Job:
    forces = loading.solution.forces
    return Job(
        project.structure,
        forces,
        project.preferences,
        project.overwrites,
        loading.cases,
        project.partial,
        spans=project.spans,
        permanent=permanent_cases(project.cases),
        softened=loading.softened,
        vibration=vibration_to_check(project),
    )
