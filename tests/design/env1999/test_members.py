"""Expected values are closed forms of 4.6 and 4.7 of Ghersi, Landolfo and Mazzolani (2002)."""

import math
from dataclasses import replace

import pytest

from design.codes.env1999.cross_section import SUPERSEDED
from design.engine import design, explain, resistance_of
from design.record.steps import Step
from frame.materials import GRADES
from frame.model import Bearing, Bracing
from tests.design.engine.beams import Checked, job
from tests.design.env1999.test_sections import CHANNEL, ENV, make

TUBE = {"h": 63, "b": 43, "t": 3, "r": 0}
BOX, C = make("box", TUBE), make("C", CHANNEL)
HAT = make("hat", {"h": 100, "b": 180, "c": 40, "t": 2, "r": 3})
BRACED = {"bracing": (Bracing("both", continuous=(0, 1)),)}
OWN = resistance_of(BOX, ENV)
CODE = {"code": "ENV 1999"}


def checked(of=BOX, **arguments):
    return Checked(of=of, prefer=CODE, **{"L": 2000} | arguments)


def uniform(M):
    return {"ends": (M, M)}


@pytest.mark.parametrize(("grade", "alpha", "plateau"), [("6082-T6", 0.2, 0.1), ("5083-O", 0.32, 0.0)])
def test_flexural_buckling(grade, alpha, plateau):
    section = make("box", TUBE | {"h": 43}, GRADES[grade])
    N_Rk = 480 * section.material.fy
    slenderness = math.sqrt(N_Rk / (math.pi**2 * 70000 * section.gross.Iz / 2000**2))
    phi = 0.5 * (1 + alpha * (slenderness - plateau) + slenderness**2)
    Nb_Rd = N_Rk / 1.1 / (phi + math.sqrt(phi**2 - slenderness**2))
    found = checked(section, N=-1e4)
    assert (found.Nb_Rd, found["buckling"], found.gamma_M1) == pytest.approx((Nb_Rd, 1e4 / Nb_Rd, 1.1))
    assert found.result.status == "pass"


def test_combined_forces():
    M_y, M_z = OWN.bending["My+"].Mc_Rd, OWN.bending["Mz+"].Mc_Rd
    pulled = checked(N=0.2 * OWN.Nt_Rd, y=uniform(0.3 * M_y), z=uniform(-0.1 * M_z))
    assert pulled["tension_bending"] == pytest.approx(0.6)
    pushed = checked(N=-5e3, y=uniform(0.3 * M_y), z=uniform(-0.1 * M_z))
    assert pushed["compression_bending"] == pytest.approx(5e3 / OWN.Nc_Rd + 0.4)
    amplified = 0.3 / (1 - 5e3 / pushed.Ncr_y) + 0.1 / (1 - 5e3 / pushed.Ncr_z)
    assert pushed["interaction_z"] == pytest.approx(5e3 / pushed.Nb_Rd + amplified)
    sheared = checked(L=200, y={"ends": (0, 0.8 * M_y)})
    assert sheared["shear_bending"] == pytest.approx(math.hypot(0.8, 0.8 * M_y / 200 / OWN.Vz_Rd) / math.sqrt(1.05))


def test_the_shift_counts_where_it_does_harm():
    own = resistance_of(C, ENV)
    harmful = 1e3 * own.e_y / own.bending["Mz-"].Mc_Rd
    assert checked(C, N=-1e3)["compression_bending"] == pytest.approx(1e3 / own.Nc_Rd + harmful)
    opposed = checked(C, N=-1e3, z=uniform(1e5))
    assert opposed["compression_bending"] == pytest.approx(1e3 / own.Nc_Rd + 1e5 / own.bending["Mz+"].Mc_Rd)


def test_a_wide_box_is_the_tall_one_turned():
    tall = checked(N=-5e3, y=uniform(4e5), z=uniform(1e5), kyy=1.3)
    wide = checked(make("box", TUBE | {"h": 43, "b": 63}), N=-5e3, z=uniform(4e5), y=uniform(1e5), kzz=1.3)
    assert (wide["interaction_y"], wide.chi_y) == pytest.approx((tall["interaction_z"], tall.chi_z))


@pytest.mark.parametrize("N", [-4e4, -1e5, -1e9])
def test_beyond_the_critical_force_it_keeps_failing(N):
    assert checked(N=N, y=uniform(1e4)).result.status == "fail"


@pytest.mark.parametrize(
    ("arguments", "remedy", "word"),
    [
        ({"of": C, "y": uniform(1e6)}, {"member": BRACED}, "lateral-torsional"),
        ({"of": make("2C", CHANNEL), "N": -2e4}, {"member": BRACED}, "ENV 1999: torsional"),
        ({"of": make("polyline", {"points": [[0, 0], [80, 0], [60, 50], [20, 50]], "closed": True, "t": 3, "r": 0}),
          "N": -1e4}, {"L": 300}, "k1"),
        ({"N": -6e3, "y": uniform(1.4e6)}, {"kyy": 1.0}, "interaction factors"),
        ({"of": HAT, "z": uniform(5e6), "member": BRACED}, {"z": uniform(-5e6)}, "brims"),
        ({"N": 1e4, "net_area_ratio": 0.8}, {"Nt_Rd": 5e4}, "net section"),
        ({"member": {"bearings": (Bearing(length=50),)}},
         {"member": {"bearings": (Bearing(cleated=True),)}}, "crippling"),
        ({"y": {"w": 1}, "member": {"load_offset": 100.0}}, {"member": {}}, "twisted"),
    ],
)  # fmt: skip
def test_a_member_that_needs_a_missing_rule_cannot_pass(arguments, remedy, word):
    result = checked(**arguments).result
    assert result.status == "not checked"
    assert any(word in text for text in result.warnings)
    assert checked(**arguments | remedy).result.status == "pass"


@pytest.mark.parametrize("kind", ["frame", "truss", "tie"])
def test_an_open_section_in_tension_passes(kind):
    assert checked(C, N=1e4, member={"type": kind}).result.status == "pass"


def test_idle_choices_are_warned_about():
    given = job(of=BOX, N=-1e3, prefer=CODE | {"gamma_M1": 1.5, "sources": {"gamma_M1": "overwrite"}}, curve_y="a")
    result = design(given)
    assert result.warnings == (SUPERSEDED, "ENV 1999 has no use for these preferences: gamma_M1.")
    assert "ENV 1999 has no use for these overwrites: curve_y." in result.members["M"].warnings
    assert design(replace(given, preferences=ENV)).members["M"].ratios == result.members["M"].ratios


@pytest.mark.parametrize("section", [BOX, C, HAT, make("Z", CHANNEL)])
def test_the_sheet_shows_every_ratio(section):
    sheet = explain(job(of=section, L=2000, N=-5e3, y={"w": 0.5}, z={"w": 0.1}, prefer=CODE), "M")
    written = [each.expression.value for each in sheet.entries if isinstance(each, Step)]
    assert len(sheet.result.ratios) == 8
    assert all(pytest.approx(ratio.value) in written for ratio in sheet.result.ratios.values())
    assert {"t_eff", "N_c_Rd", "M_c_Rd_com"} <= {
        each.symbol for each in sheet.section_entries if isinstance(each, Step)
    }
