"""The flange that the sheeting holds: EN 1993-1-3 (10.3a)."""

from collections.abc import Mapping

import numpy as np

from design.codes.en1993.purlins.strengths import eurocode_factors, moduli_of
from design.inputs.job import Job
from design.record.expressions import Value
from design.record.steps import formula, given, reason, silent
from design.restraints.segments import Layout
from design.restraints.sheeting import is_purlin
from design.restraints.strong_laps import strength_at
from design.results.members import Outcome, Ratio
from design.sections.resistance import SectionResistance
from frame.stations import peaks

_IN_LAP = "This point lies in a lap. The forces are divided by the lap's strength."
_ROUND_OFF = 1e-6


@formula("EN 1993-1-3 (10.3a)", "D_held")
def equation_10_3a(M_y_Ed: Value, W_y: Value, N_Ed: Value, A_N: Value, f_yb: Value, gamma_M: Value) -> Value:
    return abs(M_y_Ed / W_y + N_Ed / A_N) / (f_yb / gamma_M)


def check_held_flange(job: Job, layout: Layout, resistances: Mapping[str, SectionResistance]) -> dict[str, Outcome]:
    rows, factors, found = job.forces.rows("ULS"), eurocode_factors(job), {}
    for name in (name for name in resistances if rows and is_purlin(job, name)):
        forces, moduli = job.forces.part([name], rows), moduli_of(job, name, resistances[name], factors)
        between = peaks(forces)
        row = np.r_[np.repeat(np.arange(len(rows)), len(forces.x)), between.row]
        x = np.r_[np.tile(forces.x, len(rows)), between.x]
        strength = np.ones(len(x)) * strength_at(job, name, x)
        N, My = (np.r_[forces.values[k].ravel(), between.values[k]] / strength for k in (0, 4))
        M = My if job.structure.members[name].sheeted_flange == "top" else -My
        W_y = np.where(My > 0, moduli.W_plus, moduli.W_minus)
        A_N = np.where(N < 0, moduli.A_eff, job.structure.section_of(name).gross.A)
        with silent():
            ratios = equation_10_3a(M, W_y, -N, A_N, moduli.f_yb, factors.gamma_M)
        k = int(ratios.round(9).argmax())
        if ratios[k] <= _ROUND_OFF:
            continue
        given("x", x[k], "length", "from the member's first node")
        if strength[k] > 1:
            reason("lap", _IN_LAP)
        equation_10_3a(
            given("M_y_Ed", M[k], "moment", "positive where it compresses the held flange"),
            given("W_y", W_y[k], "modulus", "the section's resistance over f_yb"),
            given("N_Ed", -N[k], "force", "compression is positive"),
            given("A_N", A_N[k], "area", "the section's resistance over f_yb" if N[k] < 0 else "gross"),
            moduli.f_yb,
            given("gamma_M", factors.gamma_M, text=factors.meaning),
        )
        found[name] = Outcome(Ratio(float(ratios[k]), forces.load_sets[row[k]], round(float(x[k]), 4)))
    return found
