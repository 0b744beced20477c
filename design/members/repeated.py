"""A long list with few distinct items, so that work on an item is done once."""

from collections.abc import Callable, Hashable, Iterable
from dataclasses import dataclass
from typing import Generic, TypeVar

import numpy as np

from frame.arrays import Flags, Floats, Indices

T = TypeVar("T")
U = TypeVar("U")
H = TypeVar("H", bound=Hashable)


@dataclass(frozen=True, eq=False)
class Repeated(Generic[T]):
    items: tuple[T, ...]
    index: Indices  # the item at each position

    def __getitem__(self, position: int) -> T:
        return self.items[int(self.index[position])]

    def of(self, value: Callable[[T], float | None]) -> Floats:
        """One number for each position; None becomes NaN."""
        return np.array([value(item) for item in self.items], dtype=float)[self.index]

    def where(self, test: Callable[[T], bool]) -> Flags:
        return np.array([test(item) for item in self.items], dtype=bool)[self.index]

    def map(self, function: Callable[[T], U]) -> "Repeated[U]":
        return Repeated(tuple(map(function, self.items)), self.index)

    def take(self, positions: Indices) -> "Repeated[T]":
        """Some positions, without the items that they do not use."""
        used, index = np.unique(self.index[positions], return_inverse=True)
        return Repeated(tuple(self.items[k] for k in used), index)


def tabulate(values: Iterable[H]) -> Repeated[H]:
    seen: dict[H, int] = {}
    index = np.array([seen.setdefault(value, len(seen)) for value in values], dtype=np.intp)
    return Repeated(tuple(seen), index)
