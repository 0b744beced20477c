"""The array work: where each member's stress is largest, over its points, fibres, load sets and warping conditions."""

import math
from collections import defaultdict
from collections.abc import Iterator, Mapping
from itertools import chain, pairwise
from typing import NamedTuple

import numpy as np

from design.codes.en1993.torsion.actions import (
    OF_FORCES,
    TWISTING,
    TorsionActions,
    TwistedSegment,
    actions_along,
    in_batches,
    twisted_segments,
)
from design.codes.en1993.torsion.fibres import (
    ACTIONS,
    AXIAL,
    BIMOMENT,
    DIRECT,
    MOMENT_Y,
    MOMENT_Z,
    SHEAR,
    SHEAR_FLOWS,
    SHEAR_Y,
    SHEAR_Z,
    ST_VENANT_TORQUE,
    WARPING_TORQUE,
    Fibres,
    fibres,
    on_effective_section,
    shift_stresses,
)
from design.codes.en1993.torsion.stresses import torsion_ratio
from design.inputs.job import Job
from design.members.diagrams.points import follow
from design.members.threads import on_two_threads
from design.record.steps import silent
from design.restraints.segments import Layout
from design.sections.resistance import SectionResistance
from frame.arrays import Floats, Indices
from frame.sections.section import Section


class WorstTorsion(NamedTuple):
    stress: float  # the one that is held against the yield strength
    row: int
    x: float
    actions: Floats  # in the order of ACTIONS
    twisted: TwistedSegment
    fixed: tuple[bool, bool]  # at which ends warping is prevented


def worst_torsion(
    job: Job,
    layout: Layout,
    resistances: Mapping[str, SectionResistance],
    offsets: Mapping[str, float],
    rows: list[int],
    harmless: Mapping[str, float] | None = None,
) -> dict[str, WorstTorsion]:
    """Below a member's `harmless` stress the worst is not sought, and the member may be left out."""

    def search(wanted: Mapping[TwistedSegment, set[str]]) -> list[tuple[str, WorstTorsion]]:
        segments = list(wanted)
        points = follow(job, layout, [each.range for each in segments])
        actions = actions_along(job, points, segments, offsets, rows)
        # Members with the same fibres and resistance are searched together.
        groups = defaultdict(list)
        for number, name, own in points.by_share():
            if name in wanted[segments[number]]:
                member = job.structure.members[name]
                key = member.section, job.structure.bending_angle(name), member.mirror, id(resistances[name])
                groups[key].append(_Share(name, segments[number], own, harmless[name] if harmless else 0.0))
        found = []
        for (section, angle, mirror, _), shares in groups.items():
            stresses = _Stresses(job.structure.sections[section], angle, mirror, resistances[shares[0].member])
            with silent():
                for share, stress, point, condition, row in _largest(stresses, actions, shares):
                    at = in_section_axes(actions.at(point, row)[:, condition], angle, mirror)
                    fixed = share.twisted.fixities[condition % len(share.twisted.fixities)]
                    worst = WorstTorsion(stress, rows[row], float(points.x[point]), at, share.twisted, fixed)
                    found.append((share.member, worst))
        return found

    worst: dict[str, WorstTorsion] = {}
    batches = in_batches(twisted_segments(job, layout, resistances), len(rows))
    for name, own in chain.from_iterable(on_two_threads(search, ((batch,) for batch in batches))):
        if (
            name not in worst or (own.stress, -own.x) > (worst[name].stress, -worst[name].x) or np.isnan(own.stress)
        ):  # NaN stays
            worst[name] = own
    return worst


def worst_fibre(raised: Floats, around: Fibres, shift: Floats) -> int:
    """Under one set of actions."""
    with silent():
        return int(_equivalent(raised[:, None], around.unit, shift).argmax())


def in_section_axes(actions: Floats, angle: float, mirror: bool) -> Floats:
    if mirror:
        actions[[MOMENT_Z, BIMOMENT, SHEAR_Y, WARPING_TORQUE, ST_VENANT_TORQUE]] *= -1
    if angle:
        c, s = math.cos(angle), math.sin(angle)
        for z, y in ((MOMENT_Y, MOMENT_Z), (SHEAR_Z, SHEAR_Y)):
            actions[z], actions[y] = c * actions[z] - s * actions[y], c * actions[y] + s * actions[z]
    return actions


