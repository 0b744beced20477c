"""One section's properties and resistances."""

from dataclasses import dataclass
from typing import IO, Any

from coldframe.files.outputs import PathLike
from coldframe.findings.section import SectionFindings
from coldframe.pipeline.messages import unique
from coldframe.pipeline.sections import resistance_about, section_named, strip_buckling
from coldframe.pipeline.sweeps import sweep
from coldframe.reports.json.section import section_content
from coldframe.results.base import Result
from importers.project import Project


@dataclass(frozen=True, eq=False, repr=False)
class SectionResult(SectionFindings, Result):
    """`to_dict` is in the model's units; the fields are in N and mm."""

    @classmethod
    def of(cls, project: Project, name: str | None, buckling: bool = False, vary: str | None = None) -> "SectionResult":
        section, refusals = section_named(project, name), list[str]()
        gross = section.gross
        geometric = resistance_about(0.0, section, project, refusals)
        principal = resistance_about(gross.principal_angle, section, project, refusals) if gross.skew else None
        varied = None
        if vary is not None:
            varied = sweep(project, section.name, vary, lambda changed: cls.of(changed, section.name, buckling))
        modes = strip_buckling(section, refusals) if buckling else None
        return cls(project, section, geometric, principal, unique(refusals), modes, varied)

    def to_html(self, path: PathLike) -> None:
        """Writes the section's page, with its drawings and every step."""
        self._write(path, self.write_html)

    def write_html(self, file: IO[bytes]) -> None:
        from coldframe.reports.page.section import write_section

        write_section(self, file)

    def __repr__(self) -> str:
        return f"<SectionResult: {self.section.name}>"

    def _content(self) -> dict[str, Any]:
        return section_content(self)
