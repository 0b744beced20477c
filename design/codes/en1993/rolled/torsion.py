"""Torsion of rolled and welded members, EN 1993-1-1 6.2.7.

The torques and the bimoment are elastic. Their stresses take a share of the strength, and the other forces are checked
by 6.2.8 to 6.2.10 against what is left.
"""

import math
from collections.abc import Mapping
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from design.codes.choice import for_rolled
from design.codes.en1993.rolled.section_checks import design_shears
from design.codes.en1993.rolled.sections.interaction import StrengthLeft, combined, left_under_shear
from design.codes.en1993.rolled.sections.resistance import ClassedResistance, classed
from design.codes.en1993.torsion.actions import actions_along, in_batches, load_offset, twisted_segments
from design.codes.en1993.torsion.check import SMALL, THROUGH_SHEAR_CENTRE
from design.codes.en1993.torsion.conditions import shear_centre_needed
from design.codes.en1993.torsion.fibres import BIMOMENT, ST_VENANT_TORQUE, WARPING_TORQUE, Fibres, fibres
from design.codes.en1993.torsion.search import in_section_axes
from design.inputs.job import Job
from design.members.diagrams.points import follow
from design.record.expressions import Value, maximum, minimum, sqrt
from design.record.steps import formula, given, is_recording, note, shown_where, silent
from design.restraints.segments import Layout
from design.restraints.strong_laps import write_strength_at
from design.results.members import MemberResult, Need, Outcome, Parameter, Ratio
from design.sections.resistance import NotCheckable, SectionResistance
from frame.arrays import Floats

_NONE = 1e-3  # of the yield strength: a torque that stresses the section less is not followed up
_WITH_BUCKLING = "Stop the member twisting, or check torsion with lateral-torsional buckling by EN 1993-6 Annex A."


@formula("EN 1993-1-1 6.2.7(4)", "t_i")
def shear_share(tau_i_Ed: Value, f_y: Value, gamma_M0: Value) -> Value:
    return tau_i_Ed / (f_y / math.sqrt(3) / gamma_M0)


@formula("EN 1993-1-1 6.2.7(4)", "u_w")
def warping_share(sigma_w_Ed: Value, f_y: Value, gamma_M0: Value) -> Value:
    return sigma_w_Ed / (f_y / gamma_M0)


@formula("EN 1993-1-1 (6.26)", "k_T")
def left_in_I(t_t: Value) -> Value:
    return sqrt(maximum(1 - t_t / 1.25, 0.0001))


@formula("EN 1993-1-1 (6.27)", "k_T")
def left_in_channel(t_t: Value, t_w: Value) -> Value:
    return maximum(sqrt(maximum(1 - t_t / 1.25, 0)) - t_w, 0.01)


@formula("EN 1993-1-1 (6.28)", "k_T")
def left_in_tube(t_t: Value) -> Value:
    return maximum(1 - t_t, 0.01)


@formula("EN 1993-1-1 (6.25)", "D_V")
def equation_6_25(V_y_Ed: Value, V_y_Rd: Value, V_z_Ed: Value, V_z_Rd: Value, k_T: Value) -> Value:
    return maximum(abs(V_y_Ed) / V_y_Rd, abs(V_z_Ed) / V_z_Rd) / k_T


@formula("Von Mises: the direct stress that a closed or solid section has left", "k_w")
def left_by_torque(t_t: Value) -> Value:
    return sqrt(maximum(1 - t_t**2, 0.0001))


@formula("What the warping stress leaves", "k_w")
def left_by_warping(u_w: Value) -> Value:
    return maximum(1 - u_w, 0.01)


@formula("EN 1993-1-1 (6.23), (6.25) and 6.2.7(6)", "ratio")
def torsion_ratio(t_t: Value, t_w: Value, D_V: Value, u_w: Value, D: Value) -> Value:
    return maximum(t_t + t_w, D_V, u_w + (1 - minimum(u_w, 0.99)) * D)


@formula("Torsion that takes less than 1 % of the strength is checked on its own", "ratio")
def on_its_own(t_t: Value, t_w: Value, u_w: Value) -> Value:
    return maximum(t_t + t_w, u_w)


