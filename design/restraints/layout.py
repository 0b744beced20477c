"""Each member's unbraced lengths and K factors: from connectivity, then bracing, then overwrites."""

from bisect import bisect_left, bisect_right
from collections import deque
from dataclasses import replace
from itertools import pairwise
from operator import attrgetter
from typing import NamedTuple

from design.inputs.job import Job
from design.restraints.bracing import symmetric_points
from design.restraints.connectivity import Connectivity, Piece, inner_joints, piece_at
from design.restraints.factors import Factors
from design.restraints.forks import ForkSpans
from design.restraints.lines import Leg, Line
from design.restraints.marks import SLIVER, Mode
from design.restraints.runs import Network
from design.restraints.segments import Cell, Factor, ForkSegment, Layout, MemberLayout, RunMember, Segment
from design.restraints.vectors import dot, line, scaled
from frame.model import Structure, Vector

PLANE_FRAME = "Out of its plane, the frame is taken as held at its supports, its knees and its bracing."
UNHELD = (
    "Members join it from the side but lead to no bracing or support that way, so they do not shorten Lz. "
    "If sheeting or a deck holds them, state that as the member's bracing."
)
FORKS = (
    "The ends of a run, and the supports and rigidly joined beams that hold it sideways, are taken to stop it twisting."
)
_START, _END = attrgetter("span.start"), attrgetter("span.end")
_SECOND_ORDER = Factor(1.0, "auto", "the second-order analysis covers sway")
_BETWEEN_POINTS = Factor(1.0, "auto", "between the points that the overwritten length implies")


class _Known(NamedTuple):
    structure: Structure
    connectivity: Connectivity
    forks: ForkSpans
    members: dict[tuple[object, ...], tuple[MemberLayout, MemberLayout]]  # along its run, and along its line


_LATEST: deque[_Known] = deque(maxlen=1)
"""The work on the last structure. A recheck or a calculation sheet asks again with little or nothing changed."""


def lay_out(job: Job) -> Layout:
    known = next((each for each in tuple(_LATEST) if _same(each.structure, job.structure)), None)
    if known is None:
        connectivity = Connectivity(job.structure)
        _LATEST.append(known := _Known(job.structure, connectivity, ForkSpans(connectivity), {}))
    network, lines = known.connectivity.network, known.connectivity.lines
    analysis = job.preferences.p_delta_done, job.forces.second_order and job.forces.imperfect
    numbers = {run: number for number, run in enumerate(network.runs)}
    members, axes = {}, dict(network.axes)
    for number, path in enumerate(lines):
        for leg in path.legs:
            for link in leg.run.links:
                key = link.member, job.overwrites.get(link.member), analysis
                if key not in known.members:
                    whole = _member(job, known, number, leg, leg.link(link))
                    known.members[key] = _within_run(whole, path, leg, numbers[leg.run], link), whole
                members[link.member] = known.members[key]
                if leg.bend is not None:
                    axes[link.member] = axes[link.member] @ leg.bend
    in_runs, in_lines = ({name: members[name][k] for name in job.structure.members} for k in (0, 1))
    knees = list(filter(known.connectivity.frame.is_knee, network.meeting)) if network.normals else []
    joints = network.along, network.meeting
    straightened = Layout(tuple(path.links for path in lines), in_lines, axes, *joints)
    return Layout(tuple(run.links for run in network.runs), in_runs, network.axes, *joints, straightened, knees)


