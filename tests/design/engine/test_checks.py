"""The checks against their equations, written out again here from the standard."""

import math
from dataclasses import replace

import numpy as np
import pytest

from design.engine import design, station_ratios
from design.members.cells import Cells
from frame.model import Bracing
from frame.sections.section import Gross, Section
from tests.design.engine.beams import STEEL, Checked, job, section, statics

L = 4000
BRACED = {"bracing": (Bracing("both", continuous=(0, 1)),)}
ANNEX_A = {"k_factors": "A"}


def uniform(M):
    return {"ends": (M, M)}


def reduction(lam, alpha=0.34):
    phi = 0.5 * (1 + alpha * (lam - 0.2) + lam**2)
    return min(1, 1 / (phi + math.sqrt(phi**2 - lam**2)))


def test_tension_and_bending_623_624():
    for N in (100, 5e4):
        found = Checked(N=N, y=uniform(5e6), z=uniform(-3e5))
        r = found.result.resistance
        y, z = r.bending["My+"], r.bending["Mz-"]
        stretched = N / r.Nt_Rd + 5e6 / y.Mc_Rd_ten + 3e5 / z.Mc_Rd_ten
        squeezed = 5e6 / y.Mc_Rd_com + 3e5 / z.Mc_Rd_com - N / r.Nt_Rd
        assert found["tension_bending"] == pytest.approx(max(stretched, squeezed))
        assert "ltb" in found.result.ratios
        assert not {"compression_bending", "buckling", "interaction_636"} & found.result.ratios.keys()


def test_the_shift_moment_counts_only_where_it_does_harm():
    r = Checked(N=-5e4).result.resistance
    assert r.e_y > 0  # the web buckles, so the centroid moves to the lips and the load compresses the web
    n, shift = 5e4 / r.Nc_Rd, 5e4 * r.e_y
    web, lips = r.bending["Mz-"].Mc_Rd_com, r.bending["Mz+"].Mc_Rd_com
    assert Checked(N=-5e4)["compression_bending"] == pytest.approx(n + shift / web)
    assert Checked(N=-5e4, z=uniform(-2e5))["compression_bending"] == pytest.approx(n + (2e5 + shift) / web)
    assert Checked(N=-5e4, z=uniform(9e5))["compression_bending"] == pytest.approx(n + 9e5 / lips)
    mirrored = Checked(N=-5e4, z=uniform(2e5), member={"mirror": True})
    assert mirrored["compression_bending"] == pytest.approx(n + (2e5 + shift) / web)


def test_shear_with_bending_627():
    found = Checked(L=400, y={"points": [(0.5, 7e4)]})
    r = found.result.resistance
    b = r.bending["My+"]
    assert found["shear_z"] == pytest.approx(3.5e4 / r.Vz_Rd)
    assert found["shear_bending"] == pytest.approx(7e6 / b.Mc_Rd + (1 - b.flange_share) * (7e4 / r.Vz_Rd - 1) ** 2)
    assert "shear_bending" not in Checked(y={"w": 1}).result.ratios


def test_the_largest_moment_is_found_between_stations():
    found = Checked(y={"w": 1, "ends": (0, -1e6)})
    for check in ("tension_bending", "ltb"):
        assert found.result.ratios[check].x == pytest.approx(1750)
    assert found.result.forces[4] == pytest.approx(1750**2 / 2)
    assert found["ltb"] == pytest.approx(1750**2 / 2 / found.Mb_Rd)


def test_the_forces_are_those_of_the_governing_side_of_a_jump():
    found = Checked(y={"couples": [(0.25, 1e6)]}).result
    assert (found.governing.x, found.forces[4]) == pytest.approx((1000, 7.5e5))


def test_a_jump_at_a_quarter_point_counts_with_its_larger_side():
    """A couple at mid-span gives 1/2, 1 and 1/2 of the peak. The mean of its sides would raise C1 to 2.27."""
    couple = {"couples": [(0.5, 1e6)]}
    found = Checked(y=couple, prefer={"mcr_method": "formula"})
    assert found.result.parameters["C1"].value == pytest.approx(12.5 / (2.5 + 1.5 + 4 + 1.5))
    assert found.Mcr < Checked(y=couple, prefer={"mcr_method": "eigen"}).Mcr


