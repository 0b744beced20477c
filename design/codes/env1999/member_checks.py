"""Members in compression and bending: 4.7 of the book, which covers flexural buckling only.

Where a member needs a rule that the book does not give, it gets the ratios that there are, and cannot pass.
"""

import math
from dataclasses import replace
from functools import partial
from typing import NamedTuple

import numpy as np

from design.codes.en1993.members import buckling
from design.codes.env1999.cross_section import GAMMA_M1
from design.codes.env1999.section_checks import share, shift_moment
from design.codes.interface import NOT_APPLICABLE, MemberChecks, ParameterValues, Terms
from design.members.cells import Cells
from design.members.critical.force import Strut, critical_forces
from design.members.critical.moment import STOCKY_BOX
from design.record.expressions import Value, maximum
from design.record.steps import formula, given, heading, is_recording, note, silent
from design.sections.plates.corners import BOOK
from design.sections.plates.moduli import elastic_moduli
from design.sections.profile import Profile
from frame.arrays import Floats

NEGLIGIBLE = 0.04
"""Below this share of its elastic critical load, which is a slenderness of 0.2, a mode needs no buckling curve."""
_ROUND_OFF = 1e-6

_NO_RULE = "ENV 1999: {} is not covered, and the load exceeds 4 % of the elastic critical load. {}"
_LTB = _NO_RULE.format("lateral-torsional buckling", "Brace the compressed flange, or use a wider closed section.")
_TWIST = _NO_RULE.format("torsional buckling", "Brace both flanges, or use a closed section.")
_ASYMMETRY = _NO_RULE.format("the factor k1 for buckling about an axis of asymmetry", "Brace the member that way.")
_KAPPA = "ENV 1999: the interaction factors are not covered, and they decide this member. Overwrite kyy and kzz."
_BRIMS = "ENV 1999: the member passes only if its brims hold the legs rigidly, and they can buckle."

_slenderness = replace(buckling.slenderness, clause=f"{BOOK} (4.25)")
_chi = replace(buckling.chi, clause=f"{BOOK} (4.23)")  # the book prints a plus under the root
_N_b_Rd = replace(buckling.resistance, clause=f"{BOOK} (4.22)")
_share = replace(share, clause=f"{BOOK} (4.22)")


@formula(f"{BOOK} (4.24)", "Phi")
def Phi(alpha: Value, lambda_bar: Value, lambda_bar_0: Value) -> Value:
    return 0.5 * (1 + alpha * (lambda_bar - lambda_bar_0) + lambda_bar**2)


@formula("Elastic amplification", "k")
def amplification(N_Ed: Value, N_cr: Value) -> Value:
    return 1 / maximum(1 - N_Ed / N_cr, 0.01)


@formula(f"{BOOK} (4.26)", "u")
def bending_term(k: Value, M_Ed: Value, M_Rd: Value) -> Value:
    return k * M_Ed / M_Rd


@formula(f"{BOOK} (4.26)", "D")
def interaction(n: Value, u_y: Value, u_z: Value) -> Value:
    return n + u_y + u_z


class Mode(NamedTuple):
    N_cr: float
    slenderness: float
    chi: float
    Nb_Rd: float
    symmetric: bool


class Compression(NamedTuple):
    y: Mode
    z: Mode
    T: float
    TF: float


def _mode(profile: Profile, axis: str, N_cr: float) -> Mode:
    lam, chi, N_Rk = 0.0, 1.0, profile.resistance.N_Rk
    if math.isfinite(N_cr):
        alpha, plateau = (0.2, 0.1) if profile.section.material.heat_treated else (0.32, 0.0)
        given("alpha", alpha, text=f"imperfection factor, {BOOK} Table 4.7")
        given("lambda_bar_0", plateau, text="end of the plateau")
        symbol = f"lambda_bar_{axis}"
        lam = float(_slenderness.named(symbol, R_k="N_Rk", R_cr=f"N_cr_{axis}")(N_Rk, N_cr))
        value = Phi.named(f"Phi_{axis}", lambda_bar=symbol)(alpha, lam, plateau)
        chi = float(_chi.named(f"chi_{axis}", Phi=f"Phi_{axis}", lambda_bar=symbol)(value, lam))
    Nb_Rd = float(_N_b_Rd.named(f"N_b_{axis}_Rd", chi=f"chi_{axis}", R_k="N_Rk")(chi, N_Rk, GAMMA_M1))
    _, *fibres = elastic_moduli(profile.section, profile.angle)["My+" if profile.axis_name(axis) == "y" else "Mz+"]
    return Mode(N_cr, lam, chi, Nb_Rd, max(fibres) < 1.02 * min(fibres))


