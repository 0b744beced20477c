"""Frames become members, with their ends, modifiers, stations, meshing and groups."""

import math
from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from frame.arrays import Floats
from frame.geometry import TOLERANCE, local_axes
from importers.sap2000 import placement
from importers.sap2000.joints import Joints
from importers.sap2000.reading import Reading, tidy
from importers.sap2000.sections import SapSection, UsedSections
from importers.schema.fields import Document

_FORCES = {"N": "P", "Vy": "V3", "Vz": "V2", "T": "T", "My": "M3", "Mz": "M2"}
_MODIFIERS = {"A": "AMod", "Avy": "AS3Mod", "Avz": "AS2Mod", "It": "JMod", "Iy": "I33Mod", "Iz": "I22Mod"}
_MODIFIERS["weight"] = "WeightMod"
MOST_STATIONS = 101


@dataclass(frozen=True)
class Frames:
    members: Document
    profiles: Mapping[str, SapSection]
    lengths: Mapping[str, float]
    axes: Mapping[str, Floats]
    weights: Mapping[str, float]  # per length, modifiers included


def read_frames(reading: Reading, joints: Joints, used: UsedSections) -> Frames:
    members: Document = {}
    profiles, lengths = {}, {}
    assigned = reading.tables.keyed("FRAME SECTION ASSIGNMENTS", "Frame")
    rows = reading.tables.keyed("CONNECTIVITY - FRAME", "Frame")
    for assignment in assigned.values():
        assignment.label("Frame", rows, "frame")
    for name, row in rows.items():
        nodes = [row.label(end, joints.points, "joint") for end in ("JointI", "JointJ")]
        lengths[name] = math.dist(*(joints.points[node] for node in nodes))
        if lengths[name] * reading.units.size(0, 1) < 1e-6:
            raise row.error(f"frame {name} has no length")
        if name not in assigned:
            raise row.error(f"frame {name} has no section", 'Export the table "FRAME SECTION ASSIGNMENTS" too.')
        assignment, curved = assigned[name], row.flag("IsCurved", False)
        if assignment.word("AnalSect") == "none" and assignment.text("AnalSect") not in used.rows:
            reading.refusals.add("frames whose section is None ({})", name)
            profiles[name] = used.placeholder("None", assignment)
        else:
            material = "" if assignment.word("MatProp", "default") == "default" else assignment.text("MatProp")
            profiles[name] = used.profile(assignment, "AnalSect", material)
        if curved:
            reading.refusals.add("curved frames ({})", name)
            reading.warnings.add("Curved frames are taken as straight from joint to joint: {}.", name)
        if assignment.text("DesignSect", "N.A.") not in ("N.A.", assignment.text("AnalSect")):
            reading.warnings.add("The analysis section is checked, not SAP2000's last design section, for {}.", name)
        members[name] = {"nodes": nodes, "section": profiles[name].name}
    placement.turn(reading, joints, members)
    axes = local_axes(placement.skeleton(reading, joints, members))
    placement.insert(reading, joints, members, profiles, axes)
    _releases(reading, members)
    _offsets(reading, members)
    _stations(reading, members, lengths)
    _mesh(reading, joints, members)
    _groups(reading, members)
    return Frames(members, profiles, lengths, axes, _modifiers(reading, members, profiles))


def _releases(reading: Reading, members: Document) -> None:
    flags = dict(reading.assigned("FRAME RELEASE ASSIGNMENTS 1 - GENERAL", "Frame", members))
    springs = dict(reading.assigned("FRAME RELEASE ASSIGNMENTS 2 - PARTIAL FIXITY", "Frame", members))
    for name in flags | springs:
        if name not in springs and flags[name].flag("PartialFix", False):
            raise flags[name].error("the frame has partial fixity, but its table is missing", "Export all the tables.")
        for end in "ij":
            for ours, theirs in _FORCES.items():
                if name in springs and (stiffness := springs[name].number(theirs + end, 0)):
                    members[name].setdefault(f"fixity_{end}", {})[ours] = tidy(stiffness)
                elif name in flags and flags[name].flag(theirs + end, False):
                    members[name].setdefault(f"release_{end}", []).append(ours)


def _offsets(reading: Reading, members: Document) -> None:
    for name, row in reading.assigned("FRAME OFFSET ALONG LENGTH ASSIGNMENTS", "Frame", members):
        rigid = row.number("RigidFactor", 0)
        if "LengthI" in row or "LengthJ" in row or row.word("Type", "user") != "automatic":
            ends = {f"offset_{end}": tidy(length) for end in "ij" if (length := row.number(f"Length{end}", 0))}
            members[name] |= ends | ({"rigid_factor": rigid} if ends and rigid else {})
        elif rigid:
            reading.refusals.add("rigid automatic end offsets with no lengths in the file, on frames ({})", name)
        else:
            reading.warnings.add("Automatic end offsets have no lengths in the file and are left out: {}.", name)


