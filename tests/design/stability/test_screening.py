"""Each shortcut of the search for modes, against the full calculation."""

import math
import pickle
from concurrent.futures import ThreadPoolExecutor
from itertools import product

import numpy as np
import pytest

import coldframe
from benchmarks.screening import under_six_combinations
from design.engine import run
from design.engine.profiles import prepare
from design.restraints.layout import lay_out
from design.results.buckling import BOUND
from design.stability.general_method import NEVER, BucklingFactors
from design.stability.messages import SCREENED
from design.stability.model.envelope import StiffnessEnvelope, load_table
from design.stability.model.sampling import with_bulges
from design.stability.model.whole import BucklingModel
from design.stability.solving import bands, grouping, screening, search, slices, solver
from design.stability.solving.findings import ModeFindings
from design.stability.solving.needs import CLOSE, most_to_pass, needs_of
from tests.design.stability.frames import FIRST_ORDER, SECTIONS, checked, frame


def awning(count=8, **options):
    """Hinges, springs, eccentricities, a free tip, slip and ties, under seeded combinations in every direction."""
    nodes = {"A": [0, 0, 0], "B": [0, 0, 2000], "C": [2500, 0, 2300], "D": [2500, 0, 0], "E": [2500, 1200, 2400]}
    members = {
        "AB": {"section": "slipping"},
        "BC": {"fixity_i": {"Mz": 1e7, "Vy": 500}, "bracing": [{"flange": "top", "at": [0.5]}]},
        "DC": {"section": "box", "eccentricity_j": [30, 20, 0]},
        "CE": {"section": "Z"},
        "AC": {"section": "angle", "type": "tie"},
        "DB": {"section": "angle", "type": "tie"},
    }
    cases = {
        "P": [{"member": "BC", "direction": "gravity", "w": 2}, {"node": "B", "Fz": -15_000}],
        "Q": [{"node": "B", "Fx": 3000}, {"member": "AB", "direction": "Y", "w": 0.4}],
        "R": [{"node": "E", "Fz": -300, "Mx": 1e5}, {"member": "BC", "direction": "gravity", "P": 1500, "at": 0.3}],
    }
    factors = np.random.default_rng(7).uniform(-1, 1.5, (count, 3)).round(2).tolist()
    return frame(nodes, members, {"A": "fixed", "D": "fixed"}, [], "C", FIRST_ORDER, **options) | {
        "sections": SECTIONS | {"slipping": SECTIONS["2C"] | {"fastener_spacing": 600}},
        "cases": {name: {"type": "other", "loads": loads} for name, loads in cases.items()},
        "combinations": {f"U{k}": {"factors": dict(zip(cases, own, strict=True))} for k, own in enumerate(factors)},
    }


@pytest.fixture(scope="module")
def model():
    job = checked(awning(preferences={"stability": "members"})).job
    return BucklingModel(job, lay_out(job), job.structure.members)


@pytest.mark.parametrize("group", [[0], [1, 2], [3, 4, 5], list(range(8))])
def test_the_envelope_is_in_no_shape_stiffer_than_a_load_set(model, group):
    assembly, rows = model.stiffness.assembly, model.job.forces.rows("ULS")
    levels = np.random.default_rng(1).uniform(1, 5, (2, len(model.cell_member))).cumsum(axis=0)
    if len(group) == 1:
        levels[:] = levels[0, 0]  # of what higher levels add, the envelope takes only what harms
    envelope = StiffnessEnvelope(model).entries(load_table(model, rows), np.array(group), levels)
    scale = model.stiffness.without_ties[assembly.diagonal][:, None] ** -0.5
    for row in group:
        actions, own = model.loading.of(rows[row]), levels[:, model.cell_of]
        exact = actions.elastic + model.loading.entries(actions, *own) + levels[0].min() * actions.ties
        margins = np.linalg.eigvalsh(assembly.dense(exact - envelope) * scale * scale.T)
        assert margins[0] > -1e-7  # the table's single precision
        assert len(group) > 1 or margins[-1] < 1e-7


def test_at_its_need_a_cell_just_reaches_the_ratio_to_beat(model):
    profiles, _ = prepare(model.job, model.layout, ["AB", "BC", "DC", "CE"])
    demand = ModeFindings(model, profiles, dict).demands.of([with_bulges(model.job.forces, 0)])[:, 0]
    zero = np.zeros(demand.points.shape[1])
    known = BucklingFactors(zero + BOUND, zero + NEVER, zero + BOUND, zero, zero)
    best = demand.ratios(known).max(axis=0) + np.linspace(0.1, 0.6, len(zero))
    need = needs_of(demand, known, best, zero + 9)
    reached = demand.ratios(known._replace(lateral=need, lowest=need)).max(axis=0)
    assert reached == pytest.approx(best * CLOSE, rel=0.03)


