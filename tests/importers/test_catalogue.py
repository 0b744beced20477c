import openpyxl
import pytest

from design.engine import resistance_of
from design.inputs.settings import Preferences
from frame.errors import InputError
from frame.materials import GRADES
from frame.sections.shapes import build_section, parse_designation
from importers.catalogues.reader import Product, generic_catalogue, read_catalogue

HEAD = "name,shape,h,b,c,t,r,material\n"
C200 = Product("C200", "C", {"h": 200, "b": 65, "c": 20, "t": 1.5, "r": 3}, "S350GD")


def read(folder, text, encoding="utf-8"):
    (folder / "range.csv").write_text(text, encoding=encoding)
    return read_catalogue(folder / "range.csv", ["Own"])


@pytest.mark.parametrize(
    ("text", "encoding"),
    [
        (HEAD + "C200,C,200,65,20,1.5,3,S350GD\n" * 2, "utf-8-sig"),
        ("Our range\n\nProfile;Type;Depth;B;Lip;T;R;Grade\nC200;c;200;65;20;1,5;3;S350 GD+Z275\n", "utf-16"),
        ("name,shape,h [cm],b [cm],c (mm),t [mm],r [mm],material\nC200,C,20,6.5,20,1.5,3,s350gd\n", "utf-8"),
        (HEAD + ",,cm,mm,mm,mm,mm,\nC200,C,20,65,20,1.5,3,S350GD\n", "utf-8"),
    ],
)
def test_the_same_section_however_it_is_saved(tmp_path, text, encoding):
    assert read(tmp_path, text, encoding).products == (C200,)


def test_a_name_pasted_from_a_page_has_plain_spaces(tmp_path):
    [product] = read(tmp_path, HEAD + '"C\u00a0200\nS",C,200,65,20,1.5,3\n').products
    assert product.name == "C 200 S"


def test_every_sheet_of_a_workbook(tmp_path):
    book = openpyxl.Workbook()
    book.active.append(["Price list"])
    for name, rows in {
        "C": [[*HEAD.strip().split(","), "Mass [kg/m]"], ["C200", "C", 200, 65, 20, 1.5, 3, "S350GD", 4.2]],
        "Tubes": [
            ["name", "shape", "h", "b", "c", "D", "t"],
            [60, "CHS", "-", None, 0, 60, 3],
            ["S", "SHS", 50, 50, 0, 0, 2],
        ],
    }.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append(row)
    book.save(tmp_path / "range.xlsx")
    found = read_catalogue(tmp_path / "range.xlsx")
    assert found.products == (
        C200,
        Product("60", "pipe", {"D": 60, "t": 3}),
        Product("S", "box", {"h": 50, "b": 50, "t": 2, "r": 3}),
    )
    for warning, word in zip(found.warnings, ('"Sheet"', "mass", "radius is given for S"), strict=True):
        assert word in warning


@pytest.mark.parametrize(
    ("text", "messages"),
    [
        ("", ["holds no sections"]),
        (HEAD, ["holds no sections"]),
        ("a,e\n1,2\n", ['unknown column "e"']),
        ("name,shape,h,b,lips,t\nA,C,200,65,20,2\n", ['cell E1: unknown column "lips"']),
        ("name,shape,h [in],b,t\nA,C,8,2,0.1\n", ["cell D1: column b states no unit"]),
        ("name,shape,h [yd],b,t\nA,C,8,2,0.1\n", ['"yd" is not a unit']),
        (HEAD + "A,C,200,65,20,,3\nB,X,200,65,20,2,3\n", ["cell F2: t: missing", "cell B3: shape"]),
        (HEAD + "A,C,200,65,20,2 mm,3\n,C,200,65,20,2,3\n", ["cell F2", "cell A3: name: missing"]),
        (HEAD + "A,C,200,65,20,2,3,Own\nB,C,200,65,20,2,3,S999\n", ['cell H3: material: unknown material "S999"']),
        (HEAD + "A,C,200,65,20,2,3\nA,C,250,65,20,2,3\n", ['cell A3: "A" has other dimensions in row 2']),
        (
            HEAD + "A,,200,65,20,2,3\nC200x65x20x2,Z\nPurlins\n",
            ["shape: missing", "is no Z", "not a section designation"],
        ),
    ],
)
def test_faults_are_named_with_their_cell(tmp_path, text, messages):
    with pytest.raises(InputError) as error:
        read(tmp_path, text)
    for problem, message in zip(error.value.problems, messages, strict=True):
        assert message in str(problem)
        assert problem.file.endswith("range.csv")


def test_the_generic_range_is_named_by_its_dimensions_and_lies_within_the_code():
    products = generic_catalogue().products
    assert {product.shape for product in products} == {"C", "Z", "2C", "box", "angle"}
    thinnest = {}
    for product in products:
        shape, size = parse_designation(product.name)
        assert (product.shape, product.dimensions) == (shape, pytest.approx(size))
        thinnest.setdefault((shape, size["h"], size["b"]), product)
    for product in thinnest.values():
        section = build_section(product.name, product.shape, GRADES["S350GD"], product.dimensions)
        assert not [text for text in resistance_of(section, Preferences()).warnings if "outside" in text]
