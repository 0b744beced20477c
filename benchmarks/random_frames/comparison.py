"""Holds one random frame against the oracle."""

from dataclasses import dataclass
from types import ModuleType

from benchmarks.random_frames.kinds import draw
from benchmarks.random_frames.oracle import factors
from benchmarks.random_frames.passing import first_order_factor, just_passing

APART = 0.05
_UNREPORTED = 100.0  # above this, coldframe need not give alpha_cr_op


@dataclass(frozen=True)
class Outcome:
    seed: int
    kind: str
    form: str
    margin: float | None = None  # the oracle's lowest factor at the load that passes under `frame`
    margin_both: float | None = None  # and under `both`
    agreement: float | None = None  # our alpha_cr_op over the oracle's
    linear_agreement: float | None = None  # the same under first-order forces, which are the oracle's
    fault: str = ""

    @property
    def unsafe(self) -> bool:
        return any(each is not None and each < 1 for each in (self.margin, self.margin_both))

    @property
    def reserve(self) -> float | None:
        """The load that passes under `frame` over that under `both`."""
        return self.margin_both / self.margin if self.margin and self.margin_both else None

    @property
    def remark(self) -> str:
        """What calls for a closer look."""
        remarks = [self.fault] if self.fault else []
        if self.unsafe:
            remarks.append("passes above its buckling load")
        if self.linear_agreement and abs(self.linear_agreement - 1) > APART:
            remarks.append(f"first-order alpha_cr_op is {self.linear_agreement:.3g} of the oracle's")
        return "; ".join(remarks)


def compare(oracle: ModuleType, seed: int) -> Outcome:
    kind, sample = draw(seed)
    try:
        frame = just_passing(sample, "frame")
        both = just_passing(sample, "both", frame.factor if frame else 1.0)
        if not (passed := frame or both):
            return Outcome(seed, kind, sample.form, fault="no load passes")
        theirs = factors(oracle, sample, passed.factor)
        ours = passed.alpha_cr_op, first_order_factor(sample, passed.factor)
    except Exception as error:  # a crash of either program is a result of the study
        return Outcome(seed, kind, sample.form, fault=f"{type(error).__name__}: {error}")
    # The oracle is linear, so one solution serves both loads.
    margins = (each and theirs.lowest * passed.factor / each.factor for each in (frame, both))
    agreements = [each / theirs.alpha_cr_op if each and theirs.alpha_cr_op else None for each in ours]
    given = [each for each in (*ours, theirs.alpha_cr_op) if each and each < _UNREPORTED]
    fault = "only one program gives alpha_cr_op" if given and not all(agreements) else ""
    if not (frame and both):
        fault = f"no load passes under `{'both' if frame else 'frame'}`"
    return Outcome(seed, kind, sample.form, *margins, *agreements, fault)
