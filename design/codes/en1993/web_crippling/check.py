"""Web crippling under supports and point loads, with the moment beside it: EN 1993-1-3 6.1.7 and 6.1.11."""

from collections.abc import Iterator, Mapping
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
from design.codes.en1993.web_crippling.resistance import LoadPosition, Webs, beyond_limits, doubt, resistance
from design.inputs.job import Job
from design.record.expressions import Value
from design.record.steps import given, is_recording, note, silent
from design.restraints.segments import Layout
from design.results.members import Outcome, Parameter, Ratio
from design.sections.resistance import NotCheckable, SectionResistance
from frame.arrays import Floats
from frame.model import Bearing
from frame.sections.section import Section

NODAL_LOADS = "Web crippling: a load on a node straight over a support is not seen to pass through the web."
_NO_FORCE = 1e-6


class _BearingCase(NamedTuple):
    """One way of loading one point. Arrays are by load set."""

    x: float
    axis: int
    webs: Webs
    loading: LoadPosition
    s_s: float
    force: Floats
    beta_V: Floats
    moments: Floats  # of `moments_at`


def check_web_crippling(job: Job, layout: Layout, resistances: Mapping[str, SectionResistance]) -> dict[str, Outcome]:
    if not (rows := job.forces.rows("ULS")):
        return {}
    local, outcomes = LocalForces(job, layout, rows), {}
    for name, own in resistances.items():
        if job.structure.members[name].type != "tie":
            try:
                outcomes[name] = _member(job, layout, local, rows, name, own)
            except NotCheckable as reason:
                outcomes[name] = Outcome(refusal=str(reason))
    return outcomes


def _member(
    job: Job, layout: Layout, local: LocalForces, rows: list[int], name: str, own: SectionResistance
) -> Outcome:
    section, member = job.structure.section_of(name), job.structure.members[name]
    cases: list[_BearingCase] = []
    unstated, used = set(), set()
    for axis, V_Rd in directions(section, own):
        for point in on_member(job, layout, local.along(name, axis), name):
            x = point.members[name].x
            used.add(bearing := bearing_at(job, name, x))
            if bearing is None or not (bearing.cleated or bearing.length):
                shared = any(other != name and bearing_at(job, other, at) for other, (at, _) in point.members.items())
                if point.largest > WORTH_LISTING * V_Rd and not shared:
                    unstated.add(x)
            elif not bearing.cleated:  # a cleat takes the force past the web
                through = local.passing_through(point, name, axis)
                if not max(point.largest, through.max()) <= _NO_FORCE * V_Rd:
                    moments = moments_at(job, name, own, rows, point, axis)
                    cases += _cases(job, layout, local, name, axis, point, bearing, through, moments)

    warnings = [
        f"Web crippling: no support, joint or point load lies at the bearing stated at {each.at:g} of its length."
        for each in member.bearings
        if each.at is not None and each not in used
    ]
    omissions = (f"Web crippling {listed(job, name, sorted(unstated))}: no bearing is stated.",) if unstated else ()
    if not cases:
        return Outcome(warnings=tuple(warnings), omissions=omissions)
    warnings += _doubts(section, cases)
    ratio, parameters = _governing(job, rows, name, cases)
    return Outcome(ratio, parameters, tuple(dict.fromkeys(warnings)), (NODAL_LOADS,), omissions)


def _cases(
    job: Job,
    layout: Layout,
    local: LocalForces,
    name: str,
    axis: int,
    point: ForcePoint,
    bearing: Bearing,
    through: Floats,
    moments: Floats,
) -> Iterator[_BearingCase]:
    """The force on one bearing as a single one, and as one of an opposing pair if it is."""
    if (webs := webs_of_member(job, name, axis)) is None:
        shape = job.structure.section_of(name).shape
        raise NotCheckable(f"Web crippling: no rule covers a {shape} section. State that its web is cleated.")
    s_s, points = bearing.length or 0.0, local.along(name, axis)
    pressure = pressure_at(job, layout, name, points, point, through, webs, bearing.overhang, s_s, assumed=s_s)
    for loading, force in pressure.loadings(bool(pressure.end), bearing):
        yield _BearingCase(point.members[name].x, axis, webs, loading, s_s, force, pressure.beta_V, moments)


def _doubts(section: Section, cases: list[_BearingCase]) -> Iterator[str]:
    for case in cases:
        for text in beyond_limits(case.webs):
            yield f"Web crippling: {text}, so the formulas are used beyond their range."
        if text := doubt(section, case.webs, case.loading):
            yield f"Web crippling: {text}."
    if section.holes:
        yield "Web crippling: the section's holes are taken to lie clear of every bearing."


def _ratio(job: Job, case: _BearingCase, force: Value, beta_V: Value, moments: Floats) -> tuple[Value, Value, Value]:
    """(6.28), with the resistance of 6.1.7 and the share of the moment that went into it."""
    R_w = resistance(case.webs, case.loading, case.s_s, job.preferences.gamma_M1, beta_V)
    m = bending_share(moments)
    return crippling_ratio.named("ratio", R_w="R_w,Rd")(force, R_w, m), R_w, m


def _governing(job: Job, rows: list[int], name: str, cases: list[_BearingCase]) -> tuple[Ratio, dict[str, Parameter]]:
    with silent():
        # A load set in which the point carries nothing has no web crippling, whatever its moment.
        found = [_ratio(job, c, c.force, c.beta_V, c.moments)[0] * (c.force != 0) for c in cases]
    best = int(np.argmax([ratios.max() for ratios in found]))
    case, (side, row) = cases[best], divmod(int(found[best].argmax()), len(rows))
    load_set, force = job.forces.load_sets[rows[row]], float(case.force[row])
    if is_recording():
        note(f"The force acts {listed(job, name, [case.x])}, along local {'xyz'[case.axis]}: {case.loading}.")
        given("F_Ed", force, "force")
        given("s_s", case.s_s, "section", "stiff bearing length")
        given("h_w", case.webs.h_w, "section", "between the flanges' mid-lines")
        given("n_w", case.webs.number, "", "webs, square to the flanges")
        if case.webs.paired:
            given("beta_V", case.beta_V[row], "", "difference of the shears on the two sides over their sum")
    ratio, R_w, m = _ratio(job, case, force, case.beta_V[row], case.moments[:, side, row])
    parameters = {
        "F_Ed": Parameter(force, "auto", "force"),
        "Rw_Rd": Parameter(float(R_w), "auto", "force"),
        "M_Ed/Mc_Rd": Parameter(float(m)),
        "bearing": Parameter(str(case.loading)),
    }
    return Ratio(float(ratio), load_set, float(case.x)), parameters
