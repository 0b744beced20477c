"""Line plots as SVG, for curves and sweeps."""

import math
from collections.abc import Sequence
from html import escape
from itertools import groupby
from typing import NamedTuple

from coldframe.reports.sheet.digits import typeset
from coldframe.reports.wording.numbers import figure

_LEFT, _RIGHT, _TOP, _BOTTOM = 58, 390, 8, 200
# Okabe and Ito's colours, each with its own dashes for print in grey.
_LOOKS = (("#0072b2", ""), ("#d55e00", "7 3"), ("#009e73", "2 3"), ("#cc79a7", "9 3 2 3"), ("#000000", "4 4"))


class Series(NamedTuple):
    name: str
    x: Sequence[float]
    y: Sequence[float | None]  # None or infinity leaves a gap
    marked: bool = True  # with a dot at each point


class _Axis:
    """From round value to round value."""

    def __init__(self, low: float, high: float, start: float, end: float, logarithmic: bool = False) -> None:
        self.start, self.end, self.scale = start, end, math.log10 if logarithmic else float
        if logarithmic:
            powers = range(math.floor(math.log10(low)), math.floor(math.log10(high)) + 2)
            ticks = [m * 10.0**power for power in powers for m in (1, 3)]
            self.ticks = [tick for tick in ticks if low <= tick <= high]
        else:
            rough = ((high - low) or abs(high) or 1) / 6
            power = 10.0 ** math.floor(math.log10(rough))
            step = next(m * power for m in (1, 2, 5, 10) if m * power >= rough)
            first = math.floor(low / step + 1e-9)
            self.ticks = [k * step for k in range(first, max(math.ceil(high / step - 1e-9), first + 1) + 1)]
            low, high = self.ticks[0], self.ticks[-1]
        self.low, self.high = self.scale(low), self.scale(high)

    def __call__(self, value: float) -> float:
        return round(self.start + (self.end - self.start) * (self.scale(value) - self.low) / (self.high - self.low), 1)


def _usable(value: float | None) -> bool:
    return value is not None and math.isfinite(value)


def line_plot(
    series: Sequence[Series], x_title: str, y_title: str, *, log_x: bool = False, ceiling: float = math.inf
) -> str:
    """A figure for a `plots` block; nothing if no series has a point. Lines are cut off above `ceiling`."""
    drawn = [each for each in series if any(map(_usable, each.y))]
    if not drawn:
        return ""
    xs, ys = [x for s in drawn for x in s.x], [y for s in drawn for y in s.y if y is not None and _usable(y)]
    across = _Axis(min(xs), max(xs), _LEFT, _RIGHT, log_x)
    up = _Axis(min(0, *ys), min(max(ys), ceiling), _BOTTOM, _TOP)
    grid = "".join(f"M{across(x)} {_TOP}V{_BOTTOM}" for x in across.ticks)
    grid += "".join(f"M{_LEFT} {up(y)}H{_RIGHT}" for y in up.ticks)
    parts = [f'<path class="grid" d="{grid}"/><path class="axis" d="M{_LEFT} {_TOP}V{_BOTTOM}H{_RIGHT}"/>']
    parts += [_text(across(x), _BOTTOM + 14, typeset(figure(x, 6))) for x in across.ticks]
    parts += [_text(_LEFT - 4, up(y) + 4, typeset(figure(y, 6)), "end") for y in up.ticks]
    parts.append(_text((_LEFT + _RIGHT) / 2, _BOTTOM + 30, x_title))
    parts.append(f'<g transform="rotate(-90)">{_text(-(_TOP + _BOTTOM) / 2, 10, y_title)}</g>')
    lines, legend = "", ""
    for k, each in enumerate(drawn):
        colour, dashes = _LOOKS[k % len(_LOOKS)][0], _LOOKS[(k + k // len(_LOOKS)) % len(_LOOKS)][1]
        look = f'stroke="{colour}" stroke-width="1.8" stroke-dasharray="{dashes or "none"}"'
        for usable, run in groupby(zip(each.x, each.y, strict=True), lambda point: _usable(point[1])):
            points = [(across(x), max(up(y or 0), -1e4)) for x, y in run if usable]
            lines += f'<polyline {look} points="{" ".join(f"{x},{y}" for x, y in points)}"/>'
            lines += "".join(_dot(x, y, colour, 2.2 if len(each.x) > 1 else 4.5) for x, y in points if each.marked)
        sample = f'<path {look} d="M0 5h22"/>' if len(each.x) > 1 else _dot(11, 5, colour, 4.5)
        legend += f'<span><svg width="22" height="10">{sample}</svg>{escape(each.name)}</span>'
    window = f'y="{_TOP - 4}" width="400" height="{_BOTTOM}" viewBox="0 {_TOP - 4} 400 {_BOTTOM}"'
    parts.append(f'<svg {window} style="overflow:hidden">{lines}</svg>')
    picture = f'<svg viewBox="0 0 400 236" role="img">{"".join(parts)}</svg>'
    return f"<figure>{picture}<figcaption>{legend}</figcaption></figure>"


def _text(x: float, y: float, text: str, anchor: str = "middle") -> str:
    return f'<text x="{x}" y="{y:.1f}" text-anchor="{anchor}">{escape(text)}</text>'


def _dot(x: float, y: float, colour: str, radius: float) -> str:
    return f'<circle cx="{x}" cy="{y}" r="{radius}" fill="{colour}"/>'
