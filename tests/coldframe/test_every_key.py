"""No input without effect: each key of the schema is varied in turn, and a result or a message must change.

The keys come from the schema, and their values from the models in tests/cases/keys. A new key fails here until one of
those models uses it in a way that matters. Values that the outputs only echo do not count.
"""

import copy
import tomllib
from functools import cache, reduce
from operator import getitem
from pathlib import Path
from typing import get_args, get_origin

import numpy as np
import pytest
from pydantic import BaseModel

import coldframe
from combos.generator import for_reactions
from frame.errors import ColdframeError
from importers.schema import ModelFile
from importers.schema.fields import leaves

FOLDER = Path(__file__).parents[1] / "cases" / "keys"
QUICKEST_FIRST = ("shapes", "actions", "frame", "member")
MODELS = {
    path.stem: tomllib.loads(path.read_text(encoding="utf-8"))
    for path in sorted(FOLDER.glob("*.toml"), key=lambda path: [*QUICKEST_FIRST, path.stem].index(path.stem))
}
NO_CALCULATION = {"format", "title", "conditions", "overwrites.*.comment", "preferences.max_combinations"}
"""Labels, and a limit whose only effect is a refusal."""
NO_CALCULATION |= {f"project.{key}" for key in ("job", "client", "by", "checked", "revision")}
OF_LARGE_FRAMES = {"preferences.buckling_search"}  # see tests/design/stability/test_screening.py
REMOVED = object()


def keys_of(table, path=()):
    """Each key that holds a value, as its path and its type. A "*" stands for a name or for an item of a list."""
    for name, field in table.model_fields.items():
        here, kind = (*path, field.alias or name), field.annotation
        inner = [each for each in leaves(kind) if isinstance(each, type) and issubclass(each, BaseModel)]
        many = any(get_origin(each) in (dict, list) for each in (kind, *get_args(kind)))
        if inner:
            yield from keys_of(inner[0], (*here, "*") if many else here)
        else:
            yield ".".join(here), kind


KEYS = dict(keys_of(ModelFile))


def places(value, pattern, path=()):
    if not pattern:
        yield path
    elif isinstance(value, dict | list):
        for step in value if isinstance(value, dict) else range(len(value)):
            if pattern[0] in ("*", step):
                yield from places(value[step], pattern[1:], (*path, step))


def other_values(value, kind, model):
    if isinstance(value, bool):
        yield not value
    elif isinstance(value, int | float):
        yield from (value * 0.8, value + 1, value * 0.2)
    elif isinstance(value, str):
        names = [name for table in ("sections", "nodes", "members") for name in model.get(table, ())]
        choices = [each for each in leaves(kind) if isinstance(each, str)] or [*names, "S235", "2"]
        yield from (each for each in choices if each != value)
    elif isinstance(value, dict):
        name, last = list(value.items())[-1]
        yield from (value | {name: each} for each in other_values(last, kind, model))
    else:
        yield from ([*value[:-1], each] for each in other_values(value[-1], kind, model))


def changed(model, path, value):
    model = copy.deepcopy(model)
    table = reduce(getitem, path[:-1], model)
    if value is REMOVED:
        del table[path[-1]]
    else:
        table[path[-1]] = value
    return model


def properties(project):
    return [each.gross for each in project.structure.sections.values()], []


def combinations(project):
    generated = coldframe.combinations(project).generated
    for_foundations = for_reactions(project.cases, project.annex, project.structure)
    return [generated.combinations, for_foundations, generated.warnings], []


def site_loads(project):
    return [project.cases], []


def drawing(project):
    structure = project.structure
    used = [structure.section_of(name) for name in structure.members]
    return [structure.nodes, structure.members, structure.supports, used, project.cases, project.load_slips], []


def check(project):
    result = coldframe.check(project)
    members, forces = result.design.members.values(), result.solution.forces
    words = [(each.status, list(each.ratios), each.warnings, each.omissions, each.conditions) for each in members]
    ratios = np.array([ratio.value for each in members for ratio in each.ratios.values()])
    return [words, result.warnings], [ratios, forces.values, forces.displacements]


