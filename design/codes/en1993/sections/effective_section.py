"""The effective section under one action, EN 1993-1-3 5.5: which parts of the flats still carry load."""

from collections.abc import Callable, Hashable, Sequence
from dataclasses import dataclass, field
from functools import partial
from typing import Any, TypeVar

from design.codes.common.sections import stiffeners
from design.codes.common.sections.stiffeners import Stiffener
from design.codes.en1993.sections.effective_width import Loaded, Support, Width, WidthRange, effective_width
from design.record.steps import given, is_recording, note, shown_where, silent
from design.sections.plates.elements import Edge, PlateElements
from design.sections.plates.faces import Face, Flat
from design.sections.plates.moduli import height
from frame.materials import Material
from frame.sections.properties import Rectangle, moments

T = TypeVar("T")
Group = Edge | Face | Flat  # what is reduced together; a lone flat is an outstand
MOST_ITERATIONS = 30
CONVERGED = 1e-4


@dataclass
class EffectiveParts:
    """Built up group by group. A flat has two parts, one from each edge; an empty one has no length."""

    parts: dict[tuple[Flat, int], Rectangle]
    chi_d: float = 1.0
    slenderness: dict[Flat, float] = field(default_factory=dict)  # of each, over its limit of full effectiveness
    reduced: bool = False

    @property
    def rectangles(self) -> list[Rectangle]:
        return list(self.parts.values())


@dataclass(frozen=True)
class _Action:
    """A linear stress that reaches the yield strength at the most compressed fibre."""

    material: Material
    eps: float
    direction: complex = 0j  # 0 for uniform compression
    neutral: float = -1.0
    extreme: float = 0.0
    done: dict[Hashable, tuple[str, Any]] = field(default_factory=dict)

    def stress(self, point: complex) -> float:
        # Rounded, so that flats alike by symmetry are found alike and one on the neutral axis is unstressed.
        share = (height(point, self.direction) - self.neutral) / (self.extreme - self.neutral)
        return round(share, 9) * self.material.fy

    def once(self, name: str, remark: str, key: Hashable, work: Callable[[], T]) -> T:
        """Works out, and so shows, only the first of several identical elements."""
        if key not in self.done:
            note(f"{name}{remark}")
            self.done[key] = (name, work())
        elif self.done[key][0] != name:
            note(f"{name}: the same as {self.done[key][0][0].lower()}{self.done[key][0][1:]}")
        result: T = self.done[key][1]
        return result

    def afresh(self) -> "_Action":
        return _Action(self.material, self.eps, self.direction, self.neutral, self.extreme)

    def width(self, flat: Flat, group: Group, chi_d: float = 1.0) -> Width:
        stresses = (self.stress(flat.start), self.stress(flat.end))
        if max(stresses) <= 0:
            return Width(((0.0, flat.width / 2), (flat.width / 2, flat.width)))
        support, flange = _support(flat, group, stresses[0] > 0)
        flip = support == "internal" and stresses[0] < stresses[1]
        ordered = (stresses[1], stresses[0]) if flip else stresses
        b = round(flat.width, 9)
        element = Loaded(support, b, flat.t, ordered, round(chi_d, 9) * self.material.fy, round(flange, 9))
        remark = {"internal": ": internal element", "outstand": ": outstand", "lip": ": lip"}[support]
        found = self.once(
            flat.name.capitalize(), remark, element, lambda: effective_width(element, self.material, self.eps)
        )
        if not flip:
            return found
        (_, head), (tail, _) = found.ranges
        return Width(((0.0, b - tail), (b - head, b)), found.rho, found.slenderness)


def _flats(group: Group) -> Sequence[Flat]:
    return (group,) if isinstance(group, Flat) else group.flats


def _support(flat: Flat, group: Group, root_compressed: bool) -> tuple[Support, float]:
    if isinstance(group, Edge) and flat is group.folds[-1]:
        return ("lip", group.flange.width) if len(group.folds) == 1 and root_compressed else ("outstand", 0.0)
    return ("outstand" if flat is group else "internal"), 0.0


def _part(flat: Flat, kept: WidthRange, t: float | None = None) -> Rectangle:
    return flat.at(kept[0]), flat.at(kept[1]), t or flat.t


def _compressed_stiffeners(group: Group, action: _Action) -> list[Stiffener]:
    if isinstance(group, Flat):
        return []
    found = stiffeners.stiffeners_of(group)
    return [s for s in found if max(action.stress(p) for flat in s.own for p in (flat.start, flat.end)) > 0]


