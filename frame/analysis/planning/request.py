"""Puts a model into the arrays that the workers get, and refuses what they could not honour."""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence

import numpy as np

from frame.analysis.loads.prestress import is_prestressed, with_prestress
from frame.analysis.loads.tables import LoadRows, LoadTables, tabulate
from frame.analysis.matrices import sums
from frame.analysis.mesh.draft import out_of_plane
from frame.analysis.mesh.meshing import build_mesh
from frame.analysis.planning.plan import Request, Wanted
from frame.analysis.planning.stations import Wishes, least_intervals
from frame.arrays import Flags, Floats, Indices
from frame.errors import InputError, Problem, suggestion
from frame.geometry import TOLERANCE, Along, local_axes, nodes_along
from frame.loads import Combination, LineLoad, LoadCase, PointLoad
from frame.model import DOFS, Structure
from frame.stability import EUROCODE, StabilityRules
from frame.supports import axes_of, support_faults
from frame.wording import named

MOST_TIES = 2_000
MOST_RESULTS = 40_000_000
"""Stations times load sets. Each takes 72 bytes."""


def check_size(stations: int, load_sets: int) -> None:
    if stations * load_sets > MOST_RESULTS:
        cause = f"{stations:,} stations in {load_sets:,} load sets exceed the limit of {MOST_RESULTS:,} results"
        raise InputError(Problem("combinations", cause, "Use fewer combinations or stations, or split the model."))


def _member_problems(structure: Structure) -> Iterator[Problem]:
    members = structure.members
    if not members:
        yield Problem("members", "there is no member to analyse", "Add one.")
    if (ties := sum(member.type == "tie" for member in members.values())) > MOST_TIES:
        yield Problem("members", f"{ties:,} ties exceed the limit of {MOST_TIES:,}", "Split the model.")
    for name, member in members.items():
        place, length, section = f"members.{name}", structure.lengths[name], structure.section_of(name)
        stiffness = (section.gross.A, section.gross.Iy, section.gross.Iz, section.material.E)
        if not TOLERANCE <= length < np.inf:
            yield Problem(place, "it has zero length", "Move one of its nodes, or remove it.")
        elif length - member.offset_i - member.offset_j < TOLERANCE or min(member.offset_i, member.offset_j) < 0:
            yield Problem(place, "its end offsets leave no clear length, or are negative", "Correct them.")
        if not all(0 < value < np.inf for value in stiffness):
            yield Problem(place, f'section "{section.name}" has no stiffness', "Give A, Iy, Iz and E above zero.")
        if member.type == "tie" and not (member.fixity_i[0] and member.fixity_j[0]):
            yield Problem(place, "a tie with N released carries nothing", "Remove the release.")


