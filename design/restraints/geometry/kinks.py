"""Where one run carries on into another: at a kink, such as an apex, or past a short step."""

import math
from collections.abc import Collection, Iterator, Mapping
from itertools import combinations
from typing import NamedTuple

from design.restraints.geometry.hanging import Hanging
from design.restraints.geometry.runs import Run, RunJoint
from design.restraints.geometry.vectors import dot

_LONGEST_STEP = 1000.0  # mm: no section is deeper
_SLIGHT_TURN = math.cos(math.radians(5.0))
_SHARP_TURN = math.cos(math.radians(30.0))
TURNS_BACK = -0.2
"""The cosine of a turn, a little past a right angle, from which on one run no longer carries on into another."""


class Kink(NamedTuple):
    """Where the end of a run carries on, at once or after a step."""

    run: Run
    end: int  # the index of that run's joint
    straightness: float  # the cosine of the turn
    step: Run | None = None  # the short member between the two

    @property
    def slight(self) -> bool:
        return self.straightness > _SLIGHT_TURN

    @property
    def sharp(self) -> bool:
        return self.straightness < _SHARP_TURN


class _Pair(NamedTuple):
    """Two ends of runs that may form a kink."""

    a: RunJoint
    b: RunJoint
    step: Run | None

    @property
    def straightness(self) -> float:
        (run_a, end_a), (run_b, end_b) = self.a, self.b
        head_to_tail = bool(end_a) != bool(end_b)
        return dot(run_a.axis, run_b.axis) * (1 if head_to_tail else -1)


def find_kinks(
    runs: list[Run], runs_at: Mapping[str, list[RunJoint]], hanging: Hanging, supports: Collection[str]
) -> dict[RunJoint, Kink]:
    """Pairs the ends of runs, the straightest first, and never into a ring."""
    pairs = [pair for pair in _candidates(runs, runs_at) if _may_carry_on(pair, runs_at, hanging, supports)]
    kinks: dict[RunJoint, Kink] = {}
    line_of = {run: [run] for run in runs}
    steps: set[Run] = set()
    for pair in sorted(pairs, key=lambda each: (-round(each.straightness, 9), each.step is not None)):
        a, b, step = pair
        run_a, run_b = a[0], b[0]
        taken = a in kinks or b in kinks or run_a in steps or run_b in steps or (step and len(line_of[step]) > 1)
        if not taken and line_of[run_a] is not line_of[run_b]:
            kinks[a], kinks[b] = Kink(*b, pair.straightness, step), Kink(*a, pair.straightness, step)
            joined = line_of[run_a] + line_of[run_b]
            line_of.update(dict.fromkeys(joined, joined))
            if step:
                steps.add(step)
    return kinks


def _candidates(runs: list[Run], runs_at: Mapping[str, list[RunJoint]]) -> Iterator[_Pair]:
    """Pairs of ends that meet, or that a member no longer than they are deep joins."""

    def ends_at(node: str) -> list[RunJoint]:
        return [(run, k) for run, k in runs_at[node] if not run.tie and len(run.joints[k].arms) == 1]

    for node in runs_at:
        yield from (_Pair(a, b, None) for a, b in combinations(ends_at(node), 2))
    for step in runs:
        if not step.tie and step.length <= _LONGEST_STEP:
            near, far = ([end for end in ends_at(step.joints[k].node) if end[0] is not step] for k in (0, -1))
            for a, b in ((a, b) for a in near for b in far if a[0] is not b[0]):
                if step.length <= max(run.joints[k].arms[0].bar.depth for run, k in (a, b)):
                    yield _Pair(a, b, step)


def _may_carry_on(
    pair: _Pair, runs_at: Mapping[str, list[RunJoint]], hanging: Hanging, supports: Collection[str]
) -> bool:
    """Past a gentle turn, wherever the forces pass. Past a sharp one, only at a bare apex."""
    if not all(all(run.joints[k].arms[0].fixity[:3]) for run, k in (pair.a, pair.b)):
        return False
    if pair.straightness >= _SHARP_TURN:
        return True
    (run_a, end_a), (run_b, _) = pair.a, pair.b
    node = run_a.joints[end_a].node
    crossed = any(run.standing or len(run.joints[k].arms) > 1 for run, k in runs_at[node] if not run.tie)
    hangs = any((run, node) in hanging or (node, run) in hanging for run in (run_a, run_b))
    corner = pair.step or run_a.column or run_b.column or node in supports
    return not (corner or crossed or hangs or pair.straightness <= TURNS_BACK)
