"""Adds the matrices of elements and joints into one for the frame, many times over with the same pattern."""

from collections.abc import Callable, Mapping, Sequence
from functools import partial

import numpy as np
from scipy.sparse import csc_array, csr_array, diags_array, hstack
from scipy.sparse.csgraph import connected_components, reverse_cuthill_mckee
from scipy.sparse.linalg import spilu

from frame.arrays import Flags, Floats, Indices

_LARGE = 40_000  # unknowns
_AT_ONCE = 500  # blocks, whose products fit the processor's cache
_NARROW = 60  # entries of the joints' band for each unknown


def triangles(matrices: Floats) -> Floats:
    """The lower triangle of each of some symmetric matrices, row by row."""
    rows, columns = np.tril_indices(matrices.shape[-1])
    return matrices[:, rows, columns]


def _products(movements: csr_array, size: int) -> tuple[Indices, csc_array]:
    """For blocks of `size` movements: the entries that they fill, and what adds their triangles into those.

    An entry is numbered by its row and its column. The blocks are symmetric, so the column is never the later.
    """
    entries = movements.tocoo()
    (block, within), first = np.divmod(entries.row, size), movements.indptr[::size]
    counts = np.diff(first)[block]
    a = np.repeat(np.arange(len(block)), counts)
    b = np.arange(len(a)) - np.repeat(counts.cumsum() - counts - first[block], counts)
    lower = entries.col[a] >= entries.col[b]
    a, b, triangle = a[lower], b[lower], size * (size + 1) // 2
    later, earlier = np.maximum(within[a], within[b]), np.minimum(within[a], within[b])
    places = block[a] * triangle + later * (later + 1) // 2 + earlier
    filled, entry = np.unique(entries.col[a].astype(np.intp) * movements.shape[1] + entries.col[b], return_inverse=True)
    where, shape = (entry.astype(np.int32), places.astype(np.int32)), (len(filled), (len(first) - 1) * triangle)
    return filled, csc_array((entries.data[a] * entries.data[b], where), shape=shape)


def _place_in_order(pattern: csc_array, at_joints: Flags) -> Indices:
    """Of each unknown, so that the factors stay sparse. `at_joints` marks those that members share.

    A minimum degree order suits any frame, but its work grows faster than a long building does. That is better taken
    member by member, and then joint by joint from one end.
    """
    size = pattern.shape[0]
    joints, within = np.flatnonzero(at_joints), np.flatnonzero(~at_joints)
    if size > _LARGE and len(joints):
        member = connected_components(pattern[:, within][within], directed=False)[1]
        to_joints = pattern[:, joints]
        meets = csr_array((np.ones(len(member)), (member, np.arange(len(member))))) @ to_joints[within]
        joined = csr_array(meets.T @ meets + to_joints[joints])
        order = reverse_cuthill_mckee(joined, symmetric_mode=True)
        place, (rows, columns) = np.argsort(order), joined.nonzero()
        if len(joints) * int((place[rows] - place[columns]).max()) <= _NARROW * size:
            return np.argsort(np.concatenate([within, joints[order]]))
    # SuperLU gives its order only with a factorisation, so it gets one that drops all but the diagonal.
    dominant = csc_array(pattern + diags_array(pattern.sum(axis=0)))
    options = {"SymmetricMode": True}
    return spilu(dominant, 1.0, 1, permc_spec="MMD_AT_PLUS_A", diag_pivot_thresh=0.0, options=options).perm_c.astype(
        np.intp
    )


def _in_order(order: csc_array, entries: Floats) -> csc_array:
    found = csc_array((entries[order.data], order.indices.copy(), order.indptr.copy()), shape=order.shape)
    found.eliminate_zeros()
    return found


class Assembly:
    """A matrix of the frame is symmetric, and is held as the entries of its lower triangle."""

    def __init__(self, parts: Sequence[tuple[csr_array, int]], at_joints: Flags) -> None:
        """Each part maps the unknowns to blocks of movements, and gives the size of a block."""
        self.size, self.at_joints = parts[0][0].shape[1], at_joints
        pieces = [
            [_products(own[k : k + _AT_ONCE * size], size) for k in range(0, max(own.shape[0], 1), _AT_ONCE * size)]
            for own, size in parts
        ]
        diagonal = np.arange(self.size) * (self.size + 1)
        filled = np.sort(np.concatenate([diagonal, *(own for part in pieces for own, _ in part)]), kind="stable")
        filled = filled[np.diff(filled, prepend=-1) != 0]
        self.rows, self.columns = (each.astype(np.int32) for each in np.divmod(filled, self.size))
        self.diagonal = filled.searchsorted(diagonal)

        def among_all(own: Indices, adding: csc_array) -> csc_array:
            entries = filled.searchsorted(own).astype(np.int32)[adding.indices]
            return csc_array((adding.data, entries, adding.indptr), shape=(len(filled), adding.shape[1]))

        self._adding = [hstack([among_all(*each) for each in part], format="csc") for part in pieces]

    def entries(self, parts: Mapping[int, Floats], added_to: Floats | None = None) -> Floats:
        """Of the sum of the matrices of some parts, which are given by their `triangles`."""
        found = np.zeros(len(self.rows)) if added_to is None else added_to.copy()
        for part, blocks in parts.items():
            if blocks.size:
                found += np.asarray(self._adding[part] @ blocks.ravel())
        return found

    def matrices(self, place: Indices) -> Callable[[Floats], csc_array]:
        """What makes a matrix of entries: with each unknown at its place, and without zeros."""
        rows, columns = (place.astype(np.int32)[each] for each in (self.rows, self.columns))
        off = np.flatnonzero(rows != columns)
        both = np.concatenate([rows, columns[off]]), np.concatenate([columns, rows[off]])
        order = csc_array((np.r_[: len(rows), off].astype(np.int32), both), shape=(self.size, self.size))
        return partial(_in_order, order)

    def dense(self, entries: Floats) -> Floats:
        found = np.zeros((self.size, self.size))
        found[self.rows, self.columns] = found[self.columns, self.rows] = entries
        return found

    def sparse_order(self) -> Indices:
        """The place of each unknown in an order that keeps the factors sparse."""
        return _place_in_order(self.matrices(np.arange(self.size))(np.ones(len(self.rows))), self.at_joints)
