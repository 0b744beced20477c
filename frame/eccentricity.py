"""Which eccentricities bend a bar, and which the analysis cannot apply."""

from dataclasses import replace

import numpy as np

from frame.arrays import Floats
from frame.geometry import local_axes, nodes_along
from frame.model import DOFS, ORIGIN, RIGID, Member, Structure

_SLIGHT = 0.01  # mm


def _eccentric(structure: Structure) -> Structure:
    members = structure.members.items()
    return replace(structure, members={n: m for n, m in members if not m.eccentricity_i == m.eccentricity_j == ORIGIN})


def _ends(member: Member) -> Floats:
    return np.array([member.eccentricity_i, member.eccentricity_j])


def _sideways(structure: Structure) -> dict[str, tuple[Floats, bool]]:
    """Each eccentric truss member and tie: e along y and z at its two ends, and whether it is one bar between pins."""
    eccentric = _eccentric(structure).members
    pin_ended = replace(
        structure, members={name: member for name, member in eccentric.items() if member.type != "frame"}
    )
    if not pin_ended.members:
        return {}
    found, along = {}, nodes_along(pin_ended)
    for name, axes in local_axes(pin_ended).items():
        member = pin_ended.members[name]
        if np.abs(e := _ends(member) @ axes[1:].T).max() > _SLIGHT:
            pinned = all(fixity[0] and fixity[1:3] == RIGID[1:3] for fixity in (member.fixity_i, member.fixity_j))
            found[name] = e, len(along[name]) == 2 and (pinned or member.type == "tie")
    return found


def eccentric_bars(structure: Structure) -> dict[str, Floats]:
    """For each that runs from pin to pin: its centroid's y and z from the first node, and from the second."""
    return {name: e for name, (e, bar) in _sideways(structure).items() if bar}


def not_bars(structure: Structure) -> list[str]:
    """The eccentric truss members and ties that pass through nodes, or slide at an end."""
    return [name for name, (_, bar) in _sideways(structure).items() if not bar]


def set_off_plane(structure: Structure) -> list[str]:
    """The frame members that are set off a plane frame. Its analysis holds the moments that would come of it."""
    free = structure.settings.free_dofs
    # An axis is normal to the frame if nothing moves along it, or turns about the other two.
    normals = [k for k in range(3) if not {DOFS[k], DOFS[3 + (k + 1) % 3], DOFS[3 + (k + 2) % 3]}.intersection(free)]
    return [
        name
        for name, member in _eccentric(structure).members.items()
        if member.type == "frame" and np.abs(_ends(member)[:, normals]).max(initial=0) > _SLIGHT
    ]
