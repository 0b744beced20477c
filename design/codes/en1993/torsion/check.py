"""Torsion, EN 1993-1-3 6.1.6: the frame's torque, and that of loads which miss the shear centre."""

import math
from collections import defaultdict
from collections.abc import Mapping
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from design.codes.en1993.torsion import stresses
from design.codes.en1993.torsion.actions import Length, actions_along, load_offset, twisted_lengths
from design.codes.en1993.torsion.stresses import Fibres, fibres, torsion_ratio, total_direct_stress, total_shear_stress
from design.inputs.job import Job
from design.record.steps import given, is_recording, note, silent
from design.restraints.run_points import follow
from design.restraints.segments import Layout
from design.results.members import Outcome, Parameter, Ratio
from design.sections.resistance import NotCheckable, SectionResistance
from frame.arrays import Floats, Indices

THROUGH_SHEAR_CENTRE = "Loads are taken to pass through the shear centre."
UNCONFIRMED = (
    "Torsion: stresses from N and M are taken on the effective section and all others on the gross one. "
    "That split could not be confirmed against the standard's text."
)
SMALL = 0.01
"""Torsion stresses below this share of the yield strength are not added to the others."""
_NONE = 1e-6
_BATCH = 1500  # members times load sets whose arrays stay in the processor's cache


class _Worst(NamedTuple):
    ratio: float
    row: int
    x: float
    actions: Floats  # in the order of ACTIONS
    length: Length
    fixed: tuple[bool, bool]


def check_torsion(job: Job, layout: Layout, resistances: Mapping[str, SectionResistance]) -> dict[str, Outcome]:
    structure, rows = job.structure, job.forces.rows("ULS")
    if not rows or not resistances:
        return {}
    runs = {layout.members[name].run for name in resistances}
    neighbours = [link.member for run in runs for link in layout.runs[run] if link.member in job.forces.index]
    torques, offsets, outcomes = _largest_torques(job, neighbours, rows), {}, {}
    in_run: dict[int, float] = defaultdict(float)
    for name in neighbours:
        try:
            offsets[name] = load_offset(structure, name)
        except NotCheckable as reason:
            outcomes[name] = Outcome(refusal=str(reason))
        run, torque = layout.members[name].run, torques[name].value
        in_run[run] = max(in_run[run], math.inf if offsets.get(name) or math.isnan(torque) else torque)

    twisted, known = {}, {}
    for name in resistances.keys() - outcomes.keys():
        if (section := structure.members[name].section) not in known:
            points = fibres(structure.sections[section], 0.0)
            known[section] = points.decay, float(points.unit[7].max()), float(np.abs(points.unit[3]).max())
        decay, shear, direct = known[section]
        strength, own = resistances[name].fya / job.preferences.gamma_M0, layout.members[name]
        # No bimoment exceeds the range of the torque times the shorter of the span and the decay length.
        lever = 2 * min(max(span.end - span.start for span in own.twist), 1 / decay)
        if in_run[own.run] * max(math.sqrt(3) * shear, lever * direct) >= SMALL * strength:
            twisted[name] = resistances[name]
        elif torques[name].value * shear > _NONE * strength:
            outcomes[name] = _slight(job, resistances[name], torques[name], 1 / shear)
    with silent():
        worst = _search(job, layout, twisted, offsets, rows) if twisted else {}
    for name, found in worst.items():
        outcomes[name] = _governing(job, name, resistances[name], found, offsets[name])
    return {name: _stated(job, name, outcomes.get(name, Outcome())) for name in resistances}


