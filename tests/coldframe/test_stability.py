"""Frames that buckle in ways their members' own lengths do not show, run through the command line."""

import math

import pytest

from tests.coldframe.support import C200, run_json, saved

SECTIONS = {
    "C": C200,
    "2C": {"shape": "2C", "h": 250, "b": 75, "c": 20, "t": 2.5, "r": 3, "material": "S350GD"},
    "box": {"shape": "box", "h": 100, "b": 100, "t": 4, "r": 4, "material": "S355"},
    "flat box": {"shape": "box", "h": 200, "b": 40, "t": 4, "r": 4, "material": "S355"},
}
PORTAL = {"A": [0, 0, 0], "B": [0, 0, 3], "C": [6, 0, 3], "D": [6, 0, 0]}
BEAM = {"A": [0, 0, 0], "B": [4, 0, 0]}
PIN = {"type": "truss"}


def model(nodes, members, supports, loads, section="box", **analysis):
    """A member is named by its two one-letter nodes."""
    return {
        "format": 1,
        "analysis": analysis,
        "preferences": {"generate_combinations": False},
        "sections": SECTIONS,
        "nodes": nodes,
        "supports": supports,
        "members": {name: {"nodes": list(name), "section": section} | keys for name, keys in members.items()},
        "cases": {"P": {"type": "dead", "loads": loads}},
        "combinations": {"U": {"factors": {"P": 1}}},
    }


def checked(folder, document, status):
    return run_json("check", saved(folder, document), status=status)["members"]


def value(member, name):
    return member["parameters"][name]["value"]


def leaning(scale=1.0, leaner=92, **analysis):
    """alpha_cr is 1.18 / scale, while the chart's K2 implies 3.75 / scale."""
    nodes = PORTAL | {"E": [12, 0, 0], "F": [12, 0, 3]}
    loads = [{"node": ["B", "C"], "Fz": -20 * scale}, {"node": "F", "Fz": -leaner * scale}]
    members = {"AB": {}, "BC": {}, "DC": {}, "EF": PIN, "CF": PIN}
    return model(nodes, members, dict.fromkeys("ADE", "pinned"), loads, plane="XZ", **analysis)


@pytest.mark.parametrize("analysis", [{"order": "first"}, {"sway_imperfection": False}])
def test_a_column_that_others_lean_on_gets_the_length_of_the_storey(tmp_path, analysis):
    """Yura's storey rule: K grows with the root of the whole load over that on the rigid frame."""
    column = checked(tmp_path, leaning(1.1, **analysis), 1)["AB"]
    assert (column["status"], column["check"]) == ("fail", "frame_buckling")
    assert value(column, "Lcr_ip") == pytest.approx(3 * 2.635 * math.sqrt(132 / 40), rel=0.04)
    alone = checked(tmp_path, leaning(leaner=0, **analysis), 0)["AB"]
    assert not alone["warnings"]
    assert value(column, "K2y") == value(alone, "K2y")


def test_the_member_method_alone_says_that_it_leaves_out_the_columns_that_lean(tmp_path):
    document = leaning(order="first")
    document["preferences"]["stability"] = "members"
    found = run_json("check", saved(tmp_path, document))
    assert "frame as a whole" in found["conditions"][0]
    assert "lean on" in found["members"]["EF"]["warnings"][0] + " ".join(found["members"]["AB"]["warnings"])


@pytest.mark.parametrize(("stiffness", "status"), [(1, 0), (2e-4, 1)])
@pytest.mark.parametrize("swaying_post", [False, True])
def test_a_strut_on_a_soft_prop_does_not_pass_on_half_its_length(tmp_path, stiffness, status, swaying_post):
    nodes = {"A": [0, 0, 0], "B": [3, 0, 0], "C": [6, 0, 0], "D": [3, 0, -3]}
    members = {"AC": {"bracing": [{"flange": "both", "spacing": 1}]}, "DB": PIN | {"modifiers": {"A": stiffness}}}
    supports, loads = {"A": "pinned", "C": ["uz"], "D": "pinned"}, [{"node": "C", "Fx": -135}]
    if swaying_post:
        nodes, members = nodes | {"E": [9, 0, 0], "F": [9, 0, 3]}, members | {"EF": {}}
        supports, loads = supports | {"E": "fixed"}, [*loads, {"node": "F", "Fz": -1}]
    strut = checked(tmp_path, model(nodes, members, supports, loads, plane="XZ"), status)["AC"]
    assert strut["status"] == ("fail" if status else "pass")


