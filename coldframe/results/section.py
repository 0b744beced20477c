"""One section's properties and resistances."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import IO, TYPE_CHECKING, Any

from coldframe.outputs import PathLike
from coldframe.pipeline import unique
from coldframe.reports import documents
from coldframe.reports.section_studies import buckling_content
from coldframe.results.base import Result
from coldframe.sweeps import Sweep, sweep
from combos.annex import DESIGN_KEYS
from design.sections.resistance import NotCheckable, SectionResistance
from frame.errors import InputError, Problem, suggestion
from frame.sections.section import Section
from frame.sections.shapes import parse_designation
from importers.project import Project

if TYPE_CHECKING:
    from design.sections.strips.buckling import StripBuckling

DEFAULT_GRADE = "S350GD"


def designated(text: str, material: str | None) -> Project:
    """A project that holds only the section with this designation."""
    shape, dimensions = parse_designation(text)
    return Project(sections={text.strip(): {"shape": shape, **dimensions, "material": material or DEFAULT_GRADE}})


def _buckling(section: Section, refusals: list[str]) -> dict[str, "StripBuckling"]:
    from design.sections.strips.buckling import ACTIONS, section_buckling

    found: dict[str, StripBuckling] = {}
    for action in ACTIONS:
        try:
            found[action] = section_buckling(section)[action]
        except NotCheckable as reason:
            refusals.append(f"Buckling loads are missing: {reason}")
    return found


@dataclass(frozen=True, eq=False, repr=False)
class SectionResult(Result):
    """`to_dict` is in the model's units; the fields are in N and mm."""

    section: Section
    resistance: SectionResistance | None  # bending about the geometric axes
    principal: SectionResistance | None  # about the principal axes, for a skew section
    refusals: tuple[str, ...] = ()  # why a part is missing
    buckling: "Mapping[str, StripBuckling] | None" = None  # by action, if asked for
    sweep: "Sweep[SectionResult] | None" = None

    @classmethod
    def of(cls, project: Project, name: str | None, buckling: bool = False, vary: str | None = None) -> "SectionResult":
        from design.engine import resistance_of

        sections, file = project.structure.sections, str(project.path or "")
        if name is None and len(sections) == 1:
            [name] = sections
        if name is None or name not in sections:
            cause = "no section is named" if name is None else f'there is no section "{name}"'
            raise InputError(Problem("sections", cause, suggestion(name or "", sections), file))
        section, refusals = sections[name], []

        def about(angle: float) -> SectionResistance | None:
            try:
                return resistance_of(section, project.preferences, angle)
            except NotCheckable as reason:
                refusals.append(f"No resistance is given: {reason}")
                return None

        geometric, principal = about(0.0), about(section.gross.principal_angle) if section.gross.skew else None
        varied = None if vary is None else sweep(project, name, vary, lambda each: cls.of(each, name, buckling))
        modes = _buckling(section, refusals) if buckling else None
        return cls(project, section, geometric, principal, unique(refusals), modes, varied)

    def to_html(self, path: PathLike) -> None:
        """Writes the section's page, with its drawings and every step."""
        self._write(path, self.write_html)

    def write_html(self, file: IO[bytes]) -> None:
        from coldframe.reports.html.section import write_section

        write_section(self, file)

    def __repr__(self) -> str:
        return f"<SectionResult: {self.section.name}>"

    @property
    def warnings(self) -> tuple[str, ...]:
        own = (each.warnings for each in (self.resistance, self.principal) if each)
        found = unique(self.refusals, self.project.warnings, self.project.annex.warnings(DESIGN_KEYS), *own)
        return found + (self.sweep.notes(lambda each: each.warnings, found) if self.sweep else ())

    @property
    def assumptions(self) -> tuple[str, ...]:
        found = unique(*(each.assumptions for each in (self.resistance, self.principal) if each))
        return found + (self.sweep.notes(lambda each: each.assumptions, found, errors=False) if self.sweep else ())

    def _content(self) -> dict[str, Any]:
        content = documents.section_content(self)
        if self.buckling is not None:
            content["buckling"] = buckling_content(self.buckling, self.project.units)
        if self.sweep:
            content["vary"] = self.sweep.content(lambda each: {**each._content(), "warnings": list(each.warnings)})
        return content
