import numpy as np
import pytest

from design.sections.resistance import NotCheckable
from design.sections.strips import holes
from design.sections.strips.buckling import section_buckling
from design.sections.strips.curves import BEAM, COLUMN
from frame.sections.section import Holes
from tests.design.strips.test_buckling import loads, named

WEB = 2
ROW = Holes(WEB, width=20, length=25, pitch=50)
PLAIN, HOLED = named("C100x50x15x2r0"), named("C100x50x15x2r0", [ROW])


def test_global_properties_lose_a_strip_of_the_web():
    reduced, gross = holes.buckling_properties(HOLED), PLAIN.gross
    lost = 2 - 0.6 * 2 * 25 / 50
    assert (gross.A - reduced.A, gross.Iy - reduced.Iy) == pytest.approx((20 * lost, lost * 20**3 / 12))
    assert gross.It - reduced.It == pytest.approx(20 * (2**3 - 0.6**3) / 3)
    assert holes.buckling_properties(PLAIN) is gross


def test_the_net_section_lacks_every_row():
    rows = [Holes(WEB, 10, 20, 50, at) for at in (0.75, 0.25)]
    net = holes.net_section(named("C100x50x15x2r0", rows)).gross
    lost = (PLAIN.gross.A - net.A, PLAIN.gross.Iy - net.Iy)
    assert lost == pytest.approx((40, 40 * (24.5**2 + 10**2 / 12)))


def test_holes_lower_the_critical_loads_and_more_so_when_wider():
    wide = named("C100x50x15x2r0", [Holes(WEB, 40, 25, 50)])
    found = np.array([loads(section_buckling(section)["N"]) for section in (PLAIN, HOLED, wide)])
    assert (np.diff(found, axis=0) < 0).all()


def test_a_long_narrow_slot_frees_the_flanges():
    # AISI S100-16 Appendix 2, computed with a separate finite strip program: 108 kN whole, 75 kN with the web thinned.
    buckling = section_buckling(named("C92x41x12.7x1.44r2", [Holes(WEB, 10, 200, 600)]))["N"]
    assert buckling.distortional.load == pytest.approx(75e3, rel=0.02)
    assert buckling.distortional.basis == "thinned plate"


def test_a_hole_longer_than_the_buckle_is_refused():
    with pytest.raises(NotCheckable, match="longer than a distortional buckle"):
        section_buckling(named("C92x41x12.7x1.44r2", [Holes(WEB, 10, 500, 900)]))["N"]


def test_holes_on_one_side_break_the_symmetry():
    buckling = section_buckling(named("C100x50x15x2r0", [Holes(1, 15, 25, 50)]))
    assert buckling["My+"].local.load < buckling["My-"].local.load
    mirrored = section_buckling(named("C100x50x15x2r0", [Holes(3, 15, 25, 50)]))
    assert loads(buckling["My-"]) == pytest.approx(loads(mirrored["My+"]), rel=1e-4)


def test_shear_keeps_the_lesser_of_net_width_and_steel_between_holes():
    assert holes.shear_shares(HOLED) == pytest.approx((1, 0.5))
    assert holes.shear_shares(named("C100x50x15x2r0", [Holes(WEB, 49, 49, 600)])) == pytest.approx((1, 0.5))


def test_holes_unlike_those_of_a_rack_are_flagged():
    assert holes.hole_warnings(PLAIN) == ()
    assert holes.hole_warnings(HOLED) == (holes.UNCONFIRMED,)
    assert holes.NOT_A_RACK_PATTERN in holes.hole_warnings(named("C100x50x15x2r0", [Holes(WEB, 38, 100, 600)]))


@pytest.mark.parametrize("curves", [COLUMN, BEAM])
@pytest.mark.parametrize("net", [None, 0.95, 0.7])
def test_the_curves_fall_without_a_step_from_the_net_yield_load(curves, net):
    for curve in (curves.local, curves.distortional):
        strengths = np.array([curve(1.0, slenderness**-2, net) for slenderness in np.arange(0.1, 4, 0.01)])
        assert strengths[0] == (net or 1)
        assert np.diff(strengths).min() > -0.01 and np.diff(strengths).max() <= 0


def test_the_transition_of_a_column_with_holes():
    # AISI S100-16 E4.2 for Pynet = 0.8 Py, computed: the line runs from (0.4488, 0.8) to (1.2943, 0.5992).
    assert COLUMN.distortional(100, 100, 80) == pytest.approx(80 - 20.08 * 0.5512 / 0.8455, rel=1e-3)
