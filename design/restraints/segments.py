"""What `lay_out` hands on: each member's cells, with the segments that they lie in and their K factors."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from design.record.steps import Source
from frame.arrays import Floats


class RunMember(NamedTuple):
    """A member within its run. Its point x lies at `origin + sense * x` along the run."""

    member: str
    origin: float
    sense: int  # 1, or -1 when the member points back along the run


class Factor(NamedTuple):
    value: float
    source: Source = "auto"
    reason: str = ""  # for the calculation sheet, such as "sway chart with G = 1.00 and 2.41"


class Segment(NamedTuple):
    """From one restraint to the next, in mm along the run; start < end."""

    start: float
    end: float
    length: float  # for buckling: end - start, or an overwritten length, or 0 under continuous bracing
    free_start: bool = False  # this end is the tip of a cantilever
    free_end: bool = False
    source: Source = "auto"
    reason: str = ""  # for the calculation sheet, such as "from the support at A to a brace of the top flange"

    @property
    def cantilever(self) -> bool:
        return self.free_start or self.free_end


class Hold(NamedTuple):
    """A sideways restraint that lets the section twist: at a point, or all the way between two."""

    start: float
    end: float
    side: int  # 1 on the + flange, -1 on the other, 0 on the centre line


class Prism(NamedTuple):
    """Where a segment is straight and of one section, up to the next prism."""

    start: float
    turn: float = 0.0  # radians towards the + flange, at its start
    rigidities: tuple[float, float, float] | None = None  # lateral EI, GIt and EIw; None for the member's own section
    scale: float = 1.0  # its depth over the member's, negative if it lies the other way up


class Arrival(NamedTuple):
    """A force that reaches the line through a stool, a hanger or a prop."""

    at: float
    height: float  # mm from the centre line towards the + flange: a stool's far end, or 0 for a prop
    lean: float = 0.0  # a pinned prop's length, negative where it stands on the - side


class ForkSegment(NamedTuple):
    """The length between two points that stop a line twisting, or out to a free end, with all that acts within it.

    Positions within it are fractions of its length.
    """

    segment: Segment
    holds: tuple[Hold, ...] = ()
    prisms: tuple[Prism, ...] = (Prism(0.0),)
    arrivals: tuple[Arrival, ...] = ()

    @property
    def plain(self) -> bool:
        """Straight, of one section, and with nothing between its ends."""
        return not self.holds and not self.arrivals and len(self.prisms) == 1


class Cell(NamedTuple):
    """A length of one member with no restraint inside it; start < end, in mm from the member's first node."""

    start: float
    end: float
    y: Segment  # buckling about y
    z: Segment
    top: Segment  # lateral-torsional buckling with the + side of the stronger axis's bending in compression
    bottom: Segment
    K1y: Factor
    K1z: Factor
    K2y: Factor
    K2z: Factor
    sway_y: bool = False  # buckling about y is a sway mode that the analysis did not cover
    sway_z: bool = False
    K_twist: tuple[float, float] = (0.0, 0.0)  # K2y and K2z where the analysis covered the sway, but not its twist
    strong: ForkSegment | None = None  # for bending about the stronger axis; None where an overwrite answers for it
    weak: ForkSegment | None = None


@dataclass(frozen=True)
class MemberLayout:
    run: int
    in_run: RunMember
    cells: tuple[Cell, ...]  # in order, covering the member from node to node
    warnings: tuple[str, ...] = ()
    assumptions: tuple[str, ...] = ()
    spans_y: tuple[Segment, ...] = ()  # its spans between joints for bending about y, without bracing or overwrites
    spans_z: tuple[Segment, ...] = ()
    twist: tuple[Segment, ...] = ()  # between the points that hold both flanges, without overwrites


@dataclass(frozen=True)
class Layout:
    runs: tuple[tuple[RunMember, ...], ...]  # each in order along the run
    members: Mapping[str, MemberLayout]
    axes: Mapping[str, Floats]  # of restraints.geometry.local_axes
    along: Mapping[str, Sequence[tuple[float, str]]] = field(default_factory=dict)  # of restraints.geometry.nodes_along
    meeting: Mapping[str, Sequence[tuple[str, float]]] = field(default_factory=dict)  # by node: members and their x
    lines: "Layout | None" = None
    knees: Sequence[str] = ()  # of a plane frame, which the member method takes as held sideways

    @property
    def straightened(self) -> "Layout":
        """The same with lines for runs: those that carry on past a kink or a step, laid out straight.

        Only there does a segment's start and end lie beyond a kink. Here they stop at it, and the length alone goes on.
        """
        return self.lines or self
