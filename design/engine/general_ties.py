"""A general section has no plates to check. With `Nt_Rd` overwritten, its tension can be checked all the same."""

from dataclasses import fields

import numpy as np

from design.inputs.job import Job
from design.record.expressions import Value
from design.record.steps import Entry, formula, given, heading, recording
from design.results.members import TITLES, MemberResult, Parameter, Ratio

_CHECK = "tension_bending"
_USED = ("section", "design", "limit", "live_load_reduction", "Nt_Rd")
_ROUND_OFF = 1e-6  # of Nt_Rd
_NOT_ONLY_TENSION = "A general section is checked in tension only, and this member is also compressed, bent or twisted."


@formula("Tension over its stated resistance", "D")
def tension_ratio(N_Ed: Value, N_t_Rd: Value) -> Value:
    return N_Ed / N_t_Rd


def general_tie(job: Job, name: str) -> MemberResult | None:
    """None for any other member. The forces must be numbers."""
    overwrites, forces, section = job.overwrites_of(name), job.forces, job.structure.section_of(name)
    if section.outline is not None or not overwrites.Nt_Rd or not (rows := forces.rows("ULS")):
        return None
    own = forces.stations(name)
    values = forces.values[:, rows, own]
    row, station = np.unravel_index(values[0].argmax(), values[0].shape)
    ratio = float(tension_ratio(max(values[0, row, station], 0.0), overwrites.Nt_Rd))
    others = max(-values[0].min(), np.abs(values[1:3]).max(), np.abs(values[3:]).max() / job.structure.lengths[name])
    warnings = [_NOT_ONLY_TENSION] if others > _ROUND_OFF * overwrites.Nt_Rd else []
    limit = overwrites.limit or job.preferences.limit
    status = "fail" if ratio > limit else "not checked" if warnings else "pass"
    if idle := [f.name for f in fields(overwrites) if f.name not in _USED and getattr(overwrites, f.name) is not None]:
        warnings.append(f"On a general section these overwrites have no effect: {', '.join(idle)}.")
    return MemberResult(
        name=name,
        status=status,  # type: ignore[arg-type]
        section=section.name,
        limit=limit,
        check=_CHECK,
        ratios={_CHECK: Ratio(ratio, forces.load_sets[rows[row]], float(forces.x[own][station]), (ratio, 0.0, 0.0))},
        forces=tuple(values[:, row, station].tolist()),
        parameters={
            "limit": Parameter(limit, "overwrite" if overwrites.limit else job.preferences.source("limit")),
            "Nt_Rd": Parameter(overwrites.Nt_Rd, "overwrite", "force"),
        },
        warnings=tuple(warnings),
    )


def general_tie_steps(result: MemberResult) -> tuple[Entry, ...]:
    """For the sheet of a member without a profile: nothing, unless it was checked here."""
    if _CHECK not in result.ratios:
        return ()
    with recording() as entries:
        heading(f"{TITLES[_CHECK]} under {result.ratios[_CHECK].load_set.name}")
        N_t_Rd = given("N_t_Rd", float(result.parameters["Nt_Rd"].value), "force", "", "overwrite")
        tension_ratio(given("N_Ed", max(result.forces[0], 0.0), "force"), N_t_Rd)
    return tuple(entries)
