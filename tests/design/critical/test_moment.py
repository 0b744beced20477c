"""Mcr against finite elements, closed forms and the tables."""

import math

import numpy as np
import pytest

from frame.model import Bracing
from tests.design.critical.finite_elements import load_factor
from tests.design.engine.beams import HELD, Checked, section, statics

L = 4000
C200 = section()
UNEQUAL_I = section("I", h=200, b=120, b2=60, t=3)
TEE = section("T", h=120, b=80, t=5)
EIGEN = {"mcr_method": "eigen"}
CANTILEVER = {"A": (HELD,) * 6}

DIAGRAMS = {
    "double curvature": {"ends": (1e6, -0.8e6)},
    "fixed ends": {"w": 1, "ends": (-(L**2) / 12,) * 2},
    "uplift": {"w": -1, "ends": (0, L**2 / 8)},
    "off-centre load": {"points": [(0.3, 1000)], "ends": (-3e5, 0)},
    "loads both ways": {"points": [(0.2, 1000), (0.7, -800)]},
    "point moment": {"couples": [(0.4, 1e6)], "w": 0.2},
    "central point moment": {"couples": [(0.5, 1e6)], "ends": (0, 4e5)},
}


def by_elements(of, loads, za=None, **restraint):
    top = max(z for _, z in of.outline.points) + of.outline.plates[0].t / 2
    zg = (top if za is None else za) - of.gross.z0
    x = np.linspace(0, L, 2001)
    peak = max(np.abs(statics(x, side, L, **loads)[0]).max() for side in (False, True))
    moment = lambda x: statics(np.array(x), False, L, **loads)[0]  # noqa: E731
    return peak * load_factor(of, L, moment, loads.get("w", 0), loads.get("points", ()), zg, **restraint)


@pytest.mark.parametrize("of", [C200, UNEQUAL_I], ids=["channel", "monosymmetric"])
@pytest.mark.parametrize("diagram", DIAGRAMS)
def test_eigenvalue_matches_finite_elements(of, diagram):
    loads = DIAGRAMS[diagram]
    assert Checked(of=of, y=loads, prefer=EIGEN).Mcr == pytest.approx(by_elements(of, loads), rel=0.01)


@pytest.mark.parametrize("loads", [{"w": 1}, {"w": -1}, {"points": [(0.5, 1000)]}, {"ends": (1e6, -1e6)}])
def test_a_tee_which_hardly_warps(loads):
    assert Checked(of=TEE, y=loads, prefer=EIGEN).Mcr == pytest.approx(by_elements(TEE, loads), rel=0.01)


@pytest.mark.parametrize(("KLT", "kw"), [(0.5, 1), (1, 0.5), (0.5, 0.5)])
def test_end_fixity(KLT, kw):
    loads = DIAGRAMS["fixed ends"]
    expected = by_elements(C200, loads, lateral_fixed=KLT < 1, warping_fixed=kw < 1)
    assert Checked(y=loads, KLT=KLT, kw=kw).Mcr == pytest.approx(expected, rel=0.01)


@pytest.mark.parametrize("K", [0.4, 0.5, 0.7, 1.0, 1.5])
def test_uniform_moment_with_equal_factors_has_a_closed_form(K):
    g, E = C200.gross, 210_000
    exact = math.pi / (K * L) * math.sqrt(E * g.Iz * (E / 2.6 * g.It + math.pi**2 * E * g.Iw / (K * L) ** 2))
    assert Checked(y={"ends": (1e6, 1e6)}, KLT=K, kw=K, prefer=EIGEN).Mcr == pytest.approx(exact, rel=0.003)


