"""Kept results are those of a fresh run, to the last digit. The reference is the same run with nothing kept."""

import io
import re
import tomllib
import zipfile
from pathlib import Path

import pytest
from typer.testing import CliRunner

import coldframe
import design.engine
from coldframe.cli import app
from coldframe.pipeline import kept_design, loading, vibration
from coldframe.pipeline.foundations import reactions
from coldframe.pipeline.kept.store import nothing_kept
from design.engine import run
from design.stability.solving import search
from frame.analysis.workers import pool

CASES = Path(__file__).parents[3] / "cases"
POST = """
[preferences]
stability = "members"
[sections]
C = { shape = "C", h = 200, b = 65, c = 20, t = 2, r = 3, material = "S350GD" }
[nodes]
A = [0, 0, 0]
B = [0, 0, 2]
C = [3, 0, 2]
[supports]
A = "fixed"
C = "fixed"
[members]
post = { nodes = ["A", "B"], section = "C" }
beam = { nodes = ["B", "C"], section = "C" }
[cases]
dead = { type = "dead", loads = [{ member = "beam", direction = "gravity", w = 0.5 }] }
snow = { type = "snow", loads = [{ member = "beam", direction = "gravity", w = 1.0 }] }
"""


WITH_FRAME = POST.replace('"members"', '"both"')


def preferring(line):
    return POST.replace("[sections]", f"{line}\n[sections]")


def post(text=POST):
    return coldframe.Project(**tomllib.loads(text))


def outputs(result):
    """The JSON, the workbook but for its time of writing, and the sheets of the first member and the last."""
    [write] = result.excel_files(Path("never written.xlsx")).values()
    write(file := io.BytesIO())
    with zipfile.ZipFile(file) as book:
        names = (name for name in book.namelist() if not name.startswith("docProps"))
        parts = {name: re.sub(rb"\d{4}-\d\d-\d\d \d\d:\d\d", b"", book.read(name)) for name in names}
    names = list(result.design.members)
    return result.to_json(), parts, [str(result.explain(name, show=False)) for name in (names[0], names[-1])]


def fresh(model, **options):
    with nothing_kept():
        return coldframe.check(model, **options)


def forbid(monkeypatch, *places):
    for module, name in places:
        monkeypatch.setattr(module, name, lambda *_, name=name, **__: pytest.fail(f"{name} was called"))


SOLVING = (pool, "call"), (pool, "warm_up")
DESIGNING = (run, "check_strength"), (search, "search"), (kept_design, "conclude"), (loading, "softening")


@pytest.mark.parametrize(
    "name",
    [
        *("keys/joints", "keys/rolled", "keys/vibration", "keys/service"),
        *("checks/lift_off", "checks/unpatterned_live_load", "checks/crossed_ties_with_node"),
    ],
)
@pytest.mark.sweep(2)
def test_a_second_run_gives_the_same_without_solving_or_designing(name, cache, monkeypatch):
    vibration._LATEST.clear()
    first = outputs(coldframe.check(CASES / f"{name}.toml"))  # the cache is empty, so this one is fresh
    vibration._LATEST.clear()
    forbid(monkeypatch, *SOLVING, *DESIGNING)
    assert outputs(coldframe.check(CASES / f"{name}.toml")) == first


def test_changed_overwrites_are_a_recheck_of_the_last_run(cache, monkeypatch):
    turns = [
        {"post": {"Lz_ratio": 3}},
        {"post": {"Lz_ratio": 3, "K2y": 4}},
        {"beam": {"limit": 0.1}},
        {"*": {"fy": 250}},
    ]
    expected = [fresh(post(WITH_FRAME), overwrites=each).to_json() for each in turns]
    coldframe.check(post(WITH_FRAME))
    forbid(monkeypatch, *SOLVING)
    assert [coldframe.check(post(WITH_FRAME), overwrites=each).to_json() for each in turns] == expected


@pytest.mark.parametrize(
    ("own", "redone"), [({"Vz_Rd": 9}, ["beam"]), ({"deflection_limit": 9000, "precamber": 2, "sway_limit": 500}, [])]
)
def test_a_new_run_keeps_the_modes_and_the_other_members(own, redone, cache, monkeypatch):
    monkeypatch.setattr("design.engine.grouping._BATCH", 1)  # each line is then a group of its own
    overwrites, checked, check_strength = {"beam": own}, [], run.check_strength
    with nothing_kept():
        expected = outputs(coldframe.check(post(WITH_FRAME), overwrites=overwrites))
    outputs(coldframe.check(post(WITH_FRAME)))
    forbid(monkeypatch, *SOLVING, (search, "search"))
    monkeypatch.setattr(run, "check_strength", lambda *given: checked.extend(given[2]) or check_strength(*given))
    assert outputs(coldframe.check(post(WITH_FRAME), overwrites=overwrites)) == expected
    assert checked == redone


def test_combinations_that_the_model_lacks_are_rechecked_too(cache, monkeypatch):
    path, earlier, whole = CASES / "checks/unpatterned_live_load.toml", [], design.engine.design
    expected = fresh(path, overwrites={"*": {"Vz_Rd": 9}}).to_json()
    coldframe.check(path)
    monkeypatch.setattr(design.engine, "design", lambda *a, **k: earlier.append(a[1]) or whole(*a, **k))
    assert coldframe.check(path, overwrites={"*": {"Vz_Rd": 9}}).to_json() == expected
    assert len(earlier) > 1 and all(earlier)


