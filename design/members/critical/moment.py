"""The critical moment of each segment: by the tables where they hold, and by the eigenproblem elsewhere."""

from dataclasses import dataclass, fields
from typing import NamedTuple

import numpy as np

from design.members.critical import tables
from design.members.critical.eigen import Beams, critical_moments
from design.members.repeated import Repeated
from design.members.segment_moments import PARTS, SegmentKind, SegmentMoments, weighted
from design.record.expressions import Value
from design.record.steps import Source, formula, given, is_recording, note, silent
from design.sections.profile import Profile
from frame.arrays import Flags, Floats, Indices

_TERMS, _FINE_TERMS, _FINE_PARTS = 8, 16, 192
_TABLE_HIGH = 1.03
"""Beyond this share of the eigenvalue, a table's value gives way."""
ROOT_WARPS = "Mcr takes the cantilever's root as free to warp. If it cannot warp, overwrite kw = 0.5."
STOCKY_BOX = 0.16
"""Up to this share of Mcr, a slenderness of 0.4, a box needs no check for it: EN 1993-1-1 6.3.2.2(4)."""


@dataclass(frozen=True, eq=False)
class CriticalMoment:
    """Arrays are (load sets, segments). Mcr is the segment's largest moment at buckling, infinite if it cannot."""

    Mcr: Floats
    uniform: Floats  # under uniform moment, with no load height and no monosymmetry
    C1: Floats
    C2: Floats
    C3: Floats
    zg: Floats  # positive where the load's height destabilises
    zj: Floats
    height_dropped: Flags  # the formula left out a load height that does harm
    solved_whole: Flags  # Mcr is that of the whole length between forks, with restraints that no formula knows

    def take(self, positions: Indices) -> "CriticalMoment":
        return CriticalMoment(*(getattr(self, field.name)[:, positions] for field in fields(self)))


@formula("ENV 1993-1-1 F.1.2", "z_j", "section")
def z_j(z_0: Value, R_z: Value, I_y: Value) -> Value:
    return z_0 - 0.5 * R_z / I_y


def can_buckle(bay: SegmentKind) -> bool:
    return bay.length > 0 and bay.profile.buckles_laterally


def _source(value: float | None) -> Source:
    return "auto" if value is None else "overwrite"


def follows_formula(profile: Profile) -> bool:
    o = profile.overwrites
    return profile.preferences.mcr_method == "formula" or any(C is not None for C in (o.C1, o.C2, o.C3))


def monosymmetry(profile: Profile) -> float:
    g = profile.gross
    if abs(g.z0) + abs(g.Rzz) / g.Iy < 1e-6 * np.sqrt(g.Iy / g.A):
        return 0.0
    return float(z_j(g.z0, given("R_z", g.Rzz, text="integral of z (y² + z²) dA, in mm⁵"), g.Iy))


class Constants(NamedTuple):
    E: Floats
    G: Floats
    I_z: Floats
    I_t: Floats
    I_w: Floats
    K_LT: Floats
    k_w: Floats
    L_LT: Floats


def length_factors(bay: SegmentKind) -> tuple[float, float]:
    """KLT and kw. The formula knows no free end, so there a cantilever counts twice its length."""
    o = bay.profile.overwrites
    default = 2.0 if (bay.free_start or bay.free_end) and follows_formula(bay.profile) and o.KLT is None else 1.0
    return o.KLT or default, o.kw or default


@formula("The buckle may also deflect along the web", "I_z", "inertia")
def lateral_inertia(I_z_0: Value, I_yz: Value, I_y: Value) -> Value:
    return I_z_0 - I_yz**2 / I_y


@formula("A box has bent in its own plane before it buckles", "I_z", "inertia")
def curved_inertia(I_z_0: Value, I_y: Value) -> Value:
    return I_z_0 / (1 - I_z_0 / I_y)