@pytest.mark.parametrize("kw", [1, 0.5])
@pytest.mark.parametrize("za", [None, 0])
def test_a_cantilever_is_found_and_solved_with_its_tip_free(kw, za):
    found = Checked(y={"ends": (-4e5, 0)}, supports=CANTILEVER, kw=kw, za=za)
    zg = 100 if za is None else 0
    factor = load_factor(C200, L, lambda x: -100 * (L - x), 0, [(1, 100)], zg, cantilever=True, warping_fixed=kw < 1)
    assert found.Mcr == pytest.approx(4e5 * factor, rel=0.01)


def test_a_cantilever_that_matters_points_to_kw():
    for kw in (None, 0.5):
        warnings = Checked(y={"ends": (-2e6, 0)}, supports=CANTILEVER, kw=kw).result.warnings
        assert any("kw = 0.5" in text for text in warnings) == (kw is None)


def test_a_cantilever_is_the_same_from_either_end():
    forward = Checked(y={"ends": (-(L**2) / 20, 0), "w": 0.1}, supports=CANTILEVER)
    backward = Checked(y={"ends": (0, -(L**2) / 20), "w": 0.1}, supports={"B": (HELD,) * 6})
    assert backward.Mcr == pytest.approx(forward.Mcr, rel=1e-6)


def test_the_formula_gives_a_cantilever_twice_its_length():
    found = Checked(y={"ends": (-4e5, 0)}, supports=CANTILEVER, prefer={"mcr_method": "formula"})
    assert (found.C1, found.KLT) == (1, 2)
    assert found.Mcr == pytest.approx(Checked(L=2 * L, y={"ends": (4e5, 4e5)}).Mcr)
    assert any("load height" in text for text in found.result.warnings)


@pytest.mark.parametrize(
    ("loads", "factors"),
    [
        ({"w": 1}, (1.132, 0.459, 0.525)),
        ({"points": [(0.5, 1000)]}, (1.365, 0.553, 1.730)),
        ({"points": [(0.25, 1000), (0.75, 1000)]}, (1.046, 0.430, 1.120)),
    ],
)
def test_simple_spans_take_the_rows_of_env_table_f12(loads, factors):
    found = Checked(y=loads)
    assert pytest.approx(factors) == (found.C1, found.C2, found.C3)


@pytest.mark.parametrize(("psi", "C1", "C3"), [(1, 1, 1), (0.5, 1.323, 0.992), (0, 1.879, 0.939), (-0.5, 2.704, 0.676)])
def test_linear_diagrams_follow_env_table_f11(psi, C1, C3):
    found = Checked(y={"ends": (1e6, psi * 1e6)}, prefer={"mcr_method": "formula"})
    assert pytest.approx((C1, 0, C3), abs=0.02) == (found.C1, found.C2, found.C3)


def test_the_table_gives_way_where_its_C3_is_far_too_high():
    loads = {"points": [(0.5, 1000)]}
    exact = by_elements(UNEQUAL_I, loads)
    assert Checked(of=UNEQUAL_I, y=loads, prefer={"mcr_method": "formula"}).Mcr > 1.5 * exact
    assert Checked(of=UNEQUAL_I, y=loads).Mcr == pytest.approx(exact, rel=0.01)


def test_load_on_top_stabilises_under_uplift_only_where_the_top_is_known():
    down, up = Checked(y={"w": 1}), Checked(y={"w": -1})
    assert (down.zg, up.zg) == pytest.approx((100, -100))
    assert up.Mcr == pytest.approx(by_elements(C200, {"w": -1}), rel=0.01)
    for w in (1, -1):
        assert Checked(y={"w": w}, member={"angle": 180}).Mcr == pytest.approx(down.Mcr)


def test_a_load_above_the_section_counts_where_it_harms():
    high = Checked(y={"w": 1}, za=200)
    assert high.Mcr == pytest.approx(by_elements(C200, {"w": 1}, za=200), rel=0.01)
    assert any("za lies outside" in text for text in high.result.warnings)
    assert Checked(y={"w": -1}, za=200).Mcr == pytest.approx(Checked(y={"w": -1}).Mcr)


