"""A segment apart from its forces and from where it lies, so that segments of one kind share the work on them."""

from collections.abc import Mapping

from design.members.segment_moments import SegmentKind
from design.restraints.segments import ForkSegment, Segment
from design.sections.profile import Profile


def plain_kind(profile: Profile, segment: Segment, member_length: float) -> SegmentKind:
    drawn = max(member_length, segment.end - segment.start)
    overlong = segment.source == "overwrite" and segment.length > drawn * 1.001
    return SegmentKind(profile, round(segment.length, 6), segment.free_start, segment.free_end, overlong)


def fork_kind(profile: Profile, forks: ForkSegment | None) -> SegmentKind:
    """With all that lies between the forks."""
    if forks is None:
        return SegmentKind(profile, 0.0, False, False, False)
    length, free_start, free_end = round(forks.segment.length, 6), forks.segment.free_start, forks.segment.free_end
    anywhere = forks._replace(segment=Segment(0.0, 0.0, length, free_start, free_end))
    return SegmentKind(profile, length, free_start, free_end, False, anywhere)


def weak_kind(
    profile: Profile, forks: ForkSegment | None, member_length: float, flanges: Mapping[int, float], Ly: float
) -> SegmentKind:
    """For bending about the weaker axis. `flanges` has the unbraced length of the + and of the - flange.

    Flange bracing acts across the weaker bending of a wide section, and along that of any other.
    """
    if forks is None or profile.closed:
        return fork_kind(profile, None)
    if profile.wide:
        return plain_kind(profile, forks.segment, member_length) if forks.plain else fork_kind(profile, forks)
    length = max(forks.segment.length, *flanges.values())
    spacing, closer_flange = min((spacing, side) for side, spacing in flanges.items())
    braced = any(hold.side for hold in forks.holds) and spacing < length - 1
    return plain_kind(profile, forks.segment._replace(length=length), member_length)._replace(
        braced=(closer_flange, round(spacing, 6)) if braced else None,
        sideways=round(max(Ly / (length or 1), 1), 6),
    )
