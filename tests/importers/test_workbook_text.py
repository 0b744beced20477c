"""Names that look like the code of a character, _xHHHH_ (ST_Xstring of ECMA-376), stay as they are."""

import io
import re
import zipfile

import pytest
from openpyxl import Workbook

import coldframe
from coldframe.reports.workbook.book import Book
from importers.files.xlsx import read_workbook
from importers.workbook.writer import to_workbook

NAMES = ["col_x1200_y0", "row_x0009_x00e9_"]
DOCUMENT = {
    "title": "Grid_x0041_",
    "sections": {"S": {"shape": "C", "h": 200, "b": 65, "c": 20, "t": 2, "r": 3, "material": "S350GD"}},
    "nodes": {"A": [0, 0, 0], "B": [3, 0, 0], "C": [6, 0, 0]},
    "supports": {"A": "fixed"},
    "members": {name: {"nodes": list(ends), "section": "S"} for name, ends in zip(NAMES, ("AB", "BC"), strict=True)},
}


def sheets(file):
    with zipfile.ZipFile(file) as archive:
        return "".join(archive.read(part).decode() for part in archive.namelist() if "worksheets/" in part)


@pytest.mark.parametrize("kind", ["model", "SAF"])
def test_a_model_holds_no_code_and_comes_back(tmp_path, kind):
    path = tmp_path / "model.xlsx"
    if kind == "SAF":
        coldframe.write_saf(coldframe.Project(**DOCUMENT), path)
    else:
        path.write_bytes(to_workbook(DOCUMENT))
    assert not re.search("_x[0-9A-Fa-f]{4}_", sheets(path))
    project = coldframe.load(path)
    assert (project.title, list(project.structure.members)) == (DOCUMENT["title"], NAMES)


def test_page_headers_and_footers():
    book = Book("a_x0041_x0042_", "b_x1200_")
    book.add_sheet("S")
    book.save(file := io.BytesIO())
    assert "La_x005F_x0041_x005F_x0042_&" in sheets(file) and "Lb_x005F_x1200_&" in sheets(file)


def test_what_other_programs_write(tmp_path):
    """Excel's line end, its remedy for a name, and a name that was written with none."""
    book = Workbook()
    book.active.append(["a_x000D_\nb_x0009_c", "a_x005F_x0009_b", "col_x1200_y0"])
    book.save(path := tmp_path / "t.xlsx")
    [(rows, _)] = read_workbook(path, path, list).values()
    assert rows == [("a\nb\tc", "a_x0009_b", "col_x1200_y0")]
