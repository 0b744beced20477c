"""Torsion, EN 1993-1-3 6.1.6: the frame's torque, and that of loads which miss the shear centre."""

import math
from collections import defaultdict
from collections.abc import Mapping
from dataclasses import replace

import numpy as np

from design.codes.en1993.torsion.actions import twisting_offset
from design.codes.en1993.torsion.fibres import (
    AXIAL,
    BIMOMENT,
    ST_VENANT_TORQUE,
    WARPING_TORQUE,
    fibres,
    on_effective_section,
    shift_stresses,
)
from design.codes.en1993.torsion.search import WorstTorsion, worst_fibre, worst_torsion
from design.codes.en1993.torsion.stresses import (
    st_venant_stress,
    torsion_ratio,
    total_direct_stress,
    total_shear_stress,
    warping_stress,
)
from design.inputs.job import Job
from design.record.steps import given, is_recording, note
from design.restraints.segments import Layout
from design.restraints.sheeting import is_purlin
from design.restraints.strong_laps import write_strength_at
from design.results.members import Outcome, Parameter, Ratio
from design.sections.resistance import NotCheckable, SectionResistance

THROUGH_SHEAR_CENTRE = "Loads are taken to pass through the shear centre."
UNCONFIRMED = (
    "Torsion: stresses from N and M are taken on the effective section and all others on the gross one. "
    "That split could not be confirmed against the standard's text."
)
SMALL = 0.01
"""Torsion stresses below this share of the yield strength are not added to the others."""
_NONE = 1e-6


def check_torsion(job: Job, layout: Layout, resistances: Mapping[str, SectionResistance]) -> dict[str, Outcome]:
    structure, rows = job.structure, job.forces.rows("ULS")
    if not rows or not resistances:
        return {}

    # A member twists with its whole run, so the torques and the load offsets of its neighbours count too.
    runs = {layout.members[name].run for name in resistances}
    neighbours = [each.member for run in runs for each in layout.runs[run] if each.member in job.forces.index]
    torques, offsets, outcomes = _largest_torques(job, neighbours, rows), {}, {}
    torque_in_run: dict[int, float] = defaultdict(float)  # infinite where only the full calculation can tell
    for name in neighbours:
        try:
            offsets[name] = twisting_offset(job, name)
        except NotCheckable as reason:
            outcomes[name] = Outcome(refusal=str(reason))
        run, torque = layout.members[name].run, torques[name].value
        torque_in_run[run] = max(torque_in_run[run], math.inf if offsets.get(name) or math.isnan(torque) else torque)

    # Slight torsion is checked on its own.
    twisted, known = {}, {}
    for name in [name for name in resistances if name not in outcomes]:
        if (section := structure.members[name].section) not in known:
            around = fibres(structure.sections[section], 0.0)
            known[section] = around.decay, around.per_torque, around.per_bimoment
        decay, per_torque, per_bimoment = known[section]
        strength, own = resistances[name].fya / job.preferences.gamma_M0, layout.members[name]
        # No bimoment exceeds the range of the torque times the shorter of the segment and the decay length.
        lever = 2 * min(max(segment.end - segment.start for segment in own.twist), 1 / decay)
        if torque_in_run[own.run] * max(math.sqrt(3) * per_torque, lever * per_bimoment) >= SMALL * strength:
            twisted[name] = resistances[name]
        elif torques[name].value * per_torque > _NONE * strength:
            outcomes[name] = _slight(job, resistances[name], torques[name], W_t=1 / per_torque)

    # Any more is added to the other stresses, at the worst point and fibre.
    if twisted:
        for name, worst in worst_torsion(job, layout, twisted, offsets, rows).items():
            outcomes[name] = _governing(job, name, resistances[name], worst, offsets[name])
    return {name: _with_assumption(job, name, outcomes.get(name, Outcome())) for name in resistances}


def _with_assumption(job: Job, name: str, outcome: Outcome) -> Outcome:
    if job.structure.members[name].load_offset is not None or is_purlin(job, name):
        return outcome
    note(THROUGH_SHEAR_CENTRE)
    return replace(outcome, assumptions=(THROUGH_SHEAR_CENTRE, *outcome.assumptions))


def _largest_torques(job: Job, names: list[str], rows: list[int]) -> dict[str, Ratio]:
    forces, found = job.forces, {}
    for name in names:
        own = forces.stations(name)
        torque = np.abs(forces.values[3, :, own].take(rows, axis=0))
        row, station = divmod(int(torque.argmax()), torque.shape[1])
        found[name] = Ratio(float(torque[row, station]), forces.load_sets[rows[row]], float(forces.x[own][station]))
    return found


