"""Calculation sheets: the checks run again for one member, one point at a time, with recording on."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import replace
from functools import partial

from design.codes.interface import code_of
from design.engine.batch import Batch
from design.engine.general_ties import general_tie_steps
from design.engine.grouping import batches
from design.engine.joints import joint_steps
from design.engine.lift_off import sheets_of_stances, stances
from design.engine.movements import with_movements
from design.engine.profiles import prepare, resistance_of, shear_length
from design.engine.run import design, side_outcomes
from design.engine.sheet_steps import write_frame, write_side_checks, write_strength
from design.engine.side_checks import side_checks_of
from design.engine.tapers import write_governing_section
from design.engine.verdict import with_outcomes
from design.inputs.job import Job
from design.record.steps import Entry, recording
from design.restraints.layout import lay_out
from design.restraints.segments import Layout
from design.restraints.strong_laps import strength_at
from design.results.joints import JOINT_CHECKS
from design.results.members import DesignResult, MemberResult, Sheet
from design.sections.profile import Profile
from design.stability.model.beams import brace_springs
from frame.errors import InputError, Problem, suggestion


def explain(
    job: Job, member: str, combination: str | None = None, design: Callable[[Job], DesignResult] = design
) -> Sheet:
    """One member's sheet, for the combination that governs it or a chosen one.

    The frame's buckling needs the `design` of all members under it, which the caller may have kept.
    """
    if member not in job.structure.members:
        raise InputError(Problem("", f'there is no member "{member}"', suggestion(member, job.structure.members)))
    if combination is not None:
        job = _under(job, combination)
    if job.structure.compression_only:
        return _of_worst_stance(job, member, design)
    layout = lay_out(job)
    profiles, results = prepare(job, layout, [member])
    if not profiles and not job.forces.rows("ULS"):  # a service combination has side checks only
        return _service_sheet(job, layout, member, results[member])
    return next(_sheets(job, layout, profiles, {member: design(job).members[member]}))


def sheets(
    job: Job, results: Mapping[str, MemberResult], by_stance: Sequence[Mapping[str, MemberResult]] = ()
) -> Iterator[Sheet]:
    """The sheets of members that have been checked, sharing the work that they have in common."""
    if job.structure.compression_only:
        return sheets_of_stances(job, results, by_stance or design(job).by_stance, sheets)
    layout = lay_out(job)
    return _sheets(job, layout, prepare(job, layout, results)[0], results)


def _under(job: Job, combination: str) -> Job:
    sets = job.forces.load_sets
    rows = [row for row, each in enumerate(sets) if combination in (each.name, each.combination.name)]
    if not rows:
        known = dict.fromkeys(each.combination.name for each in sets)
        raise InputError(Problem("", f'there is no combination "{combination}"', suggestion(combination, known)))
    return replace(job, forces=job.forces.select(rows), unselected=job.forces)


def _of_worst_stance(job: Job, member: str, design: Callable[[Job], DesignResult]) -> Sheet:
    if job.forces.rows("ULS"):
        whole = design(job)
        return next(sheets(job, {member: whole.members[member]}, whole.by_stance))
    found = [explain(each.job, member) for each in stances(job)]
    return max(found, key=lambda sheet: sheet.result.governing.value if sheet.result.governing else 0.0)


def _service_sheet(job: Job, layout: Layout, member: str, refused: MemberResult) -> Sheet:
    profiles, _ = prepare(job, layout, [member], ultimate=False)
    if not profiles:
        return Sheet(refused, job.structure.section_of(member), (), ())
    outcomes = side_outcomes(job, layout, profiles)[member]
    blank = replace(refused, status="pass", warnings=(), resistance=profiles[member].resistance)
    result = with_outcomes(blank, {name: o for name, o in outcomes.items() if o.ratio}, job.forces)
    result = with_movements(job, layout, {member: result}).members[member]
    return next(_sheets(job, layout, profiles, {member: result if result.ratios else refused}))


def _sheets(
    job: Job, layout: Layout, profiles: Mapping[str, Profile], results: Mapping[str, MemberResult]
) -> Iterator[Sheet]:
    batched = _batched(job, layout, profiles, results)
    sections: dict[tuple[object, ...], tuple[Entry, ...]] = {}
    for name, result in results.items():
        if name not in profiles:
            yield Sheet(
                result, job.structure.section_of(name), (), general_tie_steps(result) + joint_steps(job, result)
            )
            continue
        profile, o = profiles[name], job.overwrites_of(name)
        code = code_of(profile)
        key = (profile.section, profile.angle, o.section_method, o.net_area_ratio, shear_length(job, name))
        if key not in sections:
            with recording() as entries:
                resistance_of(profile.section, job.preferences, profile.angle, o, shear_length(job, name))
            sections[key] = tuple(entries)
        with recording() as entries:
            write_governing_section(job, profile, result)
            if name in batched:
                write_strength(*batched.pop(name), result)
            if result.frame:
                loaded = profile.changed(partial(code.curves.as_loaded, job, name))
                lap_strength = float(strength_at(job, name, result.frame.x))
                write_frame(result.frame, loaded, code, brace_springs(job.structure, name), lap_strength)
            write_side_checks(job, layout, profile, result)
        yield Sheet(result, profile.section, sections[key], (*entries, *joint_steps(job, result)))


def _batched(
    job: Job, layout: Layout, profiles: Mapping[str, Profile], results: Mapping[str, MemberResult]
) -> dict[str, tuple[Batch, int]]:
    """Each member's position in a batch under the one load set that governs its strength."""
    row_of = {each.name: row for row, each in enumerate(job.forces.load_sets)}
    groups: dict[int, dict[str, Profile]] = {}
    for name, profile in profiles.items():
        others = {"frame_buckling", "sway", *JOINT_CHECKS, *side_checks_of(code_of(profile))}
        strength = [ratio for check, ratio in results[name].ratios.items() if check not in others]
        if strength := [*strength, *filter(None, [results[name].compared])]:
            groups.setdefault(row_of[max(strength, key=lambda ratio: ratio.value).load_set.name], {})[name] = profile
    return {
        name: (batch, k)
        for row, group in groups.items()
        for batch in batches(job, layout, group, [row])
        for k, name in enumerate(batch.profiles)
    }
