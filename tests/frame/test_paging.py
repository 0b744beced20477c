"""Results in a temporary file are held against the same in memory."""

import errno
import gc
import io
import mmap
import pickle
import sys
import time

import numpy as np
import pytest

from frame import paging
from frame.errors import AnalysisError

VALUES = np.random.default_rng(0).standard_normal((6, 5, 40))


@pytest.fixture
def paged(monkeypatch, tmp_path):
    monkeypatch.setattr(paging, "LARGE", 100)
    monkeypatch.setattr("tempfile.tempdir", str(tmp_path))
    return tmp_path


def in_a_file(array):
    while isinstance(array, np.ndarray):
        array = array.base
    return isinstance(getattr(array, "obj", array), mmap.mmap)


def test_a_small_array_stays_in_memory():
    assert not in_a_file(paging.copied(VALUES))


def test_a_large_array_is_like_any_other_and_leaves_no_file(paged):
    found = paging.copied(VALUES)
    assert in_a_file(found) and type(found) is np.ndarray and found.flags.c_contiguous
    assert np.array_equal(pickle.loads(pickle.dumps(found)), VALUES)
    del found
    gc.collect()
    assert not list(paged.iterdir())


@pytest.mark.skipif(sys.platform != "linux", reason="elsewhere the system takes the pages back")
def test_pages_are_handed_back_with_their_changes_kept(paged, monkeypatch):
    monkeypatch.setattr(paging, "_MOST_RESIDENT", -(10**12))
    found = paging.copied(np.ones((2, 10, 100_000)))
    with paging._WATCH._lock:
        found *= 2
        held = paging._resident()
    deadline = time.monotonic() + 10
    while paging._resident() > held - found.nbytes / 2:
        assert time.monotonic() < deadline
        time.sleep(0.01)
    assert (found == 2).all()


def failing(number):
    def fail(*_):
        raise OSError(number, "refused")

    return fail


@pytest.mark.parametrize("number", [errno.ENOSPC, errno.EDQUOT, errno.EFBIG])
def test_a_full_disk_is_named(paged, monkeypatch, number):
    class Full(io.BytesIO):
        write = failing(number)

    monkeypatch.setattr(paging, "TemporaryFile", Full)
    with pytest.raises(AnalysisError, match="disk is full"):
        paging.copied(VALUES)


@pytest.mark.parametrize("missing", ["TemporaryFile", "mmap.mmap"])
def test_without_a_file_or_its_mapping_the_array_lies_in_memory(paged, monkeypatch, missing):
    monkeypatch.setattr(f"frame.paging.{missing}", failing(errno.EACCES))
    monkeypatch.setattr(paging, "_AT_ONCE", 7)
    found = paging.copied(VALUES)
    assert found.flags.writeable and np.array_equal(found, VALUES)


def test_releasing_memory_loses_no_change(paged):
    found = paging.copied(VALUES)
    found *= 2
    paging.release()
    assert np.array_equal(found, 2 * VALUES)
