"""Which lips, stiffeners and corners an effective section counts: EN 1993-1-3 5.1 and 5.2."""

from dataclasses import replace

from design.sections.plates.elements import Edge, NotCovered, PlateElements, classify
from design.sections.plates.faces import Face, outline_of, supports, without_lips
from frame.sections.midline import bends
from frame.sections.section import Section

SLACK = 1 + 1e-9  # a ratio exactly at its limit is within it
FOLD_RATIOS = (("c", 0.2, 0.6), ("d", 0.1, 0.3))  # of a lip and a return, to the flange


def counted_elements(section: Section) -> tuple[PlateElements, list[str]]:
    """The elements without the lips too weak to count, and why each is left out. Raises NotCovered."""
    drawn, reasons = classify(section), []
    counted = PlateElements(drawn.internal, list(drawn.outstands))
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
    for count, (fold, (symbol, least, _)) in enumerate(zip(edge.folds, FOLD_RATIOS, strict=False)):
        what, ratio = ("lip", "return")[count], fold.outer / edge.flange.outer
        if ratio * SLACK < least:
            return count, f"A {what} with {symbol}/b = {ratio:.3f} is ignored: EN 1993-1-3 5.2 asks for {least}."
        if not supports(edge.flats[count].vector, fold.vector):
            return count, f"A {what} bent outside 45 to 135 degrees is ignored (EN 1993-1-3 5.5.3.2)."
    return len(edge.folds), ""


def _check_depth(face: Face, fold: range) -> None:
    """The spring model credits even a groove of no depth with a share of the plate, so it needs a floor."""
    flat = face.flats[fold[0]]
    if abs((flat.vector / face.vector).imag) * abs(face.vector) * SLACK < 2 * flat.t:
        raise NotCovered(f"the stiffener at {flat.name} is less than 2 t deep")


def corners_matter(section: Section) -> bool:
    """5.1(3): corners may be taken as sharp if r ≤ 5 t and r ≤ 0.10 bp, bp being that of each web and flange."""
    r = max((bend.r for bend in bends(outline_of(section)).values()), default=0.0)
    return any(r > SLACK * min(5 * face.flats[0].t, 0.1 * abs(face.vector)) for face in without_lips(section))
