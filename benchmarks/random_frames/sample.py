"""A random frame: its model document, and what a solver must be told besides to model it the same way."""

from dataclasses import dataclass, field
from typing import Any

Table = dict[str, Any]
CASE = "load"


@dataclass
class Sample:
    """In m, kN and mm. It has one load case, so that each member's loads act on one face."""

    form: str
    plane: bool = True
    sections: Table = field(default_factory=dict)
    nodes: dict[str, list[float]] = field(default_factory=dict)
    supports: Table = field(default_factory=dict)
    springs: Table = field(default_factory=dict)
    members: dict[str, Table] = field(default_factory=dict)
    loads: list[Table] = field(default_factory=list)
    knees: list[str] = field(default_factory=list)
    """The nodes of a plane frame at which a column ends at the end of a beam or rafter."""
    forks: list[str] = field(default_factory=list)
    """The ends of a level member whose twist nothing holds. coldframe takes them as forks, and says so."""
    warps_round_corners: bool = False
    """Warping is continuous at every corner, or at none: the oracle cannot mix the two."""

    def node(self, name: str, x: float, z: float, y: float = 0.0) -> str:
        self.nodes[name] = [round(x, 6), round(y, 6), round(z, 6)]
        return name

    def member(self, name: str, first: str, second: str, section: str, **more: Any) -> None:
        self.members[name] = {"nodes": [first, second], "section": section} | {k: v for k, v in more.items() if v}

    def line_load(self, member: str, direction: str, w: float) -> None:
        self.loads.append({"member": member, "direction": direction, "w": round(w, 3)})

    def node_load(self, node: str, **forces: float) -> None:
        self.loads.append({"node": node} | {key: round(value, 3) for key, value in forces.items()})

    def document(self, factor: float = 1.0, stability: str = "both") -> Table:
        """Forces enter through cleats, since web crippling would keep the loads below those that test buckling."""
        return {
            "format": 1,
            "title": self.form,
            "analysis": {"plane": "XZ"} if self.plane else {},
            "preferences": {"generate_combinations": False, "stability": stability},
            "sections": self.sections,
            "nodes": self.nodes,
            "supports": self.supports,
            "springs": self.springs,
            "members": {name: each | {"bearings": [{"cleated": True}]} for name, each in self.members.items()},
            "cases": {CASE: {"type": "other", "loads": self.loads}},
            "combinations": {"ULS": {"factors": {CASE: factor}}},
        }
