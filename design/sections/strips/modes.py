"""Finds the local and the distortional critical load on a signature curve.

A minimum is local if its mode leaves the folds in place, and distortional if it moves them. A mode that shows no
minimum is looked for on its own, and the full curve is read at the half-wavelength found (Li and Schafer, Application
of the finite strip method in cold-formed steel member design, 2010). A doubt goes to distortional, the weaker curve.
"""

import math
from dataclasses import dataclass, replace
from typing import Literal

import numpy as np

from design.sections.resistance import NotCheckable
from design.sections.strips.mesh import StripMesh
from design.sections.strips.solver import StripModel
from frame.arrays import Floats

Basis = Literal["minimum", "pure mode", "plateau", "thinned plate", "without holes"]
"""Where a load was read: at a minimum, where the pure mode is lowest, where the curve has levelled off, or at the
half-wavelength of the section without holes. The last is the mode of that section itself, where it is the lower."""

FOLDS_MOVE = 0.3  # of the largest displacement
RIGID = 0.05  # a mode that departs less than this from a rigid section is global
PLATEAU = 10.0  # times the size of the section; an outstand is then within 2.5 % of its least buckling stress
SAME_MODE = math.log(1.6)  # half-wavelengths closer than this belong to one mode


@dataclass(frozen=True, eq=False)
class CriticalLoad:
    factor: float
    length: float
    displacements: Floats
    basis: Basis


@dataclass(frozen=True, eq=False)
class Signature:
    model: StripModel
    lengths: Floats
    factors: Floats
    displacements: Floats  # (lengths, nodes, 2)
    local_minima: tuple[CriticalLoad, ...]
    other_minima: tuple[CriticalLoad, ...]


def signature(model: StripModel, lengths: Floats) -> Signature:
    factors, displacements = (result[:, 0] for result in model.solve(lengths))
    if not np.isfinite(factors).any():
        raise NotCheckable("the finite strip analysis found no buckling load for a section in compression")
    minima = [_read(model, length, "minimum") for length in _minima(lengths, factors)]
    local = tuple(m for m in minima if not _moves_folds(model.mesh, m.displacements))
    other = tuple(m for m in minima if m not in local and _deforms(model.mesh, m.displacements))
    return Signature(model, lengths, factors, displacements, local, other)


def local_mode(curve: Signature) -> CriticalLoad:
    longest = PLATEAU * float(np.ptp(curve.model.mesh.points, axis=0).max())
    lengths = curve.lengths[::2]
    lengths = lengths[lengths < longest]
    factors = replace(curve.model, folds_held=True).curve(lengths)
    troughs = _minima(lengths, factors) or ([float(lengths[0])] if np.argmin(factors) == 0 else [])
    found = [*curve.local_minima, *_hidden(curve.model, troughs, curve.local_minima)]
    if not found:
        # Plates that all meet in one line, as in an angle, twist about it: the curve only levels off.
        found = [_read(curve.model, longest, "plateau")]
    return min(found, key=lambda critical: critical.factor)


def distortional_mode(curve: Signature, sharp: StripModel | None) -> CriticalLoad | None:
    """`sharp` is the same section for the constrained method, where that applies."""
    found = list(curve.other_minima)
    if sharp is not None:
        found += _hidden_distortion(curve, sharp)
    elif len(curve.model.mesh.folds) > 4:
        # A stiffened tube has no pure mode to go by. Its curve rises from where the stiffeners begin to move.
        start = min((m.length for m in curve.local_minima), default=math.inf)
        for length, displacements in zip(curve.lengths, curve.displacements, strict=True):
            if length > start and _moves_folds(curve.model.mesh, displacements):
                found += _hidden(curve.model, [float(length)], curve.other_minima)
                break
    return min(found, key=lambda critical: critical.factor, default=None)


def mode_at(model: StripModel, length: float) -> CriticalLoad:
    """Of a section whose holed plates are thinned."""
    return replace(_read(model, length, "pure mode"), basis="thinned plate")


def _hidden_distortion(curve: Signature, sharp: StripModel) -> list[CriticalLoad]:
    model, lengths = curve.model, curve.lengths[::2]
    pure = sharp.curve(lengths)
    troughs = sorted(_minima(lengths, pure), key=lambda length: np.interp(length, lengths, pure))
    found = _hidden(model, troughs[:1], curve.other_minima)
    if found:  # a shallow minimum can slip between the points of the curve
        found += signature(model, np.geomspace(troughs[0] / 1.7, troughs[0] * 1.2, 10)).other_minima
    # A higher trough, such as that of a lip's return, often lies under the local minimum, which is not its mode.
    higher = (mode for length in troughs[1:] for mode in _modes(model, length, "pure mode"))
    return found + [
        mode
        for mode in higher
        if _moves_folds(model.mesh, mode.displacements) and _deforms(model.mesh, mode.displacements)
    ]


def _hidden(model: StripModel, troughs: list[float], minima: tuple[CriticalLoad, ...]) -> list[CriticalLoad]:
    """The full curve at those troughs of a pure mode that no minimum of its own accounts for."""
    unseen = [length for length in troughs if all(abs(math.log(length / m.length)) > SAME_MODE for m in minima)]
    return [_read(model, length, "pure mode") for length in unseen]


def _read(model: StripModel, length: float, basis: Basis) -> CriticalLoad:
    """The lowest mode at a half-wavelength, passing over global ones, which the member checks deal with."""
    modes = _modes(model, length, basis)
    return next((mode for mode in modes if _deforms(model.mesh, mode.displacements)), modes[0])


def _modes(model: StripModel, length: float, basis: Basis) -> list[CriticalLoad]:
    """Lowest first. Where the curve itself chose the half-wavelength, only its own mode matters."""
    factors, displacements = (result[0] for result in model.solve([length], 4 if basis == "pure mode" else 1))
    if not np.isfinite(factors[0]):
        raise NotCheckable(f"the finite strip analysis found no buckling load at a half-wavelength of {length:.0f} mm")
    return [
        CriticalLoad(float(f), length, d, basis) for f, d in zip(factors, displacements, strict=True) if np.isfinite(f)
    ]


def _minima(lengths: Floats, factors: Floats) -> list[float]:
    """The half-wavelengths of the interior minima, each from a parabola through three points on logarithmic axes."""
    found, values = [], np.log(factors)
    for i in range(1, len(lengths) - 1):
        before, here, after = values[i - 1 : i + 2]
        if np.isfinite([before, after]).all() and before > here <= after and before + after - 2 * here > 1e-4:
            shift = (before - after) / (2 * (before + after - 2 * here))
            found.append(float(lengths[i] * (lengths[i + 1] / lengths[i]) ** shift))
    return found


def _moves_folds(mesh: StripMesh, displacements: Floats) -> bool:
    size = np.hypot(*displacements.T)
    return bool(size[list(mesh.folds)].max() > FOLDS_MOVE * size.max())


def _deforms(mesh: StripMesh, displacements: Floats) -> bool:
    positions, moves = mesh.points @ np.array([1, 1j]), displacements @ np.array([1, 1j])
    arms, relative = positions - positions.mean(), moves - moves.mean()
    turn = np.vdot(arms, relative).imag / np.vdot(arms, arms).real
    return bool(np.abs(relative - 1j * turn * arms).max() > RIGID * np.abs(moves).max())
