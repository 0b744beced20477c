"""What the engineer should know about a member's check for lateral-torsional buckling."""

from design.codes.common.symbols import MemberSymbols
from design.codes.en1993.members.lateral_torsional import BeamResistance
from design.codes.interface import ROUND_OFF
from design.members.critical.moment import ROOT_WARPS
from design.record.expressions import Value
from frame.arrays import Flags

_NOTABLE = 0.5  # ratio from which a safe assumption is worth the engineer's second look
_HEIGHT_DROPPED = (
    "Mcr comes from the formula with C2 = 0, which leaves out a load height that lowers it. "
    'Use mcr_method = "auto" without C1, C2 or C3, or overwrite C2.'
)
_FREE_FLANGE = (
    "Only one flange is braced, and the sheeting is taken to keep the section from twisting. "
    "Sideways bending of the free flange (EN 1993-1-3 10.1.4) is not checked."
)


def member_warnings(member: MemberSymbols, beam: BeamResistance, D_LT: Value) -> dict[str, Flags]:
    """Each warning, with the load sets and cells that it concerns."""
    bent = D_LT > ROUND_OFF
    warping_assumed = member.profiles.where(lambda p: p.overwrites.kw is None and p.overwrites.Mcr is None)
    skew_with_one_flange_held = member.cells.struts.where(lambda strut: strut.held != 0 and strut.profile.gross.skew)
    return {
        _HEIGHT_DROPPED: beam.critical.height_dropped & bent,
        ROOT_WARPS: member.diagram["LT"].cantilever & warping_assumed & beam.buckles & (D_LT > _NOTABLE),
        _FREE_FLANGE: skew_with_one_flange_held & bent,
    }
