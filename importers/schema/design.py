"""The keys of `[preferences]` and `[overwrites]`, with their limits and help texts."""

from typing import Annotated, Any, Literal

from pydantic import BeforeValidator, Field, StrictBool, model_validator

from combos.values import NationalValues
from design.inputs.settings import OVERWRITE_KINDS, BucklingSearch, Curve, Interaction, SectionMethod, StabilityMethod
from importers.schema.fields import BaseEntry, Name, Number, Positive, as_name, key

AUTO = "auto"
ZERO_IS_A_VALUE = ("C2", "C3", "za")

Code = Literal["EN 1993-1-3", "AISI S100 LRFD", "AISI S100 ASD", "ENV 1999"]
Limit = Annotated[float, Field(gt=0, le=10, strict=True)]  # 95, meant as a percentage, would pass everything
Share = Annotated[float, Field(gt=0, le=1)]
SpanRatio = Annotated[float, Field(ge=1, le=1e9, strict=True)]  # 0.005, meant as 1/200, would pass everything
Frequency = Annotated[float, Field(gt=0, le=1000, strict=True)]
Gamma = Annotated[float, Field(ge=1, le=5, strict=True)]


def _equation(value: Any) -> Any:
    """Unquoted, or typed into a spreadsheet, an equation's label is a number."""
    return f"{value:.2f}" if isinstance(value, float) and value == round(value, 2) else value


def _no_boolean(value: Any) -> Any:
    return str(value).lower() if isinstance(value, bool) else value


InteractionLabel = Annotated[Interaction, BeforeValidator(_equation)]


NATIONAL_HELP = {
    "k_factors": "Annex of EN 1993-1-1 for the interaction factors",
    "torsional_slenderness": "Annex B takes the larger of the flexural and torsional slenderness about z",
    "gamma_M0_rolled": "gamma_M0 for hot-rolled and welded members alone",
    "gamma_M1_rolled": "gamma_M1 for hot-rolled and welded members alone",
    "gamma_M2_rolled": "gamma_M2 for hot-rolled and welded members alone",
    "ltb_method": "Lateral buckling of rolled members by 6.3.2.3 (rolled) or 6.3.2.2 (general); blank is auto",
    "product_standard_strengths": "Hot-rolled steel has the strengths of its product standard, not of Table 3.1",
    "ltb_curves": "Whose table gives the curves of EN 1993-1-1 6.3.2.3",
    "lambda_LT_0": "Length of the plateau in EN 1993-1-1 6.3.2.3, for hot-rolled sections",
    "beta_LT": "Factor beta in EN 1993-1-1 6.3.2.3, for hot-rolled sections",
    "lambda_LT_0_welded": "Length of the plateau in EN 1993-1-1 6.3.2.3, for welded sections",
    "beta_LT_welded": "Factor beta in EN 1993-1-1 6.3.2.3, for welded sections",
    "k_c": "kc in the factor f of 6.3.2.3(2): from Table 6.6, from C1, or none for f = 1",
    "eta": "Factor on the shear strength of a stocky web, EN 1993-1-5 5.1",
    "combination_equation": "Equation of EN 1990 for the ultimate combinations",
    "generate_combinations": "Add the combinations of EN 1990 to your own; blank is true",
    "service_combinations": "Service combinations to generate: characteristic, frequent, quasi-permanent",
    "K_FI": "Reliability factor on unfavourable actions",
    "K_FI_by_class": "The same for reliability classes 1, 2 and 3",
    "gamma_G_sup": "Partial factor for unfavourable permanent actions",
    "gamma_G_inf": "Partial factor for favourable permanent actions",
    "gamma_Q": "Partial factor for variable actions",
    "xi": "Reduction of unfavourable permanent actions in 6.10b",
    "gamma_G_sup_610b": "Factor for unfavourable permanent actions in 6.10b, in place of xi gamma_G_sup",
    "gamma_G_inf_610b": "Factor for favourable permanent actions in 6.10b",
    "permanent_only_610a": "Equation 6.10a holds permanent actions only",
    "accidental_psi": "Factor on the leading variable action in 6.11b",
    "psi": "psi0, psi1 and psi2 by action, as in { snow = [0.7, 0.5, 0.2] }",
    "psi0_when_leading": "psi0 under a leading action, as in { wind = { snow = 0 } }",
    "independent_permanent": "Each permanent case is favourable or unfavourable on its own",
    "notional_with_lateral": "Notional loads also join combinations with wind",
    "pattern_live_load_factor": "Factor on live load that is placed in a pattern",
    "gamma_G_sup_EQU": "Partial factor for destabilising permanent actions in EQU; blank is 1.1",
    "gamma_G_inf_EQU": "Partial factor for stabilising permanent actions in EQU; blank is 0.9",
    "gamma_Q_EQU": "Partial factor for variable actions in EQU; blank is 1.5",
    "set_C": "Also give the reactions of set C, for the ground; blank is false",
    "gamma_Q_C": "Partial factor for variable actions in set C; blank is 1.3",
    "max_combinations": "Most combinations that may be generated",
}
"""Help for the keys that come from the annex files."""


