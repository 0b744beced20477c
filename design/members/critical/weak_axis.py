"""Mcr under a moment about the weaker axis.

A section that is symmetric about that axis cannot buckle so: it has already bent the easy way. A channel, a hat or an
angle can, because compression in its free edges takes away its torsional stiffness.
"""

import math

import numpy as np

from design.members.critical.between_forks import Bent, solve
from design.members.critical.moment import Constants, eigenvalues
from design.members.segment_moments import SegmentKind, SegmentMoments
from design.sections.profile import Profile
from frame.arrays import Floats


def weak_monosymmetry(profile: Profile) -> float:
    """Positive where a positive moment about the weaker axis stiffens the section in torsion."""
    g = profile.gross
    j = g.y0 - 0.5 * g.Ryy / g.Iz
    return j if abs(j) > 1e-6 * math.sqrt(g.Iy / g.A) and not profile.closed else 0.0


def _bent(bay: SegmentKind) -> Bent:
    p, g, material = bay.profile, bay.profile.gross, bay.profile.section.material
    Iw = g.Iw
    if bay.braced:  # twisting about a braced flange bends the section too, unless it buckles between the braces
        side, spacing = bay.braced
        Iw = min(Iw + g.Iz * p.flanges[side > 0] ** 2, Iw * (bay.length / spacing) ** 2 if spacing else math.inf)
    rigidities = material.E * g.Iy, material.G * g.It, material.E * Iw
    levels, factors = (p.sides[0], -g.y0, p.sides[1]), (bay.sideways, p.overwrites.kw or 1.0)
    return Bent(*rigidities, weak_monosymmetry(p), levels, p.side_load_heights, p.side_sign, *factors)


def weak_critical_moment(segments: SegmentMoments) -> Floats:
    """Each segment's largest moment at buckling, infinite where there is none."""
    bays = segments.kinds
    buckles = bays.where(lambda bay: bay.length > 0 and weak_monosymmetry(bay.profile) != 0) & ~segments.unloaded
    if not buckles.any():
        return np.full(buckles.shape, np.inf)
    bents = bays.map(_bent)
    EI, GIt, EIw, zj, down, up, K, kw = np.array([(*b[:4], *b.load_heights, b.K, b.kw) for b in bents.items])[
        bays.index
    ].T
    L, one = bays.of(lambda bay: bay.length or 1.0), np.ones_like(EI)
    braced = bays.where(lambda bay: bay.forks is not None)
    Mcr = eigenvalues(
        segments, Constants(one, one, EI, GIt, EIw, K, kw, L), zj, (down, up), buckles.any(axis=0) & ~braced
    )
    if braced.any():
        kinds = [bent if bay.forks and bent.zj else None for bay, bent in zip(bays.items, bents.items, strict=True)]
        Mcr = np.where(braced, solve(segments, kinds)[0], Mcr)
    if segments.unknown.any():  # a uniform moment of the harmful sign, between forks twice as far apart at a free end
        L = L * np.where(segments.cantilever, 2, 1)
        euler, twisting = EI * (np.pi / (K * L)) ** 2, GIt + EIw * (np.pi / (kw * L)) ** 2
        uniform = euler * (np.sqrt(zj**2 + twisting / euler) - np.abs(zj))
        Mcr = np.where(segments.envelope, uniform, np.where(segments.unknown, np.minimum(Mcr, uniform), Mcr))
    return np.where(buckles, Mcr, np.inf)
