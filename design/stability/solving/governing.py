"""The modes of one load set that bear most on each cell of the frame."""

import numpy as np

from design.stability.general_method import NEVER, BucklingFactors
from design.stability.solving.modes import Modes, ramp
from frame.arrays import Flags, Floats, Indices

LATERAL, IN_PLANE = 0, 1


def inverse(load: Floats) -> Floats:
    return 1 / np.maximum(load, 1 / NEVER)


def answered(modes: Modes, kinds: Flags) -> Flags:
    """(cells, modes), from each cell's `answered_kinds`. A mode that lives in such cells alone bears on no other."""
    strong, weak, twist, moment = kinds.T[..., None]
    flexural = np.where(modes.in_plane > modes.sideways, strong, weak)
    twisting = modes.in_plane + modes.sideways < 0.9 * modes.by_axial_force
    found = np.where(modes.by_axial_force < 0.5, moment, np.where(twisting, twist, flexural))
    return np.asarray(found | ((modes.work * found).sum(axis=0) > 0.9))


class GoverningModes:
    """Arrays are (2, cells), for a lateral mode and one in the plane of the web, or (cells,)."""

    def __init__(self, cells: int) -> None:
        self.load = np.zeros((2, cells))  # the inverse of the factor
        self.lowest = np.zeros(cells)  # the larger of the two, with all sway counted
        self.part, self.covered = np.zeros((2, 2, cells))
        self.mode = np.full((2, cells), -1)
        self.by_weak_moment, self.by_axial_force = np.zeros((2, cells))

    def add(self, modes: Modes, first: int, counts: Flags) -> None:
        """`first` is the number of the first mode, and `counts` says which modes may bear on which cells."""
        parts = np.array([modes.part_lateral, modes.part_in_plane]) * counts
        # A frame that has buckled must fail, so its foremost cell that counts takes a full part.
        foremost = parts.max(axis=(0, 1))
        parts /= np.where((modes.factors <= 1) & (foremost > 0), foremost, 1)
        self.lowest = np.maximum(self.lowest, (parts / modes.factors).max(axis=(0, 2)))
        loads = parts * (1 - modes.covered) / modes.factors
        for kind in (LATERAL, IN_PLANE):
            cells = (loads[kind].max(axis=1) > self.load[kind]).nonzero()[0]
            k = loads[kind, cells].argmax(axis=1)
            self.load[kind, cells], self.part[kind, cells] = loads[kind, cells, k], parts[kind, cells, k]
            self.mode[kind, cells], self.covered[kind, cells] = first + k, modes.covered[k]
            if kind == LATERAL:
                self.by_weak_moment[cells] = ramp(modes.by_weak_moment[cells, k], 0.1, 0.5)
                self.by_axial_force[cells] = modes.by_axial_force[cells, k]

    def factors(self, cells: Indices) -> BucklingFactors:
        lateral, in_plane = inverse(self.load[:, cells])
        shares = self.by_weak_moment[cells], self.by_axial_force[cells]
        return BucklingFactors(lateral, in_plane, inverse(self.lowest[cells]), *shares)
