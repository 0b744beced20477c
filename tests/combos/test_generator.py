"""Expected values: EN 1990 6.4.3 and 6.5.3, with the factors of the SAP2000 manual's Appendix F."""

from itertools import product

import numpy as np
import pytest

from combos.annex import find_annex
from combos.generator import generate
from combos.values import NationalValues
from frame.errors import InputError
from frame.loads import Combination, LoadCase, NodeLoad


def run(cases, country="CEN", own=(), **preferences):
    """`cases` maps a name to its type, or to its fields."""
    fields = {name: {"type": each} if isinstance(each, str) else each for name, each in cases.items()}
    built = {name: LoadCase(name, **{"self_weight": 1} | each) for name, each in fields.items()}
    return generate(built, find_annex(country).overridden(NationalValues(**preferences)), own)


def names(result, equation="6.10"):
    return {each.name for each in result.combinations if each.equation.startswith(equation)}


def pushing(*force, **fields):
    return {"type": "notional", "loads": (NodeLoad("A", (*force, 0, 0, 0, 0)),), **fields}


DLW = {"D": "dead", "L": "live", "W": "wind"}
DSW = {"D": "dead", "S": "snow", "W": "wind"}


@pytest.mark.parametrize(
    ("country", "preferences", "cases", "expected"),
    [
        ("UK", {}, DLW, "1.35 D + 1.5 L + 0.75 W"),
        ("UK", {"combination_equation": "6.10a/b"}, DLW, "1.249 D + 1.5 L - 0.75 W"),
        ("UK", {}, DLW | {"R": "roof"}, "1.35 D + 1.5 L + 1.05 R"),
        ("NO", {}, DSW, "1.35 D + 1.05 S + 0.9 W"),
        ("NO", {}, DSW, "1.2 D + 1.5 S + 0.9 W"),
        ("FI", {}, DSW, "1.15 D + 1.5 W + 1.05 S"),
        ("FI", {"reliability_class": 3}, DLW, "1.265 D + 1.65 L + 0.99 W"),
        ("FI", {"reliability_class": 3}, DLW, "0.9 D - 1.65 W"),
        ("FI", {"xi": 0.9}, DLW, "1.215 D + 1.5 L"),
        ("SE", {"reliability_class": 3}, DLW, "1.35 D + 1.05 L + 0.45 W"),
        ("SE", {}, DLW, "1.093 D + 1.365 L"),
        ("DK", {}, DLW, "1.0 D + 1.5 W + 0.9 L"),
        ("DK", {}, DSW, "0.9 D + 1.5 S + 0.45 W"),
        ("DK", {}, DSW | {"E": {"type": "live", "category": "E"}}, "1.0 D + 1.5 E + 0.9 S + 0.9 W"),
        ("DK", {"psi": {"snow": (0.5, 0.2, 0)}}, DSW, "1.0 D + 1.5 W + 0.75 S"),
        ("CEN", {"gamma_G_sup": 1.2, "gamma_Q": 1.6, "psi": {"wind": (0.5, 0, 0)}}, DLW, "1.2 D + 1.6 L + 0.8 W"),
        ("CEN", {"gamma_G_inf": 0.8, "K_FI": 1.1}, DLW, "0.8 D + 1.65 W"),
        ("CEN", {}, DLW | {"L": {"type": "live", "psi": (0.4, 0.3, 0.2)}}, "1.35 D + 1.5 W + 0.6 L"),
        ("CEN", {"independent_permanent": True}, DLW | {"D2": "dead"}, "1.35 D + 1.0 D2 + 1.5 L"),
        ("CEN", {}, DLW | {"C": {"type": "live", "category": "C"}}, "1.35 D + 1.5 L + 1.5 C"),
        ("CEN", {}, DLW | {"C": {"type": "live", "category": "C"}}, "1.35 D + 1.5 C + 1.05 L"),
        ("CEN", {}, {"W": "wind"}, "-1.5 W"),
    ],
)
def test_national_and_overridden_factors(country, preferences, cases, expected):
    assert expected in names(run(cases, country, **preferences))


