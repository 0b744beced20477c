"""A lap's strength lowers a ratio by no more than its own factor, and never lifts a span past its buckling load."""

import math
from random import Random

import pytest

import coldframe

SIZE = {"h": 200, "b": 65, "c": 20, "t": 2, "r": 3, "material": "S350GD"}
TOP = [{"flange": "top", "from": 0, "to": 1}]
HOLDS = {
    "bare": {},
    "sheeted": {"sheeting": "Roof"},
    "at points": {"bracing": [{"flange": "both", "at": [0.25, 0.5, 0.75]}]},
    "along the top": {"bracing": TOP},
}


def beam(strength, shape="C", spans=(6, 6), loads=(("Z", -1),), N=0, lap=(), member=(), **preferences):
    """Lapped over every inner support."""
    lap, last = {"length": 0.6, "stiffness": 5000, "strength": strength, **dict(lap)}, len(spans)
    members = {f"P{k}": {"nodes": [f"N{k}", f"N{k + 1}"], "section": "S", **dict(member)} for k in range(last)}
    for k in range(1, last):
        members[f"P{k - 1}"]["lap_j"] = members[f"P{k}"]["lap_i"] = lap
    lines = [{"member": list(members), "direction": direction, "w": w} for direction, w in loads]
    return {
        "analysis": {"order": "first"},
        "preferences": {"generate_combinations": False, "stability": "members", **preferences},
        "sections": {"S": {"shape": shape, **SIZE}},
        "sheeting": {"Roof": {"C_D": 1.0}} if "sheeting" in dict(member) else {},
        "nodes": {f"N{k}": [sum(spans[:k]), 0, 0] for k in range(last + 1)},
        "supports": {f"N{k}": ["ux"] * (not k) + ["uy", "uz", "rx"] for k in range(last + 1)},
        "members": members,
        "cases": {"W": {"type": "other", "loads": lines + [{"node": f"N{last}", "Fx": -N}] * bool(N)}},
        "combinations": {"U": {"factors": {"W": 1}}, "S": {"factors": {"W": 0.7}, "limit_state": "SLS"}},
    }


def checked(document):
    return coldframe.check(coldframe.Project(**document))


def ratios(document):
    members = checked(document).design.members
    assert "not checked" not in {each.status for each in members.values()}
    return {(name, check): ratio.value for name, each in members.items() for check, ratio in each.ratios.items()}


def drawn(seed):
    """The keys of a random beam. The seeds go through the ways to hold it in turn."""
    random = Random(seed)
    member = list(HOLDS.values())[seed % 4] | {"mirror": random.random() < 0.3}
    rules = random.choice([{}, {"k_factors": "A"}, {"interaction": "both"}, {"code": "AISI S100 LRFD"}])
    member |= {"bearings": [{"cleated": True} if "code" in rules or random.random() < 0.5 else {"length": 100}]}
    member |= {"load_offset": "flange"} if random.random() < 0.3 and "code" not in rules else {}
    return {
        "shape": random.choice(["C", "Z"]),
        "spans": [round(random.uniform(3, 7), 1) for _ in range(random.choice([2, 3]))],
        "loads": [("Z", random.choice([-1, -1, 1]) * random.uniform(0.5, 2)), ("Y", random.choice([1e-3, 0.2]))],
        "N": random.choice([0, 2, 6]),
        "lap": {
            "length": round(random.uniform(0.2, 1.2), 2),
            "stiffness": random.choice([500, 5000]),
            "kind": random.choice(["overlap", "sleeve"]),
        },
        "member": member,
        "stability": "both",
        **rules,
    }


@pytest.mark.sweep(13)
@pytest.mark.parametrize("seed", range(24))
def test_every_ratio_is_continuous_in_the_strength(seed):
    plain, barely, strong = (ratios(beam(strength, **drawn(seed))) for strength in (1, 1.001, 1.5))
    assert barely == pytest.approx(plain, rel=4e-3, abs=1e-6)
    assert [key for key in plain if strong[key] < 0.99 * plain[key] / 1.5] == []


def test_the_weak_axis_gains_nothing():
    plain, strong = (ratios(beam(strength, loads=[("Y", 0.5)], stability="both")) for strength in (1, 2))
    assert ("P0", "ltb") in plain
    assert strong == pytest.approx(plain, rel=1e-3, abs=1e-6)


@pytest.mark.sweep(2)
@pytest.mark.parametrize("code", ["EN 1993-1-3", "AISI S100 LRFD"])
def test_a_span_fails_at_its_elastic_buckling_load(code):
    """The moment over the support is q L² / 8, which is just above the stated Mcr."""
    document = beam(2, lap={"kind": "sleeve", "stiffness": 1e9}, loads=[("Z", -0.2)], code=code)
    assert ratios(document | {"overwrites": {"P0": {"Mcr": 0.89}}})["P0", "ltb"] > 1