def ratios_under(
    job: Job, layout: Layout, resistances: Mapping[str, SectionResistance], offsets: Mapping[str, float]
) -> dict[str, float]:
    """The largest stress over fya, with the loads at these offsets along each member's local y."""
    rows, names = job.forces.rows("ULS"), list(resistances)
    worst: dict[str, _Worst] = {}
    step = max(_BATCH // len(rows), 1)
    with silent():
        for k in range(0, len(names), step):
            worst |= _search(job, layout, {name: resistances[name] for name in names[k : k + step]}, offsets, rows)
    return {name: float(found.ratio / resistances[name].fya) for name, found in worst.items()}


def _stated(job: Job, name: str, outcome: Outcome) -> Outcome:
    if job.structure.members[name].load_offset is not None:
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
    tau = stresses.st_venant_stress(T_t, given("W_t", W_t, "modulus", "torque per St Venant shear stress"))
    return Outcome(torque._replace(value=float(torsion_ratio(0.0, tau, resistance.fya, job.preferences.gamma_M0))))


def _in_section_axes(actions: Floats, angle: float, mirror: bool) -> Floats:
    if mirror:
        actions[[2, 3, 5, 6, 7]] *= -1
    if angle:
        c, s = math.cos(angle), math.sin(angle)
        for z, y in ((1, 2), (4, 5)):
            actions[z], actions[y] = c * actions[z] - s * actions[y], c * actions[y] + s * actions[z]
    return actions


def _search(
    job: Job,
    layout: Layout,
    resistances: Mapping[str, SectionResistance],
    offsets: Mapping[str, float],
    rows: list[int],
) -> dict[str, _Worst]:
    structure, wanted = job.structure, twisted_lengths(job, layout, resistances)
    lengths = list(wanted)
    track = follow(job, layout, [length.reach for length in lengths])
    everything = actions_along(job, layout, track, lengths, offsets, rows)
    groups = defaultdict(list)
    for reach, name, share in track.shares():
        if name in wanted[lengths[reach]]:
            member = structure.members[name]
            key = member.section, structure.bending_angle(name), member.mirror, id(resistances[name])
            groups[key].append((lengths[reach], name, share))

    worst: dict[str, _Worst] = {}
    for (section_name, angle, mirror, _), shares in groups.items():
        section, resistance = structure.sections[section_name], resistances[shares[0][1]]
        points, picked = fibres(section, angle), np.concatenate([np.arange(p.start, p.stop) for *_, p in shares])
        actions = _in_section_axes(everything.take(picked, axis=2), angle, mirror)
        raised = stresses.on_effective_section(actions, section, points, resistance)
        counts = np.array([p.stop - p.start for *_, p in shares])
        ratios = _screened(raised, counts, points, stresses.shift_stresses(section, points, resistance))
        best = ratios.max(axis=0)
        for (length, name, _), stop, count in zip(shares, counts.cumsum().tolist(), counts.tolist(), strict=True):
            point = stop - count + int(best[stop - count : stop].argmax())
            if name not in worst or not best[point] <= worst[name].ratio:
                case, row = divmod(top := int(ratios[:, point].argmax()), len(rows))
                fixed = length.fixities[case % len(length.fixities)]
                worst[name] = _Worst(
                    best[point], rows[row], track.x[picked[point]], actions[:, top, point], length, fixed
                )
    return worst


def _equivalent(raised: Floats, unit: Floats, shift: Floats) -> Floats:
    """The stress that is held against the yield strength, for (8, cases) at each fibre: (cases, fibres)."""
    sigma = np.abs(raised[:4].T @ unit[:4]) + np.maximum(-raised[0], 0)[:, None] * shift
    tau = np.abs(raised[4:7].T @ unit[4:7]) + np.abs(raised[7])[:, None] * unit[7]
    return np.asarray(torsion_ratio(sigma, tau, 1.0, 1.0))


def _screened(raised: Floats, counts: Indices, points: Fibres, shift: Floats) -> Floats:
    """`_equivalent` at the worst fibre wherever it could be the largest of its share of the points, and 0 elsewhere."""
    peak = np.abs(points.unit).max(axis=1)
    peak[0] += shift.max()
    sizes = np.abs(raised)
    bound = torsion_ratio(np.tensordot(peak[:4], sizes[:4], 1), np.tensordot(peak[4:], sizes[4:], 1), 1.0, 1.0)
    likely = raised[:, bound.argmax(axis=0), np.arange(bound.shape[1])]
    reached = np.maximum.reduceat(_equivalent(likely, points.unit, shift).max(axis=1), counts.cumsum() - counts)
    rivals = ~(bound < np.repeat(reached, counts) * (1 - 1e-9))
    exact = np.zeros_like(bound)
    exact[rivals] = _equivalent(raised[:, rivals], points.unit, shift).max(axis=1)
    return np.asarray(exact)


def _governing(job: Job, name: str, resistance: SectionResistance, worst: _Worst, offset: float) -> Outcome:
    section, load_set = job.structure.section_of(name), job.forces.load_sets[worst.row]
    _, _, _, B, _, _, T_w, T_t = worst.actions.tolist()
    if is_recording():
        _write(job, name, resistance, worst, offset)
    parameters = {"T_t": Parameter(T_t, "auto", "moment"), "T_w": Parameter(T_w, "auto", "moment")}
    parameters["sigma_w"] = Parameter(abs(B) * float(np.abs(fibres(section, 0.0).unit[3]).max()), "auto", "stress")
    if offset:
        parameters["load_offset"] = Parameter(offset, "auto", "section")
    ratio = Ratio(float(worst.ratio * job.preferences.gamma_M0 / resistance.fya), load_set, float(worst.x))
    return Outcome(ratio, parameters, assumptions=(UNCONFIRMED,))


def _write(job: Job, name: str, resistance: SectionResistance, worst: _Worst, offset: float) -> None:
    section, span = job.structure.section_of(name), worst.length.span
    points = fibres(section, job.structure.bending_angle(name))
    shift = stresses.shift_stresses(section, points, resistance)
    raised = stresses.on_effective_section(worst.actions[:, None], section, points, resistance)
    with silent():
        k = int(_equivalent(raised, points.unit, shift).argmax())
    _, _, _, B, _, _, T_w, T_t = worst.actions.tolist()
    N, My, Mz, sigma_w, Vz, Vy, tau_w, _ = (raised[:, 0] * points.unit[:, k]).tolist()
    ends = ("free at both ends", "prevented at one end", "prevented at both ends")[sum(worst.fixed)]
    warping = f"Warping is {ends}." if math.isfinite(points.decay) else "This section's warping is neglected."
    note(f"In the length {span.reason}. {warping}")
    given("x", worst.x, "length", "from the member's start")
    given("L_T", span.end - span.start, "length", "between twist restraints")
    if offset:
        given("e", offset, "section", "from the shear centre to the load")
    given("T_t", T_t, "moment", "St Venant torque")
    given("T_w", T_w, "moment", "warping torque")
    for symbol, value in zip("yz", points.places[k], strict=True):
        given(symbol, value, "section", "of the governing fibre")
    for symbol, value in (("sigma_N", N), ("sigma_My", My), ("sigma_Mz", Mz)):
        given(symbol, value, "stress", "effective section, tension positive")
    sigma_eN = given("sigma_eN", max(0, -raised[0, 0]) * shift[k], "stress", "from the shift of the centroid")
    if math.isfinite(points.decay):
        given("omega", points.omega[k], "area", "sectorial coordinate")
        given("B", B, text="bimoment, in Nmm²")
        sigma_w = stresses.warping_stress(B, points.omega[k], section.gross.Iw)
    for symbol, value in (("tau_Vz", Vz), ("tau_Vy", Vy), ("tau_w", tau_w)):
        given(symbol, value, "stress", "gross section")
    W_t = given("W_t", 1 / points.unit[7, k], "modulus", "torque per St Venant shear stress")
    tau = total_shear_stress(Vz, Vy, tau_w, stresses.st_venant_stress(T_t, W_t))
    torsion_ratio(total_direct_stress(N, My, Mz, sigma_w, sigma_eN), tau, resistance.fya, job.preferences.gamma_M0)
