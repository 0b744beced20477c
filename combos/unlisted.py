"""Combinations that a model lacks, and that may govern: live load span by span, and cases left out of service."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from itertools import product

from combos.annex import Annex
from frame.loads import Combination, LoadCase

_NEVER_IN_SERVICE = ("accidental", "earthquake", "notional")


def out_of_service(cases: Mapping[str, LoadCase], combinations: Sequence[Combination], annex: Annex) -> list[str]:
    """The loaded cases of the ultimate combinations that no service one names, even with a factor of 0."""
    ultimate = {case for c in combinations if c.limit_state == "ULS" for case, factor in c.factors.items() if factor}
    service = {case for each in combinations if each.limit_state == "SLS" for case in each.factors}
    generated = annex["generate_combinations"]  # then the preferences choose which actions are in service
    return [
        name
        for name, case in cases.items()
        if name in ultimate - service and (case.loads or case.self_weight) and case.type not in _NEVER_IN_SERVICE
        if service and (case.type == "other" or not generated)
    ]


def no_service(names: Sequence[str]) -> str:
    return (
        f"No service combination holds {', '.join(names)}, so no deflection includes {'them' if names[1:] else 'it'}. "
        'Add one with limit_state = "SLS"; a factor of 0 there states that a case is left out on purpose.'
    )


def in_service(names: Iterable[str], combinations: Sequence[Combination]) -> list[Combination]:
    """The ultimate combinations that hold these cases, with no factor above 1."""
    wanted = set(names)
    found = {
        tuple((case, max(-1.0, min(1.0, factor))) for case, factor in each.factors.items()): each.name
        for each in combinations
        if each.limit_state == "ULS" and any(each.factors.get(name) for name in wanted)
    }
    return [Combination(f"{name}, unfactored", dict(factors), "SLS") for factors, name in found.items()]


def unpatterned(cases: Mapping[str, LoadCase], annex: Annex) -> list[LoadCase]:
    """The live loads on floors that do not say whether they are patterned."""
    if not (annex["generate_combinations"] and annex["pattern_live_load_factor"]):
        return []
    return [c for c in cases.values() if c.type == "live" and c.category != "H" and c.pattern is None and c.loads]


@dataclass(frozen=True)
class Patterned:
    """Some live loads, all placed on the same spans."""

    label: str
    cases: Mapping[str, LoadCase]  # by the name of the whole case

    def of(self, combinations: Iterable[Combination], scale: float) -> Iterator[Combination]:
        for each in combinations:
            factors = {
                self.cases[case].name if case in self.cases else case: factor * (scale if case in self.cases else 1)
                for case, factor in each.factors.items()
            }
            if factors.keys() != each.factors.keys():
                yield replace(each, name=f"{each.name} [{self.label}]", factors=factors)


def led_by(
    names: Sequence[str], cases: Mapping[str, LoadCase], combinations: Sequence[Combination]
) -> list[Combination]:
    """A few in which these cases are largest and most alone: with the most and the least dead load, and in service."""

    def total(each: Combination, dead: bool) -> float:
        own = each.factors.items()
        return sum(abs(factor) for case, factor in own if case not in names and (cases[case].type == "dead") == dead)

    def rank(each: Combination, leader: str, dead_sign: int) -> tuple[float, ...]:
        together = sum(each.factors.get(name, 0) for name in names)
        return each.factors[leader], together, -total(each, dead=False), dead_sign * total(each, dead=True)

    found = {}
    for name, (state, dead_sign) in product(names, (("ULS", 1), ("ULS", -1), ("SLS", 1))):
        holding = (each for each in combinations if each.limit_state == state and each.factors.get(name))
        if ranked := {rank(each, name, dead_sign): each for each in holding}:
            best = ranked[max(ranked)]
            found[best.name] = best
    return list(found.values())
