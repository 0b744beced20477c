"""Our own table of forces: one row for each member, load set and station, with our axes and signs."""

import math
import re
from collections.abc import Iterator
from dataclasses import replace
from difflib import get_close_matches
from functools import partial
from typing import cast

import numpy as np

from frame.errors import InputError
from frame.forces import StationForces
from frame.loads import LimitState
from frame.model import FORCES
from frame.units import Kind, Units
from importers.files.tables import InputRow, InputSheet
from importers.files.text import refusal
from importers.forces.table import COLUMNS, ForceTable, OutputCase, columns, units_and_rows

_KINDS: tuple[Kind, ...] = ("length", "force", "force", "force", "moment", "moment", "moment", *("length",) * 3)
_ABOUT = ("limit_state", "equation", "load_set", "variant", "envelope", "order", "imperfect", "alpha_cr")
HEADERS = ("member", "combination", "case", *COLUMNS, "step", *_ABOUT, "comment")
_ALIASES = {"station": "x", "load case": "case", "load combination": "combination", "combo": "combination"}
_INFINITE = "infinite"
_NUMERIC = re.compile(r"[-+]?[.,]?\d")

WrittenValue = str | float | None


def force_table(
    forces: StationForces, units: Units, *, cases: bool = False
) -> tuple[list[str], Iterator[list[WrittenValue]]]:
    """The header and the rows. With `cases`, the load sets are load cases, to be combined when the table is read."""
    values = forces.values if forces.displacements is None else np.concatenate([forces.values, forces.displacements])
    kinds = _KINDS[: len(values) + 1]
    header = ["member", "case" if cases else "combination"]
    header += [f"{name} [{units.label(kind)}]" for name, kind in zip(COLUMNS, kinds, strict=False)]
    header += ["load_set"] if cases else _ABOUT
    factors = np.array([units.factor(kind) for kind in kinds])

    def rows() -> Iterator[list[WrittenValue]]:
        about: list[list[WrittenValue]] = [
            [each.name] if cases else _about(forces, k) for k, each in enumerate(forces.load_sets)
        ]
        for member in forces.members:
            own = forces.stations(member)
            for k, load_set in enumerate(forces.load_sets):
                for numbers in (np.vstack([forces.x[own], values[:, k, own]]).T / factors + 0.0).tolist():
                    yield [member, load_set.combination.name, *numbers, *about[k]]

    return header, rows()


def _about(forces: StationForces, row: int) -> list[WrittenValue]:
    each = forces.load_sets[row]
    return [
        *(each.combination.limit_state, each.combination.equation, each.name, each.variant or None),
        "yes" if each.envelope else "no",
        "second" if forces.second_order else "first",
        "yes" if forces.imperfect else "no",
        _INFINITE if each.alpha_cr == math.inf else each.alpha_cr,
    ]


def read_sheet(found: ForceTable, sheet: InputSheet, model: Units) -> None:
    table = sheet.table(HEADERS, _ALIASES)
    place, present = sheet.place(table.header_row), table.headers
    absent = [header for header in HEADERS if header not in present]
    # A column of remarks does no harm; one that may be a misspelt header of ours, or may hold a force, does.
    extra = [h for h in present if h not in HEADERS and len(h) > 3 and not get_close_matches(h.casefold(), absent)]
    if set(FORCES) & set(absent):
        extra = [header for header in extra if not any(_NUMERIC.match(str(row.get(header))) for row in table)]
    if problems := list(replace(table, known=(*HEADERS, *extra)).strays()):
        raise InputError(*problems)
    if extra:
        found.warnings.add("Columns of the force table that are not read: {}.", *extra)
    missing = [header for header in ("member", "x") if header not in present]
    missing += [] if {"case", "combination"} & set(present) else ["case or combination"]
    missing += [] if {"N", "My", "Mz"} & set(present) else ["N, My or Mz"]
    if missing:
        raise refusal(found.file, f"there is no column {'; '.join(missing)}", "Add it to the table.", place)
    units, rows = units_and_rows(table)
    layout = columns(found.file, place, {name: (name, 1) for name in COLUMNS if name in present}, units, model)
    for name in ("N", "T", "My", "Mz"):
        if name not in present:
            found.warnings.add("Taken as zero, since the force table has no such column: {}.", name)
    described = [present[header] for header in ("combination", "case", "step", *_ABOUT) if header in present]
    known: dict[tuple[object, ...], tuple[OutputCase, str]] = {}
    flags = {(found.second_order, found.imperfect)} if found.members else set()  # of the sheets before
    for row in rows:
        if (key := tuple([row.cells[k : k + 1] for k in described])) not in known:
            known[key] = _result(row), (row.text("step") or "").casefold()
            flags.add((_choice(row, "order", "first", "second") == "second", bool(row.boolean("imperfect"))))
        found.add(layout.label(row, "member"), *known[key], layout.values(row))
    found.second_order, found.imperfect = (all(pair[k] for pair in flags) for k in range(2))
    found.ours = "load_set" in present


def _result(row: InputRow) -> OutputCase:
    case, combination = row.text("case"), row.text("combination")
    if (case is None) == (combination is None):
        remedy = "Name either a case or a combination on each row."
        cause = "both a case and a combination are named" if case else "neither a case nor a combination is named"
        raise refusal(row.table.sheet.file, cause, remedy, row.place())
    if case is not None:
        return OutputCase(case, "case", spectrum=(row.text("step") or "").casefold() == "spectrum")
    text = partial(_text, row)
    return OutputCase(
        name=text("combination"),
        kind="combination",
        limit_state=cast(LimitState | None, _choice(row, "limit_state", "ULS", "SLS")),
        load_set=text("load_set"),
        variant=text("variant"),
        envelope=bool(row.boolean("envelope")),
        alpha_cr=math.inf if text("alpha_cr").casefold() in (_INFINITE, "inf") else row.number("alpha_cr"),
        equation=_equation(text("equation")),
    )


def _text(row: InputRow, header: str) -> str:
    return row.text(header) or ""


def _equation(text: str) -> str:
    """A spreadsheet takes 6.10 for a number, and saves it as 6.1 or 6,1."""
    return "6.10" if text in ("6.1", "6,1", "6,10") else text


def _choice(row: InputRow, header: str, *choices: str) -> str | None:
    text = row.text(header)
    chosen = next((choice for choice in choices if text and choice.casefold() == text.casefold()), None)
    if text and not chosen:
        raise refusal(row.table.sheet.file, f'{header} is "{text}"', f"Use {' or '.join(choices)}.", row.place(header))
    return chosen
