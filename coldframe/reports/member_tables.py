"""Tables with a row for each member."""

from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import replace
from typing import TYPE_CHECKING

from coldframe.reports.table import Cell, Column, Marked, Table, quantity, ratio_cell, ratio_text
from design.results.members import CHECKS, TITLES, DesignResult, MemberResult, Parameter, Ratio, Status
from frame.model import FORCES, Structure
from frame.units import Kind, Units

if TYPE_CHECKING:
    from coldframe.results.check import CheckResult

STATUSES: tuple[Status, ...] = ("fail", "not checked", "pass", "excluded")  # worst first
UNBOUNDED = 1e9
"""Stands for an infinite ratio, so that every ratio is a number that can be compared with its limit."""

FORCE_KINDS: tuple[Kind, ...] = ("force", "force", "force", "moment", "moment", "moment")
_MAIN_PARAMETERS = (
    "Ly", "Lz", "LLT", "K1y", "K1z", "K2y", "K2z", "KLT", "kw", "za", "C1", "C2", "C3", "Mcr", "Ncr_y", "Ncr_z",
    "Ncr_T", "Ncr_TF", "chi_y", "chi_z", "chi_LT", "Nb_Rd", "Mb_Rd", "kyy", "kyz", "kzy", "kzz",
)  # fmt: skip

MEMBER = Column("member", "Member")
MEMBER_SECTION = Column("section", "Section")
LIMIT = Column("limit", "Limit", "number", decimals=2)
COMBINATION = Column("combination", "Combination")
VARIANT = Column("variant", "Variant", help="The sense of the sway imperfection, or the corner of an envelope.")
_LEAD = (MEMBER, MEMBER_SECTION, Column("status", "Status", "status"), Column("ratio", "Ratio", "ratio"), LIMIT)
_CHECK = Column("check", "Governing check")


def finite_ratio(value: float) -> float:
    return float(value) if value < UNBOUNDED else UNBOUNDED


def check_title(check: str | None) -> str:
    return TITLES.get(check or "", check or "")


def check_columns(checks: Iterable[str] = CHECKS) -> list[Column]:
    return [Column(check, check_title(check), "ratio") for check in checks]


def force_columns(units: Units) -> list[Column]:
    return [quantity(key, kind, units) for key, kind in zip(FORCES, FORCE_KINDS, strict=True)]


def worst_first(design: DesignResult) -> list[MemberResult]:
    def rank(member: MemberResult) -> tuple[int, float]:
        used = finite_ratio(member.governing.value) / member.limit if member.governing else 0.0
        return STATUSES.index(member.status), -round(used, 9)  # round-off must not reorder a symmetric frame

    return sorted(design.members.values(), key=rank)


def verdict(design: DesignResult) -> str:
    """One line that starts with PASS, FAIL or INCOMPLETE."""
    counts = Counter(member.status for member in design.members.values())
    word = "PASS" if design.ok else "FAIL" if counts["fail"] else "INCOMPLETE"
    tally = ", ".join(f"{counts[status]} {status}" for status in STATUSES if counts[status])
    text = f"{word}: of {len(design.members)} member{'s' * (len(design.members) != 1)}, {tally}."
    rated = [(each.governing.value, each.limit, each.name) for each in worst_first(design) if each.governing]
    count = len({*design.conditions, *(each for member in design.members.values() for each in member.conditions)})
    conditions = f" {'Subject to ' * design.ok}{count} condition{'s' * (count != 1)}." if count else ""
    if not rated:
        return f"{text} No member was checked.{conditions}"
    value, limit, name = max(rated, key=lambda each: round(finite_ratio(each[0]) / each[1], 9))
    return f"{text} Governing ratio {ratio_text(value, limit)} in {name}.{conditions}"


def steel_mass(structure: Structure) -> dict[str, float]:
    """kg for each member, from its design thickness and its length between nodes; 0 where it is not steel."""
    sections = {name: structure.section_of(name) for name in structure.members}
    return {
        name: each.gross.A * structure.lengths[name] * each.material.density * 1e-9 * (each.material.type == "steel")
        for name, each in sections.items()
    }


def _ratio(ratio: Ratio | None, limit: float) -> Cell:
    return None if ratio is None else ratio_cell(finite_ratio(ratio.value), limit)


def _lead(member: MemberResult) -> list[Cell]:
    limit = _parameter(member.parameters.get("limit", Parameter(member.limit)), 1)
    return [member.name, member.section, member.status, _ratio(member.governing, member.limit), limit]


def _place_columns(units: Units) -> list[Column]:
    return [COMBINATION, VARIANT, quantity("x", "length", units, help="From the member's first node.")]


def _place(ratio: Ratio | None, units: Units) -> list[Cell]:
    if ratio is None:
        return [None] * 3
    return [ratio.load_set.combination.name, ratio.load_set.variant, ratio.x / units.factor("length")]


_SHARES = [
    Column(f"share_{key}", f"{key} share", "number", help=f"The {key} term of the governing check.")
    for key in ("N", "My", "Mz")
]


def _shares(ratio: Ratio | None) -> Sequence[Cell]:
    return [finite_ratio(share) for share in ratio.shares] if ratio and ratio.shares else [None] * 3


