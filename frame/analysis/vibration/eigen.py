"""The lowest modes from OpenSees, with proof that each is a mode and that none was missed."""

import math

import numpy as np

from frame.analysis.matrices import negative_pivots
from frame.analysis.solving.opensees import OpenSees
from frame.analysis.stiffness.natural_modes import Stiffness
from frame.arrays import Floats
from frame.errors import AnalysisError

_ATTEMPTS = 4
_UNEVEN = 1e-4  # of the masses: equal members have equal frequencies, of which an iteration may find only one
_BELOW = 1 - 1e-3  # of the last eigenvalue: round-off must not decide whether it is counted
_AGREES = 5e-3
_DIGITS = 9  # of a frequency: ARPACK starts from another random vector each time, which shows in the last of 16


class Eigenproblem:
    def __init__(self, stiffness: Stiffness, idle: frozenset[int], mass: Floats) -> None:
        """`idle` are the elements that are left out, and `mass` is that of each slot."""
        self._stiffness, self._idle = stiffness, idle
        self._k, self._mass = stiffness.without(idle), mass * ~stiffness.mesh.held
        self._matrix = stiffness.modes.gram(self._k)
        self.size = int(np.count_nonzero(self._mass))
        """How many modes there are."""

    def count_below(self, frequency: float) -> int:
        """By Sturm's sequence: K - omega² M has as many negative pivots."""
        mesh = self._stiffness.mesh
        return negative_pivots(self._matrix, mesh.ground - (2 * math.pi * frequency) ** 2 * self._mass, ~mesh.held)

    def lowest(self, count: int) -> tuple[Floats, Floats]:
        """Frequencies in Hz, and shapes as (modes, slots)."""
        mesh, mass = self._stiffness.mesh, self._mass
        if not (asked := min(count, self.size)):
            return np.zeros(0), np.zeros((0, mesh.size))
        for _ in range(_ATTEMPTS):
            opensees = OpenSees(self._stiffness, np.zeros(len(mesh.elements), dtype=bool))
            values, shapes = opensees.modes(mass, self._idle, asked)
            own = self._rayleigh(shapes)
            if len(values) and np.allclose(values, own, rtol=_AGREES, atol=0):
                order = own.argsort(kind="stable")[:count]
                frequencies = np.array([float(f"{each:.{_DIGITS}g}") for each in np.sqrt(own[order]) / (2 * math.pi)])
                bound = frequencies[-1] * math.sqrt(_BELOW)
                if self.count_below(bound) <= (frequencies < bound).sum():
                    return frequencies, shapes[order]
            asked = min(2 * asked + 8, self.size)
            mass = self._mass * (1 + _UNEVEN * self._scatter())
        raise AnalysisError("The natural modes could not be found. Look for very short or very soft members.")

    def _rayleigh(self, shapes: Floats) -> Floats:
        """Each shape's omega², from our own stiffness."""
        stiffness = self._stiffness
        energy = self._k @ (stiffness.modes @ shapes.T) ** 2 + shapes**2 @ stiffness.mesh.ground
        return np.asarray(energy / np.maximum(shapes**2 @ self._mass, 1e-300))

    def _scatter(self) -> Floats:
        """Between -1 and 1 for each slot, and the same along a member."""
        mesh = self._stiffness.mesh
        of_member = np.random.default_rng(0).uniform(-1, 1, len(mesh.members) + 1)
        found = np.zeros(mesh.size)
        found[mesh.slots[mesh.elements.ends]] = of_member[mesh.elements.member, None, None]
        return found
