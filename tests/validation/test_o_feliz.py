"""The section tables of the manufacturer O Feliz: sharp corners, 0.04 mm of zinc, no distortional iteration."""

import pytest

from design.codes.common.sections import stiffeners
from design.codes.en1993.sections import effective_width
from design.record.steps import recording
from frame.sections.shapes import parse_designation
from tests.cross_sections import make, resist
from tests.validation.reference import verify

SOURCE = "O Feliz, tables of C and Z sections"
GROSS = {  # A, Iy, Iz, Iw, It in cm; a channel's web to its shear centre in mm
    "C140x60x20x1.5": (4.2924, 134.4, 22.737, 986.61, 0.030499, 29.259),
    "C140x60x20x1.8": (5.1533, 160.58, 26.991, 1163.6, 0.053209, 29.065),
    "C170x60x20x1.5": (4.7304, 210.93, 24.218, 1467.4, 0.033611, 27.686),
    "C170x60x20x1.8": (5.6813, 252.26, 28.751, 1732.9, 0.058661, 27.497),
    "C170x60x20x2": (6.3112, 279.44, 31.691, 1903.4, 0.080817, 27.37),
    "C200x65x20x2": (7.0952, 428.72, 40.327, 3238.3, 0.090856, 28.379),
    "C300x80x20x3": (14.445, 1864.2, 108.36, 18492.0, 0.421865, 30.685),
    "Z140x60x20x1.5": (4.2924, 134.4, 38.727, 1283.4, 0.030499),
    "Z200x65x20x2": (7.0952, 428.72, 62.249, 4384.7, 0.090856),
    "Z240x65x20x1.8": (7.0893, 594.68, 56.486, 5952.6, 0.073199),
    "Z270x75x20x2.5": (11.07, 1173.5, 111.02, 14607.0, 0.223304),
    "Z300x80x20x2.5": (12.054, 1563.0, 131.79, 21571.0, 0.243153),
}
EFFECTIVE = {  # by section and fy, in cm: A, Iy, Wy; Iz, Wz with the lips compressed, then with a channel's web
    ("C140x60x20x1.5", 220): (3.1827, 132.04, 18.841, 22.737, 5.8004, 18.245, 5.4012),
    ("C140x60x20x1.5", 280): (2.8594, 127.35, 17.764, 22.737, 5.8004, 17.578, 5.3308),
    ("C140x60x20x1.5", 350): (2.5164, 121.48, 16.446, 22.737, 5.8004, 16.972, 5.2638),
    ("C140x60x20x1.8", 220): (4.1404, 159.89, 23.07, 26.991, 6.9139, 22.915, 6.5634),
    ("C140x60x20x1.8", 280): (3.8829, 157.56, 22.512, 26.991, 6.9139, 22.115, 6.4847),
    ("C140x60x20x1.8", 350): (3.5912, 153.81, 21.639, 26.991, 6.9139, 21.377, 6.4087),
    ("C170x60x20x1.5", 220): (3.1794, 206.43, 24.166, 24.218, 5.9089, 18.428, 5.4201),
    ("C170x60x20x1.5", 280): (2.8471, 197.04, 22.336, 24.218, 5.9089, 17.732, 5.3474),
    ("C170x60x20x1.5", 350): (2.4969, 184.68, 20.04, 24.218, 5.9089, 17.103, 5.2785),
    ("C170x60x20x1.8", 220): (4.1568, 250.19, 29.59, 28.751, 7.0434, 23.201, 6.5907),
    ("C170x60x20x1.8", 280): (3.8831, 246.54, 28.886, 28.751, 7.0434, 22.356, 6.5088),
    ("C170x60x20x1.8", 350): (3.5791, 240.79, 27.809, 28.751, 7.0434, 21.583, 6.4302),
    ("C170x60x20x2", 220): (4.837, 278.8, 33.141, 31.691, 7.7851, 26.419, 7.3629),
    ("C170x60x20x2", 280): (4.5279, 275.0, 32.402, 31.691, 7.7851, 25.486, 7.2762),
    ("C170x60x20x2", 350): (4.2396, 270.98, 31.634, 31.691, 7.7851, 24.625, 7.1923),
    ("C200x65x20x2", 220): (4.9752, 423.4, 42.432, 40.327, 8.8782, 32.223, 8.2773),
    ("C200x65x20x2", 280): (4.6351, 417.12, 41.419, 40.327, 8.8782, 31.053, 8.1736),
    ("C200x65x20x2", 350): (4.2916, 405.78, 39.524, 40.327, 8.8782, 29.98, 8.0739),
    ("C300x80x20x3", 220): (9.6949, 1835.0, 122.42, 108.36, 18.362, 88.453, 17.221),
    ("C300x80x20x3", 280): (8.9929, 1809.0, 119.71, 108.36, 18.362, 85.409, 17.016),
    ("C300x80x20x3", 350): (8.3458, 1781.7, 116.11, 108.36, 18.362, 82.585, 16.817),
    ("Z140x60x20x1.5", 220): (3.1827, 132.04, 18.841, 38.727, 6.6201),
    ("Z140x60x20x1.5", 280): (2.8594, 127.35, 17.764, 38.527, 6.5768),
    ("Z140x60x20x1.5", 350): (2.5164, 121.48, 16.446, 37.813, 6.4238),
    ("Z200x65x20x2", 220): (4.9752, 423.4, 42.432, 62.249, 9.8808),
    ("Z200x65x20x2", 280): (4.6351, 417.12, 41.419, 62.249, 9.8808),
    ("Z200x65x20x2", 350): (4.2916, 405.78, 39.524, 62.249, 9.8808),
    ("Z240x65x20x1.8", 220): (4.2553, 572.94, 46.803, 56.486, 8.9376),
    ("Z240x65x20x1.8", 280): (3.9184, 549.79, 43.555, 56.486, 8.9376),
    ("Z240x65x20x1.8", 350): (3.524, 519.13, 39.63, 56.486, 8.9376),
    ("Z270x75x20x2.5", 220): (7.2377, 1152.2, 85.206, 111.02, 15.314),
    ("Z270x75x20x2.5", 280): (6.7125, 1134.5, 83.137, 111.02, 15.314),
    ("Z270x75x20x2.5", 350): (6.2261, 1093.2, 77.881, 111.02, 15.314),
    ("Z300x80x20x2.5", 220): (7.3748, 1521.9, 100.73, 131.79, 17.005),
    ("Z300x80x20x2.5", 280): (6.8137, 1468.0, 94.551, 131.79, 17.005),
    ("Z300x80x20x2.5", 350): (6.2848, 1409.9, 88.233, 131.79, 17.005),
}
LIP = "The table takes a lip's buckling factor as 0.43 in compression, where (5.13b) gives 0.5."
GAP = "The table's inertia keeps the ineffective 5.3 mm of the web, though its neutral axis does not."


