"""One member's calculation sheet."""

import sys
from dataclasses import dataclass
from pathlib import Path
from typing import IO

from coldframe.files.outputs import PathLike, write_files
from coldframe.findings.check import CheckFindings
from coldframe.reports.sheet.document import SheetDocument
from coldframe.reports.sheet.text import sheet_text
from coldframe.reports.wording.basis import brief_basis, title_of
from coldframe.version import __version__


@dataclass(frozen=True, eq=False, repr=False)
class Explanation:
    """`str` gives the sheet as text, and Jupyter shows it typeset."""

    _result: CheckFindings
    _document: SheetDocument

    def __repr__(self) -> str:
        return f"<Explanation of {self._document.member.name}: {self._document.verdict}>"

    def __str__(self) -> str:
        title, basis = title_of(self._result.project), brief_basis(self._result)
        return sheet_text(self._document, f"{title}. {basis}; coldframe {__version__}.")

    def _repr_html_(self) -> str:
        from coldframe.reports.page.member import member_article
        from coldframe.reports.page.templates import asset

        return f"<style>{asset('sheet.css')}</style>{member_article(self._result, self._document)}"

    def to_html(self, path: PathLike) -> None:
        """Writes the sheet as a page of its own."""
        write_files({Path(path): self.write_html}, self._result.inputs)

    def write_html(self, file: IO[bytes]) -> None:
        from coldframe.reports.page.member import member_article
        from coldframe.reports.page.templates import article

        file.write(article(title_of(self._result.project), member_article(self._result, self._document)))

    def show(self) -> None:
        """Prints the text, except in a notebook, which shows the returned sheet itself."""
        from coldframe.reports.terminal.encoding import encodable

        shell = getattr(sys.modules.get("IPython"), "get_ipython", lambda: None)()
        if not hasattr(shell, "kernel"):
            print(encodable(str(self)))
