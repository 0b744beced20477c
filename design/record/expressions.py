"""Arithmetic that runs on numbers and arrays, and that can also write down what it did.

A formula is plain Python using the functions here. Given numbers it gives numbers. Given `Expr` symbols it gives the
tree of the same calculation, which reports print.
"""

import math
import operator
from collections.abc import Callable
from dataclasses import dataclass
from functools import reduce
from typing import Any

import numpy as np

Value = Any
"""A float, an array or an Expr. Formulas are indifferent to which, which no static type expresses."""

OPERATIONS: dict[str, Callable[..., Value]] = {
    "+": np.add, "-": np.subtract, "*": np.multiply, "/": np.divide, "^": np.float_power, "neg": np.negative,
    "abs": np.abs, "sqrt": np.sqrt, "sin": np.sin, "cos": np.cos, "tan": np.tan, "acos": np.arccos,
    "tanh": np.tanh, "exp": np.exp, "ln": np.log,
    "min": lambda *values: reduce(np.minimum, values), "max": lambda *values: reduce(np.maximum, values),
    "<": operator.lt, "<=": operator.le, ">": operator.gt, ">=": operator.ge,
    "and": np.logical_and, "or": np.logical_or,
}  # fmt: skip
_SAFE: dict[str, Callable[..., float]] = {
    "+": operator.add,
    "-": operator.sub,
    "*": operator.mul,
    "abs": abs,
}  # and fast
_OPPOSITE = {"<": ">=", "<=": ">", ">": "<=", ">=": "<", "and": "or", "or": "and"}


def _binary(op: str, reflected: bool = False) -> Callable[["Expr", Value], "Expr"]:
    return lambda self, other: _node(op, other, self) if reflected else _node(op, self, other)


@dataclass(frozen=True)
class Expr:
    """A node of a calculation. `op` is "symbol", "number" or a key of OPERATIONS."""

    op: str
    value: float
    args: tuple["Expr", ...] = ()
    name: str = ""  # of a symbol
    conditions: tuple["Expr", ...] = ()  # the comparisons, all true, that chose this branch

    __array_ufunc__ = None  # so that a numpy scalar on the left defers to the reflected operators
    __add__, __radd__ = _binary("+"), _binary("+", True)
    __sub__, __rsub__ = _binary("-"), _binary("-", True)
    __mul__, __rmul__ = _binary("*"), _binary("*", True)
    __truediv__, __rtruediv__ = _binary("/"), _binary("/", True)
    __pow__, __rpow__ = _binary("^"), _binary("^", True)
    __lt__, __le__, __gt__, __ge__ = _binary("<"), _binary("<="), _binary(">"), _binary(">=")
    __and__, __or__ = _binary("and"), _binary("or")

    def __neg__(self) -> "Expr":
        return _node("neg", self)

    def __abs__(self) -> "Expr":
        return _node("abs", self)

    def __bool__(self) -> bool:
        raise TypeError("a formula branches with where(), so that it also runs on arrays")


def as_expr(value: Value) -> Expr:
    if isinstance(value, Expr):
        return value
    return Expr("symbol", math.pi, name="pi") if value == math.pi else Expr("number", float(value))


def _node(op: str, *values: Value) -> Expr:
    args = tuple(map(as_expr, values))
    if op in _SAFE:
        result = _SAFE[op](*[arg.value for arg in args])
    else:
        with np.errstate(all="ignore"):  # the branch that where() discards may divide by zero
            result = float(OPERATIONS[op](*[arg.value for arg in args]))
    conditions = [condition for arg in args for condition in arg.conditions]
    return Expr(op, result, args, "", tuple(dict.fromkeys(conditions)) if conditions else ())


def _function(op: str) -> Callable[..., Value]:
    def apply(*values: Value) -> Value:
        return _node(op, *values) if any(isinstance(v, Expr) for v in values) else OPERATIONS[op](*values)

    return apply


sqrt, sin, cos, tan, acos, tanh, exp, ln = map(_function, ("sqrt", "sin", "cos", "tan", "acos", "tanh", "exp", "ln"))
minimum, maximum = _function("min"), _function("max")
isfinite: Callable[[Value], Value] = np.isfinite  # for the conditions around formulas, not within them


def _holding(condition: Expr) -> tuple[Expr, ...]:
    """The true comparisons that settle a condition, whichever way it came out."""
    if condition.op in ("and", "or"):
        return tuple(c for arg in condition.args if bool(arg.value) == bool(condition.value) for c in _holding(arg))
    return (Expr(condition.op if condition.value else _OPPOSITE[condition.op], 1.0, condition.args),)


def where(condition: Value, if_true: Value, if_false: Value) -> Value:
    """The branch of a formula. Written down, it shows the branch taken and why."""
    if not isinstance(condition, Expr):
        return np.asarray(np.where(condition, if_true, if_false))[()]
    taken = as_expr(if_true if condition.value else if_false)
    conditions = tuple(dict.fromkeys((*_holding(condition), *taken.conditions)))
    return Expr(taken.op, taken.value, taken.args, taken.name, conditions)
