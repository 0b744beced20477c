"""The mesh's stiffness in natural modes, the same as that of the OpenSees elements.

It serves what OpenSees does not: mechanisms, buckling, station forces, and a check of each solution's equilibrium.
An element has six modes, each with a stiffness of its own: elongation, twist, single curvature in its y and z planes
(half the difference of the end rotations) and double curvature in both (their mean, less the chord's rotation).
"""

from collections.abc import Sequence
from functools import cached_property

import numpy as np

from frame.analysis.matrices import Entries, Solve, Sparse, by_points, factorise
from frame.analysis.mesh.mesh import ARM, BEAM, TIE, Mesh
from frame.arrays import Floats, Indices

MODES = 6
AXIAL, TWIST, SINGLE, DOUBLE = 0, 1, slice(2, 4), slice(4, 6)
"""Where each mode lies among an element's six. The two curvatures come in its y plane and its z plane."""
SLOPE_TERMS = 3
"""An element's slope is a sum of Legendre polynomials. Its end movements set the first three."""
_MEAN_SQUARES = np.repeat([1, 1 / 3, 1 / 5], 2)  # of each polynomial, in the two planes

Slack = frozenset[int] | Sequence[frozenset[int]]
"""The ties that are slack: in every load set, or in each of several."""


class Stiffness:
    def __init__(self, mesh: Mesh) -> None:
        self.mesh = mesh
        elements, springs, l = mesh.elements, mesh.springs, mesh.lengths
        self.count = count = len(elements)
        self.ties = (elements.kind == TIE).nonzero()[0]
        self.bends = elements.kind == BEAM
        EA, GIt = elements.rigidity[:, 0], elements.rigidity[:, 3]
        self.GA, self.EI = elements.rigidity[:, 1:3].T, elements.rigidity[:, [5, 4]].T
        self.softening = 1 / (1 + 12 * self.EI / (self.GA * l**2))  # of double curvature, by shear
        own = np.vstack([EA, GIt, 4 * self.EI, 12 * self.EI * self.softening]) / l
        own[TWIST:] *= self.bends | (elements.kind == ARM)  # bars and ties keep the axial mode alone
        self.usual = float(np.median(own[AXIAL, elements.kind != ARM]))  # axial stiffness
        # One stiffness for each mode: the first mode of every element, then the second, and so on; then the springs.
        self.k: Floats = np.concatenate([own.ravel(), springs.stiffness.ravel()])

        # Each mode's deformation, from the twelve movements of its two points.
        x, y, z = elements.axes.transpose(1, 0, 2)
        across, about = np.stack([y, z]) / l[:, None], np.stack([z, -y]) / 2
        self._slots = mesh.slots[elements.ends].reshape(count, 12)
        self._chord = _twelve(-across, 0, across, 0)
        self._single = _twelve(0, about, 0, -about)
        self._double = _twelve(across, about, -across, about)
        elongation, twist = _twelve(-x, 0, x, 0), _twelve(0, -x, 0, x)
        modes = np.concatenate([[elongation, twist], self._single, self._double])
        in_springs = np.concatenate(
            [_twelve(-springs.axes, 0, springs.axes, 0), _twelve(0, -springs.axes, 0, springs.axes)], 1
        )
        rows = np.arange(len(self.k))[:, None]
        self.modes = Sparse.of(
            (len(self.k), mesh.size),
            mesh.small,
            (rows[: MODES * count].reshape(MODES, count, 1), self._slots, modes),
            (rows[MODES * count :].reshape(-1, 6, 1), mesh.slots[springs.ends].reshape(-1, 1, 12), in_springs),
        )

    @cached_property
    def of_ties(self) -> Sparse:
        """From movements to the elongation of each tie."""
        return self._of_modes(self.ties)

    @cached_property
    def of_elements(self) -> Sparse:
        """From movements to the elongation of each element."""
        return self._of_modes(np.arange(self.count))

    def _of_modes(self, rows: Indices) -> Sparse:
        modes, used = self.modes, np.isin(self.modes.rows, rows)
        entries = rows.searchsorted(modes.rows[used]), modes.columns[used], modes.values[used]
        return Sparse(*entries, (len(rows), self.mesh.size), modes.small)

    @cached_property
    def felt(self) -> Floats:
        """(2, 2, elements): from slopes in the element's planes to those on which axial force acts."""
        elements = self.mesh.elements
        zero = np.zeros(self.count)
        along_z = np.array([[zero, zero], [np.sin(elements.roll), np.cos(elements.roll)]]).round(15)
        return np.where(elements.braced, along_z, np.eye(2)[:, :, None] * (elements.kind != ARM))

    def slope_entries(self) -> list[Entries]:
        """From movements to the terms of the slopes, in rows ordered by term, plane and element."""
        elements = self.mesh.elements
        bends = self.bends[:, None]
        terms = np.stack([self._chord, -self._single * bends, self._double * self.softening[..., None] * bends])
        rows = np.arange(SLOPE_TERMS * 2 * self.count).reshape(SLOPE_TERMS, 2, self.count, 1)
        # A braced element's sideways slope is not its own, but that between the anchors of its line.
        anchors = self.mesh.slots[elements.anchors, :3].reshape(-1, 6)
        return [
            (rows, self._slots, np.einsum("pqe,tqes->tpes", self.felt, terms)),
            (rows[0, 0], anchors, np.hstack([-elements.lean, elements.lean])),
        ]

    @cached_property
    def slopes(self) -> Sparse:
        return Sparse.of((SLOPE_TERMS * 2 * self.count, self.mesh.size), self.mesh.small, *self.slope_entries())

    def slope_weights(self, N: Floats) -> Floats:
        """The geometric stiffness of each slope term."""
        by_columns = np.multiply.outer(_MEAN_SQUARES, (N * self.mesh.lengths).T)
        return np.reshape(by_columns, (-1, *N.shape[:-1])).T

    def elastic_forces(self, u: Floats) -> Floats:
        return self.modes.T @ (self.k * (self.modes @ u)) + self.mesh.ground * u

    def geometric_forces(self, N: Floats, u: Floats) -> Floats:
        return self.slopes.T.times(self.slope_weights(N) * self.slopes.times(u))

    def without(self, slack: Slack, modes: int | None = None) -> Floats:
        """The stiffness of each mode, or of the first so many, when some elements are slack."""
        if isinstance(slack, frozenset):
            return self.without([slack], modes).reshape(-1)
        if not any(slack):
            return self.k[:modes]
        k = np.tile(self.k[:modes, None], len(slack)).T
        for row, own in zip(k, slack, strict=True):
            row[list(own)] = 0
        return k

    def factorised(self, slack: frozenset[int] = frozenset(), N: Floats | None = None, often: bool = False) -> Solve:
        matrix = self.modes.gram(self.without(slack))
        if N is not None:
            matrix = matrix + self.slopes.gram(self.slope_weights(N))
        return factorise(matrix, self.mesh.ground, ~self.mesh.held, self._order, often)

    @cached_property
    def _order(self) -> Indices | None:
        mesh = self.mesh
        return None if mesh.small else by_points(self.modes.gram(self.k), ~mesh.held, mesh.point)


def _twelve(*parts: Floats | int) -> Floats:
    """Coefficients of the start's translation and rotation, then the end's."""
    return np.concatenate(np.broadcast_arrays(*parts), axis=-1)
