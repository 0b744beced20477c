"""What `bracing` means to the analysis.

It takes no load and adds no stiffness. It only removes the second-order effect of the movement that it prevents:
sideways bowing of a chain of braced members between the nodes that anchor the chain. The chain still leans with its
anchors, so the frame's sway keeps its P-Delta.
"""

import math
from collections import defaultdict
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from frame.arrays import Floats
from frame.geometry import TOLERANCE
from frame.model import Member, Structure

_ACROSS = 0.1  # cosine beyond which a member or a support acts along a direction
_PARALLEL = 0.999

Piece = tuple[str, int]
"""A member, and which of the stretches between its connected nodes."""


@dataclass(frozen=True, eq=False)
class Chain:
    anchors: tuple[str, str]  # the same node twice if the chain cannot lean
    lean: Floats  # the lateral direction over the chain's length


def _braces(member: Member, length: float, start: float, end: float) -> list[float]:
    """Where the member is braced between two distances. Continuous bracing gives its ends and its middle."""
    found = []
    for entry in member.bracing:
        found += [at * length for at in entry.at]
        if entry.spacing:
            step = max(entry.spacing, length / 1000)
            count = math.ceil(length / step - 0.01) - 1
            found += [length / 2 + (k - (count - 1) / 2) * step for k in range(count)]
        if entry.continuous:
            low, high = max(entry.continuous[0] * length, start), min(entry.continuous[1] * length, end)
            found += [low, (low + high) / 2, high] if low < high else []
    return [x for x in found if start - TOLERANCE <= x <= end + TOLERANCE]


class _Pieces:
    def __init__(
        self, structure: Structure, axes: Mapping[str, Floats], along: Mapping[str, list[tuple[float, str]]]
    ) -> None:
        self.structure, self.axes = structure, axes
        self.meeting: dict[str, list[Piece]] = defaultdict(list)
        self.ends: dict[Piece, tuple[str, str]] = {}
        self.spans: dict[Piece, tuple[float, float]] = {}
        for name, nodes in along.items():
            for k, ((x0, start), (x1, end)) in enumerate(pairwise(nodes)):
                self.ends[name, k], self.spans[name, k] = (start, end), (x0, x1)
                self.meeting[start].append((name, k))
                self.meeting[end].append((name, k))
        self.in_diaphragm = {node for diaphragm in structure.diaphragms.values() for node in diaphragm.nodes}

    def held(self, node: str, y: Floats) -> bool:
        if node in self.in_diaphragm or any(abs(self.axes[name][0] @ y) > _ACROSS for name, _ in self.meeting[node]):
            return True
        return any(
            k and abs(share) > _ACROSS for k, share in zip(self.structure.supports.get(node, ()), y, strict=False)
        )

    def parallel(self, first: Piece, second: Piece, axis: int) -> bool:
        return bool(abs(self.axes[first[0]][axis] @ self.axes[second[0]][axis]) > _PARALLEL)

    def length(self, pieces: list[Piece]) -> float:
        return sum(self.spans[piece][1] - self.spans[piece][0] for piece in pieces)

    def follow(self, first: Piece, joins: Callable[[Piece, Piece, str], bool]) -> tuple[list[Piece], list[str]]:
        """The pieces that go on from this one through nodes that nothing holds sideways, and the two last nodes."""
        y, pieces, ends = self.axes[first[0]][1], [first], []
        for node in self.ends[first]:
            piece = first
            while not self.held(node, y):
                onward = [
                    p for p in self.meeting[node] if p != piece and self.parallel(p, piece, 1) and joins(piece, p, node)
                ]
                if len(onward) != 1 or onward[0] in pieces:
                    break
                pieces.append(piece := onward[0])
                node = self.ends[piece][self.ends[piece][0] == node]
            ends.append(node)
        return pieces, ends

    def brace_points(self, pieces: list[Piece]) -> Floats:
        structure, points = self.structure, []
        for name, k in pieces:
            member = structure.members[name]
            distances = _braces(member, structure.lengths[name], *self.spans[name, k])
            points.append(structure.nodes[member.nodes[0]] + np.outer(distances, self.axes[name][0]))
        return np.concatenate(points)


def braced_chains(
    structure: Structure, axes: Mapping[str, Floats], along: Mapping[str, list[tuple[float, str]]], normal: int | None
) -> dict[Piece, Chain]:
    """The chain of each braced piece. In a plane frame, bracing matters only where it acts in the plane."""
    names = {
        name
        for name, member in structure.members.items()
        if member.bracing and (normal is None or abs(axes[name][1, normal]) < _ACROSS)
    }
    if not names:
        return {}
    pieces = _Pieces(structure, axes, along)
    # A straight run is braced as a whole, however it is split into members.
    run_of: dict[Piece, Piece] = {}
    held_tips, seen = set(), set()
    for piece in pieces.ends:
        if piece[0] in names and piece not in seen:
            run, ends = pieces.follow(piece, lambda last, other, _: pieces.parallel(last, other, 0))
            seen.update(run)
            points, acts = pieces.brace_points(run), []
            for end in ends:
                gaps = np.linalg.norm(points - structure.nodes[end], axis=1)
                held = pieces.held(end, axes[piece[0]][1])
                acts.append((gaps > TOLERANCE) | (not held))
                if not held and len(pieces.meeting[end]) == 1 and (gaps <= pieces.length(run) / 3).any():
                    held_tips.add(end)
            if (acts[0] & acts[1]).any():
                run_of |= dict.fromkeys(run, piece)

    def joins(last: Piece, other: Piece, node: str) -> bool:
        """A chain keeps to its run, and turns a corner only where two runs end and no third meets them."""
        braced = [each for each in pieces.meeting[node] if each in run_of and pieces.parallel(each, last, 1)]
        return other in braced and (run_of[other] == run_of[last] or len(braced) == 2)

    chains: dict[Piece, Chain] = {}
    for piece in run_of:
        if piece not in chains:
            chain, (first, last) = pieces.follow(piece, joins)
            anchors = (first, first if held_tips & {first, last} else last)
            chains |= dict.fromkeys(chain, Chain(anchors, axes[piece[0]][1] / pieces.length(chain)))
    return chains
