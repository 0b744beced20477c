"""Members with sheeting: computed values, what must not change a ratio, and what must not pass."""

import copy
import math

import numpy as np
import pytest

import coldframe
from design.codes.en1993.purlins.flange import free_flange, lateral_action
from design.restraints.sheeting import twist_stiffness

ZED = {"shape": "Z", "h": 200, "b": 65, "b2": 60, "c": 20, "t": 2, "r": 3, "material": "S350GD"}


def model(spans=(6,), loads=(1.5,), section=ZED, sheeting=None, **member):
    """A purlin along X, span by span, under an upward load on each."""
    x = np.cumsum([0, *spans]).tolist()
    own = {"section": "S", "sheeting": "Roof", **member}
    return {
        "analysis": {"order": "first", "shear_deformation": False},
        "preferences": {"generate_combinations": False, "stability": "members"},
        "sections": {"S": dict(section)},
        "sheeting": {"Roof": sheeting or {"C_D": 1.0}},
        "nodes": {f"N{k}": [at, 0, 0] for k, at in enumerate(x)},
        "supports": {f"N{k}": ["ux"] * (not k) + ["uy", "uz", "rx"] for k in range(len(x))},
        "members": {f"P{k}": {"nodes": [f"N{k}", f"N{k + 1}"], **own} for k in range(len(spans))},
        "cases": {
            "W": {
                "type": "other",
                "loads": [{"member": f"P{k}", "direction": "Z", "w": w} for k, w in enumerate(loads)],
            }
        },
        "combinations": {"U": {"factors": {"W": 1}}},
    }


def members(document):
    return coldframe.check(coldframe.Project(**document)).design.members


def worst(document, check="free_flange"):
    return max(each.ratios[check].value for each in members(document).values() if check in each.ratios)


def test_a_sharp_zed_by_the_closed_forms():
    """Z 200 x 65 x 20 x 2 on its centre line: (10.13), (10.16), (10.17) and Figure 10.3, computed apart."""
    sharp = ZED | {"h": 202, "b": 67, "b2": 67, "c": 21, "r": 0, "coating": 0}
    sheet = {"t": 0.75, "depth": 35, "pitch": 185, "trough": 40, "spacing": 1.8, "width": 9, "I_eff": 300}
    structure = coldframe.Project(**model(section=sharp, sheeting=sheet)).structure
    section, sheeting = structure.sections["S"], structure.members["P0"].sheeting
    assert twist_stiffness(sheeting, 65, True) == pytest.approx(1081.5, rel=1e-4)
    assert free_flange(section, "top").I_fz == pytest.approx(165_761, rel=1e-3)
    assert lateral_action(section, "top", sheeting, None, False).k_h == pytest.approx(0.1432, rel=1e-3)

    found = members(model(loads=(1,), section=sharp, sheeting={"C_D": 1.0815, "screw_offset": 32.5}))["P0"].parameters
    assert found["k_h"].value == pytest.approx(-0.0193, abs=1e-4)
    assert found["K_fz"].value == pytest.approx(0.01525, rel=1e-3)
    u = 3000 * (0.01525 / (4 * 210_000 * 165_761)) ** 0.25  # the closed form, at the middle of a pinned beam
    M_fz = -found["k_h"].value * (3000 / u) ** 2 * math.sinh(u) * math.sin(u) / (math.cosh(2 * u) + math.cos(2 * u))
    assert found["M_fz"].value == pytest.approx(M_fz, rel=1e-3)
    n, x = np.arange(1, 16), np.linspace(0, 1, 2001)  # by Ritz's method in sines, under a parabolic force
    slopes = np.cos(np.pi * np.outer(n, x)) * (n / np.sqrt(n**4 + 4 * (2 * u / np.pi) ** 4))[:, None]
    l_fz = 6000 * math.sqrt(np.linalg.eigvalsh(slopes * 4 * x * (1 - x) @ slopes.T / 1000)[-1])
    assert found["l_fz"].value == pytest.approx(l_fz, rel=2e-3)


def test_a_channel_without_a_spring_is_a_continuous_beam_over_its_sag_bar():
    found = members(model(section=ZED | {"shape": "C"}, sheeting={"C_D": 0}, sag_bars=1))["P0"].parameters
    q_h = abs(found["k_h"].value) * 1.5
    assert found["M_fz"].value == pytest.approx(q_h * 3000**2 / 8, rel=1e-4)
    assert found["sag_bar_force"].value == pytest.approx(1.25 * q_h * 3000, rel=1e-4)