@pytest.mark.sweep(2)
@pytest.mark.parametrize("code", ["EN 1993-1-3", "AISI S100 LRFD"])
def test_the_critical_moments_are_those_of_the_whole_moment(code):
    """The support governs either way, so the elastic values must not depend on the strength."""
    plain, strong = (checked(beam(k, stability="both", code=code)).design.members["P0"] for k in (1, 1.4))
    own = {key: each.value for key, each in strong.parameters.items()}
    for key in ("Mcr", "Mcr_op", "Lcr_LT"):
        assert own[key] == pytest.approx(plain.parameters[key].value, rel=1e-3)
    assert (own["k_lap"], own["My_lap"]) == pytest.approx((1.4, abs(own["M_sup"]) / 1.4))
    assert strong.ratios["ltb"].value == pytest.approx(own["My_lap"] / own["Mb_Rd"])
    assert {"k_lap", "My_lap"}.isdisjoint(plain.parameters)


def soft_purlin(strength, **keys):
    lap = {"kind": "sleeve", "length": 2}
    document = beam(strength, "Z", (9, 9), lap=lap, member=HOLDS["sheeted"], **keys)
    return checked(document | {"sheeting": {"Roof": {"C_D": 0.01}}}).design.members["P0"]


def test_a_free_flange_gains_nothing_in_compression():
    plain, strong = (soft_purlin(k, loads=[], N=20).ratios["free_flange"].value for k in (1, 2))
    assert strong == pytest.approx(plain, rel=1e-3)


def test_a_free_flange_fails_at_its_elastic_buckling_load():
    """The Euler stress of the plain flange's buckling length, against the whole stress over the support."""
    plain, strong = (soft_purlin(k, loads=[("Z", -0.8)]) for k in (1, 2))
    assert strong.parameters["l_fz"].value == pytest.approx(plain.parameters["l_fz"].value, rel=1e-3)
    i_fz, W_el = 24.67, 41550
    sigma_cr = 210_000 * (math.pi * i_fz / plain.parameters["l_fz"].value) ** 2
    assert strong.ratios["free_flange"].value > abs(plain.parameters["M_sup"].value) / W_el / sigma_cr > 1


def test_a_stocky_beam_gains_until_the_section_at_the_laps_end_governs():
    """By statics, 0.25 m from the support: q (3 L x / 8 - x² / 2), and q L² / 8 over it."""
    document = beam(2, lap={"kind": "sleeve", "stiffness": 1e9, "length": 0.25}, member=HOLDS["sheeted"], N=1e-2)
    document["analysis"]["shear_deformation"] = False
    document["preferences"]["stability"] = "both"
    member = checked(document).design.members["P0"]
    expected = -(3 * 6000 * 5750 / 8 - 5750**2 / 2) / member.resistance.bending["My-"].Mc_Rd
    for check in ("compression_bending", "ltb", "interaction_z", "held_flange"):
        assert (member.ratios[check].value, member.ratios[check].x) == pytest.approx((expected, 5750), rel=2e-3)
    assert member.frame.x == pytest.approx(5750)


def test_a_load_within_the_lap_is_seen():
    """It stands 0.3 m from a support that takes next to no moment, so the shear there is P a / L."""
    document = beam(
        1.5, loads=[], lap={"stiffness": 1e-3}, member=HOLDS["along the top"] | {"bearings": [{"cleated": True}]}
    )
    document["cases"]["W"]["loads"] = [{"member": "P0", "direction": "Z", "P": -10, "at": 0.95}]
    member = checked(document).design.members["P0"]
    assert member.ratios["shear_z"].value == pytest.approx(9500 / member.resistance.Vz_Rd, rel=1e-3)


def test_the_sheets_say_where_the_strength_counts():
    result = checked(beam(1.6, N=5, member=HOLDS["at points"], stability="both"))
    whole, brief = (" ".join(str(result.explain("P0", brief=each, show=False)).split()) for each in (False, True))
    assert "lambda_bar_LT = sqrt(k_lap * M_y_Rk / M_cr)" in whole
    assert brief.count("divided by its strength, 1.6.") == 2  # the cross-section and the frame
    assert "M_y_Ed below is what that leaves" in brief


@pytest.mark.parametrize("to_support", [True, False])
def test_a_force_table_needs_stations_up_to_the_support(tmp_path, to_support):
    solved, lapped = (beam(k, loads=[("Z", -0.3)], member=HOLDS["along the top"]) for k in (1, 1.6))
    if not to_support:
        solved["members"]["P0"] = {"nodes": ["N0", "N1"], "section": "S", "offset_j": 0.1}
    coldframe.analyse(coldframe.Project(**solved)).to_csv(table := tmp_path / "forces.csv")
    member = coldframe.check(coldframe.Project(**lapped), forces=table).design.members["P0"]
    assert member.status == ("pass" if to_support else "not checked")
    assert to_support or "no stations within" in member.warnings[0]
