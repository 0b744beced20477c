import numpy as np
import pytest

from benchmarks.methods import ordinary_sections, pairs
from design.codes.en1993.sections.cross_section import section_resistance
from design.codes.en1993.sections.direct_strength import RESEARCH
from design.record.steps import Step, recording
from design.sections.resistance import SENSES, NotCheckable, SectionOptions
from design.sections.strips.buckling import section_buckling
from tests.design.strips.test_buckling import CHANNEL, STEEL, drawn, named
from tests.design.strips.test_holes import HOLED, PLAIN
from tests.validation.reference import verify

DIRECT = SectionOptions(method="direct strength", gamma_M0=1.1)


def test_a_channel_drawn_as_a_polyline_equals_the_named_one():
    ours, theirs = (section_resistance(section, DIRECT) for section in (drawn(CHANNEL), named("C200x65x25x2r3")))
    values = {name: (getattr(ours, name), getattr(theirs, name)) for name in ("Nc_Rd", "Nt_Rd", "Vy_Rd", "Vz_Rd")}
    values |= {sense: (ours.bending[sense].Mc_Rd, theirs.bending[sense].Mc_Rd) for sense in SENSES}
    for name, pair in values.items():
        verify("C200x65x25x2 as a polyline and by name", name, *pair, kind="independent calculation", rel=1e-6)
    assert (ours.curve_y, ours.curve_z) == (theirs.curve_y, theirs.curve_z)


def test_the_equations_of_the_paper():
    section = named("C200x65x25x2r3")
    resistance, buckling = section_resistance(section, DIRECT), section_buckling(section)
    N_pl, M_el = section.gross.A * STEEL.fy, section.gross.Iy / 99 * STEEL.fy
    q, m = (buckling["N"].local.load / N_pl) ** 0.4, (buckling["My+"].distortional.load / M_el) ** 0.5
    Q_A, Q_w, bending = (1 - 0.15 * q) * q, (1 - 0.22 * m) * m, resistance.bending["My+"]
    assert (resistance.Q, resistance.N_Rk, resistance.Nc_Rd) == pytest.approx(
        (Q_A, Q_A * N_pl, 0.85 * Q_A * N_pl / 1.1)
    )
    assert (bending.Q, bending.M_Rk, bending.Mc_Rd) == pytest.approx((Q_w, Q_w * M_el, Q_w**2 * M_el / 1.1))
    assert (resistance.e_y, resistance.e_z, resistance.warnings) == (0, 0, (RESEARCH,))


def test_a_stocky_section_reaches_first_yield():
    section = named("box100x100x6")
    resistance = section_resistance(section, DIRECT)
    assert resistance.Nc_Rd == pytest.approx(section.gross.A * STEEL.fy / 1.1)
    assert resistance.bending["Mz-"].Mc_Rd == pytest.approx(section.gross.Iz / 47 * STEEL.fy / 1.1)


def test_holes_lower_every_resistance_they_touch():
    holed, plain = section_resistance(HOLED, DIRECT), section_resistance(PLAIN, DIRECT)
    assert holed.N_Rk < min(plain.N_Rk, (PLAIN.gross.A - 40) * STEEL.fy)
    assert holed.Vz_Rd == pytest.approx(plain.Vz_Rd / 2)
    assert all(holed.bending[sense].M_Rk < plain.bending[sense].M_Rk for sense in SENSES)


def test_the_sheet_shows_the_numbers_that_are_used():
    with recording() as entries:
        resistance = section_resistance(HOLED, DIRECT)
    steps = {entry.symbol: entry.expression.value for entry in entries if isinstance(entry, Step)}
    assert (steps["Q_A"], steps["N_c_Rd"]) == pytest.approx((resistance.Q, resistance.Nc_Rd))
    assert {"t_g", "t_d", "t_l", "N_net", "M_net", "lambda_l", "lambda_d", "chi_eM"} <= set(steps)


def test_slender_plates_are_flagged_whatever_the_shape():
    zigzag = drawn([(0, 0), (80, 0), (90, 20), (100, 0), (110, 20), (120, 0), (130, 20)], t=1, r=0)
    for section in (named("C100x70x1r0"), zigzag):
        assert any("exceeds 50" in warning for warning in section_resistance(section, DIRECT).warnings)


def test_a_slender_tube_drawn_with_points_is_refused():
    points = [(100 * np.cos(angle), 100 * np.sin(angle)) for angle in np.arange(24) * np.pi / 12]
    with pytest.raises(NotCheckable, match="shell"):
        section_resistance(drawn(points, t=1, r=0, closed=True), DIRECT)


@pytest.mark.parametrize("section", list(ordinary_sections(8)), ids=lambda section: section.name)
def test_the_two_methods_agree_in_compression_and_major_axis_bending(section):
    ratios = {pair.action: pair.characteristic for pair in pairs(section)}
    assert (ratios["N"], ratios["My+"]) == pytest.approx((1, 1), abs=0.25)
