"""`compare` shows what `section` and `check` give under each code, so those are its references."""

import zipfile

import pytest

import coldframe
from tests.coldframe.support import C200, beams, run, run_json, saved

STEEL = [
    (code, method)
    for code in ("EN 1993-1-3", "AISI S100 LRFD", "AISI S100 ASD")
    for method in ("effective width", "direct strength")
]
EN, DSM, LRFD, _, ASD, _ = STEEL
ENV = ("ENV 1999", "reduced thickness")
DECK = {
    "shape": "sheeting",
    "h": 60,
    "b": 120,
    "b2": 40,
    "pitch": 200,
    "t": 1,
    "r": 0,
    "coating": 0,
    "material": "S350GD",
}
TUBE = {"shape": "box", "h": 150, "b": 80, "t": 4, "r": 4, "material": "6082-T6"}
OWN_COMBINATION = {"U": {"factors": {"dead": 1.2, "live": 1.6}}}


def methods(document):
    return {(each["code"], each["method"]): each for each in document["methods"]}


def compared(document, name, **options):
    return methods(coldframe.compare(coldframe.Project(**document), name, **options).to_dict())


def preferring(code, method):
    return {"code": code, "section_method": method, "generate_combinations": False}


def test_each_row_is_what_section_gives_under_that_code():
    found = compared({"sections": {"S": C200}}, "S")
    for key in STEEL:
        own = coldframe.section(coldframe.Project(sections={"S": C200}, preferences=preferring(*key))).to_dict()
        assert found[key]["values"] == pytest.approx({"A_eff": own["effective"]["N"]["A"], **own["resistance"]})
    assert (found[ENV]["values"], found[ENV]["reason"]) == (
        {},
        "ENV 1999 covers aluminium, and material S350GD is not aluminium.",
    )


def test_a_fallback_is_not_shown_under_the_wrong_name():
    points = [[40, 0], [0, 0], [0, 100], [1, 106], [0, 112], [0, 212], [40, 212]]
    grooved = {"shape": "polyline", "points": points, "t": 1.5, "r": 0, "material": "S350GD"}
    found = compared({"sections": {"S": grooved}}, "S")
    assert found[EN]["values"] == {}
    assert found[EN]["reason"].startswith("Effective widths do not apply: the stiffener")
    assert found[DSM]["values"]["Nc"] > 0


@pytest.mark.parametrize("key", [EN, DSM, LRFD])
def test_holes_lower_every_row(key):
    holed = C200 | {"holes": [{"width": 40, "length": 100, "pitch": 600}]}
    found, whole = (compared({"sections": {"S": each}}, "S")[key]["values"] for each in (holed, C200))
    assert all(0 < found[name] < whole[name] for name in ("Nc", "My+", "Vz"))


@pytest.mark.parametrize("key", [EN, DSM, LRFD, ASD])
def test_a_member_has_the_ratio_of_check_under_the_model_s_code(key):
    document = beams(preferences=preferring(*key), combinations=OWN_COMBINATION)
    found, own = compared(document, "B1"), coldframe.check(coldframe.Project(**document)).to_dict()["members"]["B1"]
    expected = [own["ratio"], *(own["parameters"][name]["value"] for name in ("Nb_Rd", "Mb_Rd"))]
    assert [found[key]["values"][name] for name in ("ratio", "Nb", "Mb")] == pytest.approx(expected)
    assert (found[key]["status"], found[key]["check"]) == (own["status"], own["check"])
    # Factored and service loads are never mixed.
    assert {k for k in STEEL if "ratio" in found[k]["values"]} == set(STEEL[4:] if key == ASD else STEEL[:4])


def test_without_loads_a_member_has_its_resistances_under_uniform_moment():
    moments = [{"node": "A", "My": 1}, {"node": "B", "My": -1}]
    loaded = compared(beams(cases={"dead": {"type": "dead", "loads": moments}}), "B1")
    bare = compared(beams(cases={}), "B1")
    for key in STEEL:
        assert "ratio" not in bare[key]["values"]
        assert bare[key]["values"] == pytest.approx({k: v for k, v in loaded[key]["values"].items() if k != "ratio"})


def test_unused_loads_bar_a_pass_here_too():
    document = beams()
    document["cases"]["forgotten"] = document["cases"]["dead"] | {"type": "other"}
    assert compared(document, "B1")[EN]["status"] == "not checked"


