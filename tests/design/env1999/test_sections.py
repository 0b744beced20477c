"""Expected values are closed forms of chapters 1, 4 and 6 of Ghersi, Landolfo and Mazzolani (2002)."""

import math
from dataclasses import replace

import pytest

from design.codes.env1999 import approaches
from design.codes.env1999.cross_section import SUPERSEDED
from design.codes.env1999.thickness import CURVE_A, CURVE_B, chi_d, rho
from design.engine import resistance_of
from design.inputs.settings import Preferences
from design.sections.plates.corners import t_r, thinned
from design.sections.resistance import NotCheckable
from frame.errors import InputError
from frame.materials import GRADES
from frame.sections.section import Holes
from frame.sections.shapes import build_section

ENV, T6, STEEL = Preferences(code="ENV 1999"), GRADES["6082-T6"], GRADES["S235"]
BOX = {"h": 152, "b": 102, "t": 2, "r": 0}
CHANNEL = {"h": 200, "b": 65, "c": 25, "t": 2, "r": 3}
DECK = {"h": 61, "b": 120, "b2": 40, "pitch": 220, "t": 1, "r": 0}


def make(shape, size, material=T6, holes=()):
    return build_section("S", shape, material, size, holes)


def winter(b, k, material=T6, t=2):
    slenderness = 1.052 * b / t * math.sqrt(material.fy / material.E / k)
    return (1 - 0.22 / slenderness) / slenderness if slenderness > 0.673 else 1


def test_curves_are_continuous():
    for curve in (CURVE_A, CURVE_B):
        assert rho(curve.limit + 1e-9, *curve[1:4]) == pytest.approx(1, abs=1e-3)
    assert [chi_d(0.25 + 1e-9), chi_d(1.04 - 1e-9)] == pytest.approx([1, 0.53 / 1.04], abs=1e-3)


def test_box_in_compression_tension_and_shear():
    found = resistance_of(make("box", BOX), ENV)
    assert found.Nc_Rd == pytest.approx(4 * (150 * winter(150, 4) + 100 * winter(100, 4)) * 260 / 1.1)
    assert found.Nt_Rd == pytest.approx(1000 * 260 / 1.1)
    slenderness = 0.346 * math.sqrt(260 / 70000) / 2
    assert found.Vz_Rd == pytest.approx(600 * 0.67 / (150 * slenderness) ** 2 * 260 / 1.1)
    assert found.Vy_Rd == pytest.approx(400 * 0.48 / (100 * slenderness) * 260 / 1.1)
    assert resistance_of(make("box", BOX | {"h": 42}), ENV).Vz_Rd == pytest.approx(160 * 260 / math.sqrt(3) / 1.1)
    assert found.warnings == (SUPERSEDED,)


def test_box_in_bending_finds_its_own_neutral_axis():
    top, z = 200 * winter(100, 4), 75.0  # z from the compressed flange
    for _ in range(50):
        psi = -(150 - z) / z
        webs = 4 * winter(150, 7.81 - 6.29 * psi + 9.78 * psi**2)  # the thickness of both, where compressed (4.5.2)
        z = (webs * z**2 / 2 + 2 * (150**2 - z**2) + 200 * 150) / (top + webs * z + 4 * (150 - z) + 200)
    I = top * z**2 + 200 * (150 - z) ** 2 + (webs * z**3 + 4 * (150 - z) ** 3) / 3
    assert webs < 4
    assert resistance_of(make("box", BOX), ENV).bending["My+"].Mc_Rd == pytest.approx(I / z * 260 / 1.1, rel=2e-4)


def test_lips_buckle_as_struts_on_springs():
    web, flange, lip = 2 * winter(198, 4), 2 * winter(63, 4), 2 * winter(24, 0.5 + 0.83 * (24 / 63 - 0.35) ** (2 / 3))
    A_s = 31.5 * flange + 24 * lip
    I_s = 31.5 * flange**3 / 12 + lip * 24**3 / 3 - (lip * 24**2 / 2) ** 2 / A_s
    b_1 = 63 - flange * 31.5**2 / 2 / A_s
    K = 0.25 * 70000 * 8 / (0.91 * b_1**2 * (b_1 + 1.5 * 198))
    chi = 0.53 / math.sqrt(260 * A_s / (2 * math.sqrt(K * 70000 * I_s)))
    found = resistance_of(make("C", CHANNEL | {"r": 0}), ENV)
    assert (found.chi_d, found.A_eff) == pytest.approx((chi, 198 * web + 63 * flange + 2 * chi * A_s))


def test_a_drawn_hat_is_the_named_one():
    hat = make("hat", {"h": 100, "b": 80, "c": 30, "t": 2, "r": 3})
    drawn = make("polyline", {"points": [[-y, z] for y, z in hat.outline.points[::-1]], "t": 2, "r": 3})
    a, b = resistance_of(hat, ENV), resistance_of(drawn, ENV)
    assert (a.Nc_Rd, a.e_y, a.bending["Mz+"].Mc_Rd) == pytest.approx((b.Nc_Rd, -b.e_y, b.bending["Mz-"].Mc_Rd))
    assert a.details["N"] < 1
    assert any("brims" in text for text in a.warnings)


