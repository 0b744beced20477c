"""Materials and sections. A section keeps its shape wherever we could check it, and is `general` otherwise."""

import math
from dataclasses import dataclass, field

from frame.errors import InputError
from frame.materials import Material
from frame.sections.section import Gross
from frame.sections.shapes import build_section
from frame.units import GRAVITY
from importers.sap2000.reading import Reading, tidy
from importers.sap2000.records import Record
from importers.schema.fields import Document

PROPERTIES = "FRAME SECTION PROPERTIES 01 - GENERAL"
_STIFFNESS = {"A": "Area", "Avy": "AS3", "Avz": "AS2", "It": "TorsConst", "Iy": "I33", "Iz": "I22"}
_MODIFIERS = {"A": "AMod", "Avy": "A3Mod", "Avz": "A2Mod", "It": "JMod", "Iy": "I3Mod", "Iz": "I2Mod", "weight": "WMod"}
_TYPES = {"steel": "steel", "coldformed": "steel", "aluminum": "aluminium"}
_STRENGTHS = ("03D - COLD FORMED DATA", "03A - STEEL DATA", "03C - ALUMINUM DATA")
_SHAPES = {
    **dict.fromkeys(("c", "channel"), "C"),
    **dict.fromkeys(("l", "angle"), "angle"),
    **dict.fromkeys(("box", "tube", "box/tube"), "box"),
    **dict.fromkeys(("i", "i/wideflange", "wideflange"), "I"),
    **dict.fromkeys(("t", "tee"), "T"),
    **{"z": "Z", "hat": "hat", "pipe": "pipe", "doublechannel": "2C"},
}
_CORNERS = {"C": 2, "angle": 1, "box": 4, "2C": 4}
_NO_STRENGTH = 1.0  # for a material that is never checked; the model format wants a value


@dataclass(frozen=True)
class SapSection:
    """A section of the file, in one material."""

    name: str
    row: Record
    shape: str
    cold_formed: bool
    weight: float  # per length, in the file's units, before modifiers
    modifiers: dict[str, float]  # the file's own
    corrections: dict[str, float]  # from the stiffness of our shape to the file's
    gross: Gross | None = None  # ours, in mm


