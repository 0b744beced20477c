"""The combinations of a model."""

from dataclasses import dataclass
from functools import cached_property
from typing import TYPE_CHECKING, Any

from coldframe.findings.combinations import CombinationsFindings
from coldframe.reports.json.combinations import combinations_content
from coldframe.reports.tables.combinations import combination_table
from coldframe.reports.tables.table import data_frame
from coldframe.results.base import Result

if TYPE_CHECKING:
    import pandas as pd


@dataclass(frozen=True, eq=False, repr=False)
class CombinationsResult(CombinationsFindings, Result):
    """The model's own combinations and the generated ones."""

    def __repr__(self) -> str:
        return f"<CombinationsResult: {len(self.generated.combinations)} combinations>"

    @cached_property
    def table(self) -> "pd.DataFrame":
        """One row per combination, with a column of factors for each load case."""
        return data_frame(combination_table(self.generated.combinations))

    def _content(self) -> dict[str, Any]:
        return combinations_content(self.generated.combinations, self.project.preferences.country)
