"""An effective section cut through a hole of every row. A hole takes only steel that was still effective."""

from collections.abc import Iterable, Iterator
from dataclasses import replace

from design.sections.plates.faces import outline_of
from design.sections.plates.moduli import as_strips, height, inertia
from design.sections.resistance import Strip
from frame.sections.midline import plate_vectors
from frame.sections.properties import Rectangle, moments
from frame.sections.section import Section

_IN_LINE = 0.06  # the sine of the 3 degrees within which plates are one flat, and a little more


def solid(section: Section) -> Section:
    """The same section without its holes."""
    return replace(section, holes=())


def _parts(strips: Iterable[Strip]) -> list[Rectangle]:
    return [(complex(*strip.start), complex(*strip.end), strip.t) for strip in strips]


def _beside(part: Rectangle, hole: Rectangle) -> Iterator[Rectangle]:
    """What a hole leaves of a part."""
    (start, end, t), (near, far, thickness) = part, hole
    width = abs(end - start)
    along = (end - start) / width
    a, b = sorted(((point - start) / along for point in (near, far)), key=lambda point: point.real)
    apart = abs(a.imag + b.imag) / 2 > 0.9 * thickness or abs(b.imag - a.imag) > _IN_LINE * abs(b - a)
    if apart or b.real <= 0 or a.real >= width:
        yield part
        return
    if a.real > 1e-9:
        yield start, start + a.real * along, t
    if b.real < width - 1e-9:
        yield start + b.real * along, end, t


def net_strips(section: Section, strips: Iterable[Strip]) -> tuple[Strip, ...]:
    outline, parts = outline_of(section), _parts(strips)
    for row in section.holes:
        plate, vector = outline.plates[row.plate], plate_vectors(outline)[row.plate]
        centre, half = complex(*outline.points[plate.start]) + row.at * vector, row.width / 2 * vector / abs(vector)
        parts = [left for part in parts for left in _beside(part, (centre - half, centre + half, plate.t))]
    return as_strips(parts)


def area_kept(section: Section, strips: tuple[Strip, ...]) -> float:
    """The share of the strips' area that the holes leave."""
    return moments(_parts(net_strips(section, strips))).A / moments(_parts(strips)).A


def moduli_kept(section: Section, strips: tuple[Strip, ...], direction: complex) -> tuple[float, float]:
    """The same for their moduli, to the compressed fibre and to that in tension."""
    heights = [height(complex(*point), direction) for point in outline_of(section).points]

    def moduli(of: tuple[Strip, ...]) -> tuple[float, float]:
        own = moments(_parts(of))
        I, neutral = inertia(own, direction), height(own.centroid, direction)
        return I / (max(heights) - neutral), I / (neutral - min(heights))

    net, whole = moduli(net_strips(section, strips)), moduli(strips)
    return min(net[0] / whole[0], 1.0), min(net[1] / whole[1], 1.0)
