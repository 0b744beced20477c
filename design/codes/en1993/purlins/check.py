"""The free flange of a purlin or a rail: EN 1993-1-3 10.1.4, on an elastic foundation in place of its tables."""

from collections.abc import Iterator, Mapping
from dataclasses import replace

from design.codes.en1993.members.compression import ALPHA
from design.codes.en1993.purlins import stresses
from design.codes.en1993.purlins.lines import Cover, Purlin, line_of_purlins, purlins_in_line
from design.codes.en1993.purlins.scope import section_fault, shear_stiffness, shear_stiffness_needed
from design.codes.en1993.purlins.search import GRAVITY, MIXED, UPLIFT, FixingForces, FlangePoint, FlangeSearch
from design.codes.en1993.purlins.strengths import PartialFactors, PurlinModuli, eurocode_factors, moduli_of
from design.inputs.job import Job
from design.record.steps import Source, given, heading, note, reason, silent
from design.restraints.segments import Layout
from design.restraints.sheeting import is_purlin
from design.results.members import Outcome, Parameter, Ratio
from design.sections.resistance import NotCheckable, SectionResistance
from frame.sheeting import Sheeting, Side
from frame.slope_loads import LEVEL

METHOD = (
    "The free flange is solved as a beam on an elastic foundation. That takes the place of the "
    "member method's sideways and torsional buckling, and of torsion from the loads. Sag bars are taken as rigid."
)
_BETWEEN_BRACES = (
    "One flange is braced continuously and takes the load, so the other bends sideways between its braces. "
    "It is checked as a continuous beam over them."
)
FIXINGS = "Design the sheeting, its screws and the sag bars. The forces given for them are unconfirmed."
_PER_LENGTH = f"{FIXINGS} Without screw_pitch, those of the screws are per length."
BY_TESTS = "Take C_D from tests of the sheeting as it is built: ribs, screws and insulation."
NO_INSULATION = (
    "Screw the sheeting straight to the flange, with no insulation between them. "
    'Otherwise state kind = "insulated", with C_D from tests.'
)
STIFF_IN_SHEAR = "Fix the sheeting so that it holds its flange sideways: its shear stiffness must reach S_min."
DOWN_THE_SLOPE = "Fix the sheeting so that it carries the weight's component in its own plane to the frames."
_STRAIGHT_ON_A_SLOPE = (
    "Screw the sheeting on with no insulation, to carry the weight's component in its plane to the frames. "
    'Otherwise state kind = "insulated" and a tested C_D.'
)
AS_BRACING = (
    "The check of the free flange covers cold-formed steel C, Z and sigma sections of one size. Here the sheeting "
    "counts as bracing, and its spring and the sag bars only in the frame's buckling."
)
_TOO_SOFT = (
    "The sheeting is too soft in shear to hold its flange (EN 1993-1-3 (10.1a)). "
    "Screw it in every rib, use a thicker or shallower sheet, or state S from tests."
)
_ENVELOPES = "The free flange needs each combination's own moment diagram. Import combinations, not envelopes."
_SCREW_OUTSIDE = "The sheeting's screw_offset lies beyond the flange. Give it from the web, in the section unit."
_IN_LAP = "This point lies in a lap. M_y_Ed, M_fz_Ed and any tension are divided by the lap's strength."
_DIRECTIONS = {GRAVITY: "gravity", UPLIFT: "uplift", MIXED: "both ways, so the softer spring counts"}


def by_sheeting(job: Job, layout: Layout, name: str) -> tuple[Sheeting, Side] | None:
    member = job.structure.members[name]
    return (member.sheeting, member.sheeted_flange) if member.sheeting and is_purlin(job, name) else None


def check_free_flange(job: Job, layout: Layout, resistances: Mapping[str, SectionResistance]) -> dict[str, Outcome]:
    return free_flange_outcomes(job, layout, resistances, eurocode_factors(job), by_sheeting)


def free_flange_outcomes(
    job: Job, layout: Layout, resistances: Mapping[str, SectionResistance], factors: PartialFactors, cover: Cover
) -> dict[str, Outcome]:
    """With the partial factors of any code, for the members that `cover` names."""
    if not job.forces.rows("ULS"):
        return {}
    found = {name: Outcome(warnings=(AS_BRACING,)) for name in resistances if job.structure.members[name].sheeting}
    for purlins in purlins_in_line(job, layout, resistances, cover):
        try:
            found |= _of_line(job, layout, purlins, resistances, factors)
        except NotCheckable as reason:
            names = (each.member.name for each in purlins if each.member.name in resistances)
            found |= dict.fromkeys(names, Outcome(refusal=str(reason)))
    return {name: _with_sheeting_conditions(job, layout, name, outcome) for name, outcome in found.items()}


