"""Cantilevers and canopies."""

import math
from random import Random

from benchmarks.random_frames.parts import ANY, FRAMING, bracing, section, weather
from benchmarks.random_frames.sample import Sample


def canopy(random: Random) -> Sample:
    form = random.choice(("cantilever", "propped cantilever", "L canopy", "T canopy"))
    s, reach, height = Sample(form), random.uniform(1.5, 4), random.uniform(2.2, 3.5)
    slope, (roof, wind) = math.tan(math.radians(random.choice((0, 5, 10, 15)))), weather(random)
    s.sections["arm"] = section(random, ANY if form == "cantilever" else FRAMING, 100 + 40 * reach)
    root, tip = s.node("root", 0, height), s.node("tip", reach, height + slope * reach)
    back = reach * random.uniform(0.5, 1) if form == "T canopy" else 0
    start = s.node("back", -back, height - slope * back) if back else root
    s.member("arm", start, tip, "arm", bracing=bracing(random, reach + back))
    s.line_load("arm", "gravity", roof)
    if random.random() < 0.3:
        s.node_load(tip, Fz=-roof * reach / 3)
    if form == "cantilever":
        s.supports[root] = "fixed"
    elif form == "propped cantilever":
        s.sections["prop"], at = section(random, ("C", "box"), 90), reach * random.uniform(0.5, 0.8)
        wall = s.node("wall", 0, height + random.choice((-1, 1)) * random.uniform(1.0, 1.5) + slope * at)
        s.supports = {root: random.choice(("pinned", ["ux", "uy", "uz", "rx", "rz"])), wall: "pinned"}
        s.member("prop", wall, s.node("seat", at, height + slope * at), "prop", type=random.choice(("truss", "frame")))
    else:
        s.sections["post"] = section(random, FRAMING, 120 + 40 * reach)
        s.supports[s.node("foot", 0, 0)] = "fixed"
        s.member("post", "foot", root, "post", bracing=random.choice(([], bracing(random, height, "bottom"))))
        s.knees = [] if back else [root]
        if wind:
            s.line_load("post", "X", wind / 3)
    return s
