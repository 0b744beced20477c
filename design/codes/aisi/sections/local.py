"""Local buckling at the stress of global buckling, E3 and F3, and distortional buckling, E4 and F4."""

import math
from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import cached_property
from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from design.codes.aisi.sections.effective import in_bending, in_compression, strips_of
from design.codes.aisi.sections.elements import elements_of, extreme_fibres
from design.record.expressions import Value, minimum, where
from design.record.steps import formula, given, is_recording, silent
from design.sections.plates.faces import outline_of
from design.sections.plates.moduli import as_strips, directions, inertia, rounded
from design.sections.plates.net import area_kept, moduli_kept, net_strips, solid
from design.sections.resistance import NotCheckable, Sense, Strip
from design.sections.strips import curves, holes
from design.sections.strips.curves import CODE
from frame.arrays import Floats
from frame.sections.section import Section

if TYPE_CHECKING:
    from design.sections.strips.buckling import Action

_STEP = 0.99
"""Effective moduli are found at Fy times whole powers of this, so that all load sets share a few of them."""

_COLUMN = replace(
    curves.COLUMN,
    letter="P",
    yield_symbol="P_y",
    net_symbol="P_ynet",
    distortional_curve=curves.distortional_column.named("P_nd", N_pl="P_y"),
    lambda_d1=curves.COLUMN.lambda_d1.named("lambda_d1", N_pl="P_y", N_net="P_ynet"),
    lambda_d2=curves.COLUMN.lambda_d2.named("lambda_d2", N_pl="P_y", N_net="P_ynet"),
    transition=curves.COLUMN.transition.named("P_nd", N_net="P_ynet", N_d2="P_d2"),
)
_BEAM = replace(
    curves.BEAM,
    yield_symbol="M_y",
    net_symbol="M_ynet",
    distortional_curve=curves.distortional_beam.named("M_nd", M_el="M_y"),
    lambda_d1=curves.BEAM.lambda_d1.named("lambda_d1", M_el="M_y", M_net="M_ynet"),
    lambda_d2=curves.BEAM.lambda_d2.named("lambda_d2", M_el="M_y", M_net="M_ynet"),
    transition=curves.BEAM.transition.named("M_nd", M_net="M_ynet"),
)


@formula(f"{CODE} (E2-1)", "P_ne", "force")
def P_ne(A_g: Value, F_n: Value) -> Value:
    return A_g * F_n


@formula(f"{CODE} (E3.1-1)", "P_nl", "force")
def P_nl(A_e: Value, F_n: Value) -> Value:
    return A_e * F_n


@formula(f"{CODE} (F2.1-1)", "M_ne", "moment")
def M_ne(S_f: Value, F_n: Value, S_ft: Value, F_y: Value) -> Value:
    return minimum(S_f * F_n, S_ft * F_y)


@formula(f"{CODE} (F3.1-1)", "M_nl", "moment")
def M_nl(S_e: Value, F_n: Value, S_et: Value, F_y: Value) -> Value:
    return minimum(S_e * F_n, S_et * F_y)


@formula(f"{CODE} E3.2.2, F3.2.2", "R_nl")
def net_limit(R_nl: Value, R_ynet: Value) -> Value:
    return minimum(R_nl, R_ynet)


@formula("Effective widths, times what the holes leave of the direct strength", "R_nl")
def with_holes(R_0: Value, R_h: Value, R_s: Value, R_net: Value) -> Value:
    return minimum(R_0 * minimum(R_h / R_s, 1), R_net)


@formula(f"{CODE} E3.1.1.1", "A_e", "area")
def tube_area(D: Value, t: Value, F_y: Value, E: Value, A_g: Value) -> Value:
    """A_o, the least that the effective area can be."""
    return minimum(0.037 / (D * F_y / (t * E)) + 0.667, 1) * A_g


@formula(f"{CODE} F2.3", "M_nl", "moment")
def tube_moment(D: Value, t: Value, F_y: Value, E: Value, S_f: Value) -> Value:
    slender = where(D / t <= 0.318 * E / F_y, (0.97 + 0.02 * (E / F_y) / (D / t)) * F_y, 0.328 * E / (D / t))
    return where(D / t <= 0.0714 * E / F_y, 1.25 * F_y, slender) * S_f


class Moduli(NamedTuple):
    """To the outer faces."""

    I: float
    compressed: float
    stretched: float


def gross_moduli(section: Section, direction: complex) -> Moduli:
    I, (top, bottom) = inertia(section.gross, direction), extreme_fibres(section, direction)
    return Moduli(I, I / top, I / bottom)


