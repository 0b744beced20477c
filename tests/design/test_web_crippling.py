"""Web crippling. Expected resistances are EN 1993-1-3 6.1.7 written out for each case."""

import math
from dataclasses import replace

import numpy as np
import pytest

from design.codes.en1993.web_crippling.check import check_web_crippling
from design.inputs.job import Job
from frame.model import Bearing, Member
from tests.design.restraints.beams import last_step, loaded, outcomes, point, resistances, section, uniform, worst
from tests.design.restraints.frames import PINNED, ROLLER

K = 350 / 228
END, INTERIOR = (1.33 - 0.33 * K) * (1.15 - 0.15 * 1.5) * 4 * 350, (1.22 - 0.22 * K) * (1.06 - 0.06 * 1.5) * 4 * 350
BEARS = (Bearing(100.0),)
AT_LOAD = (Bearing(cleated=True), Bearing(100.0, at=0.5))


def found(job):
    outcome = worst(check_web_crippling, job)
    return outcome.parameters["bearing"].value, outcome.parameters["F_Ed"].value, outcome.parameters["Rw_Rd"].value


def approx(*values):
    return tuple(map(pytest.approx, values))


def test_places_with_no_bearing_are_listed():
    outcome = outcomes(check_web_crippling, loaded(point(4000, 1000), jumps=[1000]))["A B"]
    assert outcome.ratio is None
    assert outcome.omissions == ("Web crippling at both ends and at 0.25 of its length: no bearing is stated.",)


def test_a_cleated_web_needs_no_check():
    outcome = outcomes(check_web_crippling, loaded(uniform(2), bearings=(Bearing(cleated=True),)))["A B"]
    assert (outcome.ratio, outcome.omissions) == (None, ())


@pytest.mark.parametrize(
    ("of", "bearing", "R"),
    [
        (section(), Bearing(100.0), END * (9.04 - 99 / 60) * 1.5),
        (section("Z"), Bearing(100.0), END * (9.04 - 99 / 60) * 1.5),
        (section("2C"), Bearing(100.0), 2 * END * (9.04 - 99 / 60) * 1.5),
        (section(c=0), Bearing(100.0), END * (5.92 - 99 / 132) * 1.5),
        (section(c=0), Bearing(150.0), END * (5.92 - 99 / 132) * (0.71 + 0.015 * 75)),
        (section(), Bearing(100.0, overhang=300), INTERIOR * (14.7 - 2) * 1.35),
        (section(), Bearing(100.0, rotation_prevented=True), (1 + 99 / 750) * (8.8 + 1.1 * 50**0.5) * 4 * 350),
        (section("box"), Bearing(100.0), 2 * 0.057 * 4 * 73.5e6**0.5 * (1 - 0.1 * 1.5**0.5) * (0.5 + 0.1**0.5) * 3.4),
    ],
)
def test_end_support(of, bearing, R):
    job = loaded(uniform(2), of=of, bearings=(bearing,))
    assert worst(check_web_crippling, job).ratio.value == pytest.approx(4000 / R)
    assert last_step(check_web_crippling, job) == pytest.approx(4000 / R)


def test_an_overwritten_yield_strength_counts():
    steel, weaker = (loaded(uniform(2), of=section(grade=grade), bearings=BEARS) for grade in ("S350GD", "S250GD"))
    assert worst(check_web_crippling, steel, fy=250).ratio == worst(check_web_crippling, weaker).ratio


def test_a_point_load_acts_with_its_moment():
    job = loaded(point(9000, 2000), jumps=[2000], bearings=AT_LOAD)
    R, M_c = INTERIOR * (14.7 - 2) * 1.35, resistances(job)["A B"].bending["My+"].Mc_Rd
    assert found(job) == approx("interior, single force", 9000, R)
    ratio = worst(check_web_crippling, job).ratio
    assert (ratio.value, ratio.x) == approx((9000 / R + 9e6 / M_c) / 1.25, 2000)


def test_a_split_and_reversed_beam_has_the_same_places():
    split = {"nodes": {"A": 0, "M": 2000, "N": 3000, "B": 4000}, "members": ["M A", "M N", "B N"]}
    whole = worst(check_web_crippling, loaded(point(9000, 2000), jumps=[2000], bearings=BEARS)).ratio.value
    assert worst(check_web_crippling, loaded(point(9000, 2000), bearings=BEARS, **split)).ratio.value == pytest.approx(
        whole
    )
    assert outcomes(check_web_crippling, loaded(point(9000, 2000), **split))["B N"].omissions[0].count(" at ") == 1


def test_a_box_under_unequal_shears_loses_its_bearing_length():
    def resistance(at):
        bearings = (Bearing(cleated=True), Bearing(100.0, at=at / 4000))
        return found(loaded(point(9000, at), of=section("box"), jumps=[at], bearings=bearings))[2]

    assert resistance(1000) / resistance(2000) == pytest.approx((0.5 + math.sqrt(0.1)) / (0.5 + 1))


def test_a_load_beside_a_support_opposes_it():
    job = loaded(point(9000, 200), jumps=[200], bearings=BEARS)
    assert found(job) == approx("end, opposing forces", 9000, END * (6.66 - 99 / 64) * 1.5)
    assert "one source" in worst(check_web_crippling, job).warnings[0]


def test_a_post_over_a_support_presses_through_the_web():
    nodes, supports = {"A": 0, "M": 2000, "B": 4000}, {"A": PINNED, "M": ROLLER, "B": ROLLER}
    job = loaded({}, nodes=nodes, supports=supports, bearings=BEARS)
    post, forces = np.zeros((6, 1, 2)), job.forces
    post[0] = -7000
    structure = replace(
        job.structure,
        nodes={**job.structure.nodes, "T": (2000.0, 0.0, 1000.0)},
        members={**job.structure.members, "post": Member("post", ("M", "T"), "S")},
    )
    more = {"first": np.r_[forces.first, 11], "x": np.r_[forces.x, 0, 1000], "values": np.dstack([forces.values, post])}
    job = Job(structure, replace(forces, members=("A B", "post"), **more))
    assert found(job) == approx("interior, opposing forces", 7000, INTERIOR * (21 - 99 / 16.3) * 1.065)


def test_limits_strays_and_uncovered_shapes_are_flagged():
    def outcome(bearings=BEARS, **size):
        return outcomes(check_web_crippling, loaded(uniform(2), of=section(**size), bearings=bearings))["A B"]

    assert "r/t = 7.0 exceeds 6" in outcome(r=14).warnings[0]
    assert "0.5 of its length" in outcome(AT_LOAD).warnings[0]
    assert "half the code" in outcome(c=0, t=4).warnings[0]
    assert "no rule covers" in outcome(shape="T", h=60, b=60).refusal
