"""What each code and method gives one member, with its own lengths."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from coldframe.comparison.methods import confirm_method, methods_for, refused, values_of
from coldframe.findings.comparison import CodeMethod, MethodRow
from design.codes.interface import code_named
from design.engine.batch import Batch
from design.engine.grouping import batches
from design.engine.profiles import prepare
from design.engine.run import check_members
from design.inputs.job import Job
from design.restraints.layout import lay_out
from design.sections.plates.corners import thinned
from design.sections.resistance import SENSES, NotCheckable
from frame.forces import LoadSet, StationForces
from frame.loads import Combination
from frame.model import Structure

_NO_JOINTS = "The ratio leaves out the member's joints. `coldframe check` has them."
_OTHER_BASIS = "No ratio is given: allowable strengths go with service loads, and the other codes' with factored ones."


def unit_forces(structure: Structure) -> StationForces:
    """For a model without loads: a slight compression in every member, with a uniform strong-axis moment each way."""
    names, settings = tuple(structure.members), structure.settings
    wide = np.repeat([structure.section_of(name).gross.wide for name in names], 2)
    values = np.zeros((6, 2, len(wide)))
    N, My, Mz = values[0], values[4], values[5]  # each by load set and station
    N[:] = -1.0
    My[:], Mz[:] = np.outer([1, -1], ~wide), np.outer([1, -1], wide)  # a wide section's strong axis is z
    return StationForces(
        load_sets=tuple(LoadSet(name, Combination(name, {})) for name in "+-"),
        members=names,
        first=2 * np.arange(len(names) + 1),
        x=np.array([x for name in names for x in (0.0, structure.lengths[name])]),
        values=values,
        second_order=settings.order == "second",
        imperfect=settings.sway_imperfection,
    )


def _buckling(batch: Batch) -> dict[str, float]:
    """The least Nb along the member, and Mb where the most of it is used. One that a code lacks is left out."""
    moment = batch.cells.own_My
    Nb, Mb = (np.broadcast_to(batch.stability.parameters[key].values, moment.shape) for key in ("Nb_Rd", "Mb_Rd"))
    bent = moment > 1e-6 * max(moment.max(), 1e-3)
    found = {"Nb": Nb.min(), "Mb": Mb[bent][(moment / Mb)[bent].argmax()] if bent.any() else Mb.min()}
    return {key: float(value) for key, value in found.items() if np.isfinite(value)}


def _row(method: CodeMethod, job: Job, name: str, loaded: bool, thin: bool) -> MethodRow:
    service_loads = job.preferences.code.endswith("ASD")
    overwrites = {**job.overwrites, name: replace(job.overwrites_of(name), section_method=None)}
    job = replace(job, preferences=method.applied_to(job.preferences), overwrites=overwrites)
    layout = lay_out(job)
    profiles, passed_over = prepare(job, layout, [name])
    if not profiles:
        raise NotCheckable(passed_over[name].warnings[0])
    profile = profiles[name]
    confirm_method(method, profile.resistance)
    full = own = values_of(profile.resistance)
    if thin and not (method.thins_corners or profile.section.solid):
        own = values_of(thinned(profile.resistance, profile.section, profile.angle))
    kept = min(own[key] / full[key] for key in ("Nc", *SENSES))
    buckling = _buckling(next(batches(job, layout, profiles, job.forces.rows("ULS"))))
    values = own | {key: kept * value for key, value in buckling.items()}
    row = MethodRow(method, values, warnings=profile.resistance.warnings, assumptions=profile.resistance.assumptions)
    if lacking := [key for key in ("Nb", "Mb") if key not in values]:
        text = f"No {' or '.join(lacking)} is given, since a mode of buckling that is not covered could govern."
        row = replace(row, warnings=(*row.warnings, text))
    if not loaded:
        return row
    if service_loads != method.code.endswith("ASD"):
        return replace(row, warnings=(*row.warnings, _OTHER_BASIS))

    result, notices = check_members(job, layout, profiles)[name], code_named(method.code).notices(job)
    joints = [_NO_JOINTS] if job.structure.members[name].joint_i or job.structure.members[name].joint_j else []
    ratio = {"ratio": result.governing.value / kept} if result.governing else {}
    return replace(
        row,
        values=values | ratio,
        status="fail" if ratio.get("ratio", 0) > result.limit else result.status,
        check=result.check,
        warnings=(*result.warnings, *row.warnings, *notices.warnings, *result.omissions, *joints),
        assumptions=result.assumptions,
    )


def member_rows(job: Job, name: str, loaded: bool, thin: bool) -> Iterator[MethodRow]:
    for method in methods_for(job.structure.section_of(name)):
        try:
            yield _row(method, job, name, loaded, thin)
        except NotCheckable as reason:
            yield refused(method, reason)
