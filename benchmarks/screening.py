"""Holds the screening of load sets for the frame's buckling against solving every mode of every one.

Seeded random frames get six combinations each, and are screened as if they were larger. Then the member that came out
worst is given a limit just below its true ratio, and must fail. The status is 1 if it passes.
"""

import argparse
import math
import sys
from contextlib import nullcontext
from random import Random
from typing import Any, NamedTuple
from unittest.mock import patch

import coldframe
from benchmarks.random_frames.kinds import draw
from design.results.members import DesignResult
from design.stability.solving import load_sets, search
from frame.errors import AnalysisError

_SIZES = {
    "5,000 to 400,000": (0, math.inf, "screened"),
    "over 400,000": (0, 0, "screened"),
    "over 400,000, complete": (0, 0, "complete"),
}
_TOLERANCE = 0.006


class Miss(NamedTuple):
    share: float  # of the true ratio
    screened: float
    true: float
    member: str


def under_six_combinations(seed: int, scale: float) -> dict[str, Any]:
    """A random frame, whose loads are shared among cases. Some of those turn round in some combinations."""
    sample, random = draw(seed)[1], Random(seed)
    loads: dict[str, list[dict[str, Any]]] = {name: [] for name in "ABC"}
    for k, load in enumerate(sample.loads):
        loads["ABC"[k if k < 3 else random.randrange(3)]].append(load)
    free = [node for node in sample.nodes if node not in sample.supports] or list(sample.nodes)
    loads |= {"D": [{"node": random.choice(free), "Fz": -8}], "E": [{"node": random.choice(free), "Fx": 2}]}
    cases = {name: {"type": "other", "loads": own} for name, own in loads.items() if own}
    factors = (
        {name: scale * random.choice([1, 1, 1, 0.3, -0.7]) * random.uniform(0.7, 1.3) for name in cases}
        for _ in range(6)
    )
    return sample.document() | {
        "cases": cases,
        "combinations": {f"U{k}": {"factors": own} for k, own in enumerate(factors)},
    }


def _checked(document: dict[str, Any], small: float, large: float, buckling_search: str = "screened") -> DesignResult:
    document = document | {"preferences": document["preferences"] | {"buckling_search": buckling_search}}
    # The first few modes of a large frame are a small part of those that matter.
    few = nullcontext() if large else patch.object(load_sets, "_MOST_AT_ONCE", 2)
    with patch.object(search, "SMALL", small), patch.object(search, "LARGE", large), few:
        return coldframe.check(coldframe.Project(**document), jobs=1).design


def _close_to_its_limit(seed: int) -> dict[str, Any]:
    trial = under_six_combinations(seed, 0.05)
    most = max(member.buckling for member in _checked(trial, 0, 0).members.values())
    return under_six_combinations(seed, round(0.05 * 0.9 / max(most, 0.01), 3))


def main() -> int:
    parser = argparse.ArgumentParser(prog="python -m benchmarks.screening", description=__doc__)
    parser.add_argument("--count", type=int, default=150, metavar="N", help="the number of frames (150)")
    misses: dict[str, list[Miss]] = {size: [] for size in _SIZES}
    passes, frames = dict.fromkeys(_SIZES, 0), 0
    for seed in range(parser.parse_args().count):
        try:
            whole = _checked(document := _close_to_its_limit(seed), math.inf, math.inf)
        except AnalysisError:
            continue
        frames += 1
        true = {name: each.buckling for name, each in whole.members.items() if each.buckling}
        for size, bounds in _SIZES.items():
            screened = _checked(document, *bounds).members
            own = [Miss(screened[n].buckling / r, screened[n].buckling, r, f"{n} of {seed}") for n, r in true.items()]
            misses[size] += own
            if (worst := min(own, default=None)) and worst.share < 1 - 1e-4:
                name = worst.member.partition(" of ")[0]
                limit = {name: {"limit": worst.true * max(0.99, (1 + worst.share) / 2)}}
                failed = _checked(document | {"overwrites": limit}, *bounds).members[name].status == "fail"
                passes[size] += not failed
                print(size, worst, "fails" if failed else "PASSES", file=sys.stderr)
    for size, own in misses.items():
        low = [each for each in own if each.share < 1 - _TOLERANCE]
        print(f"Size {size}: {len(low)} of {len(own)} ratios in {frames} frames are too low, the worst {min(own)}.")
        highest = max((each.true for each in low), default=0)
        print(f"  The highest of those is {highest:.3f}. Members that pass a limit below it: {passes[size]}.")
    return int(any(passes.values()))


if __name__ == "__main__":
    sys.exit(main())
