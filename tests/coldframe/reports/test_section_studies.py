"""`section --buckling` and `--vary`."""

import pytest

import coldframe
from coldframe.pipeline.sweeps import parse_range
from design.sections.strips.buckling import section_buckling
from tests.coldframe.support import C200, run, run_json, saved


def test_buckling_loads_are_in_the_models_units(tmp_path):
    small = {key: value / 10 if key in "hbctr" else value for key, value in C200.items()}
    model = saved(tmp_path, {"format": 1, "units": {"section": "cm"}, "sections": {"C": small}})
    found = run_json("section", model, "C", "--buckling")["buckling"]
    own = section_buckling(coldframe.load(model).structure.sections["C"])
    assert list(found) == ["N", "My+", "My-", "Mz+", "Mz-"]
    assert found["N"]["local"]["load"] == pytest.approx(own["N"].local.load / 1e3)
    assert found["My+"]["distortional"]["load"] == pytest.approx(own["My+"].distortional.load / 1e6)
    assert found["N"]["local"]["half_wavelength"] == pytest.approx(own["N"].local.half_wavelength / 10)
    assert found["Mz-"]["distortional"] is None
    assert f"{found['N']['local']['load']:.4g}" in run("section", model, "--buckling").stdout


def test_a_pipe_has_no_strips_and_says_so():
    project = coldframe.Project(sections={"P": {"shape": "pipe", "D": 100, "t": 4, "material": "S355"}})
    found = coldframe.section(project, buckling=True).to_dict()
    assert found["buckling"] == {}
    assert "flat plates" in found["warnings"][0]


def test_a_range_includes_its_end():
    assert parse_range("t=0.1:0.3:0.1") == ("t", (0.1, 0.2, 0.3))
    assert parse_range("h=200,150") == ("h", (150, 200))


def test_each_value_is_the_section_on_its_own_and_an_impossible_one_spoils_no_other():
    found = run_json("section", "C200x65x25x2", "--vary", "c=20:120:100", "--country", "DE")
    good, bad = found["vary"]["rows"]
    assert good["resistance"] == run_json("section", "C200x65x20x2", "--country", "DE")["resistance"]
    assert (good["value"], good["error"], bad["value"]) == (20, None, 120)
    assert "resistance" not in bad and bad["error"]
    assert found["warnings"][-1].startswith("With c = 120: no section.")


@pytest.mark.parametrize("text", ["t", "t=1:2", "t=3:1:1", "t=1:2:0", "t=1:inf:1", "t=1:2:1e-320", "x=1:2:1", "t=a"])
def test_a_bad_range_is_refused(text):
    done = run("section", "C200x65x25x2", "--vary", text)
    assert (done.exit_code, done.stderr[:12]) == (2, "Error: vary:")
