"""Brings all results of one member to the same stations."""

from collections.abc import Mapping, Sequence

import numpy as np

from frame.arrays import Floats
from frame.model import Structure
from importers.files.text import refusal
from importers.forces.diagrams import MOMENTS, SHEARS, diagrams, divided, extremes_at, fill_shears, locate
from importers.forces.table import COLUMNS, ForceTable, OutputCase, Steps

SAME_STATION = 0.5  # mm; over less, rounded moments give no usable slope
ENVELOPE_PARTS = 16  # straight lines between as many points miss a parabola's peak by under 0.4 %
LEAST_COVER = 0.6  # of the clear length; end offsets that the model does not know of take less than the rest
LARGEST_JOINT = 900.0  # mm at one end; a longer gap is a missing station, which may hold the largest moment
EXTREMES = {"max", "min"}


class Incomplete(Exception):
    """Why a member cannot be checked with this table."""


def align(
    table: ForceTable,
    structure: Structure,
    name: str,
    own: Mapping[OutputCase, Steps],
    steps: Mapping[OutputCase, Sequence[str]],
) -> tuple[Floats, Floats]:
    """x, and the values as (largest and least, forces and movements, results, stations)."""
    for result, wanted in steps.items():
        if not all(step in own.get(result, ()) for step in wanted):
            raise Incomplete(f'no forces for "{result.name}"')
    rows = {(result, step): np.array(own[result][step]) for result, wanted in steps.items() for step in wanted}
    places, snapped = _places(table, structure, name, np.concatenate([each[:, 0] for each in rows.values()]))
    states: dict[bytes, list[tuple[int, Floats]]] = {}
    bounds: list[tuple[int, bool, Floats, Floats]] = []
    for k, (result, wanted) in enumerate(steps.items()):
        series = [_series(table, name, result, rows[result, step], places, snapped) for step in wanted]
        for x, _ in series:
            if x[0] != snapped[0] or x[-1] != snapped[-1]:
                raise Incomplete(f'stations missing for "{result.name}"')
        if result.spectrum or set(wanted) == EXTREMES:
            x = _union([x for x, _ in series])
            values = np.stack([_stretched(own_x, each, x) for own_x, each in series], axis=1)
            fill_shears(x, values, zeros_too=False)
            bounds.append((k, result.spectrum, x, values))
        else:
            for x, values in series:
                states.setdefault(x.tobytes(), []).append((k, values))
    groups = [
        (
            [k for k, _ in group],
            diagrams(np.frombuffer(key), np.stack([each for _, each in group], axis=1), trusted=table.ours),
        )
        for key, group in states.items()
    ]
    shared = _union([*(each for _, group in groups for each in (group.x, group.wanted)), *(x for _, _, x, _ in bounds)])
    curved = any(np.diff(each[SHEARS]).any() for each in (*(g.values for _, g in groups), *(b[3] for b in bounds)))
    if curved and (bounds or any(len(wanted) > 1 for wanted in steps.values())):
        parts = np.ceil(np.diff(shared) * ENVELOPE_PARTS / np.ptp(shared) - 1e-6).astype(np.intp)
        shared = _union([shared, divided(shared, parts)])
    found = np.empty((2, len(COLUMNS) - 1, len(steps), len(shared)))
    found[0], found[1] = -np.inf, np.inf
    for indices, group in groups:
        for remark in group.remarks:
            table.warnings.add(remark, name)
        values = group.at(shared)
        for state, k in enumerate(indices):
            np.maximum(found[0, :, k], values[:, state], out=found[0, :, k])
            np.minimum(found[1, :, k], values[:, state], out=found[1, :, k])
    for k, spectrum, x, values in bounds:
        found[:, :, k] = extremes_at(x, values, shared, spectrum=spectrum).swapaxes(0, 1)
    return shared, found


def _union(parts: Sequence[Floats]) -> Floats:
    """Each place once, or twice where a part has it twice."""
    ordered = [np.sort(part) for part in parts]
    jumps = np.concatenate([part[1:][part[1:] == part[:-1]] for part in ordered])
    return np.sort(np.concatenate([np.unique(np.concatenate(ordered)), np.unique(jumps)]))


def _stretched(x: Floats, values: Floats, shared: Floats) -> Floats:
    left, right, t, _ = locate(x, shared)
    return values[:, left] + t * (values[:, right] - values[:, left])


def _places(table: ForceTable, structure: Structure, name: str, x: Floats) -> tuple[Floats, Floats]:
    """The distinct stations of the table, and the place on the member that each stands for."""
    member, length = structure.members[name], structure.lengths[name]
    places, slack = np.unique(x), max(0.002 * length, 5.0)
    if places[0] < -slack or places[-1] > length + slack:
        cause = f'the stations of "{name}" run from {places[0]:g} to {places[-1]:g} mm, but it is {length:g} mm long'
        raise refusal(table.file, cause, "Check the table's units, and that it belongs to this model.")
    snapped = places.clip(0, length)
    if not table.ours:
        starts = np.append(True, np.diff(snapped) > SAME_STATION)
        snapped = snapped[starts][starts.cumsum() - 1]
    clear = length - member.offset_i - member.offset_j
    gap = max(snapped[0] - member.offset_i, length - member.offset_j - snapped[-1])
    if np.ptp(snapped) < LEAST_COVER * clear or gap > LARGEST_JOINT or not np.ptp(snapped):
        raise Incomplete("stations on only part of the length")
    if gap > slack:
        table.warnings.add("The stations stop short of the ends, which are taken as inside the joints, for {}.", name)
    return places, snapped


def _series(
    table: ForceTable, name: str, result: OutputCase, rows: Floats, places: Floats, snapped: Floats
) -> tuple[Floats, Floats]:
    """One state's stations in order, no more than two at a place, and its values."""
    if rows[0, 0] > rows[-1, 0]:
        rows = rows[::-1]  # so that the two sides of a jump keep their order
    rows = rows[np.argsort(rows[:, 0], kind="stable")]
    x, values = snapped[places.searchsorted(rows[:, 0])], rows[:, 1:].T
    new = np.append(True, x[1:] != x[:-1])
    if new.all():
        return x, values
    last = np.append(new[1:], True)
    first_of, last_of = (np.flatnonzero(flags)[new.cumsum() - 1] for flags in (new, last))
    size = np.abs(values[[0, *MOMENTS]])
    if (size > np.maximum(size[:, first_of], size[:, last_of]) + 0.01 * size.max(axis=1, keepdims=True) + 1).any():
        cause = f'"{name}" has more than two different rows at one station for "{result.name}"'
        raise refusal(table.file, cause, "Give each state its own name, or keep the table's step columns.")
    differs = np.nan_to_num(values[:, first_of] - values[:, last_of]).any(axis=0)
    keep = new | (last & (differs | table.ours))
    return x[keep], values[:, keep]