class PreferencesEntry(NationalValues):
    """None leaves the choice to the national annex or the program."""

    code: Code = key("Design code", "EN 1993-1-3")
    country: Name | None = key("National annex, by name or ISO code; blank is CEN")
    annex: Name | None = key("A file of national values of your own, relative to the model")
    reliability_class: Annotated[Literal[1, 2, 3], BeforeValidator(_no_boolean)] | None = key(
        "Reliability class of EN 1990; blank is 2"
    )
    gamma_M0: Gamma | None = key("Partial factor for cross-sections; blank follows the annex")
    gamma_M1: Gamma | None = key("Partial factor for buckling; blank follows the annex")
    gamma_M2: Gamma | None = key("Partial factor for net sections; blank follows the annex")
    interaction: InteractionLabel | None = key("Equations for bending with compression; blank is both")
    mcr_method: Literal["auto", "formula", "eigen"] | None = key("How Mcr is found; blank is auto")
    section_method: SectionMethod | None = key("How section resistances are found; blank is effective width")
    distortional_iteration: StrictBool | None = key("Iterate the stiffeners' reduction factor; blank is true")
    p_delta_done: StrictBool | None = key("The forces hold the sway effects, so K2 = 1; blank follows the analysis")
    limit: Limit | None = key("Largest ratio that passes; blank is 1")
    deflection_limit: SpanRatio | None = key("Span over the largest deflection allowed; blank is 200")
    deflection_limit_variable: SpanRatio | None = key("The same for the variable loads alone; blank is no limit")
    sway_limit: SpanRatio | None = key("Height of a column or storey over the sway allowed; blank is 100")
    differential_sway_limit: SpanRatio | None = key("Spacing of two frames over the difference allowed in their sways")
    min_frequency: Frequency | None = key("Least vertical frequency of floors, in Hz; blank is not checked")
    stability: StabilityMethod | None = key("Buckling by the members' lengths, the whole frame, or both; blank is both")
    buckling_search: BucklingSearch | None = key("Which of the frame's buckling modes are solved; blank is screened")


def _overwrite(name: str, description: str, **limits: float) -> Any:
    return key(description, None, OVERWRITE_KINDS.get(name, ""), **limits)


