"""Members in compression and bending: EN 1993-1-3 6.2 and EN 1993-1-1 6.3."""

from dataclasses import replace
from functools import partial

import numpy as np

from design.codes.en1993.members import annex_a, annex_b, buckling
from design.codes.en1993.members.interaction import BeamColumns, Factors, Moment
from design.codes.en1993.section_checks import share, shift_moment
from design.codes.en1993.sections import reserve
from design.codes.en1993.sections.coupling import chi_eM
from design.codes.interface import NOT_APPLICABLE, MemberChecks, ParameterValues, Terms
from design.members.cells import Cells
from design.members.critical.moment import ROOT_WARPS, STOCKY_BOX, CriticalMoment
from design.record.expressions import Value, maximum
from design.record.steps import formula, given, heading, is_recording, note, silent
from design.sections.profile import Profile
from frame.arrays import Floats

_ROUND_OFF = 1e-6
_NOTABLE = 0.5  # ratio from which a safe assumption is worth the engineer's second look
REAL_COMPRESSION = 1e-3
"""Share of Nb,Rd from which (6.36) applies. Its exponent would raise the ratio of a plain beam for no reason."""

_HEIGHT_DROPPED = (
    "Mcr comes from the formula with C2 = 0, which leaves out a load height that lowers it. "
    'Use mcr_method = "auto" without C1, C2 or C3, or overwrite C2.'
)
_FREE_FLANGE = (
    "Only one flange is braced, and the sheeting is taken to keep the section from twisting. "
    "Sideways bending of the free flange (EN 1993-1-3 10.1.4) is not checked."
)

_buckling = formula("EN 1993-1-1 (6.46)", "D")(share.function)
_ltb = formula("EN 1993-1-1 (6.54)", "D_LT")(share.function).named("D_LT", F_Ed="M_y_Ed", F_Rd="M_b_y_Rd")


@formula("EN 1993-1-1 Table 6.7", "M_Ed_tot", "moment")
def total_moment(M_Ed: Value, Delta_M_Ed: Value) -> Value:
    return maximum(M_Ed + Delta_M_Ed, 0)


@formula("The shift moment's twisting is in Ncr,TF, so only the applied moment is reduced", "chi_LT_z")
def _chi_with_shift(chi_LT_z: Value, M_z_Ed: Value, Delta_M_z_Ed: Value) -> Value:
    return (M_z_Ed + Delta_M_z_Ed) / (M_z_Ed / chi_LT_z + Delta_M_z_Ed)


def _term(k: Value, M_Ed: Value, M_b_Rd: Value) -> Value:
    return k * M_Ed / M_b_Rd


def _sum(n: Value, u_y: Value, u_z: Value) -> Value:
    return n + u_y + u_z


@formula("EN 1993-1-3 (6.36)", "u")
def _power(F_Ed: Value, F_Rd: Value) -> Value:
    return (F_Ed / F_Rd) ** 0.8


def _by_sign(cells: Cells, axis: str, sign: Floats) -> tuple[Floats, Floats]:
    """M_Rk and Q_w about a stability axis. Q_w is NaN for an effective section."""

    def values(s: int) -> Floats:
        of = cells.profiles.of
        return np.array([of(lambda p: p.bending(axis, s).M_Rk), of(lambda p: p.bending(axis, s).Q)])

    positive, negative = values(1), values(-1)
    return np.where(sign > 0, positive[0], negative[0]), np.where(sign > 0, positive[1], negative[1])


def _moment_resistance(cells: Cells, axis: str, reduction: Floats, M_Rk: Floats, Q: Floats) -> Floats:
    gamma_M1 = cells.profiles.of(lambda p: p.preferences.gamma_M1)
    symbol, names = f"M_b_{axis}_Rd", {"chi": "chi_LT" if axis == "y" else "chi_LT_z", "R_k": f"M_{axis}_Rk"}
    if np.isnan(Q).all():
        plain = replace(buckling.resistance, clause="EN 1993-1-1 (6.55)", kind="moment")
        return np.asarray(plain.named(symbol, **names)(reduction, M_Rk, gamma_M1))
    coupling = chi_eM.named(f"chi_eM_{axis}", chi_LT=names["chi"])(reduction, np.nan_to_num(Q, nan=1.0))
    coupled = replace(buckling.coupled_resistance, kind="moment").named(symbol, chi_e=f"chi_eM_{axis}", **names)
    return np.asarray(coupled(reduction, coupling, M_Rk, gamma_M1))


