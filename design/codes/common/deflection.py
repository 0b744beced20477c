"""Deflection under the service combinations, from the chord of each span or the root of a cantilever."""

from collections import defaultdict
from collections.abc import Mapping
from typing import NamedTuple

import numpy as np

from design.inputs.job import Job
from design.record.expressions import Value, maximum
from design.record.steps import Source, formula, given, is_recording, note, silent
from design.restraints.run_points import RunPoints, RunRange, direction_of, follow, gather, links_in
from design.restraints.segments import Layout, Segment
from design.results.members import Outcome, Parameter, Ratio
from design.sections.resistance import SENSES, SectionResistance
from frame.arrays import Floats
from frame.geometry import TOLERANCE

_PARTS = 32
_MINOR_SHARE = 0.05  # a moment of the other sign below this share of the largest does not choose the stiffness

NO_SERVICE = "Deflection: there is no serviceability combination."
NO_SHAPE = "Deflection: the forces alone do not give the shape of a span with a hinge or with members left out."
CHORD = "Deflection is measured from each span's chord or a cantilever's root. The drop of an apex is not limited."
FROM_CURVATURE = "Deflection is integrated from the moments, without shear deformation or the turning of a root joint."


@formula("EN 1993-1-3 7.1", "delta", "length")
def effective_deflection(delta_gr: Value, I_gr: Value, I_eff: Value) -> Value:
    return delta_gr * maximum(I_gr / I_eff, 1)


@formula("EN 1990 A1.4.3", "delta_lim", "length")
def allowed_deflection(L: Value, n: Value) -> Value:
    return L / n


@formula("EN 1993-1-3 7.3", "ratio")
def deflection_ratio(delta: Value, delta_lim: Value) -> Value:
    return delta / delta_lim


class _Bay(NamedTuple):
    reach: RunRange  # an overhang's includes its back span
    span: Segment
    datum: tuple[float, float]  # the two points that define zero, along the run; the same point twice at a root


class _Worst(NamedTuple):
    ratio: float
    row: int
    x: float
    delta_gr: float
    I_gr: float
    I_eff: float
    axis: int  # the movement is along local y (1) or z (2)
    span: Segment


def check_deflection(job: Job, layout: Layout, resistances: Mapping[str, SectionResistance]) -> dict[str, Outcome]:
    names = [name for name in resistances if job.structure.members[name].type != "tie"]
    if not (rows := job.forces.rows("SLS")):
        return dict.fromkeys(names, Outcome(omissions=(NO_SERVICE,)))
    layout = layout.straightened
    wanted, unknown = _bays(job, layout, names)
    with silent():
        worst = _search(job, layout, resistances, wanted, rows) if wanted else {}
    assumptions = (CHORD,) if job.forces.displacements is not None else (CHORD, FROM_CURVATURE)
    outcomes = {}
    for name in names:
        ratio, parameters = _governing(job, name, worst[name]) if name in worst else (None, {})
        outcomes[name] = Outcome(ratio, parameters, (), assumptions, (NO_SHAPE,) if name in unknown else ())
    return outcomes


def _bays(job: Job, layout: Layout, names: list[str]) -> tuple[dict[_Bay, dict[str, int]], set[str]]:
    """Each span with the members that ask for it and their axis, and the members with a span of unknown shape."""
    asked: dict[tuple[RunRange, Segment], dict[str, int]] = defaultdict(dict)
    for name in names:
        own = layout.members[name]
        for axis, spans in ((2, own.spans_y), (1, own.spans_z)):
            for span in spans:
                asked[RunRange(own.run, span.start, span.end, direction_of(layout, name, axis), _PARTS), span][name] = (
                    axis
                )
    wanted = {}
    unknown: set[str] = set()
    for (reach, span), members in asked.items():
        root = span.end if span.free_start else span.start
        bay = _Bay(reach, span, (root, root) if span.free_start != span.free_end else (span.start, span.end))
        if span.free_start != span.free_end:
            bay = _with_back_span(job, layout, bay)
        if _has_shape(job, layout, bay.reach):
            wanted[bay] = members
        else:
            unknown.update(members)
    return wanted, unknown


