"""Builds sections for tests, and reads intermediate values from their calculation records."""

from hypothesis import strategies as st

from design.codes.en1993.sections.cross_section import section_resistance
from design.record.steps import Given, Heading, Note, Step, recording
from design.sections.resistance import SectionOptions
from frame.materials import Material
from frame.sections.shapes import build_section

CHANNEL = {"h": 200, "b": 65, "c": 25, "t": 2, "r": 3}
SIGMA = {"h": 250, "b": 70, "c": 20, "t": 1.5, "r": 2, "h_outer": 50, "h_inner": 110, "recess": 18}


def make(shape, fy=350.0, fu=420.0, holes=(), **dimensions):
    return build_section("S", shape, Material("steel", fy, fu), dimensions, holes)


def resist(section, **options):
    return section_resistance(section, SectionOptions(**options))


def by_widths(section, **options):
    """By effective widths alone, also outside Table 5.1."""
    found = resist(section, **options)
    return found.by_method[0] if found.by_method else found


def sheet(section, action, **options):
    """{note: {symbol: value}} under the heading that ends in `action`. A repeated note gains a ' each time."""
    with recording() as entries:
        resist(section, **options)
    blocks, inside, block = {"": {}}, False, ""
    for entry in entries:
        if isinstance(entry, Heading):
            inside = entry.title.endswith(action)
        elif inside and isinstance(entry, Note):
            block = entry.text.split(":")[0]
            while block in blocks:
                block += "'"
            blocks[block] = {}
        elif inside and isinstance(entry, Given | Step):
            blocks[block][entry.symbol] = entry.value if isinstance(entry, Given) else entry.expression.value
    return blocks


@st.composite
def random_sections(draw, shapes=("C", "Z", "hat", "2C", "sigma", "angle", "box", "I", "T")):
    shape, t = draw(st.sampled_from(shapes)), draw(st.integers(6, 50)) / 10
    h, b = draw(st.integers(150, 350)), draw(st.integers(60, 130))
    size = {"h": h, "b": b, "t": t, "r": draw(st.sampled_from([0, 1, 3.5]))}
    if shape not in ("box", "I", "T"):
        size["c"] = draw(st.sampled_from([0, 14, 21, 27, 38]))
    if shape not in ("box", "T", "angle"):
        size["b2"] = b - draw(st.sampled_from([0, 7]))
    if shape in ("C", "Z", "2C") and size["c"] > 20 and draw(st.booleans()):
        size["d"] = 15
    elif shape in ("Z", "hat"):
        size["lip_angle"] = draw(st.sampled_from([90, 50, 110]))
    if shape == "sigma":
        size |= {"h_outer": 50, "h_inner": h - 128, "recess": 16}
    return make(shape, draw(st.sampled_from([220.0, 350.0, 550.0])), 600.0, **size)
