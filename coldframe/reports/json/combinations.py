"""The JSON of a model's combinations."""

from collections.abc import Iterable
from typing import Any

from frame.loads import Combination


def combinations_content(combinations: Iterable[Combination], country: str) -> dict[str, Any]:
    return {
        "country": country,
        "combinations": {
            each.name: {"limit_state": each.limit_state, "equation": each.equation, "factors": dict(each.factors)}
            for each in combinations
        },
    }