def differ(first, second):
    """Round-off is no change."""
    return first[0] != second[0] or any(
        a.shape != b.shape or np.abs(a - b).max(initial=0) > 1e-7 * np.abs(a).max(initial=0)
        for a, b in zip(first[1], second[1], strict=True)
    )


def opened(model):
    return coldframe.Project.from_document(model, FOLDER / "model.toml")


@cache
def as_written(name, outcome):
    return outcome(opened(MODELS[name]))


def outcomes_of(name):
    """The cheapest results in which a model's keys can show."""
    if name.startswith("site"):
        return site_loads, combinations
    if name.startswith("drawn"):
        return (drawing,)
    unsolved = {"shapes": (properties, combinations), "actions": (combinations,), "foundations": (combinations,)}
    return unsolved.get(name, (check,))


def has_effect(name, model):
    try:
        project = opened(model)
        return any(differ(as_written(name, outcome), outcome(project)) for outcome in outcomes_of(name))
    except ColdframeError:
        return False  # a value that does not fit proves nothing


def test_the_models_are_sound():
    for name in MODELS:
        as_written(name, outcomes_of(name)[-1])
    assert KEYS.keys() > NO_CALCULATION


@pytest.mark.parametrize("key", [key for key in KEYS if key not in NO_CALCULATION | OF_LARGE_FRAMES])
@pytest.mark.sweep(4)
def test_a_key_has_an_effect(key):
    found = [(name, path) for name, model in MODELS.items() for path in places(model, key.split("."))]
    assert found, f"Use {key} in one of the models in {FOLDER.name}/."
    variations = (
        (name, changed(MODELS[name], path, value))
        for name, path in found
        for value in (*other_values(reduce(getitem, path, MODELS[name]), KEYS[key], MODELS[name]), REMOVED)
    )
    assert any(has_effect(name, model) for name, model in variations)


ON_A_BAR = {
    "eccentricity_i": [0, 0.02, 0],
    "eccentricity_j": [0, 0, 0.02],
    "offset_i": 0.1,
    "rigid_factor": 0.5,
    "load_offset": "flange",
    "bearings": [{"length": 50}],
    "fixity_i": {"N": 1e3},
    "fixity_j": {"Vz": 1e2},
    "modifiers": {"A": 0.5},
}


@pytest.mark.parametrize("key", ON_A_BAR)
@pytest.mark.parametrize("kind", ["truss", "tie"])
def test_a_key_that_suits_a_beam_acts_on_a_bar_or_is_reported(kind, key):
    model = changed(MODELS["holes"], ("sections", "S", "holes"), REMOVED) | {"analysis": {"plane": "XZ"}}
    model["members"]["AB"]["type"], model["cases"]["G"]["loads"][0]["Fx"] = kind, 5
    assert differ(check(opened(model)), check(opened(changed(model, ("members", "AB", key), ON_A_BAR[key]))))


@pytest.mark.parametrize(
    ("path", "value", "warning"),
    [
        (("cases", "G", "category"), "E", 'category has no effect on a case of type "dead": G.'),
        (("cases", "G", "psi"), [1, 1, 1], 'psi has no effect on a case of type "dead": G.'),
        (("cases", "G", "pattern"), True, 'Load case "G" is not patterned'),
        (("cases", "G", "loads", 0), {"member": "AB", "gradient_y": 10}, "gradient has no effect"),
        (("members", "AB", "rigid_factor"), 1, "rigid_factor has no effect without offset_i or offset_j: AB."),
        (("members", "AB", "bearings"), [{"cleated": True, "length": 50}], "length has no effect on a cleated"),
        (("preferences", "xi"), 0.9, "Equation 6.10 does not use xi."),
    ],
)
def test_a_key_in_the_wrong_place_is_reported(path, value, warning):
    warnings = coldframe.check(opened(changed(MODELS["aluminium"], path, value))).warnings
    assert any(warning in each for each in warnings)
