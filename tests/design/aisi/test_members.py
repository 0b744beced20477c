"""Expected values are the Specification's equations, computed here from the gross properties."""

import math
from dataclasses import replace

import numpy as np
import pytest

from design.engine import design, explain
from design.record.steps import Step
from frame.model import Bearing, Bracing
from tests.design.aisi.members import ASD, BRACED, IN, KIP, LRFD, member, section
from tests.design.engine.beams import job

L = 2500
STUD = section()
E, G, FY = STUD.material.E, STUD.material.G, STUD.material.fy
UNIFORM = {"ends": (3e5, 3e5)}


def euler(I, length=L):
    return math.pi**2 * E * I / length**2


def twisting(g):
    return G * g.It + euler(g.Iw)


def test_critical_moment_of_a_channel_a_z_and_a_box():
    zed, box = section("Z", h=8, b=2.25, c=0.7, t=0.06, r=0.1), section("box", h=8, b=1, t=0.06, r=0.1)
    for of, share in ((STUD, 1), (zed, 0.5), (box, 1)):
        found = member(of=of, L=L, y=UNIFORM)
        assert found.Mcr == pytest.approx(share * math.sqrt(euler(of.gross.Iz) * twisting(of.gross)), rel=1e-3)


def test_load_height_lowers_the_critical_moment_and_never_raises_it():
    plain = 12.5 / 11 * math.sqrt(euler(STUD.gross.Iz) * twisting(STUD.gross))
    top = max(z for _, z in STUD.outline.points)
    assert member(L=L, y={"w": 0.3}, za=top).Mcr < 0.75 * plain
    assert member(L=L, y={"w": 0.3}).Mcr < 0.75 * plain
    assert member(L=L, y={"w": -0.3}, za=top).Mcr == pytest.approx(plain)
    for by_equation in (
        member(L=L, y={"w": 0.3}, C1=12.5 / 11),
        member(L=L, y={"w": 0.3}, prefer={"mcr_method": "formula"}),
    ):
        assert by_equation.Mcr == pytest.approx(plain)
        assert any("load height" in text for text in by_equation.result.warnings)


def test_a_channel_twists_under_weak_axis_bending_with_its_lips_compressed():
    g, moment = STUD.gross, 1e5
    j, P = 0.5 * g.Ryy / g.Iz - g.y0, euler(g.Iy, 5000)
    Mcr = P * (math.sqrt(j**2 + (G * g.It + euler(g.Iw, 5000)) / P) - j)  # elastic, so Mn = Mcr
    assert member(L=5000, z={"ends": (moment, moment)})["interaction_z"] == pytest.approx(
        moment / (0.9 * Mcr), rel=1e-3
    )
    assert member(L=5000, z={"ends": (-moment, -moment)}).result.governing.value < 0.3 * moment / (0.9 * Mcr)


@pytest.mark.parametrize(("code", "alpha"), [(LRFD, 1), (ASD, 1.6)])
def test_first_order_moments_are_amplified(code, alpha):
    found = member(code, L=L, N=-4e3, y=UNIFORM)
    B_1 = 1 / (1 - alpha * 4e3 / (0.9 * euler(STUD.gross.Iy)))
    assert found["interaction_z"] == pytest.approx(4e3 / found.Nb_Rd + B_1 * 3e5 / found.Mb_Rd)
    assert member(code, L=L, N=-4e3, y={"ends": (3e5, -3e5)}).B1y == 1


@pytest.mark.parametrize(
    ("kind", "amplified"),
    [({}, ""), ({"type": "truss"}, "yz"), ({"bracing": (Bracing("both", at=(0.5,)),)}, "z")],
)
def test_second_order_moments_only_where_the_analysis_left_the_bowing_out(kind, amplified):
    first = job(of=STUD, L=L, N=-4e3, y={"w": 0.2}, z={"w": 0.05}, member=kind, prefer={"code": LRFD})
    found = design(replace(first, forces=replace(first.forces, second_order=True))).members["M"].parameters
    assert "".join(axis for axis in "yz" if found[f"B1{axis}"].value > 1) == amplified


def test_tension_adds_at_one_face_and_relieves_the_other():
    found = member(N=2e4, y={"ends": (1e6, 1e6)}, member=BRACED)
    S_ft = STUD.gross.Iy / (3.625 * IN / 2)
    assert found["tension_bending"] == pytest.approx(2e4 / (0.9 * FY * STUD.gross.A) + 1e6 / (0.9 * FY * S_ft))


