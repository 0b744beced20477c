"""The finite strip solver. Only this module knows the library, cufsm_rs."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from design.sections.resistance import NotCheckable
from design.sections.strips.mesh import StripMesh
from frame.arrays import Floats


@dataclass(frozen=True, eq=False)
class StripModel:
    """A simply supported length of the section that buckles in one half-wave."""

    mesh: StripMesh
    stress: Floats  # at the nodes, compression positive
    E: float
    nu: float
    folds_held: bool = False  # leaves only local buckling
    pure_distortion: bool = False  # the constrained method, for a sharp-cornered open chain of plates

    def solve(self, lengths: ArrayLike, modes: int = 1) -> tuple[Floats, Floats]:
        """Load factors (lengths, modes), infinite where there is none, and displacements (lengths, modes, nodes, 2)."""
        import cufsm_rs

        mesh, count = self.mesh, len(self.mesh.points)
        free = np.ones((count, 4))
        if self.folds_held:
            free[list(mesh.folds), :2] = 0
        material = [[1, self.E, self.E, self.nu, self.nu, self.E / (2 * (1 + self.nu))]]
        nodes = np.column_stack([np.arange(count) + 1, mesh.points, free, self.stress])
        strips = np.column_stack([np.arange(len(mesh.t)) + 1, mesh.strips + 1, mesh.t])
        try:
            model = cufsm_rs.Model(material, nodes, strips)
            result = cufsm_rs.strip(
                model, np.asarray(lengths), neigs=modes, spaces="D" if self.pure_distortion else None
            )
        except (KeyboardInterrupt, SystemExit):
            raise
        except BaseException as error:  # a panic in Rust is no Exception
            raise NotCheckable(f"the finite strip analysis of the section failed: {error}") from error
        factors = np.full((len(result.lengths), modes), np.inf)
        displacements = np.zeros((*factors.shape, count, 2))
        if found := result.neigs:
            factors[:, :found] = np.where(result.load_factors > 0, result.load_factors, np.inf)
            displacements[:, :found, :, 0] = result.modes[..., : 2 * count : 2]
            displacements[:, :found, :, 1] = result.modes[..., 2 * count :: 2]
        return factors, displacements

    def curve(self, lengths: ArrayLike) -> Floats:
        return self.solve(lengths)[0][:, 0]
