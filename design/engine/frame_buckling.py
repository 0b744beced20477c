"""Joins the buckling of the whole frame to each member's verdict, as the setting `stability` asks."""

import math
from collections.abc import Callable, Iterator, Mapping
from dataclasses import replace
from functools import partial

from design.codes.interface import Code, code_named, code_of
from design.engine.remedies import member_remedy
from design.engine.tapers import by_frame_alone, refusals_without_frame
from design.engine.verdict import judged
from design.inputs.job import Job
from design.members.critical.moment import ROOT_WARPS
from design.restraints.lengths.k_factors import LEANING
from design.restraints.segments import Layout
from design.restraints.strong_laps import strength_at
from design.results.buckling import Found, FrameBuckling, FramePoint
from design.results.members import MEMBER_METHOD, DesignResult, MemberResult, Parameter, Ratio
from design.sections.profile import Profile
from design.stability import messages
from design.stability.model.joints import unbraced_knees
from design.stability.overwrites import keeps_member_method
from design.stability.ratio import frame_ratio
from design.stability.sharing import UNSHARED, Sharing
from frame.loads import NodeLoad
from frame.stations import forces_at

_NOTABLY = 1.03
_IN_SERVICE = ("deflection", "sway", "frequency")


def with_frame_buckling(
    job: Job,
    layout: Layout,
    profiles: Mapping[str, Profile],
    results: Callable[[], Mapping[str, MemberResult]],
    quick: bool = False,
    sharing: Sharing = UNSHARED,
    kept: Found | None = None,
) -> DesignResult:
    """`results` gives those of the member method, which may still be at work.

    With `quick`, a ratio that cannot govern need not be found. `kept` was found for a job with the same modes.
    """
    code, members = code_named(job.preferences.code), job.structure.members
    profiles = {name: p.changed(partial(code_of(p).curves.as_loaded, job, name)) for name, p in profiles.items()}
    beams = [n for n, each in members.items() if each.type != "tie" and job.overwrites_of(n).design is not False]
    asked = [name for name in beams if job.stability_of(name) != "members"]
    wanted = {name: profiles[name] for name in asked if name in profiles}
    alone = {
        name
        for name in wanted
        if not _by_lengths(job, layout, profiles[name], name)
        or by_frame_alone(job, profiles[name], name)
        or (job.stability_of(name) == "frame" and code.curves.stands_alone and not keeps_member_method(job, name))
    }
    found, obstacle = Found(), _obstacle(job, profiles, kept) if asked else messages.MEMBERS_ONLY * bool(beams)
    asked, searched = asked if job.forces.rows("ULS") else [], None
    if asked and not obstacle:

        def enough() -> dict[str, float]:
            return {n: _enough(job, own) for n, own in results().items() if n in wanted and n not in alone}

        if kept and (kept.enough is None or kept.enough == enough()):
            found = searched = kept
        else:
            from design.stability.solving.search import search

            found = searched = search(job, layout, wanted, enough if len(alone) < len(wanted) else None, quick, sharing)
        if job.cases is None and found.mechanism:
            found, obstacle = Found(), messages.NOT_STANDING
    run, knees = bool(asked) and not obstacle, unbraced_knees(job.structure, layout)
    at_knees = {name for node in knees for name, _ in layout.meeting[node]}
    judged_members = {}
    for name, result in results().items():
        if run and name in wanted:
            result = _with_frame(job, layout, profiles[name], result, found, name in alone)
        else:
            result = _without_frame(job, layout, profiles[name], result)
        if name in at_knees:
            result = replace(result, conditions=(*result.conditions, messages.hold_knees(knees)))
        judged_members[name] = result
    conditions = [*dict.fromkeys(map(messages.answered_for, found.answered[:3])), *filter(None, [obstacle])]
    remarks = dict.fromkeys(code_of(profile).curves.remark for profile in wanted.values())
    return DesignResult(
        judged_members,
        warnings=found.warnings,
        assumptions=(messages.MODEL, *remarks, *found.assumptions) if run else (),
        conditions=tuple(conditions),
        buckling=FrameBuckling(run, found.lowest, None if quick else searched),
    )


def _enough(job: Job, result: MemberResult) -> float:
    """The ratio below which the frame's cannot govern a member's buckling, or its verdict if it is too weak anyway."""
    too_weak = any(each.value > result.limit for check, each in result.ratios.items() if check not in _IN_SERVICE)
    return result.limit if too_weak and job.preferences.buckling_search == "screened" else result.buckling


def _obstacle(job: Job, profiles: Mapping[str, Profile], kept: Found | None) -> str:
    """Why the analysis cannot be run. If its modes were `kept`, it has run on these forces."""
    if kept:
        return ""
    if job.partial or (job.cases is None and not job.structure.supports):
        return messages.PARTIAL
    forces, rows = job.forces, job.forces.rows("ULS")
    for name in job.structure.members.keys() - profiles.keys():  # one that has a profile has sound forces
        if name not in forces.index or not math.isfinite(forces.values[:, rows, forces.stations(name)].sum()):
            return messages.NO_FORCES
    return messages.ENVELOPES if forces.envelope[rows].any() else ""


