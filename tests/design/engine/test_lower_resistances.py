"""A resistance that the engineer lowers does not lower a ratio."""

import pytest

import coldframe
from tests.design.engine.beams import Checked, section

SLIM = section(h=250, b=65, c=20, t=1.5, r=3)
MEMBERS = {"stability": "members"}
DIRECT, AISI = {"section_method": "direct strength"}, {"code": "AISI S100 LRFD"}


def rolled(**entry):
    return coldframe.Project(sections={"S": entry | {"material": "S355"}}).structure.sections["S"]


TEE = rolled(shape="T", h=200, b=200, t=10, tf=12, fabrication="welded")


@pytest.mark.parametrize(
    ("of", "prefer", "n", "moment", "key", "share"),
    [
        (TEE, {}, 0.05, "My-", "N_Rk", 0.3),
        (rolled(profile="IPE 600"), {}, -0.4, "My+", "My_Rk", 0.98),
        (SLIM, {}, 0.1, "Mz+", "Nt_Rd", 0.7),
        (SLIM, {}, 0.1, "Mz+", "net_area_ratio", 0.7),
        (SLIM, {}, -0.03, "Mz-", "N_Rk", 0.6),
        (SLIM, AISI, 0.1, "Mz+", "Nt_Rd", 0.7),
        (SLIM, DIRECT, -0.4, "My+", "N_Rk", 0.98),
        (SLIM, DIRECT, -0.03, "My+", "My_Rk", 0.98),
    ],
)
def test_no_ratio_falls(of, prefer, n, moment, key, share):
    member = {"of": of, "prefer": MEMBERS | prefer, "L": 800}
    r = Checked(N=-1, **member).result.resistance
    M_Rk = r.bending[moment].M_Rk
    member |= {"N": n * r.N_Rk, moment[1]: {"ends": (float(f"{moment[2]}0.6") * M_Rk,) * 2}}
    own = {"N_Rk": r.N_Rk, "Nt_Rd": r.Nt_Rd, "My_Rk": M_Rk, "net_area_ratio": 1}[key]
    before, after = Checked(**member), Checked(**member, **{key: share * own})
    assert before.result.ratios
    assert [check for check in before.result.ratios if after[check] < before[check] * (1 - 1e-9)] == []


@pytest.mark.parametrize(
    ("of", "annex", "N", "Mz", "stated", "key", "share"),
    [
        (SLIM, "A", -730, 0, {"K2z": 3}, "N_Rk", 0.4),
        (rolled(profile="HEA 200"), "B", -14_000, 0.5, {"L": 4000, "Ncr_TF": 3e4}, "N_Rk", 0.4),
        (rolled(profile="IPE 300"), "A", -110_000, 0, {}, "My_Rk", 0.95),
    ],
)
def test_a_lower_slenderness_in_the_interaction_factors_gains_nothing(of, annex, N, Mz, stated, key, share):
    member = {"of": of, "prefer": MEMBERS | {"k_factors": annex}, "L": 7000} | stated
    r = Checked(N=-1, **member).result.resistance
    My_Rk, Mz_Rk = r.bending["My+"].M_Rk, r.bending["Mz+"].M_Rk
    member |= {"N": N, "y": {"ends": (0.4 * My_Rk, 0)}, "z": {"ends": (Mz * Mz_Rk, 0)}}
    before, after = Checked(**member), Checked(**member, **{key: share * {"N_Rk": r.N_Rk, "My_Rk": My_Rk}[key]})
    assert after["compression_bending"] > before["compression_bending"]
    for check in ("interaction_y", "interaction_z"):
        assert after[check] >= before[check] * (1 - 1e-9)


def test_the_brief_sheet_says_where_the_sections_own_resistance_governs():
    project = coldframe.Project(
        analysis={"order": "first"},
        preferences=MEMBERS | {"generate_combinations": False},
        sections={"S": {"profile": "HEA 200", "material": "S355"}},
        nodes={"A": [0, 0, 0], "B": [4, 0, 0]},
        supports={"A": ["ux", "uy", "uz", "rx"], "B": ["uy", "uz", "rx"]},
        members={"M": {"nodes": ["A", "B"], "section": "S"}},
        cases={"L": {"type": "other", "loads": [{"node": "B", "Fx": -14, "My": 60, "Mz": 36}]}},
        combinations={"U": {"factors": {"L": 1}}},
        overwrites={"M": {"Ncr_TF": 30, "N_Rk": 760}},
    )
    result = coldframe.check(project)
    brief = result.explain("M", brief=True, show=False)
    said = "own resistance gives a higher ratio here"
    sections, members = str(brief).split("Member checks", 1)
    compression, interaction = members.split("Interaction about", 1)
    assert [said in part for part in (sections, compression, interaction)] == [False, False, True]
    assert said in brief._repr_html_()
