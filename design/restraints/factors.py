"""The effective length factors of one span: K1 with its ends held, K2 with them free to sway."""

import math
from collections.abc import Sequence
from typing import NamedTuple

from design.restraints.charts import braced_factor, sway_factor
from design.restraints.restraints import Kind, Restraints
from design.restraints.runs import Joint, Run
from design.restraints.segments import Factor
from design.restraints.stiffness import clamped
from frame.model import Vector

G_FIXED = 1.0
G_RELEASED = 10.0
_BACK_SPAN = 0.7
"""An overhang a, with a back span b under the same force, buckles over about 2 a + 0.7 b."""
LEANING = (
    "It may lean on other columns, whose K2 leaves out its load. "
    "Use a second-order analysis with sway imperfections, or overwrite their K2."
)
_UNHELD = ("resting", "loose", "free")


class End(NamedTuple):
    """One end of a span."""

    at: float
    kind: Kind
    joint: Joint | None  # None at a brace
    beyond: float  # the length of the next span of the run; 0 where there is none
    run: Run
    axis: Vector  # that it turns about as the span buckles


class Factors(NamedTuple):
    K1: Factor
    K2: Factor
    sway: bool = False  # K2 comes from a mode in which one end moves
    warning: str = ""  # unless the analysis covers sway


_BEAM = Factor(1.0, "auto", "not a column")
_PINNED = Factor(1.0, "auto", "neither end is restrained against rotation")
_BRACED = Factor(1.0, "auto", "supports or bracing hold both ends")
_UNANALYSED = Factor(1.0, "auto", "taken as held out of the frame's plane")
_UNBROKEN = Factor(1.0, "auto", "continuously braced")
CONTINUOUS = Factors(_UNBROKEN, _UNBROKEN)


def span_factors(
    frame: Restraints, run: Run, unanalysed: bool, a: End, b: End, hinges: Sequence[float], joined: bool
) -> Factors:
    """`unanalysed` is out of a plane frame's plane. Between the ends lie `hinges`, and members may be `joined`."""
    length = b.at - a.at
    if unanalysed and not {a.kind, b.kind} & {"free", "loose"}:
        return Factors(_UNANALYSED, _UNANALYSED)
    if unanalysed:  # only the tip moves
        a, b = (end._replace(kind="free" if end.kind in ("free", "loose") else "fixed") for end in (a, b))
    if hinges:
        return _hinged(frame, a, b, hinges)
    ends = ((a, 1), (b, -1))
    leaning = LEANING if run.standing and not unanalysed and not a.kind == b.kind == "fixed" else ""
    arms = [end.joint.arm(sense) if end.joint else None for end, sense in ends]
    pinned = (arm and not arm.spring(end.axis) for arm, end in zip(arms, (a, b), strict=True))
    if all(pinned) and "free" not in (a.kind, b.kind):
        released = Factor(1.0, "auto", "both ends are released")
        return Factors(released, released, warning=leaning)
    tips = [end.kind in (_UNHELD if run.column else _UNHELD[1:]) for end in (a, b)]
    if not run.column and not any(tips):
        return Factors(_BEAM, _BEAM)
    G = [_stiffness_ratio(frame, end, sense, length) for end, sense in ends]
    ratios = " and ".join("infinity" if math.isinf(value) else f"{value:.2f}" for value in G)
    K1 = Factor(braced_factor(*G), "auto", f"braced chart with G = {ratios}") if run.column else _BEAM
    if a.kind == b.kind == "fixed":
        return Factors(K1, _BRACED)
    if tips[0] != tips[1]:
        (tip, root), (G_tip, G_root) = ((a, b), G) if tips[0] else ((b, a), G[::-1])
        if tip.kind == "free" and G_tip < G_RELEASED:  # a guided end
            return Factors(K1, Factor(sway_factor(*G), "auto", f"sway chart with G = {ratios}"), sway=True)
        overhang = root.beyond and (root.joint is None or root.joint.continuous(root.axis))
        if tip.kind == "free" or not run.column or (overhang and min(G) == math.inf):
            return Factors(K1, _cantilever(root, G_root, length), sway=True)
    if run.column and min(G) < math.inf:
        return Factors(K1, Factor(sway_factor(*G), "auto", f"sway chart with G = {ratios}"), sway=True)
    if run.column and any(tips) and joined:
        return Factors(K1, Factor(2.0, "auto", "held against rotation only by members along its length"), sway=True)
    if a.kind == b.kind == "free":
        return Factors(K1, Factor(2.0, "auto", "neither end is held"), sway=True)
    return Factors(K1, _PINNED if run.column else _BEAM, warning=leaning)