def _of_line(
    job: Job,
    layout: Layout,
    purlins: tuple[Purlin, ...],
    resistances: Mapping[str, SectionResistance],
    factors: PartialFactors,
) -> Iterator[tuple[str, Outcome]]:
    rows = job.forces.rows("ULS")
    if job.forces.envelope[rows].any():
        raise NotCheckable(_ENVELOPES)
    if any((each.sheeting.screw_offset or 0) >= each.flange.b for each in purlins):
        raise NotCheckable(_SCREW_OUTSIDE)
    with silent():
        line = line_of_purlins(job, layout, purlins)
        search = FlangeSearch(job, layout, line, rows)
    for k, purlin in enumerate(purlins):
        if (name := purlin.member.name) not in resistances:
            continue
        moduli = moduli_of(job, name, resistances[name], factors)
        with silent():
            point, fixings = search.worst(k, moduli, factors.gamma_M), search.fixing_forces(k)
        outcome = Outcome(assumptions=(METHOD if purlin.member.sheeting else _BETWEEN_BRACES,))
        if point and purlin.member.sheeting and (fault := section_fault(purlin)):
            outcome = Outcome(refusal=fault)
        elif point:
            ratio = Ratio(point.ratio, job.forces.load_sets[point.row], round(point.x, 4))
            outcome = replace(outcome, ratio=ratio, parameters=_steps(purlin, point, moduli, factors))
        if purlin.member.sheeting:
            parameters = {**outcome.parameters, **_fixings(purlin, fixings)}
            outcome = replace(
                outcome, parameters=parameters, conditions=(FIXINGS if purlin.sheeting.screw_pitch else _PER_LENGTH,)
            )
        yield name, outcome


def _steps(purlin: Purlin, point: FlangePoint, moduli: PurlinModuli, factors: PartialFactors) -> dict[str, Parameter]:
    """10.1.4 at the governing point, for the sheet and the parameters."""
    flange, E, f_yb = purlin.flange, purlin.section.material.E, moduli.f_yb
    note(f"The sheeting holds the {purlin.sheeted} flange. The load on this line is {_DIRECTIONS[point.direction]}.")
    given("x", point.x, "length", "from the member's first node")
    if point.share < 1:
        reason("lap", _IN_LAP)

    heading("Sideways load and spring", 2)
    uplift = point.q < 0 if point.direction == MIXED else point.direction == UPLIFT
    action = purlin.action(uplift)
    with silent():
        spring = min(action, purlin.action(not uplift), key=lambda each: each.K) if point.direction == MIXED else action
    given("K", spring.K, "stress", "the same for the other direction, which is softer", where=spring.K < action.K)
    stresses.equation_10_4(action.k_h, given("q_Ed", point.q, "line", "here, positive towards the purlin"))

    heading("Stresses in the free flange", 2)
    part = f"gross flange with its lip and 1/{flange.web_parts} of the web"
    A_fz, I_fz = given("A_fz", flange.A_fz, "area", part), given("I_fz", flange.I_fz, "inertia", part)
    W_fz = given("W_fz", flange.W_fz, "modulus", "the lesser of its two")
    sigma_Ed = stresses.flange_stress(
        given("M_y_Ed", point.M, "moment", "positive where it compresses the free flange"),
        given("W_y", point.W_y, "modulus", "the section's resistance over f_yb" if point.M > 0 else "gross"),
        given("N_Ed", point.N, "force", "compression is positive"),
        given("A_N", point.A_N, "area", "the section's resistance over f_yb" if point.N > 0 else "gross"),
    )
    M_fz = given("M_fz_Ed", abs(point.M_fz), "moment", "of the flange on its spring K, under q_h along the whole line")
    sigma_fz = stresses.sideways_stress(M_fz, W_fz)
    M_z, W_z = given("M_z_Ed", point.Mz, "moment"), given("W_z", moduli.W_z, "modulus", "the resistance over f_yb")
    sigma_z = stresses.weak_axis_stress(M_z, W_z)

    heading("Buckling of the free flange", 2)
    given("L", point.length, "length", f"the span, with any overhang; sag bars and braces: {point.bars}")
    note("The flange on its spring K buckles under the span's own diagram of stress, pinned at the supports.")
    i_fz = stresses.gyration(I_fz, A_fz)
    l_fz = stresses.buckling_length(
        i_fz, E, given("sigma_cr", point.sigma_cr, "stress", "eigenvalue: the largest stress then")
    )
    source: Source = "auto" if moduli.curve == "b" else "overwrite"
    alpha = given("alpha_LT", ALPHA[moduli.curve], text=f"buckling curve {moduli.curve}", source=source)
    whole, counted = point.peaks
    of_laps = {}
    if whole > counted > 0:
        k_lap = stresses.lowered_by(
            given("sigma_max", whole, "stress", "the largest in the span, on the gross section"),
            given("sigma_max_lap", counted, "stress", "the same, with what a lap's strength takes off it"),
        )
        slenderness, of_laps = stresses.lapped_slenderness(k_lap, l_fz, i_fz, E, f_yb), {"k_lap_fz": Parameter(k_lap)}
    else:
        slenderness = stresses.equation_10_8(l_fz, i_fz, E, f_yb)
    chi = stresses.reduction(alpha, slenderness)
    gamma_M = given(factors.symbol, factors.gamma_M, text=factors.meaning)
    stresses.equation_10_7.named("D_free", gamma_M=factors.symbol)(sigma_Ed, chi, sigma_fz, sigma_z, f_yb, gamma_M)
    return {
        "C_D": Parameter(spring.C_D, kind="force"),
        "K_fz": Parameter(spring.K, kind="pressure"),
        "k_h": Parameter(action.k_h),
        "M_fz": Parameter(M_fz, kind="moment"),
        "l_fz": Parameter(float(l_fz), kind="length"),
        **of_laps,
        "chi_fz": Parameter(float(chi)),
    }


