import math

import cufsm_rs
import numpy as np
import pytest

from design.sections.resistance import NotCheckable
from design.sections.strips.buckling import ACTIONS, section_buckling
from frame.materials import GRADES
from frame.sections.shapes import build_section, parse_designation

STEEL = GRADES["S355"]
PLATE = math.pi**2 * STEEL.E / (12 * (1 - STEEL.nu**2))


def named(designation, holes=()):
    shape, size = parse_designation(designation)
    return build_section(designation, shape, STEEL, size, holes)


def drawn(points, t=2, r=3, **more):
    return build_section("drawn", "polyline", STEEL, {"points": points, "t": t, "r": r, **more})


def loads(buckling):
    return [mode.load for mode in (buckling.local, buckling.distortional) if mode]


CHANNEL = [(63, 75), (63, 99), (0, 99), (0, -99), (63, -99), (63, -75)]


def test_a_square_tube_buckles_as_four_simply_supported_plates():
    section = named("box101x101x1r0")
    buckling = section_buckling(section)["N"]
    assert buckling.local.load / section.gross.A == pytest.approx(4 * PLATE / 100**2, rel=0.005)
    assert buckling.local.half_wavelength == pytest.approx(100, rel=0.02)
    assert buckling.distortional is None


def test_an_angle_levels_off_at_the_stress_of_an_outstand():
    section = named("L100.5x100.5x1r0")
    buckling = section_buckling(section)["N"]
    k = 6 * (1 - STEEL.nu) / math.pi**2 + 0.1**2  # Timoshenko and Gere, at a length of ten widths
    assert buckling.local.load / section.gross.A == pytest.approx(k * PLATE / 100**2, rel=0.01)
    assert (buckling.local.basis, buckling.distortional) == ("plateau", None)


@pytest.mark.parametrize("designation", ["C150x50x2", "I200x100x3", "T100x100x3", "box100x60x2"])
def test_sections_without_stiffeners_have_no_distortional_mode(designation):
    buckling = section_buckling(named(designation))
    assert buckling["N"].distortional is None and buckling["My+"].distortional is None
    assert all(0 < buckling[action].local.load < math.inf for action in ACTIONS)


@pytest.mark.parametrize("designation", ["C150x50x12x1.2", "C250x75x20x1.5"])
def test_a_distortional_mode_without_a_minimum_is_read_on_the_curve(designation):
    buckling = section_buckling(named(designation))["N"]
    mode = buckling.distortional
    on_curve = np.interp(mode.half_wavelength, buckling.half_wavelengths, buckling.loads)
    assert mode.basis == "pure mode"
    assert mode.load == pytest.approx(on_curve, rel=0.02)
    assert mode.half_wavelength > 3 * buckling.local.half_wavelength


def test_the_only_minimum_of_a_channel_with_small_lips_is_distortional():
    buckling = section_buckling(named("C100x50x5x2"))["N"]
    assert (buckling.local.basis, buckling.distortional.basis) == ("pure mode", "minimum")
    assert buckling.distortional.load < buckling.local.load


def test_returns_on_the_lips_lengthen_and_strengthen_the_distortional_mode():
    size = {"h": 200, "b": 65, "c": 25, "d": 10, "t": 2, "r": 3}
    returned, plain = section_buckling(build_section("C", "C", STEEL, size)), section_buckling(named("C200x65x25x2r3"))
    for action in ("N", "My+"):
        assert returned[action].distortional.load > plain[action].distortional.load
        assert returned[action].distortional.half_wavelength > plain[action].distortional.half_wavelength


def test_a_groove_in_a_tube_buckles_distortionally():
    wall = [(-100, 40), (-10, 40), (0, 37), (10, 40), (100, 40)]
    buckling = section_buckling(drawn(wall + [(-y, -z) for y, z in wall], t=1, r=0, closed=True))["N"]
    shape = buckling.distortional.shape
    assert buckling.distortional.load < buckling.local.load
    assert abs(shape.points[np.argmax(np.hypot(*np.array(shape.displacements).T))][0]) <= 10


