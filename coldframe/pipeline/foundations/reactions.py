"""The reactions for the foundations: by load case, their envelopes, and the supports that must be held down."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from itertools import chain
from typing import NamedTuple

import numpy as np

from coldframe.pipeline.analysis import solve, solve_cases
from coldframe.pipeline.foundations.estimate import ReactionEstimate
from coldframe.pipeline.running import Running
from combos.equations import EQU, SET_C, AnnexReader, reaction_equations
from combos.generator import for_reactions
from combos.unlisted import unpatterned
from frame.arrays import Floats
from frame.checks.slips import Slip
from frame.errors import AnalysisError
from frame.extremes import extremes
from frame.forces import LoadSet, Solution
from frame.geometry import TOLERANCE
from frame.loads import Combination, LoadCase
from frame.supports import carries_weight
from importers.project import Project

REACTIONS = ("Fx", "Fy", "Fz", "Mx", "My", "Mz")
_NEGLIGIBLE = 1e-6  # N or Nmm, and share of the largest reaction
_LEAST_UPLIFT = 0.5  # N
_NEAR_UPLIFT = 0.4  # of the largest reaction to the loads that are parted; a support with more to spare stays down
_SPARE = 0.05  # of the range of a reaction, beyond the estimate's own margin


class Reaction(NamedTuple):
    """The forces of a support on the structure in one load set, in global axes."""

    node: str
    load_set: LoadSet
    values: Floats
    extremes: str = ""  # such as "max Fz, min Fx"

    @property
    def design_set(self) -> str:
        return _design_set(self.load_set.combination)


def _design_set(combination: Combination) -> str:
    return combination.equation if combination.equation in (EQU, SET_C) else combination.limit_state


class _SolvedReactions(NamedTuple):
    load_sets: tuple[LoadSet, ...]
    values: Floats  # (load sets, supports, 6)
    failure: str = ""

    @classmethod
    def of(cls, solution: Solution) -> "_SolvedReactions":
        return cls(solution.forces.load_sets, np.stack(list(solution.reactions.values()), axis=1))

    def joined(self, other: "_SolvedReactions") -> "_SolvedReactions":
        values = np.concatenate([self.values, other.values])
        return _SolvedReactions(self.load_sets + other.load_sets, values, self.failure or other.failure)


@dataclass(frozen=True, eq=False)
class Foundations:
    """All of it is in N and mm, and empty if the forces came from another program."""

    project: Project = field(repr=False)
    cases: Mapping[str, LoadCase] | None = field(repr=False)  # with their patterns
    solution: Solution = field(repr=False)
    running: Running = field(default_factory=Running, repr=False)

    @cached_property
    def by_case(self) -> tuple[Reaction, ...]:
        """Each load case alone and unfactored, in first order."""
        if not self.solution.reactions:
            return ()
        solved = self._by_case
        return tuple(
            Reaction(node, each, solved.values[row, k])
            for k, node in enumerate(self.solution.reactions)
            for row, each in enumerate(solved.load_sets)
        )

    @cached_property
    def envelopes(self) -> tuple[Reaction, ...]:
        """The extremes at each support in each design set, with the forces that go with them."""
        if not self.solution.reactions:
            return ()
        solved = self._for_envelopes
        labels = np.array([_design_set(each.combination) for each in solved.load_sets])
        found: list[list[Reaction]] = [[] for _ in self.solution.reactions]
        for label in ("ULS", "SLS", EQU, SET_C):
            if not len(rows := np.flatnonzero(labels == label)):
                continue
            values = solved.values[rows].transpose(2, 0, 1)
            at_supports = extremes(values, REACTIONS, _NEGLIGIBLE * np.abs(values).max(axis=(0, 1), initial=1))
            for k, (node, own) in enumerate(zip(self.solution.reactions, at_supports, strict=True)):
                for row, words in own.items():
                    found[k].append(Reaction(node, solved.load_sets[rows[row]], solved.values[rows[row], k], words))
        return tuple(chain.from_iterable(found))

    @cached_property
    def hold_down(self) -> tuple[Reaction, ...]:
        """Each support that has to pull down, in the load set in which it pulls most. The largest pull comes first."""
        if not self.solution.reactions:
            return ()
        solved, structure = self._for_uplift, self.project.structure
        found = [
            Reaction(node, solved.load_sets[row], solved.values[row, k], "min Fz")
            for k, (node, row) in enumerate(zip(self.solution.reactions, solved.values[:, :, 2].argmin(0), strict=True))
            if solved.values[row, k, 2] < -_LEAST_UPLIFT and node not in structure.compression_only
        ]
        return tuple(sorted(found, key=lambda each: round(each.values[2], 3)))

    @property
    def failure(self) -> str:
        """Why EQU or set C has no solution. The hold-down forces then leave it out, and may be too small."""
        return self._for_uplift.failure if self.solution.reactions else ""

    @property
    def warnings(self) -> tuple[str, ...]:
        """Of all that is solved for the load cases and the envelopes."""
        if not self.solution.reactions:
            return ()
        return tuple(filter(None, (self._for_envelopes.failure, self._by_case.failure)))

    @cached_property
    def _by_case(self) -> _SolvedReactions:
        try:
            return _SolvedReactions.of(solve_cases(self.project, self.running, "reactions"))
        except AnalysisError as error:
            return self._none(f"The load cases cannot be solved one by one. {error}")

    @cached_property
    def _checked(self) -> _SolvedReactions:
        return _SolvedReactions.of(self.solution)

    @cached_property
    def _combinations(self) -> list[Combination]:
        return for_reactions(self.project.cases, self.project.annex, self.project.structure)

    @cached_property
    def _estimate(self) -> ReactionEstimate:
        solved = self._checked
        return ReactionEstimate(self.cases or (), [each.combination for each in solved.load_sets], solved.values)

    def _none(self, failure: str = "") -> _SolvedReactions:
        return _SolvedReactions((), self._checked.values[:0], failure)

    def _solved(self, combinations: Sequence[Combination], cases: Mapping[str, LoadCase]) -> _SolvedReactions:
        if not combinations:
            return self._none()
        cases = {**(self.cases or {}), **cases}
        try:
            return _SolvedReactions.of(solve(self.project, cases, combinations, self.running, "extremes"))
        except AnalysisError as error:
            return self._none(f"The structure has no equilibrium under a combination for the foundations. {error}")

    @cached_property
    def _for_envelopes(self) -> _SolvedReactions:
        return self._for_uplift.joined(self._none(self._with_equ[1]))

    @cached_property
    def _for_uplift(self) -> _SolvedReactions:
        """The check leans the frame with its horizontal load. It is leant back too where that may pull harder."""
        solved, own, again = self._with_equ[0], self._checked, {}
        least = solved.values[:, :, 2].min(axis=0, initial=0)
        structure = self.project.structure
        pulls = [
            bool(structure.supports[node][2] or node in structure.support_axes)
            and node not in structure.compression_only
            for node in self.solution.reactions
        ]
        for each, Fz in zip(own.load_sets, own.values[:, :, 2], strict=True):
            if (change := self.solution.one_way.get(each.combination.name)) is not None:
                amplified = change / (1 - 1 / (each.alpha_cr or np.inf))
                # Leaning back reverses the change. Slack ties and lift-off may hand it to another support.
                if (Fz - 2 * amplified - amplified.max() < least)[pulls].any():
                    again[each.combination.name] = each.combination
        return solved.joined(self._solved(list(again.values()), {}))

    @cached_property
    def _with_equ(self) -> tuple[_SolvedReactions, str]:
        """The check's own load sets with those of EQU and set C, and why any that lift nothing have no solution.

        They are solved together, so that OpenSees gets only those that give an extreme among them all.
        """
        if not self._combinations:
            return self._checked, ""
        lifting, cases, doubt = self._lifting()
        taken = {each.name for each in lifting}
        sets = ([each for each in self._combinations if each.equation == label] for label in (EQU, SET_C))
        others = [each for own in sets if own for each in self._estimate.extremes(own) if each.name not in taken]
        solved = self._solved([*lifting, *others], cases)
        if (failure := solved.failure) and others:
            solved = self._solved(lifting, cases)
        return self._checked.joined(solved).joined(self._none(doubt)), failure

    def _lifting(self) -> tuple[list[Combination], dict[str, LoadCase], str]:
        """The combinations that may pull hardest at some support, the cases that they add, and why some are missing."""
        combinations, estimate = self._combinations, self._estimate
        Fz = estimate(combinations)[:, :, 2]
        near = (Fz <= Fz.min(axis=0) + estimate.margin[:, 2]) & (Fz < self._spare(Fz)) & estimate.real[:, 2]
        # No estimate tells whether a structure that is free to lift off overturns.
        kept = near.any(axis=1) | estimate.unforeseen(combinations) | bool(self.project.structure.compression_only)
        wanted, cases = [each for each, own in zip(combinations, kept, strict=True) if own], dict[str, LoadCase]()
        try:
            for combination, parts in self._parted():
                wanted.append(combination)
                cases |= parts
        except AnalysisError as error:
            return wanted, cases, f"The permanent loads that lift each support could not be found for EQU. {error}"
        return wanted, cases, ""

    def _spare(self, Fz: Floats) -> Floats:
        """The estimated reaction above which a support surely stays down."""
        return np.asarray(self._estimate.margin[:, 2] + _SPARE * np.ptp(Fz, axis=0))

    def _parted(self) -> Iterator[tuple[Combination, dict[str, LoadCase]]]:
        """EQU with the upper factor on the permanent loads that lift one support, and live load only where it does."""
        from coldframe.pipeline.foundations.lifting import Influences

        project, estimate = self.project, self._estimate
        upper, lower = reaction_equations(AnnexReader(project.annex), set())[0].gamma_G
        dead = [name for name, case in project.cases.items() if case.type == "dead"]
        live = [case.name for case in unpatterned(project.cases, project.annex) if not case.reversible]
        equ = [each for each in self._combinations if each.equation == EQU]
        bases = [each for each in equ if all(each.factors.get(name, 0) in (0, round(lower, 9)) for name in dead)]
        if not (bases and (dead or live)):
            return
        factors, Fz = estimate.factors(bases), estimate(bases)[:, :, 2]
        columns = {name: estimate.cases.index(name) for name in (*dead, *live)}
        heaviest = np.abs(estimate.by_case[list(columns.values()), :, 2]).max(axis=1).sum()
        light = (Fz.min(axis=0) < _NEAR_UPLIFT * heaviest + self._spare(Fz)) | _overhangs(project)
        structure = project.structure
        supports = {
            node: k
            for k, node in enumerate(self.solution.reactions)
            if light[k] and carries_weight(structure, node) and structure.supports[node][2]
        }
        if not supports:
            return
        influences = Influences(structure, list(supports), self.running)
        parts = {name: influences.parts(project.cases[name]) for name in columns}
        for node, k in supports.items():
            own = {name: parts[name][node] for name in columns if parts[name][node].lift > _LEAST_UPLIFT}
            pulls = Fz[:, k].copy()
            for name, part in own.items():
                whole = estimate.by_case[columns[name], k, 2]
                pulls -= factors[:, columns[name]] * (
                    part.lift * (upper / lower - 1) if name in dead else part.lift + whole
                )
            near = (pulls <= pulls.min() + estimate.margin[k, 2]) & (pulls < self._spare(Fz)[k])
            for base in (each for each, kept in zip(bases, near, strict=True) if kept):
                acting = {name: part.case for name, part in own.items() if name in base.factors}
                new = {case: factor for case, factor in base.factors.items() if case in dead or case not in acting}
                new |= {
                    case.name: upper - lower if name in dead else base.factors[name] for name, case in acting.items()
                }
                words = [f"{upper:.4g} {name}" if name in dead else f"{name} only" for name in acting]
                name = f"{base.name.removesuffix(')')}, with {' and '.join(words)} where it lifts {node})"
                if acting:
                    yield replace(base, name=name, factors=new), {case.name: case for case in acting.values()}


def _overhangs(project: Project) -> bool:
    """Whether a node lies beyond all supports in plan, where its load may lift one with any leverage."""
    structure, turns = project.structure, np.linspace(0, 2 * np.pi, 16, endpoint=False)
    held = [structure.nodes[node][:2] for node in structure.supports if carries_weight(structure, node)]
    nodes = [structure.nodes[node][:2] for member in structure.members.values() for node in member.nodes]
    reach, within = (np.array(each).reshape(-1, 2) @ [np.cos(turns), np.sin(turns)] for each in (nodes, held))
    return bool((reach.max(axis=0) > within.max(axis=0, initial=-np.inf) + TOLERANCE).any())


def overturning(
    project: Project, cases: Mapping[str, LoadCase], solution: Solution, running: Running
) -> tuple[Slip, ...]:
    """A structure that is free to lift off cannot pass if EQU overturns it."""
    if not project.structure.compression_only:
        return ()
    failure = Foundations(project, cases, solution, replace(running, progress=None)).failure
    return (Slip(failure, frozenset(project.structure.members)),) if failure else ()
