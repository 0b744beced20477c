"""Which cells of the frame take part in each buckling mode, and in what way.

A line of members takes part as far as its forces drive the mode, or as it holds the others by bending sideways. Within
such a line, a segment takes part as far as it is driven or strained. A member that merely braces the others takes none.
"""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from design.stability.model import elements
from design.stability.model.actions import Actions
from design.stability.model.geometric import as_matrices
from design.stability.model.whole import BucklingModel, largest
from frame.arrays import Flags, Floats

_NONE, _FULL = 0.1, 0.4
"""A cell whose amplitude is below the first share of the foremost one's takes no part, and from the second a full
part. The stress that an imperfection in the mode's shape causes falls faster than this."""
_MOST_COVERED = 0.75
"""Sway that the analysis covers at most halves a buckling length, as from a cantilever to its own length."""
_IN_PLANE = 0.9


@dataclass(frozen=True, eq=False)
class Modes:
    """Arrays are (cells, modes), or (modes,). The kinds of work are shares of each segment's own."""

    factors: Floats
    movements: Floats  # (elements, 14, modes)
    work: Floats  # that drives the mode, as a share of all of it
    part: Floats  # from 0 to 1
    in_plane: Floats  # work of the axial force in bending about the stronger axis
    sideways: Floats  # and about the weaker
    by_axial_force: Floats  # all work of the axial force, in twisting too
    by_weak_moment: Floats
    stays_in_plane: Flags
    covered: Floats  # the share of the mode that is sway, which the forces hold already

    def only(self, k: int) -> "Modes":
        """One of them, which does not keep the others in memory."""
        return Modes(**{name: values[..., [k]] for name, values in vars(self).items()})

    @property
    def part_in_plane(self) -> Floats:
        return self.part * ramp(self.in_plane, 0.1, 0.5)

    @property
    def part_lateral(self) -> Floats:
        return self.part * ramp(1 - self.in_plane, 0.1, 0.5)


def ramp(value: Floats, low: float, high: float) -> Floats:
    return np.clip((value - low) / (high - low), 0, 1)


def needs_second_order(factors: Floats) -> Floats:
    """0 from a factor of 10, where EN 1993-1-1 5.2.1(3) allows a first-order analysis, and 1 up to half of that."""
    return ramp(1 / factors, 0.1, 0.2)


def _share(part: Floats, whole: Floats) -> Floats:
    return np.clip(
        np.divide(part, whole, out=np.zeros(np.broadcast_shapes(part.shape, whole.shape)), where=whole > 0), 0, 1
    )


def _amplitude(energy: Floats, foremost: Floats) -> Floats:
    return ramp(np.sqrt(_share(energy, foremost)), _NONE, _FULL)


def _forms(matrices: Floats, movements: Floats) -> Floats:
    return np.asarray(np.einsum("eim,eim->em", matrices @ movements, movements))


class _Energies(NamedTuple):
    """Of each element in each mode: the work of its forces, the parts of that work, and its strain."""

    work: Floats
    in_plane: Floats
    sideways: Floats
    by_axial_force: Floats
    by_weak_moment: Floats
    strain: Floats
    strain_in_plane: Floats
    thrust: Floats  # (elements, Gauss points, 1): the compression, times the length that a point stands for
    slope: Floats  # (elements, Gauss points, 3, modes), in global axes


class _KindsOfWork(NamedTuple):
    in_plane: Floats
    sideways: Floats
    by_axial_force: Floats
    by_weak_moment: Floats


