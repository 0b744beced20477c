"""Members in compression, chapter E."""

import math
from typing import NamedTuple

from design.codes.aisi.basis import BASES, cited
from design.codes.aisi.sections.cross_section import Rules, least, rules_of
from design.codes.common.symbols import MemberSymbols, as_arrays
from design.members.critical.force import CriticalForces, Strut, critical_forces
from design.members.repeated import Repeated
from design.record.expressions import Value, minimum, sqrt, where
from design.record.steps import formula, given, note
from design.sections.profile import Profile
from design.sections.strips.curves import CODE

pi = math.pi
FASTENER_SPACING = 15.0
"""Of a pair of channels, over one channel's least radius of gyration."""


@formula(f"{CODE} (E2-4)", "lambda_c")
def lambda_c(F_y: Value, P_cre: Value, A_g: Value) -> Value:
    return sqrt(F_y / (P_cre / A_g))


@formula(f"{CODE} (E2-2), (E2-3)", "F_n", "stress")
def F_n(lambda_c: Value, F_y: Value) -> Value:
    return where(lambda_c <= 1.5, 0.658 ** (lambda_c**2), 0.877 / lambda_c**2) * F_y


@formula(f"{CODE} (I1.2-1), as a force", "N_cr_z", "force")
def built_up(N_cr_z: Value, a_r: Value, E: Value, A_g: Value) -> Value:
    return 1 / (1 / N_cr_z + (a_r / pi) ** 2 / (E * A_g))


@formula(f"{CODE} E2", "P_cre", "force")
def P_cre(N_cr_z: Value, N_cr_T: Value, N_cr_TF: Value) -> Value:
    return minimum(N_cr_z, N_cr_T, N_cr_TF)


class ModeStrength(NamedTuple):
    F_n: Value
    P_nl: Value
    P_a: Value


class StrutStrength(NamedTuple):
    strut: Strut  # with the factors that were used
    critical: CriticalForces
    y: ModeStrength
    z: ModeStrength  # flexural about z, torsional or flexural-torsional

    @property
    def governing(self) -> ModeStrength:
        return min(self.y, self.z, key=lambda mode: (mode.P_a, mode.F_n))


class ColumnStrengths(NamedTuple):
    """The same as arrays, over all cells."""

    struts: Repeated[StrutStrength]
    N_cr: CriticalForces
    y: ModeStrength
    z: ModeStrength
    governing: ModeStrength


def column_strengths(member: MemberSymbols) -> ColumnStrengths:
    struts = member.cells.struts.map(_strut_strength)
    return ColumnStrengths(
        struts,
        N_cr=as_arrays(struts.map(lambda each: each.critical)),
        y=as_arrays(struts.map(lambda each: each.y)),
        z=as_arrays(struts.map(lambda each: each.z)),
        governing=as_arrays(struts.map(lambda each: each.governing)),
    )


def rules_for(profile: Profile) -> Rules:
    return rules_of(profile.section, profile.angle, profile.resistance.method)


def at_least_one(profile: Profile, name: str, K: float) -> float:
    """Chapter C takes K = 1, or more in a sway mode that the analysis left out. Only the engineer goes below."""
    return K if getattr(profile.overwrites, name[:2] + profile.axis_name(name[2])) else max(K, 1.0)


def column_strength(profile: Profile, axis: str, critical: float) -> ModeStrength:
    rules, basis, fy = rules_for(profile), BASES[profile.preferences.code], profile.section.material.fy
    if math.isinf(critical):
        stress = given("F_n", fy, "stress", "the member cannot buckle this way")
    else:
        step = lambda_c.named("lambda_c", P_cre="N_cr_y") if axis == "y" else lambda_c
        slenderness = float(step(fy, critical, profile.section.gross.A))
        stress = float(F_n(slenderness, fy))
    local = rules.method.column(stress)
    if math.isfinite(distortional := profile.resistance.details["P_nd"]):
        given("P_nd", distortional, "force", "the section's")
    nominal = least("E1", "P_n", "force", P_nl=local, P_nd=distortional)
    available = basis.available(f"P_a{axis}", "P_n", "force", basis.factor(rules.compression), nominal)
    return ModeStrength(stress, local, float(available))


def _strut_strength(strut: Strut) -> StrutStrength:
    p = strut.profile
    K = {name: at_least_one(p, name, getattr(strut, name)) for name in ("K1y", "K1z", "K2y", "K2z")}
    for name, value in K.items():
        if value != getattr(strut, name):
            given(f"K_{name[1:]}", value, text="chapter C takes no less than 1")
    strut = strut._replace(K1y=K["K1y"], K1z=K["K1z"], K2y=K["K2y"], K2z=K["K2z"])
    with cited("E2"):
        critical = critical_forces(strut)
    if p.section.shape == "2C" and math.isfinite(getattr(critical, axis := p.axis_name("z"))):
        step = built_up.named(f"N_cr_{axis}", N_cr_z=f"N_cr_{axis}")
        spacing = given("a_r", FASTENER_SPACING, text="a / ri of the fasteners")
        force = float(step(getattr(critical, axis), spacing, p.section.material.E, p.section.gross.A))
        critical = critical._replace(**{axis: force})
    note("Flexural buckling about y")
    about_y = column_strength(p, "y", critical.y)
    note("Flexural buckling about z, torsional and flexural-torsional buckling")
    forces = (critical.z, critical.T, critical.TF)
    lowest = float(P_cre(*forces)) if all(map(math.isfinite, forces)) else min(forces)
    if math.isfinite(lowest) and not all(map(math.isfinite, forces)):
        given("P_cre", lowest, "force", "the least of the modes that can occur")
    return StrutStrength(strut, critical, about_y, column_strength(p, "z", lowest))
