"""Access Steel worked examples SX022a and SX023a: a lipped channel with unequal flanges."""

import math

import pytest

from design.codes.common.sections.stiffeners import chi_d, sigma_cr_s
from tests.cross_sections import make, resist, sheet
from tests.validation.reference import verify

BENDING, COMPRESSION = (
    "Access Steel SX022a, lipped channel in bending",
    "Access Steel SX023a, lipped channel in compression",
)
SECTION = make("C", h=200, b=74, b2=66, c=20.8, t=2, r=3, coating=0.04)
FIRST = "Edge stiffener of top flange, iteration 1"
SAME_SPRING = "The example keeps the first iteration's spring stiffness K; we find it again in each."


@pytest.fixture(scope="module")
def steps():
    return sheet(SECTION, "My+")


def last_iteration(steps):
    return [block for block in steps.values() if "chi_d" in block][-1]


@pytest.mark.parametrize(
    ("block", "symbol", "published"),
    [
        ("Top flange", "lambda_bar_p", 0.789),
        ("Top flange", "rho", 0.914),
        ("Top flange", "b_eff", 65.8),
        ("Top flange", "b_e1", 32.9),
        ("Top lip", "k_sigma", 0.5),
        ("Top lip", "lambda_bar_p", 0.614),
        ("Top lip", "c_eff", 19.8),
        (FIRST, "A_s", 103.3),
        (FIRST, "I_s", 3663),
        (FIRST, "b_1", 61.73),
        (FIRST, "k_f", 0),
        (FIRST, "K", 0.439),
        (FIRST, "sigma_cr_s", 355.78),
        (FIRST, "lambda_bar_d", 0.992),
        (FIRST, "chi_d", 0.753),
    ],
)
def test_first_iteration(steps, block, symbol, published):
    verify(BENDING, f"{block}: {symbol}", steps[block][symbol], published, kind="published", rel=5e-4)


@pytest.mark.parametrize(
    ("block", "symbol", "published"),
    [
        ("Top flange'", "b_e2", 35.9),
        ("Top lip'", "c_eff", 19.8),
        ("Web", "k_sigma", 22.58),
        ("Web", "lambda_bar_p", 0.914),
        ("Web", "rho", 0.959),
        ("Web", "b_eff", 97.5),
        ("Web", "b_e1", 39),
        ("Web", "b_e2", 58.5),
        ("The effective section", "I_eff", 4_140_000),
        ("The effective section", "W_eff_com", 40_460),
        ("The effective section", "W_eff_ten", 43_260),
    ],
)
def test_final_values(steps, block, symbol, published):
    quantity = symbol if symbol[0] in "IW" else block.rstrip("'") + f": final {symbol}"
    verify(BENDING, quantity, steps[block][symbol], published, kind="published", rel=4e-3, remark=SAME_SPRING)


def test_effective_area_in_bending():
    area = sum(math.dist(s.start, s.end) * s.t for s in resist(SECTION).bending["My+"].strips)
    verify(BENDING, "A_eff", area, 689.2, kind="published", rel=2e-3, unit="mm²", remark=SAME_SPRING)


def test_final_reduction_factor_differs_only_by_the_spring(steps):
    last = last_iteration(steps)
    verify(BENDING, "final chi_d", last["chi_d"], 0.737, kind="published", rel=0.012, remark=SAME_SPRING)
    stress = sigma_cr_s(steps[FIRST]["K"], 210_000, last["I_s"], last["A_s"])
    verify(BENDING, "final chi_d with the first K", chi_d(math.sqrt(350 / stress)), 0.737, kind="published", tol=5e-4)


def test_compression():
    steps = sheet(SECTION, "compression")
    verify(COMPRESSION, "web rho", steps["Web"]["rho"], 0.414, kind="published", tol=5e-4)
    verify(COMPRESSION, "first k_f", steps[FIRST]["k_f"], 0.97, kind="published", tol=5e-3)
    verify(COMPRESSION, "first sigma_cr_s", steps[FIRST]["sigma_cr_s"], 309, kind="published", tol=0.5, unit="MPa")
    verify(COMPRESSION, "narrow flange b_e1", steps["Bottom flange"]["b_e1"], 31.3, kind="published", tol=0.05)
    verify(COMPRESSION, "narrow flange final b_e2", steps["Bottom flange'"]["b_e2"], 32, kind="published", tol=0.05)
    remark = SAME_SPRING + " It also takes k_f = 0.97 for both stiffeners."
    final = last_iteration(steps)["chi_d"]
    verify(COMPRESSION, "narrow flange final chi_d", final, 0.744, kind="published", rel=5e-3, remark=remark)
    verify(COMPRESSION, "A_eff", resist(SECTION).A_eff, 436.7, kind="published", rel=3e-3, unit="mm²", remark=remark)
