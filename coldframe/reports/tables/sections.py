"""The properties of sections, by name and as a table."""

from coldframe.findings.check import CheckFindings
from coldframe.findings.section import Values, resistance_values
from coldframe.reports.tables.columns import MEMBER_SECTION
from coldframe.reports.tables.table import Cell, Column, Table, quantity
from coldframe.reports.wording.basis import steel_mass
from frame.sections.section import Section
from frame.sections.shapes import KINDS
from frame.units import Kind, Units
from importers.overwrites import few

GROSS: dict[str, Kind] = {
    "A": "area", "Iy": "inertia", "Iz": "inertia", "Iyz": "inertia", "It": "inertia", "Iw": "warping",
    "y0": "section", "z0": "section",
}  # fmt: skip


def dimensions(section: Section, units: Units) -> dict[str, float]:
    return converted({key: (value, KINDS.get(key, "section")) for key, value in section.dimensions}, units)


def converted(values: Values, units: Units) -> dict[str, float]:
    return {key: float(value) / units.factor(kind) for key, (value, kind) in values.items()}


def dimensions_text(section: Section, units: Units) -> str:
    return ", ".join(f"{key} {value:g}" for key, value in dimensions(section, units).items() if key not in GROSS)


def design_thickness(section: Section) -> float | None:
    return min(plate.t for plate in section.outline.plates) if section.outline else None


def section_table(result: CheckFindings) -> Table:
    """A row for each section, and another wherever bracing or overwrites give some members other resistances."""
    job, structure, units = result.job, result.project.structure, result.project.units
    users: dict[tuple[object, ...], list[str]] = {}
    for name, member in result.design.members.items():
        resistances = resistance_values(member.resistance).values()
        key = (member.section, job.overwrites_of(name).fy, structure.bending_angle(name), *resistances)
        users.setdefault(key, []).append(name)

    mass, described = steel_mass(structure), []
    kinds: dict[str, Kind] = {}
    for names in users.values():
        section, member = structure.section_of(names[0]), result.design.members[names[0]]
        resistance, angle = member.resistance, structure.bending_angle(names[0])
        values: dict[str, tuple[float, Kind]] = {
            "fy": (job.overwrites_of(names[0]).fy or section.material.fy, "stress")
        }
        if thickness := design_thickness(section):
            values["Design t"] = (thickness, "section")
        values |= {key: (getattr(section.gross, key), kind) for key, kind in GROSS.items()}
        if resistance:
            values |= {"fya": (resistance.fya, "stress"), "A_eff": (resistance.A_eff, "area")}
            values |= {"e_y": (resistance.e_y, "section"), "e_z": (resistance.e_z, "section")}
            values |= {f"W_eff {sense}": (min(b.W_com, b.W_ten), "modulus") for sense, b in resistance.bending.items()}
            values |= {f"{key},Rd": value for key, value in resistance_values(resistance).items()}
        kinds |= {key: kind for key, (_, kind) in values.items()}
        start: list[Cell] = [
            member.section,
            few(names, 3),
            section.shape,
            dimensions_text(section, units),
            section.material.name,
        ]
        start += [resistance.method if resistance else "", "principal" if angle else "geometric", len(names)]
        start += [sum(structure.lengths[n] for n in names) / units.factor("length"), sum(mass[n] for n in names)]
        rated = (result.design.members[name].governing for name in names)
        start.append(max((ratio.value for ratio in rated if ratio), default=None))
        described.append((start, converted(values, units)))

    columns = [
        MEMBER_SECTION,
        Column("users", "Used by"),
        Column("shape", "Shape"),
        Column("dimensions", "Dimensions", "text", units.label("section")),
        Column("material", "Material"),
        Column("method", "Method"),
        Column("axes", "Bending axes", help="Those of W_eff and the moment resistances. Gross values are geometric."),
        Column("members", "Members", "number", decimals=0),
        quantity("length", "length", units, "Total length"),
        Column("mass", "Steel mass", "number", "kg", 1),
        Column("largest", "Largest ratio", "number"),
        *(quantity(key, kind, units) for key, kind in kinds.items()),
    ]
    rows = [[*start, *map(values.get, kinds)] for start, values in described]
    return Table("Dimensions, quantities, gross and effective properties, resistances", columns, rows)
