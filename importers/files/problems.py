"""Collects problems, and gives each its file, and its cell where the input was a table."""

import re
from collections.abc import Collection, Iterable, Iterator, Mapping
from contextlib import contextmanager
from dataclasses import replace

from frame.errors import InputError, Problem


@contextmanager
def collecting(problems: list[Problem], place: str = "") -> Iterator[None]:
    """Adds the faults of the block to `problems`, under `place`, and carries on."""
    try:
        yield
    except InputError as error:
        problems += (
            p if p.file else replace(p, place=".".join(filter(None, (place, p.place)))) for p in error.problems
        )


def located(problems: Iterable[Problem], file: str, places: Mapping[str, str]) -> InputError:
    """`places` gives the cell or the row of dotted keys. A problem takes that of its longest known beginning."""
    return InputError(*dict.fromkeys(p if p.file else _locate(p, file, places) for p in problems))


def without_echoes(problems: Iterable[Problem], unread: Collection[Problem]) -> list[Problem]:
    """A cell that could not be read is also missing from its entry, which need not be said again."""
    first = set(unread)
    keys = (problem.place for problem in first if not problem.file)
    echoed = {key[: end.start()] for key in keys for end in re.finditer(r"[.\[]|$", key)}
    return [problem for problem in problems if problem in first or problem.place not in echoed]


def _locate(problem: Problem, file: str, places: Mapping[str, str]) -> Problem:
    key = problem.place
    while places and key not in places:
        shorter = re.sub(r"\[\d+\]$", "", key)
        key = shorter if shorter != key else key.rpartition(".")[0]
        if not key:
            break
    return replace(problem, file=file, place=f"{places[key]} ({problem.place})" if key in places else problem.place)
