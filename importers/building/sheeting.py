"""Turns the table of sheeting and the laps into N and mm, and puts them on a member."""

import math
from collections.abc import Mapping
from dataclasses import replace

from frame.errors import InputError, Problem
from frame.model import FORCES, Bracing, Member, Six
from frame.sheeting import Lap, ProfiledSheet, Sheeting
from frame.units import Units
from importers.files.problems import collecting
from importers.schema import ModelFile
from importers.schema.sheeting import SIZES, LapEntry, Preset, SheetingEntry
from importers.schema.structure import MemberEntry

PRESETS: dict[Preset, tuple[float, float, float, float]] = {
    "shallow": (0.5, 20.0, 150.0, 40.0),
    "medium": (0.7, 35.0, 200.0, 40.0),
    "deep": (0.75, 100.0, 275.0, 40.0),
}
"""t, depth, pitch and trough in mm. They are typical sizes, and no maker's product."""

_THICKNESSES = (0.3, 2.0)  # mm; beyond these a sheet is a slip of units
_STIFFEST = 1e5  # Nmm/mm/rad, ten times the stiffest of Table 10.3
_MY = FORCES.index("My")


def build_sheeting(model: ModelFile, units: Units, problems: list[Problem]) -> dict[str, Sheeting]:
    found = {}
    for name, entry in model.sheeting.items():
        with collecting(problems, f"sheeting.{name}"):
            found[name] = _sheeting(name, entry, units)
    return found


def _sheeting(name: str, entry: SheetingEntry, units: Units) -> Sheeting:
    size, force = units.factor("section"), units.factor("force")
    S = entry.S and entry.S * force
    if entry.C_D is None:
        sheet = _sheet(entry, units)
        return Sheeting(name, None, sheet, S, screw_pitch=sheet.pitch * sheet.screwed_every)
    if entry.C_D * force > _STIFFEST:
        remedy = f"Give it in {units.label('moment')} per {units.length} and radian; {1000 / force:.3g} is usual."
        raise InputError(Problem("C_D", "no sheeting is so stiff", remedy))
    offset, pitch = (value and value * size for value in (entry.screw_offset, entry.screw_pitch))
    return Sheeting(name, entry.C_D * force, None, S, offset, pitch, entry.kind)


def _sheet(entry: SheetingEntry, units: Units) -> ProfiledSheet:
    size, length = units.factor("section"), units.factor("length")
    usual = PRESETS[entry.preset or "medium"]  # without a preset, all four are stated
    t, depth, pitch, trough = ((getattr(entry, k) or 0) * size or each for k, each in zip(SIZES, usual, strict=True))
    position = entry.position or "positive"
    if not _THICKNESSES[0] <= t <= _THICKNESSES[1]:
        raise InputError(Problem("t", f"{t:g} mm is no thickness for a sheet", f"Give it in {units.section}."))
    if trough >= pitch:
        raise InputError(Problem("trough", "it fills the pitch", "Give the width of the flange on the purlin."))
    if position == "negative" and (trough > 120 or t < 0.7):
        cause = "there is no rule for uplift on a sheet thinner than 0.7 mm, or with a trough wider than 120 mm"
        raise InputError(Problem("position", cause, "State C_D in place of the sheet."))
    assert entry.spacing
    width, I_eff = entry.width and entry.width * length, entry.I_eff and entry.I_eff * units.factor("modulus")
    every = entry.screwed_every or 1
    return ProfiledSheet(t, depth, pitch, trough, position, every, entry.spacing * length, width, I_eff)


def with_sheeting(member: Member, model: ModelFile, sheeting: Mapping[str, Sheeting], units: Units) -> Member:
    """Sheeting is continuous bracing of its flange, and a lap a spring at the member's end."""
    entry = model.members[member.name]
    ends = [model.nodes[node] for node in entry.nodes if node in model.nodes]
    for place, stated in (("lap_i", entry.lap_i), ("lap_j", entry.lap_j)):
        if stated and len(ends) == 2 and stated.length >= math.dist(*ends) / 2:
            remedy = f"Give it in {units.length}, from the support to the lap's end."
            raise InputError(Problem(f"{place}.length", "reaches the middle of the member", remedy))
    if entry.sheeting is None and (entry.sag_bars or entry.sheeted_flange):
        place = "sag_bars" if entry.sag_bars else "sheeted_flange"
        raise InputError(Problem(place, "the member has no sheeting", "Add sheeting, or state bracing instead."))
    if entry.sheeting is not None and entry.sheeting in sheeting:
        member = _sheeted(member, entry, sheeting[entry.sheeting])
    if entry.lap_i:
        lap, fixity = _lapped(entry, "i", entry.lap_i, member.fixity_i, units)
        member = replace(member, lap_i=lap, fixity_i=fixity)
    if entry.lap_j:
        lap, fixity = _lapped(entry, "j", entry.lap_j, member.fixity_j, units)
        member = replace(member, lap_j=lap, fixity_j=fixity)
    return member


def _sheeted(member: Member, entry: MemberEntry, sheeting: Sheeting) -> Member:
    flange = entry.sheeted_flange or "top"
    if member.type == "tie":
        raise InputError(Problem("sheeting", "a tie carries no sheeting", "Remove sheeting, or the type."))
    for number, each in enumerate(entry.bracing, 1):
        if each.continuous and each.flange in (flange, "both") and (each.stiffness or each.rotational_stiffness):
            cause = "the sheeting gives the stiffness along this flange, which would count twice"
            raise InputError(Problem(f"bracing[{number}]", cause, "Remove this bracing."))
    held = Bracing(flange, continuous=(0.0, 1.0))
    bracing = (held, *(each for each in member.bracing if each != held))
    return replace(member, bracing=bracing, sheeting=sheeting, sheeted_flange=flange, sag_bars=entry.sag_bars)


def _lapped(entry: MemberEntry, end: str, stated: LapEntry, fixity: Six, units: Units) -> tuple[Lap, Six]:
    """The lap, with the fixity of its end."""
    if entry.type != "frame" or fixity[_MY] != math.inf or getattr(entry, f"offset_{end}") or entry.rigid_factor:
        cause = "the lap says how this end is joined, and so does another key"
        remedy = f"Remove type, offset_{end}, rigid_factor, and My from release_{end} and fixity_{end}."
        raise InputError(Problem(f"lap_{end}", cause, remedy))
    length, stiffness = stated.length * units.factor("length"), stated.stiffness * units.factor("moment")
    lap = Lap(length, stiffness, stated.strength, stated.kind)
    N, Vy, Vz, T, _, Mz = fixity
    return lap, (N, Vy, Vz, T, stiffness, Mz)