@dataclass(frozen=True)
class UsedSections:
    """Takes from the file only the sections and materials that frames use."""

    reading: Reading
    rows: dict[str, Record]
    materials: Document = field(default_factory=dict)
    sections: Document = field(default_factory=dict)
    profiles: dict[str, SapSection] = field(default_factory=dict)

    def profile(self, assignment: Record, key: str, material: str = "") -> SapSection:
        row = self.rows[name := assignment.label(key, self.rows, "section")]
        if material and material != row.text("Material", ""):
            name = f"{name} ({material})"
        if name not in self.profiles:
            self.profiles[name] = self._read(name, row, material or row.text("Material", ""))
        return self.profiles[name]

    def _read(self, name: str, row: Record, material: str) -> SapSection:
        reading, kind = self.reading, row.word("Shape", "general")
        if kind in ("nonprismatic", "joist", "autoselect"):
            what = {"nonprismatic": "non-prismatic sections", "joist": "joists"}.get(kind, "auto select lists")
            reading.refusals.add(f"{what} ({{}})", name)
            return self.placeholder(name, row)
        cold = kind.startswith("coldformed")
        basic = reading.tables.grouped("MATERIAL PROPERTIES 02 - BASIC MECHANICAL PROPERTIES", "Material").get(material)
        if basic is None:
            if cold:
                remedy = "Export the tables of material properties too."
                raise row.error(f'the properties of the material "{material}" are not in the file', remedy)
            reading.refusals.add("materials whose properties are not in the file ({})", material or f"that of {name}")
            return self.placeholder(name, row)
        if len(basic) > 1:
            reading.refusals.add("materials that depend on temperature ({})", material)
        cold = self._material(material, basic[0]) or cold
        entry, gross = self._outline(name, row, cold) if self.materials[material]["type"] != "other" else ({}, None)
        theirs = {
            key: row.number(field, 0) * reading.units.size(0, 2 if key[0] == "A" else 4)
            for key, field in _STIFFNESS.items()
        }
        corrections = dict.fromkeys(_MODIFIERS, 1.0)
        if gross is None:
            entry = self._general(row)
        elif theirs["A"] and not cold:
            corrections |= {key: value / getattr(gross, key) for key, value in theirs.items() if getattr(gross, key)}
            corrections["weight"] = corrections["A"]
        elif theirs["A"] and any(abs(theirs[key] / getattr(gross, key) - 1) > 0.02 for key in ("A", "Iy", "Iz")):
            reading.warnings.add(
                "The file's area or inertia differs by over 2 % from that of the dimensions, which are used, for: {}.",
                name,
            )
        modulus, nu = basic[0].number("E1"), self.materials[material]["nu"]
        shear = basic[0].number("G12", modulus / (2 + 2 * nu)) * (2 + 2 * nu) / modulus
        corrections |= {key: corrections[key] * shear for key in ("Avy", "Avz", "It")}
        self.sections[name] = entry | {"material": material}
        area = gross.A / reading.units.size(0, 2) * corrections["A"] if gross else row.number("Area")
        modifiers = {key: row.number(field, 1) for key, field in _MODIFIERS.items()}
        weight = area * basic[0].number("UnitWeight")
        return SapSection(name, row, entry["shape"], cold, weight, modifiers, corrections, gross)

    def placeholder(self, name: str, row: Record) -> SapSection:
        """Stands for a section that cannot be analysed, which matters only when we are to find the forces."""
        self.materials["unknown"] = {"fy": _NO_STRENGTH, "fu": _NO_STRENGTH, "E": 1.0, "density": 0.0, "type": "other"}
        self.sections[name] = {"shape": "general", "A": 1.0, "Iy": 1.0, "Iz": 1.0, "It": 1.0, "material": "unknown"}
        if "Area" in row:
            self.sections[name] |= self._general(row)
        parts = self.reading.tables.grouped("FRAME SECTION PROPERTIES 05 - NONPRISMATIC", "SectionName").get(name, [])
        ends = [self.rows.get(part.text(end, ""), row) for part in parts for end in ("StartSect", "EndSect")]
        cold = any(end.word("Shape", "").startswith("coldformed") for end in ends)
        ones = dict.fromkeys(_MODIFIERS, 1.0)
        return SapSection(name, row, "general", cold, 0.0, ones, ones)

    def _material(self, name: str, basic: Record) -> bool:
        """Enters the material, and tells whether it is cold-formed steel."""
        reading, units = self.reading, self.reading.units
        general = reading.tables.keyed("MATERIAL PROPERTIES 01 - GENERAL", "Material").get(name)
        found = {
            each: reading.tables.grouped(f"MATERIAL PROPERTIES {each}", "Material").get(name) for each in _STRENGTHS
        }
        kind = next(
            (kind for kind, rows in zip(("coldformed", "steel", "aluminum"), found.values(), strict=True) if rows), ""
        )
        kind = general.word("Type") if general else kind
        data = next((rows[0] for rows in found.values() if rows), None)
        fy = fu = 0.0
        if data and kind in _TYPES:
            fy = data.number("Fy") if "Fy" in data else min(data.numbers("Fcy Fty"))
            fu = data.number("Fu" if "Fu" in data else "Ftu")
        if kind == "coldformed" and min(fy, fu) <= 0:
            remedy = f'Export the table "MATERIAL PROPERTIES {_STRENGTHS[0]}" too.'
            raise (data or basic).error(f'the material "{name}" has no strengths Fy and Fu', remedy)
        if basic.number("E1") <= 0 or not 0 <= basic.number("U12", 0.3) <= 0.5:
            raise basic.error("E1 must be positive, and U12 between 0 and 0.5")
        checkable = 0 < fy <= fu or kind == "coldformed"
        self.materials[name] = {
            "fy": reading.stress(fy) if checkable else _NO_STRENGTH,
            "fu": reading.stress(fu) if checkable else _NO_STRENGTH,
            "E": reading.stress(basic.number("E1")),
            "nu": basic.number("U12", 0.3),
            "density": tidy(basic.number("UnitWeight") * units.size(1, -3) * 1e9 / GRAVITY),
            "thermal_expansion": tidy(basic.number("A1", 0) / units.kelvin),
            "type": _TYPES[kind] if checkable else "other",
            "coating": 0.0,  # SAP2000's thickness is the design thickness
        }
        return kind == "coldformed"

    def _general(self, row: Record) -> Document:
        convert = self.reading.of_section
        entry: Document = {"shape": "general"}
        for key, name in _STIFFNESS.items():
            value = row.number(name, 0 if key in ("Avy", "Avz") else None)
            entry[key] = convert(value, "area" if key[0] == "A" else "inertia")
        # SAP2000 allows no stiffness at all where a plane frame or a truss needs none.
        entry |= {key: tidy(1e-9 * entry["A"] ** 2) for key in ("It", "Iy", "Iz") if not entry[key]}
        if product := row.number("I23", 0):
            entry["Iyz"] = convert(-product, "inertia")  # y is minus axis 3
        return entry

    def _outline(self, name: str, row: Record, cold: bool) -> tuple[Document, Gross | None]:
        shape = _SHAPES.get(row.word("Shape", "").removeprefix("coldformed"), "")
        reason = f'its shape "{row.text("Shape", "")}" is not one that can be checked'
        if shape:
            size = self.reading.units.size(0, 1)
            try:
                lengths = _dimensions(shape, row)
                angle = (
                    {"lip_angle": row.number("LipAngle")}
                    if "c" in lengths and "LipAngle" in row and shape == "Z"
                    else {}
                )
                in_mm = {key: tidy(value * size) for key, value in lengths.items()}
                gross = build_section(name, shape, Material("steel", 1, 1), in_mm | angle).gross
            except InputError as error:
                reason = "; ".join(problem.cause.rstrip(".") for problem in error.problems)
            else:
                return {"shape": shape} | {k: self.reading.of_section(v) for k, v in lengths.items()} | angle, gross
        if cold:
            self.reading.warnings.add(
                f"Section {name} is analysed with the file's properties and not checked: {reason}."
            )
        return {}, None


