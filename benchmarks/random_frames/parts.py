"""Random sections, bracing and wind, for the generators."""

from random import Random

from benchmarks.random_frames.sample import Table

FRAMING = ("2C", "2C", "2C", "C", "C", "sigma", "box")
ANY = ("C", "2C", "Z", "hat", "box", "sigma")
PIN = ["My", "Mz"]
_DEPTHS = (70, 90, 100, 120, 150, 180, 200, 250, 300, 350)


def section(random: Random, shapes: tuple[str, ...], depth: float) -> Table:
    """Near this depth in mm, and within the proportions of EN 1993-1-3 Table 5.1."""
    shape, wanted = random.choice(shapes), depth * random.uniform(0.8, 1.25)
    h = min(_DEPTHS, key=lambda each: abs(each - wanted))
    if shape == "sigma":
        h = max(h, 150)
    b = 5 * round((30 + 0.17 * h) * random.uniform(0.9, 1.2) / 5)
    t = random.choice([each for each in (1.2, 1.5, 2.0, 2.5, 3.0) if max(b / 48, h / 150) <= each <= b / 20])
    found = {"shape": shape, "h": h, "b": b, "t": t, "r": 3, "material": random.choice(("S350GD", "S450GD"))}
    if shape == "box":
        return found | {"t": max(t, 2.0)}
    if shape == "sigma":
        found |= {"h_outer": round(0.2 * h), "h_inner": round(0.44 * h), "recess": 16}
    return found | {"c": round(0.3 * b)}


def points(length: float, spacing: float, ends: bool = True) -> list[float]:
    bays = max(round(length / spacing), 2)
    return [round(k / bays, 6) for k in range(bays + 1) if ends or 0 < k < bays]


def bracing(random: Random, length: float, clad: str = "top") -> list[Table]:
    """None, purlins or rails on the clad flange, those with fly braces, or continuous sheeting."""
    other = "bottom" if clad == "top" else "top"
    at = points(length, random.uniform(0.9, 2.0), ends=random.random() < 0.7)
    purlins, sheeting = {"flange": clad, "at": at}, {"flange": clad, "from": 0, "to": 1}
    flies = {"flange": other, "at": at[1 :: random.choice((2, 3))] or at}
    choices = ([], [purlins], [purlins, flies], [sheeting], [sheeting, flies], [{"flange": "both", "at": at}])
    return random.choices(choices, weights=(2, 4, 3, 2, 1, 1))[0]


def weather(random: Random) -> tuple[float, float]:
    """The load on the roof, positive downward, and the wind along X: gravity, gravity with wind, or uplift."""
    wind = random.choice((-1, 1)) * random.uniform(0.3, 1.0)
    return random.choice(((1.0, 0.0), (1.0, wind), (-1.0, wind)))
