"""Slips in the load cases, which show in how the file words them."""

from collections.abc import Iterator, Mapping

from frame.checks.slips import Slip
from frame.model import Structure
from frame.wording import few
from importers.schema.loads import CaseEntry, LoadEntry

_WEIGHTS = ("dead", "live", "roof", "snow")


def load_slips(structure: Structure, cases: Mapping[str, CaseEntry]) -> Iterator[Slip]:
    weights = {name: case for name, case in cases.items() if case.type in _WEIGHTS}
    vertical = [(name, load) for name, case in weights.items() for load in case.loads if any(_upward(load))]
    if vertical and all(min(_upward(load)) >= 0 for _, load in vertical):
        where = f"Every vertical load points up, in {few(dict.fromkeys(name for name, _ in vertical))}."
        if any(load.direction == "gravity" for _, load in vertical):
            remedy = (
                'Along "gravity" a positive load acts downward: change the signs. If up is meant, use direction "Z".'
            )
            yield Slip(f"{where} {remedy}", frozenset(structure.members))
        else:
            yield Slip(f"{where} Z is up, so a weight is negative: check the signs.")
    stated = any("self_weight" in case.model_fields_set for case in cases.values())
    if not stated and any(case.loads for case in cases.values()):
        yield Slip(
            "No load case holds the members' self-weight. Set self_weight = true on a dead case, or false if its loads "
            "include it."
        )


def _upward(load: LoadEntry) -> list[float]:
    sign = {"Z": 1, "gravity": -1}.get(load.direction or "", 0)
    return [load.Fz] if load.node else [sign * (value or 0) for value in (*(load.w or ()), load.P, load.q)]