def test_the_least_of_several_minima_is_taken():
    size = {"h": 200, "b": 65, "c": 20, "t": 1.5, "r": 0, "h_outer": 45, "h_inner": 80, "recess": 15}
    buckling = section_buckling(build_section("sigma", "sigma", STEEL, size))["Mz-"]
    curve = np.array(buckling.loads)
    minima = curve[1:-1][(curve[1:-1] < curve[:-2]) & (curve[1:-1] < curve[2:])]
    assert len(minima) > 2
    assert min(loads(buckling)) == pytest.approx(minima.min(), rel=0.02)


def test_each_channel_of_a_pair_buckles_on_its_own():
    one, pair = section_buckling(named("C200x65x25x2r3")), section_buckling(named("2C200x65x25x2r3"))
    for action in ("N", "My+"):
        assert loads(pair[action]) == pytest.approx([2 * load for load in loads(one[action])], rel=0.002)
    assert min(y for y, _ in pair["Mz+"].local.shape.points) > 0 > max(y for y, _ in pair["Mz-"].local.shape.points)


@pytest.mark.parametrize("designation", ["C200x65x25x2r3", "Z200x65x20x2"])
def test_the_compressed_flange_is_the_one_that_buckles(designation):
    for action, side in (("My+", 1), ("My-", -1)):
        shape = section_buckling(named(designation))[action].distortional.shape
        sizes = np.hypot(*np.array(shape.displacements).T)
        assert sizes.max() == pytest.approx(1)
        assert side * shape.points[np.argmax(sizes)][1] > 50


def test_unequal_flanges_are_not_taken_for_symmetric():
    lopsided = [(90, 75), (90, 99), *CHANNEL[2:]]
    upright, flipped = (section_buckling(drawn([(y, side * z) for y, z in lopsided])) for side in (1, -1))
    assert loads(upright["My-"]) == pytest.approx(loads(flipped["My+"]), rel=1e-4)
    assert upright["My+"].distortional.load < 0.9 * upright["My-"].distortional.load


def test_turning_the_section_with_its_axes_changes_nothing():
    turned = [complex(*point) * np.exp(0.5j) for point in CHANNEL[::-1]]
    ours = section_buckling(drawn([(p.real, p.imag) for p in turned]), angle=0.5)
    for action in ACTIONS:
        assert loads(ours[action]) == pytest.approx(loads(section_buckling(drawn(CHANNEL))[action]), rel=0.002)


def test_a_point_on_a_straight_plate_is_no_fold():
    split = drawn([*CHANNEL[:3], (0.01, 20), *CHANNEL[3:]])
    assert loads(section_buckling(split)["N"]) == pytest.approx(loads(section_buckling(drawn(CHANNEL))["N"]), rel=0.005)


def test_sections_without_flat_plates_are_refused():
    general = build_section("G", "general", STEEL, {"A": 1, "Iy": 1, "Iz": 1, "It": 1})
    for section in (general, named("pipe60x3"), drawn([(0, 0), (50, 0.5), (100, 0)])):
        with pytest.raises(NotCheckable, match="flat"):
            section_buckling(section)["N"]


@pytest.mark.parametrize("error", [ValueError, type("PanicException", (BaseException,), {})])
def test_a_failure_of_the_library_is_not_checkable(monkeypatch, error):
    def fail(*_, **__):
        raise error("singular")

    monkeypatch.setattr(cufsm_rs, "strip", fail)
    with pytest.raises(NotCheckable, match="singular"):
        section_buckling(named("C123x45x1.7"))["N"]


def test_a_curve_of_nan_is_not_checkable(monkeypatch):
    solve = cufsm_rs.strip

    def spoil(*args, **kwargs):
        result = solve(*args, **kwargs)
        result.load_factors[:] = np.nan
        return result

    monkeypatch.setattr(cufsm_rs, "strip", spoil)
    with pytest.raises(NotCheckable, match="no buckling load"):
        section_buckling(named("C123x45x1.7"))["N"]