def _equivalent(raised: Floats, unit: Floats, shift: Floats) -> Floats:
    """(6.11) and (6.12) as a stress, for (ACTIONS, cases) at each fibre: (cases, fibres)."""
    compression, torque = np.maximum(-raised[AXIAL], 0), np.abs(raised[ST_VENANT_TORQUE])
    sigma = np.abs(_added(raised[DIRECT], unit[DIRECT])) + compression[:, None] * shift
    tau = np.abs(_added(raised[SHEAR_FLOWS], unit[SHEAR_FLOWS])) + torque[:, None] * unit[ST_VENANT_TORQUE]
    return np.asarray(torsion_ratio(sigma, tau, 1.0, 1.0))


def _added(actions: Floats, unit: Floats) -> Floats:
    """actions.T @ unit. A matrix product's last digit would depend on how many cases are worked out together."""
    found: Floats = actions[0, :, None] * unit[0]
    for k in range(1, len(actions)):
        found += actions[k, :, None] * unit[k]
    return found


class _Share(NamedTuple):
    """What one member has of one segment."""

    member: str
    twisted: TwistedSegment
    points: slice
    harmless: float


class _Stresses:
    """In one section, from actions in its member's local axes."""

    def __init__(self, section: Section, angle: float, mirror: bool, resistance: SectionResistance) -> None:
        self._section, self._angle, self._mirror, self._resistance = section, angle, mirror, resistance
        self._around = fibres(section, angle)
        self._shift = shift_stresses(self._around, resistance)

    def _raised(self, actions: Floats) -> Floats:
        return on_effective_section(actions, self._section, self._around, self._resistance)

    def exact(self, actions: Floats) -> Floats:
        """At the worst fibre, from (ACTIONS, warping conditions, pairs) to (warping conditions, pairs)."""
        raised = self._raised(in_section_axes(actions, self._angle, self._mirror)).reshape(len(ACTIONS), -1)
        return np.asarray(_equivalent(raised, self._around.unit, self._shift).max(axis=1).reshape(actions.shape[1:]))

    def bound(self, actions: TorsionActions) -> Floats:
        """(points, load sets): as if the largest stress of every action, in either sense, met in one fibre."""
        peak = np.abs(self._around.unit).max(axis=1)
        peak[AXIAL] += self._shift.max()
        peak *= np.abs(self._raised(np.tile([-1.0, 1.0], (len(ACTIONS), 1)))).max(axis=1)
        per_unit = np.zeros((2, len(ACTIONS)))  # the direct stress and the shear stress
        per_unit[0, DIRECT], per_unit[1, SHEAR] = peak[DIRECT], peak[SHEAR]
        stresses = (per_unit[:, TWISTING] @ np.abs(actions.twisting)).max(axis=1)
        per_unit[:, TWISTING] = 0
        forces = actions.forces
        if self._angle:
            forces = in_section_axes(np.eye(len(ACTIONS)), self._angle, self._mirror)[OF_FORCES][:, OF_FORCES] @ forces
        stresses += per_unit[:, OF_FORCES] @ np.abs(forces)
        return np.asarray(torsion_ratio(stresses[:, 0], stresses[:, 1], 1.0, 1.0))


def _largest(
    stresses: _Stresses, actions: TorsionActions, shares: list[_Share]
) -> Iterator[tuple[_Share, float, Indices, int, Indices]]:
    """For each share: the largest stress, with its point, its warping condition and its load set."""
    points = np.concatenate([np.arange(share.points.start, share.points.stop) for share in shares])
    counts = np.array([share.points.stop - share.points.start for share in shares])
    starts = counts.cumsum() - counts
    own = actions if len(points) == len(actions.forces) else TorsionActions(*(each[points] for each in actions))
    bound = stresses.bound(own)
    # A stress that each share does reach: the real one, in the load set with the highest bound at each point.
    likely = stresses.exact(actions.at(points, bound.argmax(axis=1))).max(axis=0)
    reached = np.maximum(np.maximum.reduceat(likely, starts), [share.harmless for share in shares])
    # Only what could beat that is worked out fibre by fibre.
    k, rows = (~(bound < np.repeat(reached, counts)[:, None] * (1 - 1e-9))).nonzero()
    exact = stresses.exact(actions.at(points[k], rows))
    for share, (start, stop) in zip(shares, pairwise(k.searchsorted([*starts, len(points)]).tolist()), strict=True):
        if stop > start:  # of equal stresses, the first point counts, and there the first warping condition
            at_point = (k == k[start + exact[:, start:stop].max(axis=0).argmax()]).nonzero()[0]
            condition, number = divmod(int(exact[:, at_point].argmax()), len(at_point))
            best = at_point[number]
            yield share, exact[condition, best], points[k[best]], condition, rows[best]
