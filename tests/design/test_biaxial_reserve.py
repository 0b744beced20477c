"""The reserve of EN 1993-1-3 (6.5) is for one moment alone. Expected values are (6.4) and (6.5) in closed form."""

import numpy as np
import pytest

from design.engine import explain
from design.record.steps import Step
from frame.model import Bearing
from tests.design.engine.beams import Checked, job, section

BOX = section("box", h=85, b=65, t=5, r=0)  # 80 by 60 on the mid-line
M_EL_Y, M_EL_Z = 350 * BOX.gross.Iy / 40, 350 * BOX.gross.Iz / 30
M_PL_Y = 350 * 5 * (60 * 80 + 80**2 / 2)


def bent(My, Mz, **more):
    return {"of": BOX, "y": {"ends": (My, My)}, "z": {"ends": (Mz, Mz)}, **more}


@pytest.mark.parametrize("Mz", [0, 1e-6, -1.0])
def test_round_off_does_not_cost_the_reserve(Mz):
    assert Checked(**bent(5e6, Mz)).result.governing.value == pytest.approx(5e6 / M_PL_Y, rel=1e-4)


@pytest.mark.parametrize(("My", "Mz"), [(5e6, 1e5), (-5e6, 3e6), (1e5, -5e6)])
@pytest.mark.parametrize(("N", "check"), [(0, "tension_bending"), (-1e-3, "compression_bending")])
def test_biaxial_bending_is_elastic(My, Mz, N, check):
    assert Checked(**bent(My, Mz, N=N))[check] == pytest.approx(abs(My) / M_EL_Y + abs(Mz) / M_EL_Z)


def test_the_ratio_rises_without_a_step_as_the_second_moment_grows():
    steps = np.diff([Checked(**bent(5e6, Mz))["tension_bending"] for Mz in np.linspace(0, 6e4, 31)])
    assert 0 < steps.min() <= steps.max() < 0.005


def test_bending_with_high_shear_is_elastic_too():
    found = Checked(of=BOX, L=100, y={"ends": (0, 1e7)}, z={"ends": (0, 1e6)})
    assert found.result.ratios["shear_bending"].shares[1:] == pytest.approx((1e7 / M_EL_Y, 1e6 / M_EL_Z))


def test_the_shift_of_the_centroid_is_a_second_moment():
    channel = section(h=200, b=65, c=28, t=3.5, r=3)
    found = Checked(of=channel, N=-1e5, y={"w": 5})
    y = found.result.resistance.bending["My+"]
    assert y.Mc_Rd > 1.02 * y.M_Rk
    assert found.result.ratios["compression_bending"].shares[1] == pytest.approx(1e7 / y.M_Rk)


def test_a_beam_that_cannot_buckle_loses_the_reserve_in_its_member_check():
    assert Checked(**bent(5e6, 1e6))["ltb"] == pytest.approx(5e6 / M_EL_Y)


@pytest.mark.parametrize(("Mz", "M_Rd"), [(0, M_PL_Y), (1e6, M_EL_Y)])
def test_so_does_the_moment_beside_a_bearing(Mz, M_Rd):
    bearings = (Bearing(cleated=True), Bearing(100.0, at=0.5))
    found = Checked(**bent(0, Mz, member={"bearings": bearings}) | {"y": {"points": [(0.5, 5e3)]}})
    assert getattr(found, "M_Ed/Mc_Rd") == pytest.approx(5e6 / M_Rd)


def test_an_overwritten_resistance_is_no_reserve():
    found = Checked(**bent(5e6, 1e6, My_Rk=2e7))
    assert found["tension_bending"] == pytest.approx(5e6 / 2e7 + 1e6 / M_EL_Z)


def test_the_sheet_shows_what_is_left():
    steps = {e.symbol: e.expression.value for e in explain(job(**bent(5e6, 1e6)), "M").entries if isinstance(e, Step)}
    assert (steps["k_pl"], steps["M_cy_Rd_com"]) == pytest.approx((0, M_EL_Y))