def _compression(strut: Strut) -> Compression:
    critical, p = critical_forces(strut), strut.profile
    return Compression(_mode(p, "y", critical.y), _mode(p, "z", critical.z), critical.T, critical.TF)


class Bent(NamedTuple):
    """About one stability axis."""

    k: Floats
    u: Floats
    doubtful: Floats  # u with the largest factor that the prestandard for steel may ask for
    brims: Floats  # the share of the resistance that buckling brims leave


def _left_by_brims(axis: str, sign: int, profile: Profile) -> float:
    return profile.resistance.details.get(f"M{profile.axis_name(axis)}{'+' if sign > 0 else '-'}", 1.0)


def _bent(cells: Cells, axis: str, mode: Mode, n: Floats) -> Bent:
    """`mode` holds arrays. The weak axis is taken in the sense that uses more of its resistance."""
    of, N_Ed = cells.profiles.of, cells.compression
    e = of(lambda p: p.resistance.e_z if p.axis_name(axis) == "y" else p.resistance.e_y)
    with silent(not e.any()):
        shift = shift_moment.named(f"Delta_M_{axis}_Ed", e="e_z" if axis == "y" else "e_y")(N_Ed, e)
    moments = {1: cells.My, -1: cells.My} if axis == "y" else cells.Mz
    M = {sign: np.maximum(moments[sign] + np.maximum(sign * shift, 0), 0) for sign in (1, -1)}
    M_Rd = {sign: of(lambda p, sign=sign: p.bending(axis, sign).Mc_Rd) for sign in (1, -1)}  # type: ignore[misc]
    positive = cells.sign > 0 if axis == "y" else M[1] / M_Rd[1] >= M[-1] / M_Rd[-1]
    text = "the largest within the unbraced length, with the shift where it does harm"
    moment = given(f"M_{axis}_tot", np.where(positive, M[1], M[-1]), "moment", text)
    resistance = np.where(positive, M_Rd[1], M_Rd[-1])

    own = of(lambda p: getattr(p.overwrites, f"k{p.axis_name(axis * 2)}"))
    with silent(not (np.isnan(own) & np.isfinite(mode.N_cr)).all()):
        k = np.where(np.isnan(own), amplification.named(f"k_{axis}", N_cr=f"N_cr_{axis}")(N_Ed, mode.N_cr), own)
    if not np.isnan(own).any():
        given(f"k_{axis}", k, source="overwrite")
    names = {"k": f"k_{axis}", "M_Ed": f"M_{axis}_tot", "M_Rd": f"M_c{axis}_Rd"}
    u = bending_term.named(f"u_{axis}", **names)(k, moment, resistance)
    # That factor, for uniform moment, could not be confirmed. So it gives no ratio, and can only withhold a pass.
    largest = np.where(np.isnan(own), np.minimum(1 + 1.8 * mode.slenderness * n, 1.5), own)
    brims = np.where(positive, *(of(partial(_left_by_brims, axis, sign)) for sign in (1, -1)))
    return Bent(k, u, largest * moment / resistance, brims)


