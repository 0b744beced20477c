"""Torsion stresses against thin-walled closed forms."""

import math

import numpy as np
import pytest

from design.codes.en1993.torsion.actions import load_offset
from design.codes.en1993.torsion.check import THROUGH_SHEAR_CENTRE, check_torsion
from design.codes.en1993.torsion.fibres import fibres
from tests.design.restraints.beams import last_step, loaded, outcomes, point, resistances, section, uniform, worst
from tests.design.restraints.frames import FIXED
from tests.validation.reference import verify

L, Q = 4000, 1.5
BEAM = section("I", h=150, b=80, t=6)  # fully effective, so that the stresses are those of the gross section
SPLIT = {"nodes": {"A": 0, "M": 1000, "B": L}, "members": ["A M", "M B"]}


def stress(job, **overwrites):
    return worst(check_torsion, job, **overwrites).ratio.value * next(iter(resistances(job).values())).fya


def decay(of):
    return math.sqrt(of.material.G * of.gross.It / (of.material.E * of.gross.Iw))


def test_no_torque_gives_no_ratio():
    found = outcomes(check_torsion, loaded(uniform(Q)))["A B"]
    assert (found.ratio, found.assumptions) == (None, (THROUGH_SHEAR_CENTRE,))


@pytest.mark.parametrize("T", [1e2, 1e5], ids=["slight", "large"])
def test_uniform_torsion_of_a_channel(T):
    job = loaded({"T": lambda X: T})
    assert stress(job) == pytest.approx(math.sqrt(3) * T * 2 / section().gross.It)
    assert last_step(check_torsion, job) == pytest.approx(worst(check_torsion, job).ratio.value)


def test_a_box_follows_bredt():
    ours = stress(loaded({"T": lambda X: 2e6}, of=section("box", h=100, b=60, t=3, r=0))) / math.sqrt(3)
    verify("Bredt's formula", "shear stress in a box", ours, 2e6 / (2 * 97 * 57 * 3), kind="closed form", rel=1e-6)


def test_shear_flows_of_an_i_section():
    unit, g = fibres(BEAM, 0.0).unit, BEAM.gross
    S_y, S_w = 80 * 6 * 72 + 6 * 72**2 / 2, 6 * 80**2 * 144 / 16
    assert np.abs(unit[[4, 6]]).max(axis=1) == pytest.approx([S_y / (g.Iy * 6), S_w / (g.Iw * 6)], rel=1e-6)


def test_an_offset_load_adds_warping_to_bending():
    k, g = decay(BEAM), BEAM.gross
    B = 30 * Q * (1 - 1 / math.cosh(k * L / 2)) / k**2
    exact = Q * L**2 / 8 / g.Iy * 72 + B * (80 * 144 / 4) / g.Iw
    job = loaded(uniform(Q), of=BEAM, load_offset=30.0)
    verify("Non-uniform torsion", "I-section: direct stress", stress(job), exact, kind="closed form", rel=1e-3)
    assert last_step(check_torsion, job) == pytest.approx(worst(check_torsion, job).ratio.value)


def test_kw_chooses_the_warping_restraint():
    job, k = loaded(uniform(Q), of=BEAM, load_offset=30.0), decay(BEAM)
    B = 30 * Q * (1 - k * L / 2 / math.sinh(k * L / 2)) / k**2
    sigma_w = worst(check_torsion, job, kw=0.5).parameters["sigma_w"].value
    assert sigma_w == pytest.approx(B * (80 * 144 / 4) / BEAM.gross.Iw)


@pytest.mark.parametrize("member", ["A B", "B A"])
def test_a_fixed_root_is_tried_with_warping_free_and_prevented(member):
    diagrams = {"My": lambda X: -500 * (L - X), "Vz": lambda X: 500}
    job = loaded(diagrams, of=BEAM, supports={"A": FIXED}, members=[member], load_offset=100.0)
    k, g = decay(BEAM), BEAM.gross
    exact = 500 * L / g.Iy * 72 + 500 * 100 * math.tanh(k * L) / k * (80 * 144 / 4) / g.Iw
    assert stress(job) == pytest.approx(exact, rel=1e-3)
    assert stress(job, kw=1) < exact


def test_a_load_on_a_channel_s_web_adds_compression_at_its_top_corner():
    plain = section(h=100, b=40, c=0, t=4, r=0)
    g, e = plain.gross, 3 * 38**2 / (6 * 38 + 96)
    job = loaded(uniform(100, 100), of=plain, nodes={"A": 0, "B": 100}, load_offset="web")
    assert load_offset(job.structure, "A B") == pytest.approx(e, rel=1e-6)
    points = fibres(plain, 0.0)
    corner = np.lexsort((points.positions[:, 0], -points.positions[:, 1]))[0]
    # A downward load at +e gives a negative bimoment, of M e.
    assert points.unit[1, corner] - e * points.unit[3, corner] == pytest.approx(-48 / g.Iy - e * e * 48 / g.Iw)


def test_the_side_of_the_offset_matters_for_a_channel_and_follows_its_mirror():
    towards, away = (stress(loaded(uniform(Q), load_offset=e)) for e in (40.0, -40.0))
    assert abs(towards / away - 1) > 0.05
    assert stress(loaded(uniform(Q), load_offset=40.0, mirror=True)) == pytest.approx(towards)
    assert stress(loaded(uniform(Q), load_offset=40.0, members=["B A"])) == pytest.approx(towards)
    assert stress(loaded(uniform(Q), load_offset=40.0, **SPLIT)) == pytest.approx(towards, rel=1e-3)


def test_an_offset_and_the_same_torque_in_the_frame_agree_and_can_cancel():
    diagrams = point(2000, 1500)
    twisting = {"T": lambda X: -40 * diagrams["Vz"](X)}
    by_offset = stress(loaded(diagrams, jumps=[1500], load_offset=40.0))
    assert stress(loaded(diagrams | twisting, jumps=[1500])) == pytest.approx(by_offset)
    cancelled = worst(check_torsion, loaded(diagrams | twisting, jumps=[1500], load_offset=-40.0))
    assert cancelled.parameters["sigma_w"].value == pytest.approx(0, abs=1e-6)


def test_a_shorthand_that_the_section_lacks_is_refused():
    job = loaded(uniform(Q), of=section("angle", h=60, b=60, c=0), load_offset="flange")
    assert "has no flange" in outcomes(check_torsion, job)["A B"].refusal
