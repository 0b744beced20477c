"""What lies between the forks of a line: braces that let it twist, kinks, changes of section, stools and props."""

import math
from collections.abc import Iterator

from design.restraints.connectivity import Connectivity, inner_joints, piece_at
from design.restraints.lines import Leg, Line
from design.restraints.marks import SLIVER, Mode
from design.restraints.runs import Joint
from design.restraints.segments import Arrival, ForkSegment, Hold, Part, Segment
from design.restraints.vectors import dot, scaled
from frame.model import Vector

_STRAIGHT = 1e-4  # radians: less is the rounding of coordinates


class ForkSpans:
    """Works out each span once for all its members of one section."""

    def __init__(self, connectivity: Connectivity) -> None:
        self._connectivity, self._network = connectivity, connectivity.network
        self._known: dict[tuple[object, ...], ForkSegment] = {}

    def around(self, path: Line, mode: Mode, up: Vector, member: str, at: float) -> ForkSegment | None:
        """The span at a point of a member whose + flange lies towards `up`. None if both flanges are held all along."""
        span = piece_at(self._connectivity.pieces(path, mode), at).span
        if not span.length:
            return None
        if mode.side is None and len(path.links) == 1 and len(path.legs[0].run.joints) == 2 and not any(span[3:5]):
            return ForkSegment(span)
        key = path, mode, up, self._network.structure.members[member].section, span.start
        if key not in self._known:
            holds = dict.fromkeys(self._holds(path, mode, span))
            parts, arrivals = self._parts(path, span, up, member), self._arrivals(path, span, up)
            self._known[key] = ForkSegment(span, tuple(holds), tuple(parts), tuple(arrivals))
        return self._known[key]

    def _holds(self, path: Line, mode: Mode, span: Segment) -> Iterator[Hold]:
        modes = {0: Mode("centre", mode.direction)}
        if mode.side:
            modes |= {side: Mode("lateral", mode.direction, scaled(mode.side, side)) for side in (1, -1)}
        for side, each in modes.items():
            points, stretches = self._connectivity.marks(path, each)
            for point in points:
                if point.kind in ("fixed", "held", "elastic") and _within(span, point.at):
                    yield Hold(_fraction(span, point.at), _fraction(span, point.at), side)
            for start, end, spacing in stretches:
                if not spacing and start < span.end - SLIVER and end > span.start + SLIVER:
                    yield Hold(_fraction(span, start), _fraction(span, end), side)

    def _parts(self, path: Line, span: Segment, up: Vector, member: str) -> Iterator[Part]:
        network, structure = self._network, self._network.structure
        last: tuple[Part, Vector, Vector] | None = None
        for leg in path.legs:
            side = leg.bent(up)
            for link in map(leg.link, leg.run.links[:: leg.sense]):
                low, high = sorted((link.origin, link.origin + link.sense * structure.lengths[link.member]))
                if high <= span.start + SLIVER or low >= span.end - SLIVER:
                    continue
                x, y, z = network.axes[link.member][0].tolist()
                heading = scaled((x, y, z), link.sense)
                turn = math.atan2(dot(heading, last[2]) - dot(last[1], last[2]), dot(heading, last[1])) if last else 0.0
                turn = round(turn, 6) * (abs(turn) > _STRAIGHT)
                part = Part(_fraction(span, low) if last else 0.0, turn, *self._section(link.member, side, member))
                if not last or turn or part[2:] != last[0][2:]:
                    yield part
                last = part, heading, side
        if not last:
            yield Part(0.0)

    def _section(self, name: str, up: Vector, member: str) -> tuple[tuple[float, float, float] | None, float]:
        """The rigidities and the scale of one member, as seen from another."""
        structure, bar = self._network.structure, self._network.bars[name]
        section, own = structure.section_of(name), structure.section_of(member)
        gross, material = section.gross, section.material
        facing = dot(bar.y if gross.wide else bar.z, up)
        if section is own and abs(facing) > 0.99:
            return None, math.copysign(1, facing)
        principal = gross.turned(gross.principal_angle) if gross.skew else gross
        weak, strong = sorted((principal.Iy, principal.Iz))
        lateral = 1 / (facing**2 / weak + (1 - facing**2) / strong)
        scale = math.copysign(bar.depth / self._network.bars[member].depth, facing)
        return (material.E * lateral, material.G * gross.It, material.E * gross.Iw), scale

    def _arrivals(self, path: Line, span: Segment, up: Vector) -> Iterator[Arrival]:
        joints = inner_joints(path.legs, span.start - SLIVER, span.end + SLIVER)
        for leg, joint in {joint.node: (leg, joint) for leg, joint in joints if _within(span, joint.at)}.values():
            yield from self._through(leg, joint, leg.bent(up), _fraction(span, joint.at))

    def _through(self, leg: Leg, joint: Joint, up: Vector, at: float) -> Iterator[Arrival]:
        network, nodes = self._network, self._network.structure.nodes
        for other, k in network.sides[joint.node]:
            arms = other.joints[k].arms
            if other is leg.run or other.tie or (other, k) in network.kinks or abs(dot(other.axis, up)) < 0.5:
                continue
            reach = [dot(nodes[other.joints[end].node], up) - dot(nodes[joint.node], up) for end in (0, -1)]
            rigid = any(arm.spring(leg.run.axis) for arm in arms)
            if network.hangs(other, joint.node):
                yield from (Arrival(at, round(height, 3)) for height in reach if rigid and abs(height) > SLIVER)
            elif other.standing and len(arms) == 1:
                yield Arrival(at, 0.0, 0.0 if rigid else round(sum(reach), 3))


def _within(span: Segment, at: float) -> bool:
    """Between the forks, or at a free end."""
    start = span.start + (-SLIVER if span.free_start else SLIVER)
    return start < at < span.end + (SLIVER if span.free_end else -SLIVER)


def _fraction(span: Segment, at: float) -> float:
    return round(min(max((at - span.start) / (span.end - span.start), 0.0), 1.0), 6)
