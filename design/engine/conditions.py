"""What must be true on site for a pass to hold. Worked out after the checks, for the members that pass."""

import math
from collections import defaultdict
from collections.abc import Callable, Mapping
from dataclasses import replace
from functools import lru_cache

import numpy as np

from design.codes.interface import ConditionRule, code_named
from design.inputs.job import Job
from design.restraints.layout import lay_out
from design.restraints.segments import Layout
from design.results.members import DesignResult, MemberResult, Need
from frame.geometry import TOLERANCE
from frame.model import RIGID, Structure
from frame.sections.midline import midline
from frame.sections.section import Section
from frame.units import Units

_JOINTS = "Design the joints and their net sections for the end forces listed in the workbook."
_FASTENERS = "Fasten the two channels together at the ends, and no farther apart than {most}."
_EVERYWHERE = "at supports and point loads"
_SHEETING = "Fix the sheeting so that it keeps the section from twisting."
_COUNTS_ON_SHEETING = "Only one flange is braced"  # how that warning starts
_COVERED = ("Web crippling", "Torsion")  # omissions for which each code has a rule of conditions
_UNAFFECTED = {"shear_y", "shear_z", "deflection", "web_crippling"}  # by the fasteners between two channels
_FASTENER_SPACING = 15  # radii of gyration of one channel, as the section checks assume


def with_conditions(job: Job, result: DesignResult, units: Units, earlier: DesignResult | None = None) -> DesignResult:
    """Adds to the conditions that the checks themselves have set. `units` are those of the text.

    The work behind an `earlier` result is kept for the runs whose checks were kept.
    """
    passing = {name: member for name, member in result.members.items() if member.status == "pass"}
    if not passing:
        return result
    layout = lay_out(job)
    known = _kept(layout, result, earlier) if earlier else {}
    fresh = {name: member for name, member in passing.items() if name not in known}
    rules: tuple[ConditionRule, ...] = (_sheeting, *code_named(job.preferences.code).conditions, _fasteners, _joints)
    found = [rule(job, layout, fresh) for rule in rules]
    needs = known | {name: tuple(own[name] for own in found if name in own) for name in fresh}
    texts = _worded(job.structure, {name: needs[name] for name in passing}, units)
    members = {name: replace(each, conditions=(*each.conditions, *texts[name])) for name, each in passing.items()}
    return replace(result, members={**result.members, **members}, needs=needs)


def _kept(layout: Layout, result: DesignResult, earlier: DesignResult) -> dict[str, tuple[Need, ...]]:
    layout = layout.straightened
    changed = {
        layout.members[name].run
        for name, member in result.members.items()
        if result.alone.get(name) is not earlier.alone.get(name)
        or member.buckling != earlier.members[name].buckling
        or (member.status == "pass") != (name in earlier.needs)
    }
    return {name: needs for name, needs in earlier.needs.items() if layout.members[name].run not in changed}


def _worded(structure: Structure, needs: Mapping[str, tuple[Need, ...]], units: Units) -> dict[str, list[str]]:
    """Few texts make a short list: members with one kind of need share one, or one for each section's least size."""
    kinds: dict[tuple[str, str], dict[str, Need]] = defaultdict(dict)
    for name, own in needs.items():
        for need in own:
            kinds[need.text, structure.members[name].section if "{least}" in need.text else ""][name] = need
    texts: dict[tuple[str, str], str] = {}
    for (template, _), members in kinds.items():
        places, least, most = {need.place for need in members.values()}, "", ""
        if largest := max(need.size for need in members.values()):
            least = _size(largest, units, math.ceil)
            sizes = {structure.members[name].section: _size(n.size, units, math.floor) for name, n in members.items()}
            each = ", ".join(f"{size} ({section})" for section, size in sizes.items())
            most = each if len(set(sizes.values())) > 1 else _size(largest, units, math.floor)
        text = template.format(place=places.pop() if len(places) == 1 else _EVERYWHERE, least=least, most=most)
        texts |= {(name, template): text for name in members}
    return {name: [texts[name, need.text] for need in own] for name, own in needs.items()}


def _size(size: float, units: Units, towards: Callable[[float], int]) -> str:
    """In the model's section unit, rounded to two digits."""
    value = size / units.factor("section")
    step = 10.0 ** (math.floor(math.log10(value)) - 1)
    return f"{towards(round(value / step, 9)) * step:g} {units.section}"


def without_superseded(member: MemberResult) -> MemberResult:
    """For a brief output: less the notes that a condition now says, or that were found not to matter."""
    if member.status != "pass" and not member.conditions:
        return member
    return replace(
        member,
        omissions=tuple(text for text in member.omissions if not text.startswith(_COVERED)),
    )


def _sheeting(job: Job, layout: Layout, passing: Mapping[str, MemberResult]) -> dict[str, Need]:
    warned = (name for name, m in passing.items() if any(text.startswith(_COUNTS_ON_SHEETING) for text in m.warnings))
    return dict.fromkeys(warned, Need(_SHEETING))


def _joints(job: Job, layout: Layout, passing: Mapping[str, MemberResult]) -> dict[str, Need]:
    """The members that are joined to another. One that is only drawn in parts is not."""
    return {
        name: Need(_JOINTS)
        for name in passing
        if not all(_plain(job.structure, layout, name, node) for _, node in layout.along[name])
    }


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


def _fasteners(job: Job, layout: Layout, passing: Mapping[str, MemberResult]) -> dict[str, Need]:
    """Back-to-back channels that might fail if each stood alone: a ratio is taken to rise as much as Iz falls."""
    needs = {}
    for name, result in passing.items():
        if (section := job.structure.section_of(name)).shape == "2C":
            loose = _loose_inertia(section)
            ratio = max((each.value for check, each in result.ratios.items() if check not in _UNAFFECTED), default=0)
            if ratio * section.gross.Iz / loose > result.limit:
                needs[name] = Need(_FASTENERS, size=_FASTENER_SPACING * math.sqrt(loose / section.gross.A))
    return needs


@lru_cache(maxsize=1024)
def _loose_inertia(section: Section) -> float:
    """Iz of the two channels, each about its own centroid."""
    assert section.outline
    line = midline(section.outline)
    apart = np.average(np.abs(line.points[line.start, 0] + line.points[line.end, 0]) / 2, weights=line.widths * line.t)
    return float(section.gross.Iz - section.gross.A * apart**2)
