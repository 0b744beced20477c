"""How an analysis is run."""

from collections.abc import Callable
from concurrent.futures import Executor
from dataclasses import dataclass

from frame.errors import InputError, Problem

Progress = Callable[[int, int], None]
"""Called with the number of solutions done, and their total."""


@dataclass(frozen=True)
class Running:
    """None of it changes the results."""

    jobs: int | None = None
    executor: Executor | None = None
    progress: Progress | None = None

    def __post_init__(self) -> None:
        if self.jobs is not None and self.jobs < 1:
            raise InputError(Problem("jobs", f"{self.jobs} is not a number of processes", "Give 1 or more."))