def constants(bay: SegmentKind) -> tuple[float, ...]:
    p = bay.profile
    K, kw = length_factors(bay)
    given("K_LT", K, text="effective length factor for lateral bending", source=_source(p.overwrites.KLT))
    given("k_w", kw, text="effective length factor for warping", source=_source(p.overwrites.kw))
    Iz = p.gross.Iz
    if p.gross.skew and p.preferences.mcr_method != "formula":  # bent about its geometric axes
        Iz = lateral_inertia(given("I_z_0", Iz, "inertia", "about the geometric axis"), p.gross.Iyz, p.gross.Iy)
    elif p.closed and p.buckles_laterally:
        Iz = curved_inertia(given("I_z_0", Iz, "inertia", "about the weaker axis"), p.gross.Iy)
    # Where nothing can buckle any length will do: that result is discarded.
    return p.section.material.E, p.section.material.G, Iz, p.gross.It, p.gross.Iw, K, kw, bay.length or 1.0


def _constants_of(segments: SegmentMoments) -> Constants:
    return Constants(*np.array([constants(bay) for bay in segments.kinds.items])[segments.kinds.index].T)


def _load_heights(profiles: Repeated[Profile]) -> tuple[Floats, Floats]:
    return profiles.of(lambda p: p.load_heights[0]), profiles.of(lambda p: p.load_heights[1])


def critical_moment(segments: SegmentMoments) -> CriticalMoment:
    profiles = segments.kinds.map(lambda bay: bay.profile)
    c = _constants_of(segments)
    buckles = segments.kinds.where(can_buckle)
    down, up = _load_heights(profiles)
    net_load = weighted(segments.loads, np.sin(np.linspace(0.3, np.pi - 0.3, PARTS + 1)) ** 2)
    loaded = ~segments.linear | segments.cantilever
    zg = np.where(loaded, np.where(net_load >= 0, down, -up), 0.0)
    zg = np.where(loaded & segments.envelope, np.maximum(down, -up), zg)
    z_mono = profiles.of(monosymmetry)
    zj = np.where(segments.peak < 0, -z_mono, z_mono)
    zj = np.where(segments.envelope, -np.abs(zj), zj)

    by_formula = profiles.where(follows_formula)
    with silent():
        C, tabulated = _factors(segments, c.K_LT, by_formula, zg, zj)
        closed_form = tables.M_cr(*C, *c, zg, zj)
    fixed_Mcr = profiles.of(lambda p: p.overwrites.Mcr)
    free = buckles & np.isnan(fixed_Mcr)
    always = profiles.where(lambda p: p.preferences.mcr_method == "eigen")
    replaced = (always | ~tabulated) & ~segments.unknown
    solved = free & ~by_formula & ~segments.envelope & ~segments.unloaded
    eigenvalue = eigenvalues(segments, c, z_mono, (down, up), np.asarray(solved.any(axis=0)))
    by_eigen = solved & (replaced | (closed_form > _TABLE_HIGH * eigenvalue))

    uniform = tables.M_cr_0(*c)
    # On a sheet there is one segment, so these branches say which way it went.
    if is_recording() and free.all():
        if loaded.all():
            source = _source(profiles[0].overwrites.za)
            given("z_g", zg, "section", "load height above the shear centre; positive destabilises", source)
        if by_eigen.all():
            note("Mcr is the least eigenvalue of the segment under its real diagram, load height and monosymmetry.")
            given("M_cr", eigenvalue, "moment", "eigenvalue")
        else:
            tables.M_cr(*_factors(segments, c.K_LT, by_formula, zg, zj)[0], *c, zg, zj)
    Mcr = np.where(by_eigen, eigenvalue, closed_form)
    if is_recording() and not free.all():
        given("M_cr", fixed_Mcr, "moment", source="overwrite")
    Mcr = np.where(np.isnan(fixed_Mcr), np.where(buckles, Mcr, np.inf), fixed_Mcr)
    equivalent = by_eigen | ~np.isnan(fixed_Mcr)
    with silent(not equivalent.all()):
        C1 = np.where(equivalent, tables.C1_equivalent(Mcr, uniform), C[0])
    return CriticalMoment(
        Mcr=Mcr,
        uniform=np.broadcast_to(np.where(buckles, uniform, np.inf), Mcr.shape),
        C1=C1,
        C2=np.where(equivalent, 0.0, C[1]),
        C3=np.where(equivalent, 0.0, C[2]),
        zg=zg,
        zj=zj,
        height_dropped=free & by_formula & (C[1] == 0) & (zg > 0) & profiles.where(lambda p: p.overwrites.C2 is None),
        solved_whole=np.zeros_like(solved),
    )