def _slight(job: Job, resistance: SectionResistance, torque: Ratio, W_t: float) -> Outcome:
    note("Torsion causes less than 1 % of the yield stress, so it is checked on its own.")
    T_t = given("T_t", torque.value, "moment", "the frame's torque")
    tau = st_venant_stress(T_t, given("W_t", W_t, "modulus", "torque per St Venant shear stress"))
    return Outcome(torque._replace(value=float(torsion_ratio(0.0, tau, resistance.fya, job.preferences.gamma_M0))))


def _governing(job: Job, name: str, resistance: SectionResistance, worst: WorstTorsion, offset: float) -> Outcome:
    section, load_set = job.structure.section_of(name), job.forces.load_sets[worst.row]
    B, T_w, T_t = worst.actions[[BIMOMENT, WARPING_TORQUE, ST_VENANT_TORQUE]].tolist()
    if is_recording():
        _write(job, name, resistance, worst, offset)
    parameters = {"T_t": Parameter(T_t, "auto", "moment"), "T_w": Parameter(T_w, "auto", "moment")}
    parameters["sigma_w"] = Parameter(abs(B) * fibres(section, 0.0).per_bimoment, "auto", "stress")
    if offset:
        parameters["load_offset"] = Parameter(offset, "auto", "section")
    ratio = Ratio(float(worst.stress * job.preferences.gamma_M0 / resistance.fya), load_set, float(worst.x))
    return Outcome(ratio, parameters, assumptions=(UNCONFIRMED,))


def _write(job: Job, name: str, resistance: SectionResistance, worst: WorstTorsion, offset: float) -> None:
    """6.1.6 at the governing fibre, for the sheet."""
    section, segment = job.structure.section_of(name), worst.twisted.segment
    around = fibres(section, job.structure.bending_angle(name))
    shift = shift_stresses(around, resistance)
    raised = on_effective_section(worst.actions[:, None], section, around, resistance)[:, 0]
    fibre = worst_fibre(raised, around, shift)
    B, T_w, T_t = worst.actions[[BIMOMENT, WARPING_TORQUE, ST_VENANT_TORQUE]].tolist()
    sigma_N, sigma_My, sigma_Mz, sigma_w, tau_Vz, tau_Vy, tau_w, _ = (raised * around.unit[:, fibre]).tolist()
    y, z = around.positions[fibre]
    warps = math.isfinite(around.decay)

    ends = ("free at both ends", "prevented at one end", "prevented at both ends")[sum(worst.fixed)]
    warping = f"Warping is {ends}." if warps else "This section's warping is neglected."
    note(f"In the length {segment.reason}. {warping}")
    given("x", worst.x, "length", "from the member's start")
    write_strength_at(job, name, worst.x)
    given("L_T", segment.end - segment.start, "length", "between twist restraints")
    if offset:
        given("e", offset, "section", "from the shear centre to the load")
    given("T_t", T_t, "moment", "St Venant torque")
    given("T_w", T_w, "moment", "warping torque")
    given("y", y, "section", "of the governing fibre")
    given("z", z, "section", "of the governing fibre")

    # The direct stresses of (6.12a).
    for symbol, value in (("sigma_N", sigma_N), ("sigma_My", sigma_My), ("sigma_Mz", sigma_Mz)):
        given(symbol, value, "stress", "effective section, tension positive")
    sigma_eN = given("sigma_eN", max(0, -raised[AXIAL]) * shift[fibre], "stress", "from the shift of the centroid")
    if warps:
        omega = given("omega", around.omega[fibre], "area", "sectorial coordinate")
        given("B", B, text="bimoment, in Nmm²")
        sigma_w = warping_stress(B, omega, section.gross.Iw)

    # The shear stresses of (6.12b).
    for symbol, value in (("tau_Vz", tau_Vz), ("tau_Vy", tau_Vy), ("tau_w", tau_w)):
        given(symbol, value, "stress", "gross section")
    W_t = given("W_t", 1 / around.unit[ST_VENANT_TORQUE, fibre], "modulus", "torque per St Venant shear stress")
    tau_t = st_venant_stress(T_t, W_t)

    tau_tot = total_shear_stress(tau_Vz, tau_Vy, tau_w, tau_t)
    sigma_tot = total_direct_stress(sigma_N, sigma_My, sigma_Mz, sigma_w, sigma_eN)
    torsion_ratio(sigma_tot, tau_tot, resistance.fya, job.preferences.gamma_M0)
