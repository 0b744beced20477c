"""Long jobs: reusing results, sharing work, and ending early."""

import os
import signal
import subprocess
import sys
import time

import psutil
import pytest

import coldframe
from benchmarks.frames import grid
from design.engine import run as engine
from tests.coldframe.support import beams, run, saved


def numbers(result):
    return {
        (name, key): value.value
        for name, member in result.design.members.items()
        for key, value in (*member.ratios.items(), *member.parameters.items())
        if not isinstance(value.value, str)
    }


def verdicts(result):
    return [(each.name, each.status, each.check, each.warnings) for each in result.design.members.values()]


def test_a_recheck_redoes_only_the_changed_runs_and_equals_the_full_calculation(monkeypatch, checked_example):
    monkeypatch.setattr("design.engine.grouping._BATCH", 1)  # each line is then a group of its own
    result, redone, check_strength = checked_example("truss"), [], engine.check_strength
    monkeypatch.setattr(engine, "check_strength", lambda *given: redone.append(set(given[2])) or check_strength(*given))
    first, *_, last = result.design.members
    for name, overwrites in (
        (first, {"Lz_ratio": 2, "kw": 0.5}),
        (last, {"design": False}),
        (last, {"design": True, "fy": 100, "deflection_limit": 900}),
        (first, {"Lz_ratio": 0}),
    ):
        before, result = result, result.recheck({name: overwrites})
        layout = engine.lay_out(result.job).straightened
        assert redone[-1] <= {link.member for link in layout.runs[layout.members[name].run]}
        full = coldframe.check(result.project)
        assert numbers(before) != numbers(result) == pytest.approx(numbers(full), rel=1e-9)
        assert verdicts(result) == verdicts(full)


def test_many_batches_in_threads_give_the_results_of_one(monkeypatch):
    whole = coldframe.check(coldframe.example("mezzanine"), overwrites={"*": {"stability": "members"}})
    monkeypatch.setattr("design.engine.grouping._BATCH", 1)
    parted = coldframe.check(whole.project)
    assert numbers(parted) == pytest.approx(numbers(whole), rel=1e-9) and verdicts(parted) == verdicts(whole)


def test_a_dask_cluster_solves_the_combinations_of_one_model_and_checks_a_batch_of_models():
    import distributed

    models = [coldframe.Project(**beams()), coldframe.example("portal")]
    expected = [coldframe.check(model).to_json() for model in models]
    with distributed.Client(n_workers=1, threads_per_worker=2, dashboard_address=None, host="127.0.0.1") as client:
        executor = client.get_executor()
        assert coldframe.check(models[1], executor=executor).to_json() == expected[1]
        assert [result.to_json() for result in executor.map(coldframe.check, models)] == expected


def solving(command):
    """The command's two workers, once they have used more time than starting takes."""
    while command.poll() is None:
        workers = command.children()
        if len(workers) == 2 and min(worker.cpu_times().user for worker in workers) > 0.7:
            return workers
        time.sleep(0.05)
    pytest.fail(command.communicate()[1])


@pytest.mark.skipif(sys.platform == "win32", reason="needs POSIX signals")
@pytest.mark.parametrize(
    ("event", "status", "text"), [("crash", 3, "ended unexpectedly"), ("Ctrl-C", 130, "Interrupted")]
)
def test_the_command_ends_cleanly(event, status, text, tmp_path):
    model, old = saved(tmp_path, grid(bays=2, count=1000)), tmp_path / "ratios.csv"
    old.write_text("earlier results", encoding="utf-8")
    with psutil.Popen(
        [sys.executable, "-m", "coldframe", "check", model, "--csv", old, "--jobs", "2"],
        stdout=subprocess.PIPE,
        stderr=subprocess.PIPE,
        text=True,
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),  # a background job inherits it ignored
    ) as command:
        workers = solving(command)
        os.kill(*((workers[0].pid, signal.SIGKILL) if event == "crash" else (command.pid, signal.SIGINT)))
        output, errors = command.communicate()
    assert (command.returncode, output, len(errors.splitlines())) == (status, "", 1) and text in errors
    assert not any(worker.is_running() for worker in workers)
    assert set(tmp_path.iterdir()) == {model, old} and old.read_text(encoding="utf-8") == "earlier results"


@pytest.mark.parametrize(
    ("limit", "value"),
    [
        ("importers.assembly.MOST_MEMBERS", 100),
        ("frame.analysis.planning.request.MOST_RESULTS", 1000),
        # Passed only once sway imperfections multiply the load sets.
        ("frame.analysis.planning.request.MOST_RESULTS", 20_000),
    ],
)
def test_oversize_input_is_refused_before_any_combination_is_solved(limit, value, tmp_path, monkeypatch):
    monkeypatch.setattr(limit, value)
    monkeypatch.delattr("frame.analysis.workers.sharing.SharedWork._results")
    result = run("check", saved(tmp_path, grid(bays=1, count=10)))
    assert result.exit_code == 2 and f"exceed the limit of {value:,}" in result.output
