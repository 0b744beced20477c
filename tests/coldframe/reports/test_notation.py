"""Formulas and numbers as printed. Python's own parser is the reference for precedence."""

import math

import pytest
from hypothesis import assume, given, settings
from hypothesis import strategies as st

from coldframe.reports.sheet.lines import lines_of
from coldframe.reports.sheet.markup import fragments, joined
from coldframe.reports.sheet.text import written
from coldframe.reports.wording.numbers import figure
from design.record.expressions import Expr, maximum, sqrt, where
from design.record.steps import Step
from frame.units import Units
from tests.coldframe.reports.calculator import Typeset, calculate, conditions, rounds_to, substitutions


def printed(expression, kind=""):
    lines = list(lines_of([Step("Clause", "r", expression, kind)], Units(), {}))
    return "\n".join(written(lines)), joined(fragments(lines))


def symbols(**values):
    return [Expr("symbol", value, name=name) for name, value in values.items()]


@pytest.mark.parametrize(
    ("value", "text"),
    [(0, "0"), (-0.0, "0"), (350, "350"), (0.864449, "0.8644"), (38624.7, "38620"), (999999, "1e6"),
     (-60659562, "-60.66e6"), (0.00012346, "123.5e-6"), (0.001, "0.001"), (math.inf, "inf")],
)  # fmt: skip
def test_figures(value, text):
    assert figure(value) == text


def test_digits_are_added_only_where_terms_cancel():
    a, b, c = symbols(a=1000.123456, b=1000.0, c=2.0000123)
    assert substitutions(printed(a * c)[0]) == [("1000 * 2", "2000")]
    assert substitutions(printed((a - b) * c)[0]) == [("(1000.12346 - 1000) * 2", "0.2469")]


def test_a_close_condition_gets_the_digits_that_settle_it():
    [a] = symbols(a=0.650001)
    assert conditions(printed(where(a <= 0.65, 1, 2 * a))[0]) == ["0.650001 > 0.65"]


def test_a_result_has_both_units():
    W, f = symbols(W=40000.0, f=350.0)
    assert "= 40000 * 350 = 14e6 Nmm = 14 kNm" in printed(W * f, "moment")[0]


def _grown(parts):
    return st.one_of(
        *(
            st.builds(join, parts, parts)
            for join in (Expr.__add__, Expr.__sub__, Expr.__mul__, Expr.__truediv__, maximum)
        ),
        st.builds(Expr.__pow__, parts, st.sampled_from([2, -1, 3])),
        *(st.builds(wrap, parts) for wrap in (Expr.__neg__, abs, lambda x: sqrt(abs(x)), lambda x: -2 * x)),
    )


def _finite(expression):
    return abs(expression.value) < 1e30 and all(map(_finite, expression.args))


@settings(max_examples=150)
@given(st.recursive(st.sampled_from(symbols(a=1.23456789, b=-0.7654321, c=3.3333e7, d=-5.55555e-4)), _grown))
def test_any_expression_reads_back(expression):
    assume(expression.args and _finite(expression))
    text, html = printed(expression)
    for [(numbers, result)] in (substitutions(text), Typeset(html).found):
        assert rounds_to(calculate(numbers), result)
        assert rounds_to(expression.value, result)
