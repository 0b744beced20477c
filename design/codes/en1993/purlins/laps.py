"""Overlaps and sleeves, EN 1993-1-3 10.1.3.4: the joint over its support, and the section at the lap's end."""

import math
from collections.abc import Mapping, Sequence
from typing import NamedTuple

import numpy as np

from design.codes.en1993.purlins.lines import forces_along
from design.codes.en1993.section_checks import shear_term_6_27
from design.inputs.job import Job
from design.record.expressions import Value, maximum, minimum, where
from design.record.steps import formula, given, heading, silent
from design.restraints.segments import Layout
from design.results.members import Outcome, Parameter, Ratio
from design.sections.resistance import SENSES, SectionResistance
from frame.arrays import Floats
from frame.sheeting import Lap

TESTED = "Make each lap or sleeve as it was tested: with its stated stiffness, and its strength beside the reaction."
_NO_NEIGHBOUR = "A lap joins two members in a line, and no member goes on from this one's. Remove the lap at that end."
_UNSEEN = (
    "The force table has no stations within a lap whose strength exceeds 1, so a load there would not be seen. "
    "Export the forces up to the support, lower the strength, or check without --forces."
)
_AT_SUPPORT = 5.0  # mm, for a table whose stations are rounded
_CLAUSE = "EN 1993-1-3 10.1.3.4"


@formula(_CLAUSE, "D_sup")
def at_support(N_Ed: Value, N_Rd: Value, M_sup: Value, s_lap: Value, M_y_Rd: Value, u_z: Value) -> Value:
    return abs(N_Ed) / N_Rd + abs(M_sup) / (s_lap * M_y_Rd) + u_z / minimum(s_lap, 1)


@formula("The shear that passes the moment through the lap", "D_V")
def within_lap(M_sup: Value, n_lap: Value, l_lap: Value, V_z_Rd: Value) -> Value:
    return abs(M_sup) / (n_lap * l_lap) / V_z_Rd


@formula("EN 1993-1-3 (6.27)", "D_end")
def at_end(N_Ed: Value, N_Rd: Value, M_end: Value, M_y_Rd: Value, u_Vz: Value, u_z: Value) -> Value:
    return abs(N_Ed) / N_Rd + abs(M_end) / M_y_Rd + u_Vz + u_z


@formula("The worst of the three", "D_lap")
def worst_of(D_sup: Value, D_V: Value, D_end: Value) -> Value:
    return maximum(D_sup, D_V, D_end)


class LapEnd(NamedTuple):
    lap: Lap
    places: Floats  # x of the support, and of the lap's end
    forces: Floats  # (6, load sets, 2) at those


def check_laps(job: Job, layout: Layout, resistances: Mapping[str, SectionResistance]) -> dict[str, Outcome]:
    rows, members = job.forces.rows("ULS"), job.structure.members
    lapped = (name for name in resistances if rows and (members[name].lap_i or members[name].lap_j))
    return {name: _outcome(job, layout, name, resistances[name], rows) for name in lapped}


def _outcome(job: Job, layout: Layout, name: str, resistance: SectionResistance, rows: Sequence[int]) -> Outcome:
    member, length, lines, ends = job.structure.members[name], job.structure.lengths[name], layout.straightened, []
    for lap, node, x, inward in ((member.lap_i, member.nodes[0], 0, 1), (member.lap_j, member.nodes[1], length, -1)):
        if not lap:
            continue
        if not any(
            other != name and lines.members[other].run == lines.members[name].run for other, _ in layout.meeting[node]
        ):
            return Outcome(refusal=_NO_NEIGHBOUR)
        if lap.strength > 1 and np.abs(job.forces.x[job.forces.stations(name)] - x).min() > _AT_SUPPORT:
            return Outcome(refusal=_UNSEEN)
        places = np.array([x, x + inward * lap.length])
        ends.append(LapEnd(lap, places, forces_along(job.forces, name, rows, places)))
    angle = job.structure.bending_angle(name)
    with silent():
        ratios = np.array([_ratio(each.lap, each.forces, resistance, angle) for each in ends])
    k, row = divmod(int(ratios.round(9).argmax()), len(rows))
    lap, places, forces = ends[k]
    given("x", places[0], "length", f"of the support, where the {lap.kind} lies")
    ratio = Ratio(
        float(_ratio(lap, forces[:, row], resistance, angle)), job.forces.load_sets[rows[row]], float(places[0])
    )
    M_sup, M_end = forces[4, row].tolist()
    parameters = {"M_sup": Parameter(M_sup, kind="moment"), "M_lap_end": Parameter(M_end, kind="moment")}
    return Outcome(ratio, parameters, conditions=(TESTED,))


def _ratio(lap: Lap, forces: Floats, resistance: SectionResistance, angle: float) -> Value:
    """The forces are in the local axes, and the resistances about axes that are turned by `angle`."""
    N, _, Vz, _, My, Mz = forces
    bending, cos, sin = resistance.bending, abs(math.cos(angle)), abs(math.sin(angle))
    major, minor = (min(bending[sense].Mc_Rd for sense in senses) for senses in (SENSES[:2], SENSES[2:]))

    def M_y_Rd(moment: Value) -> Value:
        if angle:
            text = "of one section: the moment bends it about both principal axes, whose shares add up"
            return given("M_y_Rd", 1 / (cos / major + sin / minor), "moment", text)
        value = where(moment > 0, bending["My+"].Mc_Rd, bending["My-"].Mc_Rd)
        return given("M_y_Rd", value, "moment", "of one section, in this sense")

    heading("Over the support", 2)
    N_Ed = given("N_Ed", N[..., 0], "force")
    N_Rd = given("N_Rd", where(N_Ed > 0, resistance.Nt_Rd, resistance.Nc_Rd), "force", "in the sense of the force")
    M_z_Rd = 1 / (sin / major + cos / minor)
    u_z = given("u_z", np.abs(Mz).max(axis=-1) / M_z_Rd, text="the largest Mz in the lap, over its resistance")
    M_sup = given("M_sup", My[..., 0], "moment", "over the support")
    s_lap = given("s_lap", lap.strength, text="the joint's stated strength")
    D_sup = at_support(N_Ed, N_Rd, M_sup, s_lap, M_y_Rd(M_sup), u_z)
    n_lap = given("n_lap", 2 if lap.kind == "overlap" else 1, text="2 for an overlap, and 1 for a sleeve")
    V_z_Rd = given("V_z_Rd", resistance.Vz_Rd, "force", "of one section")
    D_V = within_lap(M_sup, n_lap, given("l_lap", lap.length, "length", "from the support"), V_z_Rd)

    heading("At the lap's end", 2)
    M_end, V_z_Ed = given("M_end", My[..., 1], "moment"), given("V_z_Ed", Vz[..., 1], "force")
    r_f = given("r_f", min(bending["My+"].flange_share, bending["My-"].flange_share), text="Mf,Rd / Mpl,Rd")
    D_end = at_end(N_Ed, N_Rd, M_end, M_y_Rd(M_end), shear_term_6_27.about("z")(V_z_Ed, V_z_Rd, r_f), u_z)
    return worst_of(D_sup, D_V, D_end)