def test_a_trace_of_load_beside_a_couple_does_not_choose_the_row_of_table_b3():
    couple = {"couples": [(0.8, 1e6)]}
    assert Checked(N=-1e3, y=couple | {"points": [(0.5, 0.01)]}).Cmy == pytest.approx(0.95, abs=1e-4)


def test_beam_column_by_annex_b_and_636():
    N, gamma = 1e4, 1.1
    found = Checked(N=-N, y={"ends": (2e6, 0)}, z=uniform(-1e5), prefer={"gamma_M1": gamma})
    r = found.result.resistance
    lam = {mode: math.sqrt(r.N_Rk / getattr(found, f"Ncr_{mode}")) for mode in ("y", "z", "T", "TF")}
    n_y = N * gamma / r.N_Rk / reduction(lam["y"])
    n_z = N * gamma / r.N_Rk / reduction(max(lam["z"], lam["T"], lam["TF"]))
    My_Rk, Mz_Rk = r.bending["My+"].M_Rk, r.bending["Mz-"].M_Rk
    m_y = 2e6 * gamma / My_Rk / reduction(math.sqrt(My_Rk / found.Mcr))
    m_z = (1e5 + N * r.e_y) * gamma / Mz_Rk
    kyy, kzz, kzy = 0.6 * (1 + 0.6 * lam["y"] * n_y), 1 + 0.6 * n_z, 1 - 0.05 * n_z / 0.35
    assert (found.kyy, found.kyz, found.kzy, found.kzz) == pytest.approx((kyy, kzz, kzy, kzz))
    assert (found["buckling"], found["ltb"]) == pytest.approx((n_z, m_y))
    assert found["interaction_y"] == pytest.approx(n_y + kyy * m_y + kzz * m_z)
    assert found["interaction_z"] == pytest.approx(n_z + kzy * m_y + kzz * m_z)
    assert found["interaction_636"] == pytest.approx(n_z**0.8 + m_y**0.8 + m_z**0.8)


def test_beam_column_by_annex_a():
    N, g = 1e4, section().gross
    found = Checked(N=-N, y={"ends": (2e6, -1e6)}, prefer=ANNEX_A)
    r = found.result.resistance
    ry, rz, rT = (N / getattr(found, f"Ncr_{mode}") for mode in ("y", "z", "T"))
    mu_y, mu_z = (1 - ry) / (1 - found.chi_y * ry), (1 - rz) / (1 - found.chi_z * rz)
    aLT, Cmy0, Cmz = 1 - g.It / g.Iy, 0.79 - 0.105 - 0.36 * 0.83 * ry, 1 + 0.36 * 0.67 * rz
    s = aLT * math.sqrt(2e6 / N * r.N_Rk / r.bending["My+"].M_Rk)
    Cmy = Cmy0 + (1 - Cmy0) * s / (1 + s)
    CmLT = max(1, Cmy**2 * aLT / math.sqrt((1 - rz) * (1 - rT)))
    expected = [
        Cmy * CmLT * mu_y / (1 - ry),
        Cmz * mu_y / (1 - rz),
        Cmy * CmLT * mu_z / (1 - ry),
        Cmz * mu_z / (1 - rz),
    ]
    assert [found.kyy, found.kyz, found.kzy, found.kzz] == pytest.approx(expected)


@pytest.mark.parametrize(("loads", "slope"), [({"w": 0.1}, 0.028), ({"points": [(0.5, 100)]}, -0.178)])
def test_table_a2_for_simple_spans(loads, slope):
    found = Checked(of=section("box", h=100, b=60, t=4, r=4), N=-5e4, y=loads, prefer=ANNEX_A)
    assert (found.Cmy - 1) / (5e4 / found.Ncr_y) == pytest.approx(slope, abs=1e-3)