def _dimensions(shape: str, row: Record) -> dict[str, float]:
    """Our dimensions, in the file's unit."""
    t = row.number(next((name for name in ("Thickness", "tw", "tf") if name in row), "tw"))
    if shape == "pipe":
        return {"D": row.number("t3"), "t": t}
    h, tf = row.number("t3"), row.number("tf", t)
    found = {"h": h, "b": row.number("t2", h if shape == "angle" else None), "t": t}
    if t <= 0 or not math.isclose(row.number("tfb", tf), tf, rel_tol=1e-3):
        raise row.error("its thickness is not positive, or its flanges differ in thickness")
    if not math.isclose(tf, t, rel_tol=1e-3):
        if shape not in ("I", "T"):
            raise row.error("its web and flanges differ in thickness")
        found["tf"] = tf
    if shape == "I" and row.number("t2b", found["b"]) != found["b"]:
        found["b2"] = row.number("t2b")
    if shape == "2C":
        found["gap"] = row.number("dis", 0)
        found["b"] = (found["b"] - found["gap"]) / 2
    if lip := row.number("LipDepth", 0):
        found["c"] = lip
    if row.word("Shape").startswith("coldformed"):
        return found | {"r": row.number("Radius")}
    return found | {"r": _radius_from_area(shape, found, row.number("Area", 0))}


def _radius_from_area(shape: str, size: dict[str, float], area: float) -> float:
    """A catalogue's tube has round corners, which show only in its area."""
    if shape not in _CORNERS or not area:
        return 0.0
    h, b, t = size["h"], size["b"], size["t"]
    mid_line = {"C": h + 2 * b - 2 * t, "angle": h + b - t, "box": 2 * (h + b - 2 * t), "2C": 2 * (h + 2 * b - 2 * t)}
    # Each round corner takes (1 - pi/4)(2 r t + t²) from the area.
    radius = ((mid_line[shape] * t - area) / (_CORNERS[shape] * (1 - math.pi / 4)) - t * t) / (2 * t)
    return float(f"{radius:.4g}") if radius > 0.01 * t else 0.0
