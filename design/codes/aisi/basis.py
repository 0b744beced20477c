"""LRFD and ASD: from a nominal strength to the available one."""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, replace
from typing import NamedTuple

from design.record.expressions import Value
from design.record.steps import Step, formula, is_recording, recording, write
from design.sections.strips.curves import CODE
from frame.units import Kind

KSI = 6.894757293168361  # MPa


class ResistanceFactors(NamedTuple):
    phi: float
    Omega: float


YIELDING = ResistanceFactors(0.90, 1.67)  # D2
RUPTURE = ResistanceFactors(0.75, 2.00)  # D3
COMPRESSION = ResistanceFactors(0.85, 1.80)  # E2 to E4
FLEXURE = ResistanceFactors(0.90, 1.67)  # F2 to F4
TUBE_FLEXURE = ResistanceFactors(0.95, 1.67)  # F2.3
SHEAR = ResistanceFactors(0.95, 1.60)  # G2
RATIONAL = ResistanceFactors(0.80, 2.00)  # A1.2(c), for what lies outside the Specification's limits


@formula(f"{CODE} B3.2.2", "R_a")
def design_strength(phi: Value, R_n: Value) -> Value:
    return phi * R_n


@formula(f"{CODE} B3.2.1", "R_a")
def allowable_strength(Omega: Value, R_n: Value) -> Value:
    return R_n / Omega


@dataclass(frozen=True)
class Basis:
    lrfd: bool
    alpha: float  # C1.1.1.1: raises ASD loads to the level at which the structure is to stand

    def factor(self, factors: ResistanceFactors) -> float:
        return factors.phi if self.lrfd else factors.Omega

    def available(self, symbol: str, nominal: str, kind: Kind, factor: Value, R_n: Value) -> Value:
        """`factor` is phi or Omega, as `factor()` chose it."""
        step = replace(design_strength if self.lrfd else allowable_strength, kind=kind)
        return step.named(symbol, R_n=nominal)(factor, R_n)


BASES = {"AISI S100 LRFD": Basis(True, 1.0), "AISI S100 ASD": Basis(False, 1.6)}


@contextmanager
def cited(clause: str) -> Iterator[None]:
    """Steps of plain mechanics that the codes share are written down under this Specification's clause."""
    if not is_recording():
        yield
        return
    with recording() as entries:
        yield
    write(*(replace(entry, clause=f"{CODE} {clause}") if isinstance(entry, Step) else entry for entry in entries))
