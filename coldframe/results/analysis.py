"""The result of an analysis."""

from dataclasses import dataclass
from functools import cached_property, partial
from pathlib import Path
from typing import IO, TYPE_CHECKING, Any

from coldframe.files.outputs import PathLike, Writer, write_files
from coldframe.findings.analysis import AnalysisFindings
from coldframe.reports.json.analysis import analysis_content
from coldframe.reports.tables.analysis import all_reactions_table, diagram_table, displacement_table, exchange_table
from coldframe.reports.tables.table import data_frame, write_csv
from coldframe.results.base import Result

if TYPE_CHECKING:
    import pandas as pd


@dataclass(frozen=True, eq=False, repr=False)
class AnalysisResult(AnalysisFindings, Result):
    """The tables and the `to_` methods are in the model's units; `solution` is in N and mm."""

    def __repr__(self) -> str:
        forces = self.solution.forces
        return f"<AnalysisResult: {len(forces.members)} members, {len(forces.load_sets)} load sets>"

    @cached_property
    def forces(self) -> "pd.DataFrame":
        """One row per station, indexed by load set and member."""
        return data_frame(diagram_table(self.solution.forces, self.project.units), index=2)

    @cached_property
    def displacements(self) -> "pd.DataFrame":
        """Indexed by load set and node."""
        return data_frame(displacement_table(self), index=2)

    @cached_property
    def reactions(self) -> "pd.DataFrame":
        """Indexed by load set and node."""
        return data_frame(all_reactions_table(self), index=2)

    def to_csv(self, path: PathLike) -> None:
        """Writes the table of forces that `check` can read back."""
        self._write(path, self.write_csv)

    def to_excel(self, path: PathLike) -> None:
        """Writes the same table as a workbook, with the reactions and displacements."""
        write_files(self.excel_files(Path(path)), self.inputs)

    def write_csv(self, file: IO[bytes]) -> None:
        write_csv(exchange_table(self), file)

    def excel_files(self, path: Path) -> dict[Path, Writer]:
        from coldframe.reports.workbook.protection import protect_entries
        from coldframe.reports.workbook.writer import write_analysis_workbook

        return {**protect_entries(path, None), path: partial(write_analysis_workbook, self)}

    def _content(self) -> dict[str, Any]:
        return analysis_content(self.solution, self.project.units)
