"""Each shortcut of the analysis is tested against the full calculation."""

import numpy as np
import pytest

import coldframe
from benchmarks.frames import grid
from frame.analysis import analyse, analyse_cases
from frame.analysis.loads.loading import ALL_TAUT, Loading
from frame.analysis.planning.plan import Pick, make_plan
from frame.analysis.planning.request import make_request
from frame.analysis.solving import solver as solver_module
from frame.analysis.solving.equilibrium import EquilibriumSearch
from frame.analysis.solving.estimates import estimate
from frame.analysis.solving.recovery import Recovery
from frame.analysis.solving.solver import Solver
from frame.analysis.stiffness import slack_ties
from frame.analysis.stiffness.buckling import Buckling
from frame.errors import AnalysisError
from frame.loads import Combination, LoadCase
from tests.frame.analysis.models import PINNED, push, section, structure
from tests.frame.analysis.test_workers import assert_identical

BRACED = {"bracing": [{"flange": "top", "spacing": 1}]}
HINGED = {"release_j": ["My", "Mz"]}
FRAMES = {  # the beams along X, and the ties
    "rigid": ({}, None),
    "hinged": (HINGED, None),
    "braced": (BRACED, None),
    "tied": (BRACED, {}),
    "prestressed": (HINGED, {"prestress": 2.0}),
}


def frame(kind, heavy=1.0):
    beams, ties = FRAMES[kind]
    document = grid(bays=2 if ties is None else 1, count=3)
    document["combinations"]["C2"]["factors"]["dead"] = heavy
    members = document["members"]
    for name, member in members.items():
        if name.startswith("X"):
            member |= beams
    if ties is not None:
        document["sections"]["ties"] = {"shape": "angle", "h": 40, "b": 40, "t": 2, "r": 2, "material": "S350GD"}
        for i, j, k in np.ndindex(2, 2, 4):
            ends = [f"N{i}_{6 * j}_{k}", f"N{1 - i}_{6 * j}_{k + 1}"]
            members[f"T{i}_{j}_{k}"] = {"nodes": ends, "section": "ties", "type": "tie"} | ties
    project = coldframe.Project(**document)
    return project.structure, project.cases, project.combinations


def solver_of(model):
    return Solver(make_plan(make_request(*model, True)[0]))


def at_stations(solver, pick, solved):
    return next(Recovery(solver.plan).at_stations(solver.plan.request.factors[[pick.combination]], [solved]))


@pytest.fixture(scope="module")
def tied():
    return solver_of(frame("tied"))


@pytest.mark.parametrize("kind", FRAMES)
def test_opensees_finds_the_same_forces_from_the_estimate_from_rest_and_from_a_wrong_start(kind, monkeypatch):
    solver = solver_of(frame(kind))
    pick = Pick(1, solver.plan.tilts[1][0])

    def solved(start):
        monkeypatch.setattr(solver_module, "estimate", lambda *given: list(map(start, estimate(*given))))
        [found] = solver.solve([pick])
        return found

    from_rest = solved(lambda found: None)
    expected = at_stations(solver, pick, from_rest).reshape(3, -1)  # forces, moments, movements
    assert bool(from_rest.idle_ties) == (FRAMES[kind][1] is not None)
    wrong = [solved(lambda found: found._replace(u=0.9 * found.u, slack=ALL_TAUT))]
    monkeypatch.setattr(EquilibriumSearch, "from_last", None)
    for found in (*wrong, solved(lambda found: found._replace(u=0.9999 * found.u)), solved(lambda found: found)):
        assert (found.idle_ties, found.alpha_cr) == (from_rest.idle_ties, from_rest.alpha_cr)
        misses = np.abs(at_stations(solver, pick, found).reshape(3, -1) - expected)
        assert (1e-6 * np.abs(expected).max(axis=1) >= misses.T).all()


