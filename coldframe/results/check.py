"""The result of a check."""

from collections.abc import Mapping, Sequence
from concurrent.futures import Executor
from dataclasses import dataclass
from functools import cached_property, partial
from pathlib import Path
from typing import IO, TYPE_CHECKING, Any

from coldframe.files.outputs import PathLike, Writer, write_files
from coldframe.findings.check import CheckFindings
from coldframe.pipeline.checking import conclude, design_members
from coldframe.pipeline.loading import load_members, same_loading
from coldframe.pipeline.running import Progress, Running
from coldframe.reports.tables.bill import bill_table
from coldframe.reports.tables.foundations import case_reaction_table, hold_down_table, reaction_table
from coldframe.reports.tables.joints import brief_joint_tables
from coldframe.reports.tables.members import flat_table
from coldframe.reports.tables.movements import movement_table
from coldframe.reports.tables.table import Table, data_frame, write_csv
from coldframe.reports.wording.notes import condition_lines
from coldframe.reports.wording.verdicts import verdict
from coldframe.results.base import Result
from importers.project import Project

if TYPE_CHECKING:
    import pandas as pd

    from coldframe.results.explanation import Explanation

Overwrites = Mapping[str, Mapping[str, Any]] | PathLike
"""By member, group or pattern, in the model's units; or a workbook, CSV or TOML file of them."""


@dataclass(frozen=True, eq=False, repr=False)
class CheckResult(CheckFindings, Result):
    """`members` and the `to_` methods are in the model's units; `design`, `job` and `solution` in N and mm."""

    def __repr__(self) -> str:
        return f"<CheckResult: {verdict(self.design)}>"

    @property
    def conditions(self) -> tuple[str, ...]:
        """What must be true on site for the passes to hold: the frame's own first, then the members', with names."""
        return condition_lines(self.design)

    @property
    def extra_tables(self) -> tuple[Table, ...]:
        """What the report holds after its members. Columns of prose come last."""
        return (*brief_joint_tables(self), bill_table(self.project))

    @cached_property
    def bill(self) -> "pd.DataFrame":
        """The bill of materials."""
        return data_frame(bill_table(self.project), 2)

    @cached_property
    def members(self) -> "pd.DataFrame":
        """One row per member, indexed by name."""
        return data_frame(flat_table(self))

    @cached_property
    def sway(self) -> "pd.DataFrame":
        """One row for each column, storey and pair of frames, the worst first."""
        return data_frame(movement_table("sway", self))

    @cached_property
    def spans(self) -> "pd.DataFrame":
        """One row for each limit of each whole or named span, the worst first."""
        return data_frame(movement_table("deflection", self))

    @cached_property
    def reactions(self) -> "pd.DataFrame":
        """The extremes at each support with the forces that go with them, indexed by node and limit state."""
        return data_frame(reaction_table(self), 2)

    @cached_property
    def case_reactions(self) -> "pd.DataFrame":
        """Unfactored, indexed by node and load case."""
        return data_frame(case_reaction_table(self), 2)

    @cached_property
    def hold_down(self) -> "pd.DataFrame":
        """The supports that must be held down, indexed by node."""
        return data_frame(hold_down_table(self))

    def recheck(
        self,
        overwrites: Overwrites | None = None,
        *,
        jobs: int | None = None,
        executor: Executor | None = None,
        progress: Progress | None = None,
    ) -> "CheckResult":
        """A new result with these overwrites added. It reuses the forces unless a section or a reduction changes."""
        project = self.project if overwrites is None else self.project.with_overwrites(overwrites)
        return self.recheck_as(project, Running(jobs, executor, progress).in_stages())

    def recheck_as(self, project: Project, running: Running) -> "CheckResult":
        """`project` must differ from this result's in its later overwrites alone, of which it may have fewer."""
        loading = self.loading
        if not same_loading(self.project, project, loading):
            loading = load_members(project, running, loading.forces_file)
        design = design_members(project, loading, (self.job, self.design), sharing=running.sharing())
        design = conclude(project, loading, design, self.strict, self.design)
        return CheckResult(project, loading, design, strict=self.strict)

    def to_excel(self, path: PathLike, *, stations: bool = False) -> None:
        """Writes the workbook; with `stations`, every station of every combination too."""
        write_files(self.excel_files(Path(path), stations), self.inputs)

    def explain(
        self, member: str, combination: str | None = None, *, brief: bool = False, show: bool = True
    ) -> "Explanation":
        """A member's calculation sheet, whole or `brief`.

        It is printed, unless `show` is false or a notebook will render it.
        """
        from coldframe.reports.sheet.document import document_of
        from coldframe.results.explanation import Explanation

        sheet = Explanation(self, document_of(self, member, combination), brief)
        if show:
            sheet.show()
        return sheet

    def to_html(self, path: PathLike) -> None:
        """Writes the report, with the frame and every member's sheet."""
        self._write(path, self.write_html)

    def write_html(self, file: IO[bytes], progress: Progress | None = None) -> None:
        from coldframe.reports.page.check import write_report

        write_report(self, file, self.extra_tables, progress)

    def to_pdf(self, path: PathLike, *, sheets: str | Sequence[str] = (), full: bool = False) -> None:
        """Writes the calculation package, with an installed Chrome, Chromium or Edge.

        `sheets` are members, groups or patterns, or "governing" (the default), "all" or "none".
        With `full`, they have every step and no table is cut short.
        """
        self._write(path, partial(self.write_pdf, sheets=sheets, full=full))

    def write_pdf(self, file: IO[bytes], sheets: str | Sequence[str] = (), full: bool = False) -> None:
        from coldframe.reports.page.package.pdf import write_package

        write_package(self, file, self.extra_tables, [sheets] if isinstance(sheets, str) else sheets, full)

    def to_csv(self, path: PathLike) -> None:
        """Writes the member table."""
        self._write(path, self.write_csv)

    def excel_files(self, path: Path, stations: bool = False) -> dict[Path, Writer]:
        from coldframe.files.workbooks import EXPENDABLE
        from coldframe.reports.workbook.protection import protect_entries, supplies_overwrites
        from coldframe.reports.workbook.writer import write_workbook

        stamp = b"" if supplies_overwrites(path, self.project) else EXPENDABLE
        writer = partial(write_workbook, self, stations=stations, stamp=stamp)
        return {**protect_entries(path, self.project), path: writer}

    def write_csv(self, file: IO[bytes]) -> None:
        write_csv(flat_table(self, general_warnings=True), file)

    def _content(self) -> dict[str, Any]:
        from coldframe.reports.json.check import check_content

        return check_content(self)