def _with_back_span(job: Job, layout: Layout, bay: _Bay) -> _Bay:
    """An overhang turns with the span behind it."""
    reach, root = bay.reach, bay.datum[0]
    for link in links_in(job, layout, reach._replace(start=root - TOLERANCE, end=root + TOLERANCE)):
        other = layout.members[link.member]
        for axis, spans in ((2, other.spans_y), (1, other.spans_z)):
            for span in spans if direction_of(layout, link.member, axis) == reach.direction else ():
                if span != bay.span and root in (span.start, span.end) and not (span.free_start or span.free_end):
                    both = reach._replace(start=min(span.start, reach.start), end=max(span.end, reach.end))
                    datum = (span.start, span.end) if job.forces.displacements is None else bay.datum
                    return _Bay(both._replace(parts=2 * _PARTS), bay.span, datum)
    return bay


def _has_shape(job: Job, layout: Layout, reach: RunRange) -> bool:
    for link in links_in(job, layout, reach):
        if link.member not in job.forces.index:
            return False
        if job.forces.displacements is None:
            member = job.structure.members[link.member]
            about = 4 if direction_of(layout, link.member, 2) == reach.direction else 5
            for x, fixity in ((0, member.fixity_i), (job.structure.lengths[link.member], member.fixity_j)):
                inside = reach.start + TOLERANCE < link.origin + link.sense * x < reach.end - TOLERANCE
                if inside and not fixity[about]:
                    return False
    return True


def _search(
    job: Job,
    layout: Layout,
    resistances: Mapping[str, SectionResistance],
    wanted: dict[_Bay, dict[str, int]],
    rows: list[int],
) -> dict[str, _Worst]:
    bays = list(wanted)
    track = follow(job, layout, [bay.reach for bay in bays])
    if np.diff(track.first).min() == 0:  # a span within a joint's rigid zone has no stations
        rest = {bay: wanted[bay] for bay, count in zip(bays, np.diff(track.first), strict=True) if count}
        return _search(job, layout, resistances, rest, rows) if rest else {}
    movement = np.abs(_from_datum(track, bays, _shape(job, track, bays, rows)))
    reach_of = np.repeat(np.arange(len(bays)), np.diff(track.first))
    limits = np.array([bay.span[:2] for bay in bays])[reach_of]
    movement[:, (track.s < limits[:, 0] - 1e-6) | (track.s > limits[:, 1] + 1e-6)] = 0

    # Which sides the moments compress in each span: towards the reach's direction, and away from it.
    My, Mz = gather(job.forces.values[4:], rows, track.left + (track.t > 0.5))
    moment = track.cy * Mz + track.cz * My
    towards, away = np.maximum.reduceat(moment, track.first[:-1], 1), -np.minimum.reduceat(moment, track.first[:-1], 1)
    bent = np.array([towards >= _MINOR_SHARE * away, away >= _MINOR_SHARE * towards])

    shares = list(track.shares())
    peaks = np.maximum.reduceat(movement, [points.start for _, _, points in shares], axis=1)
    table = np.zeros((len(shares), 4))  # I_gr, I_eff towards and away, the allowed deflection
    for k, (reach, name, points) in enumerate(shares):
        if axis := wanted[bays[reach]].get(name):
            I_gr, *I_eff = _stiffness(job, name, resistances[name], axis)
            forward = (track.cy if axis == 1 else track.cz)[points.start] > 0
            length, divisor, _ = _limit(job, name, bays[reach].span)
            table[k] = I_gr, *I_eff[:: 1 if forward else -1], length / divisor
    I_eff = np.where(bent[:, :, [reach for reach, _, _ in shares]], table.T[1:3, None], table[:, 0]).min(axis=0)
    ratios = deflection_ratio(effective_deflection(peaks, table[:, 0], I_eff), table[:, 3])

    worst: dict[str, _Worst] = {}
    for k, ((reach, name, points), row) in enumerate(zip(shares, ratios.argmax(axis=0).tolist(), strict=True)):
        axis = wanted[bays[reach]].get(name)
        if axis and (name not in worst or not ratios[row, k] <= worst[name].ratio):
            x = track.x[points.start + movement[row, points].argmax()]
            found = (x, peaks[row, k], table[k, 0], I_eff[row, k])
            worst[name] = _Worst(ratios[row, k], rows[row], *found, axis, bays[reach].span)
    return worst


