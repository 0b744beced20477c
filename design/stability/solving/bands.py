"""LAPACK's routines for a lower band matrix, whose rows here are the matrix's columns from the diagonal down.

SciPy's usual wrappers of these keep every other thread waiting, so they are called through its Cython interface.
That is no public one for Python, and where it cannot be reached the usual wrappers do the work.
"""

import ctypes
from collections.abc import Callable
from types import ModuleType

import numpy as np
from scipy.linalg import blas, cython_blas, cython_lapack, lapack

from frame.arrays import Floats


def _routine(module: ModuleType, name: str) -> Callable[..., int] | None:
    """It takes letters, whole numbers and arrays, and gives the last of its whole numbers back."""
    try:
        capsule, api, anything = module.__pyx_capi__[name], ctypes.pythonapi, ctypes.py_object
        signature = ctypes.PYFUNCTYPE(ctypes.c_char_p, anything)(("PyCapsule_GetName", api))(capsule)
        address = ctypes.PYFUNCTYPE(ctypes.c_void_p, anything, ctypes.c_char_p)(("PyCapsule_GetPointer", api))
    except (AttributeError, KeyError, ValueError):
        return None
    function = ctypes.CFUNCTYPE(None, *[ctypes.c_void_p] * signature.count(b"*"))(address(capsule, signature))

    def call(letters: bytes, *values: int | Floats) -> int:
        # A small 64-bit number reads the same as a 32-bit one, so this suits a LAPACK of either kind.
        numbers = [ctypes.c_int64(each) if isinstance(each, int) else each for each in values]
        pointers = (each.ctypes.data if isinstance(each, np.ndarray) else ctypes.byref(each) for each in numbers)
        function(*(letters[k : k + 1] for k in range(len(letters))), *pointers)
        return next(each.value for each in reversed(numbers) if not isinstance(each, np.ndarray))

    return call


_FACTORISE, _SOLVE_MANY = _routine(cython_lapack, "dpbtrf"), _routine(cython_lapack, "dtbtrs")
_SOLVE = _routine(cython_blas, "dtbsv")


def _checked(values: Floats, size: int) -> Floats:
    """LAPACK trusts its caller."""
    if values.dtype != float or not values.flags.c_contiguous or values.size != size:
        raise ValueError("an array does not suit the band")
    return values


def factorise(band: Floats) -> bool:
    """Overwrites the matrix with its Cholesky factor, if it has one."""
    size, width = band.shape
    if _FACTORISE:
        failed = _FACTORISE(b"L", size, width - 1, _checked(band, band.size), width, 0)
    else:
        band.T[:], failed = lapack.dpbtrf(band.T, lower=1, overwrite_ab=1)
    return not failed and not np.isnan(band[:, 0].sum())


def solved(factor: Floats, loads: Floats, transposed: bool) -> Floats:
    (size, width), found = factor.shape, loads.astype(float)
    if not _SOLVE:
        return np.asarray(blas.dtbsv(width - 1, factor.T, found, lower=1, trans=int(transposed)))
    _SOLVE(b"LTN" if transposed else b"LNN", size, width - 1, factor, width, _checked(found, size), 1)
    return found


def solve_rows(factor: Floats, loads: Floats) -> None:
    """Overwrites each row of loads with its solution."""
    size, width = factor.shape
    if _SOLVE_MANY:
        _SOLVE_MANY(b"LNN", size, width - 1, len(loads), factor, width, _checked(loads, len(loads) * size), size, 0)
    elif loads.size:
        loads.T[:], _ = lapack.dtbtrs(factor.T, loads.T, uplo="L", overwrite_b=1)
