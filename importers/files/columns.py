"""A key of the schema as a column of a sheet: its header, and how its values go into cells and come back."""

import re
import tomllib
from collections.abc import Iterable, Iterator
from contextlib import suppress
from dataclasses import dataclass, replace
from typing import Any

from pydantic import BaseModel
from pydantic.fields import FieldInfo

from frame.errors import Problem
from frame.units import LENGTHS, Units
from importers.files.cells import CellValue, parse_boolean, parse_text
from importers.files.tables import InputSheet, InputTable, folded
from importers.files.toml_writer import toml_value
from importers.schema.fields import leaves, unit_label, unit_of

_NO_SHEET = InputSheet("", "", ())
_SAME_UNIT = {"n/mm2": "mpa", "deg": "°", "degrees": "°", "°c": "k", "lbf": "lb", "kips": "kip", "-": ""}
_NO_UNIT = ("", "-", "text", "unitless", "yes/no")
_UNIT_TEXT = re.compile(r"(?!auto)(?:1/)?[a-z°%][\w°/·*.^ -]{0,11}", re.IGNORECASE)


@dataclass(frozen=True)
class KeyColumn:
    key: str
    help: str = ""
    path: tuple[str | int, ...] = ()  # where its value lies within a row's entry
    types: frozenset[type] = frozenset({str})  # of a value, or of each item of a list
    choices: tuple[str, ...] = ()
    many: bool = False  # the cell holds a list
    bare: bool = False  # a list of one is given as its item
    unit: str = ""  # a kind of quantity, or a label
    label: str = ""  # the unit in a model's units

    @property
    def header(self) -> str:
        return f"{self.key} [{self.label}]" if self.label else self.key

    @property
    def numeric(self) -> bool:
        return str not in self.types and not self.types.isdisjoint((float, int))

    def in_units(self, units: Units) -> "KeyColumn":
        return replace(self, label=unit_label(self.unit, units))

    def read(self, cell: CellValue, sheet: InputSheet = _NO_SHEET) -> Any:
        """The value for the document. Raises ValueError(cause, remedy); what can be read is left to the schema."""
        if not self.many:
            return self._item(cell, sheet)
        if isinstance(cell, str) and cell.startswith(("[", "{")):
            return parse_inline(cell)
        items = [self._item(part, sheet) for part in (self._split(cell) if isinstance(cell, str) else [cell])]
        return items[0] if self.bare and len(items) == 1 else items

    def write(self, value: Any) -> CellValue:
        """A list is parted by commas or semicolons where that reads back the same, and is written as TOML otherwise."""
        if not self.many:
            return value  # type: ignore[no-any-return]
        items = value if isinstance(value, list) else [value]
        if items and not any(isinstance(item, list | dict) for item in items):
            cell = ("; " if self.numeric else ", ").join(i if isinstance(i, str) else toml_value(i) for i in items)
            with suppress(ValueError):
                if self.read(cell) in (value, items, *(items if len(items) == 1 else ())):
                    return items[0] if len(items) == 1 else cell
        return toml_value(value if isinstance(value, dict) else items)

    def _split(self, text: str) -> list[str]:
        if not self.numeric:
            separator = r"[,;\n]" if str in self.types else r"[,;\s]"
        elif re.search(r"[;\s]", text):
            separator = r";|,?\s+"
        else:  # one comma in a number with no point is its decimal mark
            separator = "," if "." in text or text.count(",") > 1 else ";"
        return [part.strip() for part in re.split(separator, text) if part.strip()]

    def _item(self, cell: CellValue, sheet: InputSheet) -> Any:
        text = parse_text(cell)
        for choice in self.choices:
            if _spelling(text) == _spelling(choice):
                return choice
        if bool in self.types and not self.numeric:
            return parse_boolean(cell)
        if bool in self.types and (isinstance(cell, bool) or text.isalpha()):
            return parse_boolean(cell)
        if not self.numeric or (self.choices and text.isalpha()):
            return text
        number = sheet.number(cell)
        return int(number) if number.is_integer() and abs(number) < 1e15 else number


def _spelling(word: str) -> str:
    """A spreadsheet makes the number 6.1 of equation 6.10."""
    return folded(re.sub(r"^(\d)[.,](\d)$", r"\1.\g<2>0", word).replace(",", "."))


def parse_inline(text: str) -> Any:
    try:
        return tomllib.loads(f"value = {text}")["value"]
    except (ValueError, RecursionError):
        remedy = "Write it as in a TOML file, with quotes around text and points in numbers."
        raise ValueError(f'"{text[:40]}" cannot be read', remedy) from None


def column_of(key: str, field: FieldInfo) -> KeyColumn:
    found = leaves(field.annotation)
    types = {leaf if isinstance(leaf, type) else type(leaf) for leaf in found if not isinstance(leaf, str)}
    default = field.default if isinstance(field.default, str | bool) else ""
    return KeyColumn(
        key=key,
        help=(field.description or "") + (f"; blank is {toml_value(default)}" if default != "" else ""),
        path=(key,),
        types=frozenset(types - {type(None)}),
        choices=tuple(leaf for leaf in found if isinstance(leaf, str)),
        many=any(container in str(field.annotation) for container in ("list[", "tuple[", "dict[")),
        unit=unit_of(field),
    )


def columns_of(model: type[BaseModel]) -> dict[str, KeyColumn]:
    fields = {field.alias or name: field for name, field in model.model_fields.items()}
    return {key: column_of(key, field) for key, field in fields.items()}


def with_units_row(table: InputTable, columns: Iterable[KeyColumn]) -> InputTable:
    """Takes in a row of units under the headers: one that names nothing, and has units only where numbers belong."""
    if (first := next(iter(table), None)) is None or not all(isinstance(c, str | None) for c in first.cells):
        return table
    cells = {key: str(first.get(key) or "").strip("[]() ") for key in table.headers}
    stated = {key: cell for key, cell in cells.items() if cell.casefold() not in _NO_UNIT}
    numeric = {column.key for column in columns if column.numeric}
    if not all(key in numeric and _UNIT_TEXT.fullmatch(unit) for key, unit in stated.items()):
        return table
    if any(table.units[key] and _unit(table.units[key]) != _unit(unit) for key, unit in stated.items()):
        return table
    named = next(iter(cells.values())).casefold() not in ("", "-")  # "Text" may be a name
    return table if named and not stated else replace(table, units={**table.units, **stated}, units_row=True)


def unit_problems(table: InputTable, columns: Iterable[KeyColumn]) -> Iterator[Problem]:
    """Filled columns whose header states another unit than the model's. Either could be the one that is meant."""
    for column in columns:
        stated = table.units.get(column.key, "")
        if column.label and _unit(stated) not in ("", _unit(column.label)):
            cause, remedy = f"the model's unit for it is {column.label}", f"Give its values in {column.label}"
        elif not column.label and column.numeric and _unit(stated) in (*LENGTHS, "%"):
            cause, remedy = "it has no unit", "Give fractions or factors, such as 0.5"
        else:
            continue
        if any(row.get(column.key) for row in table):
            cause = f"column {column.key} is headed {stated}, but {cause}"
            yield Problem(table.place(column.key), cause, f"{remedy}, and correct the header.", table.sheet.file)


def _unit(label: str) -> str:
    label = label.casefold().translate(str.maketrans("²³⁴⁶", "2346"))
    return _SAME_UNIT.get(label, re.sub(r"[\s·*.^-]", "", label))
