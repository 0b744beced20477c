"""What `analyse` prints."""

import math
from collections.abc import Iterator, Sequence

import numpy as np
from rich.console import RenderableType

from coldframe.findings.analysis import AnalysisFindings
from coldframe.reports.tables.columns import force_columns, force_factors
from coldframe.reports.tables.table import decimals
from coldframe.reports.terminal.printing import MOST_ROWS, grid, note_lines, text
from coldframe.reports.wording.basis import title_of
from coldframe.reports.wording.notes import general_notes
from coldframe.reports.wording.numbers import counted
from frame.stations import peaks


def analysis_summary(result: AnalysisFindings, everything: bool = False) -> Iterator[RenderableType]:
    solution, units = result.solution, result.project.units
    forces, factors, columns = solution.forces, force_factors(units), force_columns(units)
    order = "second" if forces.second_order else "first"
    yield text(title_of(result.project), "bold")
    yield text(
        f"{counted(len(forces.members), 'member')}, {counted(len(forces.load_sets), 'load set')}, {order} order\n"
    )

    nodes = list(solution.displacements)
    moved = np.linalg.norm(np.array(list(solution.displacements.values()))[:, :, :3], axis=2) / units.factor("section")
    rows = [
        [
            each.name,
            "" if each.alpha_cr is None else f"{each.alpha_cr:.2f}" if math.isfinite(each.alpha_cr) else "infinite",
            f"{moved[:, row].max():.{decimals('section', units)}f}",
            nodes[moved[:, row].argmax()],
        ]
        for row, each in enumerate(forces.load_sets)
    ]
    headers = ["Case" if result.by_case else "Load set", "alpha_cr", f"Largest movement [{units.section}]", "at node"]
    yield from _abridged(headers, rows, (1, 2), everything)

    extra, starts = peaks(forces), forces.first[:-1]
    high, low = forces.values.max(axis=1), forces.values.min(axis=1)
    np.maximum.at(high.T, extra.after, extra.values.T)
    np.minimum.at(low.T, extra.after, extra.values.T)
    extremes = {"max": np.maximum.reduceat(high.T, starts), "min": np.minimum.reduceat(low.T, starts)}
    rows = [
        [name, word, *(f"{v:z.{c.decimals}f}" for v, c in zip(values[k] / factors, columns, strict=True))]
        for k, name in enumerate(forces.members)
        for word, values in extremes.items()
    ]
    yield from _abridged(["Member", "", *(c.with_unit(c.key) for c in columns)], rows, range(2, 8), everything)
    yield from note_lines(general_notes(result.warnings, result.assumptions), everything)


def _abridged(
    headers: Sequence[str], rows: Sequence[Sequence[str]], numbers: Sequence[int], everything: bool
) -> Iterator[RenderableType]:
    shown = rows if everything else rows[: 2 * MOST_ROWS]
    yield grid(headers, shown, numbers)
    yield (
        text(f"and {counted(len(rows) - len(shown), 'row')} more; --all shows them.\n", "dim") if shown != rows else ""
    )