def _critical_moment(cells: Cells, M_Rk: Floats) -> CriticalMoment:
    found = cells.critical_moment()
    stocky = cells.profiles.where(lambda p: p.closed and not p.overwrites.Mcr) & (M_Rk <= STOCKY_BOX * found.Mcr)
    if np.isinf(found.Mcr).all():
        note("The section is a square or round tube, or its compressed flange is braced continuously, so chi_LT = 1.")
    elif stocky.all():
        note("The section is closed and its slenderness is at most 0.4, so chi_LT = 1: EN 1993-1-1 6.3.2.2(4).")
    return replace(found, Mcr=np.where(stocky, np.inf, found.Mcr), uniform=np.where(stocky, np.inf, found.uniform))


def _lateral_torsional(cells: Cells, axis: str, Mcr: Floats, M_Rk: Floats) -> tuple[Floats, Floats]:
    """The slenderness and chi_LT."""
    LT, critical = ("LT", "M_cr") if axis == "y" else ("LT_z", "M_cr_z")
    with silent(not np.isfinite(Mcr).all()):
        lam = buckling.slenderness.named(f"lambda_bar_{LT}", R_k=f"M_{axis}_Rk", R_cr=critical)(M_Rk, Mcr)
        profile = cells.profiles[0]
        alpha = given(
            "alpha_LT",
            cells.profiles.of(lambda p: buckling.ALPHA[buckling.curve_LT(p)]),
            text=f"buckling curve {buckling.curve_LT(profile)}",
            source="overwrite" if profile.overwrites.curve_LT else "auto",
        )
        Phi = buckling.Phi.named(f"Phi_{LT}", alpha="alpha_LT", lambda_bar=f"lambda_bar_{LT}")(alpha, lam)
        chi = replace(buckling.chi, clause="EN 1993-1-1 (6.56)")
        return lam, chi.named(f"chi_{LT}", Phi=f"Phi_{LT}", lambda_bar=f"lambda_bar_{LT}")(Phi, lam)


def _weak_reduction(cells: Cells, M_Rk: Floats) -> Floats:
    """chi_LT for bending about z."""
    if not np.isfinite(cells.weak_Mcr).any():
        return np.ones(1)
    given("M_cr_z", cells.weak_Mcr, "moment", "eigenvalue between forks, under the weak-axis moment")
    return _lateral_torsional(cells, "z", cells.weak_Mcr, M_Rk)[1]


def _weak_ltb(cells: Cells) -> Floats:
    """The ratio for twisting under the weak-axis moment alone, in the worse sense; 0 where it cannot twist."""
    buckles = np.isfinite(cells.weak_Mcr)
    if not buckles.any():
        return np.zeros(buckles.shape)

    def in_sense(sign: int) -> Floats:
        M_Rk, Q = _by_sign(cells, "z", np.full(1, sign))
        Mb_Rd = _moment_resistance(cells, "z", _weak_reduction(cells, M_Rk), M_Rk, Q)
        own = given("M_z_Ed", np.maximum(cells.own_Mz[sign], 0), "moment", "the largest here")
        return np.asarray(_ltb.named("D_LT_z", F_Ed="M_z_Ed", F_Rd="M_b_z_Rd")(own, Mb_Rd))

    with silent():
        positive, negative = in_sense(1), in_sense(-1)
    if is_recording():
        heading("Lateral-torsional buckling under the weak-axis moment", 2)
        in_sense(1 if (positive >= negative).all() else -1)
    return np.where(buckles, np.maximum(positive, negative), 0.0)


def _shift(cells: Cells, axis: str, N_Ed: Floats) -> Floats:
    """The shift moment about a stability axis, with its sign."""

    def lever(p: Profile) -> float:
        e = p.resistance.e_z if p.axis_name(axis) == "y" else p.resistance.e_y
        return e if abs(e) > 1e-9 else 0.0

    e = cells.profiles.of(lever)
    with silent(not (e.any() and N_Ed.any())):
        along = "z" if axis == "y" else "y"
        return np.asarray(shift_moment.named(f"Delta_M_{axis}_Ed", e=f"e_{along}")(N_Ed, e))


def _moment(axis: str, applied: Floats, shift: Floats, M_Rk: Floats, M_b_Rd: Floats) -> Moment:
    given(f"M_{axis}_Ed", applied, "moment", "the largest within the unbraced length, in the sense that governs")
    total = total_moment.named(f"M_{axis}_tot", M_Ed=f"M_{axis}_Ed", Delta_M_Ed=f"Delta_M_{axis}_Ed")
    harmful = np.maximum(shift, 0)
    return Moment(applied, harmful, total(applied, harmful), M_Rk, M_b_Rd)


