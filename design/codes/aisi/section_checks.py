"""Cross-sections under combined forces: G2, H1 and H2."""

import numpy as np

from design.codes.interface import NOT_APPLICABLE, Points, Terms
from design.record.expressions import Value, maximum, sqrt
from design.record.steps import formula, silent
from design.sections.resistance import SectionResistance, Sense
from design.sections.strips.curves import CODE
from frame.arrays import Floats

ROUND_OFF = 1e-6
_SENSES: dict[str, tuple[Sense, Sense]] = {"y": ("My+", "My-"), "z": ("Mz+", "Mz-")}


@formula(f"{CODE} B3.2", "u")
def share(R: Value, R_a: Value) -> Value:
    return abs(R) / R_a


@formula(f"{CODE} (H1.2-1)", "D")
def added(u_N: Value, u_y: Value, u_z: Value) -> Value:
    return u_N + u_y + u_z


@formula(f"{CODE} (H1.1-1), (H1.1-2)", "D")
def with_tension(u_N: Value, u_yt: Value, u_zt: Value, u_y: Value, u_z: Value) -> Value:
    return maximum(u_yt + u_zt + u_N, u_y + u_z - u_N)


@formula(f"{CODE} (H2-1)", "D")
def with_shear(M: Value, M_alo: Value, V: Value, V_a: Value) -> Value:
    return sqrt((M / M_alo) ** 2 + (V / V_a) ** 2)


def _strength(points: Points, axis: str, symbol: str) -> Floats:
    """In the sense of each moment."""

    def value(resistance: SectionResistance, sense: Sense) -> float:
        return resistance.bending[sense].Mc_Rd if symbol == "M_ao" else resistance.details[f"{symbol} {sense}"]

    plus, minus = _SENSES[axis]
    of, moment = points.profiles.of, points.My if axis == "y" else points.Mz
    return np.where(moment >= 0, of(lambda p: value(p.resistance, plus)), of(lambda p: value(p.resistance, minus)))


def _bending(points: Points, symbol: str, suffix: str = "") -> tuple[Floats, Floats]:
    u_y, u_z = (
        share.named(f"u_{axis}{suffix}", R=f"M_{axis}_Ed", R_a=f"{symbol}_{axis}")(M, _strength(points, axis, symbol))
        for axis, M in (("y", points.My), ("z", points.Mz))
    )
    return u_y, u_z


def tension_bending(points: Points) -> Terms:
    u_N = share.named("u_N", R="N_Ed", R_a="T_a")(points.N, points.profiles.of(lambda p: p.resistance.Nt_Rd))
    compressed, pulled = _bending(points, "M_ao"), u_N > ROUND_OFF
    # Without tension chapter F alone applies, which lets a tube go past first yield.
    with silent(not pulled.any()):
        stretched = tuple(u * pulled for u in _bending(points, "M_at", "t"))
    ratio = with_tension(u_N, *stretched, *compressed)
    adds = stretched[0] + stretched[1] + u_N == ratio
    u_y, u_z = (np.where(adds, first, second) for first, second in zip(stretched, compressed, strict=True))
    return Terms(np.where(points.N >= 0, ratio, NOT_APPLICABLE), (np.where(adds, u_N, -u_N), u_y, u_z))


def compression_bending(points: Points) -> Terms:
    u_N = share.named("u_N", R="N_Ed", R_a="P_ao")(points.N, points.profiles.of(lambda p: p.resistance.Nc_Rd))
    shares = (u_N, *_bending(points, "M_ao"))
    return Terms(np.where(points.N <= 0, added(*shares), NOT_APPLICABLE), shares)


def shear_y(points: Points) -> Terms:
    return Terms(share.named("D", R="V_y_Ed", R_a="V_ay")(points.Vy, points.profiles.of(lambda p: p.resistance.Vy_Rd)))


def shear_z(points: Points) -> Terms:
    return Terms(share.named("D", R="V_z_Ed", R_a="V_az")(points.Vz, points.profiles.of(lambda p: p.resistance.Vz_Rd)))


def shear_bending(points: Points) -> Terms:
    """Each moment with the shear that goes with it. The axes of a turned section share both shears."""
    of = points.profiles.of
    shears = {"z": (points.Vz, of(lambda p: p.resistance.Vz_Rd)), "y": (points.Vy, of(lambda p: p.resistance.Vy_Rd))}
    turned, ratio = points.profiles.where(lambda p: bool(p.angle)), np.full(points.N.shape, NOT_APPLICABLE)
    for axis, along, M in (("y", "z", points.My), ("z", "y", points.Mz), ("y", "y", points.My), ("z", "z", points.Mz)):
        if axis == along and not turned.any():
            break
        (V, V_a), M_alo = shears[along], _strength(points, axis, "M_alo")
        idle = (np.abs(V) <= ROUND_OFF * V_a) | (np.abs(M) <= ROUND_OFF * M_alo) | (~turned & (axis == along))
        if not idle.all():
            step = with_shear.named("D", M=f"M_{axis}_Ed", V=f"V_{along}_Ed", V_a=f"V_a{along}")
            ratio = np.maximum(ratio, np.where(idle, NOT_APPLICABLE, step(M, M_alo, V, V_a)))
    return Terms(ratio)
