"""A member's sheet cut down to one page. Every line of it is a line of the full sheet."""

import math
import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from coldframe.findings.section import resistance_values
from coldframe.reports.sheet.document import SheetDocument
from coldframe.reports.sheet.lines import Amount, Calculation, Line, Value, amount
from coldframe.reports.wording.basis import load_set_text
from coldframe.reports.wording.numbers import ratio_text
from design.record.steps import Heading, Note, Reason
from design.results.members import TITLES, MemberResult
from frame.units import Units

Stated = Calculation | Value
_RATIO = re.compile(r"ratio|D(?!_t_max)(_.+)?")
_TERM = re.compile(r"(u|n|t|D)(_.+)?|sigma_(tot|Ed)|tau_tot|delta(_lim)?")
_ON_THE_WAY = re.compile(
    r"(\w+_)?cr(_.+)?|lambda_bar_(?!.*_[01]$).+|chi.*|k_([yz]{1,2}|h|lap)|C_(1|m.+)|.+_Rd|R_w|B|e|L_T|M_[yz]_tot|N_c?_?Ed"
)
_MERE_CHOICE = re.compile(r"max\(D\w*(, D\w*)*\)")
_EACH_CHECK = ("Cross-section checks", "Member checks")  # under any other heading there is one check
_CHECKS_BY_TITLE = {title: check for check, title in TITLES.items()}
_INTERACTIONS = {"y": "interaction_y", "z": "interaction_z", "636": "interaction_636"}  # by the end of the symbol
_WITH_TERMS = 3  # the highest ratios also show the formulas of their terms
_NO_RATIO = 5e-4  # prints as 0.000
_SLIGHT = 0.02  # a check below this share of the governing ratio, and of 1, has no formula


class FinalStep(NamedTuple):
    """The formula that gives a check its ratio."""

    title: str
    formula: Calculation
    terms: tuple[Calculation, ...]
    values: tuple[Stated, ...]  # critical loads, slenderness, reductions and factors on the way to it
    remark: str = ""  # the reasons for unexpected values, and where the check is worse under another combination


@dataclass(frozen=True, eq=False)
class BriefSheet:
    document: SheetDocument
    resistances: tuple[Value, ...]
    checks: tuple[Heading | Note | FinalStep, ...]
    ending: tuple[Note, ...]

    @property
    def resistances_title(self) -> str:
        changed = any(
            each.source == "overwrite" and key.endswith(("_Rk", "_Rd"))
            for key, each in self.document.member.parameters.items()
        )
        return f"Resistances of section {self.document.shared.section.name}{', before the overwrites' * changed}"


class _Traced(NamedTuple):
    """A line with the lines that gave it its numbers."""

    line: Stated
    title: str
    sources: "tuple[_Traced, ...]"
    reasons: str

    @property
    def value(self) -> float:
        return float(self.line.amount.number) if isinstance(self.line.amount, Amount) else math.nan


def _blocks(lines: Sequence[Line]) -> Iterator[tuple[Heading, list[_Traced]]]:
    """Each main heading with the steps under it."""
    latest: dict[str, _Traced] = {}
    heading, title = Heading(""), ""
    block: list[_Traced] = []
    reasons: dict[str, str] = {}
    for line in lines:
        if isinstance(line, Heading) and line.level == 1:
            yield heading, block
            heading, title, block, reasons = line, "", [], {}
        elif isinstance(line, Heading):
            title = line.title
            if heading.title.startswith("Cross-section checks"):  # each of those has one heading
                reasons = {}
        elif isinstance(line, Reason):
            reasons[line.topic] = line.text
        elif isinstance(line, Calculation | Value):
            used = dict.fromkeys(s.symbol for s in line.worked.form.slots) if isinstance(line, Calculation) else ()
            sources = tuple(latest[each] for each in used if each in latest)
            latest[line.symbol] = _Traced(line, title, sources, " ".join(reasons.values()))
            block.append(latest[line.symbol])
    yield heading, block


def _ratios(block: Sequence[_Traced]) -> list[_Traced]:
    """Those that no other ratio takes up. One that only picks the worst of others gives way to that."""
    ratios = [each for each in block if isinstance(each.line, Calculation) and _RATIO.fullmatch(each.line.symbol)]
    taken = {id(source) for each in ratios for source in each.sources}
    found = []
    for each in ratios:
        if id(each) not in taken:
            assert isinstance(each.line, Calculation)
            choice = _MERE_CHOICE.fullmatch(each.line.worked.form.text)
            picked = [s for s in each.sources if choice and s.value == each.value and isinstance(s.line, Calculation)]
            found.append(picked[0] if picked else each)
    return found