def _weak_moment(cells: Cells, N_Ed: Floats) -> Moment:
    """About z, in whichever sense uses more of its resistance."""
    shift, one = _shift(cells, "z", N_Ed), np.ones(1)

    def in_sense(sign: Floats) -> Moment:
        M_Rk, Q = _by_sign(cells, "z", sign)
        applied = np.where(sign > 0, cells.Mz[1], cells.Mz[-1])
        chi, shifted = _weak_reduction(cells, M_Rk), sign * shift > 0
        if (chi < 1).any() and shifted.any():
            moment = given("M_z_Ed", np.maximum(applied, 0), "moment", "the largest within the unbraced length")
            chi = np.where(shifted, _chi_with_shift(chi, moment, np.abs(shift)), chi)
        return _moment("z", applied, sign * shift, M_Rk, _moment_resistance(cells, "z", chi, M_Rk, Q))

    with silent():
        positive, negative = in_sense(one), in_sense(-one)
    return in_sense(np.where(positive.total / positive.M_b_Rd >= negative.total / negative.M_b_Rd, 1.0, -1.0))


def _factors(members: BeamColumns) -> Factors:
    profiles = members.cells.profiles
    annex = annex_a if profiles[0].preferences.k_factors == "A" else annex_b
    heading(f"Interaction factors, Annex {profiles[0].preferences.k_factors}", 2)
    factors: Factors = annex.interaction_factors(members)

    def overwrite(axes: str, p: Profile) -> float | None:
        value: float | None = getattr(p.overwrites, f"k{p.axis_name(axes)}")
        return value

    for axes in ("yy", "yz", "zy", "zz"):
        own = profiles.of(partial(overwrite, axes))
        if not np.isnan(own).all():
            value = np.where(np.isnan(own), getattr(factors, f"k{axes}"), own)
            factors = factors._replace(**{f"k{axes}": given(f"k_{axes}", value, source="overwrite")})
    return factors


def _equation(axis: str, n: Floats, k: tuple[Floats, Floats], members: BeamColumns) -> Terms:
    clause = "EN 1993-1-1 (6.61)" if axis == "y" else "EN 1993-1-1 (6.62)"
    term = formula(clause, "u")(_term)
    u_y, u_z = (
        term.named(f"u_{axis}{a}", k=f"k_{axis}{a}", M_Ed=f"M_{a}_tot", M_b_Rd=f"M_b_{a}_Rd")(factor, m.total, m.M_b_Rd)
        for a, factor, m in zip("yz", k, (members.y, members.z), strict=True)
    )
    total = formula(clause, "D")(_sum).named(f"D_{axis}", n=f"n_{axis}", u_y=f"u_{axis}y", u_z=f"u_{axis}z")
    return Terms(total(n, u_y, u_z), (n, u_y, u_z))


def _equation_636(members: BeamColumns, Nb_Rd: Floats) -> Terms:
    u_N = _power.named("u_N", F_Ed="N_Ed", F_Rd="N_b_Rd")(members.N_Ed, Nb_Rd)
    u_y, u_z = (
        _power.named(f"u_{a}", F_Ed=f"M_{a}_tot", F_Rd=f"M_b_{a}_Rd")(m.total, m.M_b_Rd)
        for a, m in (("y", members.y), ("z", members.z))
    )
    return Terms(formula("EN 1993-1-3 (6.36)", "D_636")(_sum).named("D_636", n="u_N")(u_N, u_y, u_z), (u_N, u_y, u_z))


