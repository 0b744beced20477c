import pytest

from design.inputs.settings import Overwrites
from importers.project import Project
from importers.workbook.overwrite_sheet import overwrite_columns, overwrite_rows
from tests.importers.support import faults, opened, save_rows, small_model


def model(**overwrites):
    return Project(**small_model(overwrites=overwrites))


def lengths(project):
    return {name: overwrites.Lz_ratio for name, overwrites in project.overwrites.items() if overwrites.Lz_ratio}


def test_a_members_own_value_wins_and_zero_is_automatic():
    project = model(purlin1={"Lz_ratio": 0, "C2": 0}, roof={"Lz_ratio": 0.5, "C2": 0.4, "curve_y": 0})
    assert project.overwrites == {"purlin1": Overwrites(C2=0), "purlin2": Overwrites(Lz_ratio=0.5, C2=0.4)}


def test_groups_must_agree_unless_the_member_decides():
    groups = {"roof": {"Lz_ratio": 0.5}, "west": {"Lz_ratio": 0.25}}
    assert 'gives member "purlin1" 0.25, but "roof" gives it 0.5' in faults(model, **groups)[0]
    assert lengths(model(**groups, purlin1={"Lz_ratio": 0.3})) == {"purlin1": 0.3, "purlin2": 0.5}


@pytest.mark.parametrize(
    ("target", "members"),
    [("PURLIN*", 2), ("*", 3), ("?", 1), ("*1", 2), ("p*l*2", 1), ("col*", 1), ("Roof", 2), ("1.0", 1)],
)
def test_patterns_and_loose_names(target, members):
    assert len(model(**{target: {"Lz_ratio": 0.5}}).overwrites) == members


def test_a_pattern_takes_its_narrowest_reading():
    document = small_model(overwrites={"p*": {"Lz_ratio": 0.5}})
    document["members"]["Post"] = document["members"].pop("1") | {"groups": ["posts"]}
    assert list(Project(**document).overwrites) == ["purlin1", "purlin2"]


def test_a_later_layer_wins_and_leaves_the_project_as_it_was():
    project = model(purlin1={"Lz_ratio": 0.3, "K1y": 0.9})
    later = project.with_overwrites({"roof": {"Lz_ratio": 0.5, "section": "C250"}})
    assert later.overwrites["purlin1"] == Overwrites(section="C250", Lz_ratio=0.5, K1y=0.9)
    assert (project.structure.section_of("purlin2").name, later.structure.section_of("purlin2").name) == (
        "C200",
        "C250",
    )
    undone = later.with_overwrites({"*": {"Lz_ratio": None, "section": "auto"}})
    assert (lengths(undone), undone.structure) == ({}, project.structure)


def test_doubtful_values_are_flagged():
    lenient, strong = model(roof={"limit": 1.1, "fy": 500}).warnings
    assert "above 1 pass: purlin1, purlin2" in lenient
    assert "above the material's fu" in strong


@pytest.mark.parametrize(
    ("name", "text"),
    [
        ("o.csv", "Name;lz ratio;Mcr (kN·m);Design;curve_z;interaction;Notes\npurlin*;0,5;12;No;B;6,36;rail\n"),
        ("o.toml", '[overwrites."purlin*"]\nLz_ratio=0.5\nMcr=12\ndesign=false\ncurve_z="b"\ninteraction="6.36"'),
        ("o.toml", 'format=1\n[roof]\nLz_ratio=0.5\nMcr=12\ndesign=false\ncurve_z="b"\ninteraction=6.36'),
    ],
)
def test_files(tmp_path, name, text):
    (tmp_path / name).write_text(text, encoding="utf-8")
    expected = Overwrites(Lz_ratio=0.5, Mcr=12e6, design=False, curve_z="b", interaction="6.36")
    assert model().with_overwrites(tmp_path / name).overwrites == dict.fromkeys(("purlin1", "purlin2"), expected)


@pytest.mark.parametrize(("group", "encoding"), [("Słupy", "cp1250"), ("Колони", "cp1251"), ("Søjler", "cp1252")])
def test_the_models_names_tell_the_code_page(tmp_path, group, encoding):
    document = small_model()
    document["members"]["1"]["groups"] = [group]
    (tmp_path / "o.csv").write_text(f"member;Lz_ratio;Comment;Remarks\n{group};0,5;{group};rail", encoding=encoding)
    project = Project(**document).with_overwrites(tmp_path / "o.csv")
    assert project.layers[0].entries == {group: {"Lz_ratio": 0.5, "comment": f"{group}; rail"}}
    assert f"Windows-{encoding[2:]}" in project.warnings[0]


def test_all_faults_of_a_sheet_have_their_cells(tmp_path):
    rows = [
        ["Member", "Lz_ratio", "Lz_raito", "curve_y", "section", "Mcr [Nmm]"],
        ["purlin9", 0.5],
        ["purlin1", -1, None, "e", "C25"],
        [1, "half", None, None, None, 5e6],
        [None, 0.5],
        ["beam*", 0.5],
        ["purlin1", 0.7],
        ["deleted, and blank"],
    ]
    found = faults(model().with_overwrites, save_rows(tmp_path / "o.xlsx", rows))
    expected = {
        "C1": 'Did you mean "Lz_ratio"?',
        "F1": "the model's unit for it is kNm",
        "A2": 'Did you mean "purlin',
        "B3": "greater than 0",
        "D3": "a0, a, b, c, d",
        "E3": 'Did you mean "C250"?',
        "B4": "not a number",
        "A5": "names no member",
        "A6": "no member or group matches",
        "B7": "another Lz_ratio at Overwrites!B3",
    }
    assert len(found) == len(expected)
    for cell, words in expected.items():
        assert any(f"o.xlsx: Overwrites!{cell}" in message and words in message for message in found)


