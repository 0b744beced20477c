"""What lies between the forks of a line: braces that let it twist, kinks, changes of section, stools and props."""

import math
from collections.abc import Iterator

from design.restraints.geometry.lines import Line, LineRun
from design.restraints.geometry.runs import Joint
from design.restraints.geometry.vectors import dot, scaled
from design.restraints.joints.stops import FIRM
from design.restraints.lengths.restraint_points import SLIVER, LineMovement
from design.restraints.lengths.unbraced import UnbracedLengths, inner_joints, segment_at
from design.restraints.segments import Arrival, ForkSegment, Hold, Prism, Segment
from frame.model import Vector

_STRAIGHT = 1e-4  # radians: less is the rounding of coordinates


class ForkSegments:
    """Works out each segment once for all its members of one section."""

    def __init__(self, lengths: UnbracedLengths) -> None:
        self._lengths, self._network = lengths, lengths.network
        self._known: dict[tuple[object, ...], ForkSegment] = {}

    def around(self, line: Line, movement: LineMovement, up: Vector, member: str, at: float) -> ForkSegment | None:
        """At a point of a member whose + flange lies towards `up`. None if both flanges are held all along."""
        segment = segment_at(self._lengths.segments(line, movement), at).segment
        if not segment.length:
            return None
        one_bare_member = movement.side is None and len(line.members) == 1 and len(line.runs[0].run.joints) == 2
        if one_bare_member and not segment.cantilever:
            return ForkSegment(segment)
        key = line, movement, up, self._network.structure.members[member].section, segment.start
        if key not in self._known:
            holds = dict.fromkeys(self._holds(line, movement, segment))
            prisms, arrivals = self._prisms(line, segment, up, member), self._arrivals(line, segment, up)
            self._known[key] = ForkSegment(segment, tuple(holds), tuple(prisms), tuple(arrivals))
        return self._known[key]

    def _holds(self, line: Line, movement: LineMovement, segment: Segment) -> Iterator[Hold]:
        movements = {0: LineMovement("centre", movement.direction)}
        if movement.side:
            movements |= {
                side: LineMovement("lateral", movement.direction, scaled(movement.side, side)) for side in (1, -1)
            }
        for side, each in movements.items():
            points, ranges = self._lengths.along(line, each)
            for point in points:
                if point.kind in FIRM and _within(segment, point.at):
                    yield Hold(_fraction(segment, point.at), _fraction(segment, point.at), side)
            for start, end, spacing in ranges:
                if not spacing and start < segment.end - SLIVER and end > segment.start + SLIVER:
                    yield Hold(_fraction(segment, start), _fraction(segment, end), side)

    def _prisms(self, line: Line, segment: Segment, up: Vector, member: str) -> Iterator[Prism]:
        """A new one starts at each kink and each change of section."""
        last: tuple[Prism, Vector, Vector] | None = None
        for name, start, heading, side in self._members_in(line, segment, up):
            rigidities, scale = self._section(name, side, member)
            if last is None:
                yield (prism := Prism(0.0, 0.0, rigidities, scale))
            else:
                last_prism, last_heading, last_side = last
                turn = math.atan2(dot(heading, last_side) - dot(last_heading, last_side), dot(heading, last_heading))
                turn = round(turn, 6) * (abs(turn) > _STRAIGHT)
                prism = Prism(_fraction(segment, start), turn, rigidities, scale)
                if turn or (rigidities, scale) != (last_prism.rigidities, last_prism.scale):
                    yield prism
            last = prism, heading, side
        if last is None:
            yield Prism(0.0)

    def _members_in(self, line: Line, segment: Segment, up: Vector) -> Iterator[tuple[str, float, Vector, Vector]]:
        """Each with where it starts along the line, which way the line heads there, and which way is up."""
        for line_run in line.runs:
            side = line_run.bent(up)
            for name, origin, sense in map(line_run.member, line_run.run.members[:: line_run.sense]):
                low, high = sorted((origin, origin + sense * self._network.structure.lengths[name]))
                if high > segment.start + SLIVER and low < segment.end - SLIVER:
                    x, y, z = self._network.axes[name][0].tolist()
                    yield name, low, scaled((x, y, z), sense), side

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

    def _arrivals(self, line: Line, segment: Segment, up: Vector) -> Iterator[Arrival]:
        joints = inner_joints(line.runs, segment.start - SLIVER, segment.end + SLIVER)
        for line_run, joint in {
            joint.node: (line_run, joint) for line_run, joint in joints if _within(segment, joint.at)
        }.values():
            yield from self._through(line_run, joint, line_run.bent(up), _fraction(segment, joint.at))

    def _through(self, line_run: LineRun, joint: Joint, up: Vector, at: float) -> Iterator[Arrival]:
        """The stools and hangers that are rigidly joined here, and the props that end here."""
        network, nodes = self._network, self._network.structure.nodes
        for other, k in network.runs_at[joint.node]:
            arms = other.joints[k].arms
            if other is line_run.run or other.tie or (other, k) in network.kinks or abs(dot(other.axis, up)) < 0.5:
                continue
            heights = [dot(nodes[other.joints[end].node], up) - dot(nodes[joint.node], up) for end in (0, -1)]
            rigid = any(arm.spring(line_run.run.axis) for arm in arms)
            if network.hangs(other, joint.node):
                yield from (Arrival(at, round(height, 3)) for height in heights if rigid and abs(height) > SLIVER)
            elif other.standing and len(arms) == 1:
                yield Arrival(at, 0.0, 0.0 if rigid else round(sum(heights), 3))


def _within(segment: Segment, at: float) -> bool:
    """Between the forks, or at a free end."""
    start = segment.start + (-SLIVER if segment.free_start else SLIVER)
    return start < at < segment.end + (SLIVER if segment.free_end else -SLIVER)


def _fraction(segment: Segment, at: float) -> float:
    return round(min(max((at - segment.start) / (segment.end - segment.start), 0.0), 1.0), 6)
