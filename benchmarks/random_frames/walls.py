"""Stud walls: one stud across the wall, or several in space between their tracks."""

from random import Random

from benchmarks.random_frames.parts import points, section
from benchmarks.random_frames.sample import Sample, Table


def wall(random: Random) -> Sample:
    height, wind = random.uniform(2.4, 4.5), random.choice((-1, 0, 1)) * random.uniform(0.2, 1)
    stud, boards = section(random, ("C", "C", "C", "2C", "sigma", "Z"), 40 * height), _boards(random, height)
    axial = random.uniform(3, 20)
    if random.random() < 0.5:
        s = Sample("stud", sections={"stud": stud})
        s.supports = {s.node("foot", 0, 0): "pinned", s.node("head", 0, height): ["ux", "uy"]}
        s.member("stud", "foot", "head", "stud", bracing=boards)
        s.node_load("head", Fz=-axial, My=axial * random.choice((0, 0.03)))
        if wind:
            s.line_load("stud", "X", wind)
        return s
    s = Sample("stud wall", plane=False, sections={"stud": stud, "track": section(random, ("C", "box"), stud["h"])})
    count, noggings = random.choice((3, 4)), random.random() < 0.5
    for k in range(count):
        s.supports[s.node(f"foot{k}", 0, 0, 0.6 * k)] = "pinned"
        s.supports[s.node(f"head{k}", 0, height, 0.6 * k)] = ["ux"] if k else ["ux", "uy"]
        s.member(f"stud{k}", f"foot{k}", f"head{k}", "stud", bracing=[] if noggings else boards)
        s.node_load(f"head{k}", Fz=-axial * random.uniform(0.6, 1))
        if wind:
            s.line_load(f"stud{k}", "X", wind)
        if noggings:
            s.node(f"middle{k}", 0, height / 2, 0.6 * k)
        if noggings and k:
            s.member(f"nogging{k}", f"middle{k - 1}", f"middle{k}", "track", angle=90)
    s.member("track", "head0", f"head{count - 1}", "track", angle=90)
    return s


def _boards(random: Random, height: float) -> list[Table]:
    lined = {"flange": random.choice(("top", "bottom")), "from": 0, "to": 1}
    battens = {"flange": "top", "at": points(height, 0.6)}
    blocked = {"flange": "both", "at": points(height, random.uniform(1.2, 2), ends=False)}
    return random.choice(([], [lined], [battens], [blocked], [lined, blocked]))
