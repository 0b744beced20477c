"""The whole check: every member, every load set."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from concurrent.futures import ThreadPoolExecutor
from contextvars import copy_context
from dataclasses import replace
from functools import cache

import numpy as np

from design.codes.interface import NOT_APPLICABLE, code_named, code_of
from design.engine.frame_buckling import with_frame_buckling
from design.engine.grouping import batches, batches_of, by_code, group_of_lines, groups
from design.engine.joints import with_joints
from design.engine.lift_off import ratios_of_stances, worst_of_stances
from design.engine.movements import with_movements
from design.engine.profiles import prepare
from design.engine.side_checks import side_checks_of
from design.engine.tapers import before_frame, with_own_sections
from design.engine.verdict import stated_parameters, strength_results, with_outcomes
from design.inputs.job import Job
from design.inputs.settings import SERVICE_OVERWRITES
from design.members.threads import THREADS
from design.restraints.layout import lay_out
from design.restraints.segments import Layout
from design.results.along import RatiosAlong
from design.results.members import CHECKS, DesignResult, MemberResult, Outcome
from design.sections.profile import Profile
from design.stability.overwrites import same_modes
from design.stability.sharing import UNSHARED, Sharing
from frame import paging
from frame.arrays import Floats

_SIDE_BY_SIDE = 10_000_000  # bytes of forces, from which the frame's buckling starts beside the member method
_Results = dict[str, MemberResult]
_ByMembers = tuple[_Results, _Results, DesignResult]  # of strength; with the side checks; with the frame's movements


def check_members(job: Job, layout: Layout, profiles: Mapping[str, Profile]) -> _Results:
    return _with_side_checks(job, layout, profiles, check_strength(job, layout, profiles))


def check_strength(
    job: Job, layout: Layout, profiles: Mapping[str, Profile], along: RatiosAlong | None = None, threads: int = THREADS
) -> _Results:
    rows = job.forces.rows("ULS")

    def strength(group: list[str]) -> list[MemberResult]:
        results: list[MemberResult] = []
        for batch in batches_of(job, layout, {name: profiles[name] for name in group}, rows):
            results += strength_results(batch)
            if along:
                along.add(batch.station_ratios(), batch.forces, batch.profiles)
        return results

    work = list(groups(job, layout, profiles, len(rows)))
    np.empty(4_000_000)  # having freed 32 MB, glibc keeps memory between batches; asking anew costs a tenth of the time
    with ThreadPoolExecutor(threads) as pool:
        found = pool.map(strength, work) if min(len(work), threads) > 1 else map(strength, work)
        return {each.name: before_frame(job, profiles[each.name], each) for batch in found for each in batch}


def _with_side_checks(job: Job, layout: Layout, profiles: Mapping[str, Profile], strength: _Results) -> _Results:
    found = {}
    for name, outcomes in side_outcomes(job, layout, profiles).items():
        result = strength[name]
        if stated := stated_parameters(job.overwrites_of(name), SERVICE_OVERWRITES):
            result = replace(result, parameters={**result.parameters, **stated})
        found[name] = with_outcomes(result, outcomes, job.forces)
    return found


def side_outcomes(job: Job, layout: Layout, profiles: Mapping[str, Profile]) -> dict[str, dict[str, Outcome]]:
    """By member, then by check."""
    found: dict[str, dict[str, Outcome]] = {name: {} for name in profiles}
    for members in by_code(profiles):
        for check, run in side_checks_of(code_of(next(iter(members.values())))).items():
            for name, outcome in run(job, layout, members).items():
                if name in members:
                    found[name][check] = outcome
    return found


def design(
    job: Job,
    earlier: tuple[Job, DesignResult] | None = None,
    quick: bool = False,
    sharing: Sharing = UNSHARED,
    along: RatiosAlong | None = None,
) -> DesignResult:
    """The member method's results of an `earlier` job are kept for the groups of lines in which nothing has changed.

    With `quick`, the frame's buckling is followed only as far as it could govern.
    """
    if job.structure.compression_only:
        return worst_of_stances(job, lambda standing: design(standing, quick=quick, sharing=sharing))
    layout = lay_out(job)
    profiles, results = prepare(job, layout, job.structure.members)
    strong, known = _unchanged(job, layout, *earlier) if earlier else ({}, {})

    def by_members(threads: int = THREADS) -> _ByMembers:
        strength = strong | check_strength(job, layout, _without(profiles, strong), along, threads)
        found = known | _with_side_checks(job, layout, _without(profiles, known), strength)
        alone = {name: found[name] for name in profiles}
        return {name: strength[name] for name in profiles}, alone, with_movements(job, layout, alone)

    kept = earlier[1].buckling.found if earlier and same_modes(earlier[0], job) else None
    with ThreadPoolExecutor(1) as thread:
        if job.forces.values.nbytes > _SIDE_BY_SIDE:
            # The search for modes has two threads of its own, and four would spend their time taking turns.
            threads = THREADS if kept or job.preferences.stability == "members" else 1
            first: Callable[[], _ByMembers] = thread.submit(copy_context().run, by_members, threads).result
        else:
            (first := cache(by_members))()
        whole = with_frame_buckling(job, layout, profiles, lambda: first()[2].members, quick, sharing, kept)
    strength, alone, moved = first()
    paging.release()
    results = with_joints(job, results | dict(whole.members))
    results = with_own_sections(job, profiles, results)
    notices = code_named(job.preferences.code).notices(job)
    return replace(
        whole,
        members={name: results[name] for name in job.structure.members},
        warnings=notices.warnings + moved.warnings + whole.warnings,
        movements=moved.movements,
        assumptions=notices.assumptions + moved.assumptions + whole.assumptions,
        alone=alone,
        strength=strength,
    )


def _without(profiles: Mapping[str, Profile], known: _Results) -> dict[str, Profile]:
    return {name: each for name, each in profiles.items() if name not in known}


def _unchanged(job: Job, layout: Layout, old: Job, result: DesignResult) -> tuple[_Results, _Results]:
    """The results of strength that still hold, and those that hold with their side checks."""
    if old.forces is not job.forces or old.preferences != job.preferences or old.structure != job.structure:
        return {}, {}
    if old.vibration is not job.vibration:
        return {}, {}
    lines = zip(layout.straightened.runs, group_of_lines(job, layout, len(job.forces.rows("ULS"))), strict=True)
    group = {each.member: number for line, number in lines for each in line}
    changed = {name for name in group if old.overwrites_of(name) != job.overwrites_of(name)}
    redone = {group[n] for n in changed if old.overwrites_of(n).for_strength() != job.overwrites_of(n).for_strength()}
    strength = {name: each for name, each in result.strength.items() if group[name] not in redone}
    return strength, {name: result.alone[name] for name in strength if name not in changed}


def station_ratios(job: Job, members: Iterable[str] | None = None) -> dict[str, Floats]:
    """Each strength check as (ultimate load sets, all stations), NaN where it does not apply or was not asked for."""
    if job.structure.compression_only:
        names = None if members is None else list(members)
        return ratios_of_stances(job, lambda standing: station_ratios(standing, names))
    layout, forces = lay_out(job), job.forces
    rows: Sequence[int] = forces.rows("ULS")
    profiles, _ = prepare(job, layout, job.structure.members if members is None else members)
    found: dict[str, Floats] = {}
    for batch in batches(job, layout, profiles, rows):
        stations = np.concatenate([np.arange(own.start, own.stop) for own in map(forces.stations, batch.profiles)])
        for name, ratios in batch.station_ratios().items():
            if name not in found:
                found[name] = np.full((len(rows), len(forces.x)), np.nan)
            found[name][:, stations] = np.where(ratios == NOT_APPLICABLE, np.nan, ratios)
    return {name: found[name] for name in CHECKS if name in found}
