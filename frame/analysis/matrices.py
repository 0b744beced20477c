"""Sparse matrices that need scipy only when they are large: importing it takes longer than solving a portal."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property
from typing import Any, Literal

import numpy as np
from numpy.typing import ArrayLike

from frame.arrays import Flags, Floats, Indices, ranges
from frame.errors import AnalysisError

SMALL = 480
"""Up to this many degrees of freedom, equations are solved as dense ones."""
_MOST_RECAST = 10_000_000  # entries of sparse factors; recasting holds several copies of them
_TOGETHER = 6  # vectors, from which it is quicker to take them all at once
_Ordering = Literal["NATURAL", "MMD_AT_PLUS_A"]
_MINIMUM_DEGREE: _Ordering = "MMD_AT_PLUS_A"

Solve = Callable[[Floats], Floats]
"""From loads to movements: one vector, or each row of an array."""
Entries = tuple[ArrayLike, ArrayLike, ArrayLike]
"""Rows, columns and values, which broadcast against each other."""


@dataclass(frozen=True, eq=False)
class Sparse:
    rows: Indices
    columns: Indices
    values: Floats
    shape: tuple[int, int]
    small: bool

    @classmethod
    def of(cls, shape: tuple[int, int], small: bool, *blocks: Entries) -> "Sparse":
        """The sum of some blocks of entries."""
        kept = []
        for block in blocks:
            rows, columns, values = np.broadcast_arrays(*block)
            used = values != 0
            kept.append((rows[used].astype(np.intp), columns[used].astype(np.intp), values[used].astype(float)))
        rows, columns, values = (np.concatenate(parts) for parts in zip(*kept, strict=True))
        return cls(rows, columns, values, shape, small)

    @cached_property
    def matrix(self) -> Any:
        if self.small:
            dense = np.zeros(self.shape)
            np.add.at(dense, (self.rows, self.columns), self.values)
            return dense
        from scipy.sparse import csr_array

        return csr_array((self.values, (self.rows, self.columns)), shape=self.shape)

    @cached_property
    def T(self) -> "Sparse":
        return Sparse(self.columns, self.rows, self.values, self.shape[::-1], self.small)

    def __matmul__(self, other: Floats) -> Floats:
        if self.small and other.ndim == 1:
            return sums(self.rows, self.values * other[self.columns], self.shape[0])
        return np.asarray(self.matrix @ other)

    def times(self, vectors: Floats) -> Floats:
        """Times one vector, or times each row of an array.

        Many rows are left to lie in memory by columns, as the next product or solution needs them.
        """
        if vectors.ndim == 1:
            return self @ vectors
        if len(vectors) >= _TOGETHER and not self.small:
            return np.asarray(self.matrix @ vectors.T).T
        products = np.empty((len(vectors), self.shape[0]))
        for product, vector in zip(products, vectors, strict=True):
            product[:] = self @ vector
        return products

    @cached_property
    def _pairs(self) -> tuple[Indices, Indices, Floats]:
        """Of each two entries in one row: that row, their position in the square of the columns, and their product."""
        rows, columns = self.matrix.nonzero()
        values = self.matrix[rows, columns]
        a, b = ranges(rows.searchsorted(rows), rows.searchsorted(rows, side="right"))
        return rows[a], columns[a] * self.shape[1] + columns[b], values[a] * values[b]

    def gram(self, weights: Floats) -> Any:
        """The transpose, times the weights as a diagonal, times the matrix."""
        if self.small:
            rows, positions, products = self._pairs
            return sums(positions, products * weights[rows], self.shape[1] ** 2).reshape(self.shape[1], -1)
        weighted = Sparse(self.rows, self.columns, self.values * weights[self.rows], self.shape, self.small)
        return self.T.matrix @ weighted.matrix


def sums(groups: Indices, values: Floats, count: int) -> Floats:
    """The sum of the values in each group, along their first axis."""
    if values.ndim == 1:
        return np.bincount(groups, values, count).astype(float, copy=False)
    width = int(np.prod(values.shape[1:]))
    positions = groups[:, None] * width + np.arange(width)
    return sums(positions.ravel(), values.ravel(), count * width).reshape(count, *values.shape[1:])


def _dense(matrix: Floats, diagonal: Floats, index: Indices) -> Solve:
    square = matrix[np.ix_(index, index)] + np.diag(diagonal[index])
    scale = np.abs(square.diagonal()) ** -0.5
    scales = np.outer(scale, scale)
    inverse: Floats = np.linalg.inv(square * scales) * scales
    return _on_all(lambda loads: inverse @ loads, index, len(diagonal))


def _lu(square: Any, ordering: _Ordering) -> Any:
    from scipy.sparse.linalg import splu

    return splu(square.tocsc(), ordering, diag_pivot_thresh=0.0, options={"SymmetricMode": True})


def by_points(matrix: Any, free: Flags, points: Indices) -> Indices:
    """The unknowns in the minimum degree order of their points, which fills in a quarter less than their own."""
    from scipy.sparse import csc_array, diags_array

    index = free.nonzero()[0]
    rows, columns = (points[index[each]] for each in matrix[index][:, index].nonzero())
    neighbours = csc_array((np.ones(len(rows)), (rows, columns)), shape=(points.max() + 1,) * 2)
    factors = _lu(neighbours + diags_array(neighbours.sum(axis=0) + 1), _MINIMUM_DEGREE)
    order = _by_branches(factors.L)[factors.perm_c]
    return index[np.argsort(order[points[index]], kind="stable")]


def _by_branches(lower: Any) -> Indices:
    """New places for a factor's unknowns, which fill in no more. Each comes right after those that it depends on."""
    size = lower.shape[0]
    rows, columns = lower.nonzero()
    parents = np.full(size, size)
    np.minimum.at(parents, columns, np.where(rows > columns, rows, size))
    branch = [1] * (size + 1)  # how many unknowns each has under it, with itself
    for own, parent in enumerate(parents.tolist()):
        branch[parent] += branch[own]
    place, free = np.empty(size, dtype=np.intp), [size] * (size + 1)  # the places under each are filled from the end
    for own, parent in reversed(list(enumerate(parents.tolist()))):
        place[own] = free[own] = free[parent] - 1
        free[parent] -= branch[own]
    return place


