"""A sheet to draw on, with the marks of a structural sketch. Points are in pixels, with y downward."""

import math
from collections.abc import Iterable, Sequence
from html import escape
from itertools import pairwise

Point = tuple[float, float]

WIDTH = 720
INK, GREY, PALE, WHITE = "#1b2430", "#66727f", "#c5ccd4", "#fff"
RED, BLUE, GREEN = "#c8380f", "#0b5394", "#1d7a46"  # the top flange is red and the bottom one blue, as in the report
SHADE = "#dce8f4"


def between(a: Point, b: Point, share: float) -> Point:
    return a[0] + share * (b[0] - a[0]), a[1] + share * (b[1] - a[1])


def moved(point: Point, right: float, down: float) -> Point:
    return point[0] + right, point[1] + down


def placed(outline: Iterable[Point], origin: Point, clockwise: float = 0) -> list[Point]:
    """An outline turned about its own (0, 0) by some degrees, and put down at `origin`."""
    cos, sin = math.cos(math.radians(clockwise)), math.sin(math.radians(clockwise))
    return [moved(origin, x * cos - y * sin, x * sin + y * cos) for x, y in outline]


def channel(depth: float, width: float, lip: float) -> list[Point]:
    """A lipped channel from its top lip to its bottom one, with (0, 0) in the middle of its web."""
    top = [(width, lip - depth / 2), (width, -depth / 2), (0, -depth / 2)]
    return top + [(x, -y) for x, y in reversed(top)]


def _listed(points: Iterable[Point]) -> str:
    return " ".join(f"{x:.1f},{y:.1f}" for x, y in points)


class Canvas:
    def __init__(self, height: int, title: str) -> None:
        self._marks = [
            f'<svg xmlns="http://www.w3.org/2000/svg" width="{WIDTH}" height="{height}" viewBox="0 0 {WIDTH} {height}"'
            ' font-family="Helvetica, Arial, sans-serif" font-size="13" role="img">',
            f"<title>{escape(title)}</title>",
            f'<rect width="{WIDTH}" height="{height}" fill="{WHITE}"/>',
        ]

    def svg(self) -> str:
        return "\n".join([*self._marks, "</svg>\n"])

    def line(self, points: Iterable[Point], colour: str = INK, width: float = 1.2, dashed: bool = False) -> None:
        dashes = ' stroke-dasharray="4 3"' if dashed else ""
        look = f'fill="none" stroke="{colour}" stroke-width="{width:g}" stroke-linejoin="round"{dashes}'
        self._marks.append(f'<polyline points="{_listed(points)}" {look}/>')

    def area(self, points: Iterable[Point], fill: str, edge: str = "none") -> None:
        self._marks.append(f'<polygon points="{_listed(points)}" fill="{fill}" stroke="{edge}"/>')

    def box(self, corner: Point, width: float, height: float, fill: str, edge: str = "none") -> None:
        self.area(placed([(0, 0), (width, 0), (width, height), (0, height)], corner), fill, edge)

    def dot(self, at: Point, fill: str = INK, edge: str = "none", radius: float = 4) -> None:
        look = f'fill="{fill}" stroke="{edge}" stroke-width="1.5"'
        self._marks.append(f'<circle cx="{at[0]:.1f}" cy="{at[1]:.1f}" r="{radius:g}" {look}/>')

    def text(self, at: Point, words: str, colour: str = INK, anchor: str = "middle", bold: bool = False) -> None:
        """`at` is on the baseline of the first line."""
        look = f'fill="{colour}" text-anchor="{anchor}"' + (' font-weight="bold"' if bold else "")
        for row, line in enumerate(words.split("\n")):
            self._marks.append(f'<text x="{at[0]:.1f}" y="{at[1] + 16 * row:.1f}" {look}>{escape(line)}</text>')

    def arrow(self, points: Sequence[Point], colour: str = INK) -> None:
        (x0, y0), (x1, y1) = points[-2:]
        head = placed([(2, 0), (-8, -4), (-8, 4)], (x1, y1), math.degrees(math.atan2(y1 - y0, x1 - x0)))
        self.line(points, colour, 1.6)
        self.area(head, colour)

    def pin(self, at: Point) -> None:
        self.area(placed([(0, 0), (-8, 13), (8, 13)], at), WHITE, INK)
        self.line(placed([(-13, 13), (13, 13)], at))

    def cross(self, at: Point, colour: str) -> None:
        """A brace that acts out of the page."""
        self.line(placed([(-5, -5), (5, 5)], at), colour, 2.2)
        self.line(placed([(-5, 5), (5, -5)], at), colour, 2.2)

    def lengths(self, y: float, ends: Sequence[float], colour: str = INK, labels: Sequence[str] = ()) -> None:
        """A row of dimension lines, end to end."""
        self.line([(ends[0], y), (ends[-1], y)], colour, 1.6)
        for x in ends:
            self.line([(x, y - 6), (x, y + 6)], colour, 1.6)
        for (start, end), label in zip(pairwise(ends), labels, strict=False):
            self.text(((start + end) / 2, y - 6), label, colour)