def _acting_along(structure: Structure, loads: LoadTables, held: Flags) -> tuple[dict[str, str], dict[str, str]]:
    """For the nodes and for the members: each case that loads some in the given directions, and their names."""
    found: list[dict[str, str]] = []
    for noun, names, slight, tables in (
        ("node", list(structure.nodes), 1e-12, ((loads.nodal, 0), (loads.settlements, 0))),
        ("member", list(structure.members), 1e-3, ((loads.points, 1), (loads.lines, 2))),
    ):
        targets: dict[str, dict[str, None]] = defaultdict(dict)
        for table, skipped in tables:
            size = np.abs(table.values[:, skipped:])
            across = (size * np.tile(held, size.shape[1] // 6)).max(axis=1) > slight * size.max(axis=1)
            for case, target in zip(table.case[across], table.target[across], strict=True):
                targets[loads.cases[case]][names[target]] = None
        found.append({case: named(noun, list(each)) for case, each in targets.items()})
    return found[0], found[1]


def _plane_normal(structure: Structure, loads: LoadTables, warnings: list[str]) -> int | None:
    """The axis normal to a plane frame, after dealing with loads in directions that are not analysed."""
    settings = structure.settings
    inactive = np.array([dof not in settings.free_dofs for dof in DOFS])
    if not inactive.any():
        return None
    normal = next((axis for axis in (1, 0, 2) if inactive[out_of_plane(axis)].all()), None)
    if settings.plane:
        normal = next(axis for axis in range(3) if "XYZ"[axis] not in settings.plane)
        remedy = "Remove that load, or leave out `plane` to analyse in 3D."
        problems = [
            Problem(f"cases.{case}", f"the load on {names} acts out of the {settings.plane} plane", remedy)
            for each in _acting_along(structure, loads, out_of_plane(normal))
            for case, names in each.items()
        ]
        if problems:
            raise InputError(*problems)
    for each in _acting_along(structure, loads, inactive):
        for case, names in each.items():
            warnings.append(
                f'Load case "{case}" loads {names} in a direction that is not active. '
                "Every node is held in that direction, so the load goes no further than the nearest nodes."
            )
    if normal is not None and _acting_along(structure, loads, out_of_plane(normal))[1]:
        return None  # those members must bend out of the plane between their nodes
    return normal


def _load_problems(structure: Structure, loads: LoadTables) -> Iterator[Problem]:
    nodes, moved = list(structure.nodes), loads.settlements
    for case, node, values in zip(moved.case, moved.target, moved.values, strict=True):
        support = structure.supports.get(nodes[node], (0.0,) * 6)
        own = (values.reshape(2, 3) @ axes_of(structure, nodes[node]).T).ravel()
        for dof, value, stiffness in zip(DOFS, own, support, strict=True):
            if abs(value) > 1e-12 * np.abs(own).max() and not stiffness:
                cause = f'node "{nodes[node]}" settles in {dof}, but has no support in that direction'
                yield Problem(f"cases.{loads.cases[case]}", cause, "Add the support, or remove the settlement.")
    for table in (loads.nodal, moved, loads.lines, loads.points, loads.thermal):
        for case in np.unique(table.case[~np.isfinite(table.values).all(axis=1)]):
            yield Problem(f"cases.{loads.cases[case]}", "a load is not a finite number", "Correct it.")


def _idle_gradients(structure: Structure, loads: LoadTables, axes: Floats, normal: int | None) -> Iterator[str]:
    names, target, gradients = list(structure.members), loads.thermal.target, loads.thermal.values[:, 1:]
    size = np.abs(gradients).max(axis=1, initial=0)
    idle = np.array([structure.members[names[k]].type == "tie" for k in target], dtype=bool) & (size > 0)
    if normal is not None:
        idle |= np.abs((gradients * axes[target, 1:, normal]).sum(axis=1)) > 1e-3 * size
    if idle.any():
        members = named("member", [names[k] for k in np.unique(target[idle])])
        yield f"A temperature gradient has no effect on a tie, or out of a plane frame: {members}."


def _wishes(structure: Structure, loads: LoadTables, axes: Floats, along: Along) -> Wishes:
    members = structure.members.values()
    lengths = np.array(list(structure.lengths.values()))
    clear = np.array([(member.offset_i, -member.offset_j) for member in members]) / lengths[:, None] + [0, 1]
    clear_lengths, rises = np.diff(clear)[:, 0] * lengths, axes[:, 0, 2]
    needs = zip(members, clear_lengths, rises, _loaded_planes(loads.lines, axes), strict=True)
    intervals = [least_intervals(member, length, rise, planes) for member, length, rise, planes in needs]

    joints = np.array([(k, x / nodes[-1][0]) for k, nodes in enumerate(along.values()) for x, _ in nodes[1:-1]])
    laps = ((k, end, lap) for k, member in enumerate(members) for end, lap in enumerate(member.strong_laps) if lap)
    lap_ends = np.array([(k, abs(end - lap.length / lengths[k])) for k, end, lap in laps])
    return Wishes(lengths, clear, np.array(intervals), _places(joints), _places(lap_ends))


def _places(pairs: Floats) -> tuple[Indices, Floats]:
    member, fraction = pairs.reshape(-1, 2).T
    return member.astype(np.intp), fraction


def _loaded_planes(lines: LoadRows, axes: Floats) -> Indices:
    """In how many of its two planes line loads bend each member. A distributed bending moment counts as both."""
    vectors = lines.values[:, 2:].reshape(-1, 4, 3)  # force and moment at the load's start, then at its end
    local = np.abs(vectors @ axes[lines.target].transpose(0, 2, 1))
    forces, bending_moments = local[:, ::2], local[:, 1::2, 1:]
    total = sums(lines.target, forces.sum(axis=1), len(axes))
    planes: Indices = (total[:, 1:] > 1e-3 * total.max(axis=1, keepdims=True)).sum(axis=1)
    planes[lines.target[bending_moments.sum(axis=(1, 2)) > 1e-9]] = 2
    return planes


def _load_cuts(points: LoadRows, axes: Floats) -> dict[int, list[float]]:
    """An element has one axial force, so a point load along a member needs a point of the mesh."""
    fraction, force = points.values[:, 0], points.values[:, 1:4]
    axial = (force * axes[points.target, 0]).sum(axis=1)
    pushes = np.abs(axial) > 1e-3 * np.abs(force).max(axis=1)
    cuts = defaultdict(list)
    for member, at in sorted(set(zip(points.target[pushes].tolist(), fraction[pushes].tolist(), strict=True))):
        cuts[member].append(at)
    return cuts


def make_request(
    structure: Structure,
    cases: Mapping[str, LoadCase],
    combinations: Sequence[Combination],
    must_stand: bool,
    rules: StabilityRules = EUROCODE,
    wanted: Wanted = "all",
) -> tuple[Request, list[str]]:
    """The request, and warnings about the model."""
    problems = [*_member_problems(structure), *support_faults(structure)]
    problems += [
        Problem(f"combinations.{each.name}", f'there is no load case "{case}"', suggestion(case, cases))
        for each in combinations
        for case in each.factors
        if case not in cases
    ]
    if problems:
        raise InputError(*problems)
    used = {case for each in combinations for case, factor in each.factors.items() if factor}
    cases = {name: case for name, case in cases.items() if name in used}
    axes, along = local_axes(structure), nodes_along(structure)
    loads = tabulate(structure, cases, axes)
    if problems := list(_load_problems(structure, loads)):
        raise InputError(*problems)
    warnings: list[str] = []
    normal = _plane_normal(structure, loads, warnings)
    loaded = {load.member for case in cases.values() for load in case.loads if isinstance(load, LineLoad | PointLoad)}
    if ties := [name for name, member in structure.members.items() if member.type == "tie" and name in loaded]:
        warnings.append(f"The loads on {named('tie', ties)} go to the end nodes: a tie is not checked for bending.")

    stacked = np.array(list(axes.values()))
    warnings += _idle_gradients(structure, loads, stacked, normal)
    wishes = _wishes(structure, loads, stacked, along)
    check_size(int((wishes.intervals + 1).sum()), len(combinations))
    node, settings = {name: k for k, name in enumerate(structure.nodes)}, structure.settings
    factors = [[each.factors.get(case, 0.0) for case in cases] for each in combinations]
    mesh = build_mesh(structure, axes, along, normal, _load_cuts(loads.points, stacked), loads.settling(len(node)))
    if is_prestressed(structure):
        loads = with_prestress(loads, structure, mesh)
        # The direct analysis method raises all that acts in an ultimate combination, and lowers the results again.
        for row, each in zip(factors, combinations, strict=True):
            row.append(rules.load_level / rules.stiffness if each.limit_state == "ULS" else 1.0)
    request = Request(
        mesh=mesh,
        loads=loads,
        wishes=wishes,
        names=tuple(each.name for each in combinations),
        factors=np.array(factors, dtype=float).reshape(len(combinations), len(loads.cases)),
        imperfect=np.array([settings.sway_imperfection and each.limit_state == "ULS" for each in combinations]),
        second_order=settings.order == "second",
        must_stand=must_stand,
        supports=np.array([node[name] for name in structure.supports], dtype=np.intp),
        rules=rules,
        wanted=wanted,
    )
    return request, warnings
