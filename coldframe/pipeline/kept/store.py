"""Keeps a result under its key, and gives it back. Nothing here raises: a result that is not there is worked out."""

from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import Future, ThreadPoolExecutor
from contextlib import contextmanager, suppress
from contextvars import ContextVar
from pathlib import Path
from typing import Any, TypeVar

from coldframe.pipeline.kept import keys
from coldframe.pipeline.kept.folder import cache_folder, has_room, largest_file, read_file, sealed, write_file
from coldframe.pipeline.kept.packing import Block, pack, unpack

T = TypeVar("T")
HARMLESS: tuple[type[Exception], ...] = (Exception,)
"""The tests narrow this, to hear of a result that cannot be kept."""
_PAUSED = ContextVar("paused", default=False)


class _OneRun:
    """What the steps of one check share."""

    def __init__(self) -> None:
        self.digests: keys.Digests = {}
        self.writer = ThreadPoolExecutor(1)
        self.writing: dict[str, Future[None]] = {}
        self.used: list[str] = []  # the keys of what it has read or kept


_RUN: ContextVar[_OneRun | None] = ContextVar("run", default=None)
_READ_AHEAD: dict[str, Future[tuple[bytes, Block] | None]] = {}


@contextmanager
def nothing_kept() -> Iterator[None]:
    """For trials, which nobody will ask for again."""
    token = _PAUSED.set(True)
    try:
        yield
    finally:
        _PAUSED.reset(token)


@contextmanager
def one_run(model: Path | None) -> Iterator[None]:
    """Files are written while its work goes on, and are there when it ends. `read_ahead` learns which it has used."""
    if not key_for():
        yield
        return
    token = _RUN.set(run := _OneRun())
    try:
        yield
        used = list(run.used)
        if model and recall(note := _key_of_note("used", model)) != used:
            keep_note(note, used)
    finally:
        _RUN.reset(token)
        _READ_AHEAD.clear()
        run.writer.shutdown()
    for writing in run.writing.values():
        writing.result()


def key_for(*inputs: object, implied: Iterable[object] = ()) -> str | None:
    """None if nothing is to be kept, or if the program's files had changed when the run started."""
    with suppress(*HARMLESS):
        run = _RUN.get()
        if not _PAUSED.get() and cache_folder() and (run or _same_source()):
            return keys.key_of(*inputs, known=run.digests if run else None, implied=implied)
    return None


def _same_source() -> bool:
    return bool(keys.LOADED_SOURCE) and keys.source_stamp() == keys.LOADED_SOURCE


def recall(key: str | None) -> Any:
    """None if there is nothing sound under the key."""
    with suppress(*HARMLESS):
        if key and (folder := cache_folder()):
            if (run := _RUN.get()) and key in run.writing:
                run.writing[key].result()
            ahead = _READ_AHEAD.pop(key, None)
            if found := ahead.result() if ahead else read_file(folder, key):
                if run:
                    run.used.append(key)
                return unpack(*found)
    return None


def recalled_or(key: str | None, work: Callable[[], T]) -> T:
    """What is kept under the key, or else the result of `work`, which is then kept."""
    found: T | None = recall(key)
    if found is None:
        keep(key, found := work())
    return found


def keep(key: str | None, value: object) -> None:
    """Unless the program's files have changed, so that it may come from a mixture of two versions."""
    if key and _same_source():
        keep_note(key, value)


def keep_note(key: str | None, value: object) -> None:
    """For what only tells where to look, and so holds whatever the program's version."""
    with suppress(*HARMLESS):
        if key and (folder := cache_folder()):
            pieces = sealed(key, *pack(value, largest_file()))
            if not has_room(folder, sum(map(len, pieces))):
                return
            if run := _RUN.get():
                run.writing[key] = run.writer.submit(_write, folder, key, pieces)
                run.used.append(key)
            else:
                _write(folder, key, pieces)


def _write(folder: Path, key: str, pieces: list[bytes | memoryview]) -> None:
    with suppress(*HARMLESS):
        write_file(folder, key, pieces)


def _key_of_note(subject: str, model: Path) -> str | None:
    """A note on a model's file as it was last saved. It is a guess at what is kept, and no result rests on it."""
    with suppress(ValueError, *HARMLESS):  # the reader says what is wrong
        if cache_folder():
            status = model.stat()
            return keys.key_of(subject, model.absolute(), status.st_size, status.st_mtime_ns)
    return None


def seen_before(model: Path) -> bool:
    """Whether results of this file are likely to be kept, which can be told before it is read."""
    if recall(key := _key_of_note("seen", model)):
        return True
    keep_note(key, True)
    return False


def read_ahead(model: Path) -> None:
    """Reads the files that the last check of this model used, while the caller imports the rest and reads the model."""
    with suppress(*HARMLESS):
        if (used := recall(_key_of_note("used", model))) and (folder := cache_folder()):
            reader = ThreadPoolExecutor(1)
            _READ_AHEAD.update({key: reader.submit(read_file, folder, key) for key in dict.fromkeys(used)})
            reader.shutdown(wait=False)
