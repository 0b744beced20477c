"""The frame force tables of SAP2000 and ETABS."""

import re
from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass

from frame.units import Units
from importers.files.tables import InputSheet
from importers.files.text import refusal
from importers.forces.table import ForceColumns, ForceRow, ForceTable, OutputCase, OutputKind, columns, units_and_rows
from importers.sap2000.records import Record, SapTables, fold

TITLE = re.compile(r"ELEMENT FORCES - (FRAMES|BEAMS|COLUMNS|BRACES)|(BEAM|COLUMN|BRACE) FORCES", re.IGNORECASE)
# Our z is axis 2 and our y is minus axis 3; CSI's M3 and M2 compress the +2 and +3 sides, and dM/dx is minus the shear.
_SIGNS = {"x": ("Station", 1), "N": ("P", 1), "Vy": ("V3", 1), "Vz": ("V2", -1), "T": ("T", 1)}
_SIGNS |= {"My": ("M3", 1), "Mz": ("M2", -1)}
_NAMES = ("Frame", "UniqueName", "Beam", "Column", "Brace")
HEADERS = (
    *_NAMES,
    *("OutputCase", "CaseType", "StepType", "StepNum", "StepLabel", "ElemStation", "Location", "Story"),
    *(header for header, _ in _SIGNS.values()),
)
_ALIASES = {"Load Case/Combo": "OutputCase", "Load": "OutputCase", "Step Number": "StepNum", "Loc": "Station"}
_ALIASES["Element Station"] = "ElemStation"

_SHAPES = {"linmodal", "linmodeigen", "linmodritz", "linbuckling", "mode"}  # mode shapes, whose size means nothing


@dataclass(frozen=True)
class _TextRow:
    record: Record

    def text(self, header: str) -> str | None:
        return self.record.text(header, "") or None

    def number(self, header: str) -> float | None:
        return self.record.number(header) if header in self.record else None

    def place(self, header: str = "") -> str:
        return self.record.place


def read_text_tables(
    found: ForceTable, tables: SapTables, usual: Units | None, model: Units, members: Collection[str]
) -> None:
    for name, table in tables.items():
        if TITLE.fullmatch(name) and (rows := [_TextRow(record) for record in tables.rows(name)]):
            present = {header for header in HEADERS if fold(header) in table.spelling}
            units = {header: table.units.get(fold(header), "") for header in present}
            _read(found, rows, present, _columns(found, name, present, units, usual, model), members)


def read_sheet(
    found: ForceTable, sheet: InputSheet, usual: Units | None, model: Units, members: Collection[str]
) -> None:
    table = sheet.table(HEADERS, _ALIASES)
    units, rows = units_and_rows(table)
    place = sheet.place(table.header_row)
    _read(found, list(rows), table.headers, _columns(found, place, table.headers, units, usual, model), members)


def _columns(
    found: ForceTable, place: str, present: Collection[str], units: Mapping[str, str], usual: Units | None, model: Units
) -> ForceColumns:
    missing = [header for header in ("Station", "OutputCase", "P", "M2", "M3") if header not in present]
    missing += [] if any(name in present for name in _NAMES) else ["Frame"]
    if missing:
        cause = f"the table has no column {', '.join(missing)}"
        raise refusal(found.file, cause, "Export it again with all its fields.", place)
    headers = {column: source for column, source in _SIGNS.items() if source[0] in present}
    if "T" not in headers:
        found.warnings.add("Taken as zero, since the force table has no such column: {}.", "T")
    if usual is None and not all(units.get(header) for header, _ in headers.values()):
        found.warnings.add(
            f"The force table states no units, so the model's are assumed: {model.force} and {model.length}."
        )
    return columns(found.file, place, headers, units, usual or model)


def _read(
    found: ForceTable,
    rows: Sequence[ForceRow],
    present: Collection[str],
    layout: ForceColumns,
    members: Collection[str],
) -> None:
    key = _key(found, rows, [name for name in _NAMES if name in present], members)
    keyed = []
    for row in rows:
        name, step = layout.label(row, "OutputCase"), fold(row.text("StepType") or "")
        case_type = fold(row.text("CaseType") or "")
        if "StepType" not in present and (suffix := re.fullmatch(r"(.+) (Max|Min)", name)) and not case_type:
            name, step = suffix[1], suffix[2].casefold()  # as older versions of ETABS write it
        if case_type in _SHAPES or step in _SHAPES or (not case_type and re.fullmatch(r"modal ?\d+", name.casefold())):
            continue
        if step not in ("max", "min"):
            step = " ".join(filter(None, (step, row.text("StepNum"), row.text("StepLabel"))))
        kind: OutputKind = "combination" if case_type.startswith("comb") else "case" if case_type else ""
        result = OutputCase(name, kind, spectrum="spec" in case_type)
        # At a jump, the end of one element comes before the start of the next, however the rows were sorted.
        side = (-(row.number("ElemStation") or 0.0), fold(row.text("Location") or "") == "after")
        keyed.append((layout.label(row, key), result, step, layout.values(row), side))
        found.results[result] = None
    for member, result, step, values, _ in sorted(keyed, key=lambda entry: (entry[3][0], entry[4])):
        found.add(member, result, step, values)


def _key(found: ForceTable, rows: Sequence[ForceRow], names: list[str], members: Collection[str]) -> str:
    """ETABS's unique name, or its label where only that matches the model and no two storeys share one."""
    if len(names) > 1 and any(row.text(names[0]) in members for row in rows):
        return names[0]
    if len(names) == 1 and names[0] in ("Frame", "UniqueName"):
        return names[0]
    storeys: dict[str | None, str | None] = {}
    for row in rows:
        if storeys.setdefault(row.text(names[-1]), row.text("Story")) != row.text("Story"):
            if len(names) > 1:
                return names[0]
            cause = f'"{row.text(names[-1])}" is on several storeys'
            raise refusal(found.file, cause, "Export the table with the column Unique Name.", row.place(names[-1]))
    return names[-1] if any(label in members for label in storeys) else names[0]
