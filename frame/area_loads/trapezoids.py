"""A panel's area as trapezoids along the members that carry it, and their sum."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from itertools import pairwise
from typing import NamedTuple

import numpy as np

Owner = str | tuple[str, str]
"""A member, or the two corner nodes of a free edge."""


class Trapezoid(NamedTuple):
    owner: Owner
    start: float  # fractions of the owner's length
    end: float
    f0: float  # mm² of panel per unit fraction, at the start and at the end
    f1: float

    def at(self, fraction: float) -> float:
        return self.f0 + (self.f1 - self.f0) * (fraction - self.start) / (self.end - self.start)

    def resultant(self) -> tuple[float, float]:
        """Its area, and the first moment of that about the owner's start."""
        _, start, end, f0, f1 = self
        return (f0 + f1) / 2 * (end - start), (f0 * (2 * start + end) + f1 * (start + 2 * end)) / 6 * (end - start)


def added_up(trapezoids: Iterable[Trapezoid]) -> list[Trapezoid]:
    """Each owner's sum, in as few trapezoids as possible, so that a uniform load stays one load."""
    by_owner: dict[Owner, list[Trapezoid]] = defaultdict(list)
    for each in trapezoids:
        by_owner[each.owner].append(each)

    found: list[Trapezoid] = []
    for own in by_owner.values():
        noise = 1e-7 * max(abs(f) for each in own for f in (each.f0, each.f1))
        for each in _sums_between_edges(own):
            if max(abs(each.f0), abs(each.f1)) <= noise:
                continue
            if found and _carries_on(found[-1], each, noise):
                last = found.pop()
                each = each._replace(start=last.start, f0=last.f0)
            found.append(each._replace(f1=each.f0) if abs(each.f1 - each.f0) <= noise else each)
    return found


def _sums_between_edges(own: list[Trapezoid]) -> Iterator[Trapezoid]:
    """The sum is straight wherever no trapezoid starts or ends."""
    edges = np.sort([fraction for each in own for fraction in (each.start, each.end)])
    distinct = edges[np.diff(edges, prepend=-1) > 1e-9]
    for start, end in pairwise(distinct.tolist()):
        over = [each for each in own if each.start < (start + end) / 2 < each.end]
        f0, f1 = (sum(each.at(fraction) for each in over) for fraction in (start, end))
        yield Trapezoid(own[0].owner, start, end, f0, f1)


def _carries_on(first: Trapezoid, second: Trapezoid, noise: float) -> bool:
    """Whether the second follows the first with neither a step nor a kink."""
    if first.owner != second.owner or first.end != second.start:
        return False
    as_one = first._replace(end=second.end, f1=second.f1)
    step, kink = first.f1 - second.f0, as_one.at(second.start) - second.f0
    return max(abs(step), abs(kink)) <= noise
