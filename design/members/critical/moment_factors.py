"""C1, C2 and C3: which row of ENV 1993-1-1 Tables F.1.1 and F.1.2 a diagram is, and what is taken if it is none."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from design.members.critical import tables
from design.members.segment_moments import SegmentMoments
from design.record.expressions import Value
from design.record.steps import given, note
from frame.arrays import Flags, Floats

_LARGEST_C2 = 0.553  # in the tables


class MomentFactors(NamedTuple):
    C1: Floats
    C2: Floats
    C3: Floats


class TableRows(NamedTuple):
    """Which diagrams are of each shape: (load sets, segments)."""

    linear: Flags  # Table F.1.1
    simple_spans: list[Flags]  # for each row of Table F.1.2
    assumed_uniform: Flags  # a cantilever, or a diagram that is not known

    @property
    def tabulated(self) -> Flags:
        return np.asarray(np.logical_or.reduce([self.linear, *self.simple_spans]))


def table_rows(segments: SegmentMoments, by_formula: Flags) -> TableRows:
    """Where the formula must serve, the rows are read more widely, since no eigenvalue will take their place."""
    assumed_uniform = segments.unknown | segments.cantilever
    linear = np.where(by_formula, segments.linear, segments.straight)
    simple_spans = []
    for row in tables.SIMPLE_SPANS:
        matched = segments.matches(row.shape)
        if row.clamped is not None and by_formula.any():
            matched |= segments.matches(row.clamped) & by_formula
        simple_spans.append(matched & ~assumed_uniform)
    return TableRows(linear & ~assumed_uniform, simple_spans, assumed_uniform)


def moment_factors(segments: SegmentMoments, rows: TableRows, K_LT: Floats, zg: Floats, zj: Floats) -> MomentFactors:
    """Each case takes the place of those before it, and an overwrite of them all."""
    K = np.clip(K_LT, 0.5, 1)
    C = _any_diagram(segments, K)
    C = _where(rows.linear, _end_moments(segments, K), C)
    for row, matched in zip(tables.SIMPLE_SPANS, rows.simple_spans, strict=True):
        C = _where(matched, row.factors(K), C)
    # An envelope hides how it is loaded: keep what harms.
    safe = 1.0, _LARGEST_C2 * (segments.envelope & (zg > 0)), 1.0 * (segments.unknown & (zj < 0))
    C = _where(rows.assumed_uniform, safe, C)
    stated = _overwrites(segments)
    return MomentFactors(*(np.where(np.isnan(own), ours, own) for own, ours in zip(stated, C, strict=True)))


def write_factors(segments: SegmentMoments, rows: TableRows, K_LT: Floats, C: MomentFactors) -> None:
    """For a sheet, which has one segment and one load set."""
    K = np.clip(K_LT, 0.5, 1)
    if not (rows.tabulated | rows.assumed_uniform).any():
        note("The tables do not have this diagram, so C2 = C3 = 0.")
        _any_diagram(segments, K)
    if rows.linear.all():
        _end_moments(segments, K)
    for row, matched in zip(tables.SIMPLE_SPANS, rows.simple_spans, strict=True):
        if matched.all():
            note(f"The diagram is that of a single span under {row.name}: ENV 1993-1-1 Table F.1.2.")
    if rows.assumed_uniform.all():
        note("The segment is a cantilever, or its real diagram is not known, so C1 = 1.")
    for symbol, value, stated in zip(("C_1", "C_2", "C_3"), C, _overwrites(segments), strict=True):
        given(symbol, value, source="auto" if np.isnan(stated).all() else "overwrite")


def _any_diagram(segments: SegmentMoments, K: Floats) -> Sequence[Value]:
    m_A, m_B, m_C = (segments.size_at(x) for x in (0.25, 0.5, 0.75))
    return tables.C1_quarter_points(m_A, m_B, m_C, K), 0.0, 0.0


def _end_moments(segments: SegmentMoments, K: Floats) -> Sequence[Value]:
    psi = given("psi", segments.psi, text="ratio of the end moments of a linear diagram")
    return tables.C1_linear(psi, K), 0.0, tables.C3_linear(psi, K)


def _overwrites(segments: SegmentMoments) -> MomentFactors:
    """NaN where there is none."""
    own = segments.kinds.map(lambda kind: kind.profile.overwrites)
    return MomentFactors(own.of(lambda o: o.C1), own.of(lambda o: o.C2), own.of(lambda o: o.C3))


def _where(case: Flags, new: Sequence[Value], old: Sequence[Value]) -> Sequence[Value]:
    return [np.where(case, a, b) for a, b in zip(new, old, strict=True)]
