"""Interaction factors for class 4 sections by EN 1993-1-1 Annex B."""

import numpy as np

from design.codes.en1993.members.buckling import slenderness
from design.codes.en1993.members.interaction import BeamColumns, Factors, with_shift
from design.members.segment_moments import MATCH, SegmentMoments
from design.record.expressions import Value, maximum, minimum, sqrt, where
from design.record.steps import formula, given, silent
from frame.arrays import Flags, Floats, Indices

TABLE = "EN 1993-1-1 Table B.3"
_SPAN = "with Ms at mid-span under a uniform load, or else at its extreme"


@formula(TABLE, "C_m")
def Cm_linear(psi: Value) -> Value:
    return maximum(0.6 + 0.4 * psi, 0.4)


@formula(f"{TABLE}, uniform load", "C_m")
def Cm_end_uniform(alpha_s: Value, psi: Value) -> Value:
    reversed_span = where(psi >= 0, 0.1 - 0.8 * alpha_s, 0.1 * (1 - psi) - 0.8 * alpha_s)
    return maximum(where(alpha_s >= 0, 0.2 + 0.8 * alpha_s, reversed_span), 0.4)


@formula(f"{TABLE}, point load", "C_m")
def Cm_end_point(alpha_s: Value, psi: Value) -> Value:
    reversed_span = where(psi >= 0, -0.8 * alpha_s, -0.2 * psi - 0.8 * alpha_s)
    return maximum(where(alpha_s >= 0, 0.2 + 0.8 * alpha_s, reversed_span), 0.4)


@formula(f"{TABLE}, uniform load", "C_m")
def Cm_span_uniform(alpha_h: Value, psi: Value) -> Value:
    return where((alpha_h >= 0) | (psi >= 0), 0.95 + 0.05 * alpha_h, 0.95 + 0.05 * alpha_h * (1 + 2 * psi))


@formula(f"{TABLE}, point load", "C_m")
def Cm_span_point(alpha_h: Value, psi: Value) -> Value:
    return where((alpha_h >= 0) | (psi >= 0), 0.9 + 0.1 * alpha_h, 0.9 + 0.1 * alpha_h * (1 + 2 * psi))


@formula("For a diagram that Table B.3 lacks: at least its root mean square", "C_m")
def Cm_irregular(C_m: Value, m_2: Value) -> Value:
    return maximum(C_m, sqrt(m_2))


@formula(f"{TABLE}, sway mode", "C_m")
def Cm_sway(C_m: Value) -> Value:
    return maximum(C_m, 0.9)


@formula("EN 1993-1-1 Table B.1", "k")
def k_direct(C_m: Value, lambda_bar: Value, n: Value) -> Value:
    return C_m * (1 + 0.6 * minimum(lambda_bar, 1) * n)


@formula("EN 1993-1-1 Table B.1", "k_yz")
def k_yz(k_zz: Value) -> Value:
    return k_zz


@formula("EN 1993-1-1 Table B.1", "k_zy")
def k_zy_closed(k_yy: Value) -> Value:
    return 0.8 * k_yy


@formula("EN 1993-1-1 Table B.2", "k_zy")
def k_zy_open(lambda_bar_z: Value, n_z: Value, C_mLT: Value) -> Value:
    # Past n = 1 the member has failed, and the factor must not fall on towards zero.
    return 1 - 0.05 * minimum(lambda_bar_z, 1) * minimum(n_z, 1) / (C_mLT - 0.25)


def _unevenness(segments: SegmentMoments, rows: Flags) -> Floats:
    """How far some diagrams depart from that of a uniform load with the same total, as a share of their peaks."""
    loads, x = segments.loads[rows][:, 1:-1], np.linspace(0, 1, segments.parts + 1)[1:-1]
    simple_span = np.minimum.outer(x, x) * (1 - np.maximum.outer(x, x))
    return np.asarray(np.abs((loads - loads.mean(axis=1, keepdims=True)) @ simple_span).max(axis=1))


def _span_moment(segments: SegmentMoments) -> Floats:
    """Ms in the units of the diagram's shape, positive in the sense of the larger end moment.

    A uniform load takes the moment at mid-span, as Table B.3 has it. Any other may have next to nothing there, and
    takes its extreme. Between MATCH and twice that from a uniform load's diagram, one passes into the other.
    """
    end, _ = segments.end_moments
    size = np.where(segments.unloaded, 1, np.abs(segments.peak))
    sign = np.where(end < 0, -1, 1)
    middle = segments.at(0.5) * sign
    opposite = np.where(end < 0, -segments.highest, segments.lowest) / size
    within = opposite < np.minimum(segments.psi * np.abs(end), 0) - 1e-6
    span = np.where(within & (-opposite > middle), opposite, middle)
    span = np.where(np.abs(end) < 1 - 1e-3, np.sign(segments.peak) * sign, span)
    rows = (np.abs(span - middle) > 1e-9) & ~(segments.one_point_load | segments.stepped | segments.unloaded)
    span[rows] += (middle - span)[rows] * np.clip(2 - _unevenness(segments, rows) / MATCH, 0, 1)
    return span


