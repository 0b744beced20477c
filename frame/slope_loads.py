"""Sheeting carries the component of spread weight in its own plane to the rafters, past the purlins."""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace

import numpy as np

from frame.arrays import Floats
from frame.forces import Solution
from frame.geometry import local_axes, nodes_along
from frame.loads import LineLoad, Load, NodeLoad
from frame.model import Structure
from frame.paging import copied
from frame.supports import axes_of

LEVEL = 1e-6
"""A member whose y has less of a vertical component has no load down the slope."""
_PARALLEL = 0.999

Anchors = list[tuple[float, str]]
"""The nodes that carry a line of purlins, each with its distance from one member's first node, in order."""


class SlopeLoads:
    def __init__(self, structure: Structure, axes: Mapping[str, Floats]) -> None:
        self._structure, self._axes = structure, axes
        sloping = [name for name, each in structure.members.items() if each.sheeting and abs(axes[name][1, 2]) > LEVEL]
        self._anchors: dict[str, Anchors] = {}
        if sloping and not structure.settings.plane:
            self._along, self._meeting = nodes_along(structure), defaultdict(list)
            for name, nodes in self._along.items():
                for _, node in nodes:
                    self._meeting[node].append(name)
            self._anchors = {name: anchors for name in sloping if (anchors := self._anchors_of(name))}

    def added_to(self, loads: Sequence[Load]) -> Sequence[Load]:
        """The loads of one case, with the sheeting's hold on each purlin and its push on the rafters."""
        if not self._anchors:
            return loads
        lines = [each for each in loads if isinstance(each, LineLoad) and not each.moment]
        # A pressure arrives as its global components, and its Z is no weight.
        inclined = {_place(each) for each in lines if each.direction in ("X", "Y")}
        weights = (each for each in lines if each.direction == "Z" and _place(each) not in inclined)
        return [*loads, *(new for each in weights if each.member in self._anchors for new in self._moved(each))]

    def _moved(self, load: LineLoad) -> Iterator[Load]:
        (x, y, _), length = self._axes[load.member], self._structure.lengths[load.member]
        share = float(y[2] * (np.hypot(x[0], x[1]) if load.projected else 1.0))
        yield replace(load, direction="local y", w=(-share * load.w[0], -share * load.w[1]), projected=False)
        (start, w_start), (end, w_end) = sorted(zip((load.start * length, load.end * length), load.w, strict=True))
        # Simpson's rule between the anchors is exact for the reactions of simple spans.
        cuts = np.array([start, *(at for at, _ in self._anchors[load.member] if start < at < end), end])
        at, widths = np.r_[cuts[:-1], (cuts[:-1] + cuts[1:]) / 2, cuts[1:]], np.diff(cuts)
        forces = share * np.interp(at, [start, end], [w_start, w_end]) * np.r_[widths, 4 * widths, widths] / 6
        places, nodes = zip(*self._anchors[load.member], strict=True)
        for node, unit in zip(nodes, np.eye(len(nodes)), strict=True):
            if reaction := float(np.interp(at, places, unit) @ forces):
                Fx, Fy, Fz = (reaction * y).tolist()
                yield NodeLoad(node, (Fx, Fy, Fz, 0.0, 0.0, 0.0))

    def _anchors_of(self, name: str) -> Anchors:
        """Those on the member, and the next beyond each end where the line goes on without one."""
        structure, (x, y, _) = self._structure, self._axes[name]
        found, seen, waiting = set(), {name}, [name]
        while waiting:
            for _, node in self._along[waiting.pop()]:
                beams = [other for other in self._meeting[node] if structure.members[other].type != "tie"]
                onward = {other for other in beams if abs(self._axes[other][0] @ x) > _PARALLEL}
                held = np.array(structure.supports.get(node, (0, 0, 0))[:3]) > 0
                if len(onward) < len(beams) or np.abs((axes_of(structure, node) @ y)[held]).max(initial=0) > 0.1:
                    found.add(node)
                else:
                    waiting += sorted(onward - seen)
                    seen |= onward
        origin = structure.nodes[structure.members[name].nodes[0]]
        return sorted((float(np.subtract(structure.nodes[node], origin) @ x), node) for node in found)


def _place(load: LineLoad) -> tuple[str, float, float]:
    return load.member, load.start, load.end


def held_in_plane(structure: Structure, solution: Solution) -> Solution:
    """A plane frame bends a tilted purlin about both its axes. The sheeting takes the part in its own plane."""
    plane, sheeted = structure.settings.plane, [name for name, each in structure.members.items() if each.sheeting]
    if not (plane and sheeted):
        return solution
    axes, normal = local_axes(structure), next(k for k, axis in enumerate("XYZ") if axis not in plane)
    forces, values = solution.forces, copied(solution.forces.values)
    for name in sheeted:
        if abs(axes[name][1, normal]) > abs(axes[name][2, normal]) and abs(axes[name][0, normal]) < 1e-3:
            values[[1, 5], :, forces.stations(name)] = 0
    return replace(solution, forces=replace(forces, values=values))
