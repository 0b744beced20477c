"""The report's shortcuts. The reference is the same report written in one process, with its ratios worked out anew."""

import io
import json
import os
import signal
import sys
import threading
import time
from dataclasses import replace

import pytest

import coldframe
from coldframe import api
from coldframe.pipeline.running import Running
from coldframe.reports.page import stored_sheets
from coldframe.reports.page.second_core import meanwhile
from design.results.along import RatiosAlong

on_linux = pytest.mark.skipif(sys.platform != "linux", reason="only there is the process copied")


@pytest.fixture
def no_other_thread(monkeypatch):
    monkeypatch.setattr(threading, "active_count", lambda: 1)  # those that other tests have left are idle


def spelt_out(result):
    result.write_html(file := io.BytesIO())
    page = file.getvalue().decode()
    stored, _ = json.JSONDecoder().raw_decode(page, page.index('{"templates":'))
    lines = [(stored["templates"][int(k)], values) for k, *values in (line.split("|") for line in stored["lines"])]
    sheets = [[*stored["sections"][section], *own, stored["formulas"]] for section, *own in stored["of"]]
    return [[lines[k] for part in sheet for k in part] for sheet in sheets], len(stored["sections"])


def test_sheets_from_two_processes_and_the_checks_own_ratios_are_the_same(monkeypatch, no_other_thread):
    project = coldframe.example("portal").with_overwrites({"*": {"stability": "members"}})
    result = api.checked(project, None, False, Running(), along=RatiosAlong())
    expected = spelt_out(replace(result, along=None))
    monkeypatch.setattr(stored_sheets, "_MANY", 1)
    monkeypatch.setattr(stored_sheets, "cores", lambda: 2)
    monkeypatch.setattr("design.engine.station_ratios", lambda *_: pytest.fail("they were worked out again"))
    assert spelt_out(result) == expected


@on_linux
def test_the_copy_does_the_work_and_is_gone_afterwards(no_other_thread):
    with meanwhile(os.getpid, True) as answer:
        child = answer()
    assert child != os.getpid()
    with pytest.raises(ProcessLookupError):
        os.kill(child, 0)


@on_linux
def test_what_fails_in_the_copy_is_done_here(no_other_thread):
    here = os.getpid()
    with meanwhile(lambda: 1 / (os.getpid() == here), True) as answer:
        assert answer() == 1


def test_a_process_with_other_threads_is_not_copied(monkeypatch):
    monkeypatch.setattr(threading, "active_count", lambda: 2)
    with meanwhile(os.getpid, True) as answer:
        assert answer() == os.getpid()


@on_linux
def test_the_work_of_a_copy_that_is_killed_is_done_here(no_other_thread):
    here = os.getpid()
    with meanwhile(lambda: os.getpid() == here or os.kill(os.getpid(), signal.SIGKILL), True) as answer:
        assert answer() is True


@on_linux
def test_ctrl_c_at_the_moment_of_copying_ends_the_copy(no_other_thread, monkeypatch):
    fork, children = os.fork, []

    def interrupted():
        children.append(fork())
        signal.raise_signal(signal.SIGINT)  # in both processes
        return children[0]

    monkeypatch.setattr(os, "fork", interrupted)
    before = signal.signal(signal.SIGINT, signal.default_int_handler)  # a job in the background ignores it
    try:
        with pytest.raises(KeyboardInterrupt), meanwhile(lambda: time.sleep(30), True):
            pass
    finally:
        signal.signal(signal.SIGINT, before)
    with pytest.raises(ProcessLookupError):
        os.kill(children[0], 0)