def test_an_envelope_is_taken_as_uniform_with_the_load_on_the_harmful_side():
    found = Checked(N=-1000, y={"w": -1}, envelope=True)
    assert (found.C1, found.Cmy, found.CmLT) == (1, 1, 1)
    assert found.Mcr < min(by_elements(C200, loads) for loads in ({"w": 1}, DIAGRAMS["fixed ends"]))


def test_bracing_follows_the_flange_in_compression():
    member = {"bracing": (Bracing("top", continuous=(0, 1)),)}
    assert Checked(y={"w": 1}, member=member).chi_LT == 1
    uplift = Checked(y={"w": -1}, member=member)
    assert (uplift.LLT, uplift.Mcr) == pytest.approx((L, Checked(y={"w": -1}).Mcr))


def test_a_wide_hat_buckles_under_moment_about_z():
    hat = section("hat", h=60, b=140, c=30, t=3, r=3)
    assert "ltb" not in Checked(of=hat, y={"ends": (1e5, 1e5)}).result.ratios
    g, E = hat.gross, 210_000
    euler, yj = math.pi**2 * E * g.Iy / L**2, g.y0 - g.Ryy / (2 * g.Iz)
    for sign, mirror in ((1, False), (-1, False), (1, True)):
        lever = (-sign if mirror else sign) * yj
        exact = euler * (lever + math.sqrt(lever**2 + g.Iw / g.Iy + E / 2.6 * g.It / euler))
        found = Checked(of=hat, z={"ends": (sign * 1e5,) * 2}, member={"mirror": mirror})
        assert found.Mcr == pytest.approx(exact, rel=1e-3)
        assert found.result.ratios["ltb"].shares[1:] == pytest.approx((0, found["ltb"]))
        assert found.Ncr_y == pytest.approx(euler)


def test_a_z_braced_on_its_tension_flange_buckles_no_sooner_than_we_say():
    of = section("Z", h=220, b=70, c=20, t=1.8, r=3)
    g, a = of.gross, 110
    about_the_flange = (math.pi**2 * 210_000 * (g.Iw + (g.Iz - g.Iyz**2 / g.Iy) * a**2) / L**2 + 80_769 * g.It) / (
        2 * a
    )
    found = Checked(of=of, y={"ends": (-1e6, -1e6)}, member={"bracing": (Bracing("top", continuous=(0, 1)),)})
    assert 0.95 * about_the_flange < found.Mcr <= about_the_flange
    assert any("free flange" in text for text in found.result.warnings)


def test_the_formula_takes_the_geometric_inertia_of_a_braced_z():
    of, member = section("Z", h=220, b=70, c=20, t=1.8, r=3), {"bracing": (Bracing("top", continuous=(0, 1)),)}
    g, E = of.gross, 210_000
    manual = math.pi / L * math.sqrt(E * g.Iz * (E / 2.6 * g.It + math.pi**2 * E * g.Iw / L**2))
    found = Checked(of=of, y={"ends": (-1e6, -1e6)}, member=member, prefer={"mcr_method": "formula"})
    assert found.Mcr == pytest.approx(manual)


@pytest.mark.parametrize("at", [(), (0.5,), (0.15, 0.85)])
@pytest.mark.parametrize(
    ("of", "ends"), [(C200, 10), (section("I", h=200, b=60, b2=90, t=3), 12)], ids=["channel", "monosymmetric"]
)
def test_the_span_buckles_though_the_peak_is_on_a_braced_flange(of, ends, at):
    loads = {"w": 0.1, "ends": (-0.1 * L**2 / ends,) * 2}
    bottom = min(z for _, z in of.outline.points) - of.outline.plates[0].t / 2 - of.gross.z0
    peak = by_elements(of, loads, braces=[(x, bottom) for x in at or np.linspace(0, 1, 41)])
    bracing = Bracing("bottom", at=at, continuous=None if at else (0, 1))
    found = Checked(of=of, L=L, y=loads, member={"bracing": (bracing,)})
    assert found.Mcr == pytest.approx(peak, rel=0.01)


