"""The steps of a member's calculation sheet: each check at its worst point, with recording on."""

from collections.abc import Iterable, Mapping

import numpy as np

from design.codes.common.laps import write_laps
from design.codes.common.service.sheet import write_movements
from design.codes.interface import NOT_APPLICABLE, Code, code_of
from design.engine.batch import TIE, Batch, Worst, to_points
from design.engine.side_checks import side_checks_of
from design.engine.tapers import write_section_at
from design.engine.verdict import profile_parameters
from design.inputs.job import Job
from design.members.cells import CellSide
from design.members.tapers import profiles_at
from design.record.steps import given, heading, note, silent
from design.restraints.segments import Layout
from design.restraints.strong_laps import write_lap
from design.results.buckling import FramePoint
from design.results.members import MEMBER_METHOD, TITLES, MemberResult
from design.sections.profile import Profile
from design.stability import messages
from design.stability.ratio import frame_ratio
from frame.model import FORCES

_SECTION_OVERWRITES = ("N_Rk", "Nt_Rd", "My_Rk", "Mz_Rk", "Vy_Rd", "Vz_Rd")


def write_strength(batch: Batch, member: int, result: MemberResult) -> None:
    """Each check of one member at its worst point, under the batch's one load set."""
    own = np.array([member])
    with silent():
        worst = {
            name: Worst(
                each.ratio[own], each.row[own], each.x[own], None, None if each.side is None else each.side[own]
            )
            for name, each in batch.worst.items()
            if each.ratio[member] != NOT_APPLICABLE
        }
    _write_section_checks(batch, member, worst)
    if result.compared or not result.ratios.keys().isdisjoint(MEMBER_METHOD):
        _write_member_checks(batch, worst, result)


def _write_section_checks(batch: Batch, member: int, worst: Mapping[str, Worst]) -> None:
    own, [load_set] = np.array([member]), batch.forces.load_sets
    profile = batch.table[member]
    variant = f" ({load_set.variant})" if load_set.variant else ""
    heading(f"Cross-section checks under {load_set.combination.name}{variant}")
    for name, parameter in profile_parameters(batch.code, profile)[1].items():
        if name in _SECTION_OVERWRITES:
            given(name, parameter.value, parameter.kind, "replaces the section's own", "overwrite")
    in_bending = [name for name in ("tension_bending", "compression_bending") if name in worst]
    # With no axial force the two are one check.
    if len(in_bending) == 2 and worst[in_bending[0]].ratio == worst[in_bending[1]].ratio:
        worst = {name: each for name, each in worst.items() if name != in_bending[1]}
    for name, check in batch.code.section_checks.items():
        if name in worst and (worst[name].ratio[0] > 0 or name in in_bending):
            heading(TITLES[name], 2)
            given("x", worst[name].x.round(4), "length", "from the member's first node")
            write_section_at(profile, float(worst[name].x[0]))
            table = profiles_at(batch.table.take(own), np.zeros_like(own), worst[name].x)
            forces = batch.forces_at(batch.worst[name].row, batch.worst[name].x)[:, own]
            for force, value in zip(FORCES, forces, strict=True):
                if force == {"shear_y": "Vy", "shear_z": "Vz"}.get(name, force) and force != "T" and value.any():
                    given(f"{'_'.join(force)}_Ed", value, "moment" if force[0] == "M" else "force")
            points = to_points(forces[:, None], table)
            if (profile.angle or profile.mirror) and not name.startswith(("shear_y", "shear_z")):
                given("M_y_Ed", points.My, "moment", "resolved onto the section's bending axes")
                given("M_z_Ed", points.Mz, "moment", "resolved onto the section's bending axes")
            strength = batch.strength_at(own, worst[name].x)
            if strength is not None and strength[0] > 1 and "bending" in name:
                write_lap(float(strength[0]))
                points = to_points(forces[:, None], table, strength)
                given("M_y_Ed", points.My, "moment", "over the lap's strength")
            check(points)


def _write_member_checks(batch: Batch, worst: Mapping[str, Worst], result: MemberResult) -> None:
    """All of them at the worst cell of each, but no cell that says the same as one already shown."""
    shown: list[int] = []
    for name in sorted(batch.stability.checks.keys() & worst.keys(), key=lambda name: (-worst[name].ratio[0], name)):
        ratios, side = batch.stability.checks[name].ratio[0], worst[name].side
        assert side is not None
        if not any(ratios[k] >= worst[name].ratio[0] * (1 - TIE) for k in shown):
            shown.append(int(side[0]))
            heading(f"Member checks where {TITLES[name].lower()} is worst")
            if result.compared:
                note(
                    f"The member method gives {result.compared.value:.3f}. These checks are for comparison: "
                    "the frame's buckling takes their place in the verdict."
                )
            _write_lengths(batch.cells.sides[shown[-1]])
            write_laps(cells := batch.cells.take(side))
            batch.code.member_checks(cells)


def write_frame(point: FramePoint, profile: Profile, code: Code, springs: Iterable[str], lap_strength: float) -> None:
    heading(f"{TITLES['frame_buckling']} under {point.load_set.name}")
    for text in (code.curves.remark, *springs):
        note(text)
    for shape in dict.fromkeys(each.shape for each in (point.lateral, point.in_plane) if each):
        lowest = shape is point.lowest.shape
        note(messages.buckles(shape) if lowest else f"{messages.described(shape, 'also ')}.")
    write_section_at(profile, point.x)
    write_lap(lap_strength)
    frame_ratio(point, profile, code, lap_strength)


def _write_lengths(side: CellSide) -> None:
    profile = side.profile
    if profile.swapped:
        note("In these steps y is the stronger axis, which is the member's z, and z is the member's y.")
    heading("Lengths", 2)
    given("x_1", side.start, "length", "start of the stretch checked")
    given("x_2", side.end, "length", "its end")
    flange = "+y side" if profile.wide else "top flange"
    if side.sign != profile.top_sign:
        flange = "-y side" if profile.wide else "bottom flange"
    note(f"The moment that compresses the {flange} is checked.")
    for symbol, segment in (("L_y", side.y), ("L_z", side.z), ("L_LT", side.lt)):
        given(symbol, segment.length, "length", segment.reason, segment.source)
    for symbol, factor in zip(("K_1y", "K_1z", "K_2y", "K_2z"), side.K, strict=True):
        given(symbol, factor.value, "", factor.reason, factor.source)
    if gamma := code_of(profile).parameters(profile).get("gamma_M1"):
        given("gamma_M1", gamma[0], source=gamma[1])


def write_side_checks(job: Job, layout: Layout, profile: Profile, result: MemberResult) -> None:
    """Each with the whole spans or the sway that stand behind its ratio."""
    code = code_of(profile)
    own = side_checks_of(code)
    for check in (*own, "sway"):
        if ratio := result.ratios.get(check):
            heading(f"{TITLES[check]} under {ratio.load_set.name}")
            if check in own:
                own[check](job, layout, {result.name: profile})
            with code.service_clause():
                write_movements(each for each in result.movements if each.check == check)
