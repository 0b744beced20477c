"""EN 1993-1-1 as a design code. It takes from EN 1993-1-3 whatever it does not replace, such as the joints."""

from dataclasses import replace

from design.codes.choice import ROLLED_CODE
from design.codes.common.worst_of import worst_of_versions
from design.codes.en1993 import code as cold_formed
from design.codes.en1993.rolled import section_checks
from design.codes.en1993.rolled.members.checks import check_members
from design.codes.en1993.rolled.members.frame_curves import CURVES
from design.codes.en1993.rolled.members.lateral_torsional import lateral_rule
from design.codes.en1993.rolled.sections.resistance import section_resistance
from design.codes.en1993.rolled.torsion import check_torsion, loads_through_shear_centre, twist_held
from design.codes.en1993.rolled.webs.check import bearings_needed, check_transverse_forces, stiffeners_needed
from design.codes.en1993.torsion.conditions import shear_centre_needed
from design.codes.en1993.web_crippling import conditions as crippling
from design.record.steps import Source
from design.sections.profile import Profile


def _parameters(profile: Profile) -> dict[str, tuple[float | str, Source]]:
    p, r, rule = profile.preferences, profile.resistance, lateral_rule(profile)
    chosen = ("gamma_M0", "gamma_M1", "gamma_M2", "k_factors", "mcr_method")
    return {
        "code": (ROLLED_CODE, "auto"),
        **{name: (getattr(p, name), p.source(name)) for name in chosen},
        "curve_y": (r.curve_y, "auto"),
        "curve_z": (r.curve_z, "auto"),
        "curve_LT": (rule.curve, "auto"),
        "ltb_clause": ("6.3.2.3" if rule.by_6_57 else "6.3.2.2", "auto"),
    }


_BASE = cold_formed.CODES["EN 1993-1-3"]
_REPLACED_RULES = (crippling.bearings_needed, shear_centre_needed)

_CODE = replace(
    _BASE,
    resistance=section_resistance,
    section_checks={
        "tension_bending": section_checks.tension_bending,
        "compression_bending": section_checks.compression_bending,
        "shear_y": section_checks.shear_y,
        "shear_z": section_checks.shear_z,
        "shear_bending": section_checks.shear_bending,
    },
    member_checks=check_members,
    side_checks={**_BASE.side_checks, "web_crippling": check_transverse_forces, "torsion": check_torsion},
    parameters=_parameters,
    curves=CURVES,
    conditions=(
        bearings_needed,
        stiffeners_needed,
        loads_through_shear_centre,
        twist_held,
        *(rule for rule in _BASE.conditions if rule not in _REPLACED_RULES),
    ),
)
CODES = {ROLLED_CODE: worst_of_versions(_CODE)}