class _WorstPoint(NamedTuple):
    ratio: float
    row: int
    x: float
    actions: Floats


def check_torsion(job: Job, layout: Layout, resistances: Mapping[str, SectionResistance]) -> dict[str, Outcome]:
    structure, forces, rows = job.structure, job.forces, job.forces.rows("ULS")
    if not rows or not resistances:
        return {}

    # A member twists with its whole run, so the torques and the load offsets of its neighbours count too.
    offsets, refusals, torque = {}, {}, dict.fromkeys((layout.members[name].run for name in resistances), 0.0)
    for run in torque:
        for name in (each.member for each in layout.runs[run] if each.member in forces.index):
            try:
                offsets[name] = load_offset(structure, name)
            except NotCheckable as reason:
                refusals[name] = str(reason)
            largest = float(np.abs(forces.values[3, rows, forces.stations(name)]).max())
            torque[run] = max(torque[run], math.inf if offsets.get(name) or math.isnan(largest) else largest)
    twisted = [
        name
        for name, r in resistances.items()
        if name not in refusals
        and torque[layout.members[name].run] * fibres(structure.section_of(name), 0.0).per_torque > _NONE * r.fya
    ]
    worst = _search(job, layout, {name: classed(resistances[name]) for name in twisted}, offsets, rows)

    outcomes = {}
    for name, r in resistances.items():
        assumptions = (THROUGH_SHEAR_CENTRE,) if structure.members[name].load_offset is None else ()
        outcomes[name] = Outcome(assumptions=assumptions, refusal=refusals.get(name, ""))
        if name in worst:
            outcomes[name] = _governing(job, name, classed(r), worst[name], offsets[name], assumptions)
    return outcomes


def loads_through_shear_centre(job: Job, layout: Layout, passing: Mapping[str, MemberResult]) -> Mapping[str, Need]:
    """By the elastic stresses, as for cold-formed members."""
    return shear_centre_needed(replace(job, preferences=for_rolled(job.preferences)), layout, passing)


def twist_held(job: Job, layout: Layout, passing: Mapping[str, MemberResult]) -> dict[str, Need]:
    """EN 1993-1-1 does not add torsion to buckling. These members might fail if it did.

    The test is the torsional term of EN 1993-6 (A.1) at its largest, 0.7 u_w / (1 - My,Ed / Mcr), wherever it acts.
    """
    needs = {}
    for name, result in passing.items():
        own = {key: each.value for key, each in result.parameters.items() if not isinstance(each.value, str)}
        u_w = own.get("sigma_w", 0.0) * own["gamma_M1"] / own["fy"]
        if u_w >= SMALL and not job.structure.members[name].continuously_braced:
            D_LT = result.ratios["ltb"].value if "ltb" in result.ratios else result.buckling
            of_M_cr = D_LT * (own.get("k_lap", 1.0) * own["Mb_Rd"] / own["Mcr"] if "Mcr" in own else 1.0)
            if of_M_cr >= 1 or result.buckling + 0.7 * u_w / (1 - of_M_cr) > result.limit:
                needs[name] = Need(_WITH_BUCKLING)
    return needs


def _search(
    job: Job, layout: Layout, resistances: Mapping[str, ClassedResistance], offsets: dict[str, float], rows: list[int]
) -> dict[str, _WorstPoint]:
    worst: dict[str, _WorstPoint] = {}
    for wanted in in_batches(twisted_segments(job, layout, resistances), len(rows)):
        segments = list(wanted)
        points = follow(job, layout, [each.range for each in segments])
        all_actions = actions_along(job, points, segments, offsets, rows)
        for number, name, own in points.by_share():
            if name not in wanted[segments[number]]:
                continue
            actions = all_actions.at(np.arange(own.start, own.stop), np.arange(len(rows))[:, None])
            actions = actions.reshape(len(actions), -1, own.stop - own.start)
            with silent():
                ratios = _ratios(job, name, resistances[name], actions)
            case, point = np.unravel_index(ratios.argmax(), ratios.shape)  # NaN comes first
            if name not in worst or not (ratios[case, point] <= worst[name].ratio or math.isnan(worst[name].ratio)):
                x, there = float(points.x[own][point]), actions[:, case, point].copy()
                worst[name] = _WorstPoint(float(ratios[case, point]), rows[case % len(rows)], x, there)
    return worst


