"""The signature curves stored with CUFSM for the AISI Direct Strength Method Design Guide (2006).

Each section is drawn as a polyline and meshed by us. Dimensions are in inches and stresses in ksi.
"""

import numpy as np
import pytest

from design.sections.strips.buckling import section_buckling
from design.sections.strips.mesh import real_mesh
from design.sections.strips.solver import StripModel
from frame.materials import Material
from frame.sections.shapes import build_section
from frame.units import FORCES, LENGTHS, STRESSES
from tests.validation.reference import verify

SOURCE = "AISI Direct Strength Method Design Guide, CUFSM curves"
INCH, KSI, KIP = LENGTHS["in"], STRESSES["ksi"], FORCES["kip"]
STEEL = Material("steel", 55 * KSI, 70 * KSI, E=29_500 * KSI)

SIGMA_HALF = [(1.98, 0.83), (2.45, 0.83), (2.45, 0), (0, 0), (0, 2.23), (1, 2.85)]
SECTIONS = {  # mid-line corners, t, mid-line radius
    "lipped C": ([(2.441, 0.744), (2.441, 0), (0, 0), (0, 8.941), (2.441, 8.941), (2.441, 8.197)], 0.059, 0.217),
    "lipped Z": ([(2.78, 0.69), (2.207, 0), (0, 0), (0, 7.941), (-2.207, 7.941), (-2.78, 7.251)], 0.059, 0.217),
    "plain C": ([(1.222, 0), (0, 0), (0, 5.643), (1.222, 5.643)], 0.0566, 0.113),
    "hat": ([(-1.6, -2.865), (0, -2.865), (0, 0), (4.365, 0), (4.365, -2.865), (5.965, -2.865)], 0.135, 0.255),
    "plain angle": ([(1.97, 0), (0, 0), (0, 1.97)], 0.06, 0.2175),
    "lipped angle": ([(3.94, 0.47), (3.94, 0), (0, 0), (0, 3.94), (0.47, 3.94)], 0.06, 0.2175),
    "sigma": (SIGMA_HALF + [(y, 7.96 - z) for y, z in SIGMA_HALF[::-1]], 0.0451, 0),
}
CURVES = {  # largest stress, and load factors by half-wavelength
    ("lipped C", "N"): (55, {6.6: 0.12424, 26.6: 0.26532, 200.9: 0.10273}),
    ("lipped C", "My+"): (55, {5.0: 0.67357, 24.8: 0.84797, 200.9: 0.16921}),
    ("lipped Z", "N"): (55, {5.9: 0.15749, 22.1: 0.28705, 174.9: 0.10111}),
    ("lipped Z", "My+"): (55, {4.1: 0.85293, 22.1: 0.76546, 174.9: 0.21870}),
    ("plain C", "N"): (33, {5.2: 0.37248, 19.3: 0.87748, 126.2: 0.064794}),
    ("plain C", "My+"): (33, {3.5: 1.35105, 19.3: 3.93171, 126.2: 0.14732}),
    ("hat", "N"): (50, {3.7: 2.65219, 42.3: 0.83327, 588.4: 0.023877}),
    ("plain angle", "N"): (33, {11.0: 0.33851, 28.0: 0.31364, 104.5: 0.12321}),
    ("lipped angle", "N"): (50, {4.0: 0.53370, 38.5: 0.10362, 645.6: 0.010865}),
    ("sigma", "N"): (50, {2.0: 0.92173, 8.1: 2.10135, 65.8: 0.52083, 265.6: 0.063236}),
}
MINIMA = [
    ("lipped C", "N", "local", 6.6),
    ("lipped C", "My+", "local", 5.0),
    ("lipped C", "My+", "distortional", 24.8),
    ("lipped Z", "N", "local", 5.9),
    ("lipped Z", "N", "distortional", 22.1),
    ("lipped Z", "My+", "local", 4.1),
    ("lipped Z", "My+", "distortional", 22.1),
    ("plain C", "N", "local", 5.2),
    ("plain C", "My+", "local", 3.5),
    ("hat", "N", "local", 3.7),
    ("lipped angle", "N", "local", 4.0),
    ("sigma", "N", "local", 2.0),
]


def drawn(name):
    points, t, radius = SECTIONS[name]
    size = {"points": (INCH * np.array(points)).tolist(), "t": INCH * t, "r": INCH * max(radius - t / 2, 0)}
    return build_section(name, "polyline", STEEL, size)


@pytest.mark.parametrize(("name", "action"), CURVES)
def test_points_of_the_curve(name, action):
    peak, factors = CURVES[name, action]
    mesh = real_mesh(drawn(name).outline)
    z = mesh.points[:, 1]
    stress = peak * KSI * (np.ones_like(z) if action == "N" else z / z.max())
    ours = StripModel(mesh, stress, STEEL.E, STEEL.nu).curve(INCH * np.array(list(factors)))
    for (length, factor), own in zip(factors.items(), ours, strict=True):
        verify(SOURCE, f"{name}, {action}: load factor at {length} in", own, factor, kind="published", rel=0.01)


@pytest.mark.parametrize(("name", "action", "kind", "length"), MINIMA)
def test_identified_minima(name, action, kind, length):
    section, (peak, factors) = drawn(name), CURVES[name, action]
    mode = getattr(section_buckling(section)[action], kind)
    top = max(z for _, z in section.outline.points)
    reference = peak * KSI * (section.gross.A if action == "N" else section.gross.Iy / top)
    quantity = f"{name}, {action}: {kind} load factor"
    verify(SOURCE, quantity, mode.load / reference, factors[length], kind="published", rel=0.01)
    assert mode.half_wavelength == pytest.approx(length * INCH, rel=0.15)  # the step between the stored lengths


def test_distortional_load_where_the_curve_has_no_minimum():
    size = {"h": 9, "b": 2.5, "c": 0.773, "t": 0.059, "r": 0.1875}
    section = build_section("9CS2.5x059", "C", STEEL, {key: INCH * value for key, value in size.items()})
    mode = section_buckling(section)["N"].distortional
    assert mode.basis == "pure mode"
    remark = "The guide reads the curve by judgement at 26.6 in and prints two digits."
    ours = mode.load / (48.42 * KIP)
    verify(SOURCE, "9CS2.5x059: Pcrd/Py", ours, 0.27, kind="published", tol=0.01, remark=remark)
