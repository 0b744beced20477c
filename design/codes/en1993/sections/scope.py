"""What EN 1993-1-3 5.1 and 5.2 let an effective section count, and where its rules stop being valid."""

from collections.abc import Iterator
from dataclasses import replace

from design.sections.plates.elements import Edge, Elements, NotCovered, classify
from design.sections.plates.faces import Face, Flat, outline_of, supports, without_lips
from frame.sections.midline import bends
from frame.sections.section import Section

_SLACK = 1 + 1e-9  # a ratio exactly at its limit is within it
_FOLD_RATIOS = (("c", 0.2, 0.6), ("d", 0.1, 0.3))  # of a lip and a return, to the flange


def counted_elements(section: Section) -> tuple[Elements, list[str]]:
    """The elements without the lips too weak to count, and why each is left out. Raises NotCovered."""
    drawn, reasons = classify(section), []
    counted = Elements(drawn.internal, list(drawn.outstands))
    for edge in drawn.edges:
        count, reason = _sound_folds(edge)
        if reason:
            reasons.append(reason)
        if count:
            counted.edges.append(replace(edge, folds=edge.folds[:count]))
        else:
            counted.outstands.append(edge.flange)
    for face in drawn.internal:
        for fold in face.folds:
            _check_depth(face, fold)
    return counted, list(dict.fromkeys(reasons))


def _sound_folds(edge: Edge) -> tuple[int, str]:
    for count, (fold, (symbol, least, _)) in enumerate(zip(edge.folds, _FOLD_RATIOS, strict=False)):
        what, ratio = ("lip", "return")[count], fold.outer / edge.flange.outer
        if ratio * _SLACK < least:
            return count, f"A {what} with {symbol}/b = {ratio:.3f} is ignored: EN 1993-1-3 5.2 asks for {least}."
        if not supports(edge.flats[count].vector, fold.vector):
            return count, f"A {what} bent outside 45 to 135 degrees is ignored (EN 1993-1-3 5.5.3.2)."
    return len(edge.folds), ""


def _check_depth(face: Face, fold: range) -> None:
    """The spring model credits even a groove of no depth with a share of the plate, so it needs a floor."""
    flat = face.flats[fold[0]]
    if abs((flat.vector / face.vector).imag) * abs(face.vector) * _SLACK < 2 * flat.t:
        raise NotCovered(f"the stiffener at {flat.name} is less than 2 t deep")


def proportion_warnings(elements: Elements) -> list[str]:
    """Table 5.1 and 5.2(2), on outer dimensions."""
    limits: list[tuple[Flat, str, float]] = [(flat, "b", 50) for flat in elements.outstands]
    limits += [(flat, "b", 500) for face in elements.internal for flat in face.flats]
    ratios = []
    for edge in elements.edges:
        limits += zip(edge.flats, "bcd", (60, 50) if len(edge.folds) == 1 else (90, 60, 50), strict=False)
        for fold, (symbol, _, most) in zip(edge.folds, _FOLD_RATIOS, strict=False):
            ratios.append((fold.name, f"{symbol}/b", fold.outer / edge.flange.outer, most))
    ratios += [(flat.name, f"{symbol}/t", flat.outer / flat.t, most) for flat, symbol, most in limits]
    names: dict[str, list[str]] = {}
    for name, symbol, ratio, most in ratios:
        if ratio > most * _SLACK:
            names.setdefault(f"{symbol} = {ratio:.3g} exceeds {most}", []).append(name)
    return [
        f"{excess} ({', '.join(where)}): outside EN 1993-1-3 Table 5.1, so the resistance needs tests to confirm it."
        for excess, where in names.items()
    ]


def range_warnings(section: Section) -> Iterator[str]:
    """The limits on material, thickness and radius, which hold for every method."""
    outline, material = outline_of(section), section.material
    if material.warning:
        yield material.warning
    for t in sorted({plate.t for plate in outline.plates}):
        if not 0.45 <= t * _SLACK <= 15 * _SLACK**2:
            yield f"The core thickness of {t:.3g} mm is outside the 0.45 to 15 mm of EN 1993-1-3 3.2.4."
    if max(outline.radii) > 0.04 * outline.plates[0].t * material.E / material.fy:
        yield "The inner radius exceeds 0.04 t E/fy, so EN 1993-1-3 5.1 asks for tests to confirm the resistance."


def corners_matter(section: Section) -> bool:
    """5.1(3): corners may be taken as sharp if r ≤ 5 t and r ≤ 0.10 bp, bp being that of each web and flange."""
    r = max((bend.r for bend in bends(outline_of(section)).values()), default=0.0)
    return any(r > _SLACK * min(5 * face.flats[0].t, 0.1 * abs(face.vector)) for face in without_lips(section))