@dataclass(frozen=True)
class LocalBucklingMethod:
    """Nominal strengths of a section that bends about axes turned by `angle`."""

    section: Section
    angle: float

    def column(self, F_n: float) -> float:
        """P_nl."""
        raise NotImplementedError

    def beam(self, sense: Sense, F_n: Floats) -> Floats:
        """M_nl."""
        raise NotImplementedError

    def moduli(self, sense: Sense) -> Moduli:
        """Effective, at first yield."""
        return self.gross(sense)

    def strips(self, action: "Action") -> tuple[Strip, ...]:
        return as_strips(rounded(self.section))

    @property
    def distorts(self) -> bool:
        return True

    def gross(self, sense: Sense) -> Moduli:
        return gross_moduli(self.section, directions(self.angle)[sense])

    @cached_property
    def net(self) -> Section:
        return holes.net_section(self.section)

    def yield_load(self, action: "Action", net: bool = False) -> float:
        section = self.net if net else self.section
        size = section.gross.A if action == "N" else min(gross_moduli(section, directions(self.angle)[action])[1:])
        return size * section.material.fy

    def critical(self, action: "Action", distortional: bool) -> float:
        """The elastic buckling load, infinite if the section has no such mode."""
        from design.sections.strips.buckling import section_buckling

        buckling = section_buckling(self.section, self.angle)[action]
        mode, suffix = (buckling.distortional, "d") if distortional else (buckling.local, "l")
        if mode is None:
            return math.inf
        given(f"L_cr_{suffix}", mode.half_wavelength, "section", "half-wavelength")
        symbol = f"{'P' if action == 'N' else 'M'}_cr_{suffix}"
        return given(symbol, mode.load, "force" if action == "N" else "moment", "finite strips (Appendix 2)")

    def distortional(self, action: "Action") -> float:
        """P_nd or M_nd, with no restraint from sheathing and none from the member's ends."""
        if not self.distorts or math.isinf(critical := self.critical(action, True)):
            return math.inf
        own = _COLUMN if action == "N" else _BEAM
        full = given(own.yield_symbol, self.yield_load(action), own.local_curve.kind, "at first yield")
        return own.distortional(full, critical, self.yield_load(action, net=True) if self.section.holes else None)


class EffectiveWidths(LocalBucklingMethod):
    @property
    def distorts(self) -> bool:
        return bool(elements_of(self.section).lipped)

    def column(self, F_n: float) -> float:
        area = given("A_e", in_compression(self.section, F_n).A, "area", "the gross area less the ineffective parts")
        return float(P_nl(area, F_n))

    def beam(self, sense: Sense, F_n: Floats) -> Floats:
        fy = self.section.material.fy
        steps = np.floor(np.log(np.clip(np.nan_to_num(F_n / fy, nan=1.0), 0.01, 1)) / math.log(_STEP) + 1e-9)
        used, index = np.unique(steps, return_inverse=True)
        if is_recording() and used[0]:
            given("f_c", fy * _STEP ** used[0], "stress", "for the effective widths: Fn, rounded up by at most 1 %")
        found = np.array([self._at(sense, fy * _STEP**step) for step in used.tolist()])[index.reshape(steps.shape)]
        given("I_e", found[..., 0], "inertia", "the gross section less the ineffective parts")
        S_e = given("S_e", found[..., 1], "modulus", "to the compressed face")
        return np.asarray(M_nl(S_e, F_n, given("S_et", found[..., 2], "modulus", "to the face in tension"), fy))

    def _at(self, sense: Sense, f: float) -> Moduli:
        found = in_bending(self.section, directions(self.angle)[sense], f)
        # Where a loss moves the neutral axis towards a face, that face must not gain from it.
        return Moduli(*map(min, (found.I, found.I / found.y_c, found.I / found.y_t), self.gross(sense)))

    def moduli(self, sense: Sense) -> Moduli:
        return self._at(sense, self.section.material.fy)

    def strips(self, action: "Action") -> tuple[Strip, ...]:
        section, fy = self.section, self.section.material.fy
        found = (
            in_compression(section, fy) if action == "N" else in_bending(section, directions(self.angle)[action], fy)
        )
        return strips_of(section, found)


