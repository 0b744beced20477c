"""Start here: finds the modes that bear on each member, in the load sets that could govern.

A small frame has every load set solved, and a larger one only those that fail a test. The complete search then proves
the passes of a frame that is not large, or if it is asked for, every ratio of any frame.
"""

from collections.abc import Iterable, Mapping, Sequence
from itertools import chain, starmap

import numpy as np

from design.inputs.job import Job
from design.members.threads import on_two_threads
from design.restraints.segments import Layout
from design.results.buckling import MECHANISM, Found
from design.sections.profile import Profile
from design.stability import messages
from design.stability.model.whole import BucklingModel
from design.stability.sharing import UNSHARED, Mapper, Sharing
from design.stability.solving.findings import REPORTED, Enough, ModeFindings
from design.stability.solving.modes import ModeReader
from design.stability.solving.shapes import Shapes
from design.stability.solving.solver import ModeSolver
from design.stability.solving.steps import ModeSearch

SMALL, LARGE = 5_000, 400_000
"""Unknowns times load sets: up to the first every load set is solved, and from the second only what could govern."""


def search(
    job: Job,
    layout: Layout,
    profiles: Mapping[str, Profile],
    enough: Enough | None,
    quick: bool = False,
    sharing: Sharing = UNSHARED,
) -> Found:
    """What is found is plain data. It depends on these arguments alone, and not on `sharing`."""
    model, rows = BucklingModel(job, layout, profiles), job.forces.rows("ULS")
    size = model.mesh.freedoms.count * len(rows)
    if (of_all := model.mesh.freedoms.count * len((job.unselected or job.forces).rows("ULS"))) > LARGE:
        size = of_all  # one combination of a large frame is treated as in the check of them all
    if profiles:
        found = _of_members(model, rows, profiles, enough, size, quick, sharing)
    else:
        found = _lowest_alone(model, rows, size <= SMALL)
    if forks := model.mesh.joints.spinning:
        found.assumptions += (messages.FORKS.format(messages.names(forks)),)
    if idle := model.mesh.idle_warping:
        found.warnings += (messages.IDLE_WARPING.format(messages.names(list(dict.fromkeys(idle)))),)
    return found


def _of_members(
    model: BucklingModel,
    rows: Sequence[int],
    profiles: Mapping[str, Profile],
    enough: Enough | None,
    size: int,
    quick: bool,
    sharing: Sharing,
) -> Found:
    small, large = size <= SMALL, size > LARGE
    thorough, complete = not (quick or large), not quick and model.job.preferences.buckling_search == "complete"
    enough = None if thorough else enough
    findings = ModeFindings(model, profiles, enough or dict, by_lines=thorough)
    steps = ModeSearch(model, rows, findings, proves_passes=not quick)

    def mapper(worth_sending: bool) -> Mapper:
        if sharing.map and (worth_sending or size >= sharing.least_size):
            return sharing.map
        return on_two_threads if large else starmap

    done: Iterable[int] = steps.run(small, enough is not None, mapper(False))
    if complete or thorough:  # the screening then takes the lesser time
        done = chain((0 for _ in done), steps.complete(mapper(large), passes_only=not complete))
    for count in done:
        if sharing.progress and (large or (complete and not small)):
            sharing.progress(count, len(rows))
    found = findings.concluded(small)
    found.enough = enough() if enough else None
    found.assumptions += () if small or complete else (messages.SCREENED,)
    return found


def _lowest_alone(model: BucklingModel, rows: Sequence[int], whole: bool) -> Found:
    """alpha_cr_op of a frame that has no member to be checked."""
    found, solver, reader, shapes = Found(), ModeSolver(model), ModeReader(model), Shapes(model)
    active = np.ones((2, len(model.cell_of)))
    for row in rows:
        actions, load_set = model.loading.of(row), model.job.forces.load_sets[row]
        G = model.loading.entries(actions, *active) + actions.ties
        least = min((shape.factor for shape in found.lowest.values() if not whole), default=REPORTED)
        if not solver.stands(loaded := actions.elastic + least * G):
            factors, vectors = solver.lowest_modes(actions.elastic, G, min(max(solver.modes_passed(loaded), 1), 8), 0.5)
            modes = reader.read(actions, np.maximum(factors, MECHANISM), vectors, active)
            if not modes.stays_in_plane.all():
                found.lowest[load_set.name] = shapes.of(modes, int(modes.stays_in_plane.argmin()), load_set)
    return found