class OverwriteEntry(BaseEntry):
    """A key that is set to None asks for the automatic value, whatever a group or an earlier file says."""

    section: Name | None = key("Section to analyse and check in place of the member's own")
    design: bool | None = key("Whether the member is checked")
    limit: Limit | None = key("Largest ratio that passes")
    fy: Positive | None = _overwrite("fy", "Basic yield strength")
    net_area_ratio: Share | None = key("Net over gross area at the joints, for tension")
    live_load_reduction: Share | None = key("Factor on the reducible live load")
    Ly_ratio: Positive | None = key("Unbraced length for buckling about y, over the member's length")
    Lz_ratio: Positive | None = key("Unbraced length for buckling about z, over the member's length")
    LLT_ratio: Positive | None = key("Unbraced length for lateral-torsional buckling, over the member's length")
    K1y: Positive | None = key("Effective length factor about y, frame braced")
    K1z: Positive | None = key("Effective length factor about z, frame braced")
    K2y: Positive | None = key("Effective length factor about y, frame free to sway")
    K2z: Positive | None = key("Effective length factor about z, frame free to sway")
    KLT: Positive | None = key("Effective length factor for lateral-torsional buckling")
    kw: float | None = key("End warping factor, from 0.5 (fixed) to 1 (free)", ge=0.5, le=1)
    za: Number | None = _overwrite("za", "Height of the load above the centroid")
    C1: Positive | None = key("Factor in Mcr for the shape of the moment diagram")
    C2: Number | None = key("Factor in Mcr for the height of the load")
    C3: Number | None = key("Factor in Mcr for monosymmetry")
    Mcr: Positive | None = _overwrite("Mcr", "Elastic critical moment")
    kyy: Positive | None = key("Interaction factor on My in (6.61)")
    kyz: Positive | None = key("Interaction factor on Mz in (6.61)")
    kzy: Positive | None = key("Interaction factor on My in (6.62)")
    kzz: Positive | None = key("Interaction factor on Mz in (6.62)")
    curve_y: Curve | None = key("Buckling curve about y")
    curve_z: Curve | None = key("Buckling curve about z")
    curve_LT: Curve | None = key("Curve for lateral-torsional buckling")
    Ncr_T: Positive | None = _overwrite("Ncr_T", "Elastic torsional buckling force")
    Ncr_TF: Positive | None = _overwrite("Ncr_TF", "Elastic torsional-flexural buckling force")
    N_Rk: Positive | None = _overwrite("N_Rk", "Characteristic resistance of the section to compression")
    Nt_Rd: Positive | None = _overwrite("Nt_Rd", "Design resistance to tension")
    My_Rk: Positive | None = _overwrite("My_Rk", "Characteristic resistance of the section to bending about y")
    Mz_Rk: Positive | None = _overwrite("Mz_Rk", "Characteristic resistance of the section to bending about z")
    Vy_Rd: Positive | None = _overwrite("Vy_Rd", "Design resistance to shear along y")
    Vz_Rd: Positive | None = _overwrite("Vz_Rd", "Design resistance to shear along z")
    interaction: InteractionLabel | None = key("Equations for bending with compression")
    deflection_limit: SpanRatio | None = key("Span over the largest deflection allowed")
    deflection_limit_variable: SpanRatio | None = key("The same for the variable loads alone")
    precamber: Positive | None = _overwrite("precamber", "Built-in rise at mid-span, or at a cantilever's tip")
    sway_limit: SpanRatio | None = key("Height of the column or its storeys over the sway allowed")
    section_method: SectionMethod | None = key("How section resistances are found")
    stability: StabilityMethod | None = key("Buckling by the member's lengths, the whole frame, or both")
    min_frequency: Frequency | None = _overwrite("min_frequency", "Least vertical frequency of the member's floor")
    not_checked: Name | None = key("A reason why the member cannot be checked, which bars a pass")
    comment: Annotated[str, BeforeValidator(as_name)] = key("Your note; it is kept and changes nothing", "")

    @model_validator(mode="before")
    @classmethod
    def _automatic_is_none(cls, entry: Any) -> Any:
        if not isinstance(entry, dict):
            return entry
        return {name: None if is_automatic(name, value) else value for name, value in entry.items() if value != ""}


def is_automatic(name: str, value: Any) -> bool:
    if name == "comment":
        return False
    zero = type(value) in (int, float) and value == 0 and name not in ZERO_IS_A_VALUE
    return zero or value == AUTO