def _shape(job: Job, track: RunPoints, bays: list[_Bay], rows: list[int]) -> Floats:
    """The movement at each point along its reach's direction: (load sets, points)."""
    flexibility = {name: _flexibility(job, name) for _, name in track.pieces}
    yy, yz, zz = np.array([flexibility[name] for _, name in track.pieces]).T[:, track.piece]
    per_Mz, per_My = track.cy * yy + track.cz * yz, track.cy * yz + track.cz * zz
    t, h = track.t, track.h
    # Points in one interval share its two stations, so those are resolved once.
    opens = np.r_[True, (np.diff(track.left) != 0) | (np.diff(track.piece) != 0)]
    interval, left = opens.cumsum() - 1, track.left[opens]
    sides = [gather(job.forces.values, rows, left + k) for k in (0, 1)]
    curvature = [per_Mz[opens] * side[z] + per_My[opens] * side[y] for z, y in ((5, 4), (1, 2)) for side in sides]
    if job.forces.displacements is None:
        weights = [1 - t * t * (3 - 2 * t), t * t * (3 - 2 * t), h * t * (1 - t) ** 2, -h * t * t * (1 - t)]
        parts = (c[:, interval] * w for c, w in zip(curvature, weights, strict=True))
        return _integrated(track, bays, np.asarray(sum(parts)))
    moved = (gather(job.forces.displacements[1:], rows, left + k) for k in (0, 1))
    ends = [track.cy[opens] * v + track.cz[opens] * w for v, w in moved]
    # Between stations: the chord, and the cubic curvature integrated twice.
    rise = t**4 / 4 - t**5 / 10 - 0.15 * t
    weights = [
        1 - t,
        t,
        h**2 * (t * (t - 1) / 2 - rise),
        h**2 * rise,
        h**3 * (t**3 / 6 - t**4 / 6 + t**5 / 20 - t / 20),
        h**3 * (t**5 / 20 - t**4 / 12 + t / 30),
    ]
    shape = np.zeros((len(rows), len(t)))
    for part, weight in zip((*ends, *curvature), weights, strict=True):
        shape += part.take(interval, axis=1) * weight
    return shape


def _integrated(track: RunPoints, bays: list[_Bay], curvature: Floats) -> Floats:
    """Twice, with no slope at the root of a cantilever."""
    step = np.diff(track.s, prepend=0.0)
    step[track.first[:-1]] = 0
    before = np.roll(curvature, 1, axis=1)
    slope = (step * (before + curvature) / 2).cumsum(axis=1)
    level = np.where([bay.span.free_start for bay in bays], track.first[1:] - 1, track.first[:-1])
    slope -= np.repeat(slope[:, level], np.diff(track.first), axis=1)
    return np.asarray((step * slope - step**2 * (before + 2 * curvature) / 6).cumsum(axis=1))


def _from_datum(track: RunPoints, bays: list[_Bay], shape: Floats) -> Floats:
    """Less the chord, or the movement of the root."""
    counts, low, high = np.diff(track.first), track.first[:-1], track.first[1:] - 1
    offsets = np.cumsum([bay.reach.end + 10 for bay in bays]) - [bay.reach.end for bay in bays]
    axis = track.s + np.repeat(offsets, counts)

    def datum(at: Floats) -> tuple[Floats, Floats]:
        """Its place and movement. A root between end offsets has no point of its own, so it lies between the faces."""
        after = axis.searchsorted(offsets + at - TOLERANCE / 10).clip(low, high)
        before = np.maximum(after - 1, low)
        gap = track.s[after] - track.s[before]
        back = ((track.s[after] - at) / np.where(gap > 0, gap, np.inf)).clip(0, 1)
        return track.s[after] - back * gap, shape[:, after] * (1 - back) + shape[:, before] * back

    (a, at_a), (b, at_b) = map(datum, np.array([d for *_, d in bays]).T)
    slope = (at_b - at_a) / np.where(b > a, b - a, np.inf)
    shape -= np.repeat(at_a, counts, axis=1)
    shape -= np.repeat(slope, counts, axis=1) * (track.s - np.repeat(a, counts))
    return shape