class ModeReader:
    """Reads modes, with what is the same for all of them worked out once."""

    def __init__(self, model: BucklingModel) -> None:
        self._model, stiffness = model, model.stiffness
        self._bending = np.outer(elements.strong_rigidity(stiffness.beams) / stiffness.lengths, elements.WEIGHTS)
        self._strong = np.array([beam.strong for beam in stiffness.beams]).T[..., None, None]
        self._volume = model.by_segment(stiffness.lengths[:, None] * [[beam.EA] for beam in stiffness.beams])
        joints, forces = model.mesh.joints, model.job.forces
        self._steep = np.array([[joints.steep(member)] for member in model.cell_member])[model.cell_of]
        self._analysed = np.array([[k not in joints.inactive] for k in range(3)])
        self._first_order = not (forces.second_order or model.job.preferences.p_delta_done)

    def read(self, actions: Actions, factors: Floats, vectors: Floats, active: Floats) -> Modes:
        """`active` is (2, elements): 1 where the lateral and the in-plane part of the forces grow with the factor."""
        model = self._model
        moved = (model.stiffness.local @ vectors).reshape(len(self._steep), 14, -1)
        e = self._energies(actions, vectors, moved, active)
        strained = self._within_lines(e.strain)
        part = self._among_lines(e.work) * np.maximum(self._within_lines(e.work), strained)
        kinds = self._kinds_of_work(e)

        holding = strained * self._holds_sideways(e)
        kinds = kinds._replace(in_plane=np.where(holding > part, 0.0, kinds.in_plane))
        part = np.maximum(part, holding)

        # What the analysis saw of each mode: the work of the axial forces, in the directions that it solved for.
        total, analysed = e.work.sum(axis=0), e.slope * self._analysed
        seen = _share((e.thrust * (analysed**2).sum(axis=2)).sum(axis=(0, 1)), total)
        sway, even = self._sway(e.thrust * active.max(axis=0)[:, None, None], analysed[:, :, :2], total)
        if self._first_order:
            # Sway bends the columns and beams that hold the frame, however little they carry themselves.
            swaying = self._among_lines(e.strain) * strained
            swaying *= ramp(sway, 0.1, 0.5) * needs_second_order(factors)
            bent = _share(model.by_line(e.strain_in_plane), model.by_line(e.strain))
            as_a_column = np.broadcast_arrays(bent, 1 - bent, 1.0, 0.0)
            kinds = _KindsOfWork(*np.where(swaying > part, as_a_column, kinds))
            part = np.maximum(part, swaying)
        driving = np.maximum(model.by_cell(e.work), 0)
        return Modes(
            factors=factors,
            movements=moved,
            work=_share(driving, driving.sum(axis=0)),
            part=part,
            **kinds._asdict(),
            stays_in_plane=(seen > _IN_PLANE) & (model.mesh.joints.normal is not None),
            covered=self._covered(1 / factors, sway, even, seen),
        )

    def _kinds_of_work(self, e: _Energies) -> _KindsOfWork:
        """As shares of each segment's work. One that is only strained buckles in the manner of its line."""
        model = self._model
        driven = model.by_segment(e.work) > 0.05 * model.by_line(e.work)

        def summed(energy: Floats) -> Floats:
            return np.where(driven, model.by_segment(energy), model.by_line(energy))

        whole, kinds = summed(e.work), (e.in_plane, e.sideways, e.by_axial_force, e.by_weak_moment)
        return _KindsOfWork(*(_share(summed(each), whole) for each in kinds))

    def _holds_sideways(self, e: _Energies) -> Floats:
        """A line that holds the others by its sideways bending or twist, and is strained most, buckles with them."""
        foremost = self._model.by_line(e.strain).max(axis=0)
        sideways = self._model.by_line(e.strain - e.strain_in_plane)
        return ramp(np.sqrt(_share(sideways, foremost)), 0.5, 0.9)

    def _energies(self, actions: Actions, vectors: Floats, moved: Floats, active: Floats) -> _Energies:
        model, (lateral, planar), N = self._model, active[..., None], actions.forces[0]
        turn_y, turn_z = elements.TURN_Y @ moved, elements.TURN_Z @ moved
        thrust = (-N.T * elements.WEIGHTS * model.stiffness.lengths[:, None])[..., None]
        (sy, sz), geometric = self._strong, model.loading.geometric
        in_plane = (thrust * (turn_z * sy - turn_y * sz) ** 2).sum(axis=1)
        curvature = (elements.BEND_Y * sz - elements.BEND_Z * sy) @ moved
        work = -_forms(as_matrices(actions.elements), moved)
        at_joints = (model.stiffness.at_joints @ vectors).reshape(len(actions.joints), 9, vectors.shape[1])
        np.subtract.at(work, model.loading.joints.element, _forms(actions.joints, at_joints))
        axial = -_forms(as_matrices(geometric.of_axial_force(N)), moved)
        y, z = model.axes[:, None, 1, :, None], model.axes[:, None, 2, :, None]
        return _Energies(
            work=(work - in_plane) * lateral + in_plane * planar,
            in_plane=in_plane * planar,
            sideways=(thrust * (turn_z * sz + turn_y * sy) ** 2).sum(axis=1) * lateral,
            by_axial_force=(axial - in_plane) * lateral + in_plane * planar,
            by_weak_moment=-_forms(as_matrices(geometric.of_weak_moment(actions.forces)), moved) * lateral,
            strain=_forms(model.stiffness.strain, moved),
            strain_in_plane=(self._bending[..., None] * curvature**2).sum(axis=1),
            thrust=thrust,
            slope=turn_z[:, :, None] * y - turn_y[:, :, None] * z,
        )

    def _within_lines(self, energy: Floats) -> Floats:
        """Each segment's amplitude beside the foremost segment of its line."""
        density = self._model.by_segment(energy) / self._volume
        return _amplitude(density, largest(self._model.cell_line, density))

    def _among_lines(self, energy: Floats) -> Floats:
        by_line = self._model.by_line(energy)
        return _amplitude(by_line, by_line.max(axis=0))

    def _sway(self, thrust: Floats, slope: Floats, total: Floats) -> tuple[Floats, Floats]:
        """The share of the work that the columns do by leaning, and how far they all lean the same way."""
        load = np.maximum(thrust, 0) * self._steep[..., None]
        leaning = np.array([self._model.of_lines((load * slope[:, :, k]).sum(axis=1)) for k in range(2)])
        loads, sizes = self._model.of_lines(load.sum(axis=1)), np.linalg.norm(leaning, axis=0)
        work = (sizes**2 / np.maximum(loads, 1e-30)).sum(axis=0)
        return _share(work, total), _share(np.linalg.norm(leaning.sum(axis=1), axis=0), sizes.sum(axis=0))

    def _covered(self, load: Floats, sway: Floats, even: Floats, seen: Floats) -> Floats:
        """EN 1993-1-1 5.2.2(7)b: sway that a second-order analysis with imperfections holds is not counted again.

        That is so only as far as the analysis amplified the imperfection as this mode would. It knows no twist, and an
        even lean does not disturb a floor that turns. `load` is the inverse of each factor.
        """
        if not self._model.sway_held:
            return np.zeros_like(load)
        amplified = np.minimum(seen * load, (even * ramp(sway, 0.1, 0.5) * seen * load).max(initial=0))
        return np.minimum(sway * _share(1 - load, 1 - amplified) ** 2, _MOST_COVERED).round(3)
