"""The design of a whole check, taken from an earlier run as far as that holds."""

from dataclasses import fields, replace

from coldframe.pipeline.checking import conclude, design_members
from coldframe.pipeline.kept.store import keep, keep_note, key_for, recall, recalled_or
from coldframe.pipeline.loading import DesignLoading, force_overwrites, job_of, station_arrays
from coldframe.pipeline.slips import tried_forces
from design.inputs.job import Job
from design.results.along import RatiosAlong
from design.results.members import DesignResult
from design.stability.sharing import Sharing
from importers.project import Project

_FROM_THE_DOCUMENT = ("_expansion", "_model")  # the fields of a project that follow from its document alone


def kept_design(
    project: Project, loading: DesignLoading, strict: bool, sharing: Sharing, along: RatiosAlong | None = None
) -> DesignResult:
    """With the same input it is read. With other overwrites, it is a recheck of the last design for these forces."""
    job, tried = job_of(project, loading), tried_forces(loading.doubts)
    stated = {each.name: getattr(project, each.name) for each in fields(project) if each.name not in _FROM_THE_DOCUMENT}
    forces_key = _key_of_forces(project, loading, job)
    key = forces_key and key_for("design", forces_key, stated, strict)

    same = recall(key)
    earlier = None
    last: DesignResult | None = None
    if found := same or recall(recall(forces_key)):
        overwrites, last, of_tried = found
        assert last is not None
        earlier = replace(job, overwrites=overwrites), last
        for each, result in zip(tried, of_tried, strict=True):
            each.last = result and (each.job(earlier[0]), result)
    if same and last:
        return last
    design = design_members(project, loading, earlier, sharing=sharing, along=along)
    design = conclude(project, loading, design, strict, last)
    keep(key, (dict(job.overwrites), design, [each.last and each.last[1] for each in tried]))
    keep_note(forces_key, key)
    return design


def kept_under_one(project: Project, loading: DesignLoading, job: Job) -> DesignResult:
    """The design of a `job` that has the load sets of one combination, for the sheets of all its members."""
    from design.engine import design

    forces_key = _key_of_forces(project, loading, job_of(project, loading))
    key = forces_key and key_for("design under one", forces_key, job.overwrites, job.forces.load_sets)
    return recalled_or(key, lambda: design(job))


def _key_of_forces(project: Project, loading: DesignLoading, job: Job) -> str | None:
    """Of all that a design is given but for the overwrites. Our own forces follow from the rest, and are not read."""
    softened = loading.softened and replace(loading.softened, overwrites={})
    return key_for(
        "last design",
        replace(job, overwrites={}, softened=softened),
        replace(loading, softened=None, jobs=None),
        (project.annex, force_overwrites(project)),
        implied=() if loading.forces_file else station_arrays(job, softened),
    )
