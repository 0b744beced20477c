"""A sheet as plain text."""

import re
import textwrap
from collections.abc import Iterable, Iterator

from coldframe.reports.sheet.brief import BriefSheet, FinalStep
from coldframe.reports.sheet.document import UNITS_NOTE, SheetDocument
from coldframe.reports.sheet.drawing import section_characters
from coldframe.reports.sheet.lines import Amount, Calculation, Line, Picture, Value, Worked
from coldframe.reports.sheet.notation import filled
from coldframe.reports.tables.table import Grid
from design.record.steps import Heading, Note

WIDTH = 110
_CONTROL = re.compile("[\x00-\x1f\x7f-\x9f]")
_SOURCES = {"auto": "", "annex": "[national annex]", "overwrite": "[OVERWRITE]"}


def _amount(amount: Amount | str) -> str:
    if isinstance(amount, str):
        return amount
    internal = f"{amount.number} {amount.unit}".rstrip()
    return f"{internal} = {amount.converted} {amount.own_unit}" if amount.own_unit else internal


def _numbers(worked: Worked) -> str:
    return filled(worked.form.text_slots, worked.written())


def _beside(left: str, right: str) -> Iterator[str]:
    """With a remark at the right margin, or on the line before where there is no room."""
    if len(left) + len(right) + 2 > WIDTH and right:
        yield from (right.rjust(WIDTH), left)
    else:
        yield (left + right.rjust(WIDTH - len(left))).rstrip()


def _calculation(line: Calculation) -> Iterator[str]:
    form, start, indent = line.worked.form, f"  {line.symbol} = ", " " * (len(line.symbol) + 3)
    if form.trivial:
        formula = "" if form.text == line.amount.number else f"{form.text} = "
        yield from _beside(f"{start}{formula}{_amount(line.amount)}", f"[{line.clause}]")
    else:
        yield from _beside(start + form.text, f"[{line.clause}]")
        yield f"{indent}= {_numbers(line.worked)} = {_amount(line.amount)}"
    for condition in line.conditions:
        yield f"{indent}  since {condition.form.text}: {_numbers(condition)}"


def _grid(grid: Grid) -> Iterator[str]:
    widths = [max(map(len, column)) for column in zip(grid.headers, *grid.rows, strict=True)]
    for row in (grid.headers, ["-" * width for width in widths], *grid.rows):
        cells = (cell.rjust(widths[k]) if k in grid.numbers else cell.ljust(widths[k]) for k, cell in enumerate(row))
        yield ("  " + "  ".join(cells)).rstrip()


def written(lines: Iterable[Line]) -> Iterator[str]:
    for line in lines:
        if isinstance(line, Heading):
            yield from ("", line.title, ("=" if line.level == 1 else "-") * min(len(line.title), WIDTH))
        elif isinstance(line, Note):
            yield from textwrap.wrap(line.text, WIDTH, subsequent_indent="    ", break_on_hyphens=False)
        elif isinstance(line, Value):
            remark = f"{line.text} {_SOURCES[line.source]}".strip()
            yield f"  {f'{line.symbol} = {_amount(line.amount)}':<42}  {remark}".rstrip()
        elif not isinstance(line, Picture):
            yield from _grid(line) if isinstance(line, Grid) else _calculation(line)


def _in_columns(lines: Iterable[Value | Calculation]) -> Iterator[str]:
    values = [f"{each.symbol} = {_amount(each.amount)}" for each in lines]
    width = max(map(len, values), default=0) + 3
    across = max(WIDTH // width, 1)
    return ("  " + "".join(v.ljust(width) for v in values[k : k + across]) for k in range(0, len(values), across))


def _head(document: SheetDocument, basis: str) -> Iterator[str]:
    shared = document.shared
    yield from (f"Member {document.member.name}", *written([Note(basis)]), "", document.verdict, "")
    yield from written([*document.opening, Heading(f"Section {shared.section.name}"), Note(shared.description)])


def _as_text(lines: Iterable[str]) -> str:
    return "\n".join(_CONTROL.sub("?", line).rstrip() for line in lines)


def brief_text(brief: BriefSheet, basis: str) -> str:
    document = brief.document
    lines = [*_head(document, basis), *_in_columns(document.shared.properties)]
    if brief.resistances:
        lines += [f"{brief.resistances_title}:", *_in_columns(brief.resistances)]
    lines += written(document.actions)
    lines += written([Heading("Final formulas"), Note(UNITS_NOTE)] if brief.checks else [])
    for each in brief.checks:
        if isinstance(each, FinalStep):
            lines += [*filter(None, [each.title]), *_in_columns([*each.values, *each.terms])]
            lines += _calculation(each.formula._replace(conditions=()))
            lines += textwrap.wrap(each.remark, WIDTH, initial_indent="  ", subsequent_indent="  ")
        else:
            lines += written([Heading(each.title, 2) if isinstance(each, Heading) else each])
    return _as_text([*lines, "", *written(brief.ending)]).rstrip()


def sheet_text(document: SheetDocument, basis: str) -> str:
    shared = document.shared
    lines = [
        *_head(document, basis),
        "",
        *(f"  {row}" for row in section_characters(shared.section, document.member.resistance)),
        "",
        *_in_columns(shared.properties),
        *written([*document.actions, *document.joints]),
        *written([Heading("Resistance of the section"), Note(UNITS_NOTE), *shared.steps] if shared.steps else []),
        *written([*document.steps, *document.ending]),
    ]
    return _as_text(lines)
