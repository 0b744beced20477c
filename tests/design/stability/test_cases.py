"""The frames that rules for unbraced lengths get wrong. Each header has the factor that an independent solver gives."""

import re
from functools import cache
from pathlib import Path

import pytest

import coldframe

CASES = Path(__file__).parents[2] / "cases" / "stability"


def named(prefix):
    return sorted(path.stem for path in CASES.glob(f"{prefix}*.toml"))


def header(name, pattern):
    found = re.search(pattern, (CASES / f"{name}.toml").read_text(encoding="utf-8"))
    return found and float(found[1])


@cache
def checked(name):
    return coldframe.check(CASES / f"{name}.toml")


def under(name, stability):
    result = checked(name)
    return result.recheck({"*": {"stability": stability}})


def ratio(result):
    return result.members["ratio"].max()


@pytest.mark.parametrize("name", named(""))
def test_the_factor_is_that_of_the_independent_solver(name):
    assert checked(name).alpha_cr_op == pytest.approx(header(name, r"alpha_cr_op = ([\d.]+)"), rel=0.05)


@pytest.mark.parametrize("stability", ["both", "frame"])
@pytest.mark.parametrize("name", named("unsafe"))
def test_an_unsafe_frame_fails_and_says_where_to_brace_it(name, stability):
    result = under(name, stability)
    worst = max(result.design.members.values(), key=lambda m: (m.frame and m.ratios["frame_buckling"].value) or 0)
    assert worst.status == "fail"
    assert worst.ratios["frame_buckling"].value > max(1, 1 / result.alpha_cr_op)
    assert re.match(r"The frame buckles at .* would help most\.", worst.warnings[0])
    if expected := header(name, r"should be about ([\d.]+\d)"):
        assert worst.ratios["frame_buckling"].value == pytest.approx(expected, rel=0.03)


@pytest.mark.parametrize("name", named("wasteful"))
def test_a_wasteful_frame_passes_with_room_by_its_own_buckling(name):
    result = under(name, "frame")
    assert result.ok
    if expected := header(name, r"should be about ([\d.]+\d)"):
        assert ratio(result) == pytest.approx(expected, rel=0.03)
    else:
        assert ratio(result) <= 0.6


@pytest.mark.parametrize("stability", ["both", "frame", "members"])
@pytest.mark.parametrize("name", named("sound"))
def test_a_sound_frame_keeps_its_ratio(name, stability):
    assert ratio(under(name, stability)) == pytest.approx(1, abs=0.1)
