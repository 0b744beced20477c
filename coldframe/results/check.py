"""The result of a check."""

from collections import Counter
from collections.abc import Mapping
from concurrent.futures import Executor
from dataclasses import dataclass, field
from functools import cached_property, partial
from hashlib import sha256
from pathlib import Path
from typing import IO, TYPE_CHECKING, Any

from coldframe import pipeline
from coldframe.outputs import PathLike, Writer, write_files
from coldframe.pipeline import Loading, Progress, Running
from coldframe.reports import documents, member_tables
from coldframe.reports.notes import condition_notes
from coldframe.reports.table import Table, data_frame, write_csv
from coldframe.results.base import Result
from design.inputs.job import Job
from design.results.members import DesignResult
from frame.forces import Solution

if TYPE_CHECKING:
    import pandas as pd

    from coldframe.results.explanation import Explanation

Overwrites = Mapping[str, Mapping[str, Any]] | PathLike
"""By member, group or pattern, in the model's units; or a workbook, CSV or TOML file of them."""


@dataclass(frozen=True, eq=False, repr=False)
class CheckResult(Result):
    """`members` and the `to_` methods are in the model's units; `design`, `job` and `solution` in N and mm."""

    loading: Loading
    design: DesignResult
    strict: bool = field(default=False, kw_only=True)  # a pass that rests on a condition is "not checked"

    def __repr__(self) -> str:
        return f"<CheckResult: {member_tables.verdict(self.design)}>"

    @property
    def ok(self) -> bool:
        """Whether at least one member is checked, and every member passes or is excluded."""
        return self.design.ok

    @property
    def counts(self) -> dict[str, int]:
        """The number of members with each status."""
        found = Counter(member.status for member in self.design.members.values())
        return {status: found[status] for status in member_tables.STATUSES}

    @property
    def alpha_cr_op(self) -> float | None:
        """The least factor on an ultimate combination at which the frame buckles: a plane frame, out of its plane."""
        least = self.design.buckling.least
        return least.factor if least else None

    @property
    def conditions(self) -> tuple[str, ...]:
        """What must be true on site for the passes to hold: the frame's own first, then the members', with names."""
        return tuple(note.line(12) for note in condition_notes(self.design))

    @property
    def warnings(self) -> tuple[str, ...]:
        """Those of the run as a whole. Each member has its own in `members`."""
        return self.design.warnings

    @property
    def assumptions(self) -> tuple[str, ...]:
        return self.design.assumptions

    @property
    def inputs(self) -> tuple[Path, ...]:
        return super().inputs + ((self.loading.forces_file,) if self.loading.forces_file else ())

    @cached_property
    def input_hash(self) -> str:
        own, forces = self.project.input_hash, self.solution.forces
        if not self.loading.forces_file:
            return own
        return sha256(own.encode() + forces.x.tobytes() + forces.values.tobytes()).hexdigest()[: len(own)]

    @property
    def solution(self) -> Solution:
        return self.loading.solution

    @property
    def job(self) -> Job:
        return pipeline.job_of(self.project, self.loading)

    @property
    def extra_tables(self) -> tuple[Table, ...]:
        """What the workbook and the report hold beyond the check. Columns of prose come last."""
        return ()

    @cached_property
    def members(self) -> "pd.DataFrame":
        """One row per member, indexed by name."""
        return data_frame(member_tables.flat_table(self))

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
        loading = self.loading
        if not pipeline.same_loading(self.project, project):
            loading = pipeline.load_members(project, Running(jobs, executor, progress), loading.forces_file)
        design = pipeline.design_members(project, loading, (self.job, self.design))
        design = pipeline.conclude(project, loading, design, self.strict, self.design)
        return CheckResult(project, loading, design, strict=self.strict)

    def to_excel(self, path: PathLike, *, stations: bool = False) -> None:
        """Writes the workbook; with `stations`, every station of every combination too."""
        write_files(self.excel_files(Path(path), stations), self.inputs)

    def explain(self, member: str, combination: str | None = None, *, show: bool = True) -> "Explanation":
        """A member's calculation sheet. It is printed, unless `show` is false or a notebook will render it."""
        from coldframe.reports.sheet.document import document_of
        from coldframe.results.explanation import Explanation

        sheet = Explanation(self, document_of(self, member, combination))
        if show:
            sheet.show()
        return sheet

    def to_html(self, path: PathLike) -> None:
        """Writes the report, with the frame and every member's sheet."""
        self._write(path, self.write_html)

    def write_html(self, file: IO[bytes], progress: pipeline.Progress | None = None) -> None:
        from coldframe.reports.html.report import write_report

        write_report(self, file, progress)

    def to_csv(self, path: PathLike) -> None:
        """Writes the member table."""
        self._write(path, self.write_csv)

    def excel_files(self, path: Path, stations: bool = False) -> dict[Path, Writer]:
        from coldframe.entries import EXPENDABLE, protect_entries, supplies_overwrites
        from coldframe.reports.workbook import write_workbook

        stamp = b"" if supplies_overwrites(path, self.project) else EXPENDABLE
        writer = partial(write_workbook, self, stations=stations, stamp=stamp)
        return {**protect_entries(path, self.project), path: writer}

    def write_csv(self, file: IO[bytes]) -> None:
        write_csv(member_tables.flat_table(self, general_warnings=True), file)

    def _content(self) -> dict[str, Any]:
        return documents.check_content(self)
