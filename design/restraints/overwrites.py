"""Step 4. What the engineer's overwrites, and a second-order analysis, put in place of our lengths and K factors."""

from itertools import pairwise

from design.restraints.joints.bracing import symmetric_points
from design.restraints.lengths.k_factors import KFactors
from design.restraints.lengths.unbraced import SegmentWithK, segment_at
from design.restraints.segments import Factor, Segment

SECOND_ORDER = Factor(1.0, "auto", "the second-order analysis covers sway")
_BETWEEN_POINTS = Factor(1.0, "auto", "between the points that the overwritten length implies")


def stated_segments(
    automatic: list[SegmentWithK], low: float, high: float, ratio: float, name: str
) -> list[SegmentWithK]:
    """Of a member from `low` to `high`: braced points symmetric about its middle, and the stated length for each."""
    length = ratio * (high - low)
    points = [low, *symmetric_points(low, high, length), high]
    first, last = automatic[0].segment, automatic[-1].segment
    stated = []
    for start, end in pairwise(points):
        free_start, free_end = first.free_start and start == low, last.free_end and end == high
        segment = Segment(start, end, length, free_start, free_end, "overwrite", f"{name} = {ratio:g}")
        factors = segment_at(automatic, (start + end) / 2).factors
        stated.append(SegmentWithK(segment, factors._replace(K1=_BETWEEN_POINTS) if len(points) > 2 else factors))
    return stated


def final_factors(automatic: KFactors, K1: float | None, K2: float | None, sway_covered: bool) -> KFactors:
    """With the overwrites K1 and K2. `sway` is then true only of a sway mode that the analysis did not cover."""
    braced = automatic.K1 if K1 is None else Factor(K1, "overwrite")
    if K2 is not None:
        return KFactors(braced, Factor(K2, "overwrite"), automatic.sway and not sway_covered and K2 > 1)
    if sway_covered and automatic.sway:
        return KFactors(braced, SECOND_ORDER, sway=False)
    return KFactors(braced, automatic.K2, automatic.sway)
