"""The second-order effects that the forces lack: the amplifier B1 of C1.2."""

from design.codes.aisi.basis import BASES
from design.codes.aisi.members.columns import ColumnStrengths
from design.codes.common.laps import factor_with_laps
from design.codes.common.symbols import MemberSymbols, can_buckle
from design.record.expressions import Value, maximum, minimum, where
from design.record.steps import Formula, formula, given, shown_where
from design.sections.strips.curves import CODE


@formula(f"{CODE} C1.1.1.3", "tau_b")
def tau_b(alpha: Value, N_Ed: Value, P_y: Value) -> Value:
    load = alpha * N_Ed / P_y
    return where(load <= 0.5, 1, maximum(4 * load * (1 - load), 0.01))


@formula(f"{CODE} C1.2.1.1", "C_m")
def C_m(psi: Value) -> Value:
    return 0.6 + 0.4 * psi


@formula(f"{CODE} C1.2.1.1", "B_1i")
def B_1(C_m: Value, alpha: Value, N_Ed: Value, tau_b: Value, P_ei: Value) -> Value:
    """Past the critical load it stays large, so that the member keeps failing."""
    return maximum(C_m / (1 - minimum(alpha * N_Ed / (0.9 * tau_b * P_ei), 0.99)), 1)


def moment_amplifier(member: MemberSymbols, column: ColumnStrengths, axis: str, M_Ed: Value) -> Value:
    """B1 for the moment about an axis."""
    diagram = member.diagram[axis]
    unbowed = member.profiles.where(lambda p: p.unbowed[p.axis_name(axis) == "z"])
    lacking = unbowed | (not diagram.segments.second_order)
    if not lacking.any():
        return given(f"B_1{axis}", 1.0, text="the analysis holds the second-order effects", where=M_Ed != 0)
    linear = diagram.linear & ~diagram.unknown & ~diagram.cantilever & ~member.sway[axis]
    with shown_where(M_Ed > 0):
        psi = given("psi", diagram.psi, text="ratio of the end moments", where=linear)
        Cm = C_m(psi, where=linear, otherwise=1.0)
        given("C_m", Cm, text="a loaded span, a sway mode or an unknown diagram", where=~linear)
        Cm = factor_with_laps(member, "C_m", Cm, 1.0) if axis == "y" else Cm
        return where(lacking, _amplifier(B_1, member, column, axis, Cm), 1.0)


def uniform_amplifier(member: MemberSymbols, column: ColumnStrengths) -> Value:
    """B0, for a uniform moment about z that no analysis holds."""
    return _amplifier(B_1.named("B_0"), member, column, "z", 1.0)


def _amplifier(step: Formula, member: MemberSymbols, column: ColumnStrengths, axis: str, Cm: Value) -> Value:
    """A sway mode that the analysis left out amplifies the whole moment, by its own critical force."""
    N_cr = column.N_cr
    with_K1, with_K2 = (N_cr.y_braced, N_cr.y) if axis == "y" else (N_cr.z_braced, N_cr.z)
    P_e = where(member.sway[axis], with_K2, with_K1)
    with shown_where(can_buckle(P_e)):
        alpha = given("alpha", BASES[member.preferences.code].alpha, text="1 for LRFD, 1.6 for ASD")
        P_y = given("P_y", member.A_g * member.f_y, "force", "the squash load")
        tau = tau_b(alpha, member.N_Ed, P_y)
        given(f"P_e{axis}", P_e, "force", "with K1, or with K2 in a sway mode that the analysis left out")
        return step.about(axis)(Cm, alpha, member.N_Ed, tau, P_e)