def test_the_tip_beyond_a_brace_keeps_its_effective_length(tmp_path):
    """The analysis has no sideways second-order effect there. The overhang buckles over about 2 a + 0.7 b."""
    nodes, loads = {"A": [0, 0, 0], "B": [0, 0, 3]}, [{"node": "B", "Fz": -100}]
    members = {"AB": {"bracing": [{"flange": "both", "at": [0.7]}]}}
    post = checked(tmp_path, model(nodes, members, {"A": "fixed"}, loads, "flat box"), 1)["AB"]
    assert value(post, "K2z") * value(post, "Lz") == pytest.approx(2 * 0.9 + 0.7 * 2.1)
    assert value(post, "K2y") == 1


def test_a_column_with_one_brace_fails_past_the_euler_load_of_its_halves(tmp_path):
    nodes, supports = {"A": [0, 0, 0], "B": [0, 0, 6]}, {"A": "pinned", "B": ["ux", "uy"]}
    members = {"AB": {"bracing": [{"flange": "both", "at": [0.5]}]}}
    document = model(nodes, members, supports, [{"node": "B", "Fz": -125}], "flat box")
    column = checked(tmp_path, document, 1)["AB"]
    assert column["ratios"]["buckling"] > 125 / value(column, "Ncr_z") > 1
    assert any("not to alpha_cr" in text for text in run_json("analyse", tmp_path / "model.toml")["assumptions"])


def test_a_rigid_beam_keeps_the_head_of_a_fixed_column_from_twisting(tmp_path):
    def Mcr(status, beam=None, **analysis):
        members, loads = {"AB": {}, "BC": beam or {}, "DC": {}}, [{"member": "BC", "direction": "Z", "w": -1}]
        document = model(PORTAL, members, {"A": "fixed", "D": "fixed"}, loads, "2C", order="first", **analysis)
        return value(checked(tmp_path, document, status)["AB"], "Mcr")

    between_forks = Mcr(0, plane="XZ")
    assert Mcr(0) == pytest.approx(between_forks, rel=0.02)
    assert Mcr(1, {"release_i": ["Mz"], "release_j": ["Mz"]}) < between_forks / 10


def test_a_free_thermal_bow_is_in_equilibrium(tmp_path):
    """The ends turn by alpha dT/dz L / 2, and nothing is stressed."""
    document = model(BEAM, {"AB": {}}, {"A": "pinned", "B": ["uy", "uz"]}, [{"member": "AB", "gradient_z": 100}], "C")
    found = run_json("analyse", saved(tmp_path, document))
    assert found["results"]["U"]["displacements"]["B"][4] == pytest.approx(1.2e-5 * 100 * 4 / 2)
    assert not any(found["results"]["U"]["members"]["AB"]["My"])
    assert "No member carries any force" in found["warnings"][0]


@pytest.mark.parametrize(("twist", "warned"), [(0.18, False), (0.22, True)])
def test_a_large_twist_brings_a_warning(tmp_path, twist, warned):
    path = saved(tmp_path, {"format": 1, "sections": SECTIONS})
    torque = twist * 210_000 / 2.6 * run_json("section", path, "C")["gross"]["It"] / 4000 / 1e6
    document = model(BEAM, {"AB": {}}, {"A": "fixed"}, [{"node": "B", "Mx": torque}], "C")
    assert any("twist" in text for text in run_json("analyse", saved(tmp_path, document))["warnings"]) == warned
