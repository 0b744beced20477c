"""Joints: where they are, how they are held, and which move together."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from frame.arrays import Flags, Floats
from frame.geometry import TOLERANCE
from frame.model import DOFS, PLANE_DOFS
from importers.sap2000.reading import Reading, tidy
from importers.sap2000.records import Record
from importers.schema.fields import Document

SIX = "U1 U2 U3 R1 R2 R3"
GLOBAL = np.eye(3)
_PLANES = {dofs: plane for plane, dofs in PLANE_DOFS.items()}
_TURNS = "AboutZ AboutY AboutX"


def turned_axes(about_z: float, about_y: float, about_x: float) -> Floats:
    """Rows are the axes after turning about Z, then the new Y, then the new X (CSI Analysis Reference Manual)."""
    axes = GLOBAL.copy()
    for (a, b), degrees in (((0, 1), about_z), ((2, 0), about_y), ((1, 2), about_x)):
        c, s = round(math.cos(math.radians(degrees)), 15), round(math.sin(math.radians(degrees)), 15)
        axes[a], axes[b] = c * axes[a] + s * axes[b], c * axes[b] - s * axes[a]
    return axes


@dataclass(frozen=True)
class Joints:
    points: dict[str, Floats]
    systems: Mapping[str, Record]
    local: Mapping[str, Floats | None]  # axes of the joints that have their own; None for advanced ones

    def system(self, row: Record, field: str = "CoordSys") -> Floats:
        """The axes of the coordinate system that a row names."""
        if row.word(field, "global") == "global":
            return GLOBAL
        return turned_axes(*self.systems[row.label(field, self.systems, "coordinate system")].numbers(_TURNS, 0))

    def axes(self, reading: Reading, joint: str, row: Record, default: str) -> Floats:
        """The axes that the six components of a joint's row refer to."""
        if row.word("CoordSys", default) not in ("local", "jointlocal"):
            return self.system(row)
        if (own := self.local.get(joint, GLOBAL)) is None:
            reading.refusals.add("advanced local axes at joints that are held or loaded ({})", joint)
            return GLOBAL
        return own


def read_joints(reading: Reading) -> Joints:
    tables = reading.tables
    local: dict[str, Floats | None] = {}
    joints = Joints({}, tables.keyed("COORDINATE SYSTEMS", "Name"), local)
    for name, row in tables.keyed("JOINT COORDINATES", "Joint").items():
        joints.points[name] = _point(row, joints)
    for name, row in reading.assigned("JOINT LOCAL AXES ASSIGNMENTS 1 - TYPICAL", "Joint", joints.points):
        local[name] = turned_axes(*row.numbers("AngleA AngleB AngleC", 0))
    for name, _ in reading.assigned("JOINT LOCAL AXES ASSIGNMENTS 2 - ADVANCED", "Joint", joints.points):
        local[name] = None
    return joints


def _point(row: Record, joints: Joints) -> Floats:
    kind = row.word("CoordType", "cartesian")
    # SAP2000 reads the first three and only writes the global ones, so after an edit in Excel those are stale.
    if "XorR" not in row or kind not in ("cartesian", "cylindrical"):
        return np.array(row.numbers("GlobalX GlobalY GlobalZ"))
    if kind == "cylindrical":
        radius, turn, z = row.numbers("XorR T Z")
        point: Floats = radius * turned_axes(turn, 0, 0)[0] + (0, 0, z)
    else:
        point = np.array(row.numbers("XorR Y Z"))
    if (axes := joints.system(row)) is GLOBAL:
        return point
    return np.add(point @ axes, joints.systems[row.text("CoordSys")].numbers("X Y Z", 0), dtype=float)


def active_directions(reading: Reading) -> Document:
    for row in reading.tables.rows("ACTIVE DEGREES OF FREEDOM"):
        active = tuple(dof for dof in DOFS if row.flag(dof))
        if active != DOFS:
            return {"plane": _PLANES[active]} if active in _PLANES else {"active": list(active)}
    return {}


