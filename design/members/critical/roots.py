"""The largest root of many small symmetric eigenproblems, which mostly resemble each other.

A few are solved in full, and lend their shapes to the rest. Any shape gives a root that is never too large, and an
elimination just above it either proves it or gives a better shape. What is left unproved is solved in full too.
"""

import math
from functools import cache
from typing import NamedTuple

import numpy as np

from frame.arrays import Flags, Floats, Indices

_PROOF = 1e-4  # the proved bound on a root; unless two lie that close, it is right to round-off
_BLOCK = 3000  # problems
_LENDERS = 12
_FEW = 100  # problems, which are quicker solved in full
_ROUNDS = 3  # of eliminations from one borrowed shape


class Eigenproblems(NamedTuple):
    """m I - A is singular at a root m; with a B, which has no negative eigenvalue, it is m² I - m A - B.

    Matrices are (terms, terms, problems), and shapes (terms, problems).
    """

    A: Floats
    B: Floats | None = None

    @property
    def matrices(self) -> tuple[Floats, ...]:
        return (self.A,) if self.B is None else (self.A, self.B)

    def take(self, positions: Flags | slice) -> "Eigenproblems":
        if isinstance(positions, slice):
            return Eigenproblems(*(each[..., positions] for each in self.matrices))
        return Eigenproblems(*(each.compress(positions, axis=-1) for each in self.matrices))


def in_blocks(segments: Indices, load_sets: int) -> list[Indices]:
    """A few at a time, so that their matrices and samples take little memory."""
    count = min(math.ceil(len(segments) * load_sets / _BLOCK), len(segments))
    return np.array_split(segments, count) if count else []


@cache
def pairs_of(terms: int) -> tuple[Indices, Indices, Indices]:
    """To work out half of a symmetric matrix: the two terms of each pair, and the pair's number by its terms."""
    i, j = np.triu_indices(terms)
    pairs = np.empty((terms, terms), dtype=np.intp)
    pairs[i, j] = pairs[j, i] = np.arange(len(i))
    return i, j, pairs


def largest_roots(problems: Eigenproblems, floors: Floats | None = None) -> Floats:
    """A root below its floor is not sought, and may come back as 0. A problem that is not all numbers gives NaN."""
    roots = np.zeros(problems.A.shape[-1])
    left = np.arange(len(roots))
    if floors is not None and np.count_nonzero(floors) > max(len(roots) / 4, _FEW):
        with np.errstate(all="ignore"):
            sought = ~((_eliminated(problems, floors)[1] > 0).all(axis=0) & (floors > 0))
        problems, left = problems.take(sought), left[sought]
    while len(left) > _FEW:
        roots[left] = _proved(problems)
        unproved = np.isnan(roots[left])
        problems, left = problems.take(unproved), left[unproved]
        if unproved.mean() > 0.75:  # too unlike each other
            break
    finite = np.isfinite(sum(each.sum(axis=(0, 1)) for each in problems.matrices))
    roots[left] = np.where(finite, np.linalg.eigvalsh(_as_linear(problems))[:, -1], np.nan)
    return roots


def _as_linear(problems: Eigenproblems) -> Floats:
    """(problems, rows, columns): symmetric matrices with the same roots. Their first rows are the terms'."""
    A, *B = (np.where(np.isfinite(each), each, 0).transpose(2, 0, 1) for each in problems.matrices)
    if not B:
        return A
    values, vectors = np.linalg.eigh(B[0])
    half = vectors * np.sqrt(np.maximum(values, 0))[:, None]
    return np.block([[A, half], [half.mT, np.zeros_like(A)]])


def _root_of_shape(a: Floats, b: Floats | None = None) -> Floats:
    """From the work that A and B do on a shape of unit size."""
    return a if b is None else a / 2 + np.sqrt(np.maximum(a * a / 4 + b, 0))


def _borrowed(problems: Eigenproblems) -> tuple[Floats, Floats]:
    """For each problem the best of some others' shapes, and the root that it gives."""
    terms, _, count = problems.A.shape
    shapes = np.linalg.eigh(_as_linear(problems.take(slice(None, None, count // _LENDERS | 1))))[1][:, :terms, -1]
    shapes /= np.linalg.norm(shapes, axis=1, keepdims=True)
    squares = (shapes[:, :, None] * shapes[:, None, :]).reshape(len(shapes), -1)
    roots = _root_of_shape(*(squares @ each.reshape(-1, count) for each in problems.matrices))
    return shapes.T.take(roots.argmax(axis=0), axis=1), roots.max(axis=0)


@np.errstate(all="ignore")  # a zero pivot makes a shape that is no number, which proves nothing
def _proved(problems: Eigenproblems) -> Floats:
    """NaN where that fails."""
    shape, root = _borrowed(problems)
    found, left = np.full(len(root), np.nan), np.arange(len(root))
    for _ in range(_ROUNDS):
        (A, B), above = problems, root * (1 + _PROOF)
        lower, pivots = _eliminated(problems, above)
        # One step of inverse iteration.
        shape = _solved(lower, pivots, shape if B is None else 2 * above * shape - _times(A, shape))
        shape /= np.sqrt(_dot(shape, shape))
        better = _root_of_shape(*(_dot(shape, _times(each, shape)) for each in problems.matrices))
        roots_above = (~(pivots > 0)).sum(axis=0)
        proved = (roots_above == 0) & (root > 0)
        found[left[proved]] = np.fmax(root, better)[proved]
        # With more than one root above it, the shape would settle on another than the largest.
        again = (roots_above == 1) & (better > above)
        if again.sum() <= _FEW / 4:
            break
        problems, left, shape, root = problems.take(again), left[again], shape.compress(again, axis=1), better[again]
    return found


def _eliminated(problems: Eigenproblems, m: Floats) -> tuple[Floats, Floats]:
    """The matrix at m as L' D L, the stiffest term first: L below its diagonal of ones, and the pivots D.

    There are as many roots above m as negative pivots.
    """
    A, B = problems
    lower, pivots = np.empty_like(A), np.empty(A.shape[1:])
    for k in reversed(range(len(A))):
        own, done = slice(k + 1), slice(k + 1, None)
        column = np.einsum("jip,jp->ip", lower[done, own], lower[done, k] * pivots[done])
        column += A[k, own] if B is None else m * A[k, own] + B[k, own]
        pivots[k] = (m if B is None else m * m) - column[k]
        np.multiply(column[:k], -1 / pivots[k], out=lower[k, :k])
    return lower, pivots


def _solved(lower: Floats, pivots: Floats, loads: Floats) -> Floats:
    shape = loads.copy()
    for k in reversed(range(len(shape) - 1)):
        shape[k] -= _dot(lower[k + 1 :, k], shape[k + 1 :])
    shape /= pivots
    for k in range(1, len(shape)):
        shape[k] -= _dot(lower[k, :k], shape[:k])
    return shape


def _times(matrices: Floats, shapes: Floats) -> Floats:
    return np.asarray(np.einsum("ijp,jp->ip", matrices, shapes))


def _dot(first: Floats, second: Floats) -> Floats:
    return np.asarray(np.einsum("ip,ip->p", first, second))