def test_610a_holds_permanent_actions_only_in_finland_and_denmark():
    assert names(run(DSW, "FI"), "6.10a") == {"1.35 D", "0.9 D"}
    assert names(run(DSW, "DK"), "6.10a") == {"1.2 D", "1.0 D"}


def test_no_snow_accompanies_leading_wind_in_denmark():
    assert not any("1.5 W" in name and "S" in name for name in names(run(DSW, "DK")))


def test_an_accidental_combination_leads_with_psi2_in_denmark():
    result = run({"D": "dead", "L": "live", "S": "snow", "A": "accidental"}, "DK")
    assert names(result, "6.11b") == {"1.0 D + 1.0 A", "1.0 D + 1.0 A + 0.2 L"}


def test_accidental_and_service_combinations():
    result = run({"D": "dead", "L": "live", "S": "snow", "A": "accidental"})
    variable = ("", " + 0.5 L", " + 0.2 S", " + 0.3 L", " + 0.3 L + 0.2 S")
    assert names(result, "6.11b") == {f"1.0 D + 1.0 A{rest}" for rest in variable}
    characteristic = ("", " + 1.0 L", " + 1.0 S", " + 1.0 L + 0.5 S", " + 1.0 S + 0.7 L")
    assert names(result, "6.14b") == {f"1.0 D{rest} (SLS)" for rest in characteristic}
    assert "1.0 D + 0.5 L (SLS)" in names(result, "6.15b")
    assert names(result, "6.16b") == {"1.0 D + 0.3 L (SLS)"}
    assert not names(run(DLW, service_combinations=["characteristic"]), "6.15b")


PSI0 = {"live": 0.7, "roof": 0.0, "snow": 0.5, "wind": 0.6, "temperature": 0.6}
BUILDING = {
    "D1": "dead",
    "D2": "dead",
    "L1": "live",
    "L2": "live",
    "R": "roof",
    "S1": {"type": "snow", "group": "snow"},
    "S2": {"type": "snow", "group": "snow"},
    "W1": "wind",
    "W2": {"type": "wind", "reversible": False},
    "T": {"type": "temperature", "reversible": True},
}


@pytest.mark.parametrize("equation", ["6.10", "6.10a/b"])
def test_envelope_equals_that_of_brute_force(equation):
    kinds = [each if isinstance(each, str) else each["type"] for each in BUILDING.values()][2:]
    rows = []
    for acting in product((0, 1), (0, 1), (0, 1), (0, 1), (0, 1), (0, 1, -1), (0, 1), (0, 1, -1)):
        _, _, R, S1, S2, W1, W2, _ = acting
        if (S1 and S2) or (W1 and W2) or (R and (S1 or S2 or W1 or W2)):
            continue
        leading = [(g, kind) for g in (1.35 if equation == "6.10" else 0.85 * 1.35, 1.0) for kind in PSI0]
        for g, lead in [*leading, (1.35, None), (1.0, None)]:
            rows.append([g, g, *(1.5 * a * (1 if k == lead else PSI0[k]) for a, k in zip(acting, kinds, strict=True))])
    made = [c for c in run(BUILDING, combination_equation=equation).combinations if c.limit_state == "ULS"]
    ours = np.array([[each.factors.get(case, 0) for case in BUILDING] for each in made])
    effects = np.random.default_rng(1990).standard_cauchy((len(BUILDING), 2000))
    assert (ours @ effects).max(axis=0) == pytest.approx((np.array(rows) @ effects).max(axis=0))


def test_no_duplicates_and_names_do_not_depend_on_the_other_cases():
    made = run(BUILDING | {"E": "earthquake"}, "SE").combinations
    assert len({c.name for c in made}) == len({(c.limit_state, *sorted(c.factors.items())) for c in made}) == len(made)
    assert names(run(DLW)) < names(run(DLW | {"S": "snow"}))


