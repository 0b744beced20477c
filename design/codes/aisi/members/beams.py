"""Members in flexure, chapter F: from the critical moment to the available strength."""

import math
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from design.codes.aisi.basis import BASES
from design.codes.aisi.members.columns import rules_for
from design.codes.aisi.sections.cross_section import least
from design.codes.common.symbols import can_buckle
from design.members.repeated import Repeated
from design.record.expressions import Value, minimum, where
from design.record.steps import formula, given, shown_where
from design.sections.profile import Profile
from design.sections.resistance import Sense
from design.sections.strips.curves import CODE
from frame.arrays import Floats, Indices


@formula(f"{CODE} (F2.1-3) to (F2.1-5)", "F_n", "stress")
def F_n(F_cre: Value, F_y: Value) -> Value:
    inelastic = minimum(10 * F_y / 9 * (1 - 10 * F_y / (36 * F_cre)), F_y)
    return where(F_cre >= 2.78 * F_y, F_y, where(F_cre > 0.56 * F_y, inelastic, F_cre))


@formula(f"{CODE} F2.1", "F_cre", "stress")
def F_cre(M_cre: Value, S_f: Value) -> Value:
    return M_cre / S_f


@formula(f"{CODE} F2.1: a lap does not raise the buckling load", "F_cre", "stress")
def F_cre_lapped(M_cre: Value, k_lap: Value, S_f: Value) -> Value:
    return M_cre / (k_lap * S_f)


class Flexure(NamedTuple):
    F_n: Floats
    M_nl: Floats
    M_a: Floats


def flexure(profiles: Repeated[Profile], axis: str, sign: Value, M_cre: Floats, k_lap: Floats | None = None) -> Flexure:
    """Under a moment of each cell's sign. `M_cre` is (load sets, cells), and so is `k_lap` where there are laps."""
    found = np.empty((3, *M_cre.shape))
    for profile, own_sign, cells in _alike(profiles, sign):
        own_k_lap = None if k_lap is None else k_lap[..., cells]
        found[..., cells] = _flexure(profile, axis, profile.sense(axis, own_sign), M_cre[..., cells], own_k_lap)
    return Flexure(*found)


def _alike(profiles: Repeated[Profile], sign: Value) -> Iterator[tuple[Profile, int, Indices]]:
    """The cells in groups of one profile and one sign, since local buckling is worked out for a section at a time."""
    group = 2 * profiles.index + (sign < 0)
    order = group.argsort(kind="stable")
    for cells in np.split(order, np.flatnonzero(np.diff(group[order])) + 1):
        yield profiles[cells[0]], -1 if group[cells[0]] % 2 else 1, cells


def _flexure(profile: Profile, axis: str, sense: Sense, M_cre: Floats, k_lap: Floats | None) -> Flexure:
    rules, basis, F_y = rules_for(profile), BASES[profile.preferences.code], profile.section.material.fy
    # F2: yielding and global buckling
    with shown_where(can_buckle(M_cre)):
        S_f = given("S_f", rules.method.gross(sense).compressed, "modulus", "gross, to the compressed face")
        plain = k_lap is None or (k_lap == 1).all()
        stress = F_n(F_cre(M_cre, S_f) if plain else F_cre_lapped(M_cre, k_lap, S_f), F_y)
    # F3: local buckling, whose steps at yield are those of the section
    at_yield = stress == F_y
    with shown_where(~at_yield):
        M_nl = rules.method.beam(sense, stress)
    given("M_nl", M_nl, "moment", f"the section's, for {sense} with Fn = Fy", where=at_yield)
    # F4: distortional buckling
    M_nd = profile.resistance.details[f"M_nd {sense}"]
    given("M_nd", M_nd, "moment", f"the section's, for {sense}", where=math.isfinite(M_nd))
    M_n = least("F1", "M_n", "moment", M_nl=M_nl, M_nd=M_nd)
    return Flexure(stress, M_nl, basis.available(f"M_a{axis}", "M_n", "moment", basis.factor(rules.flexure), M_n))
