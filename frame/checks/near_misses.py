"""Nodes that lie close to a member without being joined to it."""

import heapq
import math
from collections import defaultdict
from collections.abc import Iterator, Mapping
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from frame.arrays import ranges
from frame.geometry import Along
from frame.model import Structure

_NEAR = 50.0  # mm
_JOINT = 200.0  # mm: members that lead from the node to its neighbour within this length belong to the joint
_WEDGE = 25.0  # times the gap: the same for members that close in on each other, as the chords at a truss's heel do


class NearMiss(NamedTuple):
    node: str
    member: str
    gap: float
    other: str | None  # the member's node that it all but meets, if there is one


def near_misses(structure: Structure, along: Along) -> list[NearMiss]:
    """The closest for each node. Two nodes that miss each other count once."""
    neighbours: dict[str, list[tuple[float, str]]] = defaultdict(list)
    meeting: dict[str, set[str]] = defaultdict(set)
    for name, nodes in along.items():
        for (x0, a), (x1, b) in pairwise(nodes):
            neighbours[a].append((x1 - x0, b))
            neighbours[b].append((x1 - x0, a))
            meeting[a].add(name)
            meeting[b].add(name)
    found: dict[str, NearMiss] = {}
    for gap, node, name, x in sorted(_close(structure, along, [*dict.fromkeys([*neighbours, *structure.supports])])):
        member, own = structure.members[name], [structure.members[each] for each in meeting[node]]
        if node in found or not member.connect or (own and not any(each.connect for each in own)):
            continue
        loose_end = len(neighbours[node]) < 2 and node not in structure.supports
        if member.type == "tie" and not loose_end:
            continue  # a rod or strap passes by
        nearest = min(along[name], key=lambda each: abs(each[0] - x))[1]
        between = math.dist(structure.nodes[node], structure.nodes[nearest])
        other = nearest if between <= _NEAR else None
        if other and node in structure.supports and other in structure.supports and own:
            continue  # each stands on its own support
        ways = _ways(neighbours, node, _JOINT if loose_end else max(_JOINT, _WEDGE * gap))
        if any(ways[each] >= abs(at - x) for at, each in along[name] if each in ways):
            continue  # short members join the two
        if not (other in found and found[other].other == node):
            found[node] = NearMiss(node, name, between if other else gap, other)
    return list(found.values())


def _close(structure: Structure, along: Along, names: list[str]) -> Iterator[tuple[float, str, str, float]]:
    """Each node near a member that it is not on: the gap, the node, the member and the distance along it."""
    points = np.array([structure.nodes[name] for name in names], dtype=float).reshape(-1, 3)
    # With the nodes sorted along each global axis, those within a member's extent follow one another.
    order = np.argsort(points, axis=0, kind="stable").T
    keys = np.take_along_axis(points.T, order, axis=1)
    members = list(structure.members)
    ends = np.array([[structure.nodes[node] for node in m.nodes] for m in structure.members.values()], dtype=float)
    first = np.array([keys[k].searchsorted(ends[:, :, k].min(axis=1) - _NEAR) for k in range(3)])
    count = np.array([keys[k].searchsorted(ends[:, :, k].max(axis=1) + _NEAR, "right") for k in range(3)]) - first
    # Each member looks along the axis that leaves it the fewest nodes, and many members look at once.
    side = count.argmin(axis=0)
    first, count = np.choose(side, first), np.choose(side, count)
    for batch in np.array_split(np.arange(len(members)), 1 + count.sum() // 200_000):
        in_batch, rank = ranges(first[batch], first[batch] + count[batch])
        member = batch[in_batch]
        node = order[side[member], rank]
        to_node, axis = points[node] - ends[member, 0], ends[member, 1] - ends[member, 0]
        t = (np.einsum("ij,ij->i", to_node, axis) / np.einsum("ij,ij->i", axis, axis)).clip(0, 1)
        gap = np.linalg.norm(to_node - t[:, None] * axis, axis=1)
        for k in np.flatnonzero(gap <= _NEAR).tolist():
            name, near = members[member[k]], names[node[k]]
            if all(near != each for _, each in along[name]):
                yield float(gap[k]), near, name, float(t[k]) * structure.lengths[name]


def _ways(neighbours: Mapping[str, list[tuple[float, str]]], start: str, limit: float) -> dict[str, float]:
    """The nodes that members lead to within a length, and how much of that length is left at each."""
    left: dict[str, float] = {}
    queue = [(0.0, start)]
    while queue:
        gone, node = heapq.heappop(queue)
        if node not in left:
            left[node] = limit - gone
            for step, onward in neighbours.get(node, ()):
                if gone + step <= limit:
                    heapq.heappush(queue, (gone + step, onward))
    return left
