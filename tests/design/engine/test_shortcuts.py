"""Whatever is skipped or shared among many load sets, against the calculation that skips and shares nothing."""

from dataclasses import replace

import numpy as np
import pytest

from design.codes.en1993.torsion import actions, search
from design.codes.en1993.web_crippling.conditions import bearings_needed
from design.engine import design
from design.engine.grouping import batches
from design.engine.profiles import prepare
from design.engine.run import station_ratios
from design.inputs.settings import Preferences
from design.restraints.layout import lay_out
from frame.forces import LoadSet
from frame.loads import Combination
from frame.model import Bracing
from tests.design.restraints.beams import loaded, resistances, section
from tests.design.restraints.frames import PINNED, ROLLER

SPAN, COUNT = 3000, 60


def continuous(scale=1.0, **keys):
    """Two spans, one drawn backwards, under seeded mixes of a uniform load, end moments, a torque and a thrust."""
    diagrams = [
        {"My": lambda X: X * (SPAN - X) / 2, "Vz": lambda X: SPAN / 2 - X},
        {"My": lambda X: 1e6},
        {"My": lambda X: 300 * X, "Vz": lambda X: 300},
        {"Mz": lambda X: 20 * X, "Vy": lambda X: 20},
        {"T": lambda X: 1e3, "N": lambda X: 3e3},
    ]
    diagrams[0] = {force: (lambda X, own=own: own(X % SPAN)) for force, own in diagrams[0].items()}
    beam = {"nodes": {"A": 0, "B": SPAN, "C": 2 * SPAN}, "members": ["A B", "C B"]}
    units = [loaded(each, supports={"A": PINNED, "B": ROLLER, "C": ROLLER}, **beam, **keys) for each in diagrams]
    random = np.random.default_rng(5)
    mixes = random.normal(size=(COUNT, len(units))) * (random.random((COUNT, len(units))) < 0.6) * scale
    values = np.einsum("lu,ufs->fls", mixes, [each.forces.values[:, 0] for each in units])
    sets = tuple(LoadSet(str(k), Combination(str(k), {})) for k in range(COUNT))
    forces = replace(units[0].forces, load_sets=sets, values=values)
    return replace(units[0], forces=forces, preferences=Preferences(stability="members"))


@pytest.mark.parametrize("keys", [{}, {"bracing": (Bracing("top", at=(0.3, 0.5)),)}], ids=["bare", "one flange"])
def test_borrowed_and_unsought_critical_moments(monkeypatch, keys):
    job = continuous(**keys)
    quick = station_ratios(job)
    monkeypatch.setattr("design.members.critical.roots._FEW", 10**6)  # LAPACK solves each
    for check, ratios in station_ratios(job).items():
        assert quick[check] == pytest.approx(ratios, rel=1e-9, nan_ok=True)


def test_a_line_that_is_checked_in_parts(monkeypatch):
    job = continuous(bracing=(Bracing("top", at=(0.3, 0.5)),))
    whole, members = station_ratios(job), design(job).members
    monkeypatch.setattr("design.engine.grouping._BATCH", 1)
    layout = lay_out(job)
    assert len(layout.straightened.runs) == 1
    assert len(list(batches(job, layout, prepare(job, layout, members)[0], range(COUNT)))) == 2
    for check, ratios in station_ratios(job).items():
        assert ratios == pytest.approx(whole[check], rel=1e-9, nan_ok=True)
    for name, member in design(job).members.items():
        expected = {check: pytest.approx(each.value, rel=1e-9) for check, each in members[name].ratios.items()}
        assert {check: each.value for check, each in member.ratios.items()} == expected


@pytest.mark.parametrize("keys", [{}, {"of": section("Z"), "mirror": True}], ids=["channel", "turned axes"])
def test_the_search_for_the_worst_torsion(monkeypatch, keys):
    job = continuous(**keys)
    given = job, lay_out(job), resistances(job), {"A B": 30.0, "C B": -20.0}, list(range(COUNT))
    quick = search.worst_torsion(*given)
    for share, listed in ((0.999, True), (5, False)):
        found = search.worst_torsion(*given, {name: share * each.stress for name, each in quick.items()})
        assert {name: each.stress for name, each in found.items()} == {n: quick[n].stress for n in quick if listed}
    monkeypatch.setattr(actions, "_FEW_POINTS", 0)
    monkeypatch.setattr(actions, "_BATCH", 1)
    monkeypatch.setattr(search._Stresses, "bound", lambda _, own: np.full(own.forces[:, 0].shape, np.inf))
    for name, full in search.worst_torsion(*given).items():
        assert (quick[name].stress, quick[name].row) == (pytest.approx(full.stress, rel=1e-9), full.row)


@pytest.mark.parametrize("scale", [2, 3])
def test_bearings_under_all_load_sets_are_those_of_the_worst(scale):
    job = continuous(scale)
    layout, members = lay_out(job), design(job).members

    def needed(forces):
        need = bearings_needed(replace(job, forces=forces), layout, members).get("A B")
        return 0 if need is None else need.size or np.inf

    assert 0 < needed(job.forces) == max(needed(job.forces.select([row])) for row in range(COUNT))