def test_bending_with_shear_takes_the_local_strength():
    found = member(L=400, y={"points": [(0.5, 2e4)]}, member=BRACED)
    M_alo = found.result.resistance.limit_states["My+ local"][0]
    assert found["shear_bending"] == pytest.approx(math.hypot(2e6 / M_alo, 1e4 / found.Vz_Rd))


def test_an_angle_takes_an_eccentricity_of_a_thousandth():
    slender = section("angle", h=3, b=3, t=0.1, r=0.1)
    found = member(of=slender, L=1000, N=-5e3)
    assert found.result.ratios["interaction_z"].shares[2] > 5e3 / found.result.resistance.bending["Mz+"].Mc_Rd * 0.999
    stocky = member(of=section("angle", h=2, b=2, t=0.25, r=0.1), L=1000, N=-5e3)
    assert stocky["interaction_z"] == stocky["buckling"]


def test_a_pair_of_channels_slips_between_its_fasteners():
    pair = section("2C", h=6, b=1.625, c=0.5, t=0.0566, r=0.0849)
    slenderness = math.hypot(L / math.sqrt(pair.gross.Iz / pair.gross.A), 15)
    assert member(of=pair, L=L, N=-1e3).Ncr_z == pytest.approx(math.pi**2 * E * pair.gross.A / slenderness**2)


def test_only_the_engineer_takes_k_below_one():
    fixed = {"A": (math.inf,) * 6, "B": (0,) + (math.inf,) * 5}
    assert member(L=L, N=-1e3, supports=fixed).Ncr_z == pytest.approx(euler(STUD.gross.Iz))
    assert member(L=L, N=-1e3, K2z=0.5).Ncr_z == pytest.approx(4 * euler(STUD.gross.Iz))


@pytest.mark.parametrize("method", ["effective width", "direct strength"])
def test_more_load_or_length_never_helps(method):
    def ratio(length, N):
        return member(L=length, N=-N, y=UNIFORM, prefer={"section_method": method}).result.governing.value

    assert np.all(np.diff([ratio(length, 3e3) for length in (300, 800, 1500, 3000, 9000)]) > 0)
    assert np.all(np.diff([ratio(L, N) for N in (1e3, 2e4, 8e4, 1e5, 1e6)]) > 0)


def test_a_section_drawn_on_its_side_gets_the_same_ratio():
    upright, flat = section("box", h=6, b=2, t=0.06, r=0.1), section("box", h=2, b=6, t=0.06, r=0.1)
    a = member(of=upright, N=-1e4, y={"w": 1}, z={"w": 0.1})
    b = member(of=flat, N=-1e4, z={"w": 1}, y={"w": 0.1})
    assert (a["interaction_z"], a.B1y, a.Mb_Rd) == pytest.approx((b["interaction_y"], b.B1z, b.Mb_Rd))


def test_what_is_not_checked_is_listed_or_bars_a_pass():
    load = {"L": 1000, "y": {"w": 0.3}}
    listed = member(**load).result
    assert listed.status == "pass"
    assert {text.split(" (")[0] for text in listed.omissions} >= {"Web crippling", "Torsion"}
    assert not any(
        "crippling" in t for t in member(**load, member={"bearings": (Bearing(cleated=True),)}).result.omissions
    )
    for stated in ({"bearings": (Bearing(50),)}, {"load_offset": "web"}):
        assert member(**load, member=stated).result.status == "not checked"
    twisted = job(of=STUD, **load, prefer={"code": LRFD})
    twisted.forces.values[3] = 2e3
    assert design(twisted).members["M"].status == "not checked"


def test_eurocode_overwrites_are_flagged_or_refused():
    flagged = member(N=-1e3, kyy=1.2, curve_y="a").result
    assert flagged.status == "pass"
    assert any("no effect under AISI S100: kyy, curve_y" in text for text in flagged.warnings)
    assert member(N=-1e3, N_Rk=50 * KIP).result.status == "not checked"
    assert member(y=UNIFORM, Mcr=4e5).Mb_Rd == pytest.approx(0.9 * 4e5)


@pytest.mark.parametrize("method", ["effective width", "direct strength"])
def test_the_sheet_arrives_at_the_ratios_and_cites_no_eurocode(method):
    sheet = explain(
        job(of=STUD, L=L, N=-3e3, y={"w": 0.3}, z={"w": 0.05}, prefer={"code": ASD, "section_method": method}), "M"
    )
    steps = [entry for entry in (*sheet.section_entries, *sheet.entries) if isinstance(entry, Step)]
    for ratio in sheet.result.ratios.values():
        assert any(step.expression.value == pytest.approx(ratio.value) for step in steps)
    assert not any("EN" in step.clause for step in steps)
