"""Errors and warnings on their way to the user."""

from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from dataclasses import replace

from frame.errors import AnalysisError, InputError
from importers.project import Project


@contextmanager
def in_file(project: Project) -> Iterator[None]:
    """Adds the file's name to a problem, and the model's warnings to a failed analysis, which they often explain."""
    try:
        yield
    except InputError as error:
        file = str(project.path or "")
        raise InputError(*(replace(problem, file=problem.file or file) for problem in error.problems)) from None
    except AnalysisError as error:
        raise AnalysisError("\nWarning: ".join([str(error), *project.warnings])) from None


def unique(*groups: Iterable[str]) -> tuple[str, ...]:
    return tuple(dict.fromkeys(text for group in groups for text in group))
