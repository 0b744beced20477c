"""Calculation records: the code that gives a ratio writes its own sheet when recording is on.

    @formula("EN 1993-1-1 (6.49)", "chi")
    def chi(Phi: Value, lambda_bar: Value) -> Value:
        return minimum(1 / (Phi + sqrt(Phi**2 - lambda_bar**2)), 1)

    chi(0.9, 0.8)                               # a number or an array, at full speed
    chi.named("chi_y", Phi="Phi_y")(0.9, 0.8)   # the same, under other symbols

Parameter names are the printed symbols: the part before the first underscore is the letter (Greek ones spelt out, with
`_bar` for an overline) and the rest are subscripts. Write `pi**2 * E` as `E * pi * pi` or `(pi / L)**2`, since Python
folds constants before a formula sees them. Recording needs single values. A cache must not hide steps: use `cached`.
"""

from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import dataclass, field, replace
from functools import lru_cache, wraps
from typing import Literal, ParamSpec, TypeVar

import numpy as np

from design.record.expressions import Expr, Value, as_expr
from frame.units import Kind

Source = Literal["auto", "annex", "overwrite"]
P = ParamSpec("P")
T = TypeVar("T")


@dataclass(frozen=True)
class Heading:
    title: str
    level: int = 1


@dataclass(frozen=True)
class Note:
    text: str


@dataclass(frozen=True)
class Given:
    """A value that no printed formula gives: an input, a table look-up, a sum over plates, an eigenvalue."""

    symbol: str
    value: float | str
    kind: Kind = ""
    text: str = ""
    source: Source = "auto"


@dataclass(frozen=True)
class Step:
    """One use of a formula. The result is `expression.value`, in N, mm and MPa like every number in it."""

    clause: str
    symbol: str
    expression: Expr
    kind: Kind = ""


Entry = Heading | Note | Given | Step
_ENTRIES: ContextVar[list[Entry] | None] = ContextVar("entries", default=None)


@contextmanager
def _writing_to(entries: list[Entry] | None) -> Iterator[None]:
    token = _ENTRIES.set(entries)
    try:
        yield
    finally:
        _ENTRIES.reset(token)


@contextmanager
def recording() -> Iterator[list[Entry]]:
    entries: list[Entry] = []
    with _writing_to(entries):
        yield entries


@contextmanager
def silent(when: bool = True) -> Iterator[None]:
    """Leaves out steps that do not belong on the sheet, such as a search or work on whole arrays."""
    with _writing_to(None if when else _ENTRIES.get()):
        yield


def is_recording() -> bool:
    return _ENTRIES.get() is not None


def write(*new: Entry) -> None:
    if (entries := _ENTRIES.get()) is not None:
        entries.extend(new)


def heading(title: str, level: int = 1) -> None:
    write(Heading(title, level))


def note(text: str) -> None:
    write(Note(text))


def given(symbol: str, value: T, kind: Kind = "", text: str = "", source: Source = "auto") -> T:
    """Records a value and hands it back."""
    if is_recording():
        write(Given(symbol, value if isinstance(value, str) else _single(value), kind, text, source))
    return value


def _single(value: Value) -> float:
    return float(np.asarray(value).item())


def cached(function: Callable[P, T]) -> Callable[P, T]:
    """Remembers results, but works afresh while recording."""
    remembered: Callable[..., T] = lru_cache(maxsize=4096)(function)

    @wraps(function)
    def call(*args: P.args, **kwargs: P.kwargs) -> T:
        return (function if is_recording() else remembered)(*args, **kwargs)

    return call


@dataclass(frozen=True)
class Formula:
    function: Callable[..., Value]
    clause: str
    symbol: str
    kind: Kind
    names: Mapping[str, str] = field(default_factory=dict)

    def named(self, symbol: str, /, **names: str) -> "Formula":
        """The same formula under another symbol, and other symbols for some of its parameters."""
        return replace(self, symbol=symbol, names={**self.names, **names})

    def __call__(self, *args: Value, **kwargs: Value) -> Value:
        with np.errstate(divide="ignore", invalid="ignore"):  # where() evaluates the branch that it discards
            result = self.function(*args, **kwargs)
        if is_recording():
            bound = dict(zip(self.function.__code__.co_varnames, args, strict=False)) | kwargs
            symbols = {k: Expr("symbol", _single(v), name=self.names.get(k, k)) for k, v in bound.items()}
            write(Step(self.clause, self.symbol, as_expr(self.function(**symbols)), self.kind))
        return result


def formula(clause: str, symbol: str, kind: Kind = "") -> Callable[[Callable[..., Value]], Formula]:
    """Makes a function of numbers a recordable step. It uses `design.record.expressions` and calls no other formula."""
    return lambda function: Formula(function, clause, symbol, kind)
