"""Non-uniform torsion of one segment between twist restraints, solved exactly for a piecewise linear torque."""

from typing import NamedTuple

import numpy as np

from frame.arrays import Floats

_LONGEST = 1000.0
"""Beyond this many decay lengths a segment has no warping to speak of."""


class Twist(NamedTuple):
    """Arrays of (load sets, points)."""

    St_Venant: Floats
    warping: Floats
    bimoment: Floats


def twist(x: Floats, torque: Floats, decay: float, fixed: tuple[bool, bool], held: bool) -> Twist:
    """Splits a torque between St Venant and warping torsion.

    `x` ascends from 0 and appears twice at a jump. `decay` is sqrt(G It / E Iw). `fixed` tells at which ends warping
    is prevented. If both ends are `held` against twist, restrained warping shifts torque from one to the other.
    """
    length = float(x[-1])
    if decay * length > _LONGEST:
        return Twist(torque, np.zeros_like(torque), np.zeros_like(torque))
    u, whole = np.float64(max(decay, 1e-3 / length)) * x, max(decay * length, 1e-3)
    decay = whole / length

    # B'' - decay² B = T'. First on an endless bar, where each step of torque dies away on both sides.
    steps, widths = -np.diff(torque, axis=1), np.diff(u)
    spread = np.where(widths > 1e-9, -np.expm1(-widths) / np.maximum(widths, 1e-9), 1.0)
    behind = np.arange(len(x) - 1)[:, None] < np.arange(len(x))
    influence = spread[:, None] / 2 * np.exp(-np.abs(u - np.where(behind, u[1:, None], u[:-1, None])))
    bimoment, warping = steps @ influence / decay, steps @ np.where(behind, -influence, influence)

    # Then two waves from the ends, and a constant torque, meet the end conditions.
    waves = np.array([np.exp(-u), np.exp(u - whole)])
    slopes = waves * np.array([[-1.0], [1.0]])
    mean = (torque[:, 1:] + torque[:, :-1]) / 2 @ np.diff(x) / length
    conditions, targets = [], []
    for end, prevented in zip((0, -1), fixed, strict=True):
        conditions.append([*slopes[:, end], -1.0] if prevented else [*waves[:, end], 0.0])
        targets.append(torque[:, end] - warping[:, end] if prevented else -decay * bimoment[:, end])
    conditions.append([*(waves[:, 0] - waves[:, -1]) / whole * held, 1.0])
    targets.append((bimoment[:, -1] - bimoment[:, 0]) / length * held)
    # The mean torque is what the frame passes through the segment, and stays a force.
    passing = np.array([mean * fixed[0], mean * fixed[1], 0 * mean])
    a, b, shift = np.linalg.solve(conditions, np.array(targets) - passing)
    c, d, _ = np.linalg.solve([*conditions[:2], [0.0, 0.0, 1.0]], passing)
    sizes = np.column_stack([a + c, b + d])
    warping = warping + sizes @ slopes
    return Twist(torque + shift[:, None] - warping, warping, bimoment + sizes @ waves / decay)
