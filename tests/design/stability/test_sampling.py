"""The frame's buckling reads the same forces between stations as the member checks. `between` is the reference."""

import numpy as np
import pytest

from design.stability.model.sampling import Sampler, with_bulges
from frame.forces import LoadSet, StationForces
from frame.loads import Combination
from frame.stations import between

STATIONS = {"plain": [0, 400, 1500, 3000], "jump": [0, 700, 700, 2000], "offset": [150, 900, 1800]}
NAMES = ["offset", "plain", "jump"]  # in another order than the forces
RANDOM = np.random.default_rng(24)
X = np.concatenate(list(STATIONS.values())).astype(float)
FORCES = StationForces(
    tuple(LoadSet(name, Combination(name, {})) for name in "UV"),
    tuple(STATIONS),
    np.cumsum([0, *map(len, STATIONS.values())]),
    X,
    # Shears and moments that do not belong together, so that every term of the cubic counts.
    RANDOM.standard_normal((6, 2, len(X))) * np.array([1, 1, 1, 1e3, 1e3, 1e3])[:, None, None],
)
ENDS = np.array([(STATIONS[name][0], STATIONS[name][-1]) for name in NAMES], dtype=float).T
POINTS = np.vstack([ENDS, [900, 400, 700], RANDOM.uniform(*ENDS, (20, 3))])


def expected(row):
    """(6, points, members). A point on a jump has the forces after it."""
    found = []
    for name, x in zip(NAMES, POINTS.T, strict=True):
        stations, values = FORCES.x[FORCES.stations(name)], FORCES.values[:, row, FORCES.stations(name)]
        left = np.minimum(stations.searchsorted(x, side="right"), len(stations) - 1) - 1
        h = stations[left + 1] - stations[left]
        found.append(between((x - stations[left]) / h, h, values[:, left], values[:, left + 1]))
    return np.stack(found, axis=-1)


@pytest.mark.parametrize("row", [0, 1])
def test_all_six_forces(row):
    assert Sampler(FORCES, NAMES, POINTS).at(with_bulges(FORCES, row)) == pytest.approx(expected(row), abs=1e-9)


def test_some_forces_of_some_members():
    sampler = Sampler(FORCES, NAMES, POINTS, wanted=(5, 0, 2)).only(np.array([2, 0]))
    assert sampler.at(with_bulges(FORCES, 0)) == pytest.approx(expected(0)[[5, 0, 2]][..., [2, 0]], abs=1e-9)


def test_within_an_end_offset_the_moments_go_on_with_their_shears():
    found = Sampler(FORCES, ["offset"], np.array([[0.0], [2000.0]])).at(with_bulges(FORCES, 0))[..., 0]
    at_ends = expected(0)[:, :2, 0]
    at_ends[[4, 5]] += at_ends[[2, 1]] * [-150, 200]
    assert found == pytest.approx(at_ends)


def test_a_weighted_sum_is_the_same_from_the_stations():
    weights = np.random.default_rng(1).standard_normal((6, *POINTS.shape))
    per_value = Sampler(FORCES, NAMES, POINTS).per_value(weights)
    assert (per_value * with_bulges(FORCES, 1)).sum() == pytest.approx((weights * expected(1)).sum())


def test_a_range_at_the_stations_holds_its_load_sets_between_them():
    both = np.array([with_bulges(FORCES, row) for row in (0, 1)])
    middle, spread = Sampler(FORCES, NAMES, POINTS).within(both.min(axis=0), both.max(axis=0))
    for row in (0, 1):
        assert (np.abs(expected(row) - middle) <= spread + 1e-9).all()
