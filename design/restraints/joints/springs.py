"""Springs, and members in bending, hold a run where they are much stiffer than the run itself."""

import math
from bisect import bisect_left, bisect_right

from design.restraints.geometry.network import SLIGHT, Network
from design.restraints.geometry.runs import Run
from design.restraints.geometry.vectors import cross, dot, unsigned
from design.restraints.joints.rotation import clamped
from design.restraints.joints.stops import Stop, Stops
from frame.model import Vector

STIFFER = math.pi**2 / 3
"""A spring at mid-span is a full brace from 16 pi² EI / L³, which is this many times the member's own 48 EI / L³."""
_TIERS = 3  # rafters carry purlins, which carry battens

_Held = dict[tuple[Run, Vector], list[int]]
"""The joints that have a stop, in order along the run."""


def add_elastic_stops(network: Network, stops: Stops) -> None:
    """A tier at a time, each on what was held before it, so that the order of the runs does not matter."""
    for _ in range(_TIERS):
        held = {key: sorted(own) for key, own in stops.items()}
        found = []
        for (run, direction), own in stops.items():
            for index, joint in enumerate(run.joints):
                if index in own or any(arm.slides(direction) for arm in joint.arms):
                    continue
                spring = network.support_stiffness(joint.node, network.in_plane(direction))
                if not network.out_of_plane(direction):
                    others = network.others(run, joint.node)
                    spring += sum(_offered(network, stops, held, other, k, direction) for other, k in others)
                if spring and spring >= STIFFER * _own_stiffness(network, run, index, direction, held[run, direction]):
                    found.append((own, index, Stop("elastic", spring)))
        for own, index, stop in found:
            own[index] = stop
        if not found:
            return


def _offered(network: Network, stops: Stops, held: _Held, run: Run, index: int, direction: Vector) -> float:
    """The stiffness in bending that a run offers at one of its joints, along any direction."""
    arm = run.joints[index].arms[0]
    if run.tie or arm.slides(direction) or dot(run.axis, direction) ** 2 > 1 - SLIGHT:
        return 0.0
    flexibility = 0.0
    for across in (unsigned(arm.bar.y), unsigned(arm.bar.z)):
        if (share := dot(across, direction) ** 2) > SLIGHT:
            if not (stiffness := _own_stiffness(network, run, index, across, held[run, across])):
                return 0.0
            # A run is no stiffer than the springs on either side that carry it, as a purlin on cantilevers.
            before, after = _nearest_held(held[run, across], index)
            beneath = sum(stops[run, across][k].spring for k in (*before[:1], *after[:1]))
            flexibility += share / min(stiffness, beneath)
    return 1 / flexibility if flexibility else 0.0


def _nearest_held(held: list[int], index: int) -> tuple[list[int], list[int]]:
    """Up to two held joints before this one and two after it, the nearest first."""
    low, high = bisect_left(held, index), bisect_right(held, index)
    return held[max(low - 2, 0) : low][::-1], held[high : high + 2]


def _own_stiffness(network: Network, run: Run, index: int, direction: Vector, held: list[int]) -> float:
    """A run's bending stiffness at a joint: as a simple span between its other stops, a cantilever or an overhang."""
    joints, axis = run.joints, cross(run.axis, direction)
    before, after = _nearest_held(held, index)
    EI, here = min(arm.bar.rigidity(axis) for arm in joints[index].arms), joints[index].at
    if before and after:
        a, b = here - joints[before[0]].at, joints[after[0]].at - here
        return 3 * EI * (a + b) / (a * b) ** 2
    if not (side := before or after):
        return 0.0
    root = joints[side[0]]
    length, arm = abs(here - root.at), root.arm(1 if before else -1)
    if arm and arm.spring(axis) and clamped(network, run, root.node, axis):
        spring = min(arm.spring(axis), network.support_stiffness(root.node, axis, rotation=True) or math.inf)
        return 1 / (length**3 / (3 * EI) + length**2 / spring)
    if len(side) > 1 and root.continuous(axis):
        return 3 * EI / (length**2 * abs(here - joints[side[1]].at))
    return 0.0
