"""AISI S100 against a book, a manufacturers' table, a program's verification examples and the Institute's own."""

import pytest

from design.codes.aisi.basis import KSI
from frame.materials import Material
from frame.sections.shapes import build_section
from tests.design.aisi.members import ASD, BRACED, IN, KIP, STUD, TRACK, member, section, strengths
from tests.validation.reference import verify

BOOK = "Ghersi, Landolfo and Mazzolani 2002, omega 180 x 100 x 40 x 2 to AISI LRFD"
SFIA = "SFIA Technical Guide for Cold-Formed Steel Framing Products, ASD"
STAAD = "STAAD.Pro verification examples for AISI S100-16"
MANUAL = "AISI Cold-Formed Steel Design Manual 2017, direct strength examples"
DIRECT = {"section_method": "direct strength"}
KIP_IN = KIP * IN

STUDS = {
    "362S162-33": STUD | {"t": 0.0346, "r": 0.0764},
    "362S162-54": STUD,
    "600S162-54": STUD | {"h": 6},
    "550T125-54": TRACK,
}


def published(source, quantity, ours, reference, rel, unit, remark=""):
    verify(source, quantity, ours, reference, kind="published", rel=rel, unit=unit, remark=remark)


def test_the_books_omega():
    omega = build_section("omega", "hat", Material("S235", 235, 360), {"h": 100, "b": 180, "c": 40, "t": 2, "r": 3})
    found = strengths(omega)
    local = {name: value for name, (value, _) in found.limit_states.items()}
    remark = "the book thins the corners; its 1996 edition has no distortional buckling, which gives 104 kN"
    published(BOOK, "phi Pn, local buckling", local["Nc local"] / 1e3, 142.3, 0.007, "kN", remark)
    published(BOOK, "phi Mn, brims compressed", local["Mz+ local"] / 1e6, 9.5, 0.006, "kNm", "printed to two digits")
    published(BOOK, "phi Mn, a leg compressed", local["My+ local"] / 1e6, 4.9, 0.02, "kNm", "printed to two digits")
    published(BOOK, "shift moment at 140 kN", -0.14 * found.e_y, 0.4, 0.02, "kNm", "printed to one digit")
    assert found.Nc_Rd == local["Nc distortional"] < local["Nc local"]


@pytest.mark.parametrize(
    ("name", "Fy", "Va"),
    [
        ("362S162-33", 33, 1024),
        ("362S162-54", 33, 2341),
        ("362S162-54", 50, 3372),
        ("600S162-54", 33, 2740),
        ("600S162-54", 50, 2822),
        ("550T125-54", 33, 2740),
        ("550T125-54", 50, 2980),
    ],
)
def test_sfia_shear(name, Fy, Va):
    found = strengths(section(Fy=Fy, **STUDS[name]), ASD)
    published(SFIA, f"{name}, {Fy} ksi: Va", found.Vz_Rd / KIP * 1e3, Va, 0.001, "lb")


@pytest.mark.parametrize(("Fy", "Se", "Ma"), [(33, 0.598, 11.82), (50, 0.535, 16.03)])
def test_sfia_track_in_bending(Fy, Se, Ma):
    found = strengths(section(Fy=Fy, **TRACK), ASD).bending["My+"]
    published(SFIA, f"550T125-54, {Fy} ksi: Se", found.W_com / IN**3, Se, 0.002, "in³")
    published(SFIA, f"550T125-54, {Fy} ksi: Ma", found.Mc_Rd / KIP_IN, Ma, 0.002, "kip in")


@pytest.mark.parametrize(("Fy", "Se"), [(33, 0.948), (50, 0.922)])
def test_sfia_deep_stud_in_bending(Fy, Se):
    # The table's studs are punched. In the shallower ones the hole takes up to 6 % of Se, so they are left out.
    found = strengths(section(Fy=Fy, **STUDS["600S162-54"]), ASD).bending["My+"]
    published(SFIA, f"600S162-54, {Fy} ksi: Se", found.W_com / IN**3, Se, 0.007, "in³", "the table's web is punched")