def check_members(cells: Cells) -> MemberChecks:
    N_Ed, of = cells.compression, cells.profiles.of
    heading("Flexural buckling", 2)
    given("N_Ed", N_Ed, "force", "the largest compression within the unbraced lengths")
    struts = cells.struts.map(_compression)
    y, z = (Mode(*np.array([strut[k] for strut in struts.items])[struts.index].T) for k in (0, 1))
    T, TF = struts.of(lambda s: s.T), struts.of(lambda s: s.TF)
    n_y = _share.named("n_y", F_Ed="N_Ed", F_Rd="N_b_y_Rd")(N_Ed, y.Nb_Rd)
    n_z = _share.named("n_z", F_Ed="N_Ed", F_Rd="N_b_z_Rd")(N_Ed, z.Nb_Rd)
    n, zero = np.maximum(n_y, n_z), np.zeros_like(N_Ed)

    with silent(not (n > _ROUND_OFF).any()):
        heading("Compression with bending", 2)
        strong, weak = _bent(cells, "y", y, n_y), _bent(cells, "z", z, n_z)
        checks = {"buckling": Terms(n, (n, zero, zero))}
        for axis, own in (("y", n_y), ("z", n_z)):
            ratio = interaction.named(f"D_{axis}", n=f"n_{axis}")(own, strong.u, weak.u)
            checks[f"interaction_{axis}"] = Terms(ratio, (own, strong.u, weak.u))

    with silent():
        Mcr = cells.critical_moment().Mcr
    if is_recording() and np.isfinite(np.minimum(Mcr, cells.weak_Mcr)).all():
        heading("Lateral-torsional buckling", 2)
        cells.critical_moment()
        if np.isfinite(cells.weak_Mcr).all():
            given("M_cr_z", cells.weak_Mcr, "moment", "eigenvalue between forks, under the weak-axis moment")
        note("No curve for this mode is covered, so the member can pass only up to 4 % of Mcr, or a box up to 16 %.")
    largest = np.where(cells.profiles.where(lambda p: p.closed), STOCKY_BOX, NEGLIGIBLE) * Mcr
    own_Mz = np.maximum(cells.own_Mz[1], cells.own_Mz[-1])

    limit = of(lambda p: p.overwrites.limit or p.preferences.limit)
    passes = n + strong.u + weak.u <= limit
    with_brims = n / of(lambda p: p.resistance.details.get("N", 1.0)) + strong.u / strong.brims + weak.u / weak.brims
    lopsided = [np.where(mode.symmetric, np.inf, mode.N_cr) for mode in (y, z)]
    flexural, M_Rd = np.minimum(y.Nb_Rd, z.Nb_Rd), [of(partial(_moment_resistance, sign)) for sign in (1, -1)]
    Mc_Rd = np.where(cells.sign > 0, *M_Rd)
    # A resistance is given only where no mode that is left out could lower it.
    covered = flexural <= NEGLIGIBLE * np.minimum.reduce([T, TF, *lopsided])
    return MemberChecks(
        checks={
            name: t._replace(ratio=np.where(n > _ROUND_OFF, t.ratio, NOT_APPLICABLE)) for name, t in checks.items()
        },
        parameters={
            **{f"Ncr_{axis}": ParameterValues(np.asarray(mode.N_cr), "force") for axis, mode in (("y", y), ("z", z))},
            "Ncr_T": ParameterValues(T, "force"),
            "Ncr_TF": ParameterValues(TF, "force"),
            **{f"lambda_{axis}": ParameterValues(np.asarray(mode.slenderness)) for axis, mode in (("y", y), ("z", z))},
            **{f"chi_{axis}": ParameterValues(np.asarray(mode.chi)) for axis, mode in (("y", y), ("z", z))},
            "Nb_Rd": ParameterValues(np.where(covered, flexural, np.nan), "force"),
            "Nb_Rd_flexural": ParameterValues(flexural, "force"),
            "Mcr": ParameterValues(Mcr, "moment"),
            "Mb_Rd": ParameterValues(np.where(Mc_Rd <= largest, Mc_Rd, np.nan), "moment"),
            "kyy": ParameterValues(strong.k),
            "kzz": ParameterValues(weak.k),
        },
        warnings={},
        refusals={
            _LTB: ~((cells.own_My <= largest) & (own_Mz <= NEGLIGIBLE * cells.weak_Mcr)),
            _TWIST: ~(N_Ed <= NEGLIGIBLE * np.minimum(T, TF)),
            _ASYMMETRY: N_Ed > NEGLIGIBLE * np.minimum(*lopsided),
            _KAPPA: passes & (n + strong.doubtful + weak.doubtful > limit),
            _BRIMS: passes & (with_brims > limit),
        },
    )


def _moment_resistance(sign: int, profile: Profile) -> float:
    return profile.bending("y", sign).Mc_Rd