def test_groups():
    inside = {"type": "wind", "group": "internal"}
    assert "1.35 D + 1.5 W - 1.5 Wi" in names(run(DLW | {"Wi": inside}))
    services = {"type": "dead", "group": "services"}
    assert names(run({"max": services, "min": services})) == {"1.35 max", "1.0 max", "1.35 min", "1.0 min"}
    quakes = names(run({"D": "dead", "EX": "earthquake", "EY": "earthquake"}), "6.12b")
    assert quakes == {f"1.0 D {sign} 1.0 {case}" for sign in "+-" for case in ("EX", "EY")}


def test_notional_loads_join_gravity_combinations_by_direction():
    cases = DLW | {"NDX": pushing(1, 0), "NLX": pushing(2, 0), "NY": pushing(0, 1)}
    made = names(run(cases))
    assert {name for name in made if name.startswith("1.35 D + 1.5 L") and "W" not in name} == {
        f"1.35 D + 1.5 L {added}".replace("±", sign) for added in ("± 1.5 NDX ± 1.5 NLX", "± 1.5 NY") for sign in "+-"
    }
    assert not any("W" in name and "N" in name for name in made)
    assert "1.35 D + 1.5 W - 1.35 NY" in names(run(cases, notional_with_lateral=True))
    opposed = {"D": "dead", "P": pushing(1, 0, reversible=False), "M": pushing(-1, 0, reversible=False)}
    assert {n for n in names(run(opposed)) if n.startswith("1.0")} == {"1.0 D", "1.0 D + 1.0 P", "1.0 D + 1.0 M"}


def test_the_users_own_come_first_and_are_neither_repeated_nor_renamed():
    own = (Combination("Mine", {"L": 1.5, "D": 1.35, "W": 0.0}), Combination("1.35 d", {"D": 2.0}))
    result = run(DLW, own=own)
    assert result.combinations[:2] == own
    assert "1.35 D + 1.5 L" not in names(result)
    assert "1.35 D (2)" in names(result)
    assert run(DLW, own=own, generate_combinations=False).combinations == own


def test_a_case_that_enters_no_combination_is_reported():
    cases = DLW | {"crane": "other"}
    result = run(cases)
    assert result.unused == ("crane",)
    assert '"crane" enters no combination' in result.warnings[0]
    assert run(cases, own=[Combination("Lift", {"D": 1.35, "crane": 1.5})]).warnings == ()
    assert "no ultimate combination" in run(cases, own=[Combination("Sag", {"crane": 1}, "SLS")]).warnings[0]


def test_only_unconfirmed_values_that_are_used_are_flagged():
    assert run(BUILDING).warnings == ()
    assert run(DSW, "FI", service_combinations=["characteristic"]).warnings == ()
    assert run(DLW, "UK", service_combinations=[]).warnings == ()
    assert run(DLW | {"R": "roof"}, "UK", service_combinations=[]).warnings == ()
    assert "used: psi0 (snow) = 0.5." in run(DSW, "UK", service_combinations=[]).warnings[0]
    assert (
        "used: combination_equation = 6.10, gamma_G_sup = 1.35, gamma_G_inf = 1.0."
        in run({"D": "dead"}, "IE").warnings[0]
    )


def test_a_reliability_class_without_effect_is_reported():
    assert "changes no factor" in run(DLW, reliability_class=3).warnings[0]


def test_too_many_combinations_are_refused_and_grouping_cures_it():
    floors = {f"L{k}": "live" for k in range(200)}
    with pytest.raises(InputError, match=r"more than 10,000 combinations.*\(200 live\).*same group"):
        run({"D": "dead"} | floors)
    assert len(names(run({"D": "dead"} | {name: {"type": "live", "group": "floor"} for name in floors}))) == 402
    count = len(run(DLW).combinations)
    assert len(run(DLW, max_combinations=count).combinations) == count
    with pytest.raises(InputError):
        run(DLW, max_combinations=count - 1)
