"""The frame that each seed stands for."""

from random import Random

from benchmarks.random_frames.beams import beam
from benchmarks.random_frames.canopies import canopy
from benchmarks.random_frames.portals import building, portal
from benchmarks.random_frames.racks import rack
from benchmarks.random_frames.sample import Sample
from benchmarks.random_frames.trusses import truss
from benchmarks.random_frames.walls import wall

KINDS = {
    "Portals": portal,
    "Portals in 3D": building,
    "Trusses": truss,
    "Canopies": canopy,
    "Continuous beams": beam,
    "Stud walls": wall,
    "Racks": rack,
}
_ROUND = (portal, truss, canopy, beam, wall, rack) * 2 + (portal, beam, building)


def draw(seed: int) -> tuple[str, Sample]:
    """The kind and the frame. Kinds take turns, and the slowest comes least often."""
    generator = _ROUND[seed % len(_ROUND)]
    return next(kind for kind, each in KINDS.items() if each is generator), generator(Random(seed))
