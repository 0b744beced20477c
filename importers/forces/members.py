"""Brings all results of one member to the same stations."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

import numpy as np

from frame.arrays import Floats
from frame.model import Structure
from importers.files.text import refusal
from importers.forces.diagrams import (
    MOMENTS,
    SHEARS,
    TableDiagrams,
    diagrams,
    divided,
    extremes_at,
    fill_shears,
    locate,
)
from importers.forces.table import COLUMNS, ForceTable, OutputCase, Steps

SAME_STATION = 0.5  # mm; over less, rounded moments give no usable slope
_ENVELOPE_INTERVALS = 16  # straight lines between as many points miss a parabola's peak by under 0.4 %
LEAST_COVER = 0.6  # of the clear length; end offsets that the model does not know of take less than the rest
LARGEST_JOINT = 900.0  # mm at one end; a longer gap is a missing station, which may hold the largest moment
EXTREMES = {"max", "min"}


class Incomplete(Exception):
    """Why a member cannot be checked with this table."""


class _States(NamedTuple):
    """Solved states that have the same stations."""

    cases: list[int]  # the number of each state's output case
    diagrams: TableDiagrams


class _Envelope(NamedTuple):
    """An output case that gives only extremes, or the magnitudes of a spectrum."""

    case: int
    spectrum: bool
    x: Floats
    values: Floats


def align(
    table: ForceTable,
    structure: Structure,
    name: str,
    own: Mapping[OutputCase, Steps],
    steps: Mapping[OutputCase, Sequence[str]],
) -> tuple[Floats, Floats]:
    """x, and the values as (largest and least, forces and movements, results, stations)."""
    groups, envelopes = _states_and_envelopes(table, structure, name, own, steps)
    enveloped = bool(envelopes) or any(len(wanted) > 1 for wanted in steps.values())
    shared = _shared_stations([group.diagrams for group in groups], envelopes, enveloped)

    found = np.empty((2, len(COLUMNS) - 1, len(steps), len(shared)))
    largest, least = found
    largest[:], least[:] = -np.inf, np.inf
    for group in groups:
        for remark in group.diagrams.remarks:
            table.warnings.add(remark, name)
        values = group.diagrams.at(shared)
        for state, case in enumerate(group.cases):
            np.maximum(largest[:, case], values[:, state], out=largest[:, case])
            np.minimum(least[:, case], values[:, state], out=least[:, case])
    for each in envelopes:
        found[:, :, each.case] = extremes_at(each.x, each.values, shared, spectrum=each.spectrum).swapaxes(0, 1)
    return shared, found


def _states_and_envelopes(
    table: ForceTable,
    structure: Structure,
    name: str,
    own: Mapping[OutputCase, Steps],
    steps: Mapping[OutputCase, Sequence[str]],
) -> tuple[list[_States], list[_Envelope]]:
    for result, wanted in steps.items():
        if not all(step in own.get(result, ()) for step in wanted):
            raise Incomplete(f'no forces for "{result.name}"')
    rows = {(result, step): np.array(own[result][step]) for result, wanted in steps.items() for step in wanted}
    stated, snapped = _positions(table, structure, name, np.concatenate([each[:, 0] for each in rows.values()]))

    by_stations: dict[bytes, list[tuple[int, Floats]]] = {}
    envelopes = []
    for case, (result, wanted) in enumerate(steps.items()):
        series = [_series(table, name, result, rows[result, step], stated, snapped) for step in wanted]
        if any(x[0] != snapped[0] or x[-1] != snapped[-1] for x, _ in series):
            raise Incomplete(f'stations missing for "{result.name}"')
        if result.spectrum or set(wanted) == EXTREMES:
            x = _union([x for x, _ in series])
            values = np.stack([_interpolated(own_x, each, x) for own_x, each in series], axis=1)
            fill_shears(x, values, zeros_too=False)
            envelopes.append(_Envelope(case, result.spectrum, x, values))
        else:
            for x, values in series:
                by_stations.setdefault(x.tobytes(), []).append((case, values))

    groups = []
    for stations, states in by_stations.items():
        values = np.stack([each for _, each in states], axis=1)
        cases = [case for case, _ in states]
        groups.append(_States(cases, diagrams(np.frombuffer(stations), values, trusted=table.ours)))
    return groups, envelopes


def _shared_stations(states: Sequence[TableDiagrams], envelopes: Sequence[_Envelope], enveloped: bool) -> Floats:
    shared = _union([*(x for each in states for x in (each.x, each.wanted)), *(each.x for each in envelopes)])
    all_values = [*(each.values for each in states), *(each.values for each in envelopes)]
    curved = any(np.diff(values[SHEARS]).any() for values in all_values)
    if not (curved and enveloped):
        return shared
    # Design finds no peak between the stations of an envelope, so they must lie close.
    counts = np.ceil(np.diff(shared) * _ENVELOPE_INTERVALS / np.ptp(shared) - 1e-6).astype(np.intp)
    return _union([shared, divided(shared, counts)])


def _union(stations: Sequence[Floats]) -> Floats:
    """Each position once, or twice where any of the lists has it twice."""
    ordered = [np.sort(x) for x in stations]
    jumps = np.concatenate([x[1:][x[1:] == x[:-1]] for x in ordered])
    return np.sort(np.concatenate([np.unique(np.concatenate(ordered)), np.unique(jumps)]))


def _interpolated(x: Floats, values: Floats, shared: Floats) -> Floats:
    left, right, t, _ = locate(x, shared)
    return values[:, left] + t * (values[:, right] - values[:, left])


def _positions(table: ForceTable, structure: Structure, name: str, x: Floats) -> tuple[Floats, Floats]:
    """The distinct stations of the table, and the position on the member that each stands for."""
    member, length = structure.members[name], structure.lengths[name]
    stated, slack = np.unique(x), max(0.002 * length, 5.0)
    if stated[0] < -slack or stated[-1] > length + slack:
        cause = f'the stations of "{name}" run from {stated[0]:g} to {stated[-1]:g} mm, but it is {length:g} mm long'
        raise refusal(table.file, cause, "Check the table's units, and that it belongs to this model.")
    snapped = stated.clip(0, length)
    if not table.ours:
        # Stations that lie close together all take the position of the first of them.
        starts = np.append(True, np.diff(snapped) > SAME_STATION)
        cluster = starts.cumsum() - 1
        snapped = snapped[starts][cluster]
    clear = length - member.offset_i - member.offset_j
    gap = max(snapped[0] - member.offset_i, length - member.offset_j - snapped[-1])
    if np.ptp(snapped) < LEAST_COVER * clear or gap > LARGEST_JOINT or not np.ptp(snapped):
        raise Incomplete("stations on only part of the length")
    if gap > slack:
        table.warnings.add("The stations stop short of the ends, which are taken as inside the joints, for {}.", name)
    return stated, snapped


def _series(
    table: ForceTable, name: str, result: OutputCase, rows: Floats, stated: Floats, snapped: Floats
) -> tuple[Floats, Floats]:
    """One state's stations in order, no more than two at a position, and its values."""
    if rows[0, 0] > rows[-1, 0]:
        rows = rows[::-1]  # so that the two sides of a jump keep their order
    rows = rows[np.argsort(rows[:, 0], kind="stable")]
    x, values = snapped[stated.searchsorted(rows[:, 0])], rows[:, 1:].T
    new = np.append(True, x[1:] != x[:-1])
    if new.all():
        return x, values

    # Of several rows at one position, the first and the last are the two sides of a jump.
    last, position = np.append(new[1:], True), new.cumsum() - 1
    first_of, last_of = np.flatnonzero(new)[position], np.flatnonzero(last)[position]
    # Those between them are dropped, so none may hold a larger N or moment.
    size = np.abs(values[[0, *MOMENTS]])
    allowed = np.maximum(size[:, first_of], size[:, last_of]) + 0.01 * size.max(axis=1, keepdims=True) + 1
    if (size > allowed).any():
        cause = f'"{name}" has more than two different rows at one station for "{result.name}"'
        raise refusal(table.file, cause, "Give each state its own name, or keep the table's step columns.")
    differs = np.nan_to_num(values[:, first_of] - values[:, last_of]).any(axis=0)
    keep = new | (last & (differs | table.ours))
    return x[keep], values[:, keep]
