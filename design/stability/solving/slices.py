"""Every mode of one load set below a factor, however many there are.

A factorisation counts the modes below any factor. The range is halved until each slice of it holds only a few. Those
are sought about the slice's middle, until as many are found as were counted. So no twin of a mode is missed.
"""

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


class SliceEnd(NamedTuple):
    """The first needs only a factor, which may lie a little below the lowest mode."""

    factor: float
    below: int = 0  # the number of modes
    stands: float = 0.0  # a factor well below them all. K alone may be singular, in a frame that tension holds


class Slice(NamedTuple):
    factors: Floats  # in rising order
    vectors: Floats  # as columns
    end: SliceEnd


def count_up_to(factors: Floats, top: float) -> int:
    return int((factors <= top * _EDGE).sum())


def next_slice(solver: ModeSolver, K: Floats, G: Floats, start: SliceEnd, top: float, most: int) -> Slice:
    """The modes from `start` towards `top`: all of them, or about `most`."""
    if not start.stands:
        start = SliceEnd(factor := solver.standing(K, G, min(start.factor, top)), 0, factor / 2)

    def edge(factor: float) -> SliceEnd:
        return start._replace(factor=factor, below=max(solver.modes_passed(K + factor * G), low.below))

    low, found = start, [(np.zeros(0), np.zeros((solver.size, 0)))]
    edges = [edge(top)]
    while edges:
        high = edges[-1]
        count, twins = high.below - low.below, high.factor < _TWINS * low.factor
        small, few = solver.is_small(high.below), count <= min(_MOST, most)
        if count > 0:
            if (small or few or twins) and low.below > start.below and high.below > start.below + most:
                break
            own = _from_the_lowest(solver, K, G, low, high) if small or (few and not low.below) else None
            if not own and (twins or (few and high.factor <= _WIDEST * low.factor)):
                own = _about_the_middle(solver, K, G, low, high)
            if not own and twins:
                raise AnalysisError(UNSOLVED)
            if not own:
                edges.append(edge((low.factor * high.factor) ** 0.5))
                continue
            found.append(own)
        low = edges.pop()._replace(below=max(high.below, low.below))
    factors, vectors = map(np.hstack, zip(*found, strict=True))
    return Slice(factors, vectors, low)


def _from_the_lowest(
    solver: ModeSolver, K: Floats, G: Floats, low: SliceEnd, high: SliceEnd
) -> tuple[Floats, Floats] | None:
    """The quicker way, for the first few modes or a small frame. None if it does not find them all."""
    factors, vectors = solver.lowest_modes(K, G, high.below, low.stands if low.below else low.factor)
    whole = solver.is_small(high.below) or count_up_to(factors, high.factor) == high.below
    return (factors[low.below :], vectors[:, low.below :]) if whole else None


def _about_the_middle(
    solver: ModeSolver, K: Floats, G: Floats, low: SliceEnd, high: SliceEnd
) -> tuple[Floats, Floats] | None:
    """None if they cannot be told from the modes just outside."""
    base, size = low.stands, solver.size
    # The unknowns are the inverses of the factors beyond the base. SciPy's "buckling" mode would leak its memory.
    least, most = 1 / (high.factor * _EDGE - base), 1 / (low.factor / _EDGE - base)
    middle, stable, softening = (least + most) / 2, K + base * G, solver.sparse(-G)
    if (shifted := factorised(solver.sparse(-G - middle * stable))[0]) is None:
        return None
    inverses, vectors, random, M = np.zeros(0), np.zeros((size, 0)), np.random.default_rng(0), solver.sparse(stable)
    while wanted := min(high.below - low.below - len(inverses), _MOST):
        solve, start = _without(vectors, M @ vectors, shifted), random.standard_normal(size)
        room = min(2 * wanted + 20, size)
        try:
            values, modes = eigsh(
                softening, wanted, M, middle, v0=start, ncv=room, maxiter=10, tol=TOLERANCE, OPinv=solve
            )
        except ArpackNoConvergence as stopped:
            values, modes = stopped.eigenvalues, stopped.eigenvectors
        except ArpackError:
            return None
        if not (own := (values > least) & (values < most)).any():
            return None
        inverses, vectors = np.r_[inverses, values[own]], np.hstack([vectors, modes[:, own]])
    order = np.argsort(-inverses)
    return base + 1 / inverses[order], vectors[:, order][solver.sparse_place]


def _without(modes: Floats, forces: Floats, shifted: SuperLU) -> LinearOperator:
    """Solves with a matrix, and takes out some modes, which those forces hold."""

    def solve(loads: Floats) -> Floats:
        moved = shifted.solve(loads)
        return np.asarray(moved - modes @ (moved @ forces))

    return LinearOperator(shifted.shape, solve, dtype=float)