def test_an_alloy_that_does_not_say_gets_the_lower_curve():
    unstated, stated = (resistance_of(make("box", BOX, replace(T6, heat_treated=h)), ENV) for h in (None, True))
    assert unstated.A_eff == pytest.approx(0.88 * stated.A_eff)
    assert "heat_treated" in unstated.warnings[1]


@pytest.mark.parametrize(
    ("section", "preferences", "reason"),
    [
        (make("box", BOX, STEEL), ENV, "not aluminium"),
        (make("box", BOX), Preferences(), "not steel"),
        (make("box", BOX), Preferences(code="AISI S100 LRFD"), "not steel"),
        (make("box", BOX, replace(T6, welded=True)), ENV, "welded"),
        (make("box", BOX | {"t": 8}), ENV, "0.4 to 6 mm"),
        (make("pipe", {"D": 60, "t": 3}), ENV, "curved"),
        (make("C", CHANNEL, holes=[Holes(2, 40, 100, 600)]), ENV, "holes"),
        (make("sheeting", DECK, STEEL), Preferences(), "no frame member"),
    ],
)
def test_what_is_not_covered(section, preferences, reason):
    with pytest.raises(NotCheckable, match=reason):
        resistance_of(section, preferences)


def test_thinned_corners():
    assert [t_r(2, 2), t_r(3, 2)] == pytest.approx([2 * 1.3 / 1.5, 1.85])
    box = make("box", {"h": 42, "b": 42, "t": 2, "r": 3}, STEEL)
    full = resistance_of(box, Preferences())
    thin, lost = thinned(full, box), 0.15 * 8 * math.pi
    assert full.A_eff - thin.A_eff == pytest.approx(lost, rel=1e-3)
    # The mean of (16 + 4 sin a)² over a quarter turn.
    assert full.bending["My+"].I_eff - thin.bending["My+"].I_eff == pytest.approx(
        lost * (264 + 256 / math.pi), rel=2e-3
    )
    sharp = make("box", BOX, STEEL)
    assert thinned(found := resistance_of(sharp, Preferences()), sharp) is found


def test_reduced_stress_of_a_box():
    """(6.3) to (6.6)."""
    box = make("box", {"h": 302, "b": 152, "t": 2, "r": 0}, STEEL)
    flange, web, M_y = winter(150, 4, STEEL), winter(300, 23.88, STEEL), box.gross.Iy / 150 * 235
    least, mean = (approaches.reduced_stress(box, 1.0, average=each) for each in (False, True))
    assert web < 1
    assert least.moments["My+"] == pytest.approx(min(flange, web) * M_y)
    assert mean.moments["My+"] == pytest.approx((150 * flange + 100 * web) / 250 * M_y)
    assert least.Nc == pytest.approx(winter(300, 4, STEEL) * 1800 * 235)
    assert least.moments["My+"] < mean.moments["My+"] < approaches.reduced_thickness(box, 1.0).moments["My+"]


def test_reduced_stress_takes_an_understressed_flange_at_its_own_stress():
    channel = make("C", {"h": 202, "b": 61, "t": 2, "r": 0}, STEEL)
    near = 60**2 / 320  # from the web to the centroid
    k_L = winter(200 * math.sqrt(near / (60 - near)), 4, STEEL)
    found = approaches.reduced_stress(channel, 1.0, average=False)
    assert found.moments["Mz-"] == pytest.approx(k_L * channel.gross.Iz / (60 - near) * 235)


@pytest.mark.parametrize("code", ["EN 1993-1-3", "AISI S100 LRFD", "ENV 1999"])
@pytest.mark.parametrize("r", [0, 3])
def test_square_sheeting_is_a_box_unfolded(code, r):
    """A pitch with upright webs has the plates of a box at the same heights, all held at both edges."""
    material, preferences = T6 if code == "ENV 1999" else STEEL, Preferences(code=code)
    deck = make("sheeting", {"h": 101, "b": 90, "b2": 90, "pitch": 180, "t": 1, "r": r}, material)
    box = make("box", {"h": 101, "b": 91, "t": 1, "r": r}, material)
    a, b = ((f.A_eff, f.Nc_Rd, f.Vz_Rd, f.bending["My+"].Mc_Rd, f.bending["My-"].Mc_Rd)
            for f in (resistance_of(each, preferences, sheeting=True) for each in (deck, box)))  # fmt: skip
    assert a == pytest.approx(b, rel=1e-6)


def test_a_groove_stiffens_only_the_flange_that_it_is_in():
    sizes = (DECK, DECK | {"groove_h": 8, "groove_b": 24})
    plain, grooved = (resistance_of(make("sheeting", s, STEEL), Preferences(), sheeting=True) for s in sizes)
    assert grooved.chi_d < plain.chi_d == 1
    assert grooved.bending["My+"].W_com > 1.2 * plain.bending["My+"].W_com
    assert grooved.bending["My-"].W_com == pytest.approx(plain.bending["My-"].W_com, rel=0.02)


@pytest.mark.parametrize("change", [{"pitch": 120}, {"groove_h": 8}, {"groove_h": 40, "groove_b": 20}, {"r": 90}])
def test_impossible_sheeting(change):
    with pytest.raises(InputError):
        make("sheeting", DECK | change)
