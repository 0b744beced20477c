"""From a project and a name to the comparison of that section or member."""

from dataclasses import replace

from coldframe.comparison.members import member_rows, unit_forces
from coldframe.comparison.methods import section_rows
from coldframe.findings.comparison import ComparisonFindings
from coldframe.pipeline.loading import job_of, load_members
from coldframe.pipeline.messages import unique
from coldframe.pipeline.running import Running
from coldframe.pipeline.sweeps import sweep
from frame.errors import InputError, Problem, suggestion
from importers.project import Project

_SAME_FORCES = (
    "Every ratio is under the same forces: the model's combinations, analysed as {} asks. "
    "Only that code's ratio is a design check."
)
_UNLOADED = "The model has no ultimate combination, so there is no ratio, and Mb is for a uniform moment."
_VARIED = "The frame is not analysed again for each value: Mb keeps the moment diagram, and no ratio is given."


def compare_in(project: Project, name: str | None, member: bool, thin: bool, vary: str | None) -> ComparisonFindings:
    """A name that a section and a member share means the section, unless `member` is set."""
    sections, members = project.structure.sections, project.structure.members
    if name is None and len(sections) == 1 and not member:
        [name] = sections
    if name and name in sections and not member:
        return _of_section(project, name, thin, vary)
    if name and name in members:
        return _of_member(project, name, thin, vary)
    what, known = ("member", members) if member else ("section or member", {**sections, **members})
    cause = f"no {what} is named" if name is None else f'there is no {what} "{name}"'
    raise InputError(Problem("", cause, suggestion(name or "", known), str(project.path or "")))


def _of_section(project: Project, name: str, thin: bool, vary: str | None = None) -> ComparisonFindings:
    section = project.structure.sections[name]
    varied = None if vary is None else sweep(project, name, vary, lambda each: _of_section(each, name, thin))
    rows = tuple(section_rows(section, project.preferences, thin))
    return ComparisonFindings(project, section, rows, thinned_corners=thin, sweep=varied)


def _of_member(project: Project, name: str, thin: bool, vary: str | None) -> ComparisonFindings:
    structure, loading = project.structure, load_members(project, Running())
    section, job = structure.section_of(name), job_of(project, loading)
    if loaded := bool(job.forces.rows("ULS")):
        remarks = unique([_SAME_FORCES.format(project.preferences.code), loading.refusal], loading.solution.warnings)
    else:
        job, remarks = replace(job, forces=unit_forces(structure)), (_UNLOADED,)

    def with_section(changed: Project) -> ComparisonFindings:
        sections = {**structure.sections, **changed.structure.sections}
        other = replace(job, structure=replace(structure, sections=sections))
        return ComparisonFindings(project, sections[section.name], tuple(member_rows(other, name, False, thin)), name)

    varied = None if vary is None else sweep(project, section.name, vary, with_section)
    rows = member_rows(job, name, loaded, thin)
    withheld = (replace(r, status="not checked") if loading.refusal and r.status == "pass" else r for r in rows)
    remarks = tuple(filter(None, (*remarks, _VARIED if varied else "")))
    return ComparisonFindings(project, section, tuple(withheld), name, thin, remarks, varied)
