"""Members in compression and bending: chapters E and F joined by H1.2, with the amplification of C1.2."""

import math
from functools import partial

import numpy as np

from design.codes.aisi.basis import BASES
from design.codes.aisi.beams import Flexure, by_equation, flexure, strong_axis, weak_axis
from design.codes.aisi.columns import Compression, F_n, compression
from design.codes.aisi.section_checks import ROUND_OFF, added, share
from design.codes.interface import NOT_APPLICABLE, MemberChecks, ParameterValues, Terms
from design.members.cells import Cells
from design.members.repeated import Repeated
from design.record.expressions import Value, maximum, minimum, where
from design.record.steps import formula, given, heading, is_recording, silent
from design.sections.plates.faces import chains, outline_of
from design.sections.profile import Profile
from design.sections.strips.curves import CODE
from frame.arrays import Flags, Floats

_HEIGHT_DROPPED = (
    "Mcr comes from the equations of AISI S100 F2.1 alone, which leave out a load height that lowers it. "
    'To count it, use mcr_method = "auto" without C1.'
)


@formula(f"{CODE} C1.1.1.3", "tau_b")
def tau_b(alpha: Value, N_Ed: Value, P_y: Value) -> Value:
    load = alpha * N_Ed / P_y
    return where(load <= 0.5, 1, maximum(4 * load * (1 - load), 0.01))


@formula(f"{CODE} C1.2.1.1", "C_m")
def C_m(psi: Value) -> Value:
    return 0.6 + 0.4 * psi


@formula(f"{CODE} C1.2.1.1", "B_1")
def B_1(C_m: Value, alpha: Value, N_Ed: Value, tau_b: Value, P_e: Value) -> Value:
    """Past the critical load it stays large, so that the member keeps failing."""
    return maximum(C_m / (1 - minimum(alpha * N_Ed / (0.9 * tau_b * P_e), 0.99)), 1)


@formula(f"{CODE} H1.2", "M_z_Ed", "moment")
def with_eccentricity(M_z_Ed: Value, B_0: Value, N_Ed: Value, L_z: Value) -> Value:
    return M_z_Ed + B_0 * N_Ed * L_z / 1000


@formula(f"{CODE} (H1.2-1)", "u")
def bending_share(B_1: Value, M: Value, M_a: Value) -> Value:
    return B_1 * M / M_a


def _is_eccentric(profile: Profile) -> bool:
    """H1.2 bends every angle about its minor axis, but for a plain, equal-legged and fully effective one."""
    section, stretches = profile.section, chains(profile.section)
    if len(stretches) > 1 or profile.closed or len(stretches[0]) not in (2, 4):
        return section.shape == "angle"
    first, second, *lips = (face.developed for face in stretches[0])
    whole = profile.resistance.A_eff >= section.gross.A * (1 - 1e-9)
    return bool(lips or len(outline_of(section).plates) > 2 or not (whole and math.isclose(first, second)))


class _Amplifier:
    """The second-order effects that the forces lack."""

    def __init__(self, cells: Cells, columns: Repeated[Compression]) -> None:
        self.cells, self.columns, self.N_Ed = cells, columns, cells.compression
        self.alpha = BASES[cells.profiles[0].preferences.code].alpha

    def _lacking(self, axis: str) -> Flags:
        cells = self.cells
        unbowed = cells.profiles.where(lambda p: p.unbowed[p.axis_name(axis) == "z"])
        return np.asarray(unbowed | (not cells.strong.second_order))

    def factor(self, symbol: str, axis: str, Cm: Value) -> Floats:
        """A sway mode that the analysis left out amplifies the whole moment, by its own critical force."""
        braced = self.columns.of(lambda c: getattr(c.critical, f"{axis}_braced"))
        P_e = np.where(self.cells.sway[int(axis == "z")], self.columns.of(lambda c: getattr(c.critical, axis)), braced)
        with silent(bool(np.isinf(P_e).all())):
            P_y = self.cells.profiles.of(lambda p: p.section.gross.A * p.section.material.fy)
            given("alpha", self.alpha, text="1 for LRFD, 1.6 for ASD")
            tau = tau_b(self.alpha, self.N_Ed, given("P_y", P_y, "force", "the squash load"))
            given(f"P_e{axis}", P_e, "force", "with K1, or with K2 in a sway mode that the analysis left out")
            return np.asarray(B_1.named(symbol, P_e=f"P_e{axis}")(Cm, self.alpha, self.N_Ed, tau, P_e))

    def of_moment(self, axis: str, moment: Floats) -> Floats:
        cells, lacking = self.cells, self._lacking(axis)
        if not lacking.any():
            with silent(not moment.any()):
                return given(f"B_1{axis}", np.ones_like(self.N_Ed), text="the analysis holds the second-order effects")
        segments, k = (cells.strong, cells.y) if axis == "y" else (cells.weak, cells.z)
        linear = (segments.linear & ~segments.unknown & ~segments.cantilever)[:, k] & ~cells.sway[int(axis == "z")]
        with silent(not (moment > 0).any()):
            with silent(not linear.all()):
                psi = given("psi", segments.psi[:, k], text="ratio of the end moments")
                Cm = np.where(linear, C_m(psi), 1.0)
            with silent(bool(linear.all())):
                given("C_m", Cm, text="a loaded span, a sway mode or an unknown diagram")
            return np.where(lacking, self.factor(f"B_1{axis}", axis, Cm), 1.0)


