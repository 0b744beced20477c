"""A section's elastic buckling, and its variation over one dimension, as JSON and as tables."""

import math
from collections.abc import Mapping
from typing import TYPE_CHECKING, Any, NamedTuple

from coldframe.reports.sheet.digits import figure
from coldframe.reports.sheet.lines import Grid
from frame.units import Kind, Units

if TYPE_CHECKING:
    from coldframe.results.section import SectionResult
    from design.sections.strips.buckling import StripBuckling, StripMode

BUCKLING_NOTE = "By finite strips, simply supported, with each moment about its own geometric axis alone."
SWEEP_NOTE = "Design resistances of the cross-section, about the geometric axes as under continuous bracing."


class SweepColumn(NamedTuple):
    name: str
    unit: str
    group: str  # the title of the axis on which it is plotted
    values: list[float | None]


def load_kind(action: str) -> Kind:
    return "moment" if action.startswith("M") else "force"


def modes_of(buckling: "StripBuckling") -> dict[str, "StripMode"]:
    return {"local": buckling.local} | ({"distortional": buckling.distortional} if buckling.distortional else {})


def buckling_content(found: Mapping[str, "StripBuckling"], units: Units) -> dict[str, Any]:
    content, length = {}, units.factor("section")
    for action, buckling in found.items():
        load = units.factor(load_kind(action))
        modes = {
            name: {"load": mode.load / load, "half_wavelength": mode.half_wavelength / length, "basis": mode.basis}
            for name, mode in modes_of(buckling).items()
        }
        curve = {
            "half_wavelength": [each / length for each in buckling.half_wavelengths],
            "load": [each / load if math.isfinite(each) else None for each in buckling.loads],
        }
        content[action] = {"local": None, "distortional": None, **modes, "curve": curve}
    return content


def buckling_grid(result: "SectionResult") -> Grid:
    units, rows = result.project.units, []
    for action, buckling in (result.buckling or {}).items():
        kind = load_kind(action)
        for name, mode in modes_of(buckling).items():
            load, length = mode.load / units.factor(kind), mode.half_wavelength / units.factor("section")
            rows.append((action, name, figure(load), units.label(kind), figure(length), mode.basis))
    return Grid(
        ("Under", "StripMode", "Load", "", f"Half-wavelength [{units.section}]", "Read at"), tuple(rows), (2, 4)
    )


def sweep_columns(result: "SectionResult") -> list[SweepColumn]:
    assert result.sweep
    units, documents = result.project.units, [each.to_dict() if each else None for each in result.sweep.results]
    places: list[tuple[str, Kind, str, tuple[str, ...]]] = [
        ("A", "area", "Area", ("gross", "A")),
        ("A_eff", "area", "Area", ("effective", "N", "A")),
        *((key, "force", "Resistance", ("resistance", key)) for key in ("Nc", "Vz")),
        *((key, "moment", "Resistance", ("resistance", key)) for key in ("My+", "My-", "Mz+", "Mz-")),
    ]
    if result.buckling is not None:
        places += [
            (f"{action} {short}", load_kind(action), "StripBuckling", ("buckling", action, mode, "load"))
            for action in ("N", "My+")
            for mode, short in (("local", "local"), ("distortional", "dist."))
        ]

    def found(document: Any, keys: tuple[str, ...]) -> Any:
        return found(document.get(keys[0]), keys[1:]) if keys and document is not None else document

    return [
        SweepColumn(name, units.label(kind), f"{group} [{units.label(kind)}]", [found(d, keys) for d in documents])
        for name, kind, group, keys in places
    ]


def sweep_grid(result: "SectionResult") -> Grid:
    assert result.sweep
    sweep, columns = result.sweep, sweep_columns(result)
    rows = tuple(
        (f"{value:g}", *("-" if (cell := each.values[k]) is None else figure(cell) for each in columns))
        for k, value in enumerate(sweep.values)
    )
    return Grid((sweep.title, *(f"{c.name} [{c.unit}]" for c in columns)), rows, tuple(range(len(columns) + 1)))