def _by_lengths(job: Job, layout: Layout, profile: Profile, name: str) -> bool:
    """Whether the member method can check the member: it needs something that keeps it from twisting."""
    if profile.closed or profile.overwrites.Mcr or job.structure.members[name].type == "tie":
        return True
    cells = layout.straightened.members[name].cells
    segments = (segment for cell in cells for segment in (cell.top, cell.bottom, *(cell.strong or ())[:1]))
    return not any(segment.length and segment.free_start and segment.free_end for segment in segments)


def _less_member_method(result: MemberResult) -> MemberResult:
    return replace(result, ratios={check: each for check, each in result.ratios.items() if check not in MEMBER_METHOD})


def _without_frame(job: Job, layout: Layout, profile: Profile, result: MemberResult) -> MemberResult:
    member = job.structure.members[result.name]
    if job.stability_of(member.name) == "members" and job.preferences.stability != "members":
        result = replace(result, conditions=(*result.conditions, messages.MEMBERS_ONLY))
    if refusals := refusals_without_frame(job, layout, member.name):
        return judged(_less_member_method(result), refusals)
    if not _by_lengths(job, layout, profile, member.name):
        return judged(_less_member_method(result), (messages.NOTHING_HOLDS_TWIST,))
    return (
        judged(result, (messages.FLEXIBLE_BRACES,)) if member.has_flexible_braces and member.type != "tie" else result
    )


def _with_frame(
    job: Job, layout: Layout, profile: Profile, result: MemberResult, found: Found, alone: bool
) -> MemberResult:
    """`alone` says that the frame's ratio takes the place of the member method's."""
    code, name, by_members = code_of(profile), result.name, result.buckling
    parameters = {"stability": Parameter(job.preferences.stability, job.preferences.source("stability"))}
    superseded = (LEANING, ROOT_WARPS) if alone else (LEANING,)
    result = replace(result, warnings=tuple(text for text in result.warnings if text not in superseded))
    if alone:
        if by_members and _by_lengths(job, layout, profile, name):
            parameters["member_method"] = Parameter(by_members)
            result = replace(result, compared=result.by_member_method)
        result = _less_member_method(result)
    elif profile.flexible_braces:
        result = replace(result, assumptions=(*result.assumptions, messages.BRACES_AS_RIGID))
    ratio, point = 0.0, found.points.get(name)
    if point:
        ratio, shares, own = frame_ratio(point, profile, code, float(strength_at(job, name, point.x)))
        parameters |= own
        ratios = {**result.ratios, "frame_buckling": Ratio(ratio, point.load_set, round(point.x, 1), shares)}
        result = replace(result, ratios=ratios, frame=point)
    refusals = (messages.NO_NUMBER,) if name in found.faulty else ()
    result = judged(replace(result, parameters=parameters | dict(result.parameters)), refusals)
    if point and result.check == "frame_buckling":
        result = replace(result, forces=forces_at(job.forces, name, point.load_set, point.x))
    advice = tuple(
        _advice(job, layout, profile, result, code, ratio, by_members * (not alone), found.overruled.get(name))
    )
    conditions = (
        (messages.NODE_LOADS,) if alone and ratio > result.limit / 2 and _has_node_load(job, layout, name) else ()
    )
    first, rest = (advice, result.warnings) if result.status == "fail" else (result.warnings, advice)
    return replace(result, warnings=(*first, *rest), conditions=(*result.conditions, *conditions))


def _advice(
    job: Job,
    layout: Layout,
    profile: Profile,
    result: MemberResult,
    code: Code,
    by_frame: float,
    by_members: float,
    overruled: FramePoint | None,
) -> Iterator[str]:
    point = result.frame
    if point and (by_frame > result.limit or point.buckled):
        yield messages.buckles(point.lowest.shape)
    elif by_members > result.limit and code.curves.stands_alone and not keeps_member_method(job, result.name):
        others = (ratio.value for check, ratio in result.ratios.items() if check not in MEMBER_METHOD)
        if max(others, default=0.0) <= result.limit:
            yield messages.by_members_alone(by_frame if point else None)
        if remedy := member_remedy(job, layout, profile, result):
            yield messages.remedy(remedy)
    if overruled and (ratio := frame_ratio(overruled, profile, code)[0]) > _NOTABLY * max(by_frame, by_members):
        yield messages.overruled(overruled.lowest.shape, ratio)


def _has_node_load(job: Job, layout: Layout, name: str) -> bool:
    """Whether a load on a node bends the member, at a height that the engineer has not stated."""
    nodes = {node for _, node in layout.along[name]} - job.structure.supports.keys()
    loads = (load for case in (job.cases or {}).values() for load in case.loads if isinstance(load, NodeLoad))
    across = (
        abs(layout.axes[name][2] @ load.values[:3]) > 0.5 * math.hypot(*load.values[:3])
        for load in loads
        if load.node in nodes
    )
    return job.overwrites_of(name).za is None and any(across)