def _behind(step: _Traced, seen: set[int]) -> Iterator[Stated]:
    """All that leads to it, in the order of working."""
    for source in step.sources:
        if id(source) not in seen:
            seen.add(id(source))
            yield from _behind(source, seen)
            yield source.line


def _final(step: _Traced, shown: set[Stated], with_terms: bool) -> FinalStep:
    """`shown` is what the sheet has already."""
    assert isinstance(step.line, Calculation)
    terms = tuple(
        each.line
        for each in step.sources
        if isinstance(each.line, Calculation) and _TERM.fullmatch(each.line.symbol) and abs(each.value) >= _NO_RATIO
        if with_terms and each.line not in shown
    )
    in_view = {slot.symbol for line in (step.line, *terms) for slot in line.worked.form.slots}
    latest = {each.symbol: each for each in _behind(step, set()) if _ON_THE_WAY.fullmatch(each.symbol)}
    values = [each for symbol, each in latest.items() if symbol not in in_view and each not in shown]
    shown.update(terms, values)
    return FinalStep("", step.line, terms, tuple(values), step.reasons)


def _checks(document: SheetDocument) -> Iterator[Heading | Note | FinalStep]:
    member = document.member
    blocks = [(heading, _ratios(block)) for heading, block in _blocks(document.steps)]
    # The member checks may be written at several places. Each is shown where it is worst.
    worst: dict[tuple[str, str], _Traced] = {}
    for heading, ratios in blocks:
        for each in ratios if heading.title.startswith("Member checks") else ():
            key = each.title, each.line.symbol
            worst[key] = max(worst.get(key, each), each, key=lambda step: step.value)
    if member.compared:
        yield Note(f"The member method gives {member.compared.value:.3f}; the frame's buckling takes its place.")
    least = max(_NO_RATIO, _SLIGHT * min(member.governing.value, 1) if member.governing else 0)
    kept: list[tuple[Heading, list[_Traced]]] = []
    for heading, ratios in blocks:
        if heading.title.startswith("Member checks"):
            ratios = [] if member.compared else [r for r in ratios if worst[r.title, r.line.symbol] is r]
        elif not heading.title.startswith(_EACH_CHECK):
            ratios = _reported(member, heading, ratios)
        if ratios := [each for each in ratios if not abs(each.value) < least]:
            kept.append((heading, ratios))
    highest = sorted((each for _, ratios in kept for each in ratios), key=lambda each: -each.value)[:_WITH_TERMS]
    shown: set[Stated] = set()
    for heading, ratios in kept:
        yield heading
        for each in ratios:
            step = _final(each, shown, any(each is one for one in highest))
            yield _beside_its_worst(member, step, each) if heading.title.startswith(_EACH_CHECK) else step


def _beside_its_worst(member: MemberResult, step: FinalStep, traced: _Traced) -> FinalStep:
    """These steps follow one combination, so a lesser check may fall short of its ratio in the table."""
    check = _CHECKS_BY_TITLE.get(traced.title) or _INTERACTIONS.get(re.sub("^D_(i_?)?", "", traced.line.symbol), "")
    if (worst := member.ratios.get(check)) is None:
        return step._replace(title=traced.title)
    remark = f"Its worst is {ratio_text(worst.value, member.limit)}, under {load_set_text(worst.load_set)}."
    short = worst.value - traced.value > _NO_RATIO * max(1, worst.value)
    return step._replace(title=TITLES[check], remark=f"{step.remark} {remark * short}".strip())


def _reported(member: MemberResult, heading: Heading, ratios: list[_Traced]) -> list[_Traced]:
    """The largest, and any other that gives one of the member's ratios."""
    if not ratios:
        return []
    largest = max(ratios, key=lambda each: each.value)
    own = [ratio.value for check, ratio in member.ratios.items() if heading.title.startswith(TITLES[check])]
    listed = [each for each in ratios if any(math.isclose(each.value, value, rel_tol=1e-3) for value in own)]
    return listed[:1] or [largest]


def _resistances(member: MemberResult, units: Units) -> Iterator[Value]:
    for key, (value, kind) in resistance_values(member.resistance).items():
        symbol = f"{key[0]}_{key[1:]}_Rd"
        yield Value(symbol, amount(symbol, value, kind, units))


def brief_of(document: SheetDocument, units: Units) -> BriefSheet:
    member = document.member
    ending = [Note(f"Warning: {text}") for text in member.warnings]
    ending += [Note(f"Not checked: {text}") for text in member.omissions]
    return BriefSheet(document, tuple(_resistances(member, units)), tuple(_checks(document)), tuple(ending))