def moment_factor(segments: SegmentMoments, symbol: str) -> Floats:
    """Table B.3 for each segment's diagram."""
    end, span = np.abs(segments.end_moments[0]), _span_moment(segments)
    span_governs = np.abs(span) > end
    lesser = np.where(span_governs, end * np.sign(span), span) / np.maximum(np.maximum(np.abs(span), end), 1e-9)
    uniform = segments.unknown | segments.unloaded
    linear = segments.straight & ~uniform
    point = segments.one_point_load

    with silent(bool(uniform.all())):
        psi = given("psi", segments.psi, text=f"ratio of the end moments, for {symbol.replace('_', '')}")
    with silent(not uniform.all()):
        Cm = given(symbol, np.ones_like(end), text="no moment, or a diagram that is not known: taken as uniform")
    with silent(not linear.all()):
        Cm = np.where(linear, Cm_linear.named(symbol)(psi), Cm)
    for rows, name, text, formulas in (
        (span_governs, "alpha_h", f"Mh / Ms, {_SPAN}", (Cm_span_uniform, Cm_span_point)),
        (~span_governs, "alpha_s", f"Ms / Mh, {_SPAN}", (Cm_end_uniform, Cm_end_point)),
    ):
        for case, function in zip((~point, point), formulas, strict=True):
            applies = rows & case & ~linear & ~uniform
            if applies.any():
                Cm = np.where(applies, function.named(symbol)(given(name, lesser, text=text), psi), Cm)
    if (irregular := segments.irregular & ~uniform).any():
        square = given("m_2", segments.mean_square, text="mean square of the diagram over its peak, sine weighted")
        Cm = np.where(irregular, Cm_irregular.named(symbol, C_m=symbol)(Cm, square), Cm)
    return Cm


def _swaying(symbol: str, Cm: Floats, sway: Flags) -> Floats:
    return np.where(sway, Cm_sway.named(symbol, C_m=symbol)(Cm), Cm) if sway.any() else Cm


def _strong_factors(segments: SegmentMoments, y: Indices, lt: Indices) -> tuple[Floats, Floats]:
    if len(y) == 1:  # a sheet shows each of the two
        return moment_factor(segments.take(y), "C_my"), moment_factor(segments.take(lt), "C_mLT")
    both = moment_factor(segments, "C_m")
    return both[:, y], both[:, lt]


def interaction_factors(members: BeamColumns) -> Factors:
    cells = members.cells
    Cmy, CmLT = _strong_factors(cells.strong, cells.y, cells.lt)
    Cmy = with_shift("C_my", "y", _swaying("C_my", Cmy, cells.sway[0]), members.y)
    CmLT = with_shift("C_mLT", "y", _swaying("C_mLT", CmLT, cells.strong.cantilever[cells.lt]), members.y)
    Cmz = moment_factor(cells.weak, "C_mz")[:, cells.z]
    Cmz = with_shift("C_mz", "z", _swaying("C_mz", Cmz, cells.sway[1]), members.z)

    N_Rk = cells.profiles.of(lambda p: p.resistance.N_Rk)
    twisting = members.struts.of(lambda s: min(s.critical.T, s.critical.TF))
    N_cr_y, N_cr_z = members.struts.of(lambda s: s.critical.y_braced), members.struts.of(lambda s: s.critical.z_braced)
    torsional = cells.profiles.where(lambda p: p.preferences.torsional_slenderness)
    N_cr_z = np.where(torsional, np.minimum(N_cr_z, twisting), N_cr_z)
    lam = {}
    for axis, N_cr in (("y", N_cr_y), ("z", N_cr_z)):
        with silent(not np.isfinite(N_cr).all()):
            lam[axis] = slenderness.named(f"lambda_bar_{axis}_1", R_k="N_Rk", R_cr=f"N_cr_{axis}_1")(N_Rk, N_cr)
    kyy = k_direct.named("k_yy", C_m="C_my", lambda_bar="lambda_bar_y_1", n="n_y")(Cmy, lam["y"], members.n_y)
    kzz = k_direct.named("k_zz", C_m="C_mz", lambda_bar="lambda_bar_z_1", n="n_z")(Cmz, lam["z"], members.n_z)
    closed = cells.profiles.where(lambda p: p.closed) & np.isinf(members.critical.Mcr)  # a slender box twists
    with silent(not closed.all()):
        rigid = k_zy_closed(kyy)
    with silent(bool(closed.all())):
        twists = k_zy_open.named("k_zy", lambda_bar_z="lambda_bar_z_1")(lam["z"], members.n_z, CmLT)
    return Factors(kyy, k_yz(kzz), np.where(closed, np.asarray(rigid), np.asarray(twists)), kzz, Cmy, Cmz, CmLT)
