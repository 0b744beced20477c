"""Mcr of the whole length between forks, which a brace of one flange does not end.

The segments between the braces of the compressed flange are checked as if those were forks. Here they hold only what
they touch, and kinks, changes of section and the height of stools and props count too.
"""

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from design.members.critical import tables
from design.members.critical.eigen import beyond_springs, end_spring
from design.members.critical.elements import PARTS, Beam, Stretch, load_factors
from design.members.critical.moment import CriticalMoment, constants, follows_formula, monosymmetry
from design.members.segment_moments import MATCH, SegmentKind, SegmentMoments
from design.record.expressions import Value, minimum
from design.record.steps import formula, given, is_recording, note, silent
from design.restraints.segments import ForkSegment, Part
from frame.arrays import Flags, Floats, Indices

MOST_HOLDS = 24
"""With more, the elements may miss a buckle between two of them, so they can only lower Mcr."""


class Bent(NamedTuple):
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


@formula("The whole length between forks", "M_cr", "moment")
def M_cr_between_forks(alpha_fork: Value, M_Ed: Value) -> Value:
    return alpha_fork * M_Ed


@formula("The lesser", "M_cr", "moment")
def M_cr_lesser(M_cr: Value, alpha_fork: Value, M_Ed: Value) -> Value:
    return minimum(M_cr, alpha_fork * M_Ed)


def _part_at(forks: ForkSegment, at: float) -> Part:
    return next(part for part in reversed(forks.parts) if part.start <= at)


def _level(bent: Bent, forks: ForkSegment, at: float, side: int) -> float:
    scale = _part_at(forks, at).scale
    return bent.levels[1 + side * bent.sense * (1 if scale > 0 else -1)] * scale


def _beam(bent: Bent, forks: ForkSegment) -> Beam:
    span = forks.span
    K = np.array([max(bent.K, 1) if span.free_start or span.free_end else bent.K, bent.kw])
    lateral, warping = beyond_springs(K).tolist()
    stretches = []
    for part in forks.parts:
        EI, GIt, EIw = part.rigidities or bent[:3]
        turn, zj = part.turn * bent.sense, bent.zj * part.scale
        stretches.append(Stretch(part.start, turn, EI * lateral, GIt, EIw * warping, zj))
    holds = tuple((a, b, side, _level(bent, forks, (a + b) / 2, side)) for a, b, side in forks.holds)
    props = tuple((each.at, _level(bent, forks, each.at, 0)) for each in forks.arrivals if each.lean)
    springs = end_spring(K).tolist()
    return Beam(span.length, tuple(stretches), holds, props, (span.free_start, span.free_end), (springs[0], springs[1]))


