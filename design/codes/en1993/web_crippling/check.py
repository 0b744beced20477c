"""Web crippling under supports and point loads, with the moment beside it: EN 1993-1-3 6.1.7 and 6.1.11."""

import math
from bisect import bisect_left, bisect_right
from collections.abc import Iterator, Mapping
from typing import NamedTuple

import numpy as np

from design.codes.en1993.sections.reserve import under_both
from design.codes.en1993.web_crippling.forces import LocalForces, Place
from design.codes.en1993.web_crippling.resistance import Loading, Webs, beyond_limits, doubt, resistance, webs_of
from design.inputs.job import Job
from design.record.expressions import Value, maximum
from design.record.steps import formula, given, is_recording, note, silent
from design.restraints.segments import Layout
from design.results.members import Outcome, Parameter, Ratio
from design.sections.resistance import NotCheckable, SectionResistance
from frame.arrays import Flags, Floats
from frame.geometry import TOLERANCE
from frame.model import Bearing
from frame.sections.section import Section

NODAL_LOADS = "Web crippling: a load on a node straight over a support is not seen to pass through the web."
_NEAR = 1.5  # web depths from an end or from an opposing force
_OPPOSES = 0.05  # a smaller share of the force does not make it an opposing pair
WORTH_LISTING = 0.005  # of the shear resistance
_NO_FORCE = 1e-6
_MOST_LISTED = 12


@formula("EN 1993-1-3 (6.28)", "ratio")
def crippling_ratio(F_Ed: Value, R_w: Value, m: Value) -> Value:
    return maximum(F_Ed / R_w, (m + F_Ed / R_w) / 1.25)


@formula("EN 1993-1-3 (6.28a)", "m")
def moment_share(M_Ed: Value, M_c: Value) -> Value:
    return abs(M_Ed) / M_c


@formula("EN 1993-1-3 (6.28a)", "m")
def biaxial_share(M_y: Value, M_cy: Value, M_z: Value, M_cz: Value) -> Value:
    return abs(M_y) / M_cy + abs(M_z) / M_cz


class _Case(NamedTuple):
    """One way of loading one place. Arrays are by load set."""

    x: float
    axis: int
    webs: Webs
    loading: Loading
    s_s: float
    force: Floats
    beta_V: Floats
    moments: Floats  # (sides, 2 or 4, load sets): each moment and its resistance


class Pressure(NamedTuple):
    """The force at one place, by load set."""

    end: Flags
    single: Floats  # what no force on the other flange balances
    opposing: Floats  # the whole force, where it has a partner
    beta_V: Floats

    def loadings(self, end: bool, bearing: Bearing) -> Iterator[tuple[Loading, Floats]]:
        yield Loading(end, False, bearing.rotation_prevented), self.single
        if self.opposing.any():
            yield Loading(end, True, bearing.rotation_prevented), self.opposing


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


def bearing_at(job: Job, name: str, x: float) -> Bearing | None:
    """The entry for this place, or else the one for all places."""
    bearings, length = job.structure.members[name].bearings, job.structure.lengths[name]
    placed = [(abs(each.at * length - x), k) for k, each in enumerate(bearings) if each.at is not None]
    if placed and min(placed)[0] <= max(10.0, 0.005 * length):
        return bearings[min(placed)[1]]
    return next((each for each in bearings if each.at is None), None)


def directions(section: Section, own: SectionResistance) -> tuple[tuple[int, float], ...]:
    """The local axes along which a force meets a web edgeways, each with its shear resistance."""
    return ((2, own.Vz_Rd), (1, own.Vy_Rd)) if section.shape in ("hat", "box") else ((2, own.Vz_Rd),)


def _member(
    job: Job, layout: Layout, local: LocalForces, rows: list[int], name: str, own: SectionResistance
) -> Outcome:
    section, member = job.structure.section_of(name), job.structure.members[name]
    cases: list[_Case] = []
    unstated, used = set(), set()
    for axis, V_Rd in directions(section, own):
        places = local.along(name, axis)
        for place in on_member(job, layout, places, name):
            x, largest = place.members[name][0], place.largest
            used.add(bearing := bearing_at(job, name, x))
            if bearing is None or not (bearing.cleated or bearing.length):
                shared = any(other != name and bearing_at(job, other, at) for other, (at, _) in place.members.items())
                if largest > WORTH_LISTING * V_Rd and not shared:
                    unstated.add(x)
            elif not bearing.cleated:
                through = local.passing_through(place, name, axis)
                if not max(largest, through.max()) <= _NO_FORCE * V_Rd:
                    if (webs := webs_of(section, axis)) is None:
                        raise NotCheckable(
                            f"Web crippling: no rule covers a {section.shape} section. State that its web is cleated."
                        )
                    webs = webs._replace(f_yb=job.overwrites_of(name).fy or webs.f_yb)
                    moments = moments_at(job, name, own, rows, place, axis)
                    s_s = bearing.length or 0.0
                    on = pressure_at(job, layout, name, places, place, through, webs, bearing.overhang, s_s, s_s)
                    for loading, force in on.loadings(bool(on.end), bearing):
                        cases.append(_Case(x, axis, webs, loading, s_s, force, on.beta_V, moments))
    warnings = [
        f"Web crippling: no support, joint or point load lies at the bearing stated at {each.at:g} of its length."
        for each in member.bearings
        if each.at is not None and each not in used
    ]
    omissions = (f"Web crippling {listed(job, name, sorted(unstated))}: no bearing is stated.",) if unstated else ()
    if not cases:
        return Outcome(warnings=tuple(warnings), omissions=omissions)
    for case in cases:
        texts = [f"{text}, so the formulas are used beyond their range" for text in beyond_limits(case.webs)]
        warnings += [f"Web crippling: {text}." for text in (*texts, doubt(section, case.webs, case.loading)) if text]
    if section.holes:
        warnings.append("Web crippling: the section's holes are taken to lie clear of every bearing.")
    ratio, parameters = _governing(job, rows, name, cases)
    return Outcome(ratio, parameters, tuple(dict.fromkeys(warnings)), (NODAL_LOADS,), omissions)


