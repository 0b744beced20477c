"""Purlins and girts with sheeting on one flange: the R factors of I6.2.1, and an analysis of the free flange."""

from collections.abc import Mapping
from contextlib import suppress
from itertools import pairwise

import numpy as np

from design.codes.aisi.basis import FLEXURE, RATIONAL, Basis, cited
from design.codes.en1993.purlins.check import by_sheeting, free_flange_outcomes
from design.codes.en1993.purlins.lines import PurlinLine, line_of_purlins, purlins_in_line
from design.codes.en1993.purlins.strengths import PartialFactors
from design.inputs.job import Job
from design.record.expressions import Value
from design.record.steps import formula, given, note, silent
from design.restraints.segments import Layout
from design.restraints.sheeting import has_purlin_shape
from design.results.members import Outcome, Parameter, Ratio
from design.sections.resistance import NotCheckable, SectionResistance
from design.sections.strips.curves import CODE
from frame.arrays import Flags, Floats
from frame.sections.section import Section
from frame.sheeting import Sheeting, Side

_INCH = 25.4
_SIDES: tuple[Side, Side] = ("top", "bottom")
_R_FACTOR = (
    "The R factor of AISI S100 I6.2.1 is a limit beside the analysis of the free flange. Its conditions on the panel, "
    "the screws and the laps are not checked."
)


def check_free_flange(
    basis: Basis, job: Job, layout: Layout, resistances: Mapping[str, SectionResistance]
) -> dict[str, Outcome]:
    """By the model of EN 1993-1-3 10.1.4, with the factor that A1.2(c) gives a rational analysis."""
    flexure, rational = (1 / pair.phi if basis.lrfd else pair.Omega for pair in (FLEXURE, RATIONAL))
    factors = PartialFactors(flexure, rational, "Omega_r", f"for a rational analysis{': 1 / phi' * basis.lrfd}")
    note("This rational analysis follows the model of EN 1993-1-3 10.1.4, on the strengths of AISI S100.")
    with cited("A1.2(c)"):
        return free_flange_outcomes(job, layout, resistances, factors, _held_along_one_flange)


def _held_along_one_flange(job: Job, layout: Layout, name: str) -> tuple[Sheeting, Side] | None:
    """By sheeting; or by bracing, with braces on the other flange, between which F2 misses the twist under load."""
    member, own = job.structure.members[name], layout.members[name]
    if member.sheeting:
        return by_sheeting(job, layout, name)
    whole = [each for each in member.bracing if each.continuous == (0.0, 1.0)]
    sides = [side for side in _SIDES if any(each.flange in (side, "both") for each in whole)]
    if len(sides) != 1 or member.type == "tie" or member.section_j or member.has_flexible_braces:
        return None
    span = max(each.length for each in own.spans_y)
    between_braces = any(0 < each.length < 0.99 * span for each in own.twist)
    if not (between_braces and has_purlin_shape(job.structure.section_of(name))):
        return None
    return Sheeting("", sum(each.rotational_stiffness for each in whole)), sides[0]


def r_factor(section: Section, continuous: bool) -> float:
    """Table I6.2.1-1. A sigma, which it does not list, takes a channel's."""
    depth, zed = dict(section.dimensions)["h"] / _INCH, section.shape == "Z"
    if continuous:
        return 0.7 if zed else 0.6
    return 0.7 if depth <= 6.5001 else 0.65 if depth <= 8.5001 else 0.5 if zed else 0.4


@formula(f"{CODE} (I6.2.1-1)", "D_R")
def uplift_ratio(M_y_Ed: Value, R: Value, M_alo: Value) -> Value:
    return M_y_Ed / (R * M_alo)


def check_uplift(job: Job, layout: Layout, resistances: Mapping[str, SectionResistance]) -> dict[str, Outcome]:
    """In the spans whose free flange has no brace."""
    rows, found = job.forces.rows("ULS"), {}
    for purlins in purlins_in_line(job, layout, resistances if rows else (), by_sheeting):
        with suppress(NotCheckable):  # the check of the free flange gives the reason
            with silent():
                line = line_of_purlins(job, layout, purlins)
            forces = line.forces(job.forces, rows)
            lifted = forces.M * ((forces.q <= 0) & _unbraced(line))[:, :, None]
            for k, purlin in enumerate(purlins):
                if (name := purlin.member.name) in resistances:
                    found[name] = _uplift(job, line, k, lifted[:, line.elements[k]], resistances[name], rows)
    return found


def _unbraced(line: PurlinLine) -> Flags:
    """By element: whether it lies between two supports with no brace between them."""
    flags = np.zeros(len(line.s) - 1, dtype=bool)
    for first, last in pairwise(np.flatnonzero(line.supported)):
        flags[first:last] = not line.held[first + 1 : last].any()
    return flags


def _continuous(line: PurlinLine) -> Flags:
    """By element: whether its span carries on into another span."""
    flags, supports = np.zeros(len(line.s) - 1, dtype=bool), np.flatnonzero(line.supported)
    for first, last in pairwise(supports):
        flags[first:last] = any(node in supports[1:-1] and not line.hinged[node] for node in (first, last))
    return flags


def _uplift(
    job: Job, line: PurlinLine, k: int, lifted: Floats, resistance: SectionResistance, rows: list[int]
) -> Outcome:
    purlin = line.purlins[k]
    continuous = _continuous(line)[line.elements[k]]
    R = np.where(continuous, r_factor(purlin.section, True), r_factor(purlin.section, False))
    M_alo = resistance.details["M_alo My-" if purlin.up > 0 else "M_alo My+"]
    row, element, end = np.unravel_index((lifted / R[:, None]).round(3).argmax(), lifted.shape)
    if lifted[row, element, end] <= 1e-4 * M_alo:
        return Outcome()
    x = given("x", abs(round(float(line.x(k)[element, end]), 4)), "length", "from the member's first node")
    kind = "continuous" if continuous[element] else "simple"
    ratio = uplift_ratio(
        given("M_y_Ed", lifted[row, element, end], "moment", "it compresses the free flange"),
        given("R", R[element], text=f"Table I6.2.1-1, for a {kind} span"),
        given("M_alo", M_alo, "moment", "the available strength for local buckling, with Fn = Fy"),
    )
    found = Ratio(float(ratio), job.forces.load_sets[rows[row]], x)
    return Outcome(found, {"R": Parameter(float(R[element]))}, assumptions=(_R_FACTOR,))
