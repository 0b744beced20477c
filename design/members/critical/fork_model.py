"""The length between forks as a beam for the finite elements: its prisms, its braces and the height of its loads."""

from typing import NamedTuple

import numpy as np

from design.members.critical.finite_elements import STEPS, Beam, BeamPrism, load_factors
from design.members.critical.polynomials import beyond_springs, end_spring
from design.members.segment_moments import SLIGHT_LOAD, SegmentMoments
from design.restraints.segments import ForkSegment, Prism
from frame.arrays import Flags, Floats


class BentSection(NamedTuple):
    """A section under a moment about one axis. Heights are from the shear centre, towards the + side of that moment."""

    EI: float  # against the sideways movement
    GIt: float
    EIw: float
    zj: float
    levels: tuple[float, float, float]  # the - face, the centroid and the + face
    load_heights: tuple[float, float]  # of loads towards the - side and towards the + side
    sense: int  # -1 if the + side is the member's - flange
    K: float = 1.0
    kw: float = 1.0


def solve(segments: SegmentMoments, sections: list[BentSection | None]) -> tuple[Floats, Flags]:
    """The largest moment at buckling of the segments whose kind has one of `sections`, and infinity for the others.

    Also, for the - and the + flange, whether loads would turn the section about it.
    """
    Mcr, turned = np.full(segments.peak.shape, np.inf), np.zeros((2, *segments.peak.shape), dtype=bool)
    wanted = np.array([bent is not None for bent in sections])[segments.kinds.index] & ~segments.unloaded.all(axis=0)
    if not wanted.any():
        return Mcr, turned
    chosen = wanted.nonzero()[0]
    fine, kinds = segments.take(chosen, STEPS), segments.kinds.index[chosen]
    for kind in np.unique(kinds).tolist():
        bent, forks, k = sections[kind], segments.kinds.items[kind].forks, (kinds == kind).nonzero()[0]
        assert bent and forks
        # Segments of one kind are one beam, so each load set of each of them is just another row.
        shape, loads = (values[:, k].reshape(-1, STEPS + 1) for values in (fine.shape, fine.loads))
        envelope = np.repeat(segments.envelope[:, 0], len(k))
        loads[envelope] = _unknown_loads(shape[envelope], forks)
        heights, leans = _heights(bent, forks, loads)
        Mcr[:, chosen[k]] = load_factors(_beam(bent, forks), shape, heights, leans).reshape(-1, len(k))

        lower_face, _, upper_face = bent.levels
        for side, face in enumerate((lower_face, upper_face)):
            overturning = np.maximum(heights - loads * face, 0).sum(axis=1) / (upper_face - lower_face)
            turned[side][:, chosen[k]] = (overturning > SLIGHT_LOAD).reshape(-1, len(k))
    return np.where(segments.unloaded, np.inf, Mcr), turned


def _beam(bent: BentSection, forks: ForkSegment) -> Beam:
    segment = forks.segment
    K = np.array([max(bent.K, 1) if segment.cantilever else bent.K, bent.kw])
    lateral, warping = beyond_springs(K).tolist()
    prisms = []
    for prism in forks.prisms:
        EI, GIt, EIw = prism.rigidities or (bent.EI, bent.GIt, bent.EIw)
        turn, zj = prism.turn * bent.sense, bent.zj * prism.scale
        prisms.append(BeamPrism(prism.start, turn, EI * lateral, GIt, EIw * warping, zj))
    holds = tuple((a, b, side, _level(bent, forks, (a + b) / 2, side)) for a, b, side in forks.holds)
    props = tuple((each.at, _level(bent, forks, each.at, 0)) for each in forks.arrivals if each.lean)
    springs = end_spring(K).tolist()
    return Beam(
        segment.length, tuple(prisms), holds, props, (segment.free_start, segment.free_end), (springs[0], springs[1])
    )


def _prism_at(forks: ForkSegment, at: float) -> Prism:
    return next(prism for prism in reversed(forks.prisms) if prism.start <= at)


def _level(bent: BentSection, forks: ForkSegment, at: float, side: int) -> float:
    """The height of a flange (1 or -1) or of the centre line (0), where the section may be deeper or upside down."""
    scale = _prism_at(forks, at).scale
    return bent.levels[1 + side * bent.sense * (1 if scale > 0 else -1)] * scale


def _unknown_loads(shape: Floats, forks: ForkSegment) -> Floats:
    """An envelope hides its loads. The one point load that would give its peak does the most harm."""
    loads = np.zeros_like(shape)
    sign = np.sign(shape.max(axis=-1) + shape.min(axis=-1))
    if forks.segment.cantilever:
        loads[:, 0 if forks.segment.free_start else -1] = -sign
    else:
        loads[:, STEPS // 2] = 4 * sign
    return loads


def _heights(bent: BentSection, forks: ForkSegment, loads: Floats) -> tuple[Floats, Floats]:
    """Each load times its height, and each pinned prop's force over its length."""
    x = np.linspace(0, 1, STEPS + 1)
    starts, scales = np.array([(prism.start, abs(prism.scale)) for prism in forks.prisms]).T
    heights = loads * np.where(loads > 0, *bent.load_heights) * scales[starts.searchsorted(x, "right") - 1]
    leans = []
    # A kink turns the axial force, which looks like a load but acts on the centre line.
    for at, height, lean in (*forks.arrivals, *((prism.start, 0.0, 0.0) for prism in forks.prisms if prism.turn)):
        near = np.abs(x - at) < 0.999 / STEPS
        level = _level(bent, forks, at, 0) + height * bent.sense
        heights[:, near] = np.maximum(heights[:, near], loads[:, near] * level)
        if lean:
            leans.append(loads[:, near].sum(axis=1) / (lean * bent.sense))
    return heights, np.array(leans).reshape(len(leans), len(loads)).T
