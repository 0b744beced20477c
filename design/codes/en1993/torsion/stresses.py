"""The stresses of EN 1993-1-3 6.1.6 around a section's mid-line."""

import math
from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from design.record.expressions import Value, maximum, sqrt
from design.record.steps import formula
from design.sections.resistance import SectionResistance, Sense
from frame.arrays import Floats
from frame.sections.midline import Midline, midline
from frame.sections.properties import FINE
from frame.sections.section import Section

ACTIONS = ("N", "My", "Mz", "B", "Vz", "Vy", "Tw", "Tt")
"""In the bending axes of the unmirrored section. Tw is the warping torque and Tt the St Venant one."""


@formula("EN 1993-1-3 (6.12a)", "sigma_tot", "stress")
def total_direct_stress(sigma_N: Value, sigma_My: Value, sigma_Mz: Value, sigma_w: Value, sigma_eN: Value) -> Value:
    return abs(sigma_N + sigma_My + sigma_Mz + sigma_w) + sigma_eN


@formula("EN 1993-1-3 (6.12b)", "tau_tot", "stress")
def total_shear_stress(tau_Vz: Value, tau_Vy: Value, tau_w: Value, tau_t: Value) -> Value:
    return abs(tau_Vz + tau_Vy + tau_w) + tau_t


@formula("EN 1993-1-3 (6.11)", "ratio")
def torsion_ratio(sigma_tot: Value, tau_tot: Value, f_ya: Value, gamma_M0: Value) -> Value:
    return maximum(sigma_tot, sqrt(tau_tot**2 * 3), sqrt(sigma_tot**2 + 3 * tau_tot**2) / 1.1) / (f_ya / gamma_M0)


@formula("EN 1993-1-3 6.1.6", "sigma_w", "stress")
def warping_stress(B: Value, omega: Value, I_w: Value) -> Value:
    return B * omega / I_w


@formula("EN 1993-1-3 6.1.6", "tau_t", "stress")
def st_venant_stress(T_t: Value, W_t: Value) -> Value:
    return abs(T_t) / W_t


@dataclass(frozen=True, eq=False)
class Fibres:
    """Points of the gross section."""

    unit: Floats  # (8, points): the stress that a unit value of each of ACTIONS causes
    places: Floats  # (points, 2): y and z in the outline's axes
    omega: Floats
    decay: float  # sqrt(G It / E Iw); infinite where warping is neglected
    moduli: dict[Sense, float]  # at the compressed side


@lru_cache(maxsize=1024)
def fibres(section: Section, angle: float) -> Fibres:
    outline, gross = section.outline, section.gross.turned(angle)
    assert outline is not None
    size = float(np.ptp(outline.points, axis=0).max())
    line = midline(outline, math.pi / 4, size / 7.5)
    c, s = math.cos(angle), math.sin(angle)
    y, z = (line.points @ np.array([[c, -s], [s, c]])).T
    # An angle's Iw comes from its corner alone, and is less than the plates' own, which a mid-line leaves out.
    warps = not outline.closed and gross.Iw > gross.It * size**2 / 12
    direct = np.array([0 * y + 1 / gross.A, -z / gross.Iy, -y / gross.Iz, line.omega / gross.Iw if warps else 0 * y])
    t, ends = np.tile(line.t, 2), np.r_[line.start, line.end]
    twisting = t / gross.It
    if outline.closed:
        twisting = 1 / (2 * midline(outline, FINE).cell_area * t)
    unit = np.vstack([direct[:, ends], _shear_flows(line, direct[1:]) / t, twisting])
    scale = np.abs(unit).max(axis=1, keepdims=True).clip(1e-300)
    kept = np.unique((unit / scale).round(6), axis=1, return_index=True)[1]
    moduli: dict[Sense, float] = {
        "My+": gross.Iy / z.max(),
        "My-": -gross.Iy / z.min(),
        "Mz+": gross.Iz / y.max(),
        "Mz-": -gross.Iz / y.min(),
    }
    decay = math.sqrt(section.material.G * gross.It / (section.material.E * gross.Iw)) if warps else math.inf
    return Fibres(unit[:, kept], line.points[ends[kept]], line.omega[ends[kept]], decay, moduli)


def _shear_flows(line: Midline, rates: Floats) -> Floats:
    """At the starts and then the ends of the segments: the flows that balance direct stresses growing at `rates`.

    The flow of least energy is the only one in an open section, and the one without twist in a closed one.
    """
    area, count = line.widths * line.t, len(line.t)
    at_start = area * (2 * rates[:, line.start] + rates[:, line.end]) / 6
    at_end = area * (rates[:, line.start] + 2 * rates[:, line.end]) / 6
    leaves, enters = (np.eye(len(line.points))[nodes] for nodes in (line.start, line.end))
    ease = np.sqrt(line.t / line.widths)
    loads = at_start @ leaves + at_end @ enters
    mean = ease * np.linalg.lstsq(((enters - leaves) * ease[:, None]).T, loads.T, rcond=1e-10)[0].T
    return np.hstack([mean + at_start, mean - at_end]).reshape(len(rates), 2 * count)


def on_effective_section(actions: Floats, section: Section, points: Fibres, resistance: SectionResistance) -> Floats:
    """The actions with N and the moments raised, so that on the gross section they give the effective one's stress."""
    raised = actions.copy()
    raised[0] *= np.where(actions[0] < 0, max(section.gross.A / resistance.A_eff, 1), 1)
    pairs: tuple[tuple[Sense, Sense], ...] = (("My+", "My-"), ("Mz+", "Mz-"))
    for row, senses in enumerate(pairs, 1):
        plus, minus = (
            max(
                points.moduli[own] / resistance.bending[own].W_com,
                points.moduli[other] / resistance.bending[own].W_ten,
                1,
            )
            for own, other in (senses, senses[::-1])
        )
        raised[row] *= np.where(actions[row] > 0, plus, minus)
    return raised


def shift_stresses(section: Section, points: Fibres, resistance: SectionResistance) -> Floats:
    """At each point, per unit of raised compression: the moments N e_N, always added."""
    return np.asarray(np.abs(resistance.e_z * points.unit[1] + resistance.e_y * points.unit[2]))
