import copy
import datetime
import math
import random
from contextlib import suppress

import pytest

from frame.errors import InputError
from importers.files.text import LARGEST_MODEL
from importers.files.toml_writer import to_toml
from importers.load import load_project
from importers.project import Project
from tests.importers.support import EVERY_KEY, faults, small_model


def changed(*edits):
    model = small_model()
    for dotted, value in edits:
        *path, last = dotted.split(".")
        holder = model
        for key in path:
            holder = holder.setdefault(key, {})
        holder[last] = value
    return model


def load(**keys):
    return "cases.dead.loads", [keys]


@pytest.mark.parametrize(
    ("edit", "expected"),
    [
        (("member", {}), 'member: unknown key. Did you mean "members"?'),
        (("members.1.angel", 90), 'members.1.angel: unknown key. Did you mean "angle"?'),
        (("members.1.bracing", [{"flange": "top", "form": 0}]), 'bracing[1].form: unknown key. Did you mean "from"?'),
        (("preferences.gama_Q", 1.5), 'Did you mean "gamma_Q"?'),
        (("format", 2), "Upgrade coldframe"),
        (("format", True), "format: must be a whole number, not true"),
        (("nodes.A", [0, math.nan, 0]), "nodes.A[2]: must be a finite number"),
        (("nodes.A", [0, 0]), "nodes.A: must be a list of at least 3"),
        (("sections.C200.t", math.inf), "sections.C200.t: must be a finite number"),
        (("sections.C200.t", True), "must be a number, not true"),
        (("sections.C200.t", "2"), 'must be a number, not "2"'),
        (("sections.C200.D", 60), "sections.C200.D: shape C has no such dimension"),
        (("sections.C200.material", "S350G"), 'unknown material "S350G". Did you mean "S350GD"?'),
        (("sections.C200.holes", [{"plate": "wep", "width": 9, "length": 9, "pitch": 99}]), 'Did you mean "web"?'),
        (("materials.M", {"fy": 400, "fu": 300}), "fu is less than fy"),
        (("units.length", "metre"), "units.length"),
        (("supports.A", "pined"), 'Did you mean "pinned"?'),
        (("supports.E", "fixed"), 'supports.E: unknown node "E"'),
        (("springs.A", {"ry": 5}), "springs.A.ry: the support holds this direction"),
        (("members.1.nodes", ["A", "A"]), "starts and ends at"),
        (("members.1.groups", ["purlin2"]), '"purlin2" is both a member and a group'),
        (("members.1.bracing", [{"flange": "top"}]), "does not say where"),
        (("members.1.bracing", [{"flange": "top", "spacing": 1, "to": 0.5}]), "continuous bracing"),
        (("members.1.bracing", [{"flange": "top", "at": [1.5]}]), "fraction of the length"),
        (("members.1.title", "a\x00b"), "control character"),
        (("preferences.limit", 95), "at most 10"),
        (("preferences.gamma_M1", 0.9), "at least 1"),
        (("preferences.deflection_limit", 1 / 200), "at least 1"),
        (("preferences.reliability_class", True), "not a valid choice"),
        (("combinations.U", {"factors": {"deed": 1}}), 'unknown case "deed". Did you mean "dead"?'),
        (load(member="rof", direction="Z", w=1), 'loads[1].member: unknown member or group "rof"'),
        (load(member="1", direction="z", w=1), 'Did you mean "Z"?'),
        (load(member="1", direction="Z", w=True), "loads[1].w: must be a number"),
        (load(member="1", direction="Z"), "has no size"),
        (load(member="1", direction="Z", P=1), "lacks at"),
        (load(member="1", direction="Z", w=1, at=0.5), "cannot take at"),
        (load(member="1", direction="Z", w=1, P=1, at=0.5), "mixes kinds"),
        (load(member="1", direction="local z", w=1, projected=True), "global direction"),
        (load(member="1", direction="Z", w=1, to=0), "from must be less than to"),
        (load(member="1", direction="Z", w=1, start=0.5), "start: unknown key"),
        (load(member="1", Fx=1), "cannot take member"),
        (load(node="B", uz=-0.01), 'loads[1].uz: node "B" has no support'),
    ],
)
def test_a_fault_is_named_once(edit, expected):
    (message,) = faults(Project, **changed(edit))
    assert expected in message


def test_all_faults_of_a_file_come_together(tmp_path):
    model = changed(
        ("members.1.angel", 90),
        ("members.1.section", "C20"),
        ("sections.C250.D", 60),
        ("preferences.country", "Atlantis"),
        ("overwrites.rof", {"kw": 2}),
        load(member="roof", direction="down", w=1),
    )
    path = tmp_path / "model.toml"
    path.write_text(to_toml(model), encoding="utf-8")
    found = faults(load_project, path)
    assert all(message.startswith(f"{path}: ") for message in found)
    assert {message.split(": ")[1] for message in found} == {
        *("members.1.angel", "members.1.section", "sections.C250.D", "preferences.country"),
        *("overwrites.rof", "overwrites.rof.kw", "cases.dead.loads[1].direction"),
    }


def test_no_value_in_any_place_gives_a_traceback():
    document = load_project(EVERY_KEY).document
    junk = [True, -1, 0, 1e300, 10**400, math.nan, "", "x", [], [[]], [None], {}, {"x": 1}, datetime.date(2020, 1, 1)]
    chance = random.Random(1)

    def slots(holder):
        for slot in holder if isinstance(holder, dict) else range(len(holder)):
            yield holder, slot
            if isinstance(holder[slot], dict | list):
                yield from slots(holder[slot])

    accepted = 0
    for _ in range(120):
        model = copy.deepcopy(document)
        holder, slot = chance.choice(list(slots(model)))
        holder[slot] = chance.choice(junk)
        with suppress(InputError):
            accepted += bool(Project(**model).input_hash)
    assert 0 < accepted < 40


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1252"])
def test_toml_as_notepad_saves_it(tmp_path, encoding):
    path = tmp_path / "model.toml.txt"
    path.write_bytes(EVERY_KEY.read_text(encoding="utf-8").replace("\n", "\r\n").encode(encoding))
    project = load_project(path)
    assert project.document == load_project(EVERY_KEY).document
    assert any("Windows-1252" in warning for warning in project.warnings) == (encoding == "cp1252")


@pytest.mark.parametrize(
    ("name", "content", "expected"),
    [
        ("a.toml", "format = 1\ntitle = “Shed”", "line 2, column 9"),
        ("a.toml", "title = “Shed”", "straight quotes"),
        ("a.toml", "[preferences]\nlimit = 0,9", "decimals with a point"),
        ("a.toml", "[nodes]\nA = [0, 0, 0]\nA = [1, 0, 0]\n", "given twice"),
        ("a.toml", "a = " + "[" * 5000, "nested too deeply"),
        ("a.toml", "a\0\0\0b\0\0c", "not a text file"),
        ("a.xlsx", "format = 1", "not a workbook"),
        ("a.xlsx", "PK\x03\x04 cut short", "damaged"),
        ("a.sdb", "", ".s2k"),
    ],
)
def test_unreadable_files(tmp_path, name, content, expected):
    (tmp_path / name).write_text(content, encoding="utf-8")
    assert expected in faults(load_project, tmp_path / name)[0]


def test_missing_and_oversized_files(tmp_path):
    path = tmp_path / "model.toml"
    assert "no such file" in faults(load_project, path)[0]
    assert "folder" in faults(load_project, tmp_path)[0]
    with path.open("wb") as file:
        file.truncate(LARGEST_MODEL + 1)
    assert "limit of 50 MB" in faults(load_project, path)[0]
