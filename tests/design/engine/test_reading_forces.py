"""The quick ways of reading station forces, against plain indexing."""

from dataclasses import replace

import numpy as np
import pytest

from design.engine import design
from design.inputs.settings import Overwrites, Preferences
from design.members.diagrams.stations import gather
from design.stability.messages import NO_FORCES
from frame import paging
from tests.design.engine.test_shortcuts import continuous


@pytest.mark.parametrize("large", [0, paging.LARGE], ids=["in a file", "in memory"])
@pytest.mark.parametrize("rows", [[3, 4, 5], [5, 1, 2], []])
def test_some_members_under_some_load_sets(monkeypatch, large, rows):
    monkeypatch.setattr(paging, "LARGE", large)
    forces = continuous().forces
    stations = np.r_[forces.stations("C B"), forces.stations("A B")]
    expected = forces.values[:, rows][:, :, stations]
    assert np.array_equal(forces.part(["C B", "A B"], rows).values, expected)
    assert np.array_equal(gather(forces.values, rows, stations), expected)


@pytest.mark.parametrize("excluded", [False, True])
def test_a_force_that_is_no_number_stops_the_frames_buckling(excluded):
    job = replace(continuous(), preferences=Preferences(), overwrites={"C B": Overwrites(design=not excluded)})
    job.forces.values[4, 7, job.forces.stations("C B").start + 1] = np.nan
    result = design(job)
    assert not result.buckling.run
    assert NO_FORCES in result.conditions