@pytest.mark.parametrize("method", ["both", "frame"])
def test_a_large_frame_has_the_ratios_of_the_full_calculation(method, monkeypatch):
    document = awning(12, preferences={"stability": method})
    monkeypatch.setattr(search, "SMALL", math.inf)
    whole = checked(document)
    for module, name, value in ((search, "SMALL", 0), (search, "LARGE", 0), (grouping, "_LEAST_PART", 4)):
        monkeypatch.setattr(module, name, value)
    screened = checked(document)
    assert len(screened.design.buckling.lowest) < len(whole.design.buckling.lowest)
    assert screened.alpha_cr_op == pytest.approx(whole.alpha_cr_op, rel=0.005)
    for name, member in whole.design.members.items():
        assert screened.design.members[name].status == member.status
        assert screened.design.members[name].buckling == pytest.approx(member.buckling, rel=0.01)


def test_a_span_has_its_part_in_a_mode_that_the_next_span_drives(monkeypatch):
    document = under_six_combinations(9, 2.02)
    monkeypatch.setattr(search, "SMALL", math.inf)
    whole = checked(document).design.members["span0"]
    monkeypatch.setattr(search, "SMALL", 0)
    assert checked(document).design.members["span0"].buckling == pytest.approx(whole.buckling, rel=0.005)


def test_a_member_of_a_large_frame_fails_by_a_mode_that_its_neighbour_drives(monkeypatch):
    """The web holds a chord of a truss, and carries little itself."""
    document = under_six_combinations(1, 0.508) | {"overwrites": {"web1": {"limit": 0.33}}}
    monkeypatch.setattr(search, "SMALL", math.inf)
    whole = checked(document).design.members["web1"]
    monkeypatch.setattr(search, "SMALL", 0)
    monkeypatch.setattr(search, "LARGE", 0)
    screened = checked(document).design.members["web1"]
    assert screened.status == whole.status == "fail"
    assert screened.buckling == pytest.approx(whole.buckling, rel=0.005)


def test_the_complete_search_finds_a_passing_ratio_that_the_screening_leaves_too_low(monkeypatch):
    document = under_six_combinations(1, 0.508)
    monkeypatch.setattr(search, "SMALL", math.inf)
    whole = checked(document)
    monkeypatch.setattr(search, "SMALL", 0)
    monkeypatch.setattr(search, "LARGE", 0)
    screened = checked(document)
    complete = checked(document | {"preferences": document["preferences"] | {"buckling_search": "complete"}})
    assert screened.design.members["web1"].buckling < whole.design.members["web1"].buckling / 2
    for name, member in whole.design.members.items():
        assert complete.design.members[name].buckling == pytest.approx(member.buckling, rel=0.005)
    assert [SCREENED in each.design.assumptions for each in (whole, screened, complete)] == [False, True, False]


def test_a_member_just_beyond_its_limit_fails_in_a_load_set_beside_the_one_that_was_solved(monkeypatch):
    """Another sense of the sway gives it a ratio that the search's tables put above the limit, and its sheet below."""
    document = under_six_combinations(29, 0.453)
    monkeypatch.setattr(search, "SMALL", 0)
    monkeypatch.setattr(search, "LARGE", 0)
    found = checked(document).design.members["rafterR0"].buckling
    strict = checked(document | {"overwrites": {"rafterR0": {"limit": found * (1 + 2e-6)}}})
    assert strict.design.members["rafterR0"].status == "fail"


def test_the_largest_forces_of_some_load_sets_give_the_largest_ratios(model):
    profiles, _ = prepare(model.job, model.layout, ["AB", "BC", "DC", "CE"])
    demands, values = ModeFindings(model, profiles, dict).demands, load_table(model, range(8)).values
    largest, cell = demands.at_most(values.min(axis=0), values.max(axis=0))
    for factor in (1.5, 8, 60):
        most = np.zeros(len(demands.cells))
        np.maximum.at(most, cell, largest.worst_ratios(factor, 4 * factor))
        assert (demands.of(values).worst_ratios(factor, 4 * factor) <= most * (1 + 1e-6)).all()


