"""The resistance of webs to a local transverse force, EN 1993-1-3 6.1.7, for webs square to their flanges."""

from typing import NamedTuple

import numpy as np

from design.record.expressions import Value, maximum, minimum, sqrt, where
from design.record.steps import formula, given
from design.sections.resistance import NotCheckable
from frame.sections.section import Section

_FACTORS = "EN 1993-1-3 6.1.7.2"
SHORTEST_BEARING = 10.0  # mm
_LONGEST_BEARING = 200.0
_STOCKY = 60  # hw / t; the tests of Young and Hancock reach 49
_WEB_COUNTS = {1: {"hat": 2, "box": 2}, 2: {"C": 1, "Z": 1, "hat": 1, "sigma": 1, "I": 1, "2C": 2, "box": 2}}
"""By the local axis of the force, and then by shape."""


class Webs(NamedTuple):
    """The webs that carry a force in one direction."""

    number: int
    paired: bool  # two webs joined by a flange, 6.1.7.3; otherwise each stands alone
    h_w: float  # between the flanges' mid-lines
    t: float
    r: float
    lipped: bool
    f_yb: float
    E: float


class LoadPosition(NamedTuple):
    end: bool  # within 1.5 hw of the member's end
    opposing: bool  # within 1.5 hw of a force on the other flange
    rotation_prevented: bool = False

    def __str__(self) -> str:
        return f"{'end' if self.end else 'interior'}, {'opposing forces' if self.opposing else 'single force'}"


def webs_of(section: Section, axis: int) -> Webs | None:
    """For a force along y (1) or z (2); None where the clause has no such web."""
    size, outline = dict(section.dimensions), section.outline
    if outline is None or section.shape not in _WEB_COUNTS[axis]:
        return None
    depth = max(size["b"], size.get("b2", 0.0)) if axis == 1 else size["h"]
    return Webs(
        number=_WEB_COUNTS[axis][section.shape],
        paired=axis == 1 or section.shape == "box",
        h_w=depth - size.get("tf", size["t"]),
        t=outline.plates[0].t,
        r=size.get("r", 0.0),
        lipped=size.get("c", 0.0) >= 0.2 * size["b"],  # a shorter lip does not stiffen the flange
        f_yb=section.material.fy,
        E=section.material.E,
    )


def beyond_limits(webs: Webs) -> list[str]:
    """The limits of (6.14) or (6.17) that the webs exceed."""
    limits = (("hw/t", webs.h_w / webs.t, 200), ("r/t", webs.r / webs.t, 10 if webs.paired else 6))
    return [f"{name} = {value:.1f} exceeds {limit}" for name, value, limit in limits if value > limit * (1 + 1e-9)]


@formula(_FACTORS, "k")
def k(f_yb: Value) -> Value:
    return f_yb / 228


@formula(_FACTORS, "k_1")
def k_1(k: Value) -> Value:
    return maximum(1.33 - 0.33 * k, 0)


@formula(_FACTORS, "k_2")
def k_2(r: Value, t: Value) -> Value:
    return minimum(maximum(1.15 - 0.15 * r / t, 0.5), 1)


@formula(_FACTORS, "k_4")
def k_4(k: Value) -> Value:
    return maximum(1.22 - 0.22 * k, 0)


@formula(_FACTORS, "k_5")
def k_5(r: Value, t: Value) -> Value:
    return maximum(minimum(1.06 - 0.06 * r / t, 1), 0)


@formula("EN 1993-1-3 (6.15a)", "C")
def end_lipped(k_1: Value, k_2: Value, h_w: Value, s_s: Value, t: Value) -> Value:
    return k_1 * k_2 * (9.04 - h_w / t / 60) * (1 + 0.01 * s_s / t)


@formula("EN 1993-1-3 (6.15b), (6.15c)", "C")
def end_plain(k_1: Value, k_2: Value, h_w: Value, s_s: Value, t: Value) -> Value:
    return k_1 * k_2 * (5.92 - h_w / t / 132) * where(s_s / t <= 60, 1 + 0.01 * s_s / t, 0.71 + 0.015 * s_s / t)


@formula("EN 1993-1-3 (6.15d), (6.15e)", "C")
def interior(k_4: Value, k_5: Value, h_w: Value, s_s: Value, t: Value) -> Value:
    return k_4 * k_5 * (14.7 - h_w / t / 49.5) * where(s_s / t <= 60, 1 + 0.007 * s_s / t, 0.75 + 0.011 * s_s / t)


@formula("EN 1993-1-3 (6.15f)", "C")
def end_opposing(k_1: Value, k_2: Value, h_w: Value, s_s: Value, t: Value) -> Value:
    return k_1 * k_2 * (6.66 - h_w / t / 64) * (1 + 0.01 * s_s / t)


@formula("EN 1993-1-3 (6.15g)", "C")
def interior_opposing(k_4: Value, k_5: Value, h_w: Value, s_s: Value, t: Value) -> Value:
    return k_4 * k_5 * (21.0 - h_w / t / 16.3) * (1 + 0.0013 * s_s / t)


