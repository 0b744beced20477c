"""One member's calculation sheet."""

import sys
from dataclasses import dataclass
from pathlib import Path
from typing import IO, TYPE_CHECKING

from coldframe import __version__
from coldframe.outputs import PathLike, write_files
from coldframe.reports import buckled_shapes
from coldframe.reports.basis import analysis_text, title_of
from coldframe.reports.sheet import markup
from coldframe.reports.sheet.diagrams import Diagrams
from coldframe.reports.sheet.document import Document
from coldframe.reports.sheet.drawing import section_svg
from coldframe.reports.sheet.notation import SLOT
from coldframe.reports.sheet.text import sheet_text

if TYPE_CHECKING:
    from coldframe.results.check import CheckResult


@dataclass(frozen=True, eq=False, repr=False)
class Explanation:
    """`str` gives the sheet as text, and Jupyter shows it typeset."""

    _result: "CheckResult"
    _document: Document

    def __repr__(self) -> str:
        return f"<Explanation of {self._document.member.name}: {self._document.verdict}>"

    def __str__(self) -> str:
        return sheet_text(self._document, f"{title_of(self._result.project)}. {self._basis}; coldframe {__version__}.")

    def _repr_html_(self) -> str:
        from coldframe.reports.html.page import asset

        return f"<style>{asset('sheet.css')}</style>{self._html()}"

    def to_html(self, path: PathLike) -> None:
        """Writes the sheet as a page of its own."""
        write_files({Path(path): self.write_html}, self._result.inputs)

    def write_html(self, file: IO[bytes]) -> None:
        from coldframe.reports.html.page import article

        file.write(article(title_of(self._result.project), self._html()))

    def show(self) -> None:
        """Prints the text, except in a notebook, which shows the returned sheet itself."""
        from coldframe.cli.console import encodable

        shell = getattr(sys.modules.get("IPython"), "get_ipython", lambda: None)()
        if not hasattr(shell, "kernel"):
            print(encodable(str(self)))

    @property
    def _basis(self) -> str:
        preferences = self._result.project.preferences
        return f"{preferences.code}, {preferences.country}; {analysis_text(self._result)}"

    def _html(self) -> str:
        project, member, shared = self._result.project, self._document.member, self._document.shared
        drawing = section_svg(
            shared.section, member.resistance, project.units, project.structure.bending_angle(member.name)
        )
        opening, actions, steps = markup.member_parts(self._document, Diagrams(self._result, [member.name]).of(member))
        if member.frame and member.frame.lowest.shape.movements:
            buckled = buckled_shapes.drawing(member.frame.lowest.shape, project.structure)
            figure = f'<h3>Buckled shape</h3>{SLOT}<p>{SLOT}</p><p class="key">{buckled_shapes.KEY}</p>'
            actions.append(markup.Piece(figure, (buckled.svg.replace(SLOT, "?"), markup.escape(buckled.caption))))
        parts = [*opening, *markup.section_head(shared, drawing), *actions, *markup.section_steps(shared), *steps]
        return f'<article class="sheet"><p class="key">{markup.escape(self._basis)}</p>{markup.joined(parts)}</article>'
