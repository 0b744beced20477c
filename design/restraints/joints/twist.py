"""Whether a joint that holds a run sideways also stops it twisting, as a fork does."""

import math
from typing import Literal

from design.restraints.geometry.network import Network
from design.restraints.geometry.runs import Run
from design.restraints.geometry.vectors import cross, dot, unsigned
from design.restraints.joints.bracing import braces_of
from design.restraints.joints.restraints import Restraints
from design.restraints.joints.rotation import clamped_foot
from design.restraints.joints.stops import FIRM, Firmness
from frame.model import Vector

_FORK = 10.0
"""A spring this many times as stiff as the member in torsion counts as a fork."""


def acts_as(restraints: Restraints, run: Run, index: int, direction: Vector) -> Literal["lateral", "centre", "brace"]:
    """How a joint that holds a run sideways acts: as a fork ("lateral"), on the "centre" line, or as a stated brace."""
    network = restraints.network
    if run.joints[index].node in network.supports:
        return "lateral"
    kink, rigid = network.kinks.get((run, index)), _rigidly_crossed(restraints, run, index)
    sides = [(run, index, direction)]
    if kink:
        bar = kink.run.joints[kink.end].arms[0].bar
        sides.append((kink.run, kink.end, max((bar.y, bar.z), key=lambda axis: abs(dot(axis, direction)))))
    stated = any(_at_stated_brace(network, *side, rigid) for side in sides)
    if stated and not _carried(restraints, run, index, direction):
        return "brace"
    return "lateral" if rigid else "centre"


def free_to_twist(restraints: Restraints, run: Run, index: int, direction: Vector) -> bool:
    """Whether this end is a cantilever's tip that members hold sideways only."""
    if run.joints[index].node in restraints.network.supports or restraints.is_tip(run, index):
        return False
    if restraints.stops(run, direction)[index].kind not in FIRM:
        return False
    bar = run.joints[index].arms[0].bar
    across = unsigned(min((bar.y, bar.z), key=lambda axis: abs(dot(axis, direction))))
    if _across(restraints, run, index, direction) != "loose" or not restraints.stands_alone(run, index, across):
        return False
    return acts_as(restraints, run, index, direction) != "lateral"


def _rigidly_crossed(restraints: Restraints, run: Run, index: int) -> bool:
    """Whether another member must bend for the run to twist. A pinned one holds it sideways but lets it turn."""
    network = restraints.network
    kink = network.kinks.get((run, index))
    return any(
        arm.spring(run.axis)
        for other, k in network.others(run, run.joints[index].node)
        for arm in other.joints[k].arms
        if not (kink and other is kink.run)
    )


def _across(restraints: Restraints, run: Run, index: int, direction: Vector) -> Firmness | None:
    """How the joint is held along the run's other axis."""
    bar = run.joints[index].arms[0].bar
    stop = restraints.stops(run, unsigned(min((bar.y, bar.z), key=lambda axis: abs(dot(axis, direction))))).get(index)
    return stop.kind if stop else None


def _at_stated_brace(network: Network, run: Run, index: int, direction: Vector, rigid: bool) -> bool:
    """Whether the members at this joint are the brace that is stated there. Rigid bridging under a deck is more."""
    if run not in network.braced:
        return False
    joint = run.joints[index]
    stated, near = braces_of(network, run, direction), joint.arms[0].bar.depth / 2
    ranges = (each for each in stated.ranges if each.spacing or not rigid)
    return any(abs(at - joint.at) <= near for at in stated.points) or any(
        each.start - near <= joint.at <= each.end + near for each in ranges
    )


def _carried(restraints: Restraints, run: Run, index: int, direction: Vector) -> bool:
    """Whether the run rests here on something rigidly joined to it, which is no mere brace."""
    network, joint = restraints.network, run.joints[index]
    if _across(restraints, run, index, direction) in (None, "loose", "free"):
        return False
    normal, kink = cross(run.axis, direction), network.kinks.get((run, index))
    return any(
        arm.spring(run.axis)
        and (other.standing or abs(dot(other.axis, normal)) > 0.5 or _carries(restraints, run, other))
        for other, k in network.others(run, joint.node)
        for arm in other.joints[k].arms
        if not (kink and other is kink.run)
    )


def _carries(restraints: Restraints, run: Run, other: Run) -> bool:
    """Of two runs that cross, the stiffer is taken to carry the other."""
    mine, theirs = (restraints.network.bars[each.members[0].member] for each in (run, other))
    return max(theirs.EIy, theirs.EIz) > max(mine.EIy, mine.EIz)


def forked(restraints: Restraints, run: Run, index: int) -> bool:
    """Whether a rigidly joined straight beam keeps this end from twisting, as in a portal with fixed feet.

    The end may still move sideways. That leaves Mcr as it is between forks, which carry no sideways force either.
    """
    network, joint = restraints.network, run.joints[index]
    section = network.structure.section_of(joint.arms[0].bar.member.name)
    warping = (math.pi / run.length) ** 2 * section.material.E * section.gross.Iw
    needed = _FORK * (section.material.G * section.gross.It + warping) / run.length
    for beam, k in network.others(run, joint.node):
        near, across = beam.joints[k].arms[0], cross(run.axis, beam.axis)
        far = 0 if k else len(beam.joints) - 1
        spring = min(near.spring(run.axis), joint.arms[0].fixity[3])
        unbroken = all(each.continuous(run.axis) for each in beam.joints[1:-1])
        if len(beam.joints[k].arms) > 1 or dot(across, across) < 0.5 or not spring or not unbroken:
            continue
        rigidity = min(min(arm.bar.EIy, arm.bar.EIz) for each in beam.joints for arm in each.arms)
        direction = unsigned(max((near.bar.y, near.bar.z), key=lambda d: abs(dot(d, across))))
        posts = (post for post, _ in network.others(beam, beam.joints[far].node) if post.standing)
        if needed * (beam.length / (2 * rigidity) + 1 / spring) <= 1 and (
            restraints.stops(beam, direction)[far].kind in ("fixed", "held")
            or any(clamped_foot(network, post, cross(post.axis, direction)) for post in posts)
        ):
            return True
    return False
