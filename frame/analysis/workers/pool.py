"""Processes that run OpenSees, so that it cannot touch the caller's terminal, nor an OpenSees model of their own.

They are started as plain programs: multiprocessing would run the user's script again in each.
"""

import atexit
import contextlib
import os
import pickle
import subprocess
import sys
import threading
from collections.abc import Callable
from pathlib import Path
from typing import Any, TypeVar, cast

from frame.errors import AnalysisError

T = TypeVar("T")
_ONE_THREAD = ("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS", "VECLIB_MAXIMUM_THREADS")
_REUSE = {"MALLOC_MMAP_THRESHOLD_": str(2**25), "MALLOC_TRIM_THRESHOLD_": str(2**28)}
"""Has glibc keep the memory of one step for the next. Asking the system anew costs more than the sums do."""


class Worker:
    def __init__(self, large: bool = False) -> None:
        """`large` has it load at once what only large models need."""
        # Apart from the terminal, so that Ctrl-C reaches the caller alone.
        apart: dict[str, Any] = {"start_new_session": True}
        if sys.platform == "win32":
            apart = {"creationflags": subprocess.CREATE_NEW_PROCESS_GROUP | subprocess.CREATE_NO_WINDOW}
        here = Path(__file__).resolve()
        # The caller's path comes last there, and only helps where libraries were added to it at run time.
        path = [entry for entry in sys.path[1:] if isinstance(entry, str) and Path(entry).is_absolute()]
        self.owner: object = None
        self.killed = False
        self._held: tuple[bytes, ...] = ()
        self.process = subprocess.Popen(
            [sys.executable, "-P", str(here.with_name("serve.py")), "large" if large else "small", *path],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            stderr=subprocess.DEVNULL,
            cwd=here.anchor,
            env=_REUSE | os.environ | dict.fromkeys(_ONE_THREAD, "1"),
            **apart,
        )
        if sys.platform == "linux" and self.process.stdout:
            import fcntl

            with contextlib.suppress(OSError):  # a wider pipe wakes both sides less often
                fcntl.fcntl(self.process.stdout, fcntl.F_SETPIPE_SZ, 2**20)

    def ask(self, message: bytes, shared: tuple[bytes, ...]) -> tuple[Any, Exception | None]:
        """The worker holds the last `shared` argument, so that the same one is not sent again."""
        assert self.process.stdin is not None and self.process.stdout is not None
        try:
            pickle.dump((() if shared == self._held else shared, message), self.process.stdin, protocol=5)
            self._held = shared or self._held
            self.process.stdin.flush()
            return cast(tuple[Any, Exception | None], pickle.load(self.process.stdout))
        except (EOFError, OSError, pickle.UnpicklingError):
            self.stop()
            raise AnalysisError(
                f"The process that runs OpenSees ended unexpectedly (status {self.process.returncode}). "
                "It may have run out of memory: try again with --jobs 1, or with fewer combinations."
            ) from None

    def close_pipes(self) -> None:
        for pipe in (self.process.stdin, self.process.stdout):
            with contextlib.suppress(OSError, ValueError):
                cast(Any, pipe).raw.close()  # the buffer's lock may be held by a thread that is waiting

    def stop(self) -> None:
        self.process.kill()
        self.process.wait()
        self.close_pipes()


class _Pool:
    def __init__(self) -> None:
        self.lock = threading.Lock()
        self.idle: list[Worker] = []
        self.busy: set[Worker] = set()

    def borrow(self, owner: object) -> Worker:
        with self.lock:
            while self.idle and self.idle[-1].process.poll() is not None:
                self.idle.pop().stop()
            worker = self.idle.pop() if self.idle else Worker()
            worker.owner = owner
            self.busy.add(worker)
        return worker

    def give_back(self, worker: Worker, sound: bool) -> None:
        with self.lock:
            self.busy.discard(worker)
            sound &= not worker.killed
            if sound:
                self.idle.append(worker)
        if not sound:
            worker.stop()

    def stop(self) -> None:
        for worker in (*self.idle, *self.busy):
            worker.stop()

    def disown(self) -> None:
        """A forked child must neither use its parent's workers nor keep them alive."""
        for worker in (*self.idle, *self.busy):
            worker.close_pipes()
            worker.process.returncode = 0
        self.lock, self.idle, self.busy = threading.Lock(), [], set()


_pool = _Pool()
atexit.register(_pool.stop)
if sys.platform != "win32":
    os.register_at_fork(after_in_child=_pool.disown)


def cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


def warm_up(workers: int = 1) -> None:
    """Starts workers without waiting for them, so that they load OpenSees while the caller reads its model."""
    with _pool.lock:
        _pool.idle[:0] = [Worker(large=workers > 1) for _ in range(workers - len(_pool.idle) - len(_pool.busy))]


def retire() -> None:
    """Ends the idle workers, and so frees the memory of the last model."""
    with _pool.lock:
        idle, _pool.idle = _pool.idle, []
    for worker in idle:
        worker.stop()


def call(owner: object, function: Callable[..., T], *arguments: object) -> T:
    """Runs a function of this package in a worker of the present process, whichever process that is."""
    shared = tuple(each for each in arguments[:1] if isinstance(each, bytes))  # a pickled model, as a rule
    message = pickle.dumps((function, arguments[len(shared) :], bool(shared)), protocol=5)
    worker, sound = _pool.borrow(owner), False
    try:
        result, error = worker.ask(message, shared)
        sound = True
    finally:
        _pool.give_back(worker, sound)
    if error:
        raise error
    return cast(T, result)


def interrupt(owner: object) -> None:
    """Ends the calls of one owner that are under way."""
    with _pool.lock:
        for worker in _pool.busy:
            if worker.owner == owner:
                worker.killed = True
                worker.process.kill()
