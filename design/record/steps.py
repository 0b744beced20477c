"""Calculation records: the code that gives a ratio writes its own sheet when recording is on.

    @formula("EN 1993-1-1 (6.49)", "chi_i")
    def chi(Phi_i: Value, lambda_bar_i: Value) -> Value:
        return minimum(1 / (Phi_i + sqrt(Phi_i**2 - lambda_bar_i**2)), 1)

    chi(0.9, 0.8)                               # a number or an array, at full speed
    chi.about("y")(0.9, 0.8)                    # the subscript i is printed as y: chi_y, Phi_y, lambda_bar_y
    chi(0.9, 0.8, where=slender, otherwise=1)   # 1 where the step does not apply, and no line on that sheet

Parameter names are the printed symbols: the part before the first underscore is the letter (Greek ones spelt out, with
`_bar` for an overline) and the rest are subscripts. Write `pi**2 * E` as `E * pi * pi` or `(pi / L)**2`, since Python
folds constants before a formula sees them. Recording needs single values. A cache must not hide steps: use `cached`.
"""

from collections.abc import Callable, Iterator, Mapping
from contextlib import AbstractContextManager, contextmanager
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
class Reason(Note):
    """Why the steps after it use other values than a reader expects. Even the brief sheet keeps it."""

    topic: str  # it holds to the end of its check, or to the next on the same topic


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


def shown_where(condition: Value) -> AbstractContextManager[None]:
    """Steps that are worked out for all points, and shown only on the sheet of one that meets the condition."""
    return silent(is_recording() and not np.all(condition))


@dataclass(frozen=True)
class HeldSteps:
    entries: list[Entry]

    def show(self, where: Value = True) -> None:
        if self.entries and np.all(where):
            write(*self.entries)


@contextmanager
def held_back() -> Iterator[HeldSteps]:
    """For steps whose own result decides whether they belong on the sheet."""
    held = HeldSteps([])
    with _writing_to(held.entries if is_recording() else None):
        yield held


def is_recording() -> bool:
    return _ENTRIES.get() is not None


def write(*new: Entry) -> None:
    if (entries := _ENTRIES.get()) is not None:
        entries.extend(new)


def heading(title: str, level: int = 1) -> None:
    write(Heading(title, level))


def note(text: str) -> None:
    write(Note(text))


def reason(topic: str, text: str) -> None:
    write(Reason(text, topic))


def given(symbol: str, value: T, kind: Kind = "", text: str = "", source: Source = "auto", where: Value = True) -> T:
    """Records a value, on the sheet of a point `where` it is used, and hands it back."""
    if is_recording() and np.all(where):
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


_OTHER_AXIS = {"y": "z", "z": "y"}


@dataclass(frozen=True)
class Formula:
    function: Callable[..., Value]
    clause: str
    symbol: str
    kind: Kind
    names: Mapping[str, str] = field(default_factory=dict)
    subscripts: Mapping[str, str] = field(default_factory=dict)  # what i and j stand for

    def about(self, i: str, j: str | None = None) -> "Formula":
        """For one axis or mode: each i and j in a subscript is printed as given. By default j is the other axis."""
        subscripts = {"i": i, "j": _OTHER_AXIS.get(i, "j") if j is None else j}
        return Formula(self.function, self.clause, self.symbol, self.kind, self.names, subscripts)

    def named(self, symbol: str, /, **names: str) -> "Formula":
        """The same formula under another symbol, and other symbols for some of its parameters."""
        return replace(self, symbol=symbol, names={**self.names, **names})

    def under(self, clause: str) -> "Formula":
        """The same formula, as another clause gives it."""
        return replace(self, clause=clause)

    def __call__(self, *args: Value, where: Value = None, otherwise: Value = np.nan, **kwargs: Value) -> Value:
        """A step that applies only `where` a condition holds gives `otherwise` elsewhere, and is not written there.

        If it applies nowhere, it is not worked out at all, and `otherwise` comes back in its own shape.
        """
        if where is not None and not np.count_nonzero(where):
            return otherwise
        with np.errstate(divide="ignore", invalid="ignore"):  # a branch that is discarded is evaluated too
            result = self.function(*args, **kwargs)
        if is_recording():
            self._write(dict(zip(self.function.__code__.co_varnames, args, strict=False)) | kwargs)
        return result if where is None else np.asarray(np.where(where, result, otherwise))[()]

    def _write(self, values: Mapping[str, Value]) -> None:
        symbols = [(name, self._printed(self.names.get(name, name))) for name in values]
        numbers = [_single(value).hex() for value in values.values()]  # which tells -0.0 from 0.0
        write(_step(self.function, self.clause, self._printed(self.symbol), self.kind, tuple(symbols), tuple(numbers)))

    def _printed(self, symbol: str) -> str:
        if not self.subscripts:
            return symbol
        letter, underscore, subscript = symbol.partition("_")
        return letter + underscore + "".join(self.subscripts.get(each, each) for each in subscript)


@lru_cache(maxsize=4096)
def _step(
    function: Callable[..., Value],
    clause: str,
    symbol: str,
    kind: Kind,
    symbols: tuple[tuple[str, str], ...],
    numbers: tuple[str, ...],
) -> Step:
    """Like members repeat most of each other's steps. `symbols` are the parameters, each with its printed name."""
    pairs = zip(symbols, map(float.fromhex, numbers), strict=True)
    expression = function(**{name: Expr("symbol", number, name=printed) for (name, printed), number in pairs})
    return Step(clause, symbol, as_expr(expression), kind)


def formula(clause: str, symbol: str, kind: Kind = "") -> Callable[[Callable[..., Value]], Formula]:
    """Makes a function of numbers a recordable step. It uses `design.record.expressions` and calls no other formula."""
    return lambda function: Formula(function, clause, symbol, kind)
