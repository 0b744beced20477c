"""A first look at the coarse mesh: is it a mechanism, how fine must it be, and which load sets are there?"""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cache
from typing import Literal, NamedTuple

import numpy as np

from frame.analysis.loads.element_loads import ElementLoads
from frame.analysis.loads.loading import Loading
from frame.analysis.loads.sway import Sway, Tilt
from frame.analysis.loads.tables import LoadTables
from frame.analysis.matrices import Solve, sums
from frame.analysis.mesh.mesh import Mesh
from frame.analysis.planning.stations import Stations, Wishes, end_stations, place_stations
from frame.analysis.stiffness.mechanisms import hold_free_rotations
from frame.analysis.stiffness.natural_modes import DOUBLE, MODES, SINGLE, Stiffness
from frame.arrays import Flags, Floats, Indices
from frame.stability import EUROCODE, StabilityRules

_MOST_DIVISIONS = 32
_TOGETHER = 32  # cases or combinations; more would only take memory

Wanted = Literal["all", "forces", "reactions", "extremes", "shapes"]
"""With "forces" the frame is proven stable, but gets no alpha_cr. "reactions" also leaves only the end stations.

"extremes" gives the reactions alone, and may leave out load sets with no largest or least of their equation.
"shapes" gives the movements alone, from the estimates and without OpenSees. They place loads, and are never reported.
"""


class Pick(NamedTuple):
    """Names a load set."""

    combination: int
    tilt: Tilt | None


@dataclass(frozen=True, eq=False)
class Request:
    mesh: Mesh
    loads: LoadTables
    wishes: Wishes
    names: tuple[str, ...]  # of the combinations
    factors: Floats  # (combinations, cases)
    imperfect: Flags  # (combinations,)
    second_order: bool
    must_stand: bool  # whether alpha_cr <= 1 is an error
    supports: Indices  # nodes
    rules: StabilityRules = EUROCODE
    wanted: Wanted = "all"


@dataclass(frozen=True, eq=False)
class Plan:
    request: Request
    mesh: Mesh
    stations: Stations
    sway: Sway
    column_forces: Floats  # (cases, columns)
    tilts: tuple[tuple[Tilt, ...], ...]  # for each combination
    envelope: Floats  # the largest axial force of each element, of either sign
    holds: int  # harmless rotations that were held
    one_way: dict[str, Floats]  # as in a `Solution`


def make_plan(request: Request) -> Plan:
    mesh, lever = hold_free_rotations(Stiffness(request.mesh))
    holds = mesh.held & ~request.mesh.held
    stiffness, loads = Stiffness(mesh), ElementLoads(mesh, request.loads)
    sway = Sway(mesh, request.rules.tilt)
    solve = stiffness.factorised()
    axial, taper, on_storeys = _first_order(stiffness, solve, loads, sway, request.loads.cases, holds, lever)

    envelope, change = np.zeros((2, stiffness.count))  # the largest N of each element, and change of N along it
    tilts = []
    # The sense that adds to the horizontal load may relieve a support, so the reactions get both.
    reactions_only = request.wanted in ("reactions", "extremes")
    for rows in _some_at_a_time(len(request.factors)):
        factors = request.factors[rows]
        N, half_change = factors @ axial, np.abs(factors @ taper)
        envelope = np.maximum(envelope, (np.abs(N) + half_change).max(axis=0))
        change = np.maximum(change, 2 * half_change.max(axis=0))
        acting = N[:, sway.columns], loads.forces.times(factors), np.tensordot(factors, on_storeys, 1)
        for imperfect, in_columns, forces, storeys in zip(request.imperfect[rows], *acting, strict=True):
            tilts.append(tuple(sway.tilts(in_columns, forces, storeys, reactions_only)) if imperfect else ())

    # A slack tie or a lifted support hands its share to the other members, which may double their force.
    force = envelope * (2 if len(stiffness.ties) or mesh.footings.lifts.any() else 1)
    per_force = _flexibility(stiffness) * request.second_order
    kl = np.sqrt(force * per_force)
    counts = _divisions(kl, _bent_by_loads(stiffness, loads), force / stiffness.GA, change * per_force)
    kL = sums(mesh.elements.member, kl.max(axis=0), len(mesh.members) + 1)[:-1]  # the last sum is that of the arms
    ends_only = reactions_only and not request.rules.yielding_tilt  # a member may yield between its ends
    stations = end_stations(request.wishes) if ends_only else place_stations(request.wishes, request.loads, kL)
    held_on_members = np.isin(holds.nonzero()[0], mesh.slots[mesh.elements.ends])
    return Plan(
        request=request,
        mesh=mesh.divided(counts),
        stations=stations,
        sway=sway,
        column_forces=axial[:, sway.columns],
        tilts=tuple(tilts),
        envelope=envelope.repeat(counts),
        holds=int(held_on_members.sum()),
        one_way=_one_way(request, stiffness, solve, sway, axial[:, sway.columns], tilts),
    )


