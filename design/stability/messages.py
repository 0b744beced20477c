"""What the engineer is told about the buckling of the whole frame."""

from collections.abc import Sequence

from design.results.buckling import MECHANISM, BuckledShape, Remedy

MODEL = (
    "The frame's buckling takes the members as thin-walled beams of gross section, without shear deformation or "
    "distortion. Braces are fixed in space, pinned supports are forks, and a load on a node acts at the node."
)
SCREENED = (
    "The load sets and modes of the frame's buckling were screened, so a ratio may be too low. "
    'buckling_search = "complete" proves each buckling ratio.'
)
_NOT_RUN = "Show by other means that the frame as a whole does not buckle: that is not checked, since {}."
MEMBERS_ONLY = _NOT_RUN.format('stability = "members"')
PARTIAL = _NOT_RUN.format("the model lacks parts of the structure that gave the forces")
NOT_STANDING = _NOT_RUN.format("the model does not stand without the rest of the structure that gave the forces")
NO_FORCES = _NOT_RUN.format("some members have no forces")
ENVELOPES = _NOT_RUN.format("the forces are envelopes, which do not act together")
NOTHING_HOLDS_TWIST = "Nothing keeps the member from twisting. Give its bracing, or overwrite LLT_ratio."
FLEXIBLE_BRACES = (
    "The member method takes braces as rigid, so their stiffness needs the frame's buckling. "
    'Set stability = "both", or remove the stiffness.'
)
BRACES_AS_RIGID = "The member method takes braces as rigid. Their stiffness is checked by the frame's buckling alone."
NO_NUMBER = "The frame's buckling gave no number for this member. Check its section and its overwrites."
NODE_LOADS = "Apply the node loads at the centroid, or give them as loads on the member, which act on its top face."
FORKS = "Nothing in the model keeps these members from twisting, so their ends are taken as forks: {}."
IDLE_WARPING = 'warping = "continuous" has no member to continue into, so the end is free to warp: {}.'


def names(items: Sequence[str], most: int = 4) -> str:
    return ", ".join(items[:most]) + (f" and {len(items) - most} more" if len(items) > most else "")


def hold_knees(knees: Sequence[str]) -> str:
    return f"Hold the knee{'s' * (len(knees) > 1)} sideways, at {names(knees, 12)}."


def described(shape: BuckledShape, also: str = "") -> str:
    if shape.factor <= MECHANISM:
        return f"Nothing keeps {names(shape.members)} from buckling under {shape.load_set.combination.name}"
    loads = f"{shape.factor:.3g} times the loads of {shape.load_set.combination.name}"
    return f"The frame {also}buckles at {loads}, in {names(shape.members)}"


def remedy(where: Remedy) -> str:
    member, at, part = where
    what = {"web": "A support along the web", "both": "A brace of both flanges"}.get(
        part, f"A brace of the {part} flange"
    )
    return f"{what} of {member} at {at:.2f} of its length would help most."


def buckles(shape: BuckledShape) -> str:
    return f"{described(shape)}. {remedy(shape.remedy)}"


def by_members_alone(ratio: float | None) -> str:
    found = "it passes" if ratio is None else f"its ratio is {ratio:.2f}"
    return (
        f'It fails by the member method alone. By the frame\'s buckling {found}, which stability = "frame" would use.'
    )


def overruled(shape: BuckledShape, ratio: float) -> str:
    return f"The overwrites stand, but the frame's buckling gives less. {described(shape)}: a ratio of {ratio:.2f}."


def answered_for(shape: BuckledShape) -> str:
    return f"Answer for the members that you excluded or overwrote. {described(shape)}."
