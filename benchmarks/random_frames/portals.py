"""Portal frames: plane ones, and rows of them joined by purlins."""

import math
from random import Random

from benchmarks.random_frames.parts import FRAMING, PIN, bracing, points, section, weather
from benchmarks.random_frames.sample import Sample


def portal(random: Random) -> Sample:
    form = random.choice(("pitched", "pitched", "flat", "mono-pitch", "knee-braced"))
    s, span, height = Sample(f"{form} portal"), random.uniform(5, 14), random.uniform(2.5, 5)
    pitch = {"flat": 0, "mono-pitch": random.uniform(3, 12)}.get(form, random.uniform(3, 25))
    slope, ridged = math.tan(math.radians(pitch)), form in ("pitched", "knee-braced")
    s.warps_round_corners = form == "pitched" and pitch < 15  # where warping passes the apex by default
    knee, apex = ("continuous", None) if s.warps_round_corners else (None, "free")
    s.sections["rafter"] = section(random, FRAMING, 100 + 15 * span)
    s.sections["column"] = s.sections["rafter"] if random.random() < 0.6 else section(random, FRAMING, 100 + 15 * span)
    heights = {"L": height, "R": height + (0 if ridged else slope * span)}
    foot, (roof, wind) = random.choice(("pinned", "pinned", "fixed")), weather(random)
    for side, x, outer in (("L", 0, "bottom"), ("R", span, "top")):
        s.supports[s.node(f"foot{side}", x, 0)] = foot
        s.knees.append(s.node(f"knee{side}", x, heights[side]))
        rails = bracing(random, heights[side], outer)
        s.member(f"column{side}", f"foot{side}", f"knee{side}", "column", bracing=rails, warping_j=knee)
        if wind:
            s.line_load(f"column{side}", "X", wind * random.uniform(0.4, 1))
    purlins = bracing(random, span / (1 + ridged))
    if ridged:
        s.node("apex", span / 2, height + slope * span / 2)
        for side in "LR":
            s.member(f"rafter{side}", f"knee{side}", "apex", "rafter", bracing=purlins, warping_j=apex)
            s.line_load(f"rafter{side}", "gravity" if roof > 0 else "local z", random.choice((1, 1, 0.5)))
    else:
        pinned = ["My"] if foot == "fixed" and random.random() < 0.4 else []
        s.member("rafter", "kneeL", "kneeR", "rafter", bracing=purlins, release_i=pinned, release_j=pinned)
        s.line_load("rafter", "gravity", roof)
    if form == "knee-braced":
        s.sections["strut"] = section(random, ("C", "2C", "box"), 100)
        drop, reach, kind = random.uniform(0.6, 1.0), random.uniform(0.7, 1.2), random.choice(("truss", "frame"))
        for side, x, inward in (("L", 0, 1), ("R", span, -1)):
            low = s.node(f"low{side}", x, height - drop)
            high = s.node(f"high{side}", x + inward * reach, height + slope * reach)
            s.member(f"strut{side}", low, high, "strut", type=kind)
    return s


def building(random: Random) -> Sample:
    """Two or three portals. Supports on the first stand for the bracing of the roof and walls."""
    s = Sample("portals with purlins", plane=False)
    span, height, bay = random.uniform(6, 11), random.uniform(2.8, 4.5), random.uniform(3, 5)
    rise = span / 2 * math.tan(math.radians(random.uniform(8, 22)))
    s.sections = {"frame": section(random, FRAMING, 100 + 15 * span), "purlin": section(random, ("C", "Z"), 170)}
    foot, (roof, wind) = random.choice(("pinned", "fixed")), weather(random)
    count, lines, released = random.choice((2, 2, 3)), random.choice((4, 6)), random.choice((PIN, PIN, []))
    rails = random.choice(([], [{"flange": "both", "at": [0.5]}]))
    sheeting = random.choice(([], [{"flange": "top", "at": points(bay, 1.5, ends=False)}]))
    for k in range(count):
        line = [
            s.node(f"P{k}_{n}", span * n / lines, height + rise * (1 - abs(2 * n / lines - 1)), k * bay)
            for n in range(lines + 1)
        ]
        for side, x, knee in (("L", 0, line[0]), ("R", span, line[-1])):
            s.supports[s.node(f"foot{side}{k}", x, 0, k * bay)] = foot
            s.member(f"column{side}{k}", f"foot{side}{k}", knee, "frame", bracing=rails)
            s.member(f"rafter{side}{k}", knee, line[lines // 2], "frame", warping_j="free")
            s.line_load(f"rafter{side}{k}", "gravity", roof * (1 if 0 < k < count - 1 else 0.5))
            if wind:
                s.line_load(f"column{side}{k}", "X", wind / 2)
        for n, node in enumerate(line):
            if k:
                ends = {"release_i": released, "release_j": released}
                s.member(f"purlin{k}_{n}", f"P{k - 1}_{n}", node, "purlin", bracing=sheeting, **ends)
                s.line_load(f"purlin{k}_{n}", "gravity", roof * 0.05)
            else:
                s.supports[node] = ["uy"]
    return s
