"""The torques and the bimoment along each segment between twist restraints."""

import math
from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from design.codes.en1993.torsion.fibres import (
    ACTIONS,
    AXIAL,
    BIMOMENT,
    MOMENT_Y,
    MOMENT_Z,
    SHEAR_Y,
    SHEAR_Z,
    ST_VENANT_TORQUE,
    WARPING_TORQUE,
    fibres,
)
from design.codes.en1993.torsion.warping import twist
from design.inputs.job import Job
from design.members.diagrams.points import RunPoints, RunRange, direction_of, members_in
from design.restraints.segments import Layout, Segment
from design.restraints.sheeting import is_purlin
from design.restraints.strong_laps import strength_at
from design.sections.resistance import NotCheckable
from frame.arrays import Floats, Indices
from frame.geometry import TOLERANCE
from frame.model import Member, Structure
from frame.sections.section import Section

OF_FORCES = [AXIAL, SHEAR_Y, SHEAR_Z, ST_VENANT_TORQUE, MOMENT_Y, MOMENT_Z]
"""The action that each of the six forces is, but that the frame's torque gives way to those of TWISTING."""
TWISTING = [BIMOMENT, WARPING_TORQUE, ST_VENANT_TORQUE]

_BATCH = 50_000  # points times load sets whose arrays stay in the processor's cache
_FEW_POINTS = 100  # in a segment, up to which its influence lines are worth keeping
_FREE_TO_WARP = (False, False)
_PLATES = {"web": ("web", "upper web"), "flange": ("top flange", "flange")}


class TwistedSegment(NamedTuple):
    """A segment between twist restraints, as members of one section see it."""

    range: RunRange
    segment: Segment
    decay: float  # sqrt(G It / E Iw); infinite where warping is neglected
    fixities: tuple[tuple[bool, bool], ...]  # the warping conditions to try at its two ends


def line_of(section: Section, plate: str) -> float | None:
    """From the shear centre to the middle of the "web" or the top "flange", along the section's y."""
    outline = section.outline
    plates = [p for p in outline.plates if p.name.startswith(_PLATES[plate])] if outline else []
    if outline is None or not plates:
        return None
    return float(np.mean([outline.points[k][0] for p in plates for k in (p.start, p.end)])) - section.gross.y0


def stated_offset(section: Section, member: Member) -> float:
    """From the shear centre to the line of the member's loads, along the section's y."""
    stated = member.load_offset or 0.0
    offset = line_of(section, stated) if isinstance(stated, str) else stated
    if offset is None:
        raise NotCheckable(f"Torsion: section {section.name} has no {stated}. Give load_offset as a distance.")
    return offset if abs(offset) > 1e-6 else 0.0


def load_offset(structure: Structure, name: str) -> float:
    """The same along the member's local y."""
    offset = stated_offset(structure.section_of(name), structure.members[name])
    return -offset if offset and structure.members[name].mirror else offset


def twisting_offset(job: Job, name: str) -> float:
    """0 for a purlin that is loaded within its width: the check of its free flange holds that twist."""
    section = job.structure.section_of(name)
    if section.outline and is_purlin(job, name):
        across = [0.0, *(y - section.gross.y0 for y, _ in section.outline.points)]
        if min(across) <= stated_offset(section, job.structure.members[name]) <= max(across):
            return 0.0
    return load_offset(job.structure, name)


def twisted_segments(job: Job, layout: Layout, names: Iterable[str]) -> dict[TwistedSegment, set[str]]:
    """Each segment with the members that are to be checked in it."""
    found = defaultdict(set)
    for name in names:
        own, kw = layout.members[name], job.overwrites_of(name).kw
        decay = fibres(job.structure.section_of(name), 0.0).decay
        warps = math.isfinite(decay)
        for segment in own.twist:
            run_range = RunRange(own.run, segment.start, segment.end, direction_of(layout, name, 2), 24 if warps else 8)
            fixities = _fixities(job, layout, run_range, segment, kw) if warps and segment.length else (_FREE_TO_WARP,)
            found[TwistedSegment(run_range, segment, decay, fixities)].add(name)
    return found


def _fixities(
    job: Job, layout: Layout, run_range: RunRange, segment: Segment, kw: float | None
) -> tuple[tuple[bool, bool], ...]:
    """Free warping and prevented warping can each be the worse, so both are tried unless kw says which it is."""
    ends = ((segment.start, segment.free_start), (segment.end, segment.free_end))
    start, end = (not free and (bool(kw) or _may_fix(job, layout, run_range, at)) for at, free in ends)
    if kw and kw <= 0.5:
        return ((start, end),)
    if (kw and kw >= 1) or not (start or end):
        return (_FREE_TO_WARP,)
    return _FREE_TO_WARP, (start, end)


def _may_fix(job: Job, layout: Layout, run_range: RunRange, at: float) -> bool:
    """Whether warping may be restrained here: the run carries on, or ends unreleased at a fixed support."""
    for each in members_in(job, layout, run_range._replace(start=at - TOLERANCE, end=at + TOLERANCE)):
        member, x = job.structure.members[each.member], (at - each.origin) * each.sense
        at_second_node = x > job.structure.lengths[each.member] - TOLERANCE
        if at_second_node or x < TOLERANCE:
            if member.type != "frame" or not all((member.fixity_j if at_second_node else member.fixity_i)[4:]):
                return False
            outermost = each == layout.runs[run_range.run][-1 if at_second_node == (each.sense > 0) else 0]
            if outermost and not all(job.structure.supports.get(member.nodes[at_second_node], (0,))[-3:]):
                return False
    return True


