"""The elastic critical load factor, by Lanczos iteration on the mesh.

Each element gets five more shapes in each plane, which vanish at its ends. They make alpha_cr accurate however coarse
the mesh is, and cost little: no stiffness couples them to anything, so the frame's own factorisation serves.
"""

import math
from collections.abc import Callable, Sequence
from itertools import compress

import numpy as np

from frame.analysis.matrices import Solve, Sparse
from frame.analysis.mesh.mesh import Mesh
from frame.analysis.stiffness.natural_modes import Stiffness
from frame.arrays import Flags, Floats
from frame.errors import AnalysisError

_TERMS = 6
_DEGREE = np.arange(_TERMS)
_SQUARES = (1 / (2 * _DEGREE + 1)).reshape(-1, 1, 1, 1)  # mean of P_n²
_NEIGHBOURS = (_DEGREE[1:] / (4 * _DEGREE[1:] ** 2 - 1)).reshape(-1, 1, 1, 1)  # mean of P_1 P_n-1 P_n
# Bounds on the error. A loose one could settle on the second of two close modes early on. After enough steps, any mode
# that lies 0.5 % below the rest has shown itself, and only telling the rest apart would take more.
_TIGHT, _LOOSE = 1e-5, 3e-3
_ENOUGH_STEPS, _MOST_STEPS = 48, 500


class Buckling:
    def __init__(self, stiffness: Stiffness, factorised: Callable[[Sequence[frozenset[int]]], Solve]) -> None:
        """`factorised` solves the elastic frame without some of its ties."""
        self.stiffness, self.factorised = stiffness, factorised
        mesh, l = stiffness.mesh, stiffness.mesh.lengths
        bows = stiffness.bends & np.stack([~mesh.elements.flat, np.ones_like(stiffness.bends)])
        plane, element = (bows & stiffness.felt.any(axis=0)).nonzero()
        EI, GA, felt = stiffness.EI[plane, element], stiffness.GA[plane, element], stiffness.felt[:, plane, element]
        # Slopes P_n - P_n-2 in bending and P_n in shear, each scaled to unit stiffness.
        shapes = [({n: 1, n - 2: -1}, 4 * (2 * n - 1) * EI / l[element]) for n in (3, 4, 5)]
        shapes += [({n: 1}, GA * l[element] / (2 * n + 1)) for n in (1, 2)]
        # The rows are the slopes' terms, by plane and element. The new shapes' columns follow those of the slots.
        rows = np.arange(_TERMS * 2 * stiffness.count).reshape(_TERMS, 2, -1)[:, :, element]
        columns = mesh.size + np.arange(len(shapes) * len(element)).reshape(len(shapes), -1)
        inner = [
            (rows[n], own, sign * felt / np.sqrt(k))
            for own, (terms, k) in zip(columns, shapes, strict=True)
            for n, sign in terms.items()
        ]
        shape = (_TERMS * 2 * stiffness.count, mesh.size + columns.size)
        self._slopes = Sparse.of(shape, mesh.small, *stiffness.slope_entries(), *inner)
        self._seed = np.random.default_rng(0).standard_normal((_TERMS * 2, stiffness.count))

    def factors(self, N: Floats, taper: Floats, slack: Sequence[frozenset[int]]) -> list[float]:
        """alpha_cr for each row of axial forces, without its own slack ties."""
        return [search.alpha_cr for search in self._searches(N, taper, slack, shapes=False)]

    def _searches(self, N: Floats, taper: Floats, slack: Sequence[frozenset[int]], shapes: bool) -> list["_Search"]:
        """They take their steps together, as the frame is solved the sooner for many loads at once."""
        searches, rows = [_Search(shapes) for _ in N], list(range(len(N)))
        steps, solve = _Steps(self.stiffness.mesh, self._slopes, self._seed, N, taper), self.factorised(slack)
        for _ in range(_MOST_STEPS):
            for row, norm, work, forces in zip(rows, *steps.take(solve), strict=True):
                searches[row].note(norm, work, forces)
            going = np.array([not searches[row].ended for row in rows])
            if not (rows := list(compress(rows, going))):
                break
            if not going.all():
                steps.keep(going)
                solve = self.factorised([slack[row] for row in rows])
        for row in rows:
            if N[row].max() <= 0 and not taper[row].any():
                raise AnalysisError("alpha_cr could not be found. Look for very short or very soft members.")
            # Very slender members in tension can drown the mode. Without their help the factor is on the safe side.
            compression = np.minimum(N[[row]] - np.abs(taper[[row]]), 0)
            [searches[row]] = self._searches(compression, 0 * compression, [slack[row]], shapes)
        return searches

    def describe(self, N: Floats, taper: Floats, slack: frozenset[int]) -> str:
        """Where the buckled shape is largest."""
        mesh, mode = self.stiffness.mesh, self._searches(N[None], taper[None], [slack], shapes=True)[0].mode
        [u] = self.factorised([slack])(mode[None, : mesh.size])
        terms = (self._slopes @ np.concatenate([u, mode[mesh.size :]])).reshape(_TERMS, 2, -1)
        bow = np.abs(terms[1:3]).max(axis=(0, 1)) * mesh.lengths / 4
        u *= mesh.direction < 3
        if bow.max() > np.abs(u).max():
            return f'member "{mesh.members[mesh.elements.member[bow.argmax()]]}" bows most'
        return "{} moves most, in direction {}".format(*mesh.largest(u / np.abs(u).max()))


