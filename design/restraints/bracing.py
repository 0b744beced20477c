"""The flange bracing of a run's members, as points and stretches along the run."""

import math
from collections.abc import Sequence
from itertools import pairwise
from typing import NamedTuple

from design.restraints.runs import Network, Run
from design.restraints.vectors import dot
from frame.geometry import TOLERANCE
from frame.model import Vector

_ALIGNED = math.cos(math.radians(20.0))
_MOST_PIECES = 200


class Stretch(NamedTuple):
    start: float
    end: float
    spacing: float  # 0 is continuous


class Braces(NamedTuple):
    points: tuple[float, ...] = ()
    stretches: tuple[Stretch, ...] = ()


def symmetric_points(start: float, end: float, spacing: float) -> list[float]:
    """Points `spacing` apart, centred between two ends, so that the end pieces are no longer than the others."""
    step = max(spacing, (end - start) / _MOST_PIECES)
    count = math.ceil((end - start) / step - 0.01) - 1  # so that 0.333 means thirds
    return [(start + end) / 2 + (k - (count - 1) / 2) * step for k in range(count)]


def braces_of(network: Network, run: Run, direction: Vector, side: Vector | None = None) -> Braces:
    """The braces against movement along `direction`: all of them, or those of the flange towards `side`."""
    points: list[float] = []
    stretches: list[Stretch] = []
    for link in run.links:
        bar = network.bars[link.member]
        if not bar.member.bracing or abs(dot(bar.y, direction)) < _ALIGNED:
            continue
        reach = link.sense * network.structure.lengths[link.member]
        other = None if side is None else "bottom" if dot(bar.z, side) > 0 else "top"
        for entry in bar.member.bracing:
            if entry.flange == other:
                continue
            points += [link.origin + fraction * reach for fraction in entry.at]
            for fractions, spacing in ((entry.continuous, 0.0), (entry.spacing and (0.0, 1.0), entry.spacing or 0.0)):
                if fractions:
                    start, end = sorted(link.origin + fraction * reach for fraction in fractions)
                    stretches.append(Stretch(start, end, spacing))
    return Braces(tuple(points), _joined(stretches))


def _joined(stretches: list[Stretch]) -> tuple[Stretch, ...]:
    joined: list[Stretch] = []
    for each in sorted(stretches, key=lambda stretch: (stretch.spacing, stretch.start)):
        if joined and joined[-1].spacing == each.spacing and each.start <= joined[-1].end + TOLERANCE:
            joined[-1] = joined[-1]._replace(end=max(joined[-1].end, each.end))
        else:
            joined.append(each)
    return tuple(joined)


def place(braces: Braces, stops: Sequence[float], tips: Sequence[float]) -> Braces:
    """Every braced point, with spaced bracing laid out between the stops. Spacing never implies a brace at a tip."""
    points, stretches = list(braces.points), []
    for stretch in braces.stretches:
        if not stretch.spacing:
            points += stretch[:2]
            stretches.append(stretch)
            continue
        inside = [at for at in stops if stretch.start + TOLERANCE < at < stretch.end - TOLERANCE]
        for start, end in pairwise((stretch.start, *inside, stretch.end)):
            if end - start >= stretch.spacing - TOLERANCE:
                points += symmetric_points(start, end, stretch.spacing)
                points += [at for at in (start, end) if all(abs(at - tip) > TOLERANCE for tip in tips)]
                stretches.append(Stretch(start, end, stretch.spacing))
    return Braces(tuple(sorted(points)), tuple(sorted(stretches)))