@pytest.mark.parametrize(
    ("loads", "Cm"),
    [
        ({"ends": (1e6, 5e5)}, 0.8),
        ({"ends": (1e6, -1e6)}, 0.4),
        ({"w": 1}, 0.95),
        ({"points": [(0.5, 1e3)]}, 0.9),
        ({"w": 1, "ends": (-(L**2) / 12,) * 2}, 0.1 + 0.8 / 2),
        ({"w": 1, "ends": (-(L**2) / 8, 0)}, 0.1 + 0.8 / 2),
        ({"points": [(0.5, 1e3)], "ends": (-5e5, -5e5)}, 0.8),
        ({"w": 0.1, "ends": (-1e6, -1e6)}, 0.2 + 0.8 * 0.8),
        ({"points": [(0.5, 1e3)], "ends": (-2e5, 1e5)}, 0.9 + 0.1 * (-2e5 / 9.5e5) * (1 - 2 * 0.5)),
        ({"points": [(0.5, 1e3)], "ends": (-8e5, 4e5)}, 0.2 * 0.5 + 0.8),
        ({"w": 1, "ends": (5e5, 5e5)}, 0.95 + 0.05 * 0.2),
    ],
)
def test_table_b3(loads, Cm):
    assert Checked(N=-1e3, y=loads).Cmy == pytest.approx(Cm, abs=1e-3)


def test_a_small_reversing_moment_does_not_discount_the_shift_moment():
    alone, disturbed = Checked(N=-2e4), Checked(N=-2e4, z={"ends": (-10, 10)})
    assert disturbed["interaction_z"] == pytest.approx(alone["interaction_z"], rel=1e-3)


def test_a_real_moment_keeps_its_own_factor_beside_the_shift_moment():
    assert Checked(N=-2e4, z={"ends": (-1e6, 0)}).Cmz == pytest.approx(0.6)


def test_biaxial_bending_adds_to_lateral_torsional_buckling_without_compression():
    for prefer in ({}, ANNEX_A, {"interaction": "6.36"}):
        found, weak = Checked(y=uniform(2e6), z=uniform(1e6), prefer=prefer), Checked(z=uniform(1e6))
        assert weak["ltb"] > 1e6 / found.result.resistance.bending["Mz+"].M_Rk
        assert found["interaction_z"] == pytest.approx(Checked(y=uniform(2e6))["ltb"] + weak["ltb"])


def test_the_interaction_choice():
    for choice, expected in (("6.61", {"y", "z"}), ("6.36", {"636"}), ("both", {"y", "z", "636"})):
        ratios = Checked(N=-1e4, y={"w": 1}, prefer={"interaction": choice}).result.ratios
        assert {name.removeprefix("interaction_") for name in ratios if "interaction" in name} == expected


def test_an_unbraced_z_is_checked_about_its_principal_axes():
    of = section("Z", h=200, b=65, c=20, t=2, r=0)
    turn = 0.5 * math.atan(2 * of.gross.Iyz / (of.gross.Iy - of.gross.Iz))
    free, braced = Checked(of=of, y=uniform(1e6)), Checked(of=of, y=uniform(1e6), member=BRACED)
    b = free.result.resistance.bending
    shares = free.result.ratios["interaction_z"].shares
    assert shares[1:] == pytest.approx((1e6 * math.cos(turn) / free.Mb_Rd, 1e6 * math.sin(turn) / b["Mz+"].M_Rk))
    assert braced["tension_bending"] == pytest.approx(1e6 / braced.result.resistance.bending["My+"].Mc_Rd)
    assert free["tension_bending"] > 1.5 * braced["tension_bending"]


@pytest.mark.parametrize("prefer", [{}, ANNEX_A, {"interaction": "6.61"}])
def test_a_member_far_past_its_critical_load_fails_with_finite_ratios(prefer):
    found = Checked(N=-1e7, y={"w": 1}, prefer=prefer).result
    assert found.status == "fail"
    assert all(math.isfinite(ratio.value) and ratio.value >= 0 for ratio in found.ratios.values())
    assert found.ratios["interaction_z"].value > 100