class TorsionActions(NamedTuple):
    """In the local axes at each point."""

    forces: Floats  # (points, FORCES, load sets)
    twisting: Floats  # (points, warping conditions, TWISTING, load sets)

    def at(self, points: Indices, rows: Indices) -> Floats:
        """At pairs of a point and a load set: (ACTIONS, warping conditions, *pairs)."""
        forces, twisting = self.forces[points, :, rows], self.twisting[points, :, :, rows]
        actions = np.empty((len(ACTIONS), self.twisting.shape[1], *forces.shape[:-1]))
        actions[OF_FORCES] = np.moveaxis(forces, -1, 0)[:, None]
        actions[TWISTING] = np.moveaxis(twisting, (-1, -2), (0, 1))
        return actions


def in_batches(wanted: Mapping[TwistedSegment, set[str]], load_sets: int) -> Iterator[dict[TwistedSegment, set[str]]]:
    batch: dict[TwistedSegment, set[str]] = {}
    size = 0
    for number, (segment, names) in enumerate(wanted.items(), start=1):
        batch[segment] = names
        size += segment.range.steps * len(names) * load_sets
        if size >= _BATCH or number == len(wanted):
            yield batch
            batch, size = {}, 0


def actions_along(
    job: Job, points: RunPoints, segments: list[TwistedSegment], offsets: Mapping[str, float], rows: list[int]
) -> TorsionActions:
    forces, cases = points.forces(job.forces.values, rows), max(len(each.fixities) for each in segments)
    _divide_in_laps(job, points, forces)
    _, Vy, Vz, T, _, _ = forces.swapaxes(0, 1)
    twisting = np.empty((len(forces), cases, len(TWISTING), len(rows)))
    # Seen along the run, the lever changes sign when either the member or its z is turned round.
    lever = np.array([offsets.get(name, 0.0) for _, name in points.shares])[points.share] * points.sense * points.cz
    shear = (points.sense * points.cy)[:, None] * Vy + (points.sense * points.cz)[:, None] * Vz
    for k, (_, segment, decay, fixities) in enumerate(segments):
        own = slice(points.first[k], points.first[k + 1])
        count, off_centre = own.stop - own.start, lever[own].any()
        if count < 2 or not segment.length or (math.isinf(decay) and not off_centre):
            twisting[own] = 0  # the frame's torque is all there is, and all of it St Venant's
            twisting[own, :, TWISTING.index(ST_VENANT_TORQUE)] = T[own, None]
            continue
        along = (points.s[own] - points.s[own.start]).round(9)
        x, levers, senses = (tuple(each.tolist()) for each in (along, lever[own], points.sense[own]))
        shaft = _Shaft(x, levers, senses, decay, fixities, segment.free_start, segment.free_end)
        # A segment with one warping condition repeats it, where others in the batch have two.
        if count > _FEW_POINTS:
            twisting[own] = _twisting(shaft, T[own].T, shear[own].T)
        else:
            found = _influence(shaft) @ np.vstack([T[own], shear[own]])
            twisting[own] = found.reshape(count, len(fixities), -1, len(rows))
    return TorsionActions(forces, twisting)


def _divide_in_laps(job: Job, points: RunPoints, forces: Floats) -> None:
    """The moment about the section's bending axis, by the strength of a strong lap."""
    for _, name, own in points.by_share():
        if any((member := job.structure.members[name]).strong_laps):
            angle, spared = job.structure.bending_angle(name), 1 - 1 / strength_at(job, name, points.x[own])
            axis = np.array([math.cos(angle), math.sin(angle) * (1 if member.mirror else -1)])  # in My and Mz
            forces[own, 4:] -= np.outer(spared, axis)[..., None] * (axis @ forces[own, 4:])[:, None]


class _Shaft(NamedTuple):
    """A segment apart from its forces, so that those which are alike share their work."""

    x: tuple[float, ...]  # of each point, as are the next two
    lever: tuple[float, ...]
    sense: tuple[int, ...]
    decay: float
    fixities: tuple[tuple[bool, bool], ...]
    free_start: bool
    free_end: bool


@lru_cache(maxsize=128)
def _influence(shaft: _Shaft) -> Floats:
    """Each column is `_twisting` under a unit torque at one point, and then under a unit shear."""
    units = np.eye(2 * len(shaft.x))
    return _twisting(shaft, *np.hsplit(units, 2)).reshape(-1, len(units))


def _twisting(shaft: _Shaft, torque: Floats, shear: Floats) -> Floats:
    """As in `TorsionActions`, from the frame's torque and the shear as (load sets, points)."""
    x, lever, held = np.array(shaft.x), np.array(shaft.lever), not (shaft.free_start or shaft.free_end)
    if lever.any():
        torque = torque + _torque_of_loads(x, shear, lever, held, shaft.free_end)
    found = (twist(x, torque, shaft.decay, fixed, held) for fixed in shaft.fixities)
    # The torques keep their sign in a member that points back along the run, and the bimoment does not.
    return np.array([(each.bimoment * shaft.sense, each.warping, each.St_Venant) for each in found]).transpose(
        3, 0, 1, 2
    )


def _torque_of_loads(x: Floats, shear: Floats, lever: Floats, held: bool, free_end: bool) -> Floats:
    """Each change in shear is a load, which acts at the lever. Their torques are summed from the start."""
    torque = np.hstack([-lever[0] * shear[:, :1], -(lever[1:] + lever[:-1]) / 2 * np.diff(shear)]).cumsum(axis=1)
    if held:  # neither end twists, so the mean torque is zero
        torque -= ((torque[:, 1:] + torque[:, :-1]) / 2 @ np.diff(x) / x[-1])[:, None]
    elif free_end:  # the tip carries only the torque of its own load
        torque -= torque[:, -1:] + lever[-1] * shear[:, -1:]
    return torque
