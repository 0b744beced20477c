"""The comparison of one section or member."""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, replace
from typing import IO, TYPE_CHECKING, Any

from coldframe import pipeline
from coldframe.comparison.members import member_rows, unit_forces
from coldframe.comparison.methods import STUDY, Row, section_rows
from coldframe.outputs import PathLike
from coldframe.pipeline import unique
from coldframe.results.base import Result
from coldframe.sweeps import Sweep, sweep
from combos.annex import DESIGN_KEYS
from design.inputs.job import Job
from design.sections.resistance import SENSES
from frame.errors import InputError, Problem, suggestion
from frame.sections.section import Section
from frame.units import Kind
from importers.project import Project

if TYPE_CHECKING:
    import pandas as pd

_KINDS: dict[str, Kind] = {
    "A_eff": "area", "Nt": "force", "Nc": "force", **dict.fromkeys(SENSES, "moment"), "Vy": "force", "Vz": "force",
    "Nb": "force", "Mb": "moment", "ratio": "",
}  # fmt: skip
_ACROSS_SHEETING = ("Mz+", "Mz-", "Vy")

LOAD_FACTORS = (
    "Design values of different codes go with different load factors, and those of AISI S100 ASD with service loads. "
    "A higher value under one code does not mean a lighter structure."
)
_STUDIES = (
    f'The rows under "{STUDY}" show other ways to allow for local buckling (Ghersi, Landolfo and Mazzolani 2002, 6.6). '
    "They are for comparison, not for design."
)
_SAME_FORCES = (
    "Every ratio is under the same forces: the model's combinations, analysed as {} asks. "
    "Only that code's ratio is a design check."
)
_UNLOADED = "The model has no ultimate combination, so there is no ratio, and Mb is for a uniform moment."
_VARIED = "The frame is not analysed again for each value: Mb keeps the moment diagram, and no ratio is given."
_THINNED = "Rounded corners are thinned by forming, to (r + k t)/(r + 0.5 t) of the thickness."
_THINNED_MEMBER = "Nb, Mb and the ratio take the greatest loss that thinned corners cause in compression or bending."
_SHEETING = (
    "Sheeting: one inner pitch, whose edges run on, per unit of width. Flange curling, shear lag, web crippling and "
    "buckling over the span are left out."
)


@dataclass(frozen=True, eq=False, repr=False)
class ComparisonResult(Result):
    """`table` and `to_dict` are in the model's units; the rows are in N and mm, and for sheeting of one pitch."""

    section: Section
    rows: tuple[Row, ...]
    member: str | None = None
    thinned_corners: bool = False
    remarks: tuple[str, ...] = ()  # warnings about the comparison as a whole
    sweep: "Sweep[ComparisonResult] | None" = None

    def __repr__(self) -> str:
        return f"<ComparisonResult: {self.title}>"

    @property
    def title(self) -> str:
        return f"Member {self.member}, {self.section.name}" if self.member else self.section.name

    @property
    def pitch(self) -> float:
        return self.section.outline.pitch if self.section.outline else 0.0

    @property
    def quantities(self) -> dict[str, str]:
        """Those that some method gives, each with its unit."""
        units = self.project.units
        given = {key for row in self.rows for key in self.values(row)}
        return {
            key: units.label(kind) + f"/{units.length}" * bool(self.pitch)
            for key, kind in _KINDS.items()
            if key in given
        }

    def values(self, row: Row) -> dict[str, float]:
        """In the model's units."""
        units = self.project.units
        pitches = units.factor("length") / self.pitch if self.pitch else 1.0
        shown = (key for key in _KINDS if key in row.values and not (self.pitch and key in _ACROSS_SHEETING))
        return {key: float(pitches * row.values[key] / units.factor(_KINDS[key])) for key in shown}

    @property
    def table(self) -> "pd.DataFrame":
        """A row for each code and method, with the units in `attrs`."""
        import pandas as pd

        records = [
            {"code": r.method.code, "method": r.method.name, **self._outcome(r), **self.values(r)} for r in self.rows
        ]
        words = ["status", "check"] * any(row.status for row in self.rows)
        frame = pd.DataFrame(records, columns=["code", "method", *self.quantities, *words, "reason"])
        frame = frame.set_index(["code", "method"])
        frame.attrs["units"] = self.quantities
        return frame

    def by_text(self, texts: Callable[[Row], Iterable[str]]) -> tuple[str, ...]:
        """Each text once, after the methods that it concerns: their code alone, if it concerns all of that code's."""
        concerned: dict[str, list[Row]] = {}
        for row in self.rows:
            for text in unique(texts(row)):
                concerned.setdefault(text, []).append(row)

        def names(rows: list[Row]) -> Iterator[str]:
            for row in rows:
                whole = all(other in rows for other in self.rows if other.method.code == row.method.code)
                yield row.method.code if whole else row.method.title

        def line(text: str, rows: list[Row]) -> str:
            concerns = "; ".join(unique(names(rows)))
            return text if all(row.method.code.startswith(text[:8]) for row in rows) else f"{concerns}: {text}"

        return tuple(line(text, rows) for text, rows in concerned.items())

    @property
    def warnings(self) -> tuple[str, ...]:
        studies = [_STUDIES] * any(row.values and row.method.code == STUDY for row in self.rows)
        national = self.project.annex.warnings(DESIGN_KEYS)
        own = self.by_text(lambda row: row.warnings)
        found = unique([LOAD_FACTORS], self.remarks, studies, self.project.warnings, national, own)
        return found + (self.sweep.notes(lambda each: each.warnings, found) if self.sweep else ())

    @property
    def assumptions(self) -> tuple[str, ...]:
        skew = "Bending is about the geometric axes, as under continuous bracing."
        general = {
            _SHEETING: self.pitch,
            _THINNED: self.thinned_corners,
            _THINNED_MEMBER: self.thinned_corners and self.member,
            skew: self.section.gross.skew and not (self.member and self.project.structure.bending_angle(self.member)),
        }
        return (*(text for text, holds in general.items() if holds), *self.by_text(lambda row: row.assumptions))

    @staticmethod
    def _outcome(row: Row) -> dict[str, str | None]:
        return {"reason": row.reason or None} | ({"status": row.status, "check": row.check} if row.status else {})

    def _methods(self) -> dict[str, Any]:
        found = [
            {"code": r.method.code, "method": r.method.name, **self._outcome(r), "values": self.values(r)}
            | {"warnings": list(unique(r.warnings))}
            for r in self.rows
        ]
        return {"methods": found}

    def _content(self) -> dict[str, Any]:
        content = {"section": self.section.name, "member": self.member, "material": self.section.material.name}
        varied = {"vary": self.sweep.content(ComparisonResult._methods)} if self.sweep else {}
        return (
            content
            | {"thinned_corners": self.thinned_corners, "quantities": self.quantities}
            | self._methods()
            | varied
        )

    def to_html(self, path: PathLike) -> None:
        """Writes the table, and the plots of a varied dimension."""
        self._write(path, self.write_html)

    def write_html(self, file: IO[bytes]) -> None:
        from coldframe.comparison.page import write_page

        write_page(self, file)


