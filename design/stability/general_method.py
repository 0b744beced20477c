"""The general method of EN 1993-1-1 6.3.4: a cross-section's ratio from the frame's buckling factors.

The same steps run on arrays, to find each member's governing point, and on that one point for its ratio and sheet.
y is the stronger axis, "op" is buckling out of the plane of the web, and u is a term of the ratio.
"""

import math
from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from design.members.critical.moment import STOCKY_BOX
from design.record.expressions import Value, maximum, minimum, sqrt, where
from design.record.steps import Formula, formula, given, note, shown_where, silent

NEVER = 1e12
"""The factor where a section takes part in no mode."""
_STOCKY = 0.2  # EN 1993-1-1 6.3.1.2(4) and 6.3.2.2(4)
_TRACE, _SLIGHT = 1e-6, 0.02  # of a resistance
_NO_PART = "it takes part in no mode that buckles {}"
GENERAL = "EN 1993-1-1 6.3.4"


class CriticalSection(NamedTuple):
    """The forces as sizes, shift moments included, and the resistances in the senses in which they act."""

    N_Ed: Value
    M_y_Ed: Value
    M_z_Ed: Value
    N_Rk: Value
    M_y_Rk: Value
    M_z_Rk: Value
    stocky: tuple[Value, Value, Value]  # the design resistances of the cross-section
    column: Callable[[str, Value], Value]  # design resistances, by slenderness
    beam: Callable[[str, Value], Value]
    closed: Value
    level: float  # the factor on the loads at which the code asks the frame to stand
    amplified: tuple[Value, Value]  # the two moments still lack the effect of the axial force
    magnified: Value  # and the column curve holds none of it


class BucklingFactors(NamedTuple):
    lateral: Value
    in_plane: Value
    lowest: Value  # with no allowance for sway that the analysis covers
    by_weak_moment: Value
    by_axial_force: Value


class FrameRatio(NamedTuple):
    D_frame: Value
    terms: tuple[Value, Value, Value]  # of N, My and Mz
    lambda_bar_op: Value


def general_method(s: CriticalSection, f: BucklingFactors, clause: str = GENERAL) -> FrameRatio:
    """`clause` is that of the code whose curves `s` holds."""
    s = _with_trace_of_compression(s, f)
    lambda_bar_op, lambda_bar_y = _slenderness_out_of_plane(s, f, clause), _slenderness_in_plane(s, f, clause)
    given("lambda_bar_op", 0.0, text=_NO_PART.format("sideways or in twist"), where=f.lateral >= NEVER)
    given("lambda_bar_y", 0.0, text=_NO_PART.format("about y"), where=f.in_plane >= NEVER)

    tube_in_bending = s.closed & (s.N_Ed < _SLIGHT * s.N_Rk)
    stocky = (lambda_bar_op <= where(tube_in_bending, math.sqrt(STOCKY_BOX), _STOCKY)) & (lambda_bar_y <= _STOCKY)
    with shown_where(np.logical_not(stocky)):
        reduced = _buckling_terms(s, f, lambda_bar_op, lambda_bar_y, clause)
    with shown_where(stocky):
        note("The slenderness is at most 0.2, or 0.4 for a tube in bending, so buckling may be ignored.")
        unreduced = _section_terms(s, clause)
    u_N, u_y, u_z = (where(stocky, *pair) for pair in zip(unreduced, reduced, strict=True))

    D_frame = _cited(total, clause)(u_N, u_y, u_z)
    with shown_where(D_frame * f.lowest < 1):
        D_frame = at_least(D_frame, given("alpha_cr", f.lowest, text="with the sway counted"))
    return FrameRatio(D_frame, (u_N, u_y, u_z), lambda_bar_op)


def _cited(step: Formula, clause: str, otherwise: str = "") -> Formula:
    """Another code cites its own clause, or `otherwise` for a step that it does not have."""
    return step if clause == GENERAL else step.under(otherwise or clause)


