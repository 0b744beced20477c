"""Loads a frame until it just passes."""

import math
from typing import NamedTuple

import coldframe
from benchmarks.random_frames.sample import Sample

_CLOSE = 0.99
_STEPS = 25
_LEAST = 1e-3  # a frame that fails at this factor, some 1 N/m, carries nothing


class Trial(NamedTuple):
    factor: float
    ok: bool
    ratio: float  # infinite where the analysis fails
    alpha_cr_op: float | None = None


def trial(sample: Sample, factor: float, stability: str) -> Trial:
    try:
        result = coldframe.check(coldframe.Project(**sample.document(factor, stability)), jobs=1)
    except coldframe.AnalysisError:
        return Trial(factor, False, math.inf)
    return Trial(factor, result.ok, float(result.members["ratio"].max()), result.to_dict()["alpha_cr_op"])


def first_order_factor(sample: Sample, factor: float) -> float | None:
    """alpha_cr_op under the forces that a linear solver takes: first order, with no imperfection or shear strain."""
    document = sample.document(factor, "frame")
    document["analysis"] |= {"order": "first", "sway_imperfection": False, "shear_deformation": False}
    return coldframe.check(coldframe.Project(**document), jobs=1).to_dict()["alpha_cr_op"]


def just_passing(sample: Sample, stability: str, factor: float = 1.0) -> Trial | None:
    """A pass with a ratio of 0.99 or more, or within 1 % of a load that fails. None if no load passes."""
    passed = failed = before = None
    for _ in range(_STEPS):
        now = trial(sample, factor, stability)
        passed, failed = (now, failed) if now.ok else (passed, now)
        if passed and (passed.ratio >= _CLOSE or (failed and passed.factor >= _CLOSE * failed.factor)):
            return passed
        if not passed and factor <= _LEAST:
            return None
        factor, before = max(_secant(before, now), _LEAST), now
        if passed and failed and not passed.factor < factor < failed.factor:
            factor = math.sqrt(passed.factor * failed.factor)
    raise RuntimeError(f"no passing load within 1 % after {_STEPS} steps")


def _secant(before: Trial | None, now: Trial) -> float:
    """On logarithms, towards a ratio just below 1."""
    if not 0 < now.ratio < math.inf or (now.ratio <= 1 and not now.ok):
        return now.factor / 4
    power = 1.0
    if before and 0 < before.ratio < math.inf and before.factor != now.factor:
        power = min(max(math.log(now.ratio / before.ratio) / math.log(now.factor / before.factor), 0.3), 10)
    return now.factor * ((1 + _CLOSE) / 2 / now.ratio) ** (1 / power)