def test_nothing_passes_by_default():
    general = Section("S", "general", STEEL, Gross(1e3, 1e6, 1e5, 1e3))
    spoilt, unsolved = job(y={"w": 1}), job()
    spoilt.forces.values[4, 0, 3] = np.nan
    service = replace(unsolved.forces.load_sets[0].combination, limit_state="SLS")
    service_only = replace(unsolved.forces, load_sets=(replace(unsolved.forces.load_sets[0], combination=service),))
    for case, reason in (
        (job(of=general), "general section"),
        (job(of=section("pipe", D=400, t=1)), "class"),
        (spoilt, "not numbers"),
        (replace(unsolved, forces=service_only), "no ultimate combination"),
        (replace(unsolved, forces=replace(unsolved.forces, members=("other",))), "No forces"),
    ):
        result = design(case)
        assert (result.ok, result.members["M"].status) == (False, "not checked")
        assert reason in result.members["M"].warnings[0]
    excluded = design(job(design=False))
    assert (excluded.ok, excluded.members["M"].status) == (False, "excluded")


def test_station_ratios_reach_the_members_ratios():
    case = job(N=-1e4, y={"w": 1, "ends": (0, -2e6)}, member={"bracing": (Bracing("top", at=(0.3,)),)})
    member, along = design(case).members["M"], station_ratios(case)
    for check, ratio in member.ratios.items():
        if check in along:
            assert np.nanmax(along[check]) == pytest.approx(ratio.value)
    assert along["ltb"][0, 0] == 0


def test_a_beam_that_cannot_buckle_keeps_the_reserve_of_its_section():
    found = Checked(of=section("box", h=80, b=60, t=5, r=5), y={"w": 1}, prefer={"gamma_M1": 1.2})
    y = found.result.resistance.bending["My+"]
    assert y.Mc_Rd > 1.05 * y.M_Rk
    assert (found["ltb"], found.result.governing.value) == pytest.approx((2e6 / y.Mc_Rd,) * 2)


def test_claiming_p_delta_for_first_order_forces_warns():
    assert "p_delta_done" in design(job(N=-1e3, prefer={"p_delta_done": True})).warnings[0]


def test_biaxial_bending_is_worst_at_neither_moments_peak():
    y, z = {"w": 1, "ends": (0, -1e6)}, {"w": 0.5, "ends": (-7e5, 0)}
    found = Checked(of=section("box", h=100, b=60, t=4, r=4), y=y, z=z)
    x, b = np.linspace(0, L, 4001), found.result.resistance.bending
    used = np.abs(statics(x, False, L, **y)[0]) / b["My+"].M_Rk + np.abs(statics(x, False, L, **z)[0]) / b["Mz+"].M_Rk
    assert found.result.governing[::2] == pytest.approx((used.max(), x[used.argmax()]), rel=1e-3)


def test_singapore_takes_the_torsional_slenderness_in_annex_b():
    loads = {"N": -2e4, "Lz_ratio": 0.25, "LLT_ratio": 0.5}
    plain, found = Checked(**loads), Checked(**loads, prefer={"torsional_slenderness": True})
    n = found.result.ratios["interaction_z"].shares[0]
    assert found.Ncr_TF < found.Ncr_z
    assert plain.kzz == pytest.approx(1 + 0.6 * plain.lambda_z * n)
    assert found.kzz == pytest.approx(1 + 0.6 * min(math.sqrt(found.N_Rk / found.Ncr_TF), 1) * n)


def test_a_critical_moment_that_is_no_number_bars_a_pass(monkeypatch):
    sound = Cells.critical_moment

    def faulty(cells):
        return replace(found := sound(cells), Mcr=found.Mcr * np.nan)

    assert Checked(y={"w": 0.1}).result.status == "pass"
    monkeypatch.setattr(Cells, "critical_moment", faulty)
    assert Checked(y={"w": 0.1}).result.status == "not checked"
