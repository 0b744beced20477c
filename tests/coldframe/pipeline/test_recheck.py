"""A recheck gives what a fresh check with the same overwrites gives, which is the reference."""

from pathlib import Path

import pytest

import coldframe
from combos.mass import mass_combination
from design.codes.en1993.torsion.check import check_torsion
from design.restraints.layout import lay_out
from frame.analysis.modal import natural_modes

CASES = Path(__file__).parents[2] / "cases" / "checks"


@pytest.mark.parametrize("name", ["unpatterned_live_load", "case_in_no_service_combination"])
@pytest.mark.sweep(2)
def test_a_new_limit_on_the_variable_loads_reaches_the_combinations_that_the_model_lacks(name):
    project = coldframe.load(CASES / f"{name}.toml").with_overwrites({"*": {"stability": "members"}})
    limit = {"*": {"deflection_limit_variable": 9000}}
    assert coldframe.check(project).recheck(limit).to_json() == coldframe.check(project, overwrites=limit).to_json()


def test_a_members_torsion_does_not_depend_on_those_that_are_checked_with_it():
    result = coldframe.check(coldframe.load(CASES.parent / "keys" / "service.toml"))
    job, members = result.job, result.design.members
    resistances = {name: each.resistance for name, each in members.items() if "torsion" in each.ratios}
    assert len(resistances) > 1
    for name, resistance in resistances.items():
        assert check_torsion(job, lay_out(job), {name: resistance})[name].ratio == members[name].ratios["torsion"]


def test_frequencies_are_the_same_when_a_worker_finds_them_again():
    project = coldframe.load(CASES.parent / "keys" / "vibration.toml")
    mass = mass_combination(project.structure, project.cases, project.annex)
    first, second = (natural_modes(project.structure, project.cases, mass).modes for _ in range(2))
    assert [each.frequency for each in first] == [each.frequency for each in second]