def test_the_drawing_does_not_matter():
    plain = model((6, 4), (1.5, -1), sag_bars=1)
    whole, turned, hung, braced, parts = (copy.deepcopy(plain) for _ in range(5))
    whole["members"] = {"P0": plain["members"]["P0"] | {"nodes": ["N0", "N2"]}}
    loads = whole["cases"]["W"]["loads"]
    loads[0]["to"], loads[1]["from"], loads[1]["member"] = 0.6, 0.6, "P0"
    turned["members"]["P0"] |= {"nodes": ["N1", "N0"], "mirror": True}
    hung["sections"]["S"] |= {"b": 60, "b2": 65}
    parts["nodes"]["M"] = [2, 0, 0]
    parts["members"]["P2"] = plain["members"]["P0"] | {"nodes": ["M", "N1"]}
    parts["members"]["P0"]["nodes"], parts["cases"]["W"]["loads"][0]["member"] = ["N0", "M"], ["P0", "P2"]
    for name in ("P0", "P1"):
        hung["members"][name] |= {"angle": 180, "sheeted_flange": "bottom"}
        braced["members"][name] |= {"sag_bars": 0, "bracing": [{"flange": "bottom", "at": [0.5]}]}
    assert [worst(each) for each in (whole, turned, hung, braced, parts)] == pytest.approx([worst(plain)] * 5, rel=1e-3)


def test_the_screening_finds_the_worst_load_set():
    document, random = model((6, 5), (0, 0), section=ZED | {"shape": "C"}), np.random.default_rng(18)
    loads = [{"member": name, "direction": "Z", "w": 1} for name in ("P0", "P1")] + [{"node": "N2", "Fx": -5}]
    document["cases"] = {f"C{k}": {"type": "other", "loads": [load]} for k, load in enumerate(loads)}
    factors = random.uniform(-1, 1, (6, 3)).tolist()
    document["combinations"] = {
        f"U{k}": {"factors": dict(zip(document["cases"], own, strict=True))} for k, own in enumerate(factors)
    }
    alone = [members(document | {"combinations": {name: each}}) for name, each in document["combinations"].items()]
    for name, member in members(document).items():
        ratios = [each[name].ratios["free_flange"].value for each in alone if "free_flange" in each[name].ratios]
        assert member.ratios["free_flange"].value == pytest.approx(max(ratios), rel=1e-6)


@pytest.mark.parametrize("plane", [{}, {"plane": "XZ"}])
def test_the_sheeting_takes_the_weight_down_the_slope(plane):
    document = model((6, 6), (-1, -1), angle=20)
    document["analysis"] |= plane
    result = coldframe.check(coldframe.Project(**document))
    My, Mz = np.abs(result.solution.forces.values[4:]).max(axis=(1, 2))
    assert My == pytest.approx(math.cos(math.radians(20)) * 6000**2 / 8, rel=1e-6)
    assert Mz < 1e-6 * My
    reactions = [each[0, 2] for each in result.solution.reactions.values()]
    assert sum(reactions) == pytest.approx(12_000)
    assert any("weight's component" in text for text in result.design.members["P0"].conditions)


def test_a_sideways_load_and_a_far_offset_are_not_lost():
    pushed = model(loads=(-0.2,))
    pushed["cases"]["W"]["loads"].append({"member": "P0", "direction": "local y", "w": 1})
    assert members(pushed)["P0"].status == "fail"
    assert members(model(loads=(-1.5,), load_offset=300))["P0"].check == "torsion"
    assert "torsion" not in members(model(loads=(-1.5,), load_offset="flange"))["P0"].ratios


def test_an_overhang_counts():
    document = model((5, 2.5), (-1.5, -1.5))
    del document["supports"]["N2"]
    root = members(document)["P1"].ratios
    assert root["free_flange"].value > 1.1 * root["held_flange"].value


def test_an_overwritten_curve_reaches_the_free_flange():
    assert worst(model() | {"overwrites": {"P0": {"curve_LT": "d"}}}) > 1.1 * worst(model())


def lapped(**lap):
    document = model((6, 6), (-2, -2), bearings=[{"cleated": True}])
    document["members"]["P0"]["lap_j"] = document["members"]["P1"]["lap_i"] = lap
    return document


def test_a_sleeve_is_a_spring_at_each_end():
    """The moment over the middle support is q L² / 8 over 1 + 3 EI / (k L)."""
    project = coldframe.Project(**lapped(kind="sleeve", length=0.6, stiffness=1000))
    EI = 210_000 * project.structure.sections["S"].gross.Iy
    found = coldframe.check(project).design.members["P0"].parameters["M_sup"].value
    assert found == pytest.approx(-2 * 6000**2 / 8 / (1 + 3 * EI / 6e12), rel=1e-4)


def test_a_strong_overlap_draws_moment_and_carries_it_by_its_strength():
    """By the unit load method, with twice the stiffness over the last tenth of the span."""
    member = members(lapped(length=0.6, stiffness=1e9, strength=1.6))["P0"]
    free, unit = (
        np.diff(f(np.array([0, 0.9, 1]))) @ [1, 0.5] for f in (lambda x: x**3 / 6 - x**4 / 8, lambda x: x**3 / 3)
    )
    M_sup = -2 * 6000**2 * free / unit
    assert member.parameters["M_sup"].value == pytest.approx(M_sup, rel=1e-3)
    assert member.parameters["M_lap_end"].value == pytest.approx(0.9 * M_sup + 5400 * 600, rel=1e-3)
    assert member.ratios["lap"].value == pytest.approx(-M_sup / 1.6 / member.resistance.bending["My-"].Mc_Rd, rel=1e-3)
    assert member.ratios["held_flange"].value == pytest.approx(member.ratios["lap"].value, rel=1e-3)


