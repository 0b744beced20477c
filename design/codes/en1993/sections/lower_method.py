"""Outside Table 5.1 no test stands behind either method, so a section gets the lower of the two."""

from dataclasses import replace

from design.record.expressions import Value, minimum
from design.record.steps import formula, given, heading
from design.sections.resistance import SENSES, Bending, SectionResistance
from frame.units import Kind

LOWER = (
    "The section is outside EN 1993-1-3 Table 5.1, so each resistance is the lower, and each ratio the higher, of "
    "those by effective widths and by the direct strength method."
)


@formula("Outside EN 1993-1-3 Table 5.1, the lower method", "R")
def lower(R_ew: Value, R_ds: Value) -> Value:
    return minimum(R_ew, R_ds)


def _lower(symbol: str, kind: Kind, widths: float, direct: float) -> float:
    given(f"{symbol}_ew", widths, kind, "by effective widths")
    given(f"{symbol}_ds", direct, kind, "by direct strength")
    return float(replace(lower, kind=kind).named(symbol, R_ew=f"{symbol}_ew", R_ds=f"{symbol}_ds")(widths, direct))


def _bending(widths: Bending, direct: Bending) -> Bending:
    _lower("M_c_Rd", "moment", widths.Mc_Rd, direct.Mc_Rd)
    names = ("I_eff", "W_com", "W_ten", "M_Rk", "Mc_Rd_com", "Mc_Rd_ten", "flange_share")
    return replace(widths, Q=direct.Q, **{name: min(getattr(widths, name), getattr(direct, name)) for name in names})


def lower_of(widths: SectionResistance, direct: SectionResistance, asked: str) -> SectionResistance:
    """Tension and shear are the same by both. The checks run by each method, since their terms do not mix."""
    heading("The lower of the two methods, in compression", 2)
    Nc, bending = _lower("N_c_Rd", "force", widths.Nc_Rd, direct.Nc_Rd), {}
    for sense in SENSES:
        heading(f"The lower of the two methods, {sense}", 2)
        bending[sense] = _bending(widths.bending[sense], direct.bending[sense])
    return replace(
        widths,
        method=asked,
        A_eff=min(widths.A_eff, direct.A_eff),
        N_Rk=min(widths.N_Rk, direct.N_Rk),
        Nc_Rd=Nc,
        bending=bending,
        Q=direct.Q,
        warnings=(*widths.warnings, *direct.warnings),
        assumptions=(*widths.assumptions, LOWER),
        by_method=(widths, direct),
    )
