"""A cell's need is the factor below which another mode would raise its member's ratio, or fail it."""

from collections.abc import Callable

import numpy as np

from design.results.buckling import BOUND
from design.stability.general_method import NEVER, BucklingFactors
from design.stability.solving.demand import Demand
from design.stability.solving.governing import inverse
from frame.arrays import Flags, Floats, Indices

CLOSE = 1.005
"""A ratio that could rise by no more than this is left, unless that would pass its limit."""
_LOADS = 1 / np.r_[NEVER, np.geomspace(BOUND, 0.05, 18)]  # the inverses of the factors that are tried
_AT_ONCE = 4000  # ratios; fewer leave Python too much of the work
_IN_PLANE = 4.0
"""To pass, a cell is asked for as much slenderness in its plane as out of it, but for no higher factor than this many
times the other. Any such pair would do for the proof; this one is seldom more than a frame has."""

RatiosAt = Callable[[Indices, Floats], Floats]
"""Of some points, for the inverses of factors."""


def target_of(best: Floats, limit: Floats) -> Floats:
    return np.where(best > limit, best * CLOSE, np.minimum(best * CLOSE, limit))


def with_likely_shares(demand: Demand, known: BucklingFactors) -> BucklingFactors:
    """Where no lateral mode is known, the force that is largest at all of a cell's points is taken to drive it."""
    s, unknown = demand.section(), known.lateral >= NEVER
    n, m_y, m_z = s.N_Ed / s.N_Rk, s.M_y_Ed / s.M_y_Rk, s.M_z_Ed / s.M_z_Rk
    return known._replace(
        by_weak_moment=np.where(unknown, (m_z > m_y).all(axis=0), known.by_weak_moment),
        by_axial_force=np.where(unknown, (n > m_y).all(axis=0), known.by_axial_force),
    )


def needs_of(demand: Demand, known: BucklingFactors, best: Floats, limit: Floats, floor: float = 0.0) -> Floats:
    """Against a lateral mode. `demand` is (3, cells), and all else (cells,).

    `best` is the ratio that each cell's member has anyway. A need below `floor` is not followed.
    """
    known, (point, cell) = with_likely_shares(demand, known), _different(demand)
    demand, known = demand[point, cell], BucklingFactors(*(np.asarray(each)[cell] for each in known))

    def ratios(own: Indices, load: Floats) -> Floats:
        factors = BucklingFactors(*(np.asarray(each)[own] for each in known))
        return demand[own].ratios(factors._replace(lateral=1 / load, lowest=1 / load))

    stable, needs = np.zeros((2, 3, len(best)))
    stable[point, cell] = ratios(np.arange(len(cell)), np.full(len(cell), _LOADS[0]))
    target = target_of(np.maximum(best, np.minimum(stable.max(axis=0), limit)), limit)
    needs[point, cell] = inverse(_load_at(ratios, target[cell], floor)[1])
    return np.asarray(np.fmin(needs.max(axis=0), BOUND))


def needs_to_pass(demand: Demand, limit: Floats, bound: Floats | float, floor: float = 0.0) -> Floats:
    """(2, points): a factor out of the plane and one in it, at which each point passes whatever drives the modes.

    The second exceeds the first only up to `bound`. A pair of which both lie below `floor` is not followed.
    """
    s, bounds = demand.section(), np.broadcast_to(bound, limit.shape)
    n = s.N_Ed / s.N_Rk
    apart = np.clip((n + s.M_y_Ed / s.M_y_Rk + s.M_z_Ed / s.M_z_Rk) / np.maximum(n, 1e-12), 1, _IN_PLANE)

    def pair(own: Indices, load: Floats) -> tuple[Floats, Floats]:
        return 1 / load, np.maximum(1 / load, np.minimum(apart[own] / load, bounds[own]))

    def ratios(own: Indices, load: Floats) -> Floats:
        return demand[own].worst_ratios(*pair(own, load))

    return np.asarray(np.fmin(pair(np.arange(len(limit)), _safe_load(ratios, limit, floor / _IN_PLANE)), BOUND))


def most_to_pass(demand: Demand, limit: Floats, bound: Floats | float, floor: float = 0.0) -> Floats:
    """The same for a demand of (3, cells): (2, cells)."""
    (point, cell), needs = _different(demand), np.zeros((2, *demand.points.shape))
    bounds = np.broadcast_to(bound, limit.shape)
    needs[:, point, cell] = needs_to_pass(demand[point, cell], limit[cell], bounds[cell], floor)
    return np.asarray(needs.max(axis=1))


