"""What the engineer chooses: preferences for the project, overwrites for a member. All in N, mm and MPa."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from typing import Literal

from design.record.steps import Source
from frame.units import Kind

Curve = Literal["a0", "a", "b", "c", "d"]
Interaction = Literal["6.61", "6.36", "both"]
SectionMethod = Literal["effective width", "direct strength"]
StabilityMethod = Literal["both", "frame", "members"]
BucklingSearch = Literal["screened", "complete"]


@dataclass(frozen=True)
class Preferences:
    """The design preferences with the national annex applied. Those for combinations belong to `combos`."""

    code: str = "EN 1993-1-3"
    country: str = "CEN"
    gamma_M0: float = 1.0
    gamma_M1: float = 1.0
    gamma_M2: float = 1.25
    k_factors: Literal["A", "B"] = "B"
    torsional_slenderness: bool = False  # Annex B takes the larger of the flexural and torsional slenderness about z
    interaction: Interaction = "both"
    mcr_method: Literal["auto", "formula", "eigen"] = "auto"
    section_method: SectionMethod = "effective width"
    distortional_iteration: bool = True
    p_delta_done: bool | None = None  # None: true after a second-order analysis with imperfections
    limit: float = 1.0
    deflection_limit: float = 200.0  # span over deflection
    deflection_limit_variable: float | None = None  # the same for the variable loads alone
    sway_limit: float = 100.0  # height over sway
    differential_sway_limit: float | None = None  # spacing of two frames over the difference of their sways
    min_frequency: float | None = None  # Hz, of floors
    stability: StabilityMethod = "both"
    gamma_M0_rolled: float | None = None  # from here to eta: for hot-rolled and welded members. None is gamma_M0
    gamma_M1_rolled: float | None = None
    gamma_M2_rolled: float | None = None
    ltb_method: Literal["auto", "rolled", "general"] = "auto"
    ltb_curves: Literal["CEN", "UK", "Finland"] = "CEN"
    lambda_LT_0: float = 0.4
    beta_LT: float = 0.75
    lambda_LT_0_welded: float = 0.4
    beta_LT_welded: float = 0.75
    k_c: Literal["table", "C1", "none"] = "table"
    eta: float = 1.2
    sources: Mapping[str, Source] = field(default_factory=dict)  # by field; "auto" where absent
    buckling_search: BucklingSearch = "screened"

    def source(self, name: str) -> Source:
        return self.sources.get(name, "auto")


@dataclass(frozen=True)
class Overwrites:
    """One member's overwrites. None is automatic; a file's 0 has become None, except for C2, C3 and za."""

    section: str | None = None
    design: bool | None = None
    not_checked: str | None = None  # why the member cannot be checked here
    limit: float | None = None
    fy: float | None = None
    net_area_ratio: float | None = None
    live_load_reduction: float | None = None
    Ly_ratio: float | None = None
    Lz_ratio: float | None = None
    LLT_ratio: float | None = None
    K1y: float | None = None
    K1z: float | None = None
    K2y: float | None = None
    K2z: float | None = None
    KLT: float | None = None
    kw: float | None = None
    za: float | None = None
    C1: float | None = None
    C2: float | None = None
    C3: float | None = None
    Mcr: float | None = None
    kyy: float | None = None
    kyz: float | None = None
    kzy: float | None = None
    kzz: float | None = None
    curve_y: Curve | None = None
    curve_z: Curve | None = None
    curve_LT: Curve | None = None
    Ncr_T: float | None = None
    Ncr_TF: float | None = None
    N_Rk: float | None = None
    Nt_Rd: float | None = None
    My_Rk: float | None = None
    Mz_Rk: float | None = None
    Vy_Rd: float | None = None
    Vz_Rd: float | None = None
    interaction: Interaction | None = None
    deflection_limit: float | None = None
    deflection_limit_variable: float | None = None
    precamber: float | None = None
    sway_limit: float | None = None
    section_method: SectionMethod | None = None
    stability: StabilityMethod | None = None
    min_frequency: float | None = None

    def for_strength(self) -> "Overwrites":
        """Without those that only the checks of service read."""
        stated = [name for name in SERVICE_OVERWRITES if getattr(self, name) is not None]
        return replace(self, **dict.fromkeys(stated)) if stated else self


NO_OVERWRITES = Overwrites()
SERVICE_OVERWRITES = ("deflection_limit", "deflection_limit_variable", "precamber", "sway_limit")

OVERWRITE_KINDS: dict[str, Kind] = {
    "fy": "stress",
    "za": "section",
    "min_frequency": "frequency",
    "precamber": "section",
    **dict.fromkeys(("Mcr", "My_Rk", "Mz_Rk"), "moment"),
    **dict.fromkeys(("Ncr_T", "Ncr_TF", "N_Rk", "Nt_Rd", "Vy_Rd", "Vz_Rd"), "force"),
}
"""The overwrites that have a unit."""
