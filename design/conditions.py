"""What must be true on site for a pass to hold. Worked out after the checks, for the members that pass."""

import math
from collections.abc import Mapping
from dataclasses import replace
from functools import lru_cache

import numpy as np

from design.codes import code_named
from design.engine.rails import RAILS
from design.job import Job
from design.lengths.layout import PLANE_TIP, lay_out
from design.lengths.spans import Layout
from design.results import DesignResult, MemberResult
from design.wording import size_text
from frame.geometry import TOLERANCE
from frame.model import RIGID, Structure
from frame.sections.midline import midline
from frame.sections.section import Section
from frame.units import Units

JOINTS = "Design the joints and their net sections for the end forces listed in the workbook."

_RESTRAINTS = {
    RAILS: "Hold both flanges where purlins, rails or joists join, with stays if need be.",
    PLANE_TIP: "Hold the free end out of the frame's plane.",
    "Only one flange is braced": "Fix the sheeting so that it keeps the section from twisting.",
}
"""By how their warnings start: restraints that a check counted on, though the model does not state them."""
_COVERED = ("Web crippling", "Torsion")  # omissions for which each code has a rule of conditions
_UNAFFECTED = {"shear_y", "shear_z", "deflection", "web_crippling"}  # by the fasteners between two channels
_FASTENER_SPACING = 15  # radii of gyration of one channel, as the section checks assume


def with_conditions(job: Job, result: DesignResult, units: Units) -> DesignResult:
    """Adds to the conditions that the checks themselves have set. `units` are those of the text."""
    passing = {name: member for name, member in result.members.items() if member.status == "pass"}
    if not passing:
        return result
    layout = lay_out(job)
    found = [rule(job, layout, passing, units) for rule in (*code_named(job.preferences.code).conditions, _fasteners)]
    members = dict(result.members)
    for name, member in passing.items():
        own = [text for start, text in _RESTRAINTS.items() if any(each.startswith(start) for each in member.warnings)]
        own += [each[name] for each in found if name in each]
        own += [JOINTS] * bool(joints_of(job.structure, layout, name))
        members[name] = replace(member, conditions=(*member.conditions, *own))
    return replace(result, members=members)


def without_superseded(member: MemberResult) -> MemberResult:
    """For a brief output: less the notes that a condition now says, or that were found not to matter."""
    if member.status != "pass" and not member.conditions:
        return member
    return replace(
        member,
        warnings=tuple(text for text in member.warnings if text not in (RAILS, PLANE_TIP)),
        omissions=tuple(text for text in member.omissions if not text.startswith(_COVERED)),
    )


def joints_of(structure: Structure, layout: Layout, name: str) -> list[tuple[float, str]]:
    """The nodes at which a member is joined to another, each with its x. One that is only drawn in parts has none."""
    return [(x, node) for x, node in layout.along[name] if not _plain(structure, layout, name, node)]


def _plain(structure: Structure, layout: Layout, name: str, node: str) -> bool:
    own = structure.members[name]
    for other, x in layout.meeting[node] if len(layout.meeting[node]) > 1 else ():
        member = structure.members[other]
        alike = layout.members[other].run == layout.members[name].run and member.section == own.section
        straight = abs(layout.axes[other][0] @ layout.axes[name][0]) > 1 - 1e-6
        if not (alike and straight and member.type == "frame"):
            return False
        if (member.fixity_i if x < TOLERANCE else member.fixity_j) != RIGID:
            return False
    return True


def _fasteners(job: Job, layout: Layout, passing: Mapping[str, MemberResult], units: Units) -> dict[str, str]:
    """Back-to-back channels that might fail if each stood alone: no ratio rises by more than Iz falls."""
    names, spacings = [], {}
    for name, result in passing.items():
        if (section := job.structure.section_of(name)).shape == "2C":
            loose = _loose_inertia(section)
            ratio = max((each.value for check, each in result.ratios.items() if check not in _UNAFFECTED), default=0)
            if ratio * section.gross.Iz / loose > result.limit:
                names.append(name)
                most = _FASTENER_SPACING * math.sqrt(loose / section.gross.A)
                spacings[section.name] = size_text(most, units, math.floor)
    if len(distinct := set(spacings.values())) == 1:
        spacing = distinct.pop()
    else:
        spacing = ", ".join(f"{length} ({section})" for section, length in spacings.items())
    return dict.fromkeys(names, f"Fasten the two channels together at the ends and every {spacing} or less.")


@lru_cache(maxsize=1024)
def _loose_inertia(section: Section) -> float:
    """Iz of the two channels, each about its own centroid."""
    assert section.outline
    line = midline(section.outline)
    apart = np.average(np.abs(line.points[line.start, 0] + line.points[line.end, 0]) / 2, weights=line.widths * line.t)
    return float(section.gross.Iz - section.gross.A * apart**2)