def test_at_its_needs_to_pass_a_cell_passes_whatever_drives_the_mode(model):
    profiles, _ = prepare(model.job, model.layout, ["AB", "BC", "DC", "CE"])
    demand = ModeFindings(model, profiles, dict).demands.of([with_bulges(model.job.forces, 0)])[:, 0]
    limit = 1.3 * demand.used().max(axis=0) + 0.1
    lateral, in_plane = most_to_pass(demand, limit, BOUND)
    assert (lateral < BOUND).all()
    for shares in product((0.0, 0.1, 0.5, 1.0), repeat=2):
        assert (demand.ratios(BucklingFactors(lateral, in_plane, lateral, *shares)) <= limit * (1 + 1e-9)).all()
    assert (demand.worst_ratios(lateral / 1.6, in_plane / 1.6).max(axis=0) > limit).all()


def test_the_order_by_the_lowest_mode_and_work_side_by_side_change_no_ratio(monkeypatch):
    for name in ("SMALL", "LARGE"):
        monkeypatch.setattr(search, name, 0)
    plain = checked(awning(12))
    monkeypatch.setattr(run, "_SIDE_BY_SIDE", 0)
    assert checked(awning(12)).to_json() == plain.to_json()
    monkeypatch.setattr(solver, "_CROWDED", 0)
    ordered = checked(awning(12))
    assert ordered.alpha_cr_op == pytest.approx(plain.alpha_cr_op, rel=0.005)
    for name, member in plain.design.members.items():
        assert ordered.design.members[name].buckling == pytest.approx(member.buckling, rel=0.005)


@pytest.mark.parametrize("reached", [True, False])
def test_the_band_routines_agree_with_numpy(reached, monkeypatch):
    for name in () if reached else ("_FACTORISE", "_SOLVE", "_SOLVE_MANY"):
        monkeypatch.setattr(bands, name, bands._routine(np, "dpbtrf"))  # a module with no Cython interface
    random = np.random.default_rng(3)
    band, loads = random.uniform((4, -1, -1), (6, 1, 1), (9, 3)), random.normal(size=(2, 9))
    lower = sum(np.diag(band[: 9 - k, k], -k) for k in range(3))
    factor = np.linalg.cholesky(lower + np.tril(lower, -1).T)
    assert not bands.factorise(band * [0.1, 1, 1])
    assert bands.factorise(band)
    assert bands.solved(band, loads[0], True) == pytest.approx(np.linalg.solve(factor.T, loads[0]))
    expected = np.linalg.solve(factor, loads.T).T
    bands.solve_rows(band, loads)
    assert loads == pytest.approx(expected)


@pytest.mark.parametrize(
    ("kind", "count", "task"), [("screened", 8, screening.in_doubt), ("complete", 2, slices.next_slice)]
)
def test_workers_find_the_same_and_progress_never_falls(kind, count, task, monkeypatch):
    for module, name, value in ((search, "SMALL", 0), (search, "LARGE", 0), (grouping, "_LEAST_PART", 4)):
        monkeypatch.setattr(module, name, value)
    project, seen, sent = coldframe.Project(**awning(count, preferences={"buckling_search": kind})), [], []

    class Remote(ThreadPoolExecutor):
        def submit(self, function, *arguments):
            sent.extend(arguments[:2])
            return super().submit(function, *pickle.loads(pickle.dumps(arguments)))

    with Remote(1) as executor:
        shared = coldframe.check(project, executor=executor, progress=lambda *counts: seen.append(counts))
    assert any(each is task for each in sent)
    assert shared.to_json() == coldframe.check(project, jobs=1).to_json()
    assert seen == sorted(seen)
    assert seen[-1] == (2 * count, 2 * count)


@pytest.mark.parametrize(
    ("change", "kept"),
    [({"deflection_limit": 300}, True), ({"Mcr": 9e6}, True), ({"za": 0}, False), ({"K2z": 2}, False)],
)
def test_a_recheck_keeps_the_modes_only_where_it_may(change, kept):
    project = coldframe.Project(**awning(1)).with_overwrites({"BC": {"Mcr": 5e6}})
    first = coldframe.check(project)
    again = first.recheck({"BC": change})
    assert (again.design.buckling.found is first.design.buckling.found) == kept
    fresh = coldframe.check(project, overwrites={"BC": change}).to_dict()["members"]
    for name, member in again.to_dict()["members"].items():
        assert member["ratios"] == pytest.approx(fresh[name]["ratios"], rel=1e-9)