def section_of(name, fy=350):
    shape, size = parse_designation(name + "r0")
    return make(shape, fy, coating=0.04, **size)


def moduli(bending):
    return bending.I_eff / 1e4, min(bending.W_com, bending.W_ten) / 1e3


def compare(case, names, ours, table, rel=1e-4, remark=""):
    for name, value, published in zip(names.split(), ours, table, strict=False):
        verify(SOURCE, f"{case}: {name}", value, published, kind="published", rel=rel, remark=remark)


@pytest.mark.parametrize("name", GROSS)
def test_gross_properties(name):
    section = section_of(name)
    g, web = section.gross, section.outline.points[2][0]
    compare(
        name, "A Iy Iz Iw It e", (g.A / 1e2, g.Iy / 1e4, g.Iz / 1e4, g.Iw / 1e6, g.It / 1e4, web - g.y0), GROSS[name]
    )


@pytest.mark.parametrize(("name", "fy"), EFFECTIVE)
def test_effective_properties(name, fy):
    result, table = resist(section_of(name, fy), distortional_iteration=False), EFFECTIVE[name, fy]
    case = f"{name} S{fy}GD"
    compare(case, "A_eff", [result.A_eff / 100], table, *((0.018, LIP) if name.endswith("1.5") and fy > 220 else ()))
    slip = (0.008, GAP) if case == "C300x80x20x3 S350GD" else ()
    compare(case, "Iy_eff Wy_eff", moduli(result.bending["My+"]), table[1:], *slip)
    compare(case, "Iz_eff- Wz_eff-", moduli(result.bending["Mz-"]), table[5:])
    # With the lips compressed about z, the table leaves out distortional buckling and we do not.
    assert all(ours < theirs for ours, theirs in zip(moduli(result.bending["Mz+"]), table[3:5], strict=True))


@pytest.mark.parametrize(("name", "fy"), EFFECTIVE)
def test_the_differences_vanish_under_the_tables_own_assumptions(name, fy, monkeypatch):
    def afresh():
        with recording():  # keeps the altered results out of the cache
            return resist(section_of(name, fy), distortional_iteration=False)

    table = EFFECTIVE[name, fy]
    monkeypatch.setattr(effective_width, "k_lip", lambda *_: 0.43)
    assert afresh().A_eff / 100 == pytest.approx(table[0], rel=1e-4)
    monkeypatch.setattr(stiffeners, "chi_d", lambda _: 1.0)
    if not name.endswith("1.5"):  # thinner lips also buckle locally, which the table's channels leave out too
        assert moduli(afresh().bending["Mz+"]) == pytest.approx(table[3:5], rel=1e-4)
