"""Tables of a section's elastic buckling, and of its variation over one dimension."""

from typing import TYPE_CHECKING, NamedTuple

from coldframe.findings.section import SectionFindings, resistance_values
from coldframe.reports.tables.table import Grid
from coldframe.reports.wording.numbers import figure
from frame.units import Kind

if TYPE_CHECKING:
    from design.sections.strips.buckling import StripBuckling, StripMode

BUCKLING_NOTE = "By finite strips, simply supported, with each moment about its own geometric axis alone."
SWEEP_NOTE = "Design resistances of the cross-section, about the geometric axes as under continuous bracing."
_SHORT = {"local": "local", "distortional": "dist."}


class SweepColumn(NamedTuple):
    name: str
    unit: str
    group: str  # the title of the axis on which it is plotted
    values: list[float | None]


def load_kind(action: str) -> Kind:
    return "moment" if action.startswith("M") else "force"


def modes_of(buckling: "StripBuckling") -> dict[str, "StripMode"]:
    return {"local": buckling.local} | ({"distortional": buckling.distortional} if buckling.distortional else {})


def buckling_grid(result: SectionFindings) -> Grid:
    units, rows = result.project.units, []
    for action, buckling in (result.buckling or {}).items():
        kind = load_kind(action)
        for name, mode in modes_of(buckling).items():
            load, length = mode.load / units.factor(kind), mode.half_wavelength / units.factor("section")
            rows.append((action, name, figure(load), units.label(kind), figure(length), mode.basis))
    return Grid(("Under", "Mode", "Load", "", f"Half-wavelength [{units.section}]", "Read at"), tuple(rows), (2, 4))


def sweep_columns(result: SectionFindings) -> list[SweepColumn]:
    assert result.sweep
    units = result.project.units
    found = [_swept_values(each) if each else {} for each in result.sweep.results]
    plots: dict[str, dict[str, Kind]] = {
        "Area": {"A": "area", "A_eff": "area"},
        "Resistance": {"Nc": "force", "Vz": "force", **dict.fromkeys(("My+", "My-", "Mz+", "Mz-"), "moment")},
    }
    if result.buckling is not None:
        plots["Buckling"] = {
            f"{action} {mode}": load_kind(action) for action in ("N", "My+") for mode in _SHORT.values()
        }
    columns = []
    for plot, kinds in plots.items():
        for name, kind in kinds.items():
            values = [float(each[name]) / units.factor(kind) if name in each else None for each in found]
            columns.append(SweepColumn(name, units.label(kind), f"{plot} [{units.label(kind)}]", values))
    return columns


def _swept_values(result: SectionFindings) -> dict[str, float]:
    """By the name of their column, in N and mm."""
    values = {"A": result.section.gross.A}
    if result.resistance:
        values["A_eff"] = result.resistance.A_eff
        values |= {key: value for key, (value, _) in resistance_values(result.resistance).items()}
    for action, buckling in (result.buckling or {}).items():
        values |= {f"{action} {_SHORT[name]}": mode.load for name, mode in modes_of(buckling).items()}
    return values


def sweep_grid(result: SectionFindings) -> Grid:
    assert result.sweep
    sweep, columns = result.sweep, sweep_columns(result)
    rows = tuple(
        (f"{value:g}", *("-" if (cell := each.values[k]) is None else figure(cell) for each in columns))
        for k, value in enumerate(sweep.values)
    )
    return Grid((sweep.title, *(f"{c.name} [{c.unit}]" for c in columns)), rows, tuple(range(len(columns) + 1)))
