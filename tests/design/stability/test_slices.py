"""Every mode below a factor, against Euler's loads and a dense solution."""

import numpy as np
import pytest
from scipy.linalg import eigh

import coldframe
from coldframe.pipeline.loading import job_of, load_members
from coldframe.pipeline.running import Running
from design.restraints.layout import lay_out
from design.results.buckling import BOUND
from design.stability.model.whole import BucklingModel
from design.stability.solving import load_sets, slices, solver
from design.stability.solving.modes import ModeReader
from tests.design.stability.frames import checked, euler, frame, gross

L, POSTS = 3000, "ABCDEFG"


def posts(loads):
    """Each stands alone, so equal posts have modes that are exact twins."""
    nodes = {
        name: [500 * k, 500 * k * k, L * name.islower()] for k, foot in enumerate(POSTS) for name in foot + foot.lower()
    }
    supports = {name: ["ux", "uy"] if name.islower() else ["ux", "uy", "uz", "rz"] for name in nodes}
    pushes = [{"node": foot.lower(), "Fz": -N} for foot, N in zip(POSTS, loads, strict=True)]
    return frame(nodes, {foot + foot.lower(): {} for foot in POSTS}, supports, pushes, "box")


@pytest.fixture(autouse=True)
def as_a_large_frame(monkeypatch):
    monkeypatch.setattr(solver, "_DENSE", 0)
    monkeypatch.setattr(solver, "_LARGEST_DENSE", 0)
    monkeypatch.setattr(slices, "_MOST", 5)


@pytest.mark.parametrize("loads", [[5e4] * 7, [5e4, 5e4, 5.0001e4, 4e4, 3e4, -5e4, 0]])
def test_no_mode_is_missed_or_given_twice(loads):
    project = coldframe.Project(**posts(loads))
    job = job_of(project, load_members(project, Running(1)))
    model = BucklingModel(job, lay_out(job), job.structure.members)
    actions = model.loading.of(0)
    K, G = actions.elastic, model.loading.entries(actions, *np.ones((2, len(model.cell_of))))
    own, found = solver.ModeSolver(model), [slices.Slice([], [], slices.SliceEnd(9.0))]
    for top in (10, 30):
        while found[-1].end.factor < top:
            found.append(slices.next_slice(own, K, G, found[-1].end, top, 8))
    factors, modes = (np.hstack([each[k] for each in found[1:]]) for k in (0, 1))
    assert len(found) > 3

    K, G = map(model.stiffness.assembly.dense, (K, G))
    inverses = eigh(-G, K, eigvals_only=True)[::-1]
    assert factors == pytest.approx(1 / inverses[inverses > 1 / 30], rel=1e-6)
    assert factors[0] == pytest.approx(euler(gross("box").Iz, L) / max(loads), rel=1e-3)
    modes /= np.sqrt(np.diag(modes.T @ K @ modes))
    assert -modes.T @ G @ modes * factors == pytest.approx(np.eye(len(factors)), abs=1e-4)


def test_a_pass_is_proved_by_more_modes_than_one_batch_holds(monkeypatch):
    """A post close to its limit needs a factor above the lowest modes of the six others."""
    document, batches, read = posts([5e4 + 1e3 * k for k in range(7)]), [], ModeReader.read
    document["preferences"]["stability"] = "frame"
    ratio = checked(document).design.members["Aa"].buckling
    monkeypatch.setattr(load_sets, "_MOST", 2)
    monkeypatch.setattr(load_sets, "_MOST_AT_ONCE", 2)
    monkeypatch.setattr(ModeReader, "read", lambda *given: batches.append(given[2:5:2]) or read(*given))
    assert checked(document | {"overwrites": {"Aa": {"limit": 1.01 * ratio}}}).ok
    of_the_whole_frame = np.concatenate([factors for factors, active in batches if active.all()])
    for k in range(1, 7):
        assert np.isclose(of_the_whole_frame, euler(gross("box").Iz, L) / (5e4 + 1e3 * k), rtol=1e-3).any()


def test_the_complete_search_takes_up_a_set_that_a_failing_frame_left_after_one_slice(monkeypatch):
    """A member at its very limit needs every mode up to the bound, but the first post fails."""
    document, batches, read = posts([1.5e5, *(5e4 + 1e3 * k for k in range(6))]), [], ModeReader.read
    document["preferences"] |= {"stability": "frame", "buckling_search": "complete"}
    for name in ("_MOST", "_MOST_AT_ONCE"):
        monkeypatch.setattr(load_sets, name, 2)
    monkeypatch.setattr(load_sets.LoadSetSolver, "_to_pass", lambda *_: [BOUND, BOUND])
    monkeypatch.setattr(ModeReader, "read", lambda *given: batches.append(given[2:5:2]) or read(*given))
    assert not checked(document).ok
    of_the_whole_frame = np.concatenate([factors for factors, active in batches if active.all()])
    for k in range(6):
        assert np.isclose(of_the_whole_frame, euler(gross("box").Iz, L) / (5e4 + 1e3 * k), rtol=1e-3).any()
