"""The results that the ColdForm program prints in chapter 7 of its book, most for a 180 x 100 x 40 x 2 omega.

The listings give notional widths that mean an inner radius of 3 mm. The areas follow only with thinned corners.
"""

from dataclasses import replace
from functools import partial

import pytest

import coldframe
from design.codes.env1999.cross_section import elements_of
from design.codes.env1999.thickness import CURVE_A, Plates, with_plain_brims
from design.engine import resistance_of
from design.inputs.settings import Preferences
from design.record.steps import Given, Step, recording
from design.sections.plates.corners import thinned
from frame.materials import GRADES
from frame.sections.shapes import build_section
from tests.validation.reference import verify

BOOK = "Ghersi, Landolfo and Mazzolani, Design of Metallic Cold-Formed Thin-Walled Members (2002), chapter 7"
published = partial(verify, BOOK, kind="published")
CURVE = "With curve A, as in the example. The book's Table 4.4 gives this alloy curve B, as our grade 5083-H24 has."
ALLOY = replace(GRADES["5083-H24"], heat_treated=True)


def omega(material):
    return build_section("omega", "hat", material, {"h": 100, "b": 180, "c": 40, "t": 2, "r": 3})


def test_aluminium_omega_in_compression():
    found = resistance_of(omega(ALLOY), Preferences(code="ENV 1999"))
    published("Aluminium omega: Aeff", found.A_eff, 443, tol=0.5, unit="mm²", remark=CURVE)
    published("Aluminium omega: Nc,Rd", found.Nc_Rd / 1e3, 100.73, tol=0.005, unit="kN", remark=CURVE)
    published("Aluminium omega: shift of the centroid", found.e_y, -3.5, tol=0.05, unit="mm")


def test_compare_gives_the_example_beside_the_table():
    values = coldframe.compare("hat100x180x40x2r3", material="5083-H24").to_dict()["methods"]
    Nc = {each["method"]: each["values"].get("Nc") for each in values}
    assert Nc["reduced thickness, curve A"] == pytest.approx(100.73, abs=0.005)
    # Curve B has 0.88 of each flat; the thinned corners, 0.925 x 16 pi mm², stay.
    assert Nc["reduced thickness"] == pytest.approx((0.88 * (443.2 - 46.5) + 46.5) * 0.25 / 1.1, rel=2e-4)


@pytest.mark.parametrize(
    ("material", "printed"),
    [
        (ALLOY, {"brim": (37.83, 1.8134, 0.4846), "leg": (175.66, 2.7608, 0.3333), "crown": (95.66, 1.5035, 0.5678)}),
        (
            GRADES["S235"],
            {"brim": (37.83, 1.0151, 0.7716), "leg": (175.66, 1.5454, 0.555), "crown": (95.66, 0.8416, 0.8776)},
        ),
    ],
)
def test_each_element(material, printed):
    section = omega(material)
    with recording() as entries:
        Plates(section, with_plain_brims(section, elements_of(section)[0]), CURVE_A, []).in_compression()
    widths = [each.value for each in entries if isinstance(each, Given) and each.symbol == "b_p"]
    steps = [
        [e.expression.value for e in entries if isinstance(e, Step) and e.symbol == s] for s in ("lambda_bar_p", "rho")
    ]
    for name, (b_p, *values) in printed.items():
        k = next(k for k, width in enumerate(widths) if abs(width - b_p) < 0.005)
        for symbol, ours, value in zip(("slenderness", "rho"), steps, values, strict=True):
            published(f"Omega in {material.name}: {symbol} of the {name}", ours[k], value, tol=1e-4)


def test_steel_omega_to_aisi():
    section = omega(GRADES["S235"])
    area = thinned(resistance_of(section, Preferences(code="AISI S100 LRFD")), section).A_eff
    remark = (
        "0.85 Ae Fy with thinned corners; the 1996 edition rounds the slenderness's constant to 1.052. "
        "It has no distortional buckling, which governs in 2016."
    )
    published(
        "Steel omega, AISI LRFD: local buckling", 0.85 * area * 235 / 1e3, 142.3, rel=5e-4, unit="kN", remark=remark
    )


def test_steel_omega_to_eurocode_3_agrees_by_chance():
    """The steps from the prestandard's 144.4 kN to ours, each from the closed forms of the two editions."""
    section = omega(GRADES["S235"])
    ours, _ = resistance_of(section, Preferences()).by_method  # its legs lie outside Table 5.1
    corners = section.gross.A - thinned(replace(ours, A_eff=section.gross.A), section).A_eff
    lost = 2 * (2 * (37.83 - 29.19) + 2 * (175.66 - 97.48) + 95.66 - 83.95)
    remark = "From our gross section and thinned corners, with the printed effective widths and 1.1."
    prestandard = (section.gross.A - corners - lost) * 235 / 1.1e3
    published("Steel omega, ENV 1993-1-3: Nc,Rd", prestandard, 144.4, tol=0.05, unit="kN", remark=remark)

    def width(b, k, term):
        slenderness = b / 2 / 28.4 / k**0.5
        return b * (slenderness - term) / slenderness**2

    leg, crown, brim = width(178, 4, 0.22), width(98, 4, 0.22), width(39, 0.5, 0.188)
    assert 2 * (2 * leg + crown + 2 * brim) == pytest.approx(689.4, abs=0.05)
    once, _ = resistance_of(section, Preferences(distortional_iteration=False)).by_method
    assert once.A_eff == pytest.approx(689.4 - 4 * (1 - once.chi_d) * (leg / 2 + brim), abs=0.1)
    assert ours.A_eff > once.A_eff
    assert ours.Nc_Rd == pytest.approx(235 * ours.A_eff)


def test_forces_in_the_sheeting():
    """Fixed at one end and pinned at the other, 3 m, 2.5 kN/m."""
    project = coldframe.Project(
        analysis={"plane": "XZ", "shear_deformation": False},
        sections={
            "S": {"shape": "sheeting", "h": 100, "b": 50, "b2": 50, "pitch": 140, "t": 3, "r": 4.5, "material": "S235"}
        },
        nodes={"A": [0, 0, 0], "B": [3, 0, 0]},
        supports={"A": "fixed", "B": "pinned"},
        members={"M": {"nodes": ["A", "B"], "section": "S", "stations": 9}},
        cases={"q": {"type": "dead", "loads": [{"member": "M", "direction": "Z", "w": -2.5}]}},
    )
    forces = coldframe.analyse(project, cases=True).to_dict()["results"]["q"]["members"]["M"]
    published("Sheeting: M at the fixed end", forces["My"][0], -2.81, tol=0.005, unit="kNm")
    published("Sheeting: M in the span", max(forces["My"]), 1.58, tol=0.005, unit="kNm")
    published("Sheeting: V at the fixed end", forces["Vz"][0], 4.69, tol=0.005, unit="kN")