def at_supports(mesh: Mesh, on_slots: Floats, supports: Indices) -> Floats:
    """From what holds each slot, to (load sets, supports, 6)."""
    held = on_slots[:, mesh.slots[: len(mesh.nodes)]]
    held[:, mesh.footings.node] += on_slots[:, mesh.slots[mesh.springs.ends[mesh.footings.spring, 1]]]
    return held[:, supports]


def _one_way(
    request: Request, stiffness: Stiffness, solve: Solve, sway: Sway, N: Floats, tilts: Sequence[tuple[Tilt, ...]]
) -> dict[str, Floats]:
    """`N` is that of the columns, by case."""
    mesh = stiffness.mesh

    @cache
    def by_case(axis: int) -> Floats:
        forces = np.array([sway.forces(own, axis, mesh.size) for own in N])
        holding = stiffness.modes.T.times(stiffness.k * stiffness.modes.times(solve(forces))) - forces
        return at_supports(mesh, holding, request.supports)[:, :, 2]

    found = {}
    for name, factors, own in zip(request.names, request.factors, tilts, strict=True):
        if alone := [tilt for tilt in own if sum(other.axis == tilt.axis for other in own) == 1]:
            found[name] = np.abs([tilt.phi * factors @ by_case(tilt.axis) for tilt in alone]).max(axis=0)
    return found


def _first_order(
    stiffness: Stiffness,
    solve: Solve,
    loads: ElementLoads,
    sway: Sway,
    cases: tuple[str, ...],
    holds: Flags,
    lever: float,
) -> tuple[Floats, Floats, Floats]:
    """For each case: N and its taper in each element, and the loads on the storeys."""
    axial, taper = np.zeros((2, len(cases), stiffness.count))
    on_storeys = np.zeros((len(cases), 2, 2, sway.storeys.count))
    alone = np.eye(len(cases))
    for rows in _some_at_a_time(len(cases)):
        loading = Loading.of(stiffness, loads, alone[rows])
        u = solve(loading.on_points())
        axial[rows], taper[rows] = loading.axial(u), loading.taper
        Q = loading.mode_forces(u)[:, : MODES * stiffness.count].reshape(len(u), MODES, -1)
        on_storeys[rows] = [sway.storeys.loads(own) for own in Q]
        for row, case in enumerate(cases[rows] if holds.any() else ()):
            loading.take(row).refuse_on_holds(u[row], holds, lever, f' under load case "{case}"')
    return axial, taper, on_storeys


def _some_at_a_time(count: int) -> list[slice]:
    return [slice(start, start + _TOGETHER) for start in range(0, count, _TOGETHER)]


def _bent_by_loads(stiffness: Stiffness, loads: ElementLoads) -> Flags:
    """(planes, elements): whether a load within the element bends it."""
    deformed = np.isin(np.arange(MODES * stiffness.count), loads.deformations.rows).reshape(MODES, -1)
    return np.asarray(deformed[SINGLE] | deformed[DOUBLE])


def _flexibility(stiffness: Stiffness) -> Floats:
    """l² / EI of each element in its two planes, where axial force bends it."""
    felt = (stiffness.felt**2).sum(axis=0)
    felt[0] *= ~stiffness.mesh.elements.flat
    return np.asarray(felt / stiffness.EI * stiffness.mesh.lengths**2 * stiffness.bends)


def _divisions(kl: Floats, loaded: Flags, shear: Floats, change: Floats) -> Indices:
    """Into how many to cut each element, from l sqrt(N / EI), N / GA and the change of N l² / EI along it.

    An element's buckling load is too high by (kl)⁴ / 800 + (kl)² N / 12 GA, which must stay near 0.02 % if moments at
    0.9 of that load are to be right. Its fixed-end moments lack (kl)² / 60, and OpenSees takes its N as constant.
    """
    for_buckling = kl / 0.6
    for_shear = 27 * kl * np.sqrt(shear)
    for_end_moments = loaded * np.minimum(kl / 0.35, 2)
    for_change_of_N = 5 * np.sqrt(change * (1 + change))
    needed = np.max([for_buckling, for_shear, for_end_moments, for_change_of_N], axis=(0, 1))  # in either plane
    return np.asarray(np.ceil(np.clip(needed, 1, _MOST_DIVISIONS)), dtype=np.intp)
