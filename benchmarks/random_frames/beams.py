"""Continuous beams, with overhangs, posts and kinks."""

import math
from itertools import accumulate
from random import Random

from benchmarks.random_frames.parts import ANY, FRAMING, bracing, section
from benchmarks.random_frames.sample import Sample


def beam(random: Random) -> Sample:
    if random.random() < 0.2:
        return _cranked(random)
    spans = [random.uniform(2.5, 7) for _ in range(random.choice((1, 2, 2, 3)))]
    on_posts = len(spans) > 1 and random.random() < 0.5
    s = Sample("beam on posts" if on_posts else "continuous beam")
    s.sections["beam"] = section(random, FRAMING if on_posts else ANY, 60 + 25 * max(spans))
    line = [s.node(f"N{k}", x, 3) for k, x in enumerate(accumulate(spans, initial=0))]
    s.supports = {node: ["uy", "uz"] for node in line} | {line[0]: random.choice(("pinned", "pinned", "fixed"))}
    if on_posts:
        s.sections["post"] = section(random, ("C", "2C", "box"), 110)
        head, foot = random.choice(([], ["My"])), random.choice(("pinned", "fixed"))
        for node in line[1:-1]:
            del s.supports[node]
            s.supports[s.node(f"foot{node}", s.nodes[node][0], 0)] = foot
            s.member(f"post{node}", f"foot{node}", node, "post", release_j=head)
    if random.random() < 0.5:
        spans.append(random.uniform(0.8, 2.2))
        line.append(s.node("tip", sum(spans), 3))
    down, seed, mirror = random.choice((1, 1, -1)), random.random(), random.random() < 0.3
    for k, length in enumerate(spans):
        s.member(f"span{k}", line[k], line[k + 1], "beam", bracing=bracing(Random(seed), length), mirror=mirror)
        s.line_load(f"span{k}", "gravity", down * random.choice((1, 1, 0.4)))
        if random.random() < 0.25:
            point = {"P": round(down * length / 2, 2), "at": random.choice((0.3, 0.5, 0.7))}
            s.loads.append({"member": f"span{k}", "direction": "gravity"} | point)
    return s


def _cranked(random: Random) -> Sample:
    s, span = Sample("cranked beam", warps_round_corners=True), random.uniform(4, 9)
    s.sections["beam"] = section(random, FRAMING, 60 + 25 * span)
    s.supports = {s.node("A", 0, 0): "pinned", s.node("C", span, 0): ["uy", "uz"]}
    s.node("B", span / 2, span / 2 * math.tan(math.radians(random.uniform(1, 14))))
    purlins, down = bracing(random, span / 2), random.choice((1, 1, -1))
    for first, second in ("AB", "BC"):
        s.member(first + second, first, second, "beam", bracing=purlins)
        s.line_load(first + second, "gravity", down)
    return s
