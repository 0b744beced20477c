"""Printing, and the progress bar."""

import sys
import time
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from rich.console import RenderableType

_PATIENCE = 1.0  # seconds before a progress bar is worth showing
_PIPE_WIDTH = 150


def show(parts: Iterable["RenderableType"]) -> None:
    from rich.console import Console
    from rich.text import Text

    class Terminal(Console):
        def on_broken_pipe(self) -> None:
            raise BrokenPipeError  # rich would exit with 1, which means that a member fails

    console = Terminal(markup=False, emoji=False, highlight=False, width=None if sys.stdout.isatty() else _PIPE_WIDTH)
    for part in parts:
        console.print(part, soft_wrap=isinstance(part, Text) and not console.is_terminal)


@contextmanager
def progress_bar(task: str = "Analysing") -> Iterator[Callable[[int, int], None] | None]:
    """A callback for the number done and the total. The bar goes to standard error, if that is a terminal."""
    if not sys.stderr.isatty():
        yield None
        return
    from rich.console import Console
    from rich.progress import Progress

    bar, start = Progress(console=Console(stderr=True), transient=True, redirect_stdout=False), time.monotonic()
    line = bar.add_task(task)

    def advance(done: int, total: int) -> None:
        bar.update(line, completed=done, total=total)
        if done < total and time.monotonic() - start > _PATIENCE:
            bar.start()

    try:
        yield advance
    finally:
        if bar.live.is_started:
            bar.stop()