def test_staad_column():
    found = member(of=section(E=29000), L=120 * IN, N=-KIP)
    A = section().gross.A
    published(STAAD, "362S162-54: Fcre, flexural", found.Ncr_z / A / KSI, 7.275, 0.002, "ksi")
    remark = "its Cw is that of sharp corners, 6 % more than ours"
    published(STAAD, "362S162-54: Fcre, flexural-torsional", found.Ncr_TF / A / KSI, 7.56, 0.04, "ksi", remark)
    published(STAAD, "362S162-54: Fn", found.Fn / KSI, 6.38, 0.002, "ksi")
    published(STAAD, "362S162-54: phi Pn", found.Nb_Rd / KIP, 2.289, 0.002, "kip")


def test_staad_beam():
    found = member(of=section(Fy=33, **TRACK), L=72 * IN, y={"w": 1}, prefer={"mcr_method": "formula"})
    remark = "its Cw is that of sharp corners"
    published(STAAD, "550T125-54: Cb", found.C1, 1.136, 0.001, "")
    published(STAAD, "550T125-54: Fn", found.chi_LT * 33, 14.15, 0.01, "ksi", remark)
    published(STAAD, "550T125-54: Mnl", found.Mnl / KIP_IN, 9.412, 0.01, "kip in", remark)


def test_manual_channel_by_direct_strength():
    channel = section(Fy=55, h=9, b=2.5, c=0.773, t=0.059, r=0.1875)
    found = member(of=channel, L=4 * IN, N=-KIP, y={"w": 1}, member=BRACED, prefer=DIRECT)
    published(MANUAL, "I-8B, 9CS2.5x059: Pne", found.Pne / KIP, 48.5, 0.002, "kip")
    published(MANUAL, "I-8B: Pnl", found.Pnl / KIP, 19.4, 0.015, "kip", "it rounds Pcrl / Py to 0.12")
    published(MANUAL, "II-1B: Mnl", found.Mnl / KIP_IN, 93.6, 0.003, "kip in")
    # (E4.1-2) and (F4.1-2) with the Direct Strength Method Design Guide's Pcrd = 0.27 Py and Mcrd = 0.85 My.
    Pnd, Mnd = (1 - 0.25 * 0.27**0.6) * 0.27**0.6 * 48.42, (1 - 0.22 * 0.85**0.5) * 0.85**0.5 * 126.55
    kind, remark = "independent calculation", "from critical loads printed to two digits"
    verify(MANUAL, "9CS2.5x059: Pnd", found.Pnd / KIP, Pnd, kind=kind, rel=0.02, unit="kip", remark=remark)
    verify(MANUAL, "9CS2.5x059: Mnd", found.Mnd / KIP_IN, Mnd, kind=kind, rel=0.005, unit="kip in", remark=remark)


def test_manual_z_column_by_direct_strength():
    zed = section("Z", Fy=55, h=8, b=2.25, c=0.91, t=0.059, r=0.1875, lip_angle=50)
    found = member(of=zed, L=300 * IN, N=-KIP, member=BRACED, prefer=DIRECT)
    published(MANUAL, "III-7B, 8ZS2.25x059: Fn", found.Fn / KSI, 25.9, 0.002, "ksi")
    published(MANUAL, "III-7B: Pne", found.Pne / KIP, 21.3, 0.002, "kip")
    published(MANUAL, "III-7B: Pnl", found.Pnl / KIP, 12.5, 0.01, "kip", "our Pcrl is 2 % below its 7.23 kip")


def test_manual_tube():
    found = strengths(section("pipe", Fy=42, D=8, t=0.1)).bending["My+"]
    source = "AISI Cold-Formed Steel Design Manual 2017, example II-8"
    published(source, "tube 8 x 0.1: phi Mn", found.Mc_Rd / KIP_IN, 221.2, 0.002, "kip in")