def _stiffness_ratio(frame: Restraints, end: End, sense: int, length: float) -> float:
    """G: EI / L of the columns at a joint over that of its beams."""
    network, joint, run, axis = frame.network, end.joint, end.run, end.axis
    if joint is None or not (arm := joint.arm(sense)):
        return math.inf
    if not (spring := arm.spring(axis)):
        return G_RELEASED
    columns = own = arm.bar.rigidity(axis) / length
    if end.beyond and (next_arm := joint.arm(-sense)) and next_arm.spring(axis):
        columns += next_arm.bar.rigidity(axis) / end.beyond
    for other, k in network.others(run, joint.node) if run.column else ():
        if other.column:
            columns += sum(a.bar.rigidity(axis) / other.length for a in other.joints[k].arms if a.spring(axis))
    # The charts give a beam the stiffness 6 EI / L. No support counts as better than a fixed one.
    support = min(network.support_stiffness(joint.node, axis, rotation=True) / 6, columns / G_FIXED)
    beams = frame.beams.at(run, joint.node, axis) + support
    if not run.column:
        for other, k in network.others(run, joint.node):
            if other.column:  # as a beam pinned at its far end
                beams += sum(a.bar.rigidity(axis) / other.length / 2 for a in other.joints[k].arms if a.spring(axis))
    return columns / beams + 6 * own / spring if beams > 1e-9 * columns else math.inf


def _cantilever(root: End, G: float, length: float) -> Factor:
    found = []
    if math.isfinite(G):
        found.append(Factor(sway_factor(G, math.inf), "auto", f"cantilever: sway chart with G = {G:.2f} at its root"))
    if root.beyond and (root.joint is None or root.joint.continuous(root.axis)):
        K = 2 + _BACK_SPAN * root.beyond / length
        found.append(Factor(K, "auto", "overhang: 2 + 0.7 times the back span over its length"))
    return min(found, default=Factor(2.0, "auto", "cantilever"))


def _hinged(frame: Restraints, a: End, b: End, hinges: Sequence[float]) -> Factors:
    """A span with hinges that nothing holds: each stub beside a hinge is a cantilever on which the rest leans."""
    length, found = b.at - a.at, []
    for end, sense, hinge in ((a, 1, hinges[0]), (b, -1, hinges[-1])):
        arm, run, axis = end.joint.arm(sense) if end.joint else None, end.run, end.axis
        if end.kind == "free" or (arm and not arm.spring(axis)):
            continue
        back = end.beyond if end.joint is None or end.joint.continuous(axis) else 0.0
        if back or (end.joint and clamped(frame.network, run, end.joint.node, axis)):
            stub = abs(hinge - end.at)
            link = (hinges[-1] - hinges[0]) / 2 or length - stub
            found.append(math.pi * stub * math.sqrt((stub + back) / 3 * (1.2 / stub + 1 / link)) / length)
    K1 = Factor(1.0, "auto", "the span has a hinge")
    if len(found) < len(hinges):
        warning = "Hinges in its line leave it free to fold sideways. K2 = 2 is assumed; brace the hinges."
        return Factors(K1, Factor(2.0, "auto", "hinges that nothing holds"), True, warning)
    K2 = max(1.0, max(found) if len(hinges) > 1 else min(found))
    return Factors(K1, Factor(K2, "auto", "a hinge within the span leans on the cantilever beside it"), True)
