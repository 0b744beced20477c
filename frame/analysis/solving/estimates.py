"""Where OpenSees may start: the solution and its slack ties, foreseen with the frame's one elastic factorisation."""

from collections.abc import Sequence
from itertools import compress

import numpy as np

from frame.analysis.loads.loading import ALL_TAUT, Loading
from frame.analysis.matrices import Solve
from frame.analysis.solving.equilibrium import Equilibrium
from frame.analysis.stiffness.slack_ties import Ties, are_at_rest
from frame.arrays import Flags, Floats

_MOST_STEPS = 30
_SLOW = 0.6  # a step, as a share of the one before
_MARGIN = 0.1  # the next step, as a share of the tolerance


def estimate(
    loading: Loading, ties: Ties, guesses: Sequence[frozenset[int] | None], second_order: bool, tolerance: Floats
) -> list[Equilibrium | None]:
    """Each step solves the elastic frame, with the second-order effect of the last one's movements as loads.

    The load sets take their steps together, and each leaves when it has settled. One that is near buckling, where that
    is slow, gets None. `guesses` are the slack ties of those that could rest in more than one way.
    Raises AnalysisError if the slack ties leave a mechanism in first order.
    """
    found: list[Equilibrium | None] = [None] * len(guesses)
    stiffness, rows, slack = loading.stiffness, np.arange(len(guesses)), [guess or ALL_TAUT for guess in guesses]
    u = _standing(ties, slack)(loading.on_points(slack))
    noise = loading.noise(u).ravel()
    slack, _ = _slackened(loading, ties, u, slack, noise, np.array([guess is None for guess in guesses]))
    # The first step also takes up the round-off of that solution, which rigid arms make large.
    unbalanced = stiffness.mesh.ground * (loading.settlements - u) - loading.holding(u, slack)
    carried = np.zeros_like(u)  # the second-order effect that the movements allow for so far
    last = np.full(len(rows), np.nan)  # the size of the step before, if it had the same slack ties
    for _ in range(_MOST_STEPS):
        effect = stiffness.geometric_forces(loading.axial_forces(u, slack), u) if second_order else carried
        step = _standing(ties, slack)(carried - effect + unbalanced)
        u, size, carried = u + step, np.sqrt(np.einsum("rs,rs->r", step, step)), effect
        # The steps shrink at a steady rate, so the next one is known, and is left to OpenSees.
        settled = (size <= tolerance) | (size**2 <= _MARGIN * tolerance * last)
        going = settled | (np.isfinite(size) & ~(size > _SLOW * last))
        before, (slack, unbalanced) = slack, _slackened(loading, ties, u, slack, noise, going)
        same = np.array([old == new for old, new in zip(before, slack, strict=True)])
        last = np.where(same, size, np.nan)
        for k in np.flatnonzero(settled & same):
            found[rows[k]], going[k] = Equilibrium(u[k], slack[k]), False
        if not going.any():
            break
        if not going.all():
            loading, slack = loading.take(going), list(compress(slack, going))
            rows, last, noise, tolerance = (each[going] for each in (rows, last, noise, tolerance))
            u, carried, unbalanced = u[going], carried[going], unbalanced[going]
    return found


def _slackened(
    loading: Loading, ties: Ties, u: Floats, slack: list[frozenset[int]], noise: Floats, wanted: Flags
) -> tuple[list[frozenset[int]], Floats]:
    """The slack ties for the next step, and the loads that the ties which change hand over to the frame."""
    if not len(loading.stiffness.ties):
        return slack, np.zeros_like(u)
    if_taut, was_slack, slack = loading.if_taut(u), np.array(list(map(ties.among, slack))), slack.copy()
    for row in np.flatnonzero(wanted & ~are_at_rest(if_taut, was_slack, noise[:, None])):
        slack[row] = ties.slack(if_taut[row], slack[row], noise[row], "")
    change = np.subtract(list(map(ties.among, slack)), was_slack, dtype=float)
    return slack, loading.stiffness.of_ties.T.times(change * if_taut)


def _standing(ties: Ties, slack: Sequence[frozenset[int]]) -> Solve:
    for own in slack:
        if error := ties.fall(own, ""):
            raise error
    return ties.solve_without(slack)
