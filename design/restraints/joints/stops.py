"""A stop: how firmly one joint of a run is held in one direction."""

import math
from typing import Literal, NamedTuple

from design.restraints.geometry.runs import Run
from frame.model import Vector

Firmness = Literal["fixed", "held", "elastic", "resting", "loose", "free"]
"""Fixed in space; held by a truss, a floor or a frame that may sway; on a spring or a stiffer beam. The other three
are ends only: on a member that is not itself held, meeting only the ends of others, or meeting nothing."""
FIRM: tuple[Firmness, ...] = ("fixed", "held", "elastic")
UNHELD: tuple[Firmness, ...] = ("resting", "loose", "free")
TIP: tuple[Firmness, ...] = ("loose", "free")


class Stop(NamedTuple):
    kind: Firmness
    spring: float = math.inf


Stops = dict[tuple[Run, Vector], dict[int, Stop]]
"""By run and unsigned direction of movement, and then by the index of the joint."""
