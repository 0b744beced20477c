"""The combinations of a model."""

from dataclasses import dataclass

from coldframe.findings.base import Findings
from coldframe.pipeline.messages import unique
from combos.generator import Generated


@dataclass(frozen=True, eq=False, repr=False)
class CombinationsFindings(Findings):
    generated: Generated

    @property
    def warnings(self) -> tuple[str, ...]:
        return unique(self.project.warnings, self.generated.warnings)

    @property
    def assumptions(self) -> tuple[str, ...]:
        return self.generated.assumptions