def _modifiers(reading: Reading, members: Document, profiles: Mapping[str, SapSection]) -> dict[str, float]:
    own = dict(reading.assigned("FRAME PROPERTY MODIFIERS", "Frame", members))
    weights = {}
    for name, profile in profiles.items():
        factors = dict(profile.modifiers)
        if row := own.get(name):
            factors = {key: factors[key] * row.number(field, 1) for key, field in _MODIFIERS.items()}
            if row.numbers("EAModifier EIModifier", 1) != [1, 1]:
                reading.warnings.add(
                    "The reduced EA and EI of AISC's direct analysis method are not applied to {}.", name
                )
        weights[name] = profile.weight * factors["weight"]
        factors = {key: tidy(value * profile.corrections[key]) for key, value in factors.items()}
        if changed := {key: value for key, value in factors.items() if abs(value - 1) > 1e-9}:
            members[name]["modifiers"] = changed
    return weights


def _stations(reading: Reading, members: Document, lengths: Mapping[str, float]) -> None:
    for name, row in reading.assigned("FRAME OUTPUT STATION ASSIGNMENTS", "Frame", members):
        count = row.number("MinNumSta", 2)
        if row.word("StationType") == "maxstaspcg" and (spacing := row.number("MaxStaSpcg")) > 0:
            clear = lengths[name] - sum(members[name].get(f"offset_{end}", 0) for end in "ij")
            count = math.ceil(clear / spacing - 1e-6) + 1
        if count > 2:
            members[name]["stations"] = min(int(count), MOST_STATIONS)


def _mesh(reading: Reading, joints: Joints, members: Document) -> None:
    """A frame is joined to the joints on it unless it is not meshed. Meshing at frames adds one at each crossing."""
    at_frames = []
    for name, row in reading.assigned("FRAME AUTO MESH ASSIGNMENTS", "Frame", members):
        if row.flag("AutoMesh") and row.flag("AtFrames", False):
            at_frames.append(name)
        elif not (row.flag("AutoMesh") and row.flag("AtJoints", True)):
            members[name]["connect"] = False
    if not at_frames:
        return
    names = [name for name, entry in members.items() if entry.get("connect", True)]
    index = {name: k for k, name in enumerate(names)}
    ends = np.array([[joints.points[node] for node in members[name]["nodes"]] for name in names])
    tolerance = TOLERANCE / reading.units.size(0, 1)
    low, high = ends.min(axis=1) - tolerance, ends.max(axis=1) + tolerance
    taken = np.array(list(joints.points.values()))
    for k in (index[name] for name in at_frames):
        for other in np.flatnonzero((low <= high[k]).all(axis=1) & (high >= low[k]).all(axis=1)):
            point = _crossing(ends[k], ends[other], tolerance)
            if point is not None and np.linalg.norm(taken - point, axis=1).min() > tolerance:
                joints.points[f"{names[k]} x {names[other]}"] = point
                taken = np.vstack([taken, point])


def _crossing(first: Floats, second: Floats, tolerance: float) -> Floats | None:
    """Where two frames cross between their ends. At the fractions s and t they come closest to each other."""
    u, v, gap = first[1] - first[0], second[1] - second[0], second[0] - first[0]
    uu, uv, vv = u @ u, u @ v, v @ v
    if (skew := uu * vv - uv * uv) < 1e-9 * uu * vv:
        return None
    s, t = (gap @ u * vv - gap @ v * uv) / skew, (gap @ u * uv - gap @ v * uu) / skew
    inside = 1e-6 < s < 1 - 1e-6 and 1e-6 < t < 1 - 1e-6
    return first[0] + s * u if inside and np.linalg.norm(s * u - t * v - gap) < tolerance else None


def _groups(reading: Reading, members: Document) -> None:
    for row in reading.tables.rows("GROUPS 2 - ASSIGNMENTS"):
        if row.word("ObjectType") == "frame":
            group = row.text("GroupName")
            group = f"group {group}" if group in members else group
            own = members[row.label("ObjectLabel", members, "frame")].setdefault("groups", [])
            if group not in own:
                own.append(group)


def tension_only(reading: Reading, members: Document, nonlinear: bool) -> None:
    """SAP2000 heeds limits on axial force in nonlinear cases only."""
    for name, row in reading.assigned("FRAME TENSION AND COMPRESSION LIMITS", "Frame", members):
        tension, compression = row.flag("TensLimit"), row.flag("CompLimit")
        pinned = all({"My", "Mz"} <= set(members[name].get(f"release_{end}", ())) for end in "ij")
        if not (tension or compression):
            continue
        if not nonlinear:
            reading.warnings.add("As in SAP2000's linear cases, the limits on axial force do not act in {}.", name)
        elif compression and not tension and pinned and not row.number("Compression", 0):
            members[name]["type"] = "tie"
            reading.notes.add("Frames that take no compression are ties in every case and combination: {}.", name)
        else:
            reading.refusals.add("limits on axial force, other than those of a pin-ended tie, in frames ({})", name)
