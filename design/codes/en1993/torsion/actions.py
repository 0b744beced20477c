"""The torques and the bimoment along each length between twist restraints."""

import math
from collections import defaultdict
from collections.abc import Iterable, Mapping
from typing import NamedTuple

import numpy as np

from design.codes.en1993.torsion.stresses import fibres
from design.codes.en1993.torsion.warping import twist
from design.inputs.job import Job
from design.restraints.run_points import RunPoints, RunRange, direction_of, links_in
from design.restraints.segments import Layout, Segment
from design.sections.resistance import NotCheckable
from frame.arrays import Floats
from frame.geometry import TOLERANCE
from frame.model import Structure
from frame.sections.section import Section

_PLATES = {"web": ("web", "upper web"), "flange": ("top flange", "flange")}


class Length(NamedTuple):
    """A length between twist restraints, as members of one section see it."""

    reach: RunRange
    span: Segment
    decay: float
    fixities: tuple[tuple[bool, bool], ...]  # the warping conditions to try at its two ends


def line_of(section: Section, part: str) -> float | None:
    """From the shear centre to the middle of the "web" or the top "flange", along the section's y."""
    outline = section.outline
    plates = [p for p in outline.plates if p.name.startswith(_PLATES[part])] if outline else []
    if outline is None or not plates:
        return None
    return float(np.mean([outline.points[k][0] for p in plates for k in (p.start, p.end)])) - section.gross.y0


def load_offset(structure: Structure, name: str) -> float:
    """From the shear centre to the line of the member's loads, along its local y."""
    member, section = structure.members[name], structure.section_of(name)
    stated = member.load_offset or 0.0
    offset = line_of(section, stated) if isinstance(stated, str) else stated
    if offset is None:
        raise NotCheckable(f"Torsion: section {section.name} has no {stated}. Give load_offset as a distance.")
    return (-offset if member.mirror else offset) if abs(offset) > 1e-6 else 0.0


def twisted_lengths(job: Job, layout: Layout, names: Iterable[str]) -> dict[Length, set[str]]:
    """Each length with the members that are to be checked in it."""
    found = defaultdict(set)
    for name in names:
        own, kw = layout.members[name], job.overwrites_of(name).kw
        decay = fibres(job.structure.section_of(name), 0.0).decay
        for span in own.twist:
            reach = RunRange(
                own.run, span.start, span.end, direction_of(layout, name, 2), 8 if math.isinf(decay) else 24
            )
            tried = [(False, False)]
            if math.isfinite(decay) and span.length:
                ends = ((span.start, span.free_start), (span.end, span.free_end))
                start, end = (not free and (bool(kw) or _may_fix(job, layout, reach, at)) for at, free in ends)
                tried = [(start, end)] if kw and kw <= 0.5 else tried if kw and kw >= 1 else [*tried, (start, end)]
            found[Length(reach, span, decay, tuple(dict.fromkeys(tried)))].add(name)
    return found


def _may_fix(job: Job, layout: Layout, reach: RunRange, at: float) -> bool:
    """Whether warping may be restrained here: the run carries on, or ends unreleased at a fixed support."""
    for link in links_in(job, layout, reach._replace(start=at - TOLERANCE, end=at + TOLERANCE)):
        member, x = job.structure.members[link.member], (at - link.origin) * link.sense
        far = x > job.structure.lengths[link.member] - TOLERANCE
        if far or x < TOLERANCE:
            if member.type != "frame" or not all((member.fixity_j if far else member.fixity_i)[4:]):
                return False
            links = layout.runs[reach.run]
            outermost = link == links[-1 if far == (link.sense > 0) else 0]
            if outermost and not all(job.structure.supports.get(member.nodes[far], (0,))[-3:]):
                return False
    return True


def actions_along(
    job: Job, layout: Layout, track: RunPoints, lengths: list[Length], offsets: Mapping[str, float], rows: list[int]
) -> Floats:
    """ACTIONS in the local axes at each point: (8, warping conditions x load sets, points)."""
    N, Vy, Vz, T, My, Mz = track.forces(job.forces.values, rows)
    cases = max(len(length.fixities) for length in lengths)
    actions = np.zeros((8, cases, *N.shape))
    for row, values in ((0, N), (1, My), (2, Mz), (4, Vz), (5, Vy), (7, T)):
        actions[row] = values
    # Seen along the run, the lever changes sign when either the member or its z is turned round.
    lever = np.array([offsets.get(name, 0.0) for _, name in track.pieces])[track.piece] * track.sense * track.cz
    for k, (_, span, decay, fixities) in enumerate(lengths):
        own = slice(track.first[k], track.first[k + 1])
        if own.stop - own.start < 2 or not span.length or (math.isinf(decay) and not lever[own].any()):
            continue
        x, torque, e = track.s[own] - track.s[own.start], T[:, own], lever[own]
        held = not (span.free_start or span.free_end)
        if e.any():
            shear = track.sense[own] * (track.cy[own] * Vy[:, own] + track.cz[own] * Vz[:, own])
            added = np.hstack([-e[0] * shear[:, :1], -(e[1:] + e[:-1]) / 2 * np.diff(shear)]).cumsum(axis=1)
            if held:
                added -= ((added[:, 1:] + added[:, :-1]) / 2 @ np.diff(x) / x[-1])[:, None]
            elif span.free_end:
                added -= added[:, -1:] + e[-1] * shear[:, -1:]
            torque = torque + added
        for case in range(cases):
            found = twist(x, torque, decay, fixities[case % len(fixities)], held)
            # The torques keep their sign in a member that points back along the run, and the bimoment does not.
            actions[[7, 6, 3], case, :, own] = found.St_Venant, found.warping, found.bimoment * track.sense[own]
    return actions.reshape(8, -1, N.shape[1])
