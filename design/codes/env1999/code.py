"""ENV 1999 as a design code."""

from collections.abc import Mapping
from dataclasses import replace
from functools import partial

from design.codes.common.service.deflection import check_deflection
from design.codes.common.worst_of import worst_of_versions
from design.codes.en1993.purlins.check import check_free_flange
from design.codes.en1993.torsion.check import check_torsion
from design.codes.en1993.torsion.conditions import shear_centre_in_doubt
from design.codes.en1993.web_crippling.conditions import cleats_needed
from design.codes.env1999 import section_checks
from design.codes.env1999.cross_section import GAMMA_M1, SUPERSEDED, section_resistance
from design.codes.env1999.frame_curves import CURVES
from design.codes.env1999.member_checks import check_members
from design.codes.interface import Code, Notices
from design.inputs.job import Job
from design.inputs.settings import Preferences
from design.record.steps import Source, silent
from design.restraints.segments import Layout
from design.results.members import Outcome
from design.sections.profile import Profile
from design.sections.resistance import SectionResistance

_IDLE_OVERWRITES = ("kyz", "kzy", "curve_y", "curve_z", "curve_LT", "interaction", "section_method")
_IDLE_PREFERENCES = (
    "gamma_M0", "gamma_M1", "gamma_M2", "k_factors", "torsional_slenderness", "interaction", "section_method",
    "distortional_iteration",
)  # fmt: skip
_ASSUMPTIONS = (
    "Connections are not checked.",
    "ENV 1999: members are not welded, and stay below 100 °C. The partial factor is 1.1 in every country.",
    "ENV 1999: moments are amplified by 1/(1 - N/Ncr), in place of interaction factors that are not covered.",
)
_SLIGHT_TORSION = 0.05  # of the strength


def _parameters(profile: Profile) -> dict[str, tuple[float | str, Source]]:
    p = profile.preferences
    return {
        "gamma_M1": (GAMMA_M1, "auto"),
        "mcr_method": (p.mcr_method, p.source("mcr_method")),
        "plate_curve": ("A" if profile.section.material.heat_treated else "B", "auto"),
    }


def _notices(job: Job) -> Notices:
    idle = [name for name in _IDLE_PREFERENCES if job.preferences.source(name) == "overwrite"]
    unused = [f"ENV 1999 has no use for these preferences: {', '.join(idle)}."] if idle else []
    return Notices((SUPERSEDED, *unused), _ASSUMPTIONS)


def _summary(preferences: Preferences) -> dict[str, str]:
    return {
        "Standing": "superseded prestandard, for comparison only",
        "National annex": f"{preferences.country}, for the combinations only",
        "Partial factors": f"gamma_M1 = {GAMMA_M1:.2f}",
        "Sections": "reduced thickness, with thinned corners",
        "Interaction": f"linear, with elastic amplification; Mcr: {preferences.mcr_method}",
    }


def _scope(job: Job, layout: Layout, resistances: Mapping[str, SectionResistance]) -> dict[str, Outcome]:
    """What a member asks for that the book has no rule for."""
    rows, outcomes = job.forces.rows("ULS"), {}
    with silent():  # the elastic stresses of the check for steel tell whether there is any torsion to speak of
        torsion = check_torsion(
            replace(job, preferences=replace(job.preferences, gamma_M0=GAMMA_M1)), layout, resistances
        )
    for name in resistances:
        member, own, twist = job.structure.members[name], job.overwrites_of(name), torsion.get(name, Outcome())
        refusal, net = "", (own.net_area_ratio or 1) < 1 and not own.Nt_Rd
        if twist.refusal or (twist.ratio and not twist.ratio.value <= _SLIGHT_TORSION):
            refusal = "ENV 1999: torsion is not covered, and the member is twisted."
        elif any(bearing.length and not bearing.cleated for bearing in member.bearings):
            refusal = "ENV 1999: web crippling is not covered. State that the web is cleated."
        elif net and (job.forces.values[0, rows, job.forces.stations(name)] > 0).any():
            refusal = "ENV 1999: a net section in tension is not covered. Overwrite Nt_Rd."
        idle = [key for key in _IDLE_OVERWRITES if getattr(own, key) is not None]
        crippling = member.type == "frame" and not (member.bearings and all(each.cleated for each in member.bearings))
        outcomes[name] = Outcome(
            warnings=(f"ENV 1999 has no use for these overwrites: {', '.join(idle)}.",) if idle else (),
            assumptions=() if twist.ratio else twist.assumptions,
            omissions=("Web crippling is not covered under ENV 1999.",) if crippling else (),
            refusal=refusal,
        )
    return outcomes


_CODE = Code(
    resistance=section_resistance,
    section_checks={
        "tension_bending": section_checks.tension_bending,
        "compression_bending": section_checks.compression_bending,
        "shear_y": section_checks.shear_y,
        "shear_z": section_checks.shear_z,
        "shear_bending": section_checks.shear_bending,
    },
    member_checks=check_members,
    side_checks={"free_flange": check_free_flange, "deflection": check_deflection, "scope": _scope},
    factors=lambda _: (1 / GAMMA_M1,) * 2,
    parameters=_parameters,
    notices=_notices,
    curves=CURVES,
    summary=_summary,
    conditions=(cleats_needed, partial(shear_centre_in_doubt, 1 / GAMMA_M1)),
)
CODES = {"ENV 1999": worst_of_versions(_CODE)}
