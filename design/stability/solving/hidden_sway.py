"""Sway that the frame's modes cannot show.

Braces are fixed in space here, so purlins and joists with bracing keep the frame from swaying. The analysis knows
better. Where its forces do not hold that sway already, its alpha_cr counts as a mode of the columns.
"""

import math

import numpy as np

from design.results.buckling import BuckledShape, Remedy
from design.stability.model.whole import BucklingModel
from design.stability.solving.governing import IN_PLANE, GoverningModes
from design.stability.solving.modes import needs_second_order
from frame.forces import LoadSet

_ACROSS = 0.1  # cosine from which a brace acts along a direction


def hidden_sway(model: BucklingModel, load_set: LoadSet) -> tuple[GoverningModes, BuckledShape] | None:
    alpha_cr, joints, layout = load_set.alpha_cr or math.inf, model.mesh.joints, model.layout
    if model.sway_held or not (part := float(needs_second_order(np.array(alpha_cr)))):
        return None
    free = [k for k in range(2) if k not in joints.inactive]
    held = (
        (name, 2 if b.held == "z" else 1) for name, own in model.mesh.braces.items() for b in own if b.held != "twist"
    )
    if not any(np.abs(layout.axes[name][axis, free]).sum() > _ACROSS for name, axis in held):
        return None

    def sways(name: str) -> bool:
        cells = layout.members[name].cells
        return joints.steep(name) and any(
            (c.sway_y and c.K2y.source == "auto") or (c.sway_z and c.K2z.source == "auto") for c in cells
        )

    if not (columns := list(filter(sways, model.mesh.elements_of))):
        return None
    governing, cells = GoverningModes(len(model.cell_member)), np.isin(model.cell_member, columns)
    governing.load[IN_PLANE, cells] = governing.lowest[cells] = part / alpha_cr
    governing.part[IN_PLANE, cells], governing.mode[IN_PLANE, cells] = part, 0
    head = float(joints.axis(columns[0])[2] > 0)
    return governing, BuckledShape(load_set, alpha_cr, True, tuple(columns), Remedy(columns[0], head, "web"))