def _ratios(job: Job, name: str, r: ClassedResistance, actions: Floats) -> Value:
    """From the actions in the member's local axes, in the order of ACTIONS."""
    structure = job.structure
    around: Fibres = fibres(structure.section_of(name), 0.0)
    _, _, _, B, Vz, Vy, T_w, T_t = actions
    N, My, Mz, *_ = in_section_axes(actions.copy(), structure.bending_angle(name), structure.members[name].mirror)
    per_warping_torque = np.abs(around.unit[WARPING_TORQUE]).max()
    tau_t = given("tau_t_Ed", abs(T_t) * around.per_torque, "stress", "the largest from St Venant torsion")
    tau_w = given("tau_w_Ed", abs(T_w) * per_warping_torque, "stress", "the largest from the warping torque")
    sigma_w = given("sigma_w_Ed", abs(B) * around.per_bimoment, "stress", "the largest from the bimoment")
    t_t, t_w = (shear_share.about(i)(tau, r.fya, r.gamma_M0) for i, tau in (("t", tau_t), ("w", tau_w)))
    u_w = warping_share(sigma_w, r.fya, r.gamma_M0)

    slight = np.maximum(t_t + t_w, u_w) < SMALL
    with shown_where(~slight):
        added = _with_other_forces(r, N, {"y": My, "z": Mz}, design_shears(r, Vy, Vz), t_t, t_w, u_w)
    return on_its_own(t_t, t_w, u_w, where=slight, otherwise=added)


def _with_other_forces(
    r: ClassedResistance, N: Value, M_Ed: dict[str, Value], V_Ed: dict[str, Value], t_t: Value, t_w: Value, u_w: Value
) -> Value:
    if r.section.shape in ("box", "pipe", "rod", "flat"):
        k_T, k_w = left_in_tube(t_t), left_by_torque(t_t)
    else:
        k_T, k_w = left_in_I(t_t) if r.section.shape == "I" else left_in_channel(t_t, t_w), left_by_warping(u_w)
    D_V = equation_6_25(V_Ed["y"], r.Vy_Rd, V_Ed["z"], r.Vz_Rd, k_T)

    # 6.2.8(4): the shear weakens the section as it nears V_pl,T,Rd.
    V_Rd = {
        axis: given(f"V_{axis}_Rd", k_T * V, "force", "with torsion: kT times the section's")
        for axis, V in (("y", r.Vy_Rd), ("z", r.Vz_Rd))
    }
    by_shear = left_under_shear(r, V_Ed, V_Rd)
    left = StrengthLeft(by_shear.N * k_w, by_shear.y * k_w, by_shear.z * k_w, by_shear.webs)
    return torsion_ratio(t_t, t_w, D_V, u_w, combined(r, N, M_Ed, left).ratio)


def _governing(
    job: Job, name: str, r: ClassedResistance, worst: _WorstPoint, offset: float, assumptions: tuple[str, ...]
) -> Outcome:
    B, T_w, T_t = worst.actions[[BIMOMENT, WARPING_TORQUE, ST_VENANT_TORQUE]].tolist()
    section = job.structure.section_of(name)
    if is_recording():
        for text in assumptions:
            note(text)
        given("x", worst.x, "length", "from the member's start")
        write_strength_at(job, name, worst.x)
        given("e", offset, "section", "from the shear centre to the load", where=offset != 0)
        given("T_t", T_t, "moment", "St Venant torque")
        given("T_w", T_w, "moment", "warping torque")
        given("B", B, text="bimoment, in Nmm²")
        _ratios(job, name, r, worst.actions[:, None])
    sigma_w = abs(B) * fibres(section, 0.0).per_bimoment
    parameters = {"T_t": Parameter(T_t, "auto", "moment"), "T_w": Parameter(T_w, "auto", "moment")}
    parameters["sigma_w"] = Parameter(sigma_w, "auto", "stress")
    if offset:
        parameters["load_offset"] = Parameter(offset, "auto", "section")
    ratio = Ratio(worst.ratio, job.forces.load_sets[worst.row], worst.x)
    return Outcome(ratio, parameters, assumptions=assumptions)
