"""Station forces: what an analysis hands to design, whoever ran it."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property

import numpy as np

from frame import paging
from frame.arrays import Flags, Floats, Indices
from frame.loads import Combination


@dataclass(frozen=True)
class LoadSet:
    """One solved state. A combination has several when its imperfection or its envelope has several senses."""

    name: str  # unique; the first set of a combination bears the combination's own name
    combination: Combination
    variant: str = ""  # such as "sway +X"
    envelope: bool = False  # extremes that do not occur together, so the diagram's shape means nothing
    alpha_cr: float | None = None  # infinity when nothing is in compression; None when not computed
    idle_ties: frozenset[str] | None = field(default=None, repr=False)  # slack, and no hindrance to buckling
    lifted: frozenset[str] = field(default=frozenset(), repr=False)  # the supports that the structure has left


def as_index(rows: Sequence[int]) -> slice | list[int]:
    """Load sets that follow each other become a slice, which is much the quicker to read."""
    together = len(rows) and list(rows) == list(range(rows[0], rows[0] + len(rows)))
    return slice(rows[0], rows[-1] + 1) if together else list(rows)


def _side_by_side(values: Floats, rows: slice | list[int], stations: Sequence[slice]) -> Floats:
    if values.nbytes <= paging.LARGE or not (isinstance(rows, slice) and values.flags.c_contiguous):
        return np.ascontiguousarray(np.concatenate([values[:, rows, own] for own in stations], axis=2))
    # A file is read once from end to end. Member by member, each of its pages would be fetched again and again.
    wanted = np.concatenate([np.arange(own.start, own.stop) for own in stations])
    return np.array([quantity[rows].take(wanted, axis=1) for quantity in values])


@dataclass(frozen=True, eq=False)
class StationForces:
    """The forces of all members side by side, in local axes, with Vz = dMy/dx and Vy = dMz/dx.

    All load sets share the stations. Those of a member ascend, and x appears twice where a force jumps. They lie close
    enough for a cubic through the moments and shears of two neighbours to give the moment between them.
    Large arrays lie in a file (`frame.paging`), so read a part of them at a time, and never copy the whole.
    """

    load_sets: tuple[LoadSet, ...]
    members: tuple[str, ...]
    first: Indices  # member k has the stations first[k]:first[k + 1], at least two
    x: Floats  # (stations,) from the member's first node
    values: Floats  # (6, load sets, stations) in the order of model.FORCES
    displacements: Floats | None = None  # (3, load sets, stations): the axis's total movement along local x, y, z
    second_order: bool = False
    imperfect: bool = False  # sway imperfections or notional loads acted in every ultimate combination that needs them

    @cached_property
    def index(self) -> dict[str, int]:
        return {name: k for k, name in enumerate(self.members)}

    @cached_property
    def envelope(self) -> Flags:
        return np.array([each.envelope for each in self.load_sets], dtype=bool)

    def stations(self, member: str) -> slice:
        k = self.index[member]
        return slice(int(self.first[k]), int(self.first[k + 1]))

    def rows(self, limit_state: str) -> list[int]:
        return [row for row, each in enumerate(self.load_sets) if each.combination.limit_state == limit_state]

    def select(self, rows: Sequence[int]) -> "StationForces":
        """The same members under some of the load sets."""

        def picked(values: Floats) -> Floats:
            return paging.by_load_sets((len(values), len(rows), len(self.x)), (values[:, row] for row in rows))

        return replace(
            self,
            load_sets=tuple(self.load_sets[row] for row in rows),
            values=picked(self.values),
            displacements=None if self.displacements is None else picked(self.displacements),
        )

    def part(self, members: Sequence[str], rows: Sequence[int]) -> "StationForces":
        """Some members under some load sets, without displacements."""
        stations = [self.stations(member) for member in members]
        return replace(
            self,
            load_sets=tuple(self.load_sets[row] for row in rows),
            members=tuple(members),
            first=np.cumsum([0, *(own.stop - own.start for own in stations)]),
            x=np.concatenate([self.x[own] for own in stations]),
            values=_side_by_side(self.values, as_index(rows), stations),
            displacements=None,
        )


@dataclass(frozen=True, eq=False)
class Solution:
    """A whole analysis. Node results are (load sets, 6) in global axes, and absent when forces came from a file."""

    forces: StationForces
    displacements: Mapping[str, Floats] = field(default_factory=dict)
    reactions: Mapping[str, Floats] = field(default_factory=dict)
    warnings: tuple[str, ...] = ()
    assumptions: tuple[str, ...] = ()
    unbalanced: frozenset[str] = frozenset()  # the nodes at which a file's moments are not in equilibrium
    # By combination that leans only one way along an axis: what that lean changes each support's Fz by, in first order.
    one_way: Mapping[str, Floats] = field(default_factory=dict)
