"""The axes that a member bends about, and its stiffness in them."""

import math
from dataclasses import replace
from functools import lru_cache

from frame.model import Modifiers, Six
from frame.sections.section import Section

NO_SHEAR = 1e9
"""The shear rigidity, over EA, that leaves no shear deformation to speak of."""
_LEAST = 1e-8  # a stiffness of zero is replaced by this share of the usual one


def in_series(angle: float, first: float, second: float) -> float:
    """The stiffness at an angle to two directions at right angles, with movement across it left free."""
    shares = ((math.cos(angle) ** 2, first), (math.sin(angle) ** 2, second))
    flexibility = sum(share / value if value else math.inf for share, value in shares if share > 1e-12)
    return 1 / flexibility if flexibility else math.inf


@lru_cache(maxsize=1024)
def rigidity(
    section: Section, factors: Modifiers, skew: bool, mirror: bool, shear: bool, normal: float | None
) -> tuple[float, Six]:
    """The angle from the member's y to the element's, and EA, GAy, GAz, GIt, EIy, EIz in the element's axes.

    `normal` is the angle from the member's y to the normal of a plane frame. Such a member is free to deflect
    sideways, so it carries moment about the normal alone.
    """
    gross, E, G = section.gross, section.material.E, section.material.G
    fA, fy, fz = (max(factor, _LEAST) for factor in (factors.A, factors.Iy, factors.Iz))
    Iyz = gross.Iyz * math.sqrt(fy * fz) * (-1 if mirror else 1)
    bending = replace(gross, Iy=gross.Iy * fy, Iz=gross.Iz * fz, Iyz=Iyz if skew else 0.0)
    roll = bending.principal_angle if skew else 0.0
    bending = bending.turned(roll)
    Iy, Iz = bending.Iy, bending.Iz
    if normal is not None:
        Iy = Iz = in_series(normal - roll, Iy, Iz)
        roll = normal
    Ay, Az = (shear * area or NO_SHEAR * gross.A for area in (gross.Avy * factors.Avy, gross.Avz * factors.Avz))
    It = max(gross.It * factors.It, _LEAST * min(Iy, Iz))
    return roll, (E * gross.A * fA, G * in_series(roll, Ay, Az), G * in_series(roll, Az, Ay), G * It, E * Iy, E * Iz)
