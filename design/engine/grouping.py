"""Shares the members out among batches: by code, by groups of whole lines, and in parts of a long line."""

from collections.abc import Collection, Iterator, Mapping, Sequence

import numpy as np

from design.codes.interface import code_of
from design.engine.batch import Batch
from design.inputs.job import Job
from design.members.cutting import cut
from design.members.parts import in_parts
from design.restraints.segments import Layout
from design.restraints.strong_laps import strong_laps
from design.sections.profile import Profile
from frame.forces import StationForces

_BATCH = 100_000
"""Stations times load sets in one batch: large enough to hide Python's overhead, small enough to stay in cache."""


def by_code(profiles: Mapping[str, Profile]) -> list[dict[str, Profile]]:
    """The members that each code checks."""
    found: dict[str, dict[str, Profile]] = {}
    for name, profile in profiles.items():
        found.setdefault(profile.preferences.code, {})[name] = profile
    return list(found.values())


def group_of_lines(job: Job, layout: Layout, load_sets: int) -> list[int]:
    """For each line, the number of its group: enough lines for a batch, whatever the overwrites.

    The last digits of a member's results depend on the others in its group, so a recheck takes whole groups.
    """
    index, counts = job.forces.index, np.diff(job.forces.first).tolist()
    numbers, number, size = [], 0, 0
    for line in layout.straightened.runs:
        numbers.append(number)
        size += sum(counts[index[each.member]] for each in line if each.member in index) * load_sets
        if size >= _BATCH:
            number, size = number + 1, 0
    return numbers


def groups(job: Job, layout: Layout, profiles: Mapping[str, Profile], load_sets: int) -> Iterator[list[str]]:
    """The members of each group of lines under one code."""
    lines, numbers = layout.straightened.runs, group_of_lines(job, layout, load_sets)
    for members in by_code(profiles):
        found: dict[int, list[str]] = {}
        for number, line in zip(numbers, lines, strict=True):
            found.setdefault(number, []).extend(each.member for each in line if each.member in members)
        yield from filter(None, found.values())


def _forces_of_lines(job: Job, layout: Layout, members: Collection[str], rows: Sequence[int]) -> StationForces:
    lines = layout.straightened
    runs = dict.fromkeys(lines.members[name].run for name in members)
    in_runs = (in_run.member for run in runs for in_run in lines.runs[run])
    others = [name for name in in_runs if name in job.forces.index and name not in members]
    return job.forces.part([*members, *others], rows)


def batches_of(job: Job, layout: Layout, profiles: Mapping[str, Profile], rows: Sequence[int]) -> Iterator[Batch]:
    """Of one group. A line that is too long for one batch has its diagrams drawn once, and is checked in parts."""
    code = code_of(next(iter(profiles.values())))
    parts = list(in_parts(job.forces, profiles, len(rows), _BATCH))
    forces = _forces_of_lines(job, layout, profiles, rows)
    laps = strong_laps(job, forces.members)
    if len(parts) == 1:
        yield Batch(code, layout, profiles, forces, laps)
        return
    cells = cut(forces, layout.straightened, profiles, laps)
    part_of = {name: k for k, part in enumerate(parts) for name in part}
    part_of_side = np.array([part_of[side.member] for side in cells.sides])
    for k, part in enumerate(parts):
        own = cells.take((part_of_side == k).nonzero()[0])
        some = forces.part(part, range(len(rows)))
        yield Batch(code, layout, {name: profiles[name] for name in part}, some, strong_laps(job, part), own)


def batches(job: Job, layout: Layout, profiles: Mapping[str, Profile], rows: Sequence[int]) -> Iterator[Batch]:
    for group in groups(job, layout, profiles, len(rows)):
        yield from batches_of(job, layout, {name: profiles[name] for name in group}, rows)