@pytest.mark.parametrize("kind", ["rigid", "tied"])
def test_load_sets_solved_together_are_those_solved_one_by_one(kind):
    solver = solver_of(frame(kind))
    picks = [Pick(index, tilts[k]) for index, tilts in enumerate(solver.plan.tilts) for k in (0, -1)]
    solved = solver.solve(picks)
    recovered = Recovery(solver.plan).at_stations(solver.plan.request.factors[[k for k, _ in picks]], solved)
    for pick, together, values, foreseen in zip(picks, solved, recovered, solver.foresee(picks), strict=True):
        [alone] = solver.solve([pick])
        assert together.idle_ties == alone.idle_ties
        assert together.alpha_cr == pytest.approx(alone.alpha_cr, rel=1e-9)
        assert np.abs(values - at_stations(solver, pick, alone)).max() <= 1e-9 * np.abs(values).max()
        assert np.abs(foreseen - alone.reactions).max() <= 1e-7 * np.abs(alone.reactions).max()


def test_the_load_sets_left_out_give_no_extreme_reaction():
    model, cases, _ = frame("tied")
    combinations = [
        Combination(f"{dead} {other}", {case: dead if case == "dead" else other for case in cases})
        for dead in (0.9, 1.0, 1.1)
        for other in (0.1, 0.2, 0.3)
    ]
    every, some = (analyse(model, cases, combinations, wanted=wanted) for wanted in ("reactions", "extremes"))
    assert len(some.forces.load_sets) < len(every.forces.load_sets) / 2
    assert set(map(repr, some.forces.load_sets)) < set(map(repr, every.forces.load_sets))
    for node, all_reactions in every.reactions.items():
        for extreme in (np.min, np.max):
            assert extreme(some.reactions[node], axis=0) == pytest.approx(extreme(all_reactions, axis=0), rel=1e-7)