def check_members(cells: Cells) -> MemberChecks:
    N_Ed = cells.compression
    zero = np.zeros_like(N_Ed)
    heading("Buckling in compression", 2)
    given("N_Ed", N_Ed, "force", "the largest compression within the unbraced lengths")
    struts = cells.struts.map(buckling.compression)
    Nb_Rd = struts.of(lambda s: s.Nb_Rd)
    n = _buckling.named("D_b", F_Ed="N_Ed", F_Rd="N_b_Rd")(N_Ed, Nb_Rd)

    heading("Lateral-torsional buckling", 2)
    M_Rk, Q = _by_sign(cells, "y", cells.sign)
    critical = _critical_moment(cells, M_Rk)
    lam_LT, chi_LT = _lateral_torsional(cells, "y", critical.Mcr, M_Rk)
    Mb_Rd = _moment_resistance(cells, "y", chi_LT, M_Rk, Q)
    own = given("M_y_Ed", np.maximum(cells.own_My, 0), "moment", "the largest here that compresses this flange")
    buckles = np.isfinite(critical.Mcr)
    # A member that cannot buckle sideways needs only its cross-section's resistance: EN 1993-1-1 6.3.2.1(2).
    Mc_Rd = np.where(cells.sign > 0, *(cells.profiles.of(partial(_section_resistance, sign)) for sign in (1, -1)))
    with silent(bool(buckles.all())):
        Mc_Rd = reserve.in_member(cells, Mc_Rd)
    check = _ltb if buckles.any() else _ltb.named("D_LT", F_Rd="M_cy_Rd")
    m = check(own, np.where(buckles, Mb_Rd, Mc_Rd))
    m_z = _weak_ltb(cells)

    choice = cells.profiles.map(lambda p: p.overwrites.interaction or p.preferences.interaction)
    alternative = choice.where(lambda c: c != "6.61") & (n > REAL_COMPRESSION)
    weak_Rk = cells.profiles.of(lambda p: p.bending("z", 1).M_Rk)
    # With no compression (6.61) and (6.62) still add the weak-axis moment to lateral-torsional buckling.
    combined = (n > _ROUND_OFF) | (buckles & (np.maximum(cells.Mz[1], cells.Mz[-1]) > _ROUND_OFF * weak_Rk))
    combined |= (m > _ROUND_OFF) & (m_z > _ROUND_OFF)
    general = combined & ~(alternative & choice.where(lambda c: c == "6.36"))

    with silent(not combined.any()):
        heading("Compression with bending", 2)
        n_y = _buckling.named("n_y", F_Ed="N_Ed", F_Rd="N_b_y_Rd")(N_Ed, struts.of(lambda s: s.y.Nb_Rd))
        n_z = _buckling.named("n_z", F_Ed="N_Ed", F_Rd="N_b_zT_Rd")(N_Ed, struts.of(lambda s: s.lateral))
        strong = _moment("y", cells.My, cells.sign * _shift(cells, "y", N_Ed), M_Rk, Mb_Rd)
        members = BeamColumns(cells, struts, critical, N_Ed, n_y, n_z, strong, _weak_moment(cells, N_Ed))
    with silent(not general.any()):
        k = _factors(members)
        heading("Interaction", 2)
        about_y, about_z = _equation("y", n_y, (k.kyy, k.kyz), members), _equation("z", n_z, (k.kzy, k.kzz), members)
    with silent(not alternative.any()):
        by_636 = _equation_636(members, Nb_Rd)

    ltb = np.maximum(m, m_z)
    checks = {
        "buckling": (Terms(n, (n, zero, zero)), n <= _ROUND_OFF),
        "ltb": (Terms(ltb, (zero, m * (m >= m_z), m_z * (m < m_z))), ltb <= _ROUND_OFF),
        "interaction_y": (about_y, ~general),
        "interaction_z": (about_z, ~general),
        "interaction_636": (by_636, ~alternative),
    }
    parameters = {
        **{
            f"Ncr_{mode}": ParameterValues(struts.of(partial(_critical, mode)), "force")
            for mode in ("y", "z", "T", "TF")
        },
        "lambda_y": ParameterValues(struts.of(lambda s: s.y.slenderness)),
        "lambda_z": ParameterValues(struts.of(lambda s: s.z.slenderness)),
        "chi_y": ParameterValues(struts.of(lambda s: s.y.chi)),
        "chi_z": ParameterValues(struts.of(lambda s: s.z.chi)),
        "chi_TF": ParameterValues(struts.of(lambda s: s.twist.chi if s.twist.slenderness else None)),
        "Nb_Rd": ParameterValues(Nb_Rd, "force"),
        **{name: ParameterValues(np.where(buckles, getattr(critical, name), np.nan)) for name in ("C1", "C2", "C3")},
        **{
            name: ParameterValues(np.where(buckles, getattr(critical, name), np.nan), "section")
            for name in ("zg", "zj")
        },
        "Mcr": ParameterValues(critical.Mcr, "moment"),
        "Mcr_weak": ParameterValues(cells.weak_Mcr, "moment"),
        "lambda_LT": ParameterValues(lam_LT),
        "chi_LT": ParameterValues(chi_LT),
        "Mb_Rd": ParameterValues(Mb_Rd, "moment"),
        **{name: ParameterValues(value) for name, value in k._asdict().items()},
    }
    return MemberChecks(
        checks={name: t._replace(ratio=np.where(idle, NOT_APPLICABLE, t.ratio)) for name, (t, idle) in checks.items()},
        parameters=parameters,
        warnings={
            _HEIGHT_DROPPED: critical.height_dropped & (m > _ROUND_OFF),
            ROOT_WARPS: cells.strong.cantilever[cells.lt] & cells.profiles.where(_may_warp) & buckles & (m > _NOTABLE),
            _FREE_FLANGE: cells.struts.where(lambda s: s.held != 0 and s.profile.gross.skew) & (m > _ROUND_OFF),
        },
    )


def _may_warp(profile: Profile) -> bool:
    return profile.overwrites.kw is None and profile.overwrites.Mcr is None


def _section_resistance(sign: int, profile: Profile) -> float:
    return profile.bending("y", sign).Mc_Rd


def _critical(mode: str, strut: buckling.Compression) -> float:
    return float(getattr(strut.critical, mode))