def supports_and_springs(reading: Reading, joints: Joints) -> tuple[Document, Document]:
    supports: Document = {}
    held: dict[str, Flags] = {}
    for name, row in reading.assigned("JOINT RESTRAINT ASSIGNMENTS", "Joint", joints.points):
        flags = [float(row.flag(field, False)) for field in SIX.split()]
        whole = len(set(flags[:3])) == len(set(flags[3:])) == 1
        axes = GLOBAL if whole else joints.axes(reading, name, row, "local")
        held[name] = _in_global_axes(reading, name, flags, axes) > 0.5
        if dofs := [dof for dof, on in zip(DOFS, held[name], strict=True) if on]:
            supports[name] = {DOFS: "fixed", DOFS[:3]: "pinned"}.get(tuple(dofs), dofs)
    stiffness: dict[str, Floats] = {}
    for table in ("1 - UNCOUPLED", "2 - COUPLED"):
        for name, row in reading.assigned(f"JOINT SPRING ASSIGNMENTS {table}", "Joint", joints.points):
            if any(row.number(a + b, 0) for a in SIX.split() for b in SIX.split()):
                reading.refusals.add("coupled springs at joints ({})", name)
            own = _in_global_axes(reading, name, row.numbers(SIX, 0), joints.axes(reading, name, row, "local"))
            stiffness[name] = stiffness.get(name, 0.0) + np.where(held.get(name, False), 0.0, own)
    return supports, {name: nonzero(DOFS, values) for name, values in stiffness.items() if values.any()}


def nonzero(keys: Sequence[str], values: Floats) -> Document:
    return {key: tidy(value) for key, value in zip(keys, values, strict=True) if value}


def _in_global_axes(reading: Reading, joint: str, stiffness: Sequence[float], axes: Floats) -> Floats:
    blocks = [axes.T @ np.diag(part) @ axes for part in (stiffness[:3], stiffness[3:])]
    if any(np.abs(np.triu(block, 1)).max() > 1e-9 * np.abs(block).max() for block in blocks):
        reading.refusals.add("supports or springs that are skew to the global axes, at joints ({})", joint)
    return np.concatenate([block.diagonal() for block in blocks])


def diaphragms(reading: Reading, joints: Joints) -> Document:
    definitions = reading.tables.keyed("CONSTRAINT DEFINITIONS - DIAPHRAGM", "Name")
    tolerance = TOLERANCE / reading.units.size(0, 1)
    found: Document = {}
    for name, rows in reading.tables.grouped("JOINT CONSTRAINT ASSIGNMENTS", "Constraint").items():
        nodes = list(dict.fromkeys(row.label("Joint", joints.points, "joint") for row in rows))
        if name not in definitions:
            reading.refusals.add("constraints other than diaphragms ({})", name)
            continue
        row, points = definitions[name], np.array([joints.points[node] for node in nodes])
        if row.word("Axis", "z") in ("x", "y", "z"):
            normals = np.abs(joints.system(row)["xyz".index(row.word("Axis", "z"))]) > 1 - 1e-9
        else:
            normals = np.ptp(points, axis=0) < tolerance
        if normals.sum() != 1:
            reading.refusals.add("diaphragms that are not normal to one global axis ({})", name)
            continue
        axis = int(normals.argmax())
        levels: dict[int, list[str]] = {}
        for node, point in zip(nodes, points, strict=True):
            levels.setdefault(round(point[axis] / tolerance) if row.flag("MultiLevel", False) else 0, []).append(node)
        for level, own in levels.items():
            label = name if len(levels) == 1 else f"{name} at {level * tolerance:g}"
            _join(found, label, own, "XYZ"[axis])
    return found


def _join(found: Document, name: str, nodes: list[str], axis: str) -> None:
    """Diaphragms that share a joint act as one."""
    for other in [key for key, entry in found.items() if entry["axis"] == axis and set(entry["nodes"]) & set(nodes)]:
        nodes = list(dict.fromkeys([*found.pop(other)["nodes"], *nodes]))
    if len(nodes) > 1:
        found[name] = {"nodes": nodes, "axis": axis}
