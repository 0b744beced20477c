"""Tells quickly whether the frame stands, by first eliminating the unknowns within the members.

Those form short blocks, which together are one narrow band. What remains is a small matrix of the joints.
"""

import numpy as np
from scipy.linalg.lapack import dpbtrf, dtbtrs
from scipy.sparse import csc_array, csr_array
from scipy.sparse.csgraph import connected_components, reverse_cuthill_mckee

from design.stability.model.assembly import Assembly
from design.stability.solving.solver import factorised
from frame.arrays import Floats, Indices

_LARGEST_BAND = 4e7  # entries


class _Band:
    """A symmetric pattern, ordered into a narrow band. Unknowns that are joined follow each other."""

    def __init__(self, rows: Indices, columns: Indices, size: int) -> None:
        links = csr_array((np.ones(len(rows)), (rows, columns)), shape=(size, size))
        self.block: Indices = connected_components(links, directed=False)[1].astype(np.intp)
        order = reverse_cuthill_mckee(links, symmetric_mode=True)
        self.place = np.argsort(order[np.argsort(self.block[order], kind="stable")])
        below = self.place[rows] - self.place[columns]
        self._lower = np.flatnonzero(below >= 0)
        self._positions = self.place[columns[self._lower]], below[self._lower]
        self.shape = size, int(below.max()) + 1

    def cholesky(self, entries: Floats) -> Floats | None:
        band = np.zeros(self.shape)
        band[self._positions] = entries[self._lower]
        factor, failed = dpbtrf(band.T, lower=1, overwrite_ab=1)
        return None if failed else np.asarray(factor)


class Condensed:
    def __init__(self, assembly: Assembly, at_joints: int) -> None:
        """The first `at_joints` unknowns of the mesh are those that members may share."""
        self._joints = size = max(at_joints, 1)
        joint = np.zeros(assembly.size, dtype=bool)
        joint[assembly.place[:size]] = True
        number = np.where(joint, joint.cumsum(), (~joint).cumsum()) - 1
        rows, columns = number[assembly.rows], number[assembly.columns]
        from_joint, to_joint = joint[assembly.rows], joint[assembly.columns]
        self._within, self._between, self._among = map(
            np.flatnonzero, (~from_joint & ~to_joint, ~from_joint & to_joint, from_joint & to_joint)
        )
        self._inner = inner = _Band(rows[self._within], columns[self._within], assembly.size - size)

        # Each block meets a few unknowns of joints, and has a slot for each.
        pairs, pair = np.unique(inner.block[rows[self._between]] * size + columns[self._between], return_inverse=True)
        owner, met = np.divmod(pairs, size)
        slot, lengths = np.arange(len(pairs)) - owner.searchsorted(owner), np.bincount(inner.block)
        self._in_slots = slot[pair], inner.place[rows[self._between]]
        table = np.full((len(lengths), slot.max(initial=0) + 1), -1)
        table[owner, slot] = met
        alike = [np.flatnonzero(lengths == length) for length in np.unique(lengths)]
        self._blocks = [(lengths.cumsum() - lengths)[each, None] + np.arange(lengths[each[0]]) for each in alike]
        table = table[np.concatenate(alike)]
        self._used = (table[:, :, None] >= 0) & (table[:, None, :] >= 0)

        own, added = rows[self._among] * size + columns[self._among], table[:, :, None] * size + table[:, None, :]
        filled, self._entry = np.unique(np.r_[own, added[self._used]], return_inverse=True)
        self._pattern = filled // size, filled % size
        self._outer = _Band(*self._pattern, size)

    def stands(self, entries: Floats) -> bool:
        """Whether the matrix with these entries is positive definite."""
        if (factor := self._inner.cholesky(entries[self._within])) is None:
            return False
        coupling = np.zeros((self._used.shape[1], self._inner.shape[0]))
        coupling[self._in_slots] = entries[self._between]
        solved = dtbtrs(factor, coupling.T, uplo="L", overwrite_b=1)[0]
        lost = np.concatenate([(own := solved[blocks]).mT @ own for blocks in self._blocks])
        left = np.asarray(np.bincount(self._entry, np.r_[entries[self._among], -lost[self._used]]), dtype=float)
        if np.prod(self._outer.shape) <= _LARGEST_BAND:
            return self._outer.cholesky(left) is not None
        return not factorised(csc_array((left, self._pattern), shape=(self._joints,) * 2))[1]
