"""Start here: `lay_out` gives every member its unbraced lengths and K factors, and keeps them for the next call."""

from collections import deque
from dataclasses import replace
from typing import NamedTuple

from design.inputs.job import Job
from design.restraints.geometry.lines import Line, LineRun
from design.restraints.lengths.between_forks import ForkSegments
from design.restraints.lengths.unbraced import UnbracedLengths
from design.restraints.member_cells import MemberInLine
from design.restraints.segments import Layout, MemberLayout, RunMember, Segment
from frame.model import Structure


class _KeptWork(NamedTuple):
    structure: Structure
    lengths: UnbracedLengths
    forks: ForkSegments
    members: dict[tuple[object, ...], tuple[MemberLayout, MemberLayout]]  # along its run, and along its line


_LATEST: deque[_KeptWork] = deque(maxlen=1)
"""The work on the last structure. A recheck or a calculation sheet asks again with little or nothing changed."""


def lay_out(job: Job) -> Layout:
    _, lengths, forks, kept = _work_on(job.structure)
    network = lengths.network
    analysis = job.preferences.p_delta_done, job.forces.second_order and job.forces.imperfect
    run_numbers = {run: number for number, run in enumerate(network.runs)}

    in_runs, in_lines = {}, {}
    straightened_axes = dict(network.axes)
    for line_number, line in enumerate(lengths.lines):
        for line_run in line.runs:
            for run_member in line_run.run.members:
                name = run_member.member
                key = name, job.overwrites.get(name), analysis
                if key not in kept:
                    member = MemberInLine(job, lengths, forks, line, line_run, line_run.member(run_member))
                    in_line = member.layout(line_number)
                    kept[key] = _within_run(in_line, line, line_run, run_numbers[line_run.run], run_member), in_line
                in_runs[name], in_lines[name] = kept[key]
                if line_run.bend is not None:
                    straightened_axes[name] = network.axes[name] @ line_run.bend

    straightened = Layout(
        runs=tuple(line.members for line in lengths.lines),
        members={name: in_lines[name] for name in job.structure.members},
        axes=straightened_axes,
        along=network.along,
        meeting=network.meeting,
    )
    return Layout(
        runs=tuple(run.members for run in network.runs),
        members={name: in_runs[name] for name in job.structure.members},
        axes=network.axes,
        along=network.along,
        meeting=network.meeting,
        lines=straightened,
        knees=list(filter(lengths.restraints.is_knee, network.meeting)) if network.normals else [],
    )


def _work_on(structure: Structure) -> _KeptWork:
    for work in tuple(_LATEST):  # a copy, since another thread may replace it
        # The order of the members decides how runs are numbered and which way they point.
        if work.structure == structure and list(work.structure.members) == list(structure.members):
            return work
    lengths = UnbracedLengths(structure)
    _LATEST.append(work := _KeptWork(structure, lengths, ForkSegments(lengths), {}))
    return work


def _within_run(
    in_line: MemberLayout, line: Line, line_run: LineRun, run_number: int, run_member: RunMember
) -> MemberLayout:
    """With distances along the member's run, and its segments cut off at the run's ends."""
    if len(line.runs) == 1:
        return in_line if in_line.run == run_number else replace(in_line, run=run_number)
    run, origin, sense, _ = line_run

    def cut(segment: Segment) -> Segment:
        start, end = sorted(min(max((at - origin) * sense, 0.0), run.length) for at in (segment.start, segment.end))
        free_start, free_end = (segment.free_start, segment.free_end)[::sense]
        return segment._replace(start=start, end=end, free_start=free_start, free_end=free_end)

    return replace(
        in_line,
        run=run_number,
        in_run=run_member,
        cells=tuple(c._replace(y=cut(c.y), z=cut(c.z), top=cut(c.top), bottom=cut(c.bottom)) for c in in_line.cells),
        spans_y=tuple(map(cut, in_line.spans_y[::sense])),
        spans_z=tuple(map(cut, in_line.spans_z[::sense])),
        twist=tuple(map(cut, in_line.twist[::sense])),
    )
