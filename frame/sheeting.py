"""The sheeting on a purlin or a rail, and the laps between its spans."""

from dataclasses import dataclass
from typing import Literal

SheetingKind = Literal["trapezoidal", "insulated", "sandwich", "standing seam"]
Position = Literal["positive", "negative"]
Side = Literal["top", "bottom"]
LapKind = Literal["overlap", "sleeve"]


@dataclass(frozen=True)
class ProfiledSheet:
    """A trapezoidal sheet that is screwed to the purlins through its troughs."""

    t: float  # nominal
    depth: float
    pitch: float  # of the ribs
    trough: float  # width of the flange that lies on the purlin
    position: Position  # positive has the narrow flange on the purlin
    screwed_every: int  # 1 or 2 ribs
    spacing: float  # of the purlins
    width: float | None  # of the roof, along the sheet's span
    I_eff: float | None  # per unit width


@dataclass(frozen=True)
class Sheeting:
    """It has a stated `C_D`, or a `sheet` from which that follows."""

    name: str
    C_D: float | None = None  # Nmm per mm and radian
    sheet: ProfiledSheet | None = None
    S: float | None = None  # shear stiffness for one purlin, N
    screw_offset: float | None = None  # from the web; None is about the middle of the flange
    screw_pitch: float | None = None  # along the purlin
    kind: SheetingKind = "trapezoidal"


@dataclass(frozen=True)
class Lap:
    """One side of a joint over a support."""

    length: float  # from the support to the lap's end
    stiffness: float  # of this member's end against the joint, Nmm/rad
    strength: float = 1.0  # the joint's moment resistance over the section's
    kind: LapKind = "overlap"
