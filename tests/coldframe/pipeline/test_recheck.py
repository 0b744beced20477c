"""A recheck gives what a fresh check with the same overwrites gives, which is the reference."""

from pathlib import Path

import pytest

import coldframe

CASES = Path(__file__).parents[2] / "cases" / "checks"


@pytest.mark.parametrize("name", ["unpatterned_live_load", "case_in_no_service_combination"])
@pytest.mark.sweep(2)
def test_a_new_limit_on_the_variable_loads_reaches_the_combinations_that_the_model_lacks(name):
    project = coldframe.load(CASES / f"{name}.toml").with_overwrites({"*": {"stability": "members"}})
    limit = {"*": {"deflection_limit_variable": 9000}}
    assert coldframe.check(project).recheck(limit).to_json() == coldframe.check(project, overwrites=limit).to_json()