@pytest.mark.parametrize("seed", range(6))
def test_a_pinned_frame_whose_crosses_gravity_slackens_leans_as_it_does_from_rest(seed, monkeypatch):
    draw = np.random.default_rng(seed)
    nodes = {name: (3000.0 * (k % 2), 0, 2500.0 * (k // 2)) for k, name in enumerate("ABCDEF")}
    members = {name: {"type": "truss"} for name in ("AC", "BD", "CD", "CE", "DF", "EF")}
    members |= {name: {"type": "tie", "section": "T"} for name in ("AD", "BC", "CF", "DE")}
    sections = {"S": section(), "T": section(A=50.0)}
    model = structure(nodes, members, {"A": PINNED, "B": PINNED}, sections, order="second", plane="XZ")
    loads = tuple(push(node, Fx=draw.uniform(-5, 5), Fz=-draw.uniform(2e4, 6e4)) for node in "CDEF")
    solver = solver_of((model, {"load": LoadCase("load", "other", loads)}, [Combination("C", {"load": 1.0}, "SLS")]))
    [found] = solver.solve([Pick(0, None)])
    monkeypatch.setattr(solver_module, "estimate", lambda *given: [None])
    [from_rest] = solver.solve([Pick(0, None)])
    assert found.idle_ties == from_rest.idle_ties
    assert found.u == pytest.approx(from_rest.u, abs=1e-5)


@pytest.mark.parametrize(("kind", "heavy"), [("rigid", 22.0), ("tied", 30.0)])
def test_results_are_identical_whatever_jobs_is_with_a_combination_near_buckling_between_others(kind, heavy):
    model = frame(kind, heavy)
    alone, shared = (analyse(*model, jobs=jobs) for jobs in (1, 2))
    assert {each.combination.name for each in alone.forces.load_sets if each.alpha_cr < 2} == {"C2"}
    assert_identical(alone, shared)


@pytest.mark.parametrize("kept", [10**7, 0])
def test_the_taut_frames_factors_solve_it_without_any_of_its_ties(tied, kept, monkeypatch):
    monkeypatch.setattr(slack_ties, "_MOST_KEPT", kept)
    monkeypatch.setattr(slack_ties, "_BLOCK", 5)
    stiffness, draw = tied.stiffness, np.random.default_rng(1)
    ties, loads = slack_ties.Ties(stiffness, stiffness.factorised()), draw.standard_normal(tied.mesh.size)
    for count in (1, 7, 16):
        slack = frozenset(draw.permutation(stiffness.ties)[:count].tolist())
        expected = stiffness.factorised(slack)(loads)
        assert np.abs(ties.solve_without([slack])(loads[None]) - expected).max() <= 1e-8 * np.abs(expected).max()


def test_changing_all_wrong_ties_at_once_finds_those_that_one_at_a_time_does(tied):
    ties, draw = tied.ties, np.random.default_rng(2)
    assert ties.firm_without_any
    for _ in range(20):
        t = draw.standard_normal(16)
        assert np.array_equal(ties._all_at_once(t, draw.random(16) < 0.5, 1e-6), ties._one_by_one(t, 1e-6, ""))


def test_the_bound_on_alpha_cr_is_never_above_the_eigenvalue(tied):
    stiffness, draw = tied.stiffness, np.random.default_rng(3)
    buckling = Buckling(stiffness, lambda slack: stiffness.factorised(*slack))
    loading = Loading.of(stiffness, tied.loads, tied.plan.request.factors[1])
    N = loading.axial(stiffness.factorised()(loading.on_points()))
    for count in (0, 8, 16):
        idle = frozenset(draw.permutation(stiffness.ties)[:count].tolist())
        bare = tied.stability._bound(-N, idle, np.inf)
        next_best, close = (tied.stability._bound(-N, idle, enough) for enough in (bare, 0))
        assert 1 / bare <= 1 / next_best <= 1 / close <= buckling.factors(N[None], 0 * N[None], [idle])[0]


def test_asking_for_less_gives_the_same_reactions_and_still_refuses_a_frame_that_buckles():
    structure, cases, combinations = frame("tied")
    whole, forces, reactions = (
        analyse(structure, cases, combinations[1:2], wanted=wanted) for wanted in ("all", "forces", "reactions")
    )
    assert np.array_equal(forces.forces.values, whole.forces.values)
    rows = [[each.name for each in reactions.forces.load_sets].index(each.name) for each in whole.forces.load_sets]
    for node, values in whole.reactions.items():
        assert reactions.reactions[node][rows] == pytest.approx(values, rel=1e-9)
    assert {each.alpha_cr for each in (*forces.forces.load_sets, *reactions.forces.load_sets)} == {None}
    with pytest.raises(AnalysisError, match="buckles"):
        analyse(structure, cases, [*combinations, Combination("heavy", {"dead": 100.0})], wanted="extremes")


def test_shapes_without_opensees_are_those_with_it():
    model, cases, _ = frame("tied")
    solved, estimated = (analyse_cases(model, cases, wanted=wanted).forces for wanted in ("forces", "shapes"))
    assert np.abs(estimated.displacements - solved.displacements).max() <= 1e-7 * np.abs(solved.displacements).max()


def test_searches_that_end_at_different_steps_give_together_what_each_gives_alone(tied):
    stiffness, draw = tied.stiffness, np.random.default_rng(4)
    buckling = Buckling(stiffness, tied.ties.solve_without)
    N = -tied.plan.envelope * draw.uniform(-0.5, 1, (8, stiffness.count))
    N[2] = np.abs(N[2])  # nothing is in compression
    taper = 0.1 * N * (np.arange(8) % 2)[:, None]
    slack = [frozenset(draw.permutation(stiffness.ties)[:count].tolist()) for count in range(8)]
    alone = [buckling.factors(N[[row]], taper[[row]], [slack[row]])[0] for row in range(8)]
    assert alone[2] == np.inf
    assert buckling.factors(N, taper, slack) == pytest.approx(alone, rel=1e-9)