def _sparse(matrix: Any, diagonal: Floats, index: Indices, ordering: _Ordering, often: bool) -> Solve:
    from scipy.sparse import diags_array

    size = len(diagonal)
    factors = _lu((matrix + diags_array(diagonal))[index][:, index], ordering)
    # The matrix is symmetric, and SuperLU solves its transpose the sooner for a single vector.
    few = _on_all(lambda loads: factors.solve(loads, "T" if loads.size == len(index) else "N"), index, size)
    if not (often and 0 < factors.nnz <= _MOST_RECAST and np.array_equal(factors.perm_r, factors.perm_c)):
        return few
    from frame.analysis.block_factors import BlockFactors

    blocks = BlockFactors(factors.L, factors.U.diagonal())
    order = index[np.argsort(factors.perm_c)][blocks.order]
    many = _on_all(blocks.solve, order, size)
    return lambda loads: (many if loads.size >= _TOGETHER * size else few)(loads)


def _on_all(inner: Solve, index: Indices, size: int) -> Solve:
    """From a solver for the unknowns in `index`, in that order, to one for all. The others stay zero.

    The inner one takes its loads as columns, and may overwrite them.
    """
    place = np.full(size, -1)
    place[index] = np.arange(len(index))
    held = np.flatnonzero(place < 0)

    def solve(loads: Floats) -> Floats:
        if not len(index):
            return np.zeros(loads.shape)
        result = inner(loads.T.take(index, axis=0)).take(place, axis=0)
        result[held] = 0
        return result.T

    return solve


def negative_pivots(matrix: Any, diagonal: Floats, free: Flags) -> int:
    """How many eigenvalues of (matrix + diagonal) are negative, among the free unknowns."""
    from scipy.sparse import csr_array, diags_array

    index = free.nonzero()[0]
    if not len(index):
        return 0
    square = (csr_array(matrix) + diags_array(diagonal))[index][:, index]
    return int((_lu(square, _MINIMUM_DEGREE).U.diagonal() < 0).sum())


def factorise(matrix: Any, diagonal: Floats, free: Flags, order: Indices | None = None, often: bool = False) -> Solve:
    """Solves (matrix + diagonal) u = f for the free unknowns; the others stay zero.

    `order` comes from `by_points`, and makes many solutions quicker. `often` prepares for hundreds of them.
    """
    index = free.nonzero()[0]
    try:
        if isinstance(matrix, np.ndarray):
            return _dense(matrix, diagonal, index)
        if order is None:
            return _sparse(matrix, diagonal, index, _MINIMUM_DEGREE, often)
        return _sparse(matrix, diagonal, order, "NATURAL", often)
    except (np.linalg.LinAlgError, RuntimeError):
        cause = "The structure's stiffnesses differ too widely to be solved."
        raise AnalysisError(f"{cause} Look for very soft springs, and for very short or very soft members.") from None
