"""Expected values are the Specification's equations, computed here for one shape."""

import math
from dataclasses import replace

import pytest

from design.codes.aisi.basis import KSI
from design.codes.aisi.sections.effective import in_bending, in_compression
from design.engine import resistance_of
from design.inputs.settings import Overwrites, Preferences
from design.sections.resistance import NotCheckable
from frame.sections.section import Holes
from tests.design.aisi.members import ASD, IN, KIP, STUD, TRACK, section, strengths


def width(w, t, f, k):
    slenderness = math.sqrt(f * 12 * 0.91 / (k * 29500)) * w / t / math.pi
    return w * min((1 - 0.22 / slenderness) / slenderness, 1) if slenderness > 0.673 else w


@pytest.mark.parametrize("f", [50, 20])
def test_effective_area_with_too_small_a_lip(f):
    h, b, c, t, r = 8, 3, 0.45, 0.05, 0.1
    web, w, d, S = h - 2 * (r + t), b - 2 * (r + t), c - r - t, 1.28 * math.sqrt(29500 / f)
    R_I = d**3 * t / 12 / (t**4 * min(399 * (w / t / S - 0.328) ** 3, 115 * w / t / S + 5))
    k = 3.57 * R_I ** max(0.582 - w / t / 4 / S, 1 / 3) + 0.43
    kept = width(web, t, f, 4) + 2 * width(w, t, f, k) + 2 * R_I * width(d, t, f, 0.43) + 2 * math.pi * (r + t / 2)
    found = in_compression(section(h=h, b=b, c=c, t=t, r=r), f * KSI)
    assert R_I < 1
    assert pytest.approx(kept * t, rel=1e-3) == found.A / IN**2


@pytest.mark.parametrize("b", [1.5, 4])
def test_a_deep_web_loses_more_beside_a_narrow_flange(b):
    found = in_bending(section("box", h=12, b=b, t=0.06, r=0.1), 1j, 50 * KSI)
    w, y_c = 12 - 0.32, found.y_c / IN
    psi = (w - (y_c - 0.16)) / (y_c - 0.16)
    b_e = width(w, 0.06, 50 * (y_c - 0.16) / y_c, 4 + 2 * (1 + psi) ** 3 + 2 * (1 + psi))
    kept = b_e / (1 + psi) if 12 / b > 4 else b_e / (3 + psi) + b_e / 2
    lost = [(end - start) / IN for flat, (start, end) in found.lost.items() if flat.width > 10 * IN]
    assert lost == pytest.approx([y_c - 0.16 - kept] * 2, rel=1e-3)


def test_a_vanishing_lip_adds_next_to_nothing():
    plain = strengths(section(h=8, b=2.5, t=0.06, r=0.06))
    lipped = strengths(section(h=8, b=2.5, c=0.125, t=0.06, r=0.06))
    assert plain.A_eff < lipped.A_eff < 1.1 * plain.A_eff
    assert plain.bending["My+"].W_com < lipped.bending["My+"].W_com < 1.1 * plain.bending["My+"].W_com


@pytest.mark.parametrize(("ratio", "LRFD", "allowed"), [(1, 0.9 * 50, 50 / 1.67), (0.8, 0.75 * 52, 52 / 2)])
def test_tension_yields_or_ruptures(ratio, LRFD, allowed):
    track = section(**TRACK)
    for code, stress in (("AISI S100 LRFD", LRFD), (ASD, allowed)):
        found = resistance_of(track, Preferences(code=code), 0.0, Overwrites(net_area_ratio=ratio))
        assert found.Nt_Rd == pytest.approx(stress * KSI * track.gross.A)


def test_asd_and_lrfd_share_their_nominal_strengths():
    design, allowable = strengths(section()), strengths(section(), ASD)
    assert design.Nc_Rd / allowable.Nc_Rd == pytest.approx(0.85 * 1.8)
    assert design.bending["Mz-"].Mc_Rd / allowable.bending["Mz-"].Mc_Rd == pytest.approx(0.9 * 1.67)
    assert design.Vy_Rd / allowable.Vy_Rd == pytest.approx(0.95 * 1.6)


def test_beyond_the_limits_the_factors_of_a_rational_analysis_apply():
    wide = strengths(section(h=6, b=4, t=0.05, r=0.1))
    assert wide.Nc_Rd == pytest.approx(0.8 * wide.N_Rk)
    assert "d/t of an unstiffened element = 77 exceeds 60" in wide.warnings[0]
    deep = strengths(section(h=12, b=2, t=0.05, r=0.1))  # a limit for flexure alone
    assert deep.Nc_Rd == pytest.approx(0.85 * deep.N_Rk)
    assert deep.bending["My+"].Mc_Rd == pytest.approx(0.8 * deep.bending["My+"].M_Rk)
    assert not strengths(section()).warnings


def test_holes_keep_the_method_and_weaken_the_web_in_shear():
    solid = section(**STUD | {"t": 0.1, "r": 0.1})
    web = next(k for k, plate in enumerate(solid.outline.plates) if plate.name == "web")
    found = strengths(replace(solid, holes=(Holes(web, 1.5 * IN, 4 * IN, 24 * IN),)))
    h = 3.625 - 0.4
    assert found.method == "effective width"
    assert found.Vz_Rd / KIP == pytest.approx(0.8 * 0.6 * 50 * h * 0.1 * (h - 1.5) / 2 / 5.4)


def test_materials_that_the_specification_does_not_cover():
    with pytest.raises(NotCheckable, match="ductility"):
        strengths(section(Fy=80, Fu=82, **TRACK))
    with pytest.raises(NotCheckable, match="thicker wall"):
        strengths(section("pipe", D=12, t=0.04))
    assert "29,500" in strengths(section(E=30450, **TRACK)).warnings[0]