def _with_trace_of_compression(s: CriticalSection, f: BucklingFactors) -> CriticalSection:
    """A member that carries next to nothing may still hold a swaying frame. Its axial term tends to 1 / alpha_cr."""
    bent_only = (s.M_y_Ed > 0) & (f.in_plane >= NEVER)
    N_Ed = maximum(s.N_Ed, where(bent_only, 0.0, _TRACE * s.N_Rk))
    text = "a trace of compression, through which it takes its share of the mode"
    return s._replace(N_Ed=given("N_Ed", N_Ed, "force", text, where=N_Ed != s.N_Ed))


# Slenderness: 6.3.4(2) and (3)


@formula(GENERAL, "alpha_ult_k")
def alpha_ult_k(N_Ed: Value, N_Rk: Value, M_y_Ed: Value, M_y_Rk: Value) -> Value:
    return 1 / (N_Ed / N_Rk + M_y_Ed / M_y_Rk)


@formula("With the weak-axis moment, which drives the mode", "alpha_ult_k")
def with_weak_moment(alpha_ult_k: Value, s_z: Value, M_z_Ed: Value, M_z_Rk: Value) -> Value:
    return 1 / (1 / alpha_ult_k + s_z * M_z_Ed / M_z_Rk)


@formula("EN 1993-1-1 (6.64)", "lambda_bar_op")
def lambda_op(alpha_ult_k: Value, alpha_cr_op: Value) -> Value:
    return sqrt(alpha_ult_k / alpha_cr_op)


@formula("As far as the weak-axis moment drives the mode", "lambda_bar_z")
def lambda_z(s_z: Value, lambda_bar_op: Value) -> Value:
    return sqrt(s_z) * lambda_bar_op


@formula("EN 1993-1-1 6.3.1.2", "lambda_bar_y")
def lambda_y(N_Rk: Value, alpha_cr_y: Value, N_Ed: Value) -> Value:
    return sqrt(N_Rk / (alpha_cr_y * N_Ed))


def _slenderness_out_of_plane(s: CriticalSection, f: BucklingFactors, clause: str) -> Value:
    buckles = f.lateral < NEVER
    with shown_where(buckles):
        ultimate = _cited(alpha_ult_k, clause, "The factor to first yield")(s.N_Ed, s.N_Rk, s.M_y_Ed, s.M_y_Rk)
        with shown_where(f.by_weak_moment != 0):
            ultimate = with_weak_moment(ultimate, given("s_z", f.by_weak_moment, text="its share"), s.M_z_Ed, s.M_z_Rk)
        return _cited(lambda_op, clause, "The slenderness of the mode")(ultimate, f.lateral) * buckles


def _slenderness_in_plane(s: CriticalSection, f: BucklingFactors, clause: str) -> Value:
    buckles = f.in_plane < NEVER
    with shown_where(buckles):
        N_Ed = where(buckles, s.N_Ed, 1.0)  # it may be 0 elsewhere
        return _cited(lambda_y, clause, "The slenderness of the mode")(s.N_Rk, f.in_plane, N_Ed) * buckles


# The terms of the ratio: 6.3.4(4)b


@formula("Second-order bending", "k")
def amplification(s_N: Value, gamma_cr: Value, chi_k: Value, alpha_cr: Value) -> Value:
    """Where axial force and moment buckle a beam together, N / Ncr is 2 s / (1 + s) at buckling."""
    return 1 / (1 - minimum(2 * s_N / (1 + s_N) * gamma_cr * chi_k / alpha_cr, 0.9))


@formula("EN 1993-1-1 (6.66)", "u_N")
def axial_term(N_Ed: Value, N_b_op_Rd: Value, N_b_y_Rd: Value) -> Value:
    return N_Ed / minimum(N_b_op_Rd, N_b_y_Rd)


@formula("EN 1993-1-1 (6.66)", "u")
def bending_term(k: Value, M_Ed: Value, M_b_Rd: Value) -> Value:
    return k * M_Ed / M_b_Rd