def _flexibility(job: Job, name: str) -> tuple[float, float, float]:
    """Curvature along y per Mz, along either per the other's moment, and along z per My."""
    member, section = job.structure.members[name], job.structure.section_of(name)
    gross, E = section.gross, section.material.E
    Iy, Iz = gross.Iy * member.modifiers.Iy, gross.Iz * member.modifiers.Iz
    Iyz = 0.0
    if gross.Iyz and job.structure.bending_angle(name):
        Iyz = (-1 if member.mirror else 1) * gross.Iyz * (member.modifiers.Iy * member.modifiers.Iz) ** 0.5
    determinant = E * (Iy * Iz - Iyz**2)
    return Iy / determinant, -Iyz / determinant, Iz / determinant


def _stiffness(job: Job, name: str, resistance: SectionResistance, axis: int) -> tuple[float, float, float]:
    """The gross I, and the effective I with the + and the - side of a local axis in compression."""
    gross, bending = job.structure.section_of(name).gross, resistance.bending
    if gross.Iyz and (angle := job.structure.bending_angle(name)):
        # A moment about either geometric axis bends both principal ones, so the greatest loss of stiffness counts.
        turned = gross.turned(angle)
        pairs = ((turned.Iy if "My" in sense else turned.Iz, bending[sense].I_eff) for sense in SENSES)
        I_gr, I_eff = min(pairs, key=lambda pair: pair[1] / pair[0])
        return I_gr, I_eff, I_eff
    if axis == 2:
        return gross.Iy, bending["My+"].I_eff, bending["My-"].I_eff
    plus, minus = bending["Mz+"].I_eff, bending["Mz-"].I_eff
    return (gross.Iz, minus, plus) if job.structure.members[name].mirror else (gross.Iz, plus, minus)


def _limit(job: Job, name: str, span: Segment) -> tuple[float, float, Source]:
    """The length that the limit refers to, its divisor, and where that came from."""
    length = span.end - span.start
    if divisor := job.overwrites_of(name).deflection_limit:
        return length, divisor, "overwrite"
    doubled = 2 * length if span.free_start != span.free_end else length
    return doubled, job.preferences.deflection_limit, job.preferences.source("deflection_limit")


def _governing(job: Job, name: str, worst: _Worst) -> tuple[Ratio, dict[str, Parameter]]:
    load_set = job.forces.load_sets[worst.row]
    length, divisor, source = _limit(job, name, worst.span)
    if is_recording():
        cantilever = worst.span.free_start != worst.span.free_end
        note(f"Along local {'xyz'[worst.axis]}, in the span {worst.span.reason}.")
        given("x", worst.x, "length", "from the member's start")
        given("delta_gr", worst.delta_gr, "length", f"gross section, from the {'root' if cantilever else 'chord'}")
        given("I_gr", worst.I_gr, "inertia")
        given("I_eff", worst.I_eff, "inertia", "at yield, the least for the moments in the span")
        given("L", length, "length", "twice the cantilever" if cantilever and source != "overwrite" else "the span")
        given("n", divisor, "", "span over deflection", source)
    delta = float(effective_deflection(worst.delta_gr, worst.I_gr, worst.I_eff))
    allowed = allowed_deflection(length, divisor)
    parameters = {
        "delta": Parameter(delta, "auto", "length"),
        "delta_lim": Parameter(allowed, source, "length"),
        "deflection_limit": Parameter(divisor, source),
    }
    return Ratio(float(deflection_ratio(delta, allowed)), load_set, float(worst.x)), parameters
