"""Outside Table 5.1 a section gets the lower of the two methods. Expected values are each method's own."""

from pathlib import Path
from unittest import mock

import pytest

import coldframe
from design.codes.en1993.sections.direct_strength import direct_strength_resistance
from design.sections.resistance import SENSES, SectionOptions
from design.sections.strips.buckling import section_buckling
from tests.cross_sections import CHANNEL, by_widths, make, resist
from tests.design.engine.beams import Checked

MODEL = Path(__file__).parents[1] / "cases" / "checks" / "outside_table_5_1.toml"
WIDE = make("C", h=200, b=120, c=30, t=0.8, r=1)


def test_the_model_takes_the_direct_strength_in_bending():
    """AISI S100-16 F3.2.1 and F4.1 on the finite strips' moments, with Ungermann et al. (10) at chi_LT = 1."""
    result = coldframe.check(MODEL)
    section = result.project.structure.sections["S"]
    M_el, buckling = section.gross.Iy / 99.6 * 350, section_buckling(section)["My+"]
    q, m = (buckling.local.load / M_el) ** 0.4, (buckling.distortional.load / M_el) ** 0.5
    Q = min((1 - 0.15 * q) * q, (1 - 0.22 * m) * m)
    assert result.design.members["M"].ratios["ltb"].value == pytest.approx(1e6 / (Q**2 * M_el), rel=1e-4)
    assert "The lower of the two methods, My+" in str(result.explain("M", show=False))


@pytest.mark.parametrize("method", ["effective width", "direct strength"])
def test_each_resistance_is_the_lower_whichever_method_is_asked_for(method):
    found, widths = resist(WIDE, method=method), by_widths(WIDE)
    direct = direct_strength_resistance(WIDE, SectionOptions())
    assert found.Nc_Rd == widths.Nc_Rd < direct.Nc_Rd
    assert all(found.bending[s].Mc_Rd == direct.bending[s].Mc_Rd < widths.bending[s].Mc_Rd for s in SENSES)


@pytest.mark.parametrize("overwrites", [{}, {"My_Rk": 2e6, "curve_z": "d"}])
def test_each_ratio_is_the_higher_and_the_methods_do_not_mix(overwrites):
    loads = {"of": WIDE, "N": -8e3, "y": {"w": 0.2}, **overwrites}
    found, each = Checked(**loads).result.ratios, []
    for resistance in resist(WIDE).by_method:
        with mock.patch("design.codes.en1993.sections.cross_section._of_flat_plates", return_value=resistance):
            each.append(Checked(**loads, net_area_ratio=0.99 - len(each) / 100).result.ratios)  # past the cache
    for check in ("compression_bending", "buckling", "ltb", "interaction_y", "interaction_z", "interaction_636"):
        assert found[check].value == pytest.approx(max(own[check].value for own in each)), check


def test_within_the_table_one_method_serves():
    assert resist(make("C", **CHANNEL)).by_method == ()
