"""Expected forces are the closed forms of a simple span: w L² / 8 and w L / 2."""

import pickle
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest

import coldframe
from coldframe.pipeline.reductions import apply_reductions, reduced_combinations
from frame.forces import LoadSet, Solution, StationForces
from frame.loads import Combination, LoadCase
from tests.coldframe.support import DEAD, LIVE, SPAN, ULTIMATE, beams, load, moment

CRANE = {"crane": {"type": "other", "loads": load(50)}}


def check(**changes):
    return coldframe.check(coldframe.Project(**beams(**changes)))


def largest_moment(result, member):
    forces = result.solution.forces
    return forces.values[4, forces.rows("ULS"), forces.stations(member)].max() / 1e6


def test_every_public_name_exists():
    assert all(getattr(coldframe, name) for name in coldframe.__all__)
    with pytest.raises(AttributeError):
        coldframe.nothing  # noqa: B018


def test_the_member_table_is_in_the_models_units(checked):
    row = checked.members.loc["B1"]
    assert checked.ok
    assert (row["status"], row["combination"]) == ("pass", ULTIMATE)
    assert (row["x"], row["My"]) == pytest.approx((SPAN / 2, moment()))
    assert checked.members.attrs["units"]["My"] == "kNm"
    assert row["ratio"] == checked.to_dict()["members"]["B1"]["ratio"]


def test_other_units_change_values_and_not_ratios(checked):
    document = beams(units={"length": "mm", "force": "N"})  # a kN/m is a N/mm
    document["nodes"] = {name: [1000 * value for value in point] for name, point in document["nodes"].items()}
    for member in document["members"].values():
        member["bracing"] = [{"flange": "both", "spacing": 1000}]
    small = coldframe.check(coldframe.Project(**document)).to_dict()["members"]["B1"]
    large = checked.to_dict()["members"]["B1"]
    assert small["ratios"] == pytest.approx(large["ratios"])
    assert (small["x"], small["forces"]["My"]) == pytest.approx((2000, moment() * 1e6))
    assert small["parameters"]["Mcr"]["value"] == pytest.approx(large["parameters"]["Mcr"]["value"] * 1e6)


def test_recheck_reuses_the_forces_and_adds_up(checked):
    first = checked.recheck(overwrites={"B1": {"My_Rk": 5}})
    second = first.recheck({"B2": {"design": False}})
    assert second.solution is checked.solution
    assert list(second.members["status"]) == ["fail", "excluded"]
    assert list(checked.members["status"]) == ["pass", "pass"]
    assert first.input_hash != checked.input_hash


def test_recheck_analyses_again_for_a_new_section(checked):
    changed = checked.recheck({"B1": {"section": "C150"}})
    assert changed.solution is not checked.solution
    assert changed.to_dict()["members"] == check(overwrites={"B1": {"section": "C150"}}).to_dict()["members"]


def test_each_member_takes_its_own_live_load_reduction(checked):
    one = checked.recheck({"B1": {"live_load_reduction": 0.7}})
    both = one.recheck({"B2": {"live_load_reduction": 0.5}})
    assert [largest_moment(one, name) for name in ("B1", "B2")] == pytest.approx([moment(0.7 * LIVE), moment()])
    assert [largest_moment(both, n) for n in ("B1", "B2")] == pytest.approx([moment(0.7 * LIVE), moment(0.5 * LIVE)])
    assert both.solution.forces.load_sets == checked.solution.forces.load_sets
    assert both.solution.reactions["A"] == pytest.approx(checked.solution.reactions["A"])