CHANGES = {
    "node": (POST.replace("[3, 0, 2]", "[3.001, 0, 2]"), {}),
    "thickness": (POST.replace("t = 2", "t = 1.9"), {}),
    "support": (POST.replace('A = "fixed"', 'A = "pinned"'), {}),
    "load": (POST.replace("w = 1.0", "w = 1.001"), {}),
    "bracing": (POST.replace('"C"], section', '"C"], bracing = [{ flange = "top", at = [0.5] }], section'), {}),
    "order": (f'{POST}[analysis]\norder = "first"', {}),
    "preference": (preferring("gamma_M1 = 1.2"), {}),
    "units": (f'{POST}[units]\nforce = "N"', {}),
    "frequency": (POST, {"overwrites": {"beam": {"min_frequency": 90}}}),
    "country": (POST, {"country": "Finland"}),
    "strict": (POST, {"strict": True}),
}


def test_each_kind_of_change_misses(cache):
    first = coldframe.check(post()).to_dict()
    for name, (text, options) in CHANGES.items():
        found = coldframe.check(post(text), **options).to_dict()
        assert found == fresh(post(text), **options).to_dict(), name
        assert found["members"] != first["members"], name


def test_an_overwrite_that_changes_only_the_station_forces_misses(cache):
    live = post(POST.replace('type = "snow"', 'type = "live", category = "B", reducible = true, pattern = false'))
    turns = [
        {"beam": {"live_load_reduction": factor}, "post": {"live_load_reduction": 1.3 - factor}}
        for factor in (0.5, 0.8)
    ]
    found = [coldframe.check(live, overwrites=each).to_json() for each in turns]
    assert found == [fresh(live, overwrites=each).to_json() for each in turns]


def test_the_design_under_one_combination_serves_every_member(cache, monkeypatch):
    result = coldframe.check(post(WITH_FRAME))
    names = [result.solution.forces.load_sets[row].combination.name for row in result.solution.forces.rows("ULS")]

    def sheets(member):
        return [str(result.explain(member, name, show=False)) for name in (names[0], names[-1])]

    with nothing_kept():
        expected = sheets("beam")
    sheets("post")
    forbid(monkeypatch, *DESIGNING)
    assert sheets("beam") == expected and names[0] != names[-1]


def test_the_reactions_are_kept_unless_they_come_with_a_failure(cache, monkeypatch):
    def fails(*_):
        raise coldframe.AnalysisError("Out of memory.")

    with nothing_kept():
        expected = coldframe.check(post()).to_json()
    with monkeypatch.context() as patch:
        patch.setattr(reactions, "solve_cases", fails)
        assert coldframe.check(post()).foundations.warnings
    assert coldframe.check(post()).to_json() == expected
    forbid(monkeypatch, (reactions, "for_reactions"), (reactions, "solve_cases"))
    assert coldframe.check(post()).to_json() == expected


def test_an_edited_annex_or_table_of_forces_misses(cache, tmp_path):
    model, annex, forces = tmp_path / "post.toml", tmp_path / "annex.toml", tmp_path / "forces.xlsx"
    model.write_text(preferring('annex = "annex.toml"'))
    found = set()
    for gamma, w in ((1.0, 1.0), (1.2, 1.0), (1.2, 2.0)):
        annex.write_text(f'name = "Ours"\n[[values]]\nsource = "a test"\ngamma_M1 = {gamma}')
        coldframe.analyse(post(POST.replace("w = 1.0", f"w = {w}"))).to_excel(forces)
        result = coldframe.check(model, forces=forces)
        assert result.to_json() == fresh(model, forces=forces).to_json()
        found.add(result.design.members["beam"].buckling)
    assert len(found) == 3


def test_a_damaged_cache_is_worked_out_and_mended(cache, monkeypatch):
    first = coldframe.check(post()).to_json()
    for path in cache.iterdir():
        path.write_bytes(path.read_bytes()[:-1])
    assert coldframe.check(post()).to_json() == first
    forbid(monkeypatch, *SOLVING, *DESIGNING)
    assert coldframe.check(post()).to_json() == first


def test_explain_after_check_starts_no_solver(cache, tmp_path, monkeypatch):
    (model := tmp_path / "post.toml").write_text(POST)
    assert CliRunner().invoke(app, ["check", str(model)]).exit_code == 0
    forbid(monkeypatch, *SOLVING, *DESIGNING, (coldframe.pipeline.kept.solves.analysis, "warm_up"))
    assert "PASS" in CliRunner().invoke(app, ["explain", str(model), "beam"]).stdout


def test_the_pipeline_solves_through_the_cache_alone():
    direct = re.compile(r"from frame\.analysis import .*\b(analyse|analyse_cases|natural_modes)\b")
    files = Path(kept_design.__file__).parent.rglob("*.py")
    assert not [path.name for path in files if direct.search(path.read_text(encoding="utf-8"))]
