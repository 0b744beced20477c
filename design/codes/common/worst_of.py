"""Checks that run more than once for a member, of which the worst counts.

A section may have a resistance by each of two methods. One with holes is also checked without them: the codes have
terms that fall with a resistance or a critical load, and a hole must not lower a ratio through those. Nor must an
overwrite that lowers a resistance, so the section's own is tried too.
"""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from functools import lru_cache, partial, reduce
from typing import NamedTuple

import numpy as np

from design.codes.interface import Code, MemberChecks, Points, Terms, code_of
from design.members.cells import Cells
from design.members.repeated import Repeated
from design.members.segment_moments import SegmentMoments
from design.record.steps import is_recording, reason, silent
from design.sections.plates.net import solid
from design.sections.profile import Profile, overwritten
from frame.arrays import Flags, Floats

_ROUND_OFF = 1e-12
_RESISTANCES = ("Nb_Rd", "Mb_Rd")
_SOLID = "The section without its holes gives the higher ratio here, so that one counts."
_UNLOWERED = "The section's own resistance gives a higher ratio here than the lower one that is stated, so it counts."


class Version(NamedTuple):
    title: str  # empty for a member that is checked as it is
    profile: Profile


@lru_cache(maxsize=256)
def _versions(profile: Profile) -> tuple[Version, ...]:
    own, factors = profile.resistance, code_of(profile).factors(profile.preferences)
    found = []
    for resistance, base, words in (
        (own, profile, ""),
        (own.without_holes, replace(profile, section=solid(profile.section), properties=profile.section.gross), _SOLID),
    ):
        for each in (resistance.by_method or (resistance,)) if resistance else ():
            title = (f"The {each.method} method governs here. " if own.by_method else "") + words
            stated = overwritten(each, base.overwrites, factors)
            found.append(Version(title.strip(), replace(base, resistance=stated)))
            if stated.unlowered:
                found.append(Version(f"{title} {_UNLOWERED}".strip(), replace(base, resistance=stated.unlowered)))
    return tuple(found)


def _has_versions(profile: Profile) -> bool:
    r = profile.resistance
    return bool(r.by_method or r.without_holes or r.unlowered)


def _version(k: int, profile: Profile) -> Version:
    """A member with fewer versions than its neighbours repeats its last."""
    if not _has_versions(profile):
        return Version("", profile)
    versions = _versions(profile)
    return versions[min(k, len(versions) - 1)]


def _count(profiles: Repeated[Profile]) -> int:
    return max((len(_versions(profile)) for profile in profiles.items if _has_versions(profile)), default=1)


def _higher(first: Floats, second: Floats) -> Flags:
    """Whether the second ratio counts. NaN does, since it must bar a pass."""
    return np.asarray((second > first + _ROUND_OFF) | np.isnan(second))


def _worse_terms(first: Terms, second: Terms) -> Terms:
    higher = _higher(first.ratio, second.ratio)
    ratio = np.where(higher, second.ratio, first.ratio)
    if first.shares is None or second.shares is None:
        return Terms(ratio, first.shares or second.shares)
    n, y, z = (np.where(higher, b, a) for a, b in zip(first.shares, second.shares, strict=True))
    return Terms(ratio, (n, y, z))


def _either(first: Mapping[str, Flags], second: Mapping[str, Flags]) -> dict[str, Flags]:
    return {**first, **{text: flags | first.get(text, False) for text, flags in second.items()}}


def _worse_stability(first: MemberChecks, second: MemberChecks) -> MemberChecks:
    """The parameters are those of the version with the largest ratio, and the buckling resistances the least."""
    higher = _higher(*(reduce(np.maximum, (terms.ratio for terms in each.checks.values())) for each in (first, second)))
    parameters = {}
    for name, column in first.parameters.items():
        other = second.parameters[name].values
        values = np.minimum(column.values, other) if name in _RESISTANCES else np.where(higher, other, column.values)
        parameters[name] = column._replace(values=values)
    return first._replace(
        checks={name: _worse_terms(terms, second.checks[name]) for name, terms in first.checks.items()},
        parameters=parameters,
        warnings=_either(first.warnings, second.warnings),
        refusals=_either(first.refusals, second.refusals),
    )


def _write(profile: Profile, ratios: Sequence[Sequence[Floats]], run: Callable[[int], object]) -> None:
    """The steps of each version that governs a check. `ratios` are by version, then by check, at one point."""
    table = np.array([[np.max(ratio) for ratio in own] for own in ratios])
    governing = (table >= table.max(axis=0) - _ROUND_OFF).argmax(axis=0)[table.max(axis=0) > 0]
    for k in sorted(set(governing.tolist())) or [0]:
        if (title := _version(k, profile).title) and (table != table[0]).any():
            reason("version", title)
        run(k)


def _section_check(check: Callable[[Points], Terms], points: Points) -> Terms:
    def run(k: int) -> Terms:
        return check(replace(points, profiles=points.profiles.map(lambda profile: _version(k, profile).profile)))

    if (count := _count(points.profiles)) == 1:
        return check(points)
    with silent():
        found = [run(k) for k in range(count)]
    if is_recording():
        _write(points.profiles[0], [[terms.ratio] for terms in found], run)
    return reduce(_worse_terms, found)


def _member_checks(check: Callable[[Cells], MemberChecks], cells: Cells) -> MemberChecks:
    def run(k: int) -> MemberChecks:
        own = {profile: _version(k, profile).profile for profile in cells.profiles.items}

        def segments(of: SegmentMoments) -> SegmentMoments:
            return replace(
                of, kinds=of.kinds.map(lambda kind: kind._replace(profile=own.get(kind.profile, kind.profile)))
            )

        sides = [side._replace(profile=own[side.profile]) for side in cells.sides]
        struts = cells.struts.map(lambda strut: strut._replace(profile=own[strut.profile]))
        return check(
            replace(cells, sides=sides, struts=struts, strong=segments(cells.strong), weak=segments(cells.weak))
        )

    if (count := _count(cells.profiles)) == 1:
        return check(cells)
    with silent():
        found = [run(k) for k in range(count)]
    if is_recording():
        _write(cells.profiles[0], [[terms.ratio for terms in each.checks.values()] for each in found], run)
    return reduce(_worse_stability, found)


def worst_of_versions(code: Code) -> Code:
    return replace(
        code,
        section_checks={name: partial(_section_check, check) for name, check in code.section_checks.items()},
        member_checks=partial(_member_checks, code.member_checks),
    )
