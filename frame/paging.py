"""Results too large for memory. They lie in a temporary file that has no name, and are read as any other array.

The system brings in the pages that are read. The file goes when its last array does, or when the program ends.
"""

import ctypes
import errno
import math
import mmap
import os
import sys
import threading
import time
from collections.abc import Iterable
from pathlib import Path
from tempfile import TemporaryFile, gettempdir
from typing import IO
from weakref import WeakSet

import numpy as np

from frame.arrays import Floats
from frame.errors import AnalysisError

LARGE = 200_000_000
"""Bytes, above which an array lies in a file."""
_MOST_RESIDENT = 420_000_000  # bytes of all such files
_PAUSE = 0.01  # s
_AT_ONCE = 1_000_000  # numbers that are read back
_NO_ROOM = errno.ENOSPC, errno.EDQUOT, errno.EFBIG  # a full disk, a user's quota, and the 4 GB of FAT32
_USAGE = Path("/proc/self/statm")


def by_load_sets(shape: tuple[int, ...], load_sets: Iterable[Floats]) -> Floats:
    """An array of (quantities, load sets, stations), from the (quantities, stations) of each load set in turn."""
    _, count, stations = shape
    if 8 * math.prod(shape) <= LARGE or (file := _new_file()) is None:
        whole = np.empty(shape)
        for row, values in enumerate(load_sets):
            whole[:, row] = values
        return whole
    try:
        with file:
            for row, values in enumerate(load_sets):
                for quantity, own in enumerate(values):
                    file.seek(8 * stations * (quantity * count + row))
                    file.write(np.ascontiguousarray(own, float).data)
            file.flush()
            return _mapped(file).reshape(shape)
    except OSError as error:
        if error.errno not in _NO_ROOM:
            raise
        raise AnalysisError(
            f"The results need {8e-9 * math.prod(shape):.1f} GB in {gettempdir()}, and its disk is full or takes no "
            "file so large. Free some space on it, or name another folder in the environment variable TMPDIR."
        ) from None


def _new_file() -> IO[bytes] | None:
    """None if no temporary folder can be written to. The results must then fit in memory."""
    try:
        return TemporaryFile()
    except OSError:
        return None


def _mapped(file: IO[bytes]) -> Floats:
    """The mapping has its own handle, so the file may be closed. Windows deletes it with the last handle."""
    try:
        pages = mmap.mmap(file.fileno(), 0)
    except OSError:  # some shared folders cannot be mapped
        values = np.empty(file.seek(0, os.SEEK_END) // 8)
        file.seek(0)
        for start in range(0, len(values), _AT_ONCE):
            values[start : start + _AT_ONCE] = np.frombuffer(file.read(8 * _AT_ONCE))
        return values
    _WATCH.add(pages)
    return np.frombuffer(pages)


def copied(values: Floats) -> Floats:
    """A copy of an array of (quantities, load sets, stations), to be changed."""
    return by_load_sets(values.shape, values.swapaxes(0, 1))


def release() -> None:
    """While a large result is held, hands its pages back to the system, and the freed memory that glibc has kept.

    Each thread keeps the most that it ever used, and no other can take it. So call this between the stages of a run.
    """
    _WATCH.release()


class _Watch:
    """Linux leaves each page that was once read with the process. A thread hands them back when they are many.

    That loses nothing: a page comes in again when it is next read, with any changes.
    """

    def __init__(self) -> None:
        self._forget()
        if sys.platform == "linux":
            os.register_at_fork(after_in_child=self._forget)

    def _forget(self) -> None:
        self._lock, self._files, self._running = threading.Lock(), WeakSet[mmap.mmap](), False

    def add(self, pages: mmap.mmap) -> None:
        if not _USAGE.exists():
            return
        with self._lock:
            self._files.add(pages)
            if not self._running:
                self._running = True
                threading.Thread(target=self._run, daemon=True).start()

    def release(self) -> None:
        with self._lock:
            self._hand_back()
            if self._files and (trim := getattr(ctypes.CDLL(None), "malloc_trim", None)):
                trim(0)

    def _run(self) -> None:
        libraries = _resident()
        while True:
            time.sleep(_PAUSE)
            with self._lock:
                if not self._files:
                    self._running = False
                    return
                if _resident() > libraries + _MOST_RESIDENT:
                    self._hand_back()

    def _hand_back(self) -> None:
        if sys.platform == "linux":
            for pages in self._files:
                pages.madvise(mmap.MADV_DONTNEED)


def _resident() -> int:
    """The bytes of all files that the process holds in memory, its libraries included."""
    return int(_USAGE.read_bytes().split()[2]) * mmap.PAGESIZE


_WATCH = _Watch()
