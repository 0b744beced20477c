"""Compares the direct strength method with effective widths over ordinary lipped C and Z sections.

python benchmarks/methods.py [COUNT]
"""

import random
import statistics
import sys
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass

from design.codes.en1993.sections.cross_section import section_resistance
from design.sections.resistance import SectionOptions, Sense
from frame.materials import GRADES
from frame.sections.section import Section
from frame.sections.shapes import build_section

APART = 0.25
SENSES: dict[str, tuple[Sense, ...]] = {"C": ("My+", "Mz+", "Mz-"), "Z": ("My+", "Mz+")}  # the others mirror these


@dataclass(frozen=True)
class Pair:
    """Ratios are direct strength over effective widths."""

    section: Section
    action: str
    characteristic: float  # N_Rk or M_Rk
    design: float  # Nc_Rd or Mc_Rd, which hold the coupling factors and the plastic reserve

    @property
    def family(self) -> str:
        return f"{self.section.shape} {self.action}"


def ordinary_sections(count: int, seed: int = 1) -> Iterator[Section]:
    """Purlin and stud proportions, within EN 1993-1-3 Table 5.1."""
    choose = random.Random(seed)
    while count:
        h, b, c = choose.randrange(100, 301, 10), choose.randrange(40, 101, 5), choose.randrange(12, 31)
        t, shape = choose.choice((1.0, 1.2, 1.5, 2.0, 2.5, 3.0)), choose.choice("CZ")
        grade = GRADES[choose.choice(("S280GD", "S350GD", "S450GD"))]
        if 1.5 <= h / b <= 5 and 0.2 <= c / b <= 0.45 and b <= 60 * (t - grade.coating) and c >= 6 * t:
            count -= 1
            size = {"h": h, "b": b, "c": c, "t": t, "r": 1.5 * t}
            yield build_section(f"{shape}{h}x{b}x{c}x{t:g} {grade.name}", shape, grade, size)


def pairs(section: Section) -> Iterator[Pair]:
    direct = section_resistance(section, SectionOptions(method="direct strength"))
    widths = section_resistance(section, SectionOptions())
    yield Pair(section, "N", direct.N_Rk / widths.N_Rk, direct.Nc_Rd / widths.Nc_Rd)
    for sense in SENSES[section.shape]:
        a, b = direct.bending[sense], widths.bending[sense]
        yield Pair(section, sense, a.M_Rk / b.M_Rk, a.Mc_Rd / b.Mc_Rd)


def _spread(values: list[float]) -> str:
    return f"{statistics.median(values):.2f} ({min(values):.2f} to {max(values):.2f})"


def _proportions(group: list[Pair]) -> str:
    sizes = [dict(pair.section.dimensions) for pair in group]
    ratios = {f"{a}/{b}": [size[a] / size[b] for size in sizes] for a, b in ("ht", "hb", "bt", "cb")}
    return ", ".join(f"{name} {_spread(values)}" for name, values in ratios.items())


def main(count: int) -> None:
    families = defaultdict(list)
    for section in ordinary_sections(count):
        for pair in pairs(section):
            families[pair.family].append(pair)
    for family, group in sorted(families.items()):
        print(f"{family}: {len(group)} sections")
        for kind in ("characteristic", "design"):
            print(f"  {kind}: {_spread([getattr(pair, kind) for pair in group])}")
            for word, side in (("lower", -1), ("higher", 1)):
                if apart := [pair for pair in group if side * (getattr(pair, kind) - 1) > APART]:
                    worst = max(apart, key=lambda pair: side * getattr(pair, kind)).section.name
                    print(
                        f"    {len(apart)} {word} by more than {APART:.0%}, most of all {worst}: {_proportions(apart)}"
                    )


if __name__ == "__main__":
    main(int(sys.argv[1]) if len(sys.argv) > 1 else 300)
