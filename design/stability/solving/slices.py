"""Every mode of one load set below a factor, however many there are.

A factorisation counts the modes below any factor. The range is halved until each slice of it holds only a few. Those
are sought about the slice's middle, until as many are found as were counted. So no twin of a mode is missed.
"""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np
from scipy.sparse.linalg import ArpackError, ArpackNoConvergence, LinearOperator, SuperLU, eigsh

from design.stability.solving.condensed import factorised
from design.stability.solving.solver import TOLERANCE, UNSOLVED, ModeSolver
from frame.arrays import Floats
from frame.errors import AnalysisError

_MOST, _WIDEST = 48, 3.0  # modes in a slice, and its highest factor over its lowest
_TWINS = 1 + 1e-4  # a narrower slice is not halved
_EDGE = 1 + 1e-6  # round-off may put a mode so far beyond its slice


class _Edge(NamedTuple):
    factor: float
    below: int  # the number of modes


class Slices:
    """Gives factors in rising order, with their modes as columns. `shift` may lie a little below the first."""

    def __init__(self, solver: ModeSolver, K: Floats, G: Floats, shift: float) -> None:
        self._solver, self._K, self._G = solver, K, G
        self._reached = _Edge(solver.standing(K, G, shift), 0)
        self._base = self._reached.factor / 2  # K alone may be singular, in a frame that tension holds

    def up_to(self, factor: float) -> Iterator[tuple[Floats, Floats]]:
        """The modes that have not been given yet."""
        if factor <= self._reached.factor:
            return
        edges = [_Edge(factor, max(self._solver.modes_passed(self._K + factor * self._G), self._reached.below))]
        while edges:
            low, high = self._reached, edges[-1]
            count, twins = high.below - low.below, high.factor < _TWINS * low.factor
            found = self._lowest(low, high) if count else None
            if count and not found and (twins or (count <= _MOST and high.factor <= _WIDEST * low.factor)):
                found = self._within(low.factor, high.factor, count)
            if found or not count:
                self._reached = edges.pop()
                yield from [found] if found else []
            elif twins:
                raise AnalysisError(UNSOLVED)
            else:
                middle = (low.factor * high.factor) ** 0.5
                below = self._solver.modes_passed(self._K + middle * self._G)
                edges.append(_Edge(middle, min(max(below, low.below), high.below)))

    def _lowest(self, low: _Edge, high: _Edge) -> tuple[Floats, Floats] | None:
        """The quicker way, for the first few modes or a small frame. None if it does not find them all."""
        solver = self._solver
        if not solver.is_small(high.below) and (low.below or high.below > _MOST):
            return None
        factors, vectors = solver.lowest_modes(self._K, self._G, high.below, self._base if low.below else low.factor)
        whole = solver.is_small(high.below) or (factors <= high.factor * _EDGE).sum() == high.below
        return (factors[low.below :], vectors[:, low.below :]) if whole else None

    def _within(self, low: float, high: float, count: int) -> tuple[Floats, Floats] | None:
        """None if they cannot be told from the modes just outside."""
        solver, base = self._solver, self._base
        middle = 2 / (1 / (low - base) + 1 / (high - base))  # from which both ends look equally far
        stable, softening = solver.sparse(self._K + base * self._G), solver.sparse(-self._G)
        if (loaded := factorised(solver.sparse(self._K + (base + middle) * self._G))[0]) is None:
            return None
        size = stable.shape[0]
        factors, vectors, random = np.zeros(0), np.zeros((size, 0)), np.random.default_rng(0)
        while wanted := min(count - len(factors), _MOST):
            inverse, start = _without(vectors, stable @ vectors, loaded), random.standard_normal(size)
            settings = {"v0": start, "ncv": min(2 * wanted + 20, size), "tol": TOLERANCE, "maxiter": 10}
            try:
                values, modes = eigsh(stable, wanted, softening, middle, mode="buckling", OPinv=inverse, **settings)
            except ArpackNoConvergence as stopped:
                values, modes = stopped.eigenvalues, stopped.eigenvectors
            except ArpackError:
                return None
            if not (own := (base + values > low / _EDGE) & (base + values < high * _EDGE)).any():
                return None
            factors, vectors = np.r_[factors, base + values[own]], np.hstack([vectors, modes[:, own]])
        order = np.argsort(factors)
        return factors[order], vectors[:, order][solver.sparse_place]


def _without(modes: Floats, forces: Floats, loaded: SuperLU) -> LinearOperator:
    """Solves with the loaded frame, and takes out some modes, which those forces hold."""

    def solve(loads: Floats) -> Floats:
        moved = loaded.solve(loads)
        return np.asarray(moved - modes @ (moved @ forces))

    return LinearOperator(loaded.shape, solve, dtype=float)
