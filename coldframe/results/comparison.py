"""The comparison of one section or member."""

from dataclasses import dataclass
from typing import IO, TYPE_CHECKING, Any

from coldframe.files.outputs import PathLike
from coldframe.findings.comparison import ComparisonFindings
from coldframe.pipeline.sweeps import Sweep
from coldframe.reports.json.comparison import comparison_content, method_outcome
from coldframe.results.base import Result

if TYPE_CHECKING:
    import pandas as pd


@dataclass(frozen=True, eq=False, repr=False)
class ComparisonResult(ComparisonFindings, Result):
    """`table` and `to_dict` are in the model's units; the rows are in N and mm, and for sheeting of one pitch."""

    def __repr__(self) -> str:
        return f"<ComparisonResult: {self.title}>"

    @property
    def table(self) -> "pd.DataFrame":
        """A row for each code and method, with the units in `attrs`."""
        import pandas as pd

        records = [method_outcome(row) | self.values(row) for row in self.rows]
        words = ["status", "check"] if any(row.status for row in self.rows) else []
        frame = pd.DataFrame(records, columns=["code", "method", *self.quantities, *words, "reason"])
        frame = frame.set_index(["code", "method"])
        frame.attrs["units"] = self.quantities
        return frame

    def _content(self) -> dict[str, Any]:
        return comparison_content(self)

    def to_html(self, path: PathLike) -> None:
        """Writes the table, and the plots of a varied dimension."""
        self._write(path, self.write_html)

    def write_html(self, file: IO[bytes]) -> None:
        from coldframe.reports.page.comparison import write_comparison

        write_comparison(self, file)


def comparison_result(found: ComparisonFindings) -> ComparisonResult:
    varied = None
    if sweep := found.sweep:
        results = tuple(comparison_result(each) if each else None for each in sweep.results)
        varied = Sweep(sweep.key, sweep.title, sweep.values, results, sweep.errors)
    return ComparisonResult(
        found.project, found.section, found.rows, found.member, found.thinned_corners, found.remarks, varied
    )