def compare(project: Project, name: str | None, member: bool, thin: bool, vary: str | None) -> ComparisonResult:
    """A name that a section and a member share means the section, unless `member` is set."""
    sections, members = project.structure.sections, project.structure.members
    if name is None and len(sections) == 1 and not member:
        [name] = sections
    if name and name in sections and not member:
        return _of_section(project, name, thin, vary)
    if name and name in members:
        return _of_member(project, name, thin, vary)
    what, known = ("member", members) if member else ("section or member", {**sections, **members})
    cause = f"no {what} is named" if name is None else f'there is no {what} "{name}"'
    raise InputError(Problem("", cause, suggestion(name or "", known), str(project.path or "")))


def _of_section(project: Project, name: str, thin: bool, vary: str | None = None) -> ComparisonResult:
    section = project.structure.sections[name]
    varied = None if vary is None else sweep(project, name, vary, lambda each: _of_section(each, name, thin))
    rows = tuple(section_rows(section, project.preferences, thin))
    return ComparisonResult(project, section, rows, thinned_corners=thin, sweep=varied)


def _of_member(project: Project, name: str, thin: bool, vary: str | None) -> ComparisonResult:
    structure, loading = project.structure, pipeline.load_members(project, pipeline.Running())
    section, job = structure.section_of(name), pipeline.job_of(project, loading)
    if loaded := bool(job.forces.rows("ULS")):
        remarks = unique([_SAME_FORCES.format(project.preferences.code), loading.refusal], loading.solution.warnings)
    else:
        job, remarks = replace(job, forces=unit_forces(structure)), (_UNLOADED,)

    def with_section(changed: Project) -> ComparisonResult:
        sections = {**structure.sections, **changed.structure.sections}
        other: Job = replace(job, structure=replace(structure, sections=sections))
        return ComparisonResult(project, sections[section.name], tuple(member_rows(other, name, False, thin)), name)

    varied = None if vary is None else sweep(project, section.name, vary, with_section)
    rows = member_rows(job, name, loaded, thin)
    withheld = (replace(r, status="not checked") if loading.refusal and r.status == "pass" else r for r in rows)
    remarks = tuple(filter(None, (*remarks, *[_VARIED] * bool(varied))))
    return ComparisonResult(project, section, tuple(withheld), name, thin, remarks, varied)
