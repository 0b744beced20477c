"""Laps that are stronger than the section. Within one, the moment about y counts over the lap's strength.

That moment is about the section's bending axis. The strength says nothing of other forces, which count in full.
"""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from design.inputs.job import Job
from design.record.steps import is_recording, reason
from frame.arrays import Floats, Indices
from frame.geometry import TOLERANCE

_HAIR = 1e-3  # mm: a lap's end belongs to the section beyond it


class StrongLaps(NamedTuple):
    """Of some members: arrays are (2, members), for the lap at the first node and that at the second."""

    ends: Floats  # x
    strengths: Floats  # 1 where there is none

    def at(self, member: Indices | int, x: Floats | float) -> Floats:
        """The strength at points of the members."""
        (near, far), (first, second) = self.ends[:, member], self.strengths[:, member]
        return np.where(x < near - _HAIR, first, np.where(x > far + _HAIR, second, 1.0))


def strong_laps(job: Job, names: Sequence[str]) -> StrongLaps | None:
    """None if these members have none.

    A lap counts up to its last station, so that the section at its end is checked whatever a force table holds.
    """
    if not (lapped := [(k, name) for k, name in enumerate(names) if any(job.structure.members[name].strong_laps)]):
        return None
    found = StrongLaps(np.zeros((2, len(names))), np.ones((2, len(names))))
    for k, name in lapped:
        if job.structure.bending_angle(name) and job.structure.section_of(name).gross.wide:
            continue  # it bends sideways about its y axis
        x, length = job.forces.x[job.forces.stations(name)], job.structure.lengths[name]
        first, second = job.structure.members[name].strong_laps
        if first:
            found.ends[0, k], found.strengths[0, k] = x[x < first.length + TOLERANCE].max(initial=0), first.strength
        if second:
            within = x[x > length - second.length - TOLERANCE]
            found.ends[1, k], found.strengths[1, k] = within.min(initial=length), second.strength
    return found


def strength_at(job: Job, name: str, x: Floats | float) -> Floats | float:
    laps = strong_laps(job, [name])
    return laps.at(0, x) if laps else 1.0


def write_strength_at(job: Job, name: str, x: float) -> None:
    if is_recording():
        write_lap(float(strength_at(job, name, x)))


def write_lap(strength: float) -> None:
    if strength > 1:
        reason("lap", f"This point lies in a lap. The moment about y is divided by its strength, {strength:g}.")