def _within(places: list[Place], low: float, high: float) -> list[Place]:
    return places[bisect_left(places, low, key=lambda p: p.at) : bisect_right(places, high, key=lambda p: p.at)]


def on_member(job: Job, layout: Layout, places: list[Place], name: str) -> list[Place]:
    _, origin, sense = layout.members[name].in_run
    low, high = sorted((origin, origin + sense * job.structure.lengths[name]))
    return [place for place in _within(places, low - TOLERANCE, high + TOLERANCE) if name in place.members]


def listed(job: Job, name: str, positions: list[float]) -> str:
    nodes, length = job.structure.members[name].nodes, job.structure.lengths[name]
    ends = [nodes[x > TOLERANCE] for x in positions if not TOLERANCE < x < length - TOLERANCE]
    inner = [f"{x / length:.3g}" for x in positions if TOLERANCE < x < length - TOLERANCE]
    if len(inner) > _MOST_LISTED:
        inner[_MOST_LISTED - 1 : -1] = ["..."]
    parts = ["at both ends" if len(set(ends)) > 1 else f"at {ends[0]}"] if ends else []
    return " and ".join([*parts, f"at {', '.join(inner)} of its length"] if inner else parts)


def pressure_at(
    job: Job,
    layout: Layout,
    name: str,
    places: list[Place],
    place: Place,
    through: Floats,
    webs: Webs,
    overhang: float,
    s_s: Value,
    assumed: Value,
) -> Pressure:
    """Neighbours with no stated length bear on `assumed`. It and `s_s` may be columns of lengths to try."""
    near, sign = _NEAR * webs.h_w, np.sign(place.force)
    force, opposed = np.abs(place.force) + through, through
    longest = max(np.max(assumed), *(each.length or 0.0 for each in job.structure.members[name].bearings), 0.0)
    for other in _within(places, place.at - near - longest, place.at + near + longest):
        if other is not place:
            stated = (bearing_at(job, member, x) for member, (x, _) in other.members.items())
            theirs = next((each.length for each in stated if each and each.length), assumed)
            clear = abs(other.at - place.at) - (s_s + theirs) / 2
            opposed = opposed + np.maximum(-sign * other.force, 0) * (clear < near)
            force = force + np.maximum(sign * other.force, 0) * (clear < 0)  # bearings that overlap act as one
    last = layout.runs[layout.members[name].run][-1]
    run_length = last.origin + job.structure.lengths[last.member] * (last.sense > 0)
    to_end = np.maximum(min(place.at, run_length - place.at) - s_s / 2, 0) + overhang
    shears = np.abs([place.before, place.after])
    beta_V = np.abs(shears[0] - shears[1]) / np.maximum(shears.sum(axis=0), 1e-300)
    pair = opposed > _OPPOSES * force
    return Pressure(to_end <= near, np.where(pair, np.maximum(force - opposed, 0), force), force * pair, beta_V)


def moments_at(job: Job, name: str, own: SectionResistance, rows: list[int], place: Place, axis: int) -> Floats:
    angle, flip = job.structure.bending_angle(name), -1 if job.structure.members[name].mirror else 1
    c, s, sides = math.cos(angle), math.sin(angle), []
    for station in place.members[name][1]:
        My, Mz = job.forces.values[4:, rows, station]
        My, Mz = c * My - s * flip * Mz, c * flip * Mz + s * My
        My_Rd, Mz_Rd = under_both(own, job.preferences.gamma_M0, My, Mz)
        about_y, about_z = [My, My_Rd], [Mz, Mz_Rd]
        sides.append(about_y + about_z if angle else about_y if axis == 2 else about_z)
    return np.array(sides)


def _ratio(job: Job, case: _Case, force: Value, beta_V: Value, moments: Floats) -> tuple[Value, Value, Value]:
    R_w = resistance(case.webs, case.loading, case.s_s, job.preferences.gamma_M1, beta_V)
    m = (moment_share if len(moments) == 2 else biaxial_share)(*moments)
    return crippling_ratio.named("ratio", R_w="R_w,Rd")(force, R_w, m), R_w, m


def _governing(job: Job, rows: list[int], name: str, cases: list[_Case]) -> tuple[Ratio, dict[str, Parameter]]:
    with silent():
        # A load set in which the place carries nothing has no web crippling, whatever its moment.
        found = [_ratio(job, c, c.force, c.beta_V, c.moments.swapaxes(0, 1))[0] * (c.force != 0) for c in cases]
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
    ratio, R_w, m = _ratio(job, case, force, case.beta_V[row], case.moments[side, :, row])
    parameters = {
        "F_Ed": Parameter(force, "auto", "force"),
        "Rw_Rd": Parameter(float(R_w), "auto", "force"),
        "M_Ed/Mc_Rd": Parameter(float(m)),
        "bearing": Parameter(str(case.loading)),
    }
    return Ratio(float(ratio), load_set, float(case.x)), parameters
