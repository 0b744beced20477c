"""The study's results in Markdown."""

from collections.abc import Iterable, Sequence

import numpy as np

from benchmarks.random_frames.comparison import Outcome
from benchmarks.random_frames.kinds import KINDS

_HEAD = (
    "Kind",
    "Frames",
    "Pass above buckling",
    "Oracle's factor at the `frame` pass",
    "alpha_cr_op, ours / oracle's",
    "The same, first order",
    "Passing load, `frame` / `both`",
)


def markdown(outcomes: Sequence[Outcome]) -> str:
    groups = {kind: [each for each in outcomes if each.kind == kind] for kind in KINDS} | {"All": list(outcomes)}
    rows = [_HEAD, ("---",) * len(_HEAD), *(_row(kind, own) for kind, own in groups.items() if own)]
    lines = [f"| {' | '.join(row)} |" for row in rows]
    lines += ["", "Each spread is the least, 5 %, median and 95 %."]
    if remarks := [f"- Seed {each.seed}, {each.form}: {each.remark}" for each in outcomes if each.remark]:
        lines += ["", *remarks]
    return "\n".join(lines)


def _row(kind: str, outcomes: Sequence[Outcome]) -> tuple[str, ...]:
    return (
        kind,
        str(len(outcomes)),
        str(sum(each.unsafe for each in outcomes)),
        _spread(each.margin for each in outcomes),
        _spread(each.agreement for each in outcomes),
        _spread(each.linear_agreement for each in outcomes),
        _spread(each.reserve for each in outcomes),
    )


def _spread(values: Iterable[float | None]) -> str:
    known = [each for each in values if each is not None]
    return ", ".join(f"{each:.2f}" for each in np.percentile(known, (0, 5, 50, 95))) if known else "none"