def _weak_flexure(cells: Cells, columns: Repeated[Compression], sign: int) -> Flexure:
    Mcr = columns.of(partial(weak_axis, sign=sign))
    analysed = np.where(cells.profiles.where(by_equation), np.inf, cells.weak_Mcr)
    with silent(not (analysed < Mcr).all()):
        given("M_cre", analysed, "moment", "lower still: the eigenvalue between forks, with the load's height")
    return flexure(cells.profiles, "z", np.full(len(Mcr), sign), np.minimum(Mcr, analysed))


def _weak_share(cells: Cells, columns: Repeated[Compression], amplifier: _Amplifier) -> tuple[Floats, Floats, Flags]:
    """In whichever sense is worse. Also B1, and where that bending can buckle."""
    B = amplifier.of_moment("z", np.maximum(cells.Mz[1], cells.Mz[-1]))
    length = np.array([place.z.length for place in cells.sides]) * cells.profiles.where(_is_eccentric)
    B_0 = amplifier.factor("B_0", "z", 1.0) if length.any() else 1.0

    def in_sense(sign: int) -> tuple[Floats, Flags]:
        moment = given("M_z_Ed", np.maximum(cells.Mz[sign], 0), "moment", "the largest within the unbraced lengths")
        if length.any():
            moment = with_eccentricity(moment, B_0, cells.compression, length)
        with silent(not moment.any()):
            strength = _weak_flexure(cells, columns, sign)
            u_z = bending_share.named("u_z", B_1="B_1z", M="M_z_Ed", M_a="M_az")(B, moment, strength.M_a)
        return u_z, (strength.F_n < cells.profiles.of(lambda p: p.section.material.fy)) & (u_z > ROUND_OFF)

    with silent():
        (plus, twists_plus), (minus, twists_minus) = in_sense(1), in_sense(-1)
    if is_recording():
        in_sense(1 if (plus >= minus).all() else -1)
    return np.maximum(plus, minus), B, twists_plus | twists_minus


def _stress_share(mode: str, column: Compression) -> float | None:
    """Fn / Fy of one mode."""
    section, force = column.strut.profile.section, getattr(column.critical, mode)
    if mode == "TF" and math.isinf(force := min(force, column.critical.T)):
        return None
    return float(F_n(np.sqrt(section.gross.A * section.material.fy / force), 1.0))


def _column_parameters(columns: Repeated[Compression]) -> dict[str, ParameterValues]:
    def squash(column: Compression) -> float:
        section = column.strut.profile.section
        return section.gross.A * section.material.fy

    of = columns.of
    Ncr = {mode: of(lambda c, mode=mode: getattr(c.critical, mode)) for mode in ("y", "z", "T", "TF")}  # type: ignore[misc]
    return {
        **{K: ParameterValues(of(lambda c, K=K: getattr(c.strut, K))) for K in ("K1y", "K1z", "K2y", "K2z")},  # type: ignore[misc]
        **{f"Ncr_{mode}": ParameterValues(force, "force") for mode, force in Ncr.items()},
        **{f"lambda_{axis}": ParameterValues(np.sqrt(of(squash) / Ncr[axis])) for axis in "yz"},
        **{f"chi_{mode}": ParameterValues(of(partial(_stress_share, mode))) for mode in ("y", "z", "TF")},
        "Fn": ParameterValues(of(lambda c: c.governing.F_n), "stress"),
        "Pne": ParameterValues(of(lambda c: c.governing.F_n * c.strut.profile.section.gross.A), "force"),
        "Pnl": ParameterValues(of(lambda c: c.governing.P_nl), "force"),
        "Pnd": ParameterValues(of(lambda c: c.strut.profile.resistance.details["P_nd"]), "force"),
        "Nb_Rd": ParameterValues(of(lambda c: c.governing.P_a), "force"),
    }


