"""Reads overwrites from a workbook's Overwrites sheet, a CSV file or a TOML file."""

import math
from collections.abc import Collection, Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any

from frame.errors import InputError, Problem, suggestion
from frame.units import Units
from importers.files.cells import CellValue, parse_text
from importers.files.columns import KeyColumn, columns_of, parse_inline, unit_problems, with_units_row
from importers.files.tables import NOTES, InputRow, InputSheet, folded, read_sheets
from importers.files.text import LARGEST_MODEL, decode, read_bytes, refusal
from importers.files.toml_reader import parse_toml
from importers.overwrites.layers import Layer
from importers.schema import FORMAT, ModelFile
from importers.schema.design import AUTO, OverwriteEntry
from importers.schema.fields import Document

SHEET = "Overwrites"
TARGET = KeyColumn("Member", "A member, a group, or a pattern such as purlin*. Add rows as you need them")
COPIES = KeyColumn(
    "From the model",
    "Leave this as it is: it lists the cells that only show the model's own overwrites, and so follow the model",
)
COLUMNS = columns_of(OverwriteEntry)
HEADERS = (TARGET.key, *COLUMNS, *NOTES, COPIES.key)
_ALIASES = dict.fromkeys(("name", "members", "group", "member or group", "member/group", "frame", "label"), TARGET.key)


def read_overwrites(path: Path, units: Units | None = None, names: Collection[str] = ()) -> Layer:
    """`units` and `names` are the model's. `Project.with_overwrites` judges the entries."""
    warnings: list[str] = []
    if path.suffix.lower() == ".toml":
        document = parse_toml(decode(read_bytes(path, LARGEST_MODEL), path, warnings, names), path)
        return Layer(_toml_entries(document, path), str(path), warnings=tuple(warnings))

    def choose(sheets: Sequence[str]) -> Sequence[str]:
        return [name for name in sheets if folded(name) == folded(SHEET)] or sheets

    sheets = read_sheets(path, (*HEADERS, *_ALIASES), choose=choose, warnings=warnings, names=names)
    found = sheets if len(sheets) == 1 else list(filter(_has_headers, sheets))
    if len(found) != 1:
        remedy = f"Rename the right one of: {', '.join(sheet.name for sheet in found or sheets)}."
        raise refusal(path, f"the workbook has no sheet named {SHEET}", remedy)
    layer = read_layer(found[0], units)
    return replace(layer, warnings=(*warnings, *layer.warnings))


def _has_headers(sheet: InputSheet) -> bool:
    """Whether a sheet may hold overwrites. One with faulty headers may, too."""
    try:
        return not set(sheet.table(HEADERS, _ALIASES).headers).isdisjoint(set(COLUMNS).difference(NOTES))
    except InputError as error:
        return "no row of headers" not in str(error)


def _toml_entries(document: Document, path: Path) -> Document:
    """The tables may be written `[overwrites.C1]`, as in a model, or `[C1]`."""
    if not isinstance(document.get("format"), dict) and document.pop("format", FORMAT) != FORMAT:
        raise refusal(path, f"this version of coldframe reads format {FORMAT}", "Upgrade coldframe.", "format")
    for name in document if "overwrites" in document else ():
        if name != "overwrites":
            remedy = "Move it to the model." if name in ModelFile.model_fields else suggestion(name, ["overwrites"])
            raise refusal(path, "a file of overwrites holds nothing else", remedy, name)
    entries: Document = document.get("overwrites", document)
    return entries


def read_layer(sheet: InputSheet, units: Units | None, in_model: bool = False) -> Layer:
    """A sheet that has been moved into the model holds the model's overwrites, so there every cell counts."""
    table = with_units_row(sheet.table(HEADERS, _ALIASES), COLUMNS.values())
    problems = [
        *table.strays(),
        *(unit_problems(table, (c.in_units(units) for c in COLUMNS.values())) if units else ()),
    ]
    if TARGET.key not in table.headers:
        missing = Problem(table.place(""), "no column names the members", f"Head one {TARGET.key}.", sheet.file)
        return Layer({}, sheet.file, problems=(*problems, missing))
    entries: Document = {}
    places: dict[str, str] = {}
    cleared: list[tuple[str, str]] = []
    warnings = []
    for row in table:
        target = _read(row, TARGET, problems)
        stated, blanks = _entries(row, in_model, problems)
        if stated and row.get(TARGET.key) is None:
            problems.append(
                Problem(row.place(TARGET.key), "the row names no member", "Name one, or clear the row.", sheet.file)
            )
        if target is None:
            continue
        cleared += ((target, key) for key in blanks)
        if stated.get("design") is not False and stated.get("design") == 0:
            warnings.append(f"{sheet.file}: {row.place('design')}: 0 means automatic. Type no to exclude {target}.")
        for key, value in stated.items():
            entry, dotted = entries.setdefault(target, {}), f"overwrites.{target}.{key}"
            places.setdefault(f"overwrites.{target}", row.place(TARGET.key))
            if key == "comment" and entry.get(key, value) != value:
                entry[key] += f"; {value}"
            elif entry.setdefault(key, value) != value:
                cause = f'"{target}" has another {key} at {places[dotted]}'
                problems.append(Problem(row.place(key), cause, "Clear one of them.", sheet.file))
            places.setdefault(dotted, row.place(key))
    return Layer(entries, sheet.file, places, tuple(problems), tuple(warnings), tuple(cleared))


def _entries(row: InputRow, in_model: bool, problems: list[Problem]) -> tuple[Document, list[str]]:
    """What the engineer typed into a row, and the keys whose copy of the model's value they cleared."""
    filled = [key for key in row.table.headers if key in COLUMNS and key not in NOTES and row.get(key) is not None]
    stated = {key: value for key in filled if (value := _read(row, COLUMNS[key], problems)) is not None}
    if notes := [note for key in NOTES if row.get(key) is not None and (note := _read(row, KeyColumn(key), problems))]:
        stated["comment"] = "; ".join(notes)
    copies = {} if in_model else _read(row, COPIES, problems) or {}
    typed = {key: value for key, value in stated.items() if not _same(value, copies.get(key))}
    return typed, [key for key in copies if key in COLUMNS and key in row.table.headers and key not in filled]


def _read(row: InputRow, column: KeyColumn, problems: list[Problem]) -> Any:
    cell = row.get(column.key)
    try:
        return None if cell is None else _value(cell, column, row.table.sheet)
    except ValueError as error:
        cause, remedy = error.args
        remedy = "Undo the change, or clear the cell." if column is COPIES else remedy
        problems.append(Problem(f"{row.place(column.key)} ({column.key})", cause, remedy, row.table.sheet.file))
        return None


def _value(cell: CellValue, column: KeyColumn, sheet: InputSheet) -> Any:
    text = parse_text(cell)
    if column is COPIES:
        return parse_inline(f"{{{text}}}")
    if column is TARGET or column.key in NOTES:
        return text
    if text.casefold() in (AUTO, "automatic", "program determined"):
        return AUTO
    return 0 if text in ("0", "0.0", "0,0") else column.read(cell, sheet)


def _same(value: Any, copy: Any) -> bool:
    """Spreadsheets keep 15 digits."""
    if type(value) in (int, float) and type(copy) in (int, float):
        return math.isclose(value, copy, rel_tol=1e-12)
    return bool(value == copy)