def test_a_variant_that_only_the_reduced_combination_has_is_kept():
    full, factors = Combination("U", {"live": 1.5}), {"b": 0.5}
    reduced = reduced_combinations([full], {"live": LoadCase("live", "live", reducible=True)}, factors)
    less = reduced["U", 0.5]
    load_sets = (LoadSet("U", full, "sway +X"), LoadSet("r", less, "sway +X"), LoadSet("s", less, "sway -X"))
    values = np.broadcast_to(np.array([1.0, 2.0, 3.0])[:, None], (6, 3, 4))
    forces = StationForces(load_sets, ("a", "b"), np.array([0, 2, 4]), np.array([0.0, 1, 0, 1]), values)
    merged = apply_reductions(Solution(forces), reduced, factors).forces
    assert [(each.name, each.combination) for each in merged.load_sets] == [("U", full), ("U [sway -X]", full)]
    assert merged.values[0].tolist() == [[1, 1, 2, 2], [1, 1, 3, 3]]


def test_a_reduction_with_nothing_to_reduce_warns():
    cases = {"dead": {"type": "dead", "loads": load(DEAD)}}
    result = check(cases=cases, overwrites={"B1": {"live_load_reduction": 0.5}})
    assert any("live_load_reduction has no effect" in warning for warning in result.warnings)


@pytest.mark.parametrize("own", [{}, {"S": {"limit_state": "SLS", "factors": {"crane": 0.01}}}])
def test_a_load_in_no_ultimate_combination_bars_a_pass(own):
    result = check(cases=beams()["cases"] | CRANE, combinations=own)
    assert not result.ok
    assert list(result.members["status"]) == ["not checked"] * 2
    assert "crane" in result.members.loc["B1", "warnings"]
    assert not result.recheck({"B1": {"Lz_ratio": 0.1}}).ok


def test_a_load_left_out_of_the_users_own_combinations_is_named():
    own = {"U": {"factors": {"dead": 1.35, "live": 1.5}}}
    result = check(cases=beams()["cases"] | CRANE, combinations=own, preferences={"generate_combinations": False})
    assert result.ok
    assert any("crane" in warning for warning in result.warnings)


def test_nothing_is_checked_without_an_ultimate_combination(tmp_path):
    own = {"S": {"limit_state": "SLS", "factors": {"dead": 1}}}
    result = check(combinations=own, preferences={"generate_combinations": False}, overwrites={"B2": {"design": False}})
    assert not result.ok
    assert list(result.members["status"]) == ["not checked", "excluded"]
    assert result.to_dict()["members"]["B1"]["ratio"] is None
    result.to_excel(tmp_path / "empty.xlsx", stations=True)


def test_an_executor_gives_the_same_result(checked):
    calls = []
    with ThreadPoolExecutor(1) as executor:
        result = coldframe.check(checked.project, executor=executor, progress=lambda *counts: calls.append(counts))
    assert pickle.loads(pickle.dumps(result)).to_dict() == checked.to_dict()
    assert calls[-1][0] == calls[-1][1]


def test_the_tables_of_an_analysis(checked):
    result = coldframe.analyse(checked.project, cases=True)
    assert result.reactions.loc[("live", "A"), "Fz"] == pytest.approx(LIVE * SPAN / 2)
    assert result.forces["My"]["dead"]["B2"].max() == pytest.approx(DEAD * SPAN**2 / 8)
    assert result.displacements.loc[("dead", "A"), "ry"] > 0
    assert coldframe.combinations(checked.project).table.loc[ULTIMATE, "live"] == 1.5


def test_a_case_with_no_loads_is_named():
    document = beams()
    document["cases"]["snow"] = {"type": "snow"}
    assert "Load cases with no loads: snow." in coldframe.check(coldframe.Project(**document)).warnings


@pytest.mark.parametrize(("code", "reused"), [("EN 1993-1-3", True), ("AISI S100 LRFD", False)])
def test_another_yield_strength_is_analysed_again_where_the_code_softens_members_by_it(code, reused):
    document = beams(preferences={"code": code, "generate_combinations": False})
    first = coldframe.check(coldframe.Project(**document, combinations={"U": {"factors": {"dead": 1, "live": 1}}}))
    assert (first.recheck({"B1": {"fy": 200}}).solution is first.solution) is reused
