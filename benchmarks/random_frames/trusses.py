"""Plane trusses with continuous chords."""

from random import Random

from benchmarks.random_frames.parts import section
from benchmarks.random_frames.sample import Sample, Table


def truss(random: Random) -> Sample:
    form = random.choice(("Pratt", "Warren", "pitched"))
    s, span, panels = Sample(f"{form} truss"), random.uniform(5, 13), random.choice((4, 4, 6))
    depth = span / (random.uniform(4, 7) if form == "pitched" else random.uniform(8, 13))
    s.sections = {"chord": section(random, ("C", "2C", "box", "hat"), 110), "web": section(random, ("C", "box"), 80)}
    bottom = [s.node(f"B{k}", span * k / panels, 0) for k in range(panels + 1)]
    s.supports = {bottom[0]: "pinned", bottom[-1]: ["uy", "uz"]}
    ties = random.choice(([], [], [{"flange": "bottom", "at": [0.5]}], [{"flange": "both", "at": [0.25, 0.5, 0.75]}]))
    s.member("bottom", bottom[0], bottom[-1], "chord", bracing=ties)
    half = panels // 2
    if form == "pitched":
        inner = [s.node(f"T{k}", span * k / panels, depth * (1 - abs(k / half - 1))) for k in range(1, panels)]
        top, purlins = [bottom[0], *inner, bottom[-1]], _purlins(random, half)
        chords = {"topL": (top[0], top[half]), "topR": (top[-1], top[half])}
        webs = [(bottom[k], top[k]) for k in range(1, panels)]
        webs += [(top[k], bottom[k + (1 if k < half else -1)]) for k in range(1, panels) if k != half]
    elif form == "Pratt":
        top = [s.node(f"T{k}", span * k / panels, depth) for k in range(panels + 1)]
        chords, purlins = {"top": (top[0], top[-1])}, _purlins(random, panels)
        webs = list(zip(bottom, top, strict=True))
        webs += [(top[k], bottom[k + 1]) if k < half else (bottom[k], top[k + 1]) for k in range(panels)]
        s.knees = [top[0], top[-1]]
    else:
        top = [s.node(f"T{k}", span * (k + 0.5) / panels, depth) for k in range(panels)]
        chords, purlins = {"top": (top[0], top[-1])}, _purlins(random, panels - 1)
        webs = [(bottom[k + side], top[k]) for k in range(panels) for side in (0, 1)]
    down, on_nodes = random.choice((1, 1, -1)), random.random() < 0.4
    for name, ends in chords.items():
        s.member(name, *ends, "chord", bracing=purlins, warping_i="free", warping_j="free")
        if not on_nodes:
            s.line_load(name, "gravity", down)
    for node in top if on_nodes else ():
        s.node_load(node, Fz=-down * span / panels)
    joint = random.choice(({"type": "truss"}, {"release_i": ["My"], "release_j": ["My"]}, {}))
    if form == "Warren" and joint.get("type") == "truss":
        s.forks = [top[0], top[-1]]
    for k, ends in enumerate(webs):
        s.member(f"web{k}", *ends, "web", warping_i="free", warping_j="free", **joint)
    return s


def _purlins(random: Random, panels: int) -> list[Table]:
    at = [round(k / panels, 6) for k in range(panels + 1)]
    choices = ({"at": at}, {"at": at}, {"at": sorted({*at[::2], 1.0})}, {"from": 0, "to": 1})
    return [{"flange": random.choice(("top", "top", "both"))} | random.choice(choices)]
