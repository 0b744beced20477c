"""The unknowns of the buckling problem, and movements as sums of them."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from scipy.sparse import csr_array

from frame.arrays import Floats, Indices


@dataclass(frozen=True, eq=False)
class Movement:
    """Some movements, such as the three translations and three rotations of a point: `matrix` times `unknowns`."""

    unknowns: Indices
    matrix: Floats

    def mapped(self, matrix: Floats) -> "Movement":
        return Movement(self.unknowns, matrix @ self.matrix)

    def __add__(self, other: "Movement") -> "Movement":
        return Movement(np.concatenate([self.unknowns, other.unknowns]), np.hstack([self.matrix, other.matrix]))

    def __sub__(self, other: "Movement") -> "Movement":
        return self + Movement(other.unknowns, -other.matrix)

    def turned(self, axes: Floats) -> "Movement":
        """Six movements in other axes, which are the rows of `axes`."""
        return Movement(self.unknowns, np.vstack([axes @ self.matrix[:3], axes @ self.matrix[3:]]))

    def at(self, offset: Floats) -> "Movement":
        """The six movements of a point that is rigidly joined to this one."""
        matrix = self.matrix.copy()
        matrix[:3] += np.cross(matrix[3:].T, offset).T
        return Movement(self.unknowns, matrix)


class Freedoms:
    def __init__(self) -> None:
        self.count = 0

    def new(self, directions: Floats) -> Movement:
        """An unknown for each column of `directions`."""
        first, self.count = self.count, self.count + directions.shape[1]
        return Movement(np.arange(first, self.count), directions)

    def stacked(self, movements: Sequence[Movement]) -> csr_array:
        """From the unknowns to all these movements, one after the other."""
        rows, columns, values, first = [np.zeros(0, np.intp)], [np.zeros(0, np.intp)], [np.zeros(0)], 0
        for each in movements:
            row, column = (np.abs(each.matrix) > 1e-13).nonzero()
            rows.append(row + first)
            columns.append(each.unknowns[column])
            values.append(each.matrix[row, column])
            first += len(each.matrix)
        entries = (np.concatenate(values), (np.concatenate(rows), np.concatenate(columns)))
        return csr_array(entries, shape=(first, self.count))