def in_plane_to_pass(demand: Demand, known: BucklingFactors, limit: Floats) -> Floats:
    """For each cell, the factor below which a mode in the plane would fail it, together with its known lateral one."""

    def ratios(own: Demand, factors: BucklingFactors, factor: Floats) -> Floats:
        return own.ratios(factors._replace(in_plane=factor))

    return _safe_factor(ratios, demand, known, limit)


def lateral_to_pass(demand: Demand, known: BucklingFactors, limit: Floats) -> Floats:
    """For each cell that has a known mode in its plane, the factor below which a further lateral one could fail it."""

    def ratios(own: Demand, factors: BucklingFactors, factor: Floats) -> Floats:
        return own.worst_ratios(factor, factors.in_plane)

    needs = _safe_factor(ratios, demand, known, limit, among=np.asarray(known.in_plane) < NEVER)
    return np.asarray(np.minimum(needs, known.lateral))


def most_to_rise(demand: Demand, known: BucklingFactors, target: Floats, floor: float) -> Floats:
    """For each cell, the factor above which no further mode could take it past its target, whatever drives that."""

    def ratios(own: Demand, factors: BucklingFactors, factor: Floats) -> Floats:
        return own.worst_ratios(np.minimum(factors.lateral, factor), np.minimum(factors.in_plane, factor))

    return _safe_factor(ratios, demand, known, target, floor)


def _safe_factor(
    ratios: Callable[[Demand, BucklingFactors, Floats], Floats],
    demand: Demand,
    known: BucklingFactors,
    target: Floats,
    floor: float = 0.0,
    among: Flags | None = None,
) -> Floats:
    """For each cell, the factor of a further mode at which all its points keep to the target. 0 if not `among` them."""
    (point, cell), needs = _different(demand), np.zeros(demand.points.shape)
    if among is not None:
        point, cell = point[among[cell]], cell[among[cell]]

    def ratios_at(own: Indices, load: Floats) -> Floats:
        factors = BucklingFactors(*(np.asarray(each)[cell[own]] for each in known))
        return ratios(demand[point[own], cell[own]], factors, 1 / load)

    needs[point, cell] = inverse(_safe_load(ratios_at, target[cell], floor))
    return np.asarray(np.fmin(needs.max(axis=0), BOUND))


def _safe_load(ratios_at: RatiosAt, limit: Floats, floor: float) -> Floats:
    """The estimate where it holds, and otherwise the step below it."""
    safe, load = _load_at(ratios_at, limit, floor)
    if len(between := np.flatnonzero(load > safe)):
        load[between] = np.where(ratios_at(between, load[between]) <= limit[between], load[between], safe[between])
    return load


def _different(demand: Demand) -> tuple[Indices, ...]:
    first, second, third = demand.points
    return np.array([first >= 0, second != first, (third != first) & (third != second)]).nonzero()


def _load_at(ratios_at: RatiosAt, target: Floats, floor: float) -> tuple[Floats, Floats]:
    """The inverse of the factor at which each ratio reaches its target: the last step below it, and an estimate.

    A ratio is never below that inverse, so the search starts at the first that exceeds the target, and steps down.
    """
    start = np.minimum(target, 1 / floor) if floor else target
    above = np.minimum(_LOADS.searchsorted(start, side="right") + 1, len(_LOADS))  # the least known to be too much
    low, high = np.zeros(len(target)), np.full(len(target), np.inf)  # the ratios one step below it, and at it
    left = np.arange(len(target))
    while len(left):
        depth, columns = min(max(_AT_ONCE // len(left), 1), int(above[left].max())), np.arange(len(left))
        steps = np.maximum(above[left] - 1 - np.arange(depth)[:, None], 0)
        ratios = np.vstack([high[left], ratios_at(left, _LOADS[steps])])
        down = (~(ratios[1:] <= target[left]) & (steps > 0)).cumprod(axis=0).sum(axis=0)
        high[left], low[left] = ratios[down, columns], ratios[np.minimum(down + 1, depth), columns]
        above[left] -= down
        left = left[down == depth]
    # Between two steps the ratio is all but linear.
    share, safe = np.clip((target - low) / np.maximum(high - low, 1e-12), 0, 1), _LOADS[above - 1]
    return safe, np.asarray((1 - share) * safe + share * _LOADS[np.minimum(above, len(_LOADS) - 1)])
