"""Storage racks: the frame along the aisle, and the braced frame across it."""

from itertools import pairwise
from random import Random

from benchmarks.random_frames.parts import section
from benchmarks.random_frames.sample import Sample


def rack(random: Random) -> Sample:
    return _along_aisle(random) if random.random() < 0.6 else _across_aisle(random)


def _along_aisle(random: Random) -> Sample:
    s, bays, levels = Sample("rack along the aisle"), random.choice((1, 2)), random.choice((2, 3))
    width, lift = random.uniform(1.8, 2.8), random.uniform(1.0, 1.8)
    s.sections = {
        "upright": section(random, ("C", "hat", "box", "2C"), 100),
        "beam": section(random, ("box", "2C"), 110),
    }
    connector = random.choice(({}, {"My": round(random.uniform(40, 200))}))
    foot, held = random.choice(("pinned", "fixed", "sprung")), levels * random.choice((1, 2))
    lacing = [{"flange": "both", "at": [round(k / held, 6) for k in range(1, held + 1)]}]
    for k in range(bays + 1):
        line = [s.node(f"N{k}_{n}", k * width, n * lift) for n in range(levels + 1)]
        s.supports[line[0]] = "fixed" if foot == "fixed" else "pinned"
        if foot == "sprung":
            s.springs[line[0]] = {"ry": 80}
        s.member(f"upright{k}", line[0], line[-1], "upright", bracing=lacing)
        for n in range(1, levels + 1):
            if k:
                s.member(f"beam{k}_{n}", f"N{k - 1}_{n}", line[n], "beam", fixity_i=connector, fixity_j=connector)
                s.line_load(f"beam{k}_{n}", "gravity", random.choice((1, 1, 0.3)))
            else:
                s.node_load(line[n], Fx=0.01 * width * bays)
    return s


def _across_aisle(random: Random) -> Sample:
    s, panels = Sample("rack across the aisle"), random.choice((4, 6))
    depth, rise = random.uniform(0.8, 1.2), random.uniform(0.55, 0.8)
    s.sections = {"upright": section(random, ("C", "hat", "box", "2C"), 100), "lacing": section(random, ("C",), 70)}
    levels = range(2, panels + 1, 2)
    beams = [{"flange": random.choice(("top", "both")), "at": [round(n / panels, 6) for n in levels]}]
    for side, x in (("F", 0), ("B", depth)):
        line = [s.node(f"{side}{n}", x, n * rise) if n % 2 == 0 or side == "B" else "" for n in range(panels + 1)]
        s.supports[line[0]] = "pinned"
        s.member(f"upright{side}", line[0], line[-1], "upright", bracing=beams, mirror=side == "B")
        for n in levels:
            s.node_load(line[n], Fz=-5, Fx=0.1)
    s.knees = [f"F{panels}", f"B{panels}"]
    joint = random.choice(({"type": "truss"}, {"release_i": ["My"], "release_j": ["My"]}))
    zigzag = [*(f"{'FB'[n % 2]}{n}" for n in range(panels + 1)), f"B{panels}"]
    for k, ends in enumerate(pairwise(zigzag)):
        s.member(f"lacing{k}", *ends, "lacing", **joint)
    return s
