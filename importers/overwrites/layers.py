"""From overwrites given by member, group or pattern to those of each member."""

import re
from collections.abc import Collection, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from itertools import product
from typing import Any

from design.inputs.settings import OVERWRITE_KINDS, Overwrites
from frame.errors import InputError, Problem, suggestion
from frame.units import Units
from frame.wording import few
from importers.files.names import NameIndex
from importers.schema.design import AUTO, OverwriteEntry
from importers.schema.fields import Document, plain
from importers.schema.references import MOST_SUGGESTIONS, entries, groups_of
from importers.schema.validation import shown

Values = dict[str, dict[str, Any]]
"""Member, key, value in the user's units. None asks for the automatic value."""


@dataclass(frozen=True)
class Layer:
    """Overwrites laid over the model's own."""

    entries: Document  # by member, group or pattern, as the user gave them, comments included
    file: str = ""
    places: Mapping[str, str] = field(default_factory=dict)  # the cell of each dotted key
    problems: tuple[Problem, ...] = ()  # cells that could not be read, reported with the layer's other faults
    warnings: tuple[str, ...] = ()
    cleared: tuple[tuple[str, str], ...] = ()  # member and key of the model's overwrites that were cleared in a sheet


class Targets:
    """What the name of an overwrite stands for."""

    def __init__(self, document: Document) -> None:
        self.members = {name: [name] for name in entries(document, "members")}
        self.named = groups_of(document) | self.members
        self.index = NameIndex(self.named)
        self.sections = NameIndex(entries(document, "sections"))

    def member(self, target: str) -> str | None:
        name = self.index.find(target)
        return name if name in self.members else None

    def expand(self, target: str) -> Collection[str]:
        if name := self.index.find(target):
            return self.named[name]
        if not is_pattern(target):
            return ()
        # Each text between stars is taken where it first fits, so no pattern can backtrack for long.
        first, *texts = (re.escape(text).replace(r"\?", ".") for text in target.split("*"))
        rest = "".join(f"(?>.*?{text})" for text in texts[:-1]) + (f".*{texts[-1]}" if texts else "")
        # The narrowest reading is taken, so that C* means C1 and C2 and not also the group "chords".
        for names, flags in product((self.members, self.named), (re.NOFLAG, re.IGNORECASE)):
            matches = re.compile(first + rest, flags | re.DOTALL).fullmatch
            if found := dict.fromkeys(member for name in names if matches(name) for member in names[name]):
                return found
        return ()


def is_pattern(target: str) -> bool:
    return "*" in target or "?" in target


def resolve(given: Mapping[str, OverwriteEntry], targets: Targets, problems: list[Problem]) -> Values:
    """A member's own value wins. Groups and patterns rank alike, so they must agree where it gives none."""
    values: Values = {}
    origins: dict[tuple[str, str], str] = {}
    for target in sorted(given, key=lambda name: targets.member(name) is None):
        entry, own = given[target], targets.member(target)
        stated = {key: getattr(entry, key) for key in sorted(entry.model_fields_set - {"comment"})}
        if entry.section:
            stated["section"] = targets.sections.find(entry.section) or entry.section
        clashes: dict[str, Problem] = {}
        for member in targets.expand(target):
            for key, value in stated.items():
                earlier = values.setdefault(member, {}).setdefault(key, value)
                origin = origins.setdefault((member, key), target)
                if earlier != value and key not in clashes and (own or not targets.member(origin)):
                    cause = f'gives member "{member}" {_worded(value)}, but "{origin}" gives it {_worded(earlier)}'
                    clashes[key] = Problem(
                        f"overwrites.{target}.{key}", cause, "Remove one, or give the member its own value."
                    )
        problems += clashes.values()
    return values


def with_cleared(layer: Layer, values: Values, targets: Targets) -> tuple[Layer, Values]:
    """A cleared cell asks for the automatic value, unless a group or a pattern of the same file gives one."""
    given = {target: dict(entry) for target, entry in layer.entries.items()}
    values = merged([values])
    for target, key in layer.cleared:
        if (member := targets.member(target)) and key not in values.setdefault(member, {}):
            values[member][key] = None
            given.setdefault(target, {})[key] = AUTO
    return replace(layer, entries=given, cleared=()), values


def layer_from(overwrites: Any) -> Layer:
    """In code, None asks for the automatic value."""
    if not isinstance(overwrites, Mapping):
        raise InputError(Problem("overwrites", "must be a table or a file", 'Write {"C1": {"Lz_ratio": 0.5}}.'))
    given = {
        target: {k: AUTO if v is None and k != "comment" else v for k, v in entry.items()}
        if isinstance(entry, Mapping)
        else entry
        for target, entry in overwrites.items()
    }
    return Layer(plain(given))


def target_problems(given: Document, targets: Targets) -> Iterator[Problem]:
    """Unknown members and sections, also in entries that have other faults."""
    unknown = 0
    for target, entry in given.items():
        if not targets.expand(target):
            unknown += 1
            cause = "no member or group matches" if is_pattern(target) else "unknown member or group"
            remedy = suggestion(target, targets.named) if unknown <= MOST_SUGGESTIONS else ""
            yield Problem(f"overwrites.{target}", f'{cause} "{target}"', remedy)
        section = entry.get("section") if isinstance(entry, dict) else None
        if section and section != AUTO and not targets.sections.find(str(section)):
            remedy = suggestion(str(section), targets.sections.names)
            yield Problem(f"overwrites.{target}.section", f'unknown section "{section}"', remedy)


def merged(layers: Sequence[Values]) -> Values:
    values: Values = {}
    for layer in layers:
        for member, stated in layer.items():
            values[member] = values.get(member, {}) | stated
    return values


def in_internal_units(values: Values, units: Units) -> dict[str, Overwrites]:
    factors = {key: units.factor(kind) for key, kind in OVERWRITE_KINDS.items()}
    return {
        member: Overwrites(**{k: v * factors[k] if k in factors else v for k, v in stated.items() if v is not None})
        for member, stated in values.items()
        if any(value is not None for value in stated.values())
    }


def masking_warning(model: Values, layer: Values, file: str) -> tuple[str, ...]:
    """Says where a file hides the model's own overwrites, so that an edit of the model is never lost unseen."""
    hidden = [
        f"{member} {key} = {_worded(value)} for {_worded(model[member][key])}"
        for member, stated in layer.items()
        for key, value in stated.items()
        if model.get(member, {}).get(key) not in (None, value)
    ]
    return (f"{file} replaces overwrites of the model: {few(hidden)}.",) if hidden and file else ()


def _worded(value: Any) -> str:
    return AUTO if value is None else shown(value)
