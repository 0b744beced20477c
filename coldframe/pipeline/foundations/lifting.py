"""The part of a load case that lifts a support, which EQU factors apart from the part that presses it down.

By Müller-Breslau's principle, a load lifts a support if it does work while that support alone is raised.
"""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from itertools import chain, pairwise
from typing import NamedTuple

import numpy as np

from coldframe.pipeline.kept.solves import analyse_cases
from coldframe.pipeline.running import Running
from design.codes.common.service.gauges import locate
from frame.analysis.loads.tables import LoadRows, tabulate
from frame.analysis.matrices import sums
from frame.arrays import Floats, Indices
from frame.geometry import local_axes
from frame.loads import Direction, LineLoad, Load, LoadCase, NodeLoad, PointLoad, Settlement
from frame.model import Structure

_PARTS = 16  # of a line load, over each of which the influence is taken as straight
_SLIGHT = 1e-3  # of a load that reaches the support
_AXES: tuple[Direction, ...] = ("X", "Y", "Z")


class LiftingPart(NamedTuple):
    case: LoadCase
    lift: float  # the upward pull on the support, in first order


class Influences:
    def __init__(self, structure: Structure, supports: Sequence[str], running: Running) -> None:
        """Ties count as taut."""
        self._structure, self._supports, self._axes = structure, supports, local_axes(structure)
        bars = {n: replace(m, type="truss", prestress=0.0) for n, m in structure.members.items() if m.type == "tie"}
        raised = {node: LoadCase(node, "other", (Settlement(node, (0, 0, 1, 0, 0, 0)),)) for node in supports}
        taut = replace(structure, members={**structure.members, **bars})
        self._solution = analyse_cases(taut, raised, wanted="shapes", **vars(running))

    def _work(self, members: Indices, fractions: Floats, forces: Floats) -> Iterator[Floats]:
        """For each support in turn, what each force does as it is raised. `forces` are (points, 3) in global axes."""
        solved = self._solution.forces
        assert solved.displacements is not None
        left, t, _ = locate(solved, members, fractions * np.array(list(self._structure.lengths.values()))[members])
        local = np.einsum("nij,nj->in", np.array(list(self._axes.values()))[members], forces)
        on_left, on_right = local * (1 - t), local * t
        for moved in solved.displacements.swapaxes(0, 1):
            yield (moved.take(left, axis=1) * on_left + moved.take(left + 1, axis=1) * on_right).sum(axis=0)

    def parts(self, case: LoadCase) -> Mapping[str, LiftingPart]:
        """By support. Only forces are parted, and moments and imposed movements are not."""
        tables = tabulate(self._structure, {case.name: case}, self._axes)
        found: list[list[tuple[Load, float]]] = [[] for _ in self._supports]
        lines = self._lines(_merged(tables.lines))
        for row, load, lift in chain(self._nodal(tables.nodal), self._points(tables.points), lines):
            found[row].append((load, lift))
        return {
            node: LiftingPart(
                LoadCase(f"{case.name} lifting {node}", "other", tuple(load for load, _ in own)),
                sum(lift for _, lift in own),
            )
            for node, own in zip(self._supports, found, strict=True)
        }

    def _nodal(self, loads: LoadRows) -> Iterator[tuple[int, Load, float]]:
        nodes = list(self._structure.nodes)
        for target, force in zip(loads.target.tolist(), loads.values[:, :3], strict=True):
            work = self._solution.displacements[nodes[target]][:, :3] @ force
            Fx, Fy, Fz = force.tolist()
            for row in np.flatnonzero(work > _SLIGHT * np.linalg.norm(force)).tolist():
                yield row, NodeLoad(nodes[target], (Fx, Fy, Fz, 0, 0, 0)), work[row]

    def _points(self, loads: LoadRows) -> Iterator[tuple[int, Load, float]]:
        members, forces = list(self._structure.members), loads.values[:, 1:4]
        for row, work in enumerate(self._work(loads.target, loads.values[:, 0], forces)):
            for k in np.flatnonzero(work > _SLIGHT * np.linalg.norm(forces, axis=1)).tolist():
                for count, axis in enumerate(np.flatnonzero(forces[k]).tolist()):
                    load = PointLoad(members[loads.target[k]], _AXES[axis], forces[k, axis], loads.values[k, 0])
                    yield row, load, 0.0 if count else work[k]

    def _lines(self, loads: LoadRows) -> Iterator[tuple[int, Load, float]]:
        if not len(loads.target):
            return
        members, t = list(self._structure.members), np.linspace(0, 1, _PARTS + 1)
        starts, covered = loads.values[:, 0], loads.values[:, 1] - loads.values[:, 0]
        first, rise = loads.values[:, 2:5], loads.values[:, 8:11] - loads.values[:, 2:5]
        w = first[:, None] + rise[:, None] * t[:, None]
        slight = _SLIGHT * np.abs(w).max(axis=(1, 2))
        part = covered * np.array(list(self._structure.lengths.values()))[loads.target] / _PARTS
        stated = list(zip(*(each.tolist() for each in (loads.target, starts, covered, first, rise)), strict=True))
        fractions = starts[:, None] + covered[:, None] * t
        for row, at_points in enumerate(self._work(loads.target.repeat(len(t)), fractions.ravel(), w.reshape(-1, 3))):
            work = at_points.reshape(fractions.shape)
            lifting = np.flatnonzero(work.max(axis=1) > slight)
            lifts = np.trapezoid(work[lifting].clip(0)) * part[lifting]
            for k, own, lift in zip(lifting.tolist(), work[lifting].tolist(), lifts.tolist(), strict=True):
                member, start, span, w_start, w_rise = stated[k]
                for a, b in _positive_ranges(own):
                    for axis, w0, dw in zip(_AXES, w_start, w_rise, strict=True):
                        if w0 or dw:
                            ends = start + span * a, start + span * b
                            yield row, LineLoad(members[member], axis, (w0 + dw * a, w0 + dw * b), *ends), lift
                            lift = 0.0  # it is that of the whole load


def _merged(lines: LoadRows) -> LoadRows:
    """Loads that differ only in size are one, as are a purlin's weight and that of the roof on each side of it."""
    ranges, w = lines.values[:, :2], lines.values[:, 2:]
    shapes = w / np.abs(w).max(axis=1, keepdims=True, initial=1e-300)
    keys = np.column_stack([lines.target, ranges, shapes]).round(12)
    _, first, alike = np.unique(keys, axis=0, return_index=True, return_inverse=True)
    values = np.hstack([ranges[first], sums(alike.ravel(), w, len(first))])
    return LoadRows(lines.case[first], lines.target[first], values)


def _positive_ranges(values: list[float]) -> Iterator[tuple[float, float]]:
    """As fractions, for values at equal steps."""
    if min(values) >= 0:
        yield 0.0, 1.0
        return
    steps = [(k, a, b) for k, (a, b) in enumerate(pairwise(values)) if (a > 0) != (b > 0)]
    cuts = [*[0.0] * (values[0] > 0), *(round((k + a / (a - b)) / _PARTS, 3) for k, a, b in steps), 1.0]
    yield from ((a, b) for a, b in zip(cuts[::2], cuts[1::2], strict=False) if b > a)
