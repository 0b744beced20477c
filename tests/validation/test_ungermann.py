"""Fig. 15 of the paper, from its own slendernesses and the buckling curve a that it takes for its tests.

The paper prints no N_pl or M_el: one value is fitted to each section, and must then give all of its lengths.
"""

import pytest

from design.codes.en1993.sections.coupling import chi_eM, chi_eN
from design.sections.strips.curves import BEAM, COLUMN
from tests.validation.reference import verify

SOURCE = "Ungermann, Lemański and Brune, A Eurocode-compliant design approach for cold-formed steel sections"
N_PL = {"A_288_30": 338.0, "A_344_20": 267.0, "E_266_20": 187.6}
COLUMNS = [  # section, length, local, distortional and global slenderness, load in kN
    ("A_288_30", 320, 0.54, 0.64, 0.18, 323.27),
    ("A_288_30", 850, 0.54, 0.71, 0.44, 299.87),
    ("A_288_30", 1550, 0.54, 0.76, 0.78, 247.42),
    ("A_288_30", 1850, 0.54, 0.76, 0.92, 220.46),
    ("A_344_20", 420, 1.11, 1.24, 0.15, 141.63),
    ("A_344_20", 1100, 1.11, 1.24, 0.39, 135.49),
    ("A_344_20", 2000, 1.11, 1.24, 0.69, 120.44),
    ("A_344_20", 3000, 1.11, 1.24, 1.03, 105.04),
    ("E_266_20", 600, 0.28, 0.75, 0.38, 156.63),
    ("E_266_20", 1200, 0.28, 0.91, 0.70, 122.93),
    ("E_266_20", 1450, 0.28, 0.91, 0.84, 116.95),
]
BEAMS = [(600, 0.67, 0.82, 0.19, 10.17), (950, 0.67, 0.87, 0.30, 9.47), (1300, 0.67, 0.95, 0.39, 8.44)]


def curve_a(slenderness):
    phi = 0.5 * (1 + 0.21 * (slenderness - 0.2) + slenderness**2)
    return min(1, 1 / (phi + (phi**2 - slenderness**2) ** 0.5))


def factor(curves, local, distortional):
    return min(curves.local(1.0, local**-2), curves.distortional(1.0, distortional**-2))


@pytest.mark.parametrize(("name", "length", "local", "distortional", "overall", "load"), COLUMNS)
def test_columns(name, length, local, distortional, overall, load):
    Q, chi = factor(COLUMN, local, distortional), curve_a(overall)
    ours = chi * Q * N_PL[name] * chi_eN(chi, Q)
    verify(SOURCE, f"{name}, {length} mm: N_b,Rk", ours, load, kind="published", rel=0.01, unit="kN")


@pytest.mark.parametrize(("length", "local", "distortional", "overall", "moment"), BEAMS)
def test_beams(length, local, distortional, overall, moment):
    Q, chi = factor(BEAM, local, distortional), curve_a(overall)
    ours = chi * Q * 12.8 * chi_eM(chi, Q)
    verify(SOURCE, f"A_344_20, {length} mm: M_b,Rk", ours, moment, kind="published", rel=0.01, unit="kNm")
