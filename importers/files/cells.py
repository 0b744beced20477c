"""The values of spreadsheet cells, however they were typed. Parsers raise ValueError(cause, remedy)."""

import math
import re
from collections.abc import Callable, Collection, Iterable
from dataclasses import dataclass


@dataclass(frozen=True)
class Unreadable:
    """A cell that is a fault only if it is needed, such as a formula with no stored value."""

    cause: str
    remedy: str


CellValue = str | float | int | bool | Unreadable | None

_TRUE = {"true", "yes", "y", "x", "1", "wahr", "ja", "vrai", "oui", "tosi", "sant", "prawda", "verdadeiro", "verdadero"}
_FALSE = {"false", "no", "n", "0", "falsch", "nein", "faux", "non", "epätosi", "falskt", "fałsz", "falso"}
_SIGNS = str.maketrans({"\u2212": "-", "\u2013": "-", "\u00a0": " ", "\u202f": " ", "\u2009": " ", "\u2019": "'"})
_PLAIN = re.compile(r"[+-]?(?:\d+([.,])?\d*|([.,])\d+)(?:[eE][+-]?\d+)?")
_EITHER = re.compile(r"[+-]?[1-9]\d{0,2}([.,])\d{3}")
_GROUPED = re.compile(r"([+-]?[1-9]\d{0,2}([., '])\d{3}(?:\2\d{3})*)(?:(?!\2)([.,])(\d+))?")
_LONGEST_NUMBER = 64
_ORDINARY = re.compile(r"-?(?![1-9]\d{0,2}[.,]\d{3}$)\d{1,20}(?:[.,]\d{1,30})?(?:[eE][+-]?\d\d?)?").fullmatch


def decimal_marks(cells: Iterable[CellValue]) -> set[str]:
    """The decimal marks of those numbers among `cells` that can be read in one way only."""
    marks: set[str | None] = set()
    for cell in cells:
        if not isinstance(cell, str) or not (("." in cell and "." not in marks) or ("," in cell and "," not in marks)):
            continue
        if len(cell) > _LONGEST_NUMBER or _EITHER.fullmatch(cell):
            continue
        if match := _PLAIN.fullmatch(cell):
            marks.add(match[1] or match[2])
        elif match := _GROUPED.fullmatch(cell):
            marks.add(match[3])
    return {mark for mark in marks if mark}


def ordinary_number(cell: CellValue) -> float | None:
    """The short way for nearly every cell of a long table: a finite number with no mark that could part thousands."""
    return float(cell.replace(",", ".")) if isinstance(cell, str) and _ORDINARY(cell) else None


def parse_number(cell: CellValue, marks: Callable[[], Collection[str]] = lambda: ".") -> float:
    """`marks` gives the decimal marks of the cell's table, which decide a form such as 1,234."""
    if isinstance(cell, Unreadable):
        raise ValueError(cell.cause, cell.remedy)
    if cell is None or isinstance(cell, bool):
        raise ValueError(f"must be a number, not {'blank' if cell is None else parse_text(cell)}", "Type the number.")
    value = _from_text(cell.translate(_SIGNS), marks) if isinstance(cell, str) else float(cell)
    if not math.isfinite(value):
        raise ValueError(f"{cell} is not a finite number", "Type its value.")
    return value


def _from_text(text: str, marks: Callable[[], Collection[str]]) -> float:
    if len(text) <= _LONGEST_NUMBER:
        if text.endswith("%"):
            return _from_text(text[:-1].rstrip(), marks) / 100
        if (match := _EITHER.fullmatch(text)) and set(marks()) != {match[1]}:
            remedy = f"Write {text.replace(match[1], '')} for thousands, or {text}0 for decimals."
            raise ValueError(f'"{text}" is ambiguous: its mark may part thousands or decimals', remedy)
        if _PLAIN.fullmatch(text):
            return float(text.replace(",", "."))
        if match := _GROUPED.fullmatch(text):
            return float(f"{match[1].replace(match[2], '')}.{match[4] or 0}")
    if text.startswith("="):
        raise ValueError(f'"{text[:40]}" is a formula with no stored value', "Type its result.")
    raise ValueError(f'"{text[:40]}" is not a number', "Type the number alone, without a unit.")


def parse_text(cell: CellValue) -> str:
    """Member 1, which a spreadsheet keeps as 1.0, is "1"."""
    if isinstance(cell, Unreadable):
        raise ValueError(cell.cause, cell.remedy)
    if isinstance(cell, bool):
        return str(cell).upper()
    if isinstance(cell, float) and cell.is_integer():
        return str(int(cell))
    return "" if cell is None else str(cell)


def parse_boolean(cell: CellValue) -> bool:
    word = re.sub(r"^([01])[.,]0+$", r"\1", parse_text(cell).casefold())
    if word not in _TRUE and word not in _FALSE:
        raise ValueError(f'"{parse_text(cell)[:40]}" is neither true nor false', "Type TRUE or FALSE, or yes or no.")
    return word in _TRUE
