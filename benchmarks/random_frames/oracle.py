"""Asks the independent solver for a frame's buckling factors, with its options set to coldframe's defaults."""

import importlib.util
import sys
from pathlib import Path
from types import ModuleType
from typing import Any, NamedTuple

import numpy as np

from benchmarks.random_frames.sample import CASE, Sample, Table

_UPWARD = 0.1  # the vertical part of a face's normal from which it is the top face
_LEAVES = 0.1  # the share of the squared movement from which a mode leaves the plane
_DIVISIONS = 24  # continuous bracing through a kink needs more than the default
_RADIUS = 0.06  # m, a usual polar radius of gyration, to weigh twist against movement


class Factors(NamedTuple):
    lowest: float  # of any mode
    alpha_cr_op: float | None  # in a plane frame, of the modes that leave its plane


def load_oracle(path: Path) -> ModuleType:
    spec = importlib.util.spec_from_file_location("oracle", path)
    if not (path.is_file() and spec and spec.loader):
        raise ImportError(f"{path} is not a Python file")
    sys.modules[spec.name] = module = importlib.util.module_from_spec(spec)
    spec.loader.exec_module(module)
    return module


def factors(oracle: ModuleType, sample: Sample, factor: float) -> Factors:
    frame = oracle.Frame(sample.document(factor), divisions=_DIVISIONS, **options(sample))
    for count in (4, 16):
        modes = frame.buckle({CASE: factor}, count)
        if leaving := [mode.alpha for mode in modes if not sample.plane or _leaves_plane(mode)]:
            break
    return Factors(min(mode.alpha for mode in modes), min(leaving, default=None))


def _leaves_plane(mode: Any) -> bool:
    """A row holds seven freedoms for each end of an element. Local y is normal to these plane frames."""
    u, v, w, twist = (mode.vector.reshape(-1, 7)[:, :4] ** 2).sum(axis=0)
    out = v + _RADIUS**2 * twist
    share = out / (out + u + w)
    # A channel that twists carries its shear centre along in the plane, so there the oracle's own measure decides.
    return bool(share > _LEAVES or (share > _LEAVES**3 and mode.in_plane < 0.5))


def options(sample: Sample) -> Table:
    """Knees are held sideways but no other corner is, and a pinned foot is a fork."""
    pinned = [node for node, support in sample.supports.items() if support == "pinned"]
    hold = {node: ["uy"] for node in sample.knees} if sample.plane else {node: ["twist"] for node in pinned}
    hold |= {node: ["rx"] for node in sample.forks}
    warping = "continuous" if sample.warps_round_corners else "free"
    return {"corners": "free", "hold": hold, "warping": warping, "za": _heights(sample)}


def _heights(sample: Sample) -> dict[str, float]:
    """Loads act on the top face. On a column they act on the face that they push on, which is the harmful one."""
    found = {}
    for load in sample.loads:
        if member := sample.members.get(load.get("member", "")):
            first, second = (np.array(sample.nodes[node]) for node in member["nodes"])
            column = np.linalg.norm((second - first)[:2]) < _UPWARD * np.linalg.norm(second - first)
            side = -1 if column and load["w"] > 0 else 1  # a column's z, and the wind, lie along X
            found[load["member"]] = side * _depth(sample.sections[member["section"]]) / 2000
    return found


def _depth(section: Table) -> float:
    """Overall, in mm. A hat's lips reach beyond its crown."""
    return section["h"] + (2 * (section["c"] - section["t"]) if section["shape"] == "hat" else 0)
