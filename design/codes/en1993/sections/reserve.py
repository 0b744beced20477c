"""The plastic reserve of (6.5), which EN 1993-1-3 6.1.4.1 gives only to bending about one axis."""

from typing import Literal

import numpy as np

from design.members.cells import Cells
from design.record.expressions import Value, maximum, minimum
from design.record.steps import formula, given, silent
from design.sections.profile import Profile
from design.sections.resistance import Bending, SectionResistance
from frame.arrays import Floats

Fibre = Literal["com", "ten"]


@formula("EN 1993-1-3 (6.5)", "M_c_Rd", "moment")
def M_c_Rd_reserve(W_el: Value, W_pl: Value, lambda_bar_ratio: Value, f_yb: Value, gamma_M0: Value) -> Value:
    return f_yb * minimum(W_el + 4 * (W_pl - W_el) * (1 - lambda_bar_ratio), W_pl) / gamma_M0


@formula("EN 1993-1-3 6.1.4.1: no reserve under biaxial bending", "k_pl")
def k_pl(u_y_el: Value, u_z_el: Value) -> Value:
    """It fades until the lesser share is 1 % of the greater, so that a trace of a second moment makes no jump.

    That is safe: the straight sum of the shares of two plastic moments lies within the plastic limit.
    """
    return maximum(1 - 100 * minimum(u_y_el, u_z_el) / maximum(u_y_el, u_z_el), 0)


@formula("EN 1993-1-3 (6.4), and what is left of (6.5)", "M_c_Rd", "moment")
def M_c_Rd_biaxial(M_el_Rd: Value, k_pl: Value, M_1_Rd: Value) -> Value:
    return M_el_Rd + k_pl * (M_1_Rd - M_el_Rd)


def reserve_left(u_y_el: Value, u_z_el: Value) -> Value:
    """From the moments' shares of the elastic resistances. With no moment at all, the whole reserve is left."""
    return np.where(np.minimum(u_y_el, u_z_el) > 0, k_pl(u_y_el, u_z_el), 1.0)


def uniaxial(bending: Bending, fibre: Fibre | None = None) -> float:
    """Mc,Rd of one fibre, or of the one that governs."""
    return {"com": bending.Mc_Rd_com, "ten": bending.Mc_Rd_ten, None: bending.Mc_Rd}[fibre]


def elastic(profile: Profile, bending: Bending, fibre: Fibre | None = None) -> float:
    """The same without the reserve. An overwritten M_Rk counts in full."""
    W = {"com": bending.W_com, "ten": bending.W_ten, None: min(bending.W_com, bending.W_ten)}[fibre]
    first_yield = max(W * profile.section.material.fy, bending.M_Rk) / profile.preferences.gamma_M0
    return first_yield if first_yield < uniaxial(bending, fibre) * (1 - 1e-9) else uniaxial(bending, fibre)


def has_reserve(profile: Profile) -> bool:
    return any(elastic(profile, bending) < bending.Mc_Rd for bending in profile.resistance.bending.values())


def in_member(cells: Cells, M_c_Rd: Floats) -> Floats:
    """Mc,Rd about the stronger axis, with what the weak-axis moment within the unbraced lengths leaves of (6.5)."""
    if not any(map(has_reserve, cells.profiles.items)):
        return M_c_Rd

    def first_yield(axis: str, sign: int) -> Floats:
        return cells.profiles.of(lambda p: elastic(p, p.bending(axis, sign)))

    M_el_Rd = np.where(cells.sign > 0, first_yield("y", 1), first_yield("y", -1))
    shift = -cells.compression * cells.profiles.of(lambda p: p.resistance.e_z if p.swapped else p.resistance.e_y)
    weak = (np.maximum(cells.Mz[s], cells.Mz[s] + s * shift) / first_yield("z", s) for s in (1, -1))
    u_y, u_z = np.maximum(cells.My, 0) / M_el_Rd, np.maximum(np.maximum(*weak), 0)
    with silent(bool(((u_z <= 1e-11 * u_y) | (u_y == 0) | (M_el_Rd == M_c_Rd)).all())):
        given("u_y_el", u_y, text="the largest moment about y over its resistance at first yield")
        given("u_z_el", u_z, text="the same about z, with any shift that raises it")
        given("M_el_Rd", M_el_Rd, "moment", "about y, at first yield")
        given("M_1_Rd", M_c_Rd, "moment", "with the reserve, for bending about y alone")
        return np.asarray(M_c_Rd_biaxial.named("M_cy_Rd")(M_el_Rd, reserve_left(u_y, u_z), M_c_Rd))


def under_both(own: SectionResistance, gamma_M0: float, My: Floats, Mz: Floats) -> tuple[Floats, Floats]:
    """Mc,Rd about y and z at a cross-section that carries both moments."""
    b = own.bending
    pairs = ((My, b["My+"], b["My-"]), (Mz, b["Mz+"], b["Mz-"]))
    whole = [np.where(M > 0, plus.Mc_Rd, minus.Mc_Rd) for M, plus, minus in pairs]
    M_el = np.minimum(whole, [np.where(M > 0, plus.M_Rk, minus.M_Rk) / gamma_M0 for M, plus, minus in pairs])
    with silent():
        y, z = M_c_Rd_biaxial(M_el, reserve_left(np.abs(My) / M_el[0], np.abs(Mz) / M_el[1]), np.array(whole))
    return y, z
