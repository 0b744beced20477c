import numpy as np
import pytest

from design.record.expressions import minimum, sqrt, where
from design.record.steps import Given, cached, formula, given, held_back, recording, shown_where, silent


@formula("a clause", "rho")
def rho(lambda_bar, limit):
    return where(lambda_bar <= limit, 1, minimum(1 / sqrt(lambda_bar), 1))


def test_a_formula_runs_on_arrays_and_writes_nothing_unasked():
    assert rho(np.array([0.0, 4.0]), 0.5) == pytest.approx([1, 0.5])


def test_a_step_holds_the_branch_taken_and_why():
    with recording() as entries:
        value = rho.named("rho_1", lambda_bar="lambda_bar_1")(np.array([[4.0]]), 0.5)
    (step,) = entries
    assert (step.clause, step.symbol, step.expression.op, step.expression.value) == ("a clause", "rho_1", "min", value)
    (condition,) = step.expression.conditions
    assert (condition.op, [arg.name for arg in condition.args]) == (">", ["lambda_bar_1", "limit"])


def test_silent_steps_stay_off_the_sheet():
    with recording() as entries:
        with silent():
            rho(np.array([1.0, 2.0]), 0.5)
        with silent(when=False):
            given("t", 2, "section")
    assert entries == [Given("t", 2.0, "section")]


def test_a_cache_hides_no_step():
    remembered = cached(lambda value: rho(value, 0.5))
    remembered(4.0)
    with recording() as entries:
        remembered(4.0)
    assert len(entries) == 1


def test_a_python_branch_in_a_formula_is_refused():
    with recording(), pytest.raises(TypeError, match="where"):
        formula("", "x")(lambda a: 1 if a > 0 else 2)(1.0)


@formula("a clause", "chi_i")
def chi(psi_i, e_j):
    return psi_i + e_j


@pytest.mark.parametrize(
    ("subscripts", "printed"), [(["y"], ["chi_y", "psi_y", "e_z"]), (["LT_z", "y"], ["chi_LT_z", "psi_LT_z", "e_y"])]
)
def test_an_axis_fills_the_subscripts_and_leaves_the_letters(subscripts, printed):
    with recording() as entries:
        chi.about(*subscripts)(1.0, 2.0)
    (step,) = entries
    assert [step.symbol, *(arg.name for arg in step.expression.args)] == printed


def test_a_step_gives_another_value_where_it_does_not_apply():
    slenderness = np.array([4.0, 16.0])
    assert rho(slenderness, 0.5, where=slenderness > 9, otherwise=7) == pytest.approx([7, 0.25])
    assert np.isnan(rho(slenderness, 0.5, where=slenderness > 99))


@pytest.mark.parametrize("applies", [True, False])
def test_a_sheet_has_only_the_steps_that_apply(applies):
    condition = np.array([[applies]])
    with recording() as entries:
        rho(4.0, 0.5, where=condition)
        given("t", 2, where=condition)
        with shown_where(condition):
            rho(4.0, 0.5)
        with held_back() as steps:
            rho(4.0, 0.5)
        steps.show(where=condition)
    assert len(entries) == 4 * applies