def _distortional(sign: int, profile: Profile) -> float:
    return profile.resistance.details[f"M_nd M{profile.axis_name('y')}{'+' if sign > 0 else '-'}"]


def check_members(cells: Cells) -> MemberChecks:
    N_Ed, of = cells.compression, cells.profiles.of
    zero, fy = np.zeros_like(N_Ed), of(lambda p: p.section.material.fy)
    heading("Buckling in compression", 2)
    given("N_Ed", N_Ed, "force", "the largest compression within the unbraced lengths")
    columns = cells.struts.map(compression)
    n_y = share.named("n_y", R="N_Ed", R_a="P_ay")(N_Ed, columns.of(lambda c: c.y.P_a))
    n_z = share.named("n_z", R="N_Ed", R_a="P_az")(N_Ed, columns.of(lambda c: c.z.P_a))
    n = np.maximum(n_y, n_z)

    heading("Lateral-torsional buckling", 2)
    critical = strong_axis(cells)
    strong = flexure(cells.profiles, "y", cells.sign, critical.Mcr)
    own = given("M_y_Ed", np.maximum(cells.own_My, 0), "moment", "the largest here that compresses this flange")
    m = share.named("D_LT", R="M_y_Ed", R_a="M_ay")(own, strong.M_a)

    def interaction() -> tuple[dict[str, Terms], Floats, Floats, Flags]:
        heading("Compression with bending", 2)
        amplifier = _Amplifier(cells, columns)
        My = given("M_y_Ed", np.maximum(cells.My, 0), "moment", "the largest within the unbraced length")
        B_y = amplifier.of_moment("y", My)
        u_y = bending_share.named("u_y", B_1="B_1y", M="M_y_Ed", M_a="M_ay")(B_y, My, strong.M_a)
        u_z, B_z, twists = _weak_share(cells, columns, amplifier)
        found = {
            f"interaction_{axis}": Terms(added.named(f"D_{axis}", u_N=f"n_{axis}")(u_N, u_y, u_z), (u_N, u_y, u_z))
            for axis, u_N in (("y", n_y), ("z", n_z))
        }
        # With no compression H1.2 still adds the two moments, which matters where either can buckle.
        return found, B_y, B_z, (n > ROUND_OFF) | twists | ((strong.F_n < fy) & (u_z > ROUND_OFF))

    with silent():
        interactions, B_y, B_z, combined = interaction()
    if is_recording() and combined.any():
        interaction()

    checks = {
        "buckling": (Terms(n, (n, zero, zero)), n <= ROUND_OFF),
        "ltb": (Terms(m, (zero, m, zero)), m <= ROUND_OFF),
        **{name: (terms, ~combined) for name, terms in interactions.items()},
    }
    with silent():
        parameters = _column_parameters(columns) | {
            "C1": ParameterValues(critical.Cb),
            "zg": ParameterValues(critical.zg, "section"),
            "Mcr": ParameterValues(critical.Mcr, "moment"),
            "chi_LT": ParameterValues(strong.F_n / fy),
            "Mnl": ParameterValues(strong.M_nl, "moment"),
            "Mnd": ParameterValues(
                np.where(cells.sign > 0, *(of(partial(_distortional, sign)) for sign in (1, -1))), "moment"
            ),
            "Mb_Rd": ParameterValues(strong.M_a, "moment"),
            "B1y": ParameterValues(B_y),
            "B1z": ParameterValues(B_z),
        }
    return MemberChecks(
        checks={name: t._replace(ratio=np.where(idle, NOT_APPLICABLE, t.ratio)) for name, (t, idle) in checks.items()},
        parameters=parameters,
        warnings={_HEIGHT_DROPPED: critical.height_dropped & (m > ROUND_OFF)},
    )
