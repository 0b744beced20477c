"""Slips in a structure: what can be solved as it is written, but is probably not what was meant.

One that can turn a fail into a pass names the members that it bars from passing. Each can be stated to be meant.
"""

import math
from collections import defaultdict
from collections.abc import Container, Iterable, Iterator, Mapping
from dataclasses import dataclass, replace

import numpy as np

from frame.checks.near_misses import near_misses
from frame.eccentricity import not_bars, set_off_plane
from frame.geometry import TOLERANCE, VERTICAL_SINE, Along, connected, local_axes, nodes_along, parts
from frame.loads import LineLoad, LoadCase, PointLoad, TemperatureLoad
from frame.model import Structure
from frame.wording import few

_LEANING_SINE = 0.05
_SAME_WAY = math.cos(math.radians(5))  # more than the lean itself can turn an axis


@dataclass(frozen=True)
class Slip:
    text: str  # what is wrong, where, and the remedy
    members: frozenset[str] = frozenset()  # those that cannot pass while it stands


def structure_slips(
    structure: Structure, cases: Mapping[str, LoadCase], oriented: Container[str] = ()
) -> tuple[Slip, ...]:
    """The members that are `oriented` state their angle, so their axes are meant."""
    if not structure.members:
        return ()
    along = nodes_along(structure)
    return (*_unjoined(structure, along), *_leaning(structure, cases, along, oriented), *_wide_spacings(structure))


def _joined_to(structure: Structure, along: Along, nodes: Iterable[str]) -> frozenset[str]:
    """The members of every part that has one of these nodes: a changed load path may reach any of them."""
    part = parts(structure, along)
    touched = {part[node] for node in nodes}
    return frozenset(name for name, member in structure.members.items() if part[member.nodes[0]] in touched)


def _unjoined(structure: Structure, along: Along) -> Iterator[Slip]:
    if not (misses := near_misses(structure, along)):
        return
    places = (
        f'node "{node}" is {round(gap, 1):g} mm from ' + (f'node "{other}" of ' if other else "") + f'member "{member}"'
        for node, member, gap, other in misses
    )
    nodes = (node for each in misses for node in (each.node, structure.members[each.member].nodes[0]))
    yield Slip(
        f"Close, but not joined: {few(places, separator='; ')}. "
        "Move the node onto the member, or use one node for both. If the gap is meant, "
        "set connect = false on that member, or on those at the node.",
        _joined_to(structure, along, nodes),
    )


def leaning_members(structure: Structure) -> dict[str, float]:
    """Those all but vertical whose z is not that of a plumb member, with the cosine between the two."""
    unturned = {name: replace(m, angle=0.0) if m.angle else m for name, m in structure.members.items()}
    axes = np.array([*local_axes(replace(structure, members=unturned)).values()]).reshape(-1, 3, 3)
    lean, cosine = np.hypot(axes[:, 0, 0], axes[:, 0, 1]), axes[:, 2, 0]
    names, turned = list(unturned), (lean >= VERTICAL_SINE) & (lean < _LEANING_SINE) & (cosine < _SAME_WAY)
    return {names[k]: float(cosine[k]) for k in np.flatnonzero(turned)}


def _leaning(
    structure: Structure, cases: Mapping[str, LoadCase], along: Along, oriented: Container[str]
) -> Iterator[Slip]:
    members, nodes = structure.members, structure.nodes
    leaning = {
        name: cosine
        for name, cosine in leaning_members(structure).items()
        if name not in oriented and members[name].type != "tie"
    }
    if not leaning:
        return
    places = (
        f'"{name}" leans {math.dist(*(nodes[node][:2] for node in members[name].nodes)):.3g} mm, '
        f"which turns them by {math.degrees(math.acos(max(cosine, -1))):.0f}°"
        for name, cosine in leaning.items()
    )
    # Half a turn leaves the stiffness as it is, so the rest of the frame feels it only through loads in local axes.
    local = {
        load.member
        for case in cases.values()
        for load in case.loads
        if isinstance(load, TemperatureLoad) or (isinstance(load, LineLoad | PointLoad) and "local" in load.direction)
    }
    felt = (members[name].nodes[0] for name, cosine in leaning.items() if cosine > -_SAME_WAY or name in local)
    yield Slip(
        f"The local axes are not those of a plumb member: {few(places, separator='; ')}. "
        "The flanges, bracing and local loads turn with them. "
        "Make the member plumb, or state its angle (angle = 0 keeps these axes).",
        _joined_to(structure, along, felt).union(leaning),
    )


def _wide_spacings(structure: Structure) -> Iterator[Slip]:
    """A spacing is laid out over all the members in line that have it."""
    spaced: dict[float, set[str]] = defaultdict(set)
    for name, member in structure.members.items():
        for spacing in (brace.spacing for brace in member.bracing if brace.spacing):
            spaced[spacing].add(name)
    idle: set[str] = set()
    for spacing, names in spaced.items():
        short = {name for name in names if structure.lengths[name] < spacing - TOLERANCE}
        run_of = _runs(structure, names) if short else {}
        length: dict[str, float] = defaultdict(float)
        for name, first in run_of.items():
            length[first] += structure.lengths[name]
        idle.update(name for name in short if length[run_of[name]] < spacing - TOLERANCE)
    if idle:
        yield Slip(
            f"The brace spacing is longer than the member, so it gives no brace: "
            f"{few(name for name in structure.members if name in idle)}. Give it in the length unit, or remove it."
        )


def _runs(structure: Structure, names: set[str]) -> dict[str, str]:
    """For each of these members, one that stands for its run."""
    axes = local_axes(replace(structure, members={name: structure.members[name] for name in names}))
    meeting: dict[str, list[str]] = defaultdict(list)
    pairs: list[tuple[str, str]] = []
    for name in names:
        for node in structure.members[name].nodes:
            pairs += ((name, other) for other in meeting[node] if abs(axes[name][0] @ axes[other][0]) > _SAME_WAY)
            meeting[node].append(name)
    return connected(names, pairs)


def eccentricity_slips(structure: Structure) -> Iterator[Slip]:
    """The eccentricities that our own analysis cannot apply in full. Their moments would reach the neighbours too."""
    if names := set_off_plane(structure):
        along = nodes_along(structure)
        nodes = {node for name in names for _, node in along[name]}
        yield Slip(
            f"A plane frame cannot apply an eccentricity out of its plane: {few(names)}. "
            'Analyse it in 3D, or give type = "truss" to a pin-ended member, which then takes N e.',
            frozenset(name for name, own in along.items() if any(node in nodes for _, node in own)),
        )
    if names := not_bars(structure):
        yield Slip(
            f"N e is not applied to a truss member or tie that passes through nodes or slides at an end: "
            f"{few(names)}. Split it at the nodes, or make it a frame member.",
            frozenset(names),
        )
