"""What an analysis found."""

from dataclasses import dataclass

from coldframe.findings.base import Findings
from coldframe.pipeline.messages import unique
from frame.forces import Solution


@dataclass(frozen=True, eq=False, repr=False)
class AnalysisFindings(Findings):
    solution: Solution
    by_case: bool = False

    @property
    def warnings(self) -> tuple[str, ...]:
        return unique(self.project.warnings, self.solution.warnings)

    @property
    def assumptions(self) -> tuple[str, ...]:
        return self.solution.assumptions
