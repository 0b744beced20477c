"""The effective section at a given stress: the gross section, real bends included, less the ineffective parts."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import partial

from design.codes.aisi.sections import widths
from design.codes.aisi.sections.elements import FlatElements, Lipped, elements_of, extreme_fibres
from design.codes.aisi.sections.widths import WHOLE, WidthRange
from design.record.steps import cached, given, note, shown_where, silent
from design.sections.plates.faces import Flat
from design.sections.plates.moduli import as_strips, height, inertia
from design.sections.resistance import Strip
from frame.materials import Material
from frame.sections.properties import moments
from frame.sections.section import Section

Stress = Callable[[Flat], tuple[float, float]]
"""At an element's two edges."""
Lost = dict[Flat, WidthRange]

_MOST_ITERATIONS = 40
_CONVERGED = 1e-5  # of the section's depth


@dataclass(frozen=True, eq=False)
class EffectiveProperties:
    lost: Lost
    A: float
    centroid: complex
    I: float = 0.0  # in bending, about its own neutral axis
    y_c: float = 0.0  # from that axis to the gross section's outer faces
    y_t: float = 0.0


def strips_of(section: Section, effective: EffectiveProperties) -> tuple[Strip, ...]:
    elements = elements_of(section)
    parts = list(elements.corners)
    for flat in elements.flanges:
        a, b = effective.lost.get(flat, WHOLE)
        parts += [(flat.start, flat.at(a), flat.t), (flat.at(b), flat.end, flat.t)]
    return as_strips(parts)


def _introduce(flat: Flat, stresses: tuple[float, float], kind: str) -> None:
    note(f"{flat.name.capitalize()}: {kind}")
    given("w", flat.width, "section", "flat width")
    given("f", max(stresses), "stress", "the largest compression in the element")


def _lipped(pair: Lipped, stress: Stress, material: Material, flanges: tuple[float, float]) -> Lost:
    flange, lip, lost = pair.flange, pair.lip, {}
    stresses, w, t, rigidity = stress(flange), flange.width, flange.t, 1.0
    if (f := max(stresses)) > 0:
        _introduce(flange, stresses, "element with an edge stiffener")
        # 1.3 is for uniform compression. Where the stress changes sign, the lip has only the compressed part to hold.
        compressed = w * f / (f - min(*stresses, 0))
        if compressed < w:
            note("The stress changes sign, so in Ia and n only the compressed part counts as w.")
        rigidity, limit = widths.adequacy(compressed, t, f, material, lip.width, pair.theta)
        if min(stresses) < 0 and rigidity >= 1:
            lost[flange] = widths.stiffened(w, t, stresses, material, flange.outer, flanges)
        elif min(stresses) < 0:
            n = float(widths.exponent(compressed, t, limit))
            lost[flange] = widths.lipped_web(w, t, stresses, material, rigidity, n, flange.outer, flanges)
        elif rigidity <= 1:
            lost[flange] = widths.lipped(w, t, f, material, lip.outer, rigidity, limit)
    if max(stresses := stress(lip)) > 0:
        _introduce(lip, stresses, "edge stiffener")
        width = widths.unstiffened(lip.width, t, stresses, material)
        lost[lip] = (float(widths.d_s(width, min(rigidity, 1))), lip.width)
    return lost


def _unstiffened(flat: Flat, stress: Stress, material: Material) -> Lost:
    _introduce(flat, stresses := stress(flat), "unstiffened element")
    return {flat: (widths.unstiffened(flat.width, flat.t, stresses, material), flat.width)}


def _stiffened(flat: Flat, stress: Stress, material: Material, flanges: tuple[float, float]) -> Lost:
    _introduce(flat, stresses := stress(flat), "stiffened element")
    return {flat: widths.stiffened(flat.width, flat.t, stresses, material, flat.outer, flanges)}


def _lost(elements: FlatElements, stress: Stress, material: Material) -> Lost:
    flanges = elements.flanges
    groups: list[tuple[tuple[Flat, ...], partial[Lost]]] = [
        *(((e.flange, e.lip), partial(_lipped, e, stress, material, flanges[e.flange])) for e in elements.lipped),
        *(((flat,), partial(_unstiffened, flat, stress, material)) for flat in elements.unstiffened),
        *(((flat,), partial(_stiffened, flat, stress, material, flanges[flat])) for flat in elements.stiffened),
    ]
    lost: Lost = {}
    shown: dict[tuple[object, ...], Flat] = {}
    for flats, work in groups:
        stresses = [f for flat in flats for f in stress(flat)]
        if max(stresses) > 0:
            sizes = (size for flat in flats for size in (flat.width, flat.t, *flanges[flat]))
            first = shown.setdefault((work.func, *(round(v, 4) for v in (*stresses, *sizes))), flats[0])
            if first is not flats[0]:
                note(f"{' and '.join(flat.name for flat in flats).capitalize()}: the same as for {first.name}")
            with shown_where(first is flats[0]):
                lost |= work()
    return {flat: (a, b) for flat, (a, b) in lost.items() if b - a > 1e-9}


def _remainder(section: Section, lost: Lost, direction: complex) -> tuple[float, complex, float]:
    """Area, centroid and second moment."""
    A, I = section.gross.A, inertia(section.gross, direction)
    if not lost:
        return A, 0j, I
    gone = moments((flat.at(a), flat.at(b), flat.t) for flat, (a, b) in lost.items())
    area = A - gone.A
    centroid = -gone.A * gone.centroid / area
    I -= inertia(gone, direction) + gone.A * height(gone.centroid, direction) ** 2
    return area, centroid, I - area * height(centroid, direction) ** 2


@cached
def in_compression(section: Section, f: float) -> EffectiveProperties:
    lost = _lost(elements_of(section), lambda _: (f, f), section.material)
    return EffectiveProperties(lost, *_remainder(section, lost, 0j)[:2])


@cached
def in_bending(section: Section, direction: complex, f: float) -> EffectiveProperties:
    """With `f` at the compressed face, or less if the other face yields first. The neutral axis is iterated."""
    elements, material = elements_of(section), section.material
    top, bottom = extreme_fibres(section, direction)

    def about(neutral: float) -> EffectiveProperties:
        slope = min(f / (top - neutral), material.fy / (bottom + neutral))

        def stress(flat: Flat) -> tuple[float, float]:
            face = flat.t / 2 * abs(height(1j * flat.vector, direction)) / flat.width
            start, end = (round(slope * (height(p, direction) + face - neutral), 6) for p in (flat.start, flat.end))
            return start, end

        lost = _lost(elements, stress, material)
        area, centroid, I = _remainder(section, lost, direction)
        return EffectiveProperties(
            lost, area, centroid, I, top - height(centroid, direction), bottom + height(centroid, direction)
        )

    with silent():
        tried = [(0.0, about(0.0))]
        for _ in range(_MOST_ITERATIONS):
            neutral = top - tried[-1][1].y_c
            if abs(neutral - tried[-1][0]) < _CONVERGED * (top + bottom):
                neutral = tried[-1][0]
                break
            tried.append((neutral, about(neutral)))
        else:  # it swings between two of the Specification's cases
            neutral = min(tried[-4:], key=lambda pair: pair[1].I / max(pair[1].y_c, pair[1].y_t))[0]
    given("y_c", top - neutral, "section", "neutral axis to the compressed face, iterated")
    return about(neutral)
