"""The lowest factors f at which K + f G is singular. Matrices are given by their entries in an `Assembly`."""

from collections.abc import Callable
from functools import cached_property, partial

import numpy as np
from scipy.linalg import eigh
from scipy.sparse import csc_array
from scipy.sparse.linalg import ArpackError, LinearOperator, eigsh

from design.stability.model.whole import BucklingModel
from design.stability.solving.condensed import CholeskyFactor, Condensed, factorised
from frame.arrays import Floats, Indices
from frame.errors import AnalysisError

_DENSE, _LARGEST_DENSE = 150, 1500  # unknowns up to which a dense solution is the quicker: for few modes, and for many
_CROWDED = 10_000  # unknowns from which modes lie so close together that the shift must be only just below them
_NEAR, _FAR = 1.03, 2.0
TOLERANCE, _ROUGH = 1e-6, 1e-3  # on a mode; the error of its factor is about the square
_SMALLEST_SHIFT, _HIGHEST = 1e-20, 1e5
UNSOLVED = (
    "The frame's buckling could not be found, since its stiffnesses differ too widely. Look for very short or very "
    'soft members and springs, or set stability = "members" and show its stability by other means.'
)


class ModeSolver:
    def __init__(self, model: BucklingModel) -> None:
        self._assembly = model.stiffness.assembly
        self.size = self._assembly.size
        self.crowded = self.size > _CROWDED

    @cached_property
    def sparse_place(self) -> Indices:
        return self._assembly.sparse_order()

    @cached_property
    def sparse(self) -> Callable[[Floats], csc_array]:
        """Makes a matrix of entries, with each unknown at its `sparse_place`."""
        return self._assembly.matrices(self.sparse_place)

    @cached_property
    def _in_condensed_order(self) -> Callable[[Floats], csc_array]:
        return self._assembly.matrices(self.condensed.place)

    @cached_property
    def condensed(self) -> Condensed:
        return Condensed(self._assembly)

    def stands(self, entries: Floats) -> bool:
        return self.condensed.stands(entries) if self.size > _DENSE else not self.modes_passed(entries)

    def modes_passed(self, entries: Floats) -> int:
        """How many buckling modes a frame with this stiffness has passed: the number of its negative eigenvalues."""
        return factorised(self.sparse(entries))[1]

    def is_small(self, count: int) -> bool:
        """Whether so many modes are better found from full matrices."""
        return self.size <= max(_DENSE, min(6 * count, _LARGEST_DENSE))

    def standing(self, K: Floats, G: Floats, factor: float) -> float:
        """That factor, or a lower one at which the frame stands."""
        while not self.stands(K + factor * G):
            factor = _lowered(factor)
        return factor

    def shift(self, K: Floats, G: Floats, low: float, high: float) -> float:
        """A factor below the next mode, which is thought to lie between two others."""
        if not self.crowded:
            return low
        step = _NEAR
        if high > _FAR * low and (rough := self.rough_mode(K, G, low)):
            high = min(high, rough[0])
        while high > step * low:
            if self.stands(K + high / step * G):
                return self._just_stable(K, G, high / step, high, _NEAR)
            high, step = high / step, step**4
        return self._just_stable(K, G, low, high, _NEAR)

    def rough_mode(self, K: Floats, G: Floats, shift: float) -> tuple[float, Floats] | None:
        """A blend of the lowest modes, whose factor is a little too high. None unless the frame stands at `shift`."""
        if (factor := self.condensed.factor(K + shift * G)) is None:
            return None
        size = self.size
        operator = LinearOperator((size, size), _symmetric(factor, self._in_condensed_order(-G)), dtype=float)
        start = np.random.default_rng(0).standard_normal(size)
        try:
            [value], vectors = eigsh(operator, 1, which="LA", v0=start, tol=0.2, maxiter=2, ncv=14)
        except ArpackError:
            return None
        return (shift + 1 / value, factor.backward(vectors[:, 0])[self.condensed.place]) if value > 0 else None

    def _just_stable(self, K: Floats, G: Floats, low: float, high: float, within: float) -> float:
        while high > within * low:
            middle = (low * high) ** 0.5
            low, high = (middle, high) if self.stands(K + middle * G) else (low, middle)
        return low / 1.005

    def lowest_modes(
        self, K: Floats, G: Floats, count: int, shift: float, rough: bool = False
    ) -> tuple[Floats, Floats]:
        """The factors in rising order, and the modes as columns. `shift` may lie a little below the first.

        With `rough`, a large frame's mode may be mixed with another whose factor is all but the same.

        The frame is first loaded to a factor that leaves it stable, so that members in tension, whose factors are
        negative, do not drown the modes that are sought.
        """
        size = self.size
        if not G.any():
            return np.zeros(0), np.zeros((size, 0))
        count, tolerance = min(count, size), _ROUGH if rough and self.crowded else TOLERANCE
        solve = self._dense if self.is_small(count) else partial(self._sparse, tolerance)
        while (found := solve(K, G, count, shift)) is None:
            shift = _lowered(shift)
        shift, values, vectors = found
        order = np.argsort(-values)
        order = order[values[order] > 1e-9]
        return shift + 1 / values[order], vectors[:, order]

    def _dense(self, K: Floats, G: Floats, count: int, shift: float) -> tuple[float, Floats, Floats] | None:
        """The shift, the inverse of each factor's distance from it, and the modes. None if the shift is too high."""
        assembly = self._assembly
        if self.modes_passed(K + shift * G):
            return None
        scale = np.abs(K[assembly.diagonal])[:, None] ** -0.5
        softening, stable = (assembly.dense(each) * scale * scale.T for each in (-G, K + shift * G))
        values, vectors = eigh(softening, stable, subset_by_index=(assembly.size - count, assembly.size - 1))
        return shift, values, vectors * scale

    def _sparse(
        self, tolerance: float, K: Floats, G: Floats, count: int, shift: float
    ) -> tuple[float, Floats, Floats] | None:
        if (factor := self.condensed.factor(K + shift * G)) is None:
            return None
        size, place = self.size, self.condensed.place
        softening = self._in_condensed_order(-G)
        operator = LinearOperator((size, size), _symmetric(factor, softening), dtype=float)
        start, room = (
            np.random.default_rng(0).standard_normal(size),
            min(2 * count + (14 if tolerance == _ROUGH else 20), size),
        )
        try:
            values, vectors = eigsh(operator, count, which="LA", v0=start, tol=tolerance, maxiter=30, ncv=room)
        except ArpackError:
            # The modes are too close together to be told apart: load the frame until it is only just stable.
            shift = self._just_stable(K, G, shift, _HIGHEST, 1.002) / 1.005
            if (factor := self.condensed.factor(K + shift * G)) is None:
                raise AnalysisError(UNSOLVED) from None
            values, vectors = _cluster(_symmetric(factor, softening), size, count, shift)
        return shift, values, _each(factor.backward, vectors)[place]


def _lowered(shift: float) -> float:
    if (lower := shift / (4 if shift > 1e-3 else 100)) < _SMALLEST_SHIFT:
        raise AnalysisError(UNSOLVED)
    return lower


def _symmetric(factor: CholeskyFactor, softening: csc_array) -> Callable[[Floats], Floats]:
    """The problem as one symmetric matrix, whose largest eigenvalues are those of the lowest modes."""
    return lambda vector: factor.forward(softening @ factor.backward(vector))


def _each(function: Callable[[Floats], Floats], columns: Floats) -> Floats:
    return np.array([function(each) for each in columns.T]).reshape(columns.shape[::-1]).T


def _cluster(times: Callable[[Floats], Floats], size: int, count: int, shift: float) -> tuple[Floats, Floats]:
    """How a frame that is only just stable yields."""
    basis = np.random.default_rng(0).standard_normal((size, count + 8))
    for _ in range(12):
        basis = np.linalg.qr(_each(times, basis))[0]
    values, mix = eigh(basis.T @ _each(times, basis))
    near = values * shift > 2  # the others have not settled
    return values[near], basis @ mix[:, near]
