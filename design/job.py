"""Everything that a check is given."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field

from design.lengths.spans import Layout
from design.resistance import SectionResistance
from design.results import MemberResult, Need, Outcome
from design.settings import NO_OVERWRITES, Overwrites, Preferences, StabilityMethod
from frame.forces import StationForces
from frame.loads import LoadCase
from frame.model import Structure


@dataclass(frozen=True)
class Job:
    """Overwritten sections are already in the structure, and live load reductions in the forces."""

    structure: Structure
    forces: StationForces
    preferences: Preferences = field(default_factory=Preferences)
    overwrites: Mapping[str, Overwrites] = field(default_factory=dict)
    cases: Mapping[str, LoadCase] | None = None  # the loads behind the forces; None if another program gave those
    partial: bool = False  # the other program's model held more than this one, such as shells

    def overwrites_of(self, member: str) -> Overwrites:
        return self.overwrites.get(member, NO_OVERWRITES)

    def stability_of(self, member: str) -> StabilityMethod:
        return self.overwrites_of(member).stability or self.preferences.stability


SideCheck = Callable[[Job, Layout, Mapping[str, SectionResistance]], Mapping[str, Outcome]]
"""A check outside the main pass, for the members whose resistances it is given, overwrites applied.

It picks the load sets of its own limit state. While recording it is given one member, and writes the steps of the
governing point.
"""

ConditionRule = Callable[[Job, Layout, Mapping[str, MemberResult]], Mapping[str, Need]]
"""Given the members that pass, what must be true on site for some of them. It looks no farther than the run."""
