"""Which row of EN 1993-1-1 Table B.3 a moment diagram belongs to, and its ratio of span to end moment."""

from typing import NamedTuple

import numpy as np

from design.members.segment_moments import MATCH, SegmentMoments
from frame.arrays import Flags, Floats


class DiagramCase(NamedTuple):
    """Of the first four, exactly one holds for each diagram."""

    uniform: Flags  # or taken as such: there is no moment, or the diagram is not known
    linear: Flags
    end_governs: Flags  # |Ms| ≤ |Mh|
    span_governs: Flags
    point_load: Flags
    irregular: Flags  # the table has no such shape, and the nearest row is only a start
    psi: Floats
    alpha: Floats  # the lesser of Ms and Mh over the greater: alpha_s or alpha_h


def diagram_case(segments: SegmentMoments) -> DiagramCase:
    M_h, M_s = np.abs(segments.end_moments[0]), _span_moment(segments)
    span_is_greater = np.abs(M_s) > M_h
    lesser = np.where(span_is_greater, M_h * np.sign(M_s), M_s)
    greater = np.maximum(np.maximum(np.abs(M_s), M_h), 1e-9)
    uniform = segments.unknown | segments.unloaded
    loaded = ~uniform & ~segments.straight
    return DiagramCase(
        uniform=uniform,
        linear=segments.straight & ~uniform,
        end_governs=loaded & ~span_is_greater,
        span_governs=loaded & span_is_greater,
        point_load=segments.one_point_load,
        irregular=segments.irregular & ~uniform,
        psi=segments.psi,
        alpha=lesser / greater,
    )


def _unevenness(segments: SegmentMoments, rows: Flags) -> Floats:
    """How far some diagrams depart from that of a uniform load with the same total, as a share of their peaks."""
    loads, x = segments.loads[rows][:, 1:-1], np.linspace(0, 1, segments.steps + 1)[1:-1]
    simple_span = np.minimum.outer(x, x) * (1 - np.maximum.outer(x, x))
    return np.asarray(np.abs((loads - loads.mean(axis=1, keepdims=True)) @ simple_span).max(axis=1))


def _span_moment(segments: SegmentMoments) -> Floats:
    """Ms in the units of the diagram's shape, positive in the sense of the larger end moment.

    A uniform load takes the moment at mid-span, as Table B.3 has it. Any other may have next to nothing there, and
    takes its extreme. Between MATCH and twice that from a uniform load's diagram, one passes into the other.
    """
    end, _ = segments.end_moments
    size = np.where(segments.unloaded, 1, np.abs(segments.peak))
    sign = np.where(end < 0, -1, 1)
    middle = segments.at(0.5) * sign
    # The extreme is that against the end moment, if it lies between the ends, or the peak if that is at neither end.
    opposite = np.where(end < 0, -segments.highest, segments.lowest) / size
    within = opposite < np.minimum(segments.psi * np.abs(end), 0) - 1e-6
    span = np.where(within & (-opposite > middle), opposite, middle)
    span = np.where(np.abs(end) < 1 - 1e-3, np.sign(segments.peak) * sign, span)
    rows = (np.abs(span - middle) > 1e-9) & ~(segments.one_point_load | segments.stepped | segments.unloaded)
    span[rows] += (middle - span)[rows] * np.clip(2 - _unevenness(segments, rows) / MATCH, 0, 1)
    return span