class Loop:
    """The Overwrites sheet of a project's results, to type into and to give back."""

    def __init__(self, project, path):
        self.path, columns = path, overwrite_columns(project.units)
        self.headers = [column.header for column in columns]
        self.rows = {row.cells[0]: dict(zip(self.headers, row.cells, strict=True)) for row in overwrite_rows(project)}

    def type(self, target, **cells):
        self.rows.setdefault(target, {"Member": target}).update(cells)
        return self

    def onto(self, project):
        rows = [[row.get(header) for header in self.headers] for row in self.rows.values()]
        return project.with_overwrites(save_rows(self.path, [self.headers, *rows]))


@pytest.fixture
def sheet_of(tmp_path):
    return lambda project: Loop(project, tmp_path / "ratios.xlsx")


def test_entries_and_comments_survive_the_loop(sheet_of):
    sheet = (
        sheet_of(model())
        .type("1", K2y=2.1, design="no", Comment="Agreed")
        .type("purlin*", Lz_ratio=0.5, Comment="Rails")
    )
    first = sheet.onto(model())
    again = sheet_of(first)
    assert {name: {k: v for k, v in row.items() if v} for name, row in again.rows.items()} == {
        name: {k: v for k, v in row.items() if v} for name, row in sheet.rows.items()
    }
    assert again.onto(model()).overwrites == first.overwrites
    assert again.type("purlin*", Lz_ratio=None).onto(model()).overwrites == {"1": Overwrites(K2y=2.1, design=False)}


def test_a_copy_of_the_models_overwrite_follows_the_model(sheet_of):
    sheet = sheet_of(model(roof={"Lz_ratio": 1 / 3, "design": False}))
    assert sheet.rows["purlin1"]["Lz_ratio"] == 1 / 3
    sheet.type("purlin1", Lz_ratio=0.333333333333333)  # as Excel saves it
    assert sheet.onto(model(roof={"Lz_ratio": 0.8})).overwrites["purlin1"] == Overwrites(Lz_ratio=0.8)
    assert sheet.onto(model()).overwrites == {}


def test_a_changed_or_cleared_copy_wins_and_says_so(sheet_of):
    project = model(roof={"Lz_ratio": 0.5})
    edited = sheet_of(project).type("purlin1", Lz_ratio=0.25).type("purlin2", Lz_ratio=None).onto(project)
    assert lengths(edited) == lengths(sheet_of(edited).onto(project)) == {"purlin1": 0.25}
    assert "purlin1 Lz_ratio = 0.25 for 0.5, purlin2 Lz_ratio = auto for 0.5" in edited.warnings[0]


def test_a_group_row_beats_copies_whether_cleared_or_not(sheet_of):
    project = model(roof={"Lz_ratio": 0.5})
    edited = sheet_of(project).type("purlin2", Lz_ratio=None).type("roof", Lz_ratio=0.25).onto(project)
    assert lengths(edited) == lengths(sheet_of(edited).onto(project)) == {"purlin1": 0.25, "purlin2": 0.25}


def test_several_layers_make_one_sheet_with_the_same_effect(sheet_of):
    project = model().with_overwrites({"purlin2": {"Lz_ratio": 0.2}, "west": {"Lz_ratio": 0.3}})
    project = project.with_overwrites({"roof": {"Lz_ratio": 0.5}})
    assert sheet_of(project).onto(model()).overwrites == project.overwrites


@pytest.mark.parametrize("units", [(None, "-", "kNm"), ("Text", "Unitless", "[KN-m]"), ("-", "-", None)])
def test_a_row_of_units_under_the_headers(tmp_path, units):
    path = save_rows(tmp_path / "o.xlsx", [("Member", "Lz_ratio", "Mcr"), units, ("purlin1", 0.5, 20)])
    assert model().with_overwrites(path).overwrites == {"purlin1": Overwrites(Lz_ratio=0.5, Mcr=20e6)}


@pytest.mark.parametrize(
    ("rows", "expected"),
    [
        ([("Member", "Mcr"), (None, "Nmm")], "headed Nmm, but the model's unit for it is kNm"),
        ([("Member", "Mcr [Nmm]"), (None, "kNm")], "headed Nmm"),
        ([("Member", "Lz_ratio [m]")], "headed m, but it has no unit"),
        ([("Member", "deflection_limit"), (None, "mm")], "headed mm, but it has no unit"),
        ([("Member", "Mcr"), (None, "12")], "names no member"),
    ],
)
def test_another_unit_is_never_passed_over(tmp_path, rows, expected):
    path = save_rows(tmp_path / "o.xlsx", [*rows, ("purlin1", 2)])
    assert expected in faults(model().with_overwrites, path)[0]


def test_the_one_sheet_with_overwrites_needs_no_name(tmp_path):
    path = save_rows(tmp_path / "o.xlsx", [("Notes",), ("Checked on Monday",)], "Read me")
    book = opened(path.read_bytes())
    for name in ("Sheet1", "Sheet2"):
        book.create_sheet(name)
    book["Sheet1"].append(("Member", "Lz_ratio"))
    book["Sheet1"].append(("purlin1", 0.5))
    book.save(path)
    assert lengths(model().with_overwrites(path)) == {"purlin1": 0.5}
    book["Sheet2"].append(("Member", "kw"))
    book.save(path)
    assert "Rename the right one of: Sheet1, Sheet2." in faults(model().with_overwrites, path)[0]
