"""The rows of SAP2000's tables, whichever way they were saved. Keywords are compared without case or spaces."""

import math
import re
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from functools import cache

from frame.errors import InputError, Problem, suggestion
from importers.files.text import refusal
from importers.sap2000.units import FileUnits, scale

_NUMBER = re.compile(r"[+-]?([0-9]+[.,]?[0-9]*|[.,][0-9]+)([eE][+-]?[0-9]+)?")
_FLAGS = {"yes": True, "true": True, "no": False, "false": False}
LARGEST_NUMBER = 1e60  # leaves room for products, so that nothing overflows later


@cache
def fold(word: str) -> str:
    return "".join(word.split()).casefold()


@dataclass(eq=False)
class SapTable:
    name: str  # in upper case
    file: str
    records: list["Record"] = field(default_factory=list)
    spelling: dict[str, str] = field(default_factory=dict)  # of each folded field name
    units: dict[str, str] = field(default_factory=dict)  # by folded field; a text file states none
    factors: dict[str, float | None] = field(default_factory=dict)  # into the file's units; None for an unknown unit
    faults: list[Problem] = field(default_factory=list)  # lines not understood; they matter only if the table does

    def add(self, place: str, pairs: Iterable[tuple[str, str]]) -> None:
        values = {}
        for name, value in pairs:
            self.spelling.setdefault(folded := fold(name), name)
            if value:
                values[folded] = value
        if values:
            self.records.append(Record(self, place, values))

    def convert_to(self, units: FileUnits) -> None:
        """Makes its records give their numbers in these units."""
        for name, unit in self.units.items():
            own = scale(unit)
            self.factors[name] = None if own is None else own.size / units.size(*own.powers)


@dataclass(frozen=True, eq=False, slots=True)
class Record:
    """A field without a default is required."""

    table: SapTable
    place: str
    values: Mapping[str, str]

    def __contains__(self, name: str) -> bool:
        return fold(name) in self.values

    def error(self, cause: str, remedy: str = "Correct it in SAP2000 and export the file again.") -> InputError:
        return refusal(self.table.file, cause, remedy, f"{self.place} ({self.table.name})")

    def text(self, name: str, default: str | None = None) -> str:
        value = self.values.get(fold(name), default)
        if value is None:
            raise self.error(f"the field {name} is missing", "Export the table again with all its fields.")
        return value

    def word(self, name: str, default: str | None = None) -> str:
        return fold(self.text(name, default))

    def label(self, name: str, known: Iterable[str], what: str) -> str:
        """The name of something that another table defines."""
        value = self.text(name)
        if value not in known:
            raise self.error(f'there is no {what} "{value}"', suggestion(value, known))
        return value

    def flag(self, name: str, default: bool | None = None) -> bool:
        if default is not None and name not in self:
            return default
        if (value := _FLAGS.get(self.word(name))) is None:
            raise self.error(f'{name} is "{self.text(name)}"', "Write Yes or No.")
        return value

    def number(self, name: str, default: float | None = None) -> float:
        if default is not None and name not in self:
            return default
        text = self.text(name)
        value = float(text.replace(",", ".")) if _NUMBER.fullmatch(text) else math.nan
        if not abs(value) < LARGEST_NUMBER:
            raise self.error(f'{name} is "{text}", which is not a usable number', "Write it like 1234.5 or 1234,5.")
        if (factor := self.table.factors.get(fold(name), 1.0)) is None:
            unit = self.table.units[fold(name)]
            raise self.error(f'the unit "{unit}" of {name} is not known', "Export in units such as KN, m, C.")
        return value * factor if abs(value) > 1 / LARGEST_NUMBER else 0.0

    def numbers(self, names: str, default: float | None = None) -> list[float]:
        return [self.number(name, default) for name in names.split()]


class SapTables(dict[str, SapTable]):
    """The tables of one file, by name."""

    def start(self, heading: str, file: str) -> SapTable:
        name = " ".join(heading.replace('"', " ").upper().split())
        return self.setdefault(name, SapTable(name, file))

    def rows(self, name: str) -> list[Record]:
        if name not in self:
            return []
        if faults := self[name].faults:
            raise InputError(*faults[:10])
        return self[name].records

    def keyed(self, name: str, key: str) -> dict[str, Record]:
        """The rows of a table that has one for each label."""
        found: dict[str, Record] = {}
        for row in self.rows(name):
            first = found.setdefault(row.text(key), row)
            if first.values != row.values:
                raise row.error(f'{key} "{row.text(key)}" is also defined at {first.place}', "Keep one of the two.")
        return found

    def grouped(self, name: str, key: str) -> dict[str, list[Record]]:
        found: dict[str, list[Record]] = {}
        for row in self.rows(name):
            found.setdefault(row.text(key), []).append(row)
        return found
