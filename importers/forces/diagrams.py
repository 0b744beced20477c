"""What lies between the stations of a table, which may be far apart, rounded, or short of shears.

The table's own values are never changed. Between two stations the moment is the cubic through their moments and
shears, if a load of one sign can explain these. If the shear changes as under a point load, the diagram gets that
load's corner. Where shears and moments disagree, as after a second-order analysis, the moments are joined by the
parabola of the change in shear, and stations are added so that no reader of the forces draws a curve of its own.
"""

import math
from dataclasses import dataclass
from typing import Literal

import numpy as np

from frame.arrays import Flags, Floats, Indices
from frame.stations import cubic, cubic_slope

SHEARS, MOMENTS = [2, 1], [4, 5]  # in the order of FORCES, about y and then about z
NEGLIGIBLE = 0.005  # of the diagram's largest moment
_ROUNDING = 1000.0  # Nmm: what a table in kNm with three decimals cannot show
_MOST_DIVISIONS = 16

DERIVED = "The force table has no shears for these members, so they are derived from the moments: {}."
REVERSED = "Shears with the sign of -dM/dx were reversed, in the members {}."
CORNERED = "A point load is assumed where the shear changes between two stations, in the members {}."
DISAGREE = "Shears and moments in the force table do not agree; both are checked as given, in the members {}."
SPARSE = "The stations are so far apart that the peak under a point load could be missed; export more for {}."


def locate(x: Floats, shared: Floats) -> tuple[Indices, Indices, Floats, Flags]:
    """For each shared station: the own station at or before it, the next, the fraction between, and its side."""
    before_jump = np.append(shared[1:] == shared[:-1], False)
    left = x.searchsorted(shared, "right") - 1
    # Where both have a jump, its first side takes the first of the two own stations.
    left = np.where(before_jump & (x[left] == shared), x.searchsorted(shared, "left"), left)
    right = np.minimum(left + 1, len(x) - 1)
    return left, right, (shared - x[left]) / np.maximum(x[right] - x[left], 1e-30), before_jump


def divided(x: Floats, counts: Indices) -> Floats:
    """The points that cut each interval into so many equal ones."""
    inner = [np.linspace(x[k], x[k + 1], counts[k] + 1)[1:-1] for k in np.flatnonzero(counts > 1)]
    return np.concatenate([np.empty(0), *inner])


def fill_shears(x: Floats, values: Floats, *, zeros_too: bool) -> bool:
    """Puts the slope of the moments where shears are missing, and tells whether that gave any."""
    moment, shear = values[MOMENTS], values[SHEARS]
    missing = np.isnan(shear).sum(axis=-1) > 0
    if zeros_too:
        missing |= ~shear.any(axis=-1) & (np.ptp(moment, axis=-1) > _ROUNDING + NEGLIGIBLE * np.abs(moment).max())
    if not missing.any():
        return False
    slopes = np.zeros_like(moment)
    jumps = np.flatnonzero(np.diff(x) == 0) + 1
    for stations in np.split(np.arange(len(x)), jumps):  # no slope is taken across a jump
        if len(stations) > 1:
            order: Literal[1, 2] = 2 if len(stations) > 2 else 1
            slopes[..., stations] = np.gradient(moment[..., stations], x[stations], axis=-1, edge_order=order)
    values[SHEARS] = np.where(missing[..., None], slopes, shear)
    return bool(slopes[missing].any())


@dataclass(frozen=True)
class TableDiagrams:
    """States of one member that share their stations."""

    x: Floats
    values: Floats  # (forces and movements, states, stations)
    smooth: Flags  # (planes, states, intervals): the cubic holds
    corners: Floats  # the same shape: x of an assumed point load, or NaN
    wanted: Floats  # further stations; a corner's comes twice
    remarks: tuple[str, ...]

    def at(self, shared: Floats) -> Floats:
        left, right, t, before_jump = locate(self.x, shared)
        a, b = self.values[..., left], self.values[..., right]
        found = a + t * (b - a)
        if not (inner := t > 0).any():
            return found
        left, t, x = left[inner], t[inner], shared[inner]
        h = self.x[left + 1] - self.x[left]
        for plane, (m, v) in enumerate(zip(MOMENTS, SHEARS, strict=True)):
            ends = m0, m1, v0, v1 = a[m][:, inner], b[m][:, inner], a[v][:, inner], b[v][:, inner]
            smooth, corner = self.smooth[plane][:, left], self.corners[plane][:, left]
            moment = np.where(smooth, cubic(t, h, *ends), m0 + t * (m1 - m0 + (1 - t) * h * (v0 - v1) / 2))
            shear = np.where(smooth, cubic_slope(t, h, *ends), v0 + t * (v1 - v0))
            early = (x < corner) | ((x == corner) & before_jump[inner])
            straight = np.where(early, m0 + v0 * t * h, m1 - v1 * (1 - t) * h)
            found[m][:, inner] = np.where(np.isnan(corner), moment, straight)
            found[v][:, inner] = np.where(np.isnan(corner), shear, np.where(early, v0, v1))
        return found


