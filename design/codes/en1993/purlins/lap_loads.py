"""A lap that stands in for the section has no stations. Its forces follow by statics from the line loads on it."""

from collections.abc import Sequence

import numpy as np

from design.inputs.job import Job
from design.restraints.segments import Layout
from frame.arrays import Floats
from frame.loads import LineLoad, LoadCase
from frame.slope_loads import weights_among
from frame.stations import SAME_PLACE


def add_changes_of_load(values: Floats, job: Job, layout: Layout, name: str, rows: Sequence[int], x: Floats) -> None:
    """To forces of (6, load sets, points) that take the load just beyond such a lap's end to go on within it."""
    member, stations = job.structure.members[name], job.forces.x[job.forces.stations(name)]
    for lap, inward in ((member.lap_i, stations), (member.lap_j, stations[::-1])):
        if not (lap and lap.stands_in and job.cases):
            continue
        end, beyond = inward[0], inward[np.abs(inward - inward[0]) > SAME_PLACE][0]
        within = (x - end) * (beyond - end) < 0
        for case in job.cases.values():
            if (gain := _of_case(job, layout, name, case, end, beyond, x[within])).any():
                values[:, :, within] += gain[:, None] * _factors(job, name, case, rows)[:, None]


def _factors(job: Job, name: str, case: LoadCase, rows: Sequence[int]) -> Floats:
    reduction = (case.reducible and job.overwrites_of(name).live_load_reduction) or 1.0
    return np.array([reduction * job.forces.load_sets[row].combination.factors.get(case.name, 0.0) for row in rows])


def _of_case(job: Job, layout: Layout, name: str, case: LoadCase, end: float, beyond: float, x: Floats) -> Floats:
    """(6, points). The mean load between the lap's `end` and the station `beyond` it is counted already."""
    length, found = job.structure.lengths[name], np.zeros((6, len(x)))
    lines = [each for each in case.loads if isinstance(each, LineLoad) and each.member == name and not each.moment]
    on_sheeting = list(weights_among(lines)) if job.structure.members[name].sheeting else []
    for load in lines:
        if load.start == load.end or (load.w[0] == load.w[1] and {load.start, load.end} == {0, 1}):
            continue
        shear, moment = _integrals(load, length, end, np.r_[x, beyond])
        counted = shear[-1] / (beyond - end)
        across = _across(load, layout.axes[name]) * [load not in on_sheeting, 1]
        found[[1, 2]] += np.outer(across, shear[:-1] - counted * (x - end))
        found[[5, 4]] += np.outer(across, moment[:-1] - counted * (x - end) ** 2 / 2)
    return found


def _integrals(load: LineLoad, length: float, origin: float, x: Floats) -> tuple[Floats, Floats]:
    """The shear and the moment that a load adds from `origin` to x. Simpson's rule is exact for them."""
    (start, w_start), (end, w_end) = sorted(zip((load.start * length, load.end * length), load.w, strict=True))
    first, last = np.full(len(x), origin).clip(start, end), x.clip(start, end)
    at = np.array([first, (first + last) / 2, last])
    forces = np.interp(at, [start, end], [w_start, w_end]) * np.outer([1, 4, 1], last - first) / 6
    return forces.sum(axis=0), (forces * (x - at)).sum(axis=0)


def _across(load: LineLoad, axes: Floats) -> Floats:
    """The components along local y and z of a unit of the load."""
    if load.direction.startswith("local"):
        return np.array([load.direction == "local y", load.direction == "local z"], dtype=float)
    across = axes[1:, "XYZ".index(load.direction)]
    return across * (np.linalg.norm(across) if load.projected else 1.0)