@formula("EN 1993-1-3 (6.16a)", "C")
def held_end(h_w: Value, s_s: Value, t: Value) -> Value:
    return minimum(1 + h_w / t / 750, 1.2) * (8.8 + 1.1 * sqrt(s_s / t))


# Where the sources disagree on the next three, each takes the reading that gives the lower resistance.
@formula("EN 1993-1-3 (6.16b)", "C")
def held_interior(k: Value, s_s: Value, t: Value) -> Value:
    return maximum(1.49 - 0.53 * k, 0.6) * (0.88 - 0.12 * t / 1.9) * (13.2 + 2.87 * sqrt(s_s / t))


@formula("EN 1993-1-3 (6.16c)", "C")
def held_end_opposing(k: Value, h_w: Value, s_s: Value, t: Value) -> Value:
    return (0.98 - h_w / t / 865) / k * (0.64 + 0.31 * t / 1.9) * (8.8 + 1.1 * sqrt(s_s / t))


@formula("EN 1993-1-3 (6.16d)", "C")
def held_interior_opposing(k: Value, h_w: Value, s_s: Value, t: Value) -> Value:
    return minimum(1.1 - h_w / t / 665, 1) / k * (0.82 + 0.15 * t / 1.9) * (13.2 + 2.87 * sqrt(s_s / t))


@formula(_FACTORS, "R_w,Rd", "force")
def single_webs(n_w: Value, C: Value, t: Value, f_yb: Value, gamma_M1: Value) -> Value:
    return n_w * C * t**2 * f_yb / gamma_M1


@formula("EN 1993-1-3 (6.18)", "R_w,Rd", "force")
def paired_webs(
    n_w: Value, alpha: Value, t: Value, f_yb: Value, E: Value, r: Value, l_a: Value, gamma_M1: Value
) -> Value:
    return n_w * alpha * t**2 * sqrt(f_yb * E) * (1 - 0.1 * sqrt(r / t)) * (0.5 + sqrt(0.02 * l_a / t)) * 3.4 / gamma_M1


@formula("EN 1993-1-3 (6.19)", "l_a", "section")
def effective_bearing(s_s: Value, beta_V: Value) -> Value:
    return minimum(s_s + (SHORTEST_BEARING - s_s) * minimum(maximum((beta_V - 0.2) / 0.1, 0), 1), _LONGEST_BEARING)


def resistance(webs: Webs, loading: LoadPosition, s_s: Value, gamma_M1: float, beta_V: Value = 0.0) -> Value:
    """Of all the webs together. `beta_V` is the imbalance of the shears on the two sides."""
    if webs.paired:
        category_1 = loading.end or loading.opposing
        alpha = given("alpha", 0.057 if category_1 else 0.115, "", f"category {1 if category_1 else 2}")
        l_a = given("l_a", SHORTEST_BEARING, "section") if category_1 else effective_bearing(s_s, beta_V)
        if webs.r >= 100 * webs.t:
            raise NotCheckable("Web crippling: the corner radius is too large for the formulas.")
        return paired_webs(webs.number, alpha, webs.t, webs.f_yb, webs.E, webs.r, l_a, gamma_M1)
    C = _coefficient(webs, loading, s_s)
    if np.any(C <= 0):
        raise NotCheckable("Web crippling: the formulas give this web no resistance. Cleat the web.")
    return single_webs(webs.number, C, webs.t, webs.f_yb, gamma_M1)


def _coefficient(webs: Webs, loading: LoadPosition, s_s: Value) -> Value:
    """Of a single web, 6.1.7.2: all of (6.15) or (6.16) but t² fyb / gamma_M1."""
    h_w, t, r, strength = webs.h_w, webs.t, webs.r, k(webs.f_yb)
    if loading.rotation_prevented:
        if loading.opposing and loading.end:
            return held_end_opposing(strength, h_w, s_s, t)
        if loading.opposing:
            return held_interior_opposing(strength, h_w, s_s, t)
        return held_end(h_w, s_s, t) if loading.end else held_interior(strength, s_s, t)
    if loading.end:
        equation = end_opposing if loading.opposing else end_lipped if webs.lipped else end_plain
        return equation(k_1(strength), k_2(r, t), h_w, s_s, t)
    equation = interior_opposing if loading.opposing else interior
    return equation(k_4(strength), k_5(r, t), h_w, s_s, t)


def stocky_and_plain(webs: Webs) -> bool:
    return not (webs.paired or webs.lipped) and webs.h_w < _STOCKY * webs.t


def doubt(section: Section, webs: Webs, loading: LoadPosition) -> str:
    """What is doubtful about the formula for this case, if anything."""
    if section.shape == "box":
        return "a box takes the factors of a hat section, which could not be confirmed"
    if section.shape == "sigma":
        return "the folded web is taken as flat over its whole depth, which could not be confirmed"
    if webs.paired:
        return ""
    if loading.rotation_prevented:
        return "the formulas for a web that cannot rotate could not be confirmed, and take their lower readings"
    if stocky_and_plain(webs):
        return "in tests, plain channels with a web this stocky failed at as little as half the code's resistance"
    return "the formula for opposing forces could be confirmed from one source only" if loading.opposing else ""
