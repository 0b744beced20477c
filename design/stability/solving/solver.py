"""The lowest factors f at which K + f G is singular. Matrices are given by their entries in an `Assembly`."""

import numpy as np
from scipy.linalg import eigh
from scipy.sparse import csc_array
from scipy.sparse.linalg import ArpackError, LinearOperator, SuperLU, eigsh, splu

from design.stability.model.assembly import Assembly
from frame.arrays import Floats
from frame.errors import AnalysisError

_DENSE = 150  # unknowns up to which a dense solution is the quicker
_TOLERANCE = 1e-6
_SMALLEST_SHIFT, _HIGHEST = 1e-20, 1e5
_UNSOLVED = (
    "The frame's buckling could not be found, since its stiffnesses differ too widely. Look for very short or very "
    'soft members and springs, or set stability = "members" and show its stability by other means.'
)


def factorised(matrix: csc_array) -> tuple[SuperLU | None, int]:
    """L D L', and the number of negative terms in D."""
    options = {"SymmetricMode": True, "Equil": False}
    try:
        factors = splu(matrix, "NATURAL", diag_pivot_thresh=0.0, options=options)
    except RuntimeError:  # exactly singular
        return None, 1
    exchanged = (factors.perm_r != factors.perm_c).any()
    return factors, max(int((~(factors.U.diagonal() > 0)).sum()), int(exchanged))


def _if_stable(assembly: Assembly, entries: Floats) -> SuperLU | None:
    factors, passed = factorised(assembly.matrix(entries))
    return None if passed else factors


def modes_passed(assembly: Assembly, entries: Floats) -> int:
    """How many buckling modes a frame with this stiffness has passed: the number of its negative eigenvalues."""
    return factorised(assembly.matrix(entries))[1]


def lowest_modes(assembly: Assembly, K: Floats, G: Floats, count: int, guess: float) -> tuple[Floats, Floats]:
    """The factors in rising order, and the modes as columns. `guess` may lie a little below the first.

    The frame is first loaded to a factor that leaves it stable, so that members in tension, whose factors are negative,
    do not drown the modes that are sought.
    """
    if not G.any():
        return np.zeros(0), np.zeros((assembly.size, 0))
    scale, shift = np.abs(K[assembly.diagonal]) ** -0.5, guess
    K, G = (each * scale[assembly.rows] * scale[assembly.columns] for each in (K, G))
    while (factors := _if_stable(assembly, K + shift * G)) is None:
        if (shift := shift / (4 if shift > 1e-3 else 100)) < _SMALLEST_SHIFT:
            raise AnalysisError(_UNSOLVED)
    size, stable, softening = assembly.size, assembly.matrix(K + shift * G), assembly.matrix(-G)
    count = min(count, size)
    if size <= max(_DENSE, 6 * count):
        values, vectors = eigh(softening.toarray(), stable.toarray(), subset_by_index=(size - count, size - 1))
    else:
        inverse = LinearOperator((size, size), factors.solve, dtype=float)
        start, room = np.random.default_rng(0).standard_normal(size), min(2 * count + 20, size)
        try:
            values, vectors = eigsh(
                softening, count, stable, which="LA", Minv=inverse, v0=start, tol=_TOLERANCE, maxiter=30, ncv=room
            )
        except ArpackError:
            shift, values, vectors = _lowest_cluster(assembly, K, G, count, shift)
    order = np.argsort(-values)
    order = order[values[order] > 1e-9]
    return shift + 1 / values[order], (vectors[:, order] * scale[:, None])[assembly.place]


def _lowest_cluster(assembly: Assembly, K: Floats, G: Floats, count: int, low: float) -> tuple[float, Floats, Floats]:
    """For modes too close together to be told apart: load the frame until it is just stable, and see how it yields."""
    high = _HIGHEST
    while high > 1.002 * low:
        middle = (low * high) ** 0.5
        low, high = (low, middle) if modes_passed(assembly, K + middle * G) else (middle, high)
    shift = low / 1.01
    factors, softening = _if_stable(assembly, K + shift * G), assembly.matrix(-G)
    assert factors is not None
    basis = np.random.default_rng(0).standard_normal((assembly.size, count + 8))
    for _ in range(12):
        basis = np.linalg.qr(factors.solve(softening @ basis))[0]
    values, mix = eigh(basis.T @ (softening @ basis), basis.T @ (assembly.matrix(K + shift * G) @ basis))
    near = values * shift > 2  # the others have not settled
    return shift, values[near], basis @ mix[:, near]
