"""A comparison as tables, for the terminal and the page."""

from collections.abc import Iterator

from coldframe.findings.comparison import ComparisonFindings
from coldframe.reports.tables.sections import dimensions_text
from coldframe.reports.tables.table import Grid
from coldframe.reports.wording.numbers import figure, ratio_text
from coldframe.reports.wording.verdicts import check_title

_OF_MEMBER = ("Nc", "My+", "My-", "Nb", "Mb", "ratio")
_VARIED = ("Nc", "My+", "My-", "Mz+", "Mz-", "Vz")
_VARIED_MEMBER = ("Nb", "Mb")

Curves = dict[str, list[float | None]]
"""For each method, a value for each value of the varied dimension."""


def subtitle(result: ComparisonFindings) -> str:
    section, project = result.section, result.project
    sizes = dimensions_text(section, project.units)
    return f"{section.shape}{': ' if sizes else ''}{sizes}; {section.material.name}; {project.preferences.country}"


def main_grid(result: ComparisonFindings) -> Grid:
    """The methods that apply."""
    quantities = {key: unit for key, unit in result.quantities.items() if not result.member or key in _OF_MEMBER}
    rated, rows = any(row.status for row in result.rows), []
    own = result.project.overwrites.get(result.member or "")
    limit = (own and own.limit) or result.project.preferences.limit
    for row in result.rows:
        if values := result.values(row):
            shown = {k: ratio_text(v, limit) if k == "ratio" else figure(v) for k, v in values.items()}
            outcome = [row.status or "", check_title(row.check)] if rated else []
            rows.append((*row.method, *(shown.get(key, "-") for key in quantities), *outcome))
    headers = [f"{key} [{unit}]" if unit else "Ratio" for key, unit in quantities.items()]
    numbers = tuple(range(2, 2 + len(headers)))
    return Grid(("Code", "Method", *headers, *(("Status", "Check") if rated else ())), tuple(rows), numbers)


def reasons(result: ComparisonFindings) -> tuple[str, ...]:
    return result.by_text(lambda row: [row.reason] if row.reason else [])


def curves(result: ComparisonFindings) -> Iterator[tuple[str, Curves]]:
    """Each varied quantity with its unit, but for one that only repeats the quantity before it."""
    assert result.sweep
    results, before = result.sweep.results, None
    units = {key: unit for each in filter(None, results) for key, unit in each.quantities.items()}
    for key in (key for key in (_VARIED_MEMBER if result.member else _VARIED) if key in units):
        found = {
            row.method.title: [each.values(each.rows[k]).get(key) if each else None for each in results]
            for k, row in enumerate(result.rows)
        }
        printed = [value and figure(value) for values in found.values() for value in values]
        if printed != before:
            yield f"{key} [{units[key]}]", {title: values for title, values in found.items() if any(values)}
        before = printed


def curve_grid(result: ComparisonFindings, found: Curves) -> Grid:
    assert result.sweep
    rows = tuple(
        (f"{value:g}", *("-" if (cell := values[k]) is None else figure(cell) for values in found.values()))
        for k, value in enumerate(result.sweep.values)
    )
    return Grid((result.sweep.title, *found), rows, tuple(range(len(found) + 1)))
