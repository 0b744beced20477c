"""Part of a page's work in a copy of this process, which has all the results without being sent them."""

import os
import pickle
import signal
import sys
import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from typing import TypeVar, cast

T = TypeVar("T")


@contextmanager
def meanwhile(work: Callable[[], T], worth_it: bool) -> Iterator[Callable[[], T]]:
    """Gives a function that waits for the result of `work`, which must change nothing.

    Only Linux can be trusted with such a copy, and only while no other thread may hold a lock. Otherwise, or if the
    copy fails, that function does the work itself.
    """
    if sys.platform != "linux" or not worth_it or threading.active_count() > 1:
        yield work
        return
    reading, writing = os.pipe()
    child = None
    with os.fdopen(reading, "rb") as pipe:

        def result() -> T:
            try:
                return cast(T, pickle.load(pipe))
            except (EOFError, pickle.UnpicklingError):
                return work()

        try:
            with os.fdopen(writing, "wb") as answer, _interrupts_held():
                with suppress(OSError):  # there is no memory for it
                    child = os.fork()
                if child == 0:
                    try:
                        pipe.close()
                        answer.write(pickle.dumps(work(), protocol=5))
                        answer.flush()
                    finally:
                        os._exit(0)
            yield result
        finally:
            if child:
                with suppress(ProcessLookupError, ChildProcessError):  # the caller may have its children reaped for it
                    os.kill(child, signal.SIGKILL)
                    os.waitpid(child, 0)


@contextmanager
def _interrupts_held() -> Iterator[None]:
    """Ctrl-C must not send the copy through this process's cleaning up, or come before the copy can be ended."""
    if sys.platform == "linux":
        before = signal.pthread_sigmask(signal.SIG_BLOCK, {signal.SIGINT})
        try:
            yield
        finally:
            signal.pthread_sigmask(signal.SIG_SETMASK, before)