def _unknown_loads(shape: Floats, forks: ForkSegment) -> Floats:
    """An envelope hides its loads. The one point load that would give its peak does the most harm."""
    loads = np.zeros_like(shape)
    sign = np.sign(shape.max(axis=-1) + shape.min(axis=-1))
    if forks.span.free_start or forks.span.free_end:
        loads[:, 0 if forks.span.free_start else -1] = -sign
    else:
        loads[:, PARTS // 2] = 4 * sign
    return loads


def _heights(bent: Bent, forks: ForkSegment, loads: Floats) -> tuple[Floats, Floats]:
    """Each load times its height, and each pinned prop's force over its length."""
    x = np.linspace(0, 1, PARTS + 1)
    starts, scales = np.array([(part.start, abs(part.scale)) for part in forks.parts]).T
    heights = loads * np.where(loads > 0, *bent.load_heights) * scales[starts.searchsorted(x, "right") - 1]
    leans = []
    # A kink turns the axial force, which looks like a load but acts on the centre line.
    for at, height, lean in (*forks.arrivals, *((part.start, 0.0, 0.0) for part in forks.parts if part.turn)):
        near = np.abs(x - at) < 0.999 / PARTS
        level = _level(bent, forks, at, 0) + height * bent.sense
        heights[:, near] = np.maximum(heights[:, near], loads[:, near] * level)
        if lean:
            leans.append(loads[:, near].sum(axis=1) / (lean * bent.sense))
    return heights, np.array(leans).reshape(len(leans), len(loads)).T


def solve(segments: SegmentMoments, bents: list[Bent | None]) -> tuple[Floats, Flags]:
    """The largest moment at buckling of the segments whose kind of bay has a `Bent`, and infinity for the others.

    Also, for the - and the + flange, whether loads would turn the section about it.
    """
    Mcr, turned = np.full(segments.peak.shape, np.inf), np.zeros((2, *segments.peak.shape), dtype=bool)
    wanted = np.array([bent is not None for bent in bents])[segments.kinds.index] & ~segments.unloaded.all(axis=0)
    if not wanted.any():
        return Mcr, turned
    chosen = wanted.nonzero()[0]
    fine, kinds = segments.take(chosen, PARTS), segments.kinds.index[chosen]
    for kind in np.unique(kinds).tolist():
        bent, forks, k = bents[kind], segments.kinds.items[kind].forks, (kinds == kind).nonzero()[0]
        assert bent and forks
        shape, loads = (values[:, k].reshape(-1, PARTS + 1) for values in (fine.shape, fine.loads))
        envelope = np.repeat(segments.envelope[:, 0], len(k))
        loads[envelope] = _unknown_loads(shape[envelope], forks)
        heights, leans = _heights(bent, forks, loads)
        Mcr[:, chosen[k]] = load_factors(_beam(bent, forks), shape, heights, leans).reshape(-1, len(k))
        for side, level in enumerate(bent.levels[::2]):
            lever = np.maximum(heights - loads * level, 0).sum(axis=1) / (bent.levels[2] - bent.levels[0])
            turned[side][:, chosen[k]] = (lever > 8 * MATCH).reshape(-1, len(k))
    return np.where(segments.unloaded, np.inf, Mcr), turned


def _strong(bay: SegmentKind) -> Bent | None:
    p = bay.profile
    if not bay.forks or p.overwrites.Mcr or follows_formula(p) or not p.buckles_laterally:
        return None
    E, G, Iz, It, Iw, K, kw, _ = constants(bay)
    levels = p.flanges[0], -p.gross.z0, p.flanges[1]
    return Bent(E * Iz, G * It, E * Iw, monosymmetry(p), levels, p.load_heights, p.top_sign, K, kw)


class Flanges(NamedTuple):
    """For each place, the flange that it checks."""

    sign: Floats  # of the moment that compresses it
    moment: Floats  # (load sets, places): the one that its Mcr refers to
    braced: Flags  # continuously
    solved_whole: Flags  # its segment's own Mcr does not apply, so this one may be higher


def between_forks(found: CriticalMoment, segments: SegmentMoments, k: Indices, flanges: Flanges) -> CriticalMoment:
    """`found` is that of each place's segment, and `k` its length between forks among the `segments`."""
    with silent():
        bents = [_strong(bay) for bay in segments.kinds.items]
    if not any(bents):
        return found
    at_buckling, turned = solve(segments, bents)
    peak = np.abs(segments.peak)[:, k]
    alpha = at_buckling[:, k] / np.maximum(peak, 1e-30)
    # A flange that is braced all along plays no part in a buckle, unless the loads turn the section about it.
    concerned = ~flanges.braced | np.where(flanges.sign > 0, turned[1][:, k], turned[0][:, k])
    concerned &= (flanges.moment > MATCH * peak) & np.isfinite(alpha)
    alone = concerned & flanges.solved_whole & ~segments.envelope
    with silent():
        whole = M_cr_between_forks(alpha, flanges.moment)
    governs = alone | (concerned & (whole < found.Mcr))
    if is_recording() and concerned.all():
        note("Between forks, a brace holds only what it touches. Kinks, other sections, stools and props count too.")
        given("L_fork", segments.kinds[k[0]].length, "length", "between the points that stop the member twisting")
        given("alpha_fork", alpha, text="eigenvalue of that length, by finite elements")
        given("M_Ed", flanges.moment, "moment", "the largest in this flange's segment")
        if alone.all() or flanges.braced.all():
            M_cr_between_forks(alpha, flanges.moment)
        else:
            M_cr_lesser(found.Mcr, alpha, flanges.moment)
    Mcr = np.where(governs, whole, found.Mcr)
    equivalent = governs & np.isfinite(found.uniform)
    with silent(not equivalent.all()):
        C1 = np.where(equivalent, tables.C1_equivalent(Mcr, found.uniform), found.C1)
    return replace(found, Mcr=Mcr, C1=C1, C2=found.C2 * ~governs, C3=found.C3 * ~governs, solved_whole=alone)