class DirectStrength(LocalBucklingMethod):
    def column(self, F_n: float) -> float:
        return float(self._local("N", P_ne(self.section.gross.A, F_n)))

    def beam(self, sense: Sense, F_n: Floats) -> Floats:
        _, S_f, S_ft = self.gross(sense)
        return np.asarray(self._local(sense, M_ne(S_f, F_n, S_ft, self.section.material.fy)))

    def _local(self, action: "Action", R_ne: Value) -> Value:
        R, curve = ("P", curves.local_column) if action == "N" else ("M", curves.local_beam)
        slenderness = curves.slenderness.named("lambda_l", R_y=f"{R}_ne", R_cr=f"{R}_cr_l")
        lambda_l = slenderness(R_ne, self.critical(action, False))
        strength = curve.named(f"{R}_nl", N_pl="P_ne", M_el="M_ne")(R_ne, lambda_l)
        if not self.section.holes:
            return strength
        limit = replace(net_limit, kind=curve.kind).named(f"{R}_nl", R_nl=f"{R}_nl", R_ynet=f"{R}_ynet")
        return limit(strength, self.yield_load(action, net=True))

    def moduli(self, sense: Sense) -> Moduli:
        """L2: the stiffness falls as the strength does."""
        with silent():
            local = float(self.beam(sense, np.array(self.section.material.fy)))
            strength = min(local, self.distortional(sense))
        modulus = strength / self.section.material.fy
        return Moduli(self.gross(sense).I * strength / self.yield_load(sense), modulus, modulus)


class Perforated(LocalBucklingMethod):
    """The effective widths of the section without holes, reduced by what the holes take from its direct strength."""

    @cached_property
    def _widths(self) -> EffectiveWidths:
        return EffectiveWidths(solid(self.section), self.angle)

    def column(self, F_n: float) -> float:
        return float(self._scaled("N", lambda method: method.column(F_n)))

    def beam(self, sense: Sense, F_n: Floats) -> Floats:
        return np.asarray(self._scaled(sense, lambda method: method.beam(sense, F_n)))

    def _scaled(self, action: "Action", strength: Callable[[LocalBucklingMethod], Value]) -> Value:
        R, curve = ("P", curves.local_column) if action == "N" else ("M", curves.local_beam)
        with silent():
            whole, net = strength(DirectStrength(solid(self.section), self.angle)), self._net_yield(action)
        step = replace(with_holes, kind=curve.kind)
        return step.named(f"{R}_nl", **{f"R_{each}": f"{R}_{each}" for each in ("0", "h", "s", "net")})(
            given(f"{R}_0", strength(self._widths), curve.kind, "by effective widths, without the holes"),
            given(f"{R}_h", strength(DirectStrength(self.section, self.angle)), curve.kind, "by direct strength"),
            given(f"{R}_s", whole, curve.kind, "by the same steps without the holes"),
            given(f"{R}_net", net, curve.kind, "first yield, with the holes cut from the effective parts"),
        )

    def _net_yield(self, action: "Action") -> float:
        fy, strips = self.section.material.fy, self._widths.strips(action)
        if action == "N":
            effective = area_kept(self.section, strips) * self._widths.column(fy)
        else:
            kept = moduli_kept(self.section, strips, directions(self.angle)[action])
            effective = fy * min(k * S for k, S in zip(kept, self._widths.moduli(action)[1:], strict=True))
        return min(effective, self.yield_load(action, net=True))

    def moduli(self, sense: Sense) -> Moduli:
        fy = np.array(self.section.material.fy)
        with silent():
            left = float(self.beam(sense, fy) / self._widths.beam(sense, fy))
            return Moduli(*(left * value for value in self._widths.moduli(sense)))

    def strips(self, action: "Action") -> tuple[Strip, ...]:
        return net_strips(self.section, self._widths.strips(action))


class Tube(LocalBucklingMethod):
    @property
    def distorts(self) -> bool:
        return False

    @property
    def size(self) -> tuple[float, float, float, float]:
        """D, t, Fy and E."""
        material = self.section.material
        D, t = dict(self.section.dimensions)["D"], outline_of(self.section).plates[0].t
        if D / t > (most := 0.441 * material.E / material.fy):
            raise NotCheckable(f"D/t = {D / t:.0f} exceeds the {most:.0f} of AISI S100 F2.3; use a thicker wall")
        return D, t, material.fy, material.E

    def gross(self, sense: Sense) -> Moduli:
        I = self.section.gross.Iy
        return Moduli(I, 2 * I / self.size[0], 2 * I / self.size[0])

    def column(self, F_n: float) -> float:
        return float(P_nl(tube_area(*self.size, self.section.gross.A), F_n))

    def beam(self, sense: Sense, F_n: Floats) -> Floats:
        return np.full(np.shape(F_n), tube_moment(*self.size, self.gross(sense).compressed))