def _factors(
    segments: SegmentMoments, K_LT: Floats, by_formula: Flags, zg: Floats, zj: Floats
) -> tuple[list[Floats], Flags]:
    """C1, C2 and C3, and whether a table has the case."""
    K = np.clip(K_LT, 0.5, 1)
    plain = segments.unknown | segments.cantilever
    linear = np.where(by_formula, segments.linear, segments.straight) & ~plain
    spans = [segments.matches(span.shape) & ~plain for span in tables.SIMPLE_SPANS]
    for k, span in enumerate(tables.SIMPLE_SPANS):
        if span.clamped is not None and by_formula.any():
            spans[k] |= segments.matches(span.clamped) & by_formula & ~plain
    tabulated = np.logical_or.reduce([linear, *spans])

    with silent(bool((tabulated | plain).any())):
        note("The tables do not have this diagram, so C2 = C3 = 0.")
        C = [tables.C1_quarter_points(*(segments.size_at(x) for x in (0.25, 0.5, 0.75)), K), 0.0, 0.0]
    with silent(not linear.all()):
        psi = given("psi", segments.psi, text="ratio of the end moments of a linear diagram")
        values = tables.C1_linear(psi, K), 0.0, tables.C3_linear(psi, K)
        C = [np.where(linear, new, old) for new, old in zip(values, C, strict=True)]
    for span, matched in zip(tables.SIMPLE_SPANS, spans, strict=True):
        with silent(not matched.all()):
            note(f"The diagram is that of a single span under {span.name}: ENV 1993-1-1 Table F.1.2.")
        C = [np.where(matched, new, old) for new, old in zip(span.factors(K), C, strict=True)]
    with silent(not plain.all()):
        note("The segment is a cantilever, or its real diagram is not known, so C1 = 1.")
    # An envelope hides how it is loaded: keep what harms, with the tables' largest C2.
    safe = np.ones(1), 0.553 * (segments.envelope & (zg > 0)), 1.0 * (segments.unknown & (zj < 0))
    C = [np.where(plain, new, old) for new, old in zip(safe, C, strict=True)]

    for k, name in enumerate(("C1", "C2", "C3")):
        own = segments.kinds.of(lambda bay, name=name: getattr(bay.profile.overwrites, name))  # type: ignore[misc]
        C[k] = np.where(np.isnan(own), C[k], own)
        given(f"C_{k + 1}", C[k], source="auto" if np.isnan(own).all() else "overwrite")
    return [np.asarray(each) for each in C], tabulated


def eigenvalues(
    segments: SegmentMoments, c: Constants, zj: Floats, heights: tuple[Floats, Floats], wanted: Flags
) -> Floats:
    """The eigenvalue of the wanted segments in every load set, and NaN for the others."""
    Mcr = np.full(segments.peak.shape, np.nan)
    # A jump in the diagram needs more samples, and a section that hardly warps twists with kinks.
    fine = segments.stepped.any(axis=0) | (c.E * c.I_w < 0.02 * c.G * c.I_t * c.L_LT**2)
    backwards = segments.kinds.where(lambda bay: bay.free_start)
    for is_fine, cantilever in ((False, False), (False, True), (True, False), (True, True)):
        k = (wanted & (fine == is_fine) & (segments.cantilever == cantilever)).nonzero()[0]
        if not len(k):
            continue
        source, own = (segments.take(k, _FINE_PARTS), np.arange(len(k))) if is_fine else (segments, k)
        shape, loads = (a.transpose(1, 2, 0)[own].mT for a in (source.shape, source.loads))
        for array in (shape, loads):
            array[backwards[k]] = array[backwards[k], :, ::-1]
        down, up = (height[k, None, None] for height in heights)
        L = c.L_LT[k]
        beams = Beams(L, c.E[k] * c.I_z[k], c.G[k] * c.I_t[k], c.E[k] * c.I_w[k], zj[k], c.K_LT[k], c.k_w[k])
        terms = _FINE_TERMS if is_fine else _TERMS
        Mcr[:, k] = critical_moments(beams, shape, loads * np.where(loads > 0, down, up), terms, cantilever).T
    return Mcr