def effective_section(
    elements: PlateElements, material: Material, eps: float, direction: complex = 0j, iterate: bool = True
) -> EffectiveParts:
    """`direction` points to the compressed side of a section in bending, and is 0 for uniform compression.

    In bending the compression flange is reduced under the gross stresses, and then the webs under the stresses of the
    section with that flange.
    """
    flats = elements.flats
    result = EffectiveParts({(flat, edge): _part(flat, (0, edge * flat.width)) for flat in flats for edge in (0, 1)})
    groups: list[Group] = [*elements.edges, *elements.outstands, *elements.internal]
    if not direction:
        _reduce(groups, _Action(material, eps), iterate, result)
        return result
    extreme = max(height(point, direction) for flat in flats for point in (flat.start, flat.end))

    def bending(text: str) -> _Action:
        neutral = height(moments(result.rectangles).centroid, direction)
        given("z_c", extreme - neutral, "section", f"neutral axis to the compressed fibre, {text}")
        return _Action(material, eps, direction, neutral, extreme)

    gross = bending("gross section with sharp corners")
    flanges = [group for group in groups if _is_flange(group, gross)]
    _reduce(flanges, gross, iterate, result)
    webs = [group for group in groups if group not in flanges]
    _reduce(webs, bending("effective flange and gross web") if result.reduced else gross, iterate, result)
    return result


def _is_flange(group: Group, action: _Action) -> bool:
    if isinstance(group, Edge):
        return bool(_compressed_stiffeners(group, action))
    stresses = [action.stress(point) for flat in _flats(group) for point in (flat.start, flat.end)]
    return min(stresses) >= 0 and max(stresses) > 0


def _reduce(groups: Sequence[Group], action: _Action, iterate: bool, result: EffectiveParts) -> None:
    for group in groups:
        for flat in _flats(group):
            width = action.width(flat, group)
            result.parts.update({(flat, edge): _part(flat, kept) for edge, kept in enumerate(width.ranges)})
            result.slenderness[flat] = width.slenderness
            result.reduced |= width.rho < 1
    compressed = [stiffener for group in groups for stiffener in _compressed_stiffeners(group, action)]
    if not compressed:
        return
    for stiffener, (ranges, chi_d, slenderness) in _converge(compressed, action, iterate).items():
        sigma_com = max(
            action.stress(flat.at(s)) for (flat, _), kept in ranges.items() if kept[1] > kept[0] for s in kept
        )
        t = stiffener.before.t
        if chi_d < 1 and sigma_com > 0:
            rule, values = stiffeners.t_red_edge, [t, round(chi_d, 9)]
            if stiffener.after:
                rule, values = stiffeners.t_red, [*values, action.material.fy, sigma_com]
            t = action.once(stiffener.name, ": reduced thickness", tuple(values), partial(rule, *values))
        if t < stiffener.before.t:
            result.parts.update({share: _part(share[0], kept, float(t)) for share, kept in ranges.items()})
            result.reduced = True
        result.chi_d = min(result.chi_d, chi_d)
        for flat, _ in stiffener.shares:
            result.slenderness[flat] = max(result.slenderness[flat], slenderness / stiffeners.STOCKY)


Pass = dict[Stiffener, tuple[dict[tuple[Flat, int], WidthRange], float, float]]
"""For each stiffener: its effective parts, chi_d and its slenderness."""


def _converge(compressed: Sequence[Stiffener], action: _Action, iterate: bool) -> Pass:
    """5.5.3.2(10): the stiffeners' widths are found again at the stress where they buckle, until chi_d settles."""
    assumed = dict.fromkeys(compressed, 1.0)
    first = _pass(assumed, action, 1)
    found, count = first, 1
    with silent():
        while iterate and count < MOST_ITERATIONS and any(abs(found[s][1] - assumed[s]) > CONVERGED for s in assumed):
            assumed, count = {stiffener: chi_d for stiffener, (_, chi_d, _) in found.items()}, count + 1
            found = _pass(assumed, action.afresh(), count)
    if count > 1 and found == first:
        note("Iterating changes nothing: the stiffener's widths stay as they are.")
    elif count > 1 and is_recording():
        note(f"Iteration {count}, the last: the stiffener's widths at the stress of the iteration before, χd fyb")
        _pass(assumed, action.afresh(), count)
    return found


def _pass(assumed: dict[Stiffener, float], action: _Action, count: int) -> Pass:
    ranges: dict[Stiffener, dict[tuple[Flat, int], WidthRange]] = {}
    for stiffener, chi_d in assumed.items():
        with shown_where(count > 1):  # the first iteration's widths are on the sheet already
            widths = {flat: action.width(flat, stiffener.home, chi_d) for flat in dict(stiffener.shares)}
        ranges[stiffener] = {(flat, edge): widths[flat].ranges[edge] for flat, edge in stiffener.shares}
    struts = {s: stiffeners.strut(s, [_part(flat, kept) for (flat, _), kept in ranges[s].items()]) for s in assumed}
    found: Pass = {}
    for stiffener in assumed:
        spring = stiffeners.spring(stiffener, struts)
        key = tuple(value and round(value, 6) for value in vars(spring).values())
        work = partial(stiffeners.buckle, spring, action.material)
        found[stiffener] = (ranges[stiffener], *action.once(stiffener.name, f", iteration {count}", key, work))
    return found