class _Steps:
    """Lanczos's, with a column for each set of axial forces. Each has a shape v, and the forces f that cause it."""

    def __init__(self, mesh: Mesh, slopes: Sparse, seed: Floats, N: Floats, taper: Floats) -> None:
        self._size, self._held, self._slopes = mesh.size, mesh.held.nonzero()[0], slopes
        N, taper = (np.ascontiguousarray((each * mesh.lengths).T) for each in (N, taper))
        self._uniform, self._varying = -N, -taper
        # The first forces are random, where there is compression.
        first = seed[:, :, None] * np.sqrt(np.maximum(np.abs(taper) - N, 0))
        self._f = slopes.T.times(first.reshape(-1, N.shape[1]).T).T
        self._before = np.zeros_like(self._f)

    def take(self, solve: Solve) -> tuple[list[float], list[float], Floats]:
        """For each: the size of its next shape, the work of the axial forces on that, and the forces that cause it."""
        f = self._f
        v = f.copy(order="K")
        v[: self._size] = solve(f[: self._size].T).T
        norm = np.sqrt(np.maximum(np.einsum("sc,sc->c", v, f), 0))
        scale = np.divide(1, norm, out=np.zeros(len(norm)), where=norm > 0)
        f *= scale
        self._f = self._softening(v, scale)
        work = np.einsum("sc,sc->c", v, self._f) * scale
        # The next shape is made orthogonal to the last two, and so to all before them.
        self._f -= np.multiply(f, work, out=v)
        self._f -= np.multiply(self._before, norm, out=v)
        self._f[self._held] = 0
        self._before = f
        return norm.tolist(), work.tolist(), f.T

    def _softening(self, v: Floats, scale: Floats) -> Floats:
        """The forces with which compression pushes each shape further out, once it is scaled."""
        terms = self._slopes.times(v.T).T.reshape(_TERMS, 2, -1, len(scale))
        weighted = terms * (self._uniform * scale * _SQUARES)
        if self._varying.any():
            varying = self._varying * scale * _NEIGHBOURS
            weighted[1:] += varying * terms[:-1]
            weighted[:-1] += varying * terms[1:]
        return self._slopes.T.times(weighted.reshape(-1, len(scale)).T).T

    def keep(self, going: Flags) -> None:
        arrays = self._f, self._before, self._uniform, self._varying
        self._f, self._before, self._uniform, self._varying = (each.compress(going, axis=1) for each in arrays)


class _Search:
    """For one set of axial forces. The steps build a tridiagonal matrix, whose top eigenvalue nears 1 / alpha_cr."""

    def __init__(self, shape: bool) -> None:
        self.alpha_cr, self.ended = math.inf, False
        self.mode = np.empty(0)  # with `shape`, the forces that would bend the frame into it
        self._shape = shape
        self._forces: list[Floats] = []
        self._diagonal: list[float] = []
        self._beside: list[float] = []
        self._largest, self._next_check = 0.0, 6

    def note(self, norm: float, work: float, forces: Floats) -> None:
        self.ended = self._ends(norm)
        self._diagonal.append(work)
        self._beside.append(norm)
        self._largest = max(self._largest, abs(work))
        if self._shape:
            self._forces.append(forces)

    def _ends(self, norm: float) -> bool:
        if not (step := len(self._diagonal)):
            return not norm  # nothing is in compression
        exhausted = norm <= 1e-9 * self._largest
        if not (exhausted or step == self._next_check):
            return False
        values, vectors = np.linalg.eigh(np.diag(self._diagonal) + np.diag(self._beside[1:], -1))
        floor = 1e-9 * np.abs(values).max()
        tolerance = _LOOSE if step >= _ENOUGH_STEPS and not 0.98 < values[-1] < 1 else _TIGHT
        error = norm * abs(vectors[-1, -1])
        if not (exhausted or error <= max(tolerance * values[-1], floor)):
            self._next_check += max(6 if error > 1000 * tolerance * values[-1] else 3, step // 8)
            return False
        if values[-1] > floor:
            self.alpha_cr = 1 / float(values[-1])
        if self._shape:
            self.mode = vectors[:, -1] @ np.array(self._forces)
        return True