def _fixings(purlin: Purlin, forces: FixingForces) -> dict[str, Parameter]:
    heading("Forces in the fixings, unconfirmed", 2)
    note("They are the largest of all load sets, from the flange's spring. The weight down the slope is not in them.")
    q_t = given("q_t", forces.tension, "line", "tension in the screws: the uplift, and the spring's couple")
    q_s = given("q_s", forces.shear, "line", "shear in the screws: skew bending, and the spring's force")
    found = {"q_t": Parameter(q_t, kind="line"), "q_s": Parameter(q_s, kind="line")}
    if pitch := purlin.sheeting.screw_pitch:
        found["screw_tension"] = Parameter(
            given("F_t", q_t * pitch, "force", "q_t times the screws' pitch"), kind="force"
        )
        found["screw_shear"] = Parameter(
            given("F_s", q_s * pitch, "force", "q_s times the screws' pitch"), kind="force"
        )
    if forces.sag_bar:
        F_bar = given("F_bar", forces.sag_bar, "force", "this purlin's pull or push on a sag bar")
        found["sag_bar_force"] = Parameter(F_bar, kind="force")
    return found


def _with_sheeting_conditions(job: Job, layout: Layout, name: str, outcome: Outcome) -> Outcome:
    """Whatever the section, the sheeting has to hold its flange and to carry what the analysis gave it."""
    sheeting, section = job.structure.members[name].sheeting, job.structure.section_of(name)
    if not sheeting or not section.outline:
        return outcome
    heading("The sheeting's stiffness in shear", 2)
    spans = (span for placed in layout.runs[layout.members[name].run] for span in layout.members[placed.member].spans_y)
    S_min, S = shear_stiffness_needed(section, max(span.length for span in spans)), shear_stiffness(sheeting)
    parameters = {"S_min": Parameter(S_min, kind="force")} | ({"S": Parameter(S, kind="force")} if S else {})
    fixing = (DOWN_THE_SLOPE,) * bool(abs(layout.axes[name][1, 2]) > LEVEL)
    fixing += (NO_INSULATION,) * bool(outcome.ratio) if sheeting.kind == "trapezoidal" else (BY_TESTS,)
    conditions = outcome.conditions + (STIFF_IN_SHEAR,) * (S is None)
    conditions += (_STRAIGHT_ON_A_SLOPE,) if fixing == (DOWN_THE_SLOPE, NO_INSULATION) else fixing
    refusal = outcome.refusal or _TOO_SOFT * (S is not None and S_min > S)
    return replace(outcome, parameters={**outcome.parameters, **parameters}, conditions=conditions, refusal=refusal)