def _within_run(whole: MemberLayout, path: Line, leg: Leg, number: int, link: RunMember) -> MemberLayout:
    """With distances along the member's run, and its spans cut off at the run's ends."""
    if len(path.legs) == 1:
        return whole if whole.run == number else replace(whole, run=number)

    def cut(span: Segment) -> Segment:
        start, end = sorted(min(max((at - leg.origin) * leg.sense, 0.0), leg.run.length) for at in span[:2])
        free_start, free_end = (span.free_start, span.free_end)[:: leg.sense]
        return span._replace(start=start, end=end, free_start=free_start, free_end=free_end)

    cells = tuple(c._replace(y=cut(c.y), z=cut(c.z), top=cut(c.top), bottom=cut(c.bottom)) for c in whole.cells)
    y, z, twist = (tuple(map(cut, spans[:: leg.sense])) for spans in (whole.spans_y, whole.spans_z, whole.twist))
    return replace(whole, run=number, in_run=link, cells=cells, spans_y=y, spans_z=z, twist=twist)


def _same(a: Structure, b: Structure) -> bool:
    """Equal, and in the same order, which decides how runs are numbered and which way they point."""
    return a == b and list(a.members) == list(b.members)


def _member(job: Job, known: _Known, number: int, leg: Leg, link: RunMember) -> MemberLayout:
    """With distances along the member's line."""
    connectivity, own = known.connectivity, job.overwrites_of(link.member)
    network, path = connectivity.network, connectivity.lines[number]
    bar, length = network.bars[link.member], job.structure.lengths[link.member]
    low, high = sorted((link.origin, link.origin + link.sense * length))
    braced = any(each.run in network.braced for each in path.legs)

    def pieces(mode: Mode, ratio: float | None = None, name: str = "") -> list[Piece]:
        found = connectivity.pieces(path, mode)
        found = found[bisect_right(found, low + 1e-6, key=_END) : bisect_left(found, high - 1e-6, key=_START)]
        return found if ratio is None else _overwritten(found, low, high, ratio, name)

    # Buckling about y moves the member along z.
    up, across = leg.straightened(bar.z), leg.straightened(bar.y)
    along_z, along_y = line(up), line(across)
    y = pieces(Mode("flexural", along_z), own.Ly_ratio, "Ly_ratio")
    z = pieces(Mode("flexural", along_y), own.Lz_ratio, "Lz_ratio")
    wide = job.structure.section_of(link.member).gross.wide
    sideways, minor = (along_z, "Ly_ratio") if wide else (along_y, "Lz_ratio")
    source = minor if own.LLT_ratio is None else "LLT_ratio"
    sides = (up, scaled(up, -1)) if braced and not wide else (None, None)
    top, bottom = (pieces(Mode("lateral", sideways, side), getattr(own, source), source) for side in sides)
    twisting, flanges = Mode("twist", sideways, sides[0]), Mode("twist", along_y, up if braced else None)

    def between_forks(at: float, stated: Segment) -> tuple[ForkSegment | None, ForkSegment | None]:
        """For bending about the stronger and the weaker axis."""
        strong = known.forks.around(path, twisting, across if wide else up, link.member, at)
        weak = known.forks.around(path, flanges, up, link.member, at) if wide else strong
        if stated.source != "overwrite":
            return strong, weak
        if stated.length <= length * 1.001 or strong is None:
            return None, ForkSegment(stated)
        # The stated length reaches into the neighbours, whose loads and sections count. It may be shorter than ours.
        ours = max(piece_at(pieces(Mode("lateral", sideways, side)), at).span.length for side in sides)
        shortened = strong.span.length * min(stated.length / (ours or stated.length), 1)
        return strong._replace(span=strong.span._replace(length=shortened, source="overwrite")), ForkSegment(stated)

    done = job.preferences.p_delta_done
    covered = done
    if covered is None:  # sway imperfections lean the columns, and disturb nothing else
        covered = job.forces.second_order and job.forces.imperfect and leg.run.column
    covered_y, covered_across = (covered and not network.out_of_plane(axis) for axis in (bar.z, bar.y))
    cells = []
    warnings: dict[str, None] = {}
    forks = pieces(flanges) if wide and braced else []
    cuts = _cuts([piece.span.end for each in (y, z, top, bottom, forks) for piece in each[:-1]], low, high)
    for start, end in pairwise(cuts):
        middle = (start + end) / 2
        in_y, in_z, above, below = (piece_at(each, middle) for each in (y, z, top, bottom))
        K1y, K2y, sway_y = _factors(covered_y, in_y.factors, own.K1y, own.K2y)
        # Bracing takes the sideways second-order effect out of the analysis, also beyond the last brace.
        overhang = braced and (in_z.span.free_start or in_z.span.free_end)
        K1z, K2z, sway_z = _factors(covered_across and (bool(done) or not overhang), in_z.factors, own.K1z, own.K2z)
        K_twist = in_y.factors.K2.value * (K2y is _SECOND_ORDER), in_z.factors.K2.value * (K2z is _SECOND_ORDER)
        x = (start - low, end - low) if link.sense > 0 else (high - end, high - start)
        x = (x[0], length if x[1] > length - 1e-6 else x[1])
        spans, K = (in_y.span, in_z.span, above.span, below.span), (K1y, K1z, K2y, K2z)
        cells.append(Cell(*x, *spans, *K, sway_y, sway_z, K_twist, *between_forks(middle, above.span)))
        warnings.update({text: None for text in (in_y.factors.warning, in_z.factors.warning) if text and not covered})

    modes = (Mode("bays", along_z), Mode("bays", along_y), twisting)
    spans_y, spans_z, twist = (tuple(piece.span for piece in pieces(mode)) for mode in modes)
    if own.Lz_ratio is None and _passes_unheld(network, leg, bar.y, z, low, high):
        warnings[UNHELD] = None
    plane = any(network.out_of_plane(axis) for axis in (bar.y, bar.z))
    assumptions = (FORKS, PLANE_FRAME) if plane else (FORKS,)
    return MemberLayout(
        number, link, tuple(cells[:: link.sense]), tuple(warnings), assumptions, spans_y, spans_z, twist
    )


