"""The columns that several tables share, and the factors to their units."""

from collections.abc import Iterable

import numpy as np

from coldframe.reports.tables.table import Column, quantity
from coldframe.reports.wording.verdicts import check_title
from design.results.members import CHECKS
from frame.arrays import Floats
from frame.model import FORCES
from frame.units import Kind, Units

FORCE_KINDS: tuple[Kind, ...] = ("force", "force", "force", "moment", "moment", "moment")

MEMBER = Column("member", "Member")
MEMBER_SECTION = Column("section", "Section")
LIMIT = Column("limit", "Limit", "number", decimals=2)
COMBINATION = Column("combination", "Combination")
VARIANT = Column("variant", "Variant", help="The sense of the sway imperfection, or the corner of an envelope.")
LIMIT_STATE = Column("limit_state", "Limit state")


def check_columns(checks: Iterable[str] = CHECKS) -> list[Column]:
    return [Column(check, check_title(check), "ratio") for check in checks]


def force_columns(units: Units) -> list[Column]:
    return [quantity(key, kind, units) for key, kind in zip(FORCES, FORCE_KINDS, strict=True)]


def force_factors(units: Units) -> Floats:
    return np.array([units.factor(kind) for kind in FORCE_KINDS])


def displacement_factors(units: Units) -> Floats:
    return np.repeat([units.factor("length"), 1.0], 3)
