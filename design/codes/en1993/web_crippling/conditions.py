"""What a pass needs of the bearings that the model does not state."""

import math
from collections.abc import Iterator, Mapping
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from design.codes.en1993.web_crippling.bearings import (
    WORTH_LISTING,
    bearing_at,
    directions,
    listed,
    on_member,
    pressure_at,
    webs_of_member,
)
from design.codes.en1993.web_crippling.forces import ForcePoint, LocalForces
from design.codes.en1993.web_crippling.interaction import bending_share, crippling_ratio, moments_at
from design.codes.en1993.web_crippling.resistance import (
    SHORTEST_BEARING,
    LoadPosition,
    Webs,
    beyond_limits,
    resistance,
    stocky_and_plain,
)
from design.inputs.job import Job
from design.record.expressions import Value
from design.restraints.segments import Layout
from design.results.members import MemberResult, Need
from design.sections.resistance import NotCheckable
from frame.arrays import Floats
from frame.model import Bearing

_LENGTHS = np.arange(SHORTEST_BEARING, 301, 10)[:, None]
"""All are tried: a longer bearing can be the worse, by reaching the member's end or the next force."""
_DOUBTFUL = 2.0  # on the force, where the formulas are out of range or tests have given half their resistance


class _Spot(NamedTuple):
    """A point on one member where a force may enter the web without a cleat."""

    axis: int
    point: ForcePoint
    x: float
    through: Floats
    bearing: Bearing
    unstated: bool  # it has a force to speak of, and nothing says how that enters


def bearings_needed(job: Job, layout: Layout, passing: Mapping[str, MemberResult]) -> dict[str, Need]:
    """The members that would fail on some bearing, with the length from which on they pass."""
    local, needs = LocalForces(job, layout, rows := job.forces.rows("ULS")), {}
    for name, result in passing.items():
        spots = list(_spots(job, layout, local, result))
        if unstated := sorted({spot.x for spot in spots if spot.unstated}):
            length, where = _least_length(job, layout, local, rows, result, spots), listed(job, name, unstated)
            if math.isinf(length):
                needs[name] = Need("Cleat the web {place}.", where)
            elif length > SHORTEST_BEARING:
                clear = ", clear of holes." if job.structure.section_of(name).holes else "."
                needs[name] = Need("Cleat the web {place}, or bear on {least} or more" + clear, where, length)
    return needs


def cleats_needed(job: Job, layout: Layout, passing: Mapping[str, MemberResult]) -> dict[str, Need]:
    """Under a code whose web crippling is not checked, no local force can be shown to be harmless."""
    local, needs = LocalForces(job, layout, job.forces.rows("ULS")), {}
    for name, result in passing.items():
        if unstated := sorted({spot.x for spot in _spots(job, layout, local, result) if spot.unstated}):
            needs[name] = Need("Cleat the web {place}, or check web crippling separately.", listed(job, name, unstated))
    return needs


def _spots(job: Job, layout: Layout, local: LocalForces, result: MemberResult) -> Iterator[_Spot]:
    name, member = result.name, job.structure.members[result.name]
    cleated = all(each.cleated for each in member.bearings) and any(each.at is None for each in member.bearings)
    if member.type == "tie" or cleated or result.resistance is None:
        return
    for axis, V_Rd in directions(job.structure.section_of(name), result.resistance):
        for point in on_member(job, layout, local.along(name, axis), name):
            x = point.members[name].x
            if not (bearing := bearing_at(job, name, x) or Bearing()).cleated:
                through = local.passing_through(point, name, axis)
                pinned = member.type == "truss" and x in (0, job.structure.lengths[name])  # others' forces pass it by
                loaded = (np.abs(point.force) + through * (not pinned)).max() > WORTH_LISTING * V_Rd
                yield _Spot(axis, point, x, through, bearing, loaded and not _answered(job, name, point))


def _answered(job: Job, name: str, point: ForcePoint) -> bool:
    """Whether a member that meets here in the run has a cleat, or has a bearing checked for the same section."""
    section = job.structure.members[name].section
    for other, (x, _) in point.members.items():
        if bearing := bearing_at(job, other, x):
            alike = job.structure.members[other].section == section and job.overwrites_of(other).design is not False
            if bearing.cleated or (bearing.length and alike):
                return True
    return False


def _least_length(
    job: Job, layout: Layout, local: LocalForces, rows: list[int], result: MemberResult, spots: list[_Spot]
) -> float:
    """The length from which on the member passes, if it bears on that wherever none is stated. Infinite if none."""
    ratios = np.zeros(len(_LENGTHS))
    for spot in spots:
        try:
            ratios = np.maximum(ratios, _ratios(job, layout, local, rows, result, spot))
        except NotCheckable:
            return math.inf
        if not ratios[-1] <= result.limit:
            return math.inf
    failing = np.flatnonzero(~(ratios <= result.limit))
    return float(_LENGTHS[failing[-1] + 1 if len(failing) else 0, 0])


def _ratios(job: Job, layout: Layout, local: LocalForces, rows: list[int], result: MemberResult, spot: _Spot) -> Floats:
    """The worst of all load sets, for each of the lengths. What passes on all of them is left out."""
    name, section = result.name, job.structure.section_of(result.name)
    if (webs := webs_of_member(job, name, spot.axis)) is None or result.resistance is None:
        raise NotCheckable("No rule covers the section.")
    doubtful = not spot.bearing.length and (section.holes or beyond_limits(webs) or stocky_and_plain(webs))
    s_s, points = spot.bearing.length or _LENGTHS, local.along(name, spot.axis)
    pressure = pressure_at(
        job, layout, name, points, spot.point, spot.through, webs, spot.bearing.overhang, s_s, _LENGTHS
    )
    moments = moments_at(job, name, result.resistance, rows, spot.point, spot.axis)
    m = bending_share(moments).max(axis=0)
    worst = np.zeros(len(_LENGTHS))
    for end in set(np.ravel(pressure.end).tolist()):  # only the longer bearings may count as at the end
        for loading, force in pressure.loadings(end, spot.bearing):
            if spot.bearing.length or (webs.paired and not (loading.end or loading.opposing)):
                R_w = resistance(webs, loading, s_s, job.preferences.gamma_M1, pressure.beta_V)
            else:
                R_w = _resistances(webs, loading, job.preferences.gamma_M1)
            F_Ed = force * (_DOUBTFUL if doubtful else 1)
            if not crippling_ratio(F_Ed.max(), np.min(R_w), m.max()) <= result.limit:
                ratios = crippling_ratio(F_Ed, R_w, m) * ((force != 0) & (pressure.end == end))
                worst = np.maximum(worst, ratios.max(axis=-1))
    return worst


@lru_cache(maxsize=1024)
def _resistances(webs: Webs, loading: LoadPosition, gamma_M1: float) -> Value:
    """On each of the lengths, where the shears beside the bearing do not matter."""
    return resistance(webs, loading, _LENGTHS, gamma_M1)
