"""On a large mesh OpenSees starts from an estimate. That is tested against its solution from rest."""

import numpy as np
import pytest

import coldframe
from benchmarks.frames import grid
from frame.analysis.planning.plan import make_plan
from frame.analysis.planning.request import make_request
from frame.analysis.solving.solver import Solver
from tests.frame.analysis.test_workers import assert_identical

BEAMS = {"rigid": {}, "hinged": {"release_j": ["My", "Mz"]}, "braced": {"bracing": [{"flange": "top", "spacing": 1}]}}


def frame(beams, heavy=1.0):
    document = grid(bays=2, count=3)
    document["combinations"]["C2"]["factors"]["dead"] = heavy
    for name, member in document["members"].items():
        if name.startswith("X"):
            member |= BEAMS[beams]
    return coldframe.Project(**document)


@pytest.mark.parametrize("beams", BEAMS)
def test_opensees_finds_the_same_forces_from_the_estimate_from_rest_and_from_a_wrong_start(beams, monkeypatch):
    project, estimate = frame(beams), Solver._estimate
    solver = Solver(make_plan(make_request(project.structure, project.cases, project.combinations, True)[0]))

    def forces(start):
        starts = []
        monkeypatch.setattr(Solver, "_estimate", lambda *given: starts.append(estimate(*given)) or start(starts[-1]))
        found = np.array([solved.stations for solved in solver.combination(1)])
        assert len(starts) == len(found)
        return found.reshape(len(found), 3, -1)  # forces, moments, movements

    from_rest = forces(lambda u: None)
    for start in (lambda u: u * 1, lambda u: u * 0.9):
        assert (np.abs(forces(start) - from_rest) <= 1e-6 * np.abs(from_rest).max(axis=2, keepdims=True)).all()


def test_results_are_identical_whatever_jobs_is_with_a_combination_near_buckling_between_others():
    alone, shared = (coldframe.analyse(frame("rigid", 22.0), jobs=jobs).solution for jobs in (1, 3))
    assert {each.combination.name for each in alone.forces.load_sets if each.alpha_cr < 4} == {"C2"}
    assert_identical(alone, shared)
