"""A mode as the engineer sees it: the members in it, its shape, and where a brace would help most."""

import numpy as np

from design.results.buckling import BuckledShape, Remedy
from design.stability.model.elements import PHI, TY, TZ, WARP, U, V, W
from design.stability.model.whole import BucklingModel
from design.stability.solving.modes import Modes
from frame.arrays import Floats
from frame.forces import LoadSet

_VISIBLE = 0.02  # of the largest movement


class Shapes:
    def __init__(self, model: BucklingModel) -> None:
        self._model, beams = model, model.stiffness.beams
        self._L = model.stiffness.lengths[:, None]
        self._x = np.array([[element.start] for element in model.mesh.elements]) + self._L * [0, 0.5, 1]
        self._y0, self._z0 = np.array([(beam.gross.y0, beam.gross.z0) for beam in beams]).T[..., None]
        self._flanges = np.array([beam.flanges for beam in beams]).T[..., None]
        self._depth = np.array([[beam.depth] for beam in beams])

    def _fields(self, q: Floats) -> Floats:
        """(4, elements, 3): the centroid's u, v and w, and the twist, at the ends and the middle of each element."""

        def cubic(value: int, slope: int, sign: int) -> Floats:
            middle = (q[:, value] + q[:, 7 + value]) / 2 + sign * (q[:, slope] - q[:, 7 + slope]) / 8
            return np.column_stack([q[:, value], middle, q[:, 7 + value]])

        twist = cubic(PHI, WARP, 1)
        v, w = cubic(V, TZ, 1) * self._L + self._z0 * twist, cubic(W, TY, -1) * self._L - self._y0 * twist
        return np.array([cubic(U, U, 0), v, w, twist])

    def of(self, modes: Modes, k: int, load_set: LoadSet) -> BuckledShape:
        model, fields = self._model, self._fields(modes.movements[..., k])
        size = np.abs(fields[:3]).max(axis=0) + np.abs(fields[3]) * self._depth / 2
        fields /= size.max() * np.sign(fields.flat[np.abs(fields).round(9).argmax()])
        shares: dict[str, float] = {}
        for cell in (modes.part[:, k] > 0.5).nonzero()[0]:
            name = model.cell_member[cell]
            shares[name] = shares.get(name, 0.0) + modes.work[cell, k]
        movements = {}
        for name in dict.fromkeys(
            model.mesh.elements[e].member for e in (size.max(axis=1) > _VISIBLE * size.max()).nonzero()[0]
        ):
            own = model.mesh.elements_of[name]
            rows = np.concatenate([self._x[None, own], fields[:, own]])
            movements[name] = np.column_stack([rows[..., :2].reshape(5, -1), rows[:, -1, 2]]).T
        return BuckledShape(
            load_set=load_set,
            factor=float(modes.factors[k]),
            in_plane=bool(modes.stays_in_plane[k]),
            members=tuple(sorted(shares, key=lambda name: -round(shares[name], 4))),
            remedy=self._remedy(fields, modes.part[model.cell_of, k] > 0.5),
            movements=movements,
        )

    def _remedy(self, fields: Floats, taking_part: Floats) -> Remedy:
        """A spring raises the factor in proportion to the square of the movement that it resists."""
        _, v, w, twist = fields
        bottom, top = v - self._flanges * twist
        moves = (np.abs([top, bottom, w]) * taking_part[:, None]).round(6)
        which, element, point = np.unravel_index(moves.argmax(), moves.shape)
        name = self._model.mesh.elements[int(element)].member
        at = float(self._x[element, point] / self._model.job.structure.lengths[name])
        if which == 2:
            return Remedy(name, at, "web")
        alike = top[element, point] * bottom[element, point] > 0.5 * moves[which, element, point] ** 2
        return Remedy(name, at, "both" if alike else "bottom" if which else "top")