def diagrams(x: Floats, values: Floats, *, trusted: bool) -> TableDiagrams:
    """`trusted` stations come from our own analysis, which has placed them where the cubic needs them."""
    values = values.copy()
    remarks = [DERIVED] if fill_shears(x, values, zeros_too=not trusted) else []
    h, moment = np.diff(x), values[MOMENTS]
    shape = (2, values.shape[1], len(h))
    if trusted:
        return TableDiagrams(x, values, np.ones(shape, bool), np.full(shape, math.nan), np.empty(0), tuple(remarks))
    largest = np.abs(moment).max(axis=-1, keepdims=True)
    negligible = NEGLIGIBLE * largest + _ROUNDING
    rise = np.diff(moment) * (h > 0)
    if _reverse_shears(values, h, rise, negligible):
        remarks.append(REVERSED)
    m0, m1, v0, v1 = moment[..., :-1], moment[..., 1:], values[SHEARS][..., :-1], values[SHEARS][..., 1:]
    change = (v0 - v1) * h
    with np.errstate(divide="ignore", invalid="ignore"):
        meet = np.nan_to_num((rise - v1 * h) / change, nan=-1, posinf=-1, neginf=-1)  # where the two tangents do
    inside = (meet * h > 1) & ((1 - meet) * h > 1)
    t = np.where(inside, meet, 0)
    tip, curve = m0 + v0 * t * h, cubic(t, h, m0, m1, v0, v1)  # the moment there under a point load, and a spread one
    # Under a load that varies linearly and keeps its sign, the tangents meet in the middle third.
    smooth = np.abs(meet - 0.5) < 0.2
    cornered = inside & (np.abs(tip - curve) > negligible) & (~smooth | _isolated(np.abs(v0 - v1), h))
    corners = np.where(cornered, np.round(x[:-1] + t * h, 6), math.nan)
    # A cubic strays from the parabola by up to a tenth of this difference.
    stray = np.where(smooth | cornered, 0, 0.1 * np.abs(rise - (v0 + v1) * h / 2)) / negligible
    counts = np.minimum(np.ceil(stray.max(axis=(0, 1))), _MOST_DIVISIONS).astype(np.intp)
    # What is taken as a spread load could be a point load with a much higher peak.
    reached = np.maximum(largest, np.abs(curve).max(axis=-1, keepdims=True))
    hidden = smooth & ~cornered & (np.abs(tip) > 1.2 * reached + _ROUNDING)
    remarks += [text for text, on in ((CORNERED, cornered), (DISAGREE, stray > 4), (SPARSE, hidden)) if on.any()]
    wanted = np.concatenate([divided(x, counts), np.unique(corners[cornered]).repeat(2)])
    return TableDiagrams(x, values, smooth, corners, wanted, tuple(remarks))


def _reverse_shears(values: Floats, h: Floats, rise: Floats, negligible: Floats) -> bool:
    """Many programs give the shear the other sign, which would turn each curve inside out."""
    shear = values[SHEARS]
    area = (shear[..., :-1] + shear[..., 1:]) * h / 2
    as_given, reversed_ = (np.abs(rise + sign * area).sum(axis=(1, 2)) for sign in (-1, 1))
    wrong = (as_given > 10 * reversed_) & (as_given > 10 * negligible.sum(axis=(1, 2)))
    values[SHEARS] = np.where(wrong[:, None, None], -shear, shear)
    return bool(wrong.any())


def _isolated(change: Floats, h: Floats) -> Flags:
    """Whether an interval's load is ten times that of its neighbours, which a spread load's would not be."""
    real = np.flatnonzero(h > 0)
    found = np.zeros(change.shape, bool)
    if len(real) > 1:
        load = np.pad(change[..., real] / h[real], ((0, 0), (0, 0), (1, 1)))
        found[..., real] = load[..., 1:-1] > 10 * np.maximum(load[..., :-2], load[..., 2:])
    return found


def extremes_at(x: Floats, values: Floats, shared: Floats, *, spectrum: bool) -> Floats:
    """Largest and least values of an envelope, whose shears are not the slopes of its moments.

    A spectrum's magnitudes lie under the straight line. Other moments swell outward by the most that a shear changes.
    """
    left, right, t, _ = locate(x, shared)
    a, b = values[..., left], values[..., right]
    lines = a + t * (b - a)
    if spectrum:
        return np.stack([(size := np.abs(lines).max(axis=1)), -size], axis=1)
    found = np.stack([lines.max(axis=1), lines.min(axis=1)], axis=1)
    v0, v1, bow = a[SHEARS], b[SHEARS], t * (1 - t) * (x[right] - x[left]) / 2
    # Where the shear passes zero, the heaviest load's is the largest on one side and the least on the other.
    falls, rises = ((v0 > 0) & (v1 < 0)).any(axis=1), ((v0 < 0) & (v1 > 0)).any(axis=1)
    found[MOMENTS, 0] += bow * np.where(falls, v0.max(axis=1) - v1.min(axis=1), (v0 - v1).max(axis=1, initial=0))
    found[MOMENTS, 1] += bow * np.where(rises, v0.min(axis=1) - v1.max(axis=1), (v0 - v1).min(axis=1, initial=0))
    return found