def test_a_lap_on_a_bare_zed_takes_both_principal_moments():
    """With the section's own strength, the joint has the section's ratio over the support."""
    document = lapped(length=0.6, stiffness=2000)
    for member in document["members"].values():
        del member["sheeting"]
    ratios = members(document | {"sheeting": {}})["P0"].ratios
    assert ratios["lap"].value == pytest.approx(ratios["compression_bending"].value, rel=0.1)


@pytest.mark.parametrize(
    ("document", "reason"),
    [
        (model(loads=(0.1,), sheeting={"C_D": 1, "S": 100}), "too soft in shear"),
        (model(loads=(0.1,), section=ZED | {"t": 0.9}), "c/t exceeds 20"),
        (model(loads=(0.1,), sheeting={"C_D": 1, "screw_offset": 80}), "beyond the flange"),
        (model(loads=(0.1,), lap_j={"length": 0.5, "stiffness": 500}), "no member goes on"),
    ],
)
def test_outside_the_method_nothing_passes(document, reason):
    member = members(document)["P0"]
    assert member.status == "not checked"
    assert reason in member.warnings[0]


def test_sheeting_on_half_a_span_is_not_checked():
    document = model((3, 3), (0.1, 0.1))
    del document["supports"]["N1"], document["members"]["P1"]["sheeting"]
    assert members(document)["P0"].status == "not checked"


def test_another_shape_keeps_the_member_method():
    pair = ZED | {"shape": "2C"}
    braced = model(section=pair, bracing=[{"flange": "top", "from": 0, "to": 1}])
    del braced["members"]["P0"]["sheeting"]
    assert worst(model(section=pair), "ltb") == pytest.approx(worst(braced, "ltb"))


@pytest.mark.parametrize(
    ("document", "words"),
    [
        (model(sheeting={"kind": "sandwich", "preset": "deep"}), "State C_D"),
        (model(sheeting={"kind": "standing seam", "C_D": 1}), "State C_D and S"),
        (model(sheeting={"C_D": 1, "t": 0.7}), "the sheet is not used"),
        (model(sheeting={"preset": "deep"}), "lacks spacing, width"),
        (model(sheeting={"C_D": 1000}), "no sheeting is so stiff"),
        (model(type="tie"), "a tie carries no sheeting"),
        (model(lap_i={"length": 600, "stiffness": 500}), "reaches the middle"),
        (model(lap_i={"length": 0.6, "stiffness": 500}, release_i="My"), "so does another key"),
        (model(bracing=[{"flange": "top", "from": 0, "rotational_stiffness": 1}]), "count twice"),
    ],
)
def test_bad_input(document, words):
    with pytest.raises(coldframe.InputError, match=words):
        coldframe.Project(**document)


def test_aisi_takes_the_R_factor_of_a_simple_span():
    document = model()
    document["preferences"]["code"] = "AISI S100 LRFD"
    member = members(document)["P0"]
    M_alo = member.resistance.details["M_alo My-"]
    assert member.ratios["uplift"].value == pytest.approx(1.5 * 6000**2 / 8 / (0.65 * M_alo), rel=1e-6)


def test_a_load_from_the_span_table_just_passes():
    rows = coldframe.span_table(coldframe.Project(**model()), spans="6").to_dict()["span_table"]
    [load] = (row["load"] for row in rows if (row["spans"], row["direction"], row["sag_bars"]) == (2, "uplift", 1))
    document = model((6, 6), (load, load), sag_bars=1)
    document["preferences"]["stability"], document["analysis"]["shear_deformation"] = "both", True
    result = coldframe.check(coldframe.Project(**document))
    assert result.design.members["P0"].governing.value == pytest.approx(1, abs=1e-3)
    assert "D_free" in str(result.explain("P0"))


def test_a_pass_under_uplift_rests_on_there_being_no_insulation():
    conditions = coldframe.check(coldframe.Project(**model(loads=(0.5,)))).design.members["P0"].conditions
    assert any("no insulation" in text for text in conditions)


def test_an_overwritten_factor_about_z_brings_the_member_method_back():
    document = model(loads=(0.1,))
    document["cases"]["W"]["loads"].append({"node": "N1", "Fx": -10})
    assert worst(document | {"overwrites": {"P0": {"K1z": 2}}}, "buckling") > 1.5 * worst(document, "buckling")


def test_a_weak_lap_is_weak_about_both_axes():
    """With no axial force, half the strength is twice the ratio."""

    def ratio(strength):
        document = lapped(length=0.6, stiffness=2000, strength=strength)
        document["cases"]["W"]["loads"] += [{"member": name, "direction": "Y", "w": 0.2} for name in ("P0", "P1")]
        return worst(document, "lap")

    assert ratio(0.5) == pytest.approx(2 * ratio(1.0))