@formula("EN 1993-1-1 (6.66)", "D_frame")
def total(u_N: Value, u_y: Value, u_z: Value) -> Value:
    return u_N + u_y + u_z


@formula("No less than the load over the buckling load", "D_frame")
def at_least(D_frame: Value, alpha_cr: Value) -> Value:
    return maximum(D_frame, 1 / alpha_cr)


def _section_terms(s: CriticalSection, clause: str) -> tuple[Value, Value, Value]:
    term, (N_c_Rd, M_cy_Rd, M_cz_Rd) = _cited(bending_term, clause), s.stocky
    return (
        term.named("u_N", k="k_0", M_Ed="N_Ed", M_b_Rd="N_c_Rd")(1, s.N_Ed, N_c_Rd),
        term.named("u_y", k="k_0", M_Ed="M_y_Ed", M_b_Rd="M_cy_Rd")(1, s.M_y_Ed, M_cy_Rd),
        term.named("u_z", k="k_0", M_Ed="M_z_Ed", M_b_Rd="M_cz_Rd")(1, s.M_z_Ed, M_cz_Rd),
    )


def _buckling_terms(
    s: CriticalSection, f: BucklingFactors, lambda_bar_op: Value, lambda_bar_y: Value, clause: str
) -> tuple[Value, Value, Value]:
    compressed = (s.N_Ed > _TRACE * s.N_Rk) | (f.in_plane < NEVER) | (s.M_y_Ed <= 0)
    with shown_where(compressed):
        N_b_op_Rd, N_b_y_Rd = s.column("op", lambda_bar_op), s.column("y", lambda_bar_y)
        u_N = _cited(axial_term, clause)(s.N_Ed, N_b_op_Rd, N_b_y_Rd)
    u_N = given(
        "u_N", where(u_N > 100 * _TRACE, u_N, 0.0), text="there is no compression", where=np.logical_not(compressed)
    )
    with silent():
        N_0_Rd = s.column("y", 0 * lambda_bar_y)

    term = _cited(bending_term, clause).named("u_i", k="k_i", M_Ed="M_i_Ed", M_b_Rd="M_b_i_Rd")
    with shown_where(s.M_y_Ed != 0):
        M_b_y_Rd = s.beam("y", lambda_bar_op)
        k_y = _second_order_factor(s, "y", 1.0, N_b_y_Rd / N_0_Rd, f.in_plane)
        u_y = term.about("y")(k_y, s.M_y_Ed, M_b_y_Rd)
    with shown_where(s.M_z_Ed != 0):
        M_b_z_Rd = s.beam("z", lambda_z(f.by_weak_moment, lambda_bar_op))
        k_z = _second_order_factor(s, "z", f.by_axial_force, N_b_op_Rd / N_0_Rd, f.lateral)
        u_z = term.about("z")(k_z, s.M_z_Ed, M_b_z_Rd)
    return u_N, u_y, u_z


def _second_order_factor(s: CriticalSection, axis: str, s_N: Value, chi: Value, alpha_cr: Value) -> Value:
    """On the moment about one axis, where the forces lack the effect of the axial force on it."""
    lacking = s.amplified[axis == "z"] & (alpha_cr < NEVER) & (s_N > 0.01)
    with shown_where(lacking):
        given("s_N", s_N, text="the share of the mode's work that the axial force does")
        given("gamma_cr", s.level, text="the code's factor on the loads for stability, over that on stiffness")
        chi_k = where(s.magnified, 1.0, chi)
        given("chi_k", chi_k, text="the mode's reduction factor, or 1 where the column curve does not count")
        step = amplification.named(f"k_{axis}", alpha_cr="alpha_cr_y" if axis == "y" else "alpha_cr_op")
        k = where(lacking, step(s_N, s.level, chi_k, alpha_cr), 1.0)
    text = "the forces hold the second-order bending, or there is none"
    return given(f"k_{axis}", k, text=text, where=np.logical_not(lacking))
