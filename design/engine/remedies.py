"""Where a brace would help a member that fails by the member method."""

from design.inputs.job import Job
from design.restraints.segments import Layout, Segment
from design.results.buckling import Remedy
from design.results.members import MemberResult
from design.sections.profile import Profile
from frame.stations import forces_at

_SLENDER = 0.9  # a reduction factor above this leaves a brace little to gain


def member_remedy(job: Job, layout: Layout, profile: Profile, result: MemberResult) -> Remedy | None:
    """The middle or the free end of the unbraced length that lowers its resistance most, if one does."""
    if (worst := result.by_member_method) is None:
        return None
    own = layout.straightened.members[result.name]
    cell = next((each for each in own.cells if worst.x <= each.end), own.cells[-1])

    def reduction(*names: str) -> float:
        return min((float(result.parameters[name].value) for name in names if name in result.parameters), default=1.0)

    def ratio(check: str) -> float:
        return result.ratios[check].value if check in result.ratios else 0.0

    # What each ratio would lose if the member could not buckle that way.
    by_moment = ratio("ltb") * (1 - reduction("chi_LT"))
    in_plane, sideways = reduction("chi_y"), reduction("chi_z", "chi_TF")
    if by_moment > ratio("buckling") * (1 - min(in_plane, sideways)) and not profile.wide:
        sagging = forces_at(job.forces, result.name, worst.load_set, worst.x)[4] > 0
        remedy = _within(job, layout, result.name, cell.top if sagging else cell.bottom)
        return remedy and remedy._replace(part="top" if sagging else "bottom")
    if min(in_plane, sideways) > _SLENDER:
        return None
    if in_plane < sideways:
        return _within(job, layout, result.name, cell.y)
    remedy = _within(job, layout, result.name, max(cell.z, cell.top, cell.bottom, key=lambda segment: segment.length))
    return remedy and remedy._replace(part="both")


def _within(job: Job, layout: Layout, name: str, segment: Segment) -> Remedy | None:
    if not segment.length or segment.source == "overwrite":
        return None
    s = segment.start if segment.free_start else segment.end if segment.free_end else (segment.start + segment.end) / 2
    lines = layout.straightened
    for in_run in lines.runs[lines.members[name].run]:
        at = (s - in_run.origin) * in_run.sense / job.structure.lengths[in_run.member]
        if -1e-6 <= at <= 1 + 1e-6:
            return Remedy(in_run.member, abs(at), "web")
    return None