def _forces(member: MemberResult, units: Units) -> list[Cell]:
    if not member.forces:
        return [None] * len(FORCES)
    return [value / units.factor(kind) for value, kind in zip(member.forces, FORCE_KINDS, strict=True)]


def flat_table(result: "CheckResult", general_warnings: bool = False) -> Table:
    """The member table for programs, in the model's order, with the names of the JSON document."""
    units = result.project.units
    columns = [*_LEAD, _CHECK, *_place_columns(units), *_SHARES, *check_columns(), *force_columns(units)]
    columns += [Column("warnings", ""), Column("not_checked", ""), Column("conditions", "")]
    rows = [
        [
            *_lead(member),
            member.check,
            *_place(member.governing, units),
            *_shares(member.governing),
            *(_ratio(member.ratios.get(check), member.limit) for check in CHECKS),
            *_forces(member, units),
            " ".join(member.warnings),
            " ".join(member.omissions),
            " ".join((*(result.design.conditions if member.ratios else ()), *member.conditions)),
        ]
        for member in result.design.members.values()
    ]
    if general_warnings:
        columns.append(Column("general_warnings", ""))
        rows = [[*row, None if k else " ".join(result.warnings)] for k, row in enumerate(rows)]
    return Table("Members", "", columns, rows)


def member_table(members: Iterable[MemberResult], structure: Structure, units: Units, notes: dict[str, int]) -> Table:
    """`notes` numbers the texts of the Notes sheet."""
    columns = [*_LEAD, _CHECK, *_place_columns(units), *_SHARES, quantity("length", "length", units, "Length")]
    columns += [Column("groups", "Groups"), Column("notes", "Notes", help="Numbers on the Notes sheet.")]
    rows = [
        [
            *_lead(member),
            check_title(member.check),
            *_place(member.governing, units),
            *_shares(member.governing),
            structure.lengths[member.name] / units.factor("length"),
            ", ".join(structure.members[member.name].groups),
            ", ".join(f"N{notes[text]}" for text in (*member.conditions, *member.warnings, *member.omissions)),
        ]
        for member in members
    ]
    return Table("Members", "The governing ratio of each member, worst first", columns, rows)


def ratio_table(members: Iterable[MemberResult]) -> Table:
    rows = [[*_lead(m), *(_ratio(m.ratios.get(check), m.limit) for check in CHECKS)] for m in members]
    description = "The largest ratio of every check; blank where it does not apply or was not made"
    return Table("Ratios", description, [*_LEAD, *check_columns()], rows)


def force_table(members: Iterable[MemberResult], units: Units) -> Table:
    columns = [*_LEAD, _CHECK, *_place_columns(units), *force_columns(units)]
    rows = [[*_lead(m), check_title(m.check), *_place(m.governing, units), *_forces(m, units)] for m in members]
    return Table("Forces", "Design forces at the governing point, in local axes; tension is positive", columns, rows)


def parameter_kinds(members: Iterable[MemberResult]) -> dict[str, Kind]:
    """The parameters that any member has, the usual ones first."""
    kinds = {key: parameter.kind for member in members for key, parameter in member.parameters.items()}
    return {key: kinds[key] for key in _MAIN_PARAMETERS if key in kinds} | kinds


def _parameter(parameter: Parameter | None, factor: float) -> Cell:
    if parameter is None:
        return None
    value = parameter.value if isinstance(parameter.value, str) else parameter.value / factor
    return value if parameter.source == "auto" else Marked(value, parameter.source)


def _with_parameters(table: Table, members: Sequence[MemberResult], kinds: dict[str, Kind], units: Units) -> Table:
    factors = {key: units.factor(kind) for key, kind in kinds.items()}
    words = {key for m in members for key, parameter in m.parameters.items() if isinstance(parameter.value, str)}
    columns = [Column(key, key) if key in words else quantity(key, kind, units) for key, kind in kinds.items()]
    rows = [
        [*row, *(_parameter(member.parameters.get(key), factor) for key, factor in factors.items())]
        for row, member in zip(table.rows, members, strict=True)
    ]
    return replace(table, columns=[*table.columns, *columns], rows=rows)


def parameter_table(members: Sequence[MemberResult], kinds: dict[str, Kind], units: Units) -> Table:
    description = "Lengths, factors and buckling resistances at the governing point, overwrites marked"
    return _with_parameters(Table("Parameters", description, _LEAD, map(_lead, members)), members, kinds, units)


def side_check_table(
    name: str, check: str, members: Iterable[MemberResult], kinds: dict[str, Kind], units: Units
) -> Table:
    """The members that have one check, worst first, with its parameters."""
    own = sorted((m for m in members if check in m.ratios), key=lambda m: -round(m.ratios[check].value / m.limit, 9))
    columns = [MEMBER, MEMBER_SECTION, Column("ratio", "Ratio", "ratio"), LIMIT, *_place_columns(units)]
    rows = [
        [m.name, m.section, _ratio(m.ratios[check], m.limit), m.limit, *_place(m.ratios[check], units)] for m in own
    ]
    description = f"{check_title(check)}: the governing point of each member that has this check"
    return _with_parameters(Table(name, description, columns, rows), own, kinds, units)