def _passes_unheld(network: Network, leg: Leg, across: Vector, pieces: list[Piece], low: float, high: float) -> bool:
    """Whether the member has a joint that looks like a lateral restraint and is none."""
    for span, _ in pieces:
        inner = inner_joints([leg], max(span.start + SLIVER, low - SLIVER), min(span.end - SLIVER, high + SLIVER))
        others = (other for _, joint in inner for other, _ in network.others(leg.run, joint.node))
        if span.length and any(abs(dot(other.axis, across)) > 0.7 for other in others):
            return True
    return False


def _cuts(inner: list[float], low: float, high: float) -> list[float]:
    cuts = [low]
    for at in sorted(inner):
        if cuts[-1] + SLIVER < at < high - SLIVER:
            cuts.append(at)
    return [*cuts, high]


def _overwritten(automatic: list[Piece], low: float, high: float, ratio: float, name: str) -> list[Piece]:
    """Braced points symmetric about the member's middle. Every piece takes the stated length."""
    length = ratio * (high - low)
    points = [low, *symmetric_points(low, high, length), high]
    first, last = automatic[0].span, automatic[-1].span
    pieces = []
    for start, end in pairwise(points):
        free_start, free_end = first.free_start and start == low, last.free_end and end == high
        span = Segment(start, end, length, free_start, free_end, "overwrite", f"{name} = {ratio:g}")
        factors = piece_at(automatic, (start + end) / 2).factors
        pieces.append(Piece(span, factors._replace(K1=_BETWEEN_POINTS) if len(points) > 2 else factors))
    return pieces


def _factors(covered: bool, found: Factors, K1: float | None, K2: float | None) -> tuple[Factor, Factor, bool]:
    """K1, K2 and whether a sway mode is left that the analysis did not cover."""
    braced = found.K1 if K1 is None else Factor(K1, "overwrite")
    if K2 is not None:
        return braced, Factor(K2, "overwrite"), found.sway and not covered and K2 > 1
    if covered and found.sway:
        return braced, _SECOND_ORDER, False
    return braced, found.K2, found.sway