def test_a_slight_hogging_moment_leaves_a_joist_under_its_deck_alone():
    found = Checked(y={"w": 1, "ends": (-2e5, -2e5)}, member={"bracing": (Bracing("top", continuous=(0, 1)),)})
    assert found["ltb"] == pytest.approx(found["tension_bending"])


@pytest.mark.parametrize("psi", [1, 0.5, 0, -0.5, -1])
def test_auto_takes_no_table_more_than_3_percent_above_the_eigenvalue(psi):
    stocky, loads = section(h=100, b=50, t=4, r=3), {"ends": (1e6, psi * 1e6)}
    assert 0.97 < Checked(of=stocky, y=loads).Mcr / by_elements(stocky, loads) <= 1.03


@pytest.mark.parametrize("where", [{"at": (1.0,)}, {"continuous": (0, 1)}])
def test_an_envelope_does_not_hide_twisting_about_a_braced_flange(where):
    cantilever = {"supports": {"A": (np.inf,) * 6}, "member": {"bracing": (Bracing("bottom", **where),)}}
    known, envelope = (Checked(y={"ends": (-1e6, 0)}, envelope=each, **cantilever).Mcr for each in (False, True))
    assert envelope < 1.03 * known


def test_a_narrow_box_buckles_laterally():
    # Timoshenko and Gere's uniform moment, with Trahair's factor for the curvature before buckling.
    box = section("box", h=300, b=50, t=3, r=3)
    g, found = box.gross, Checked(of=box, L=10_000, y={"ends": (1e6, 1e6)})
    classical = np.pi / 10_000 * np.sqrt(box.material.E * g.Iz * box.material.G * g.It)
    assert found.Mcr == pytest.approx(classical / np.sqrt(1 - g.Iz / g.Iy), rel=0.005)
    assert found.chi_LT < 0.9


@pytest.mark.parametrize("sign", [1, -1])
def test_a_channel_buckles_under_a_uniform_weak_axis_moment(sign):
    # The closed form for a monosymmetric beam, Trahair, Flexural-Torsional Buckling of Structures, about z.
    g, E, G = C200.gross, C200.material.E, C200.material.G
    euler, j = (np.pi / L) ** 2 * E * g.Iy, sign * (g.y0 - g.Ryy / (2 * g.Iz))
    expected = euler * (j + np.sqrt(j**2 + (G * g.It + (np.pi / L) ** 2 * E * g.Iw) / euler))
    assert Checked(z={"ends": (sign * 1e5,) * 2}).Mcr_weak == pytest.approx(expected, rel=0.002)


def test_a_table_above_the_eigenvalue_gives_way_without_a_warning():
    table, found = (
        Checked(y={"w": 1}, KLT=0.5, prefer=prefer) for prefer in ({"mcr_method": "formula"}, {"stability": "members"})
    )
    assert found.Mcr == pytest.approx(by_elements(C200, {"w": 1}, lateral_fixed=True), rel=0.01)
    assert table.Mcr > 1.03 * found.Mcr
    assert not found.result.warnings


@pytest.mark.parametrize("sign", [1, -1])
def test_the_formula_gives_fixed_ends_the_factors_of_the_simple_span(sign):
    uniform = {"w": sign, "ends": (-sign * L**2 / 12,) * 2}
    central = {"points": [(0.5, sign * 1000)], "ends": (-sign * 1000 * L / 8,) * 2}
    for loads, expected in ((uniform, (1.132, 0.459)), (central, (1.365, 0.553))):
        found = Checked(y=loads, prefer={"mcr_method": "formula"})
        assert (found.C1, found.C2, found.zg) == pytest.approx((*expected, sign * 100))
        assert Checked(y=loads).Mcr == pytest.approx(by_elements(C200, loads), rel=0.01)