def test_thinned_corners_lower_everything_that_they_touch():
    full, thin = (compared(beams(), "B1", thinned_corners=each)[EN]["values"] for each in (False, True))
    assert all(0.97 < thin[key] / full[key] < 1 for key in ("A_eff", "Nt", "Nc", "My+", "Mz-", "Nb", "Mb"))
    assert (thin["Vz"], thin["ratio"] * thin["Mb"]) == pytest.approx((full["Vz"], full["ratio"] * full["Mb"]))


def test_sheeting_is_per_unit_of_width_and_no_member(tmp_path):
    model = saved(tmp_path, beams(sections={"C200": DECK}))
    document = run_json("compare", model, "C200")
    found = methods(document)
    assert found[LRFD]["values"]["Nt"] == pytest.approx(5 * (160 + 2 * (20**2 + 59**2) ** 0.5) * 0.9 * 0.35)
    assert list(document["quantities"].items())[3:] == [("My+", "kNm/m"), ("My-", "kNm/m"), ("Vz", "kN/m")]
    assert "edges" in found[DSM]["reason"]
    assert {each["status"] for each in run_json("check", model, status=1)["members"].values()} == {"not checked"}
    in_feet = compared({"units": {"length": "ft"}, "sections": {"S": DECK}}, "S")
    assert in_feet[EN]["values"]["Nc"] == pytest.approx(0.3048 * found[EN]["values"]["Nc"])


def test_vary_gives_tables_and_plots(tmp_path):
    name, page = "<b>box</b>", tmp_path / "page.html"
    model = saved(tmp_path, {"format": 1, "sections": {name: TUBE}})
    rows = run_json("compare", model, name, "--vary", "t=2,4,8,90", "--html", page)["vary"]["rows"]
    assert methods(rows[1]) == methods(run_json("compare", model, name))
    assert "0.4 to 6 mm" in methods(rows[2])[ENV]["reason"]
    assert rows[3]["error"]
    content = page.read_text(encoding="utf-8")
    assert "<polyline" in content
    assert name not in content


def test_a_member_is_varied_without_its_ratio():
    result = coldframe.compare(coldframe.Project(**beams()), "B1", vary="t=2,3").to_dict()
    thin, thick = (methods(row)[EN]["values"] for row in result["vary"]["rows"])
    assert thin | {"ratio": 0} == methods(result)[EN]["values"] | {"ratio": 0}
    assert "ratio" not in thick
    assert thick["Nb"] > 1.5 * thin["Nb"]


def test_terminal_and_data_frame():
    printed = run("compare", "C200x65x25x2")
    table = coldframe.compare("C200x65x25x2").table
    assert printed.exit_code == 0
    assert all(text in printed.stdout for text in (f"{table.Nc[EN]:.1f}", "Does not apply: ENV 1999", "load factors"))
    assert table.attrs["units"]["My+"] == "kNm"


def test_names(tmp_path):
    model = saved(tmp_path, beams(names=("C150", "B2"), cases={}))
    assert run_json("compare", model, "C150")["member"] is None
    assert run_json("compare", model, "C150", "--member")["section"] == "C200"
    for arguments in (["B3"], [], ["C200", "--member"], ["C200", "--vary", "D=1,2"], ["C200", "--material", "S235"]):
        assert run("compare", model, *arguments).exit_code == 2


def test_every_output_under_env_1999_says_that_it_is_superseded(tmp_path):
    model = saved(tmp_path, beams(sections={"C200": TUBE}, preferences={"code": "ENV 1999"}))
    files = {kind: tmp_path / f"out.{kind}" for kind in ("html", "json", "csv", "xlsx")}
    texts = [run("check", model, *(part for kind, path in files.items() for part in (f"--{kind}", path))).stdout]
    with zipfile.ZipFile(files.pop("xlsx")) as archive:
        texts.append("".join(archive.read(name).decode() for name in archive.namelist()))
    texts += [path.read_text(encoding="utf-8") for path in files.values()]
    texts += [run(*each).stdout for each in (("explain", model, "B1"), ("section", model), ("compare", model, "B1"))]
    assert ["superseded" in text for text in texts] == [True] * 8
