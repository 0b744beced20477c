"""Which ties are slack, and the frame's stiffness without them.

A slack tie is a tie with a gap. The gaps g >= 0 give tie forces t = t0 + M g >= 0, and one of each pair is zero.
A frame that needs its ties has them opened one at a time, so that it is stable at every step: when both ties of a cross
are shortened by gravity, one stays in place at no force.
"""

import math
from collections.abc import Sequence
from dataclasses import replace
from functools import cached_property, lru_cache

import numpy as np

from frame.analysis.matrices import Solve
from frame.analysis.stiffness.mechanisms import mechanism
from frame.analysis.stiffness.natural_modes import Stiffness
from frame.arrays import Flags, Floats
from frame.errors import AnalysisError

_UNRESISTED = 1e-9  # of the tie's own stiffness
_FIRM = 1e-3  # the least share of its stiffness that the frame keeps, if round-off is not to matter
_BLOCK = 32  # ties
_MOST_KEPT = 8_000_000  # numbers, for the movements that each gap gives the frame
_MOST_SWAPS = 8
_OPPOSED = -0.7  # correlation of two ties' changes of length, as the frame moves without them


class Ties:
    """Forces and gaps are scaled here by the root of each tie's stiffness."""

    def __init__(self, stiffness: Stiffness, solve: Solve) -> None:
        self._stiffness, self._solve = stiffness, solve
        count, of_ties = len(stiffness.ties), stiffness.of_ties
        self._root = np.sqrt(stiffness.k[stiffness.ties])
        self._elongation = replace(of_ties, values=of_ties.values * self._root[of_ties.rows])
        # M has the tie forces of a unit gap in each tie. Many are solved for in blocks, to save memory.
        self._M = np.eye(count)
        self._moved = np.empty(of_ties.shape) if math.prod(of_ties.shape) <= _MOST_KEPT else None
        for block in (slice(start, start + _BLOCK) for start in range(0, count, _BLOCK)):
            moved = solve(self._elongation.T.times(self._M[block]))
            self._M[block] -= self._elongation.times(moved)
            if self._moved is not None:
                self._moved[block] = moved
        self._M = self._M.T.copy()
        kept = lru_cache(maxsize=min(max(_MOST_KEPT // (8 * count**2 + 1), 8), 256))
        self.among, self._spectrum, self._inverse = kept(self._flags), kept(self._eigen), kept(self._inverted)
        self.idle = kept(self._idle)
        self._factorised = lru_cache(maxsize=8)(stiffness.factorised)

    def _flags(self, slack: frozenset[int]) -> Flags:
        found = np.zeros(len(self._M), dtype=bool)
        found[self._stiffness.ties.searchsorted(list(slack))] = True
        return found

    def _eigen(self, slack: frozenset[int]) -> tuple[Floats, Floats]:
        """Of M among these ties."""
        absent = self.among(slack)
        return np.linalg.eigh(self._M[absent][:, absent])

    def _inverted(self, slack: frozenset[int]) -> Floats:
        absent = self.among(slack)
        return np.asarray(np.linalg.inv(self._M[absent][:, absent]))

    def least_share(self, slack: frozenset[int]) -> float:
        """Without these ties the frame keeps at least this share of its stiffness, however it moves."""
        return float(self._spectrum(slack)[0][0]) if slack else 1.0

    def _firm(self, slack: frozenset[int]) -> bool:
        return not slack or self.firm_without_any or self.least_share(slack) >= _FIRM

    def solve_without(self, slack: Sequence[frozenset[int]]) -> Solve:
        """Solves each row of loads without its own slack ties.

        That is the taut frame's solution, plus that for the gaps which free those ties of force (Woodbury's identity).
        """
        if not any(slack):
            return self._solve
        soft = {row: self._factorised(own) for row, own in enumerate(slack) if not self._firm(own)}
        opened = [
            (row, self.among(own), self._inverse(own)) for row, own in enumerate(slack) if own and row not in soft
        ]

        def solve(loads: Floats) -> Floats:
            u = self._solve(loads)
            stretched = (self._elongation @ u.T).T
            gaps = np.zeros(stretched.shape)
            for row, absent, inverse in opened:
                gaps[row][absent] = inverse @ stretched[row][absent]
            u += self._solve(self._elongation.T.times(gaps)) if self._moved is None else (self._moved.T @ gaps.T).T
            for row, own in soft.items():
                u[row] = own(loads[row])
            return u

        return solve

    def slack(self, if_taut: Floats, slack: frozenset[int], noise: float, when: str) -> frozenset[int]:
        """The slack ties, from a solution without those in `slack`, in which each would carry `if_taut`."""
        was_slack = self.among(slack)
        if are_at_rest(if_taut, was_slack, noise):
            return slack
        scaled = if_taut / self._root
        t = scaled * ~was_slack + self._M @ (scaled * was_slack)  # the forces with every gap closed
        opened = self._all_at_once(t, was_slack, noise) if self.firm_without_any else None
        if opened is None:
            opened = self._one_by_one(t, noise, when)
        return frozenset(self._stiffness.ties[opened].tolist())

    @cached_property
    def firm_without_any(self) -> bool:
        """Whether the frame is far from a mechanism with no tie. Then the gaps may be opened in any order."""
        return bool(np.linalg.eigvalsh(self._M)[0] > _FIRM)

    def _all_at_once(self, t: Floats, opened: Flags, noise: float) -> Flags | None:
        """Every tie that is wrong changes in each round. That may go round in circles, and then gives None."""
        for _ in range(_MOST_SWAPS):
            gaps = np.zeros(len(t))
            gaps[opened] = np.linalg.solve(self._M[opened][:, opened], -t[opened])
            if_taut = np.where(opened, -gaps, t + self._M @ gaps) * self._root
            if np.array_equal(if_taut < -noise / 2, opened):
                return opened
            opened = if_taut < -noise / 2
        return None

    def _one_by_one(self, t: Floats, noise: float, when: str) -> Flags:
        ties, M = self._stiffness.ties, self._M
        gaps, inverse = np.zeros(len(ties)), np.zeros_like(M)  # the inverse of M among the open gaps
        opened = np.zeros(len(ties), dtype=bool)
        worst = None
        for _ in range(50 * len(ties)):
            if worst is None:
                forces = t * self._root * ~opened
                if forces.min() >= -noise / 2:
                    return opened
                worst = int((forces <= forces.min() * (1 - 1e-6)).argmax())
            # The most compressed tie's gap opens, while the gaps that are open move so as to stay free of force.
            way = -inverse @ M[worst]
            way[worst] = 1
            change = M @ way
            # That goes on until its force is gone, or until another gap has closed.
            unloading = -t[worst] / change[worst] if change[worst] > _UNRESISTED else np.inf
            closing = np.divide(gaps, -way, out=np.full(len(ties), np.inf), where=opened & (way < -1e-7))
            step = min(unloading, closing.min())
            if np.isinf(step):
                raise self._falls(way, worst, when)
            gaps += step * way
            t += step * change
            if step == unloading:
                inverse += np.outer(way, way / change[worst])
                opened[worst], worst = True, None
            else:
                closed = int(closing.argmin())
                inverse -= np.outer(inverse[closed], inverse[closed] / inverse[closed, closed])
                inverse[closed] = inverse[:, closed] = gaps[closed] = 0
                opened[closed] = False
        raise unsettled(when)

    def _falls(self, way: Floats, tie: int, when: str) -> AnalysisError:
        mesh = self._stiffness.mesh
        name = mesh.members[mesh.elements.member[self._stiffness.ties[tie]]]
        movement = self._solve(self._elongation.T @ way) * (mesh.direction < 3)
        return mechanism(mesh, movement, f' in {when}, where tie "{name}" goes slack')

    def fall(self, slack: frozenset[int], when: str) -> AnalysisError | None:
        """The error to raise if the frame is a mechanism without these ties."""
        if self._firm(slack) or self.least_share(slack) > _UNRESISTED:
            return None
        way = np.zeros(len(self._M))
        way[self.among(slack)] = self._spectrum(slack)[1][:, 0]
        return self._falls(way, int(np.abs(way).argmax()), when)

    def _idle(self, slack: frozenset[int]) -> frozenset[int]:
        """The slack ties that would not hinder buckling.

        Of two slack ties that oppose each other one tightens, whichever way the frame sways. So the softer one counts.
        """
        if len(slack) < 2:
            return slack
        ties, index = self._stiffness.ties, self.among(slack).nonzero()[0]
        values, vectors = self._spectrum(slack)
        # The frame's flexibility between the ends of the slack ties, and from it how alike any two of them move.
        give = (vectors / np.maximum(values, _UNRESISTED)) @ vectors.T - np.eye(len(index))
        own = np.sqrt(np.maximum(give.diagonal(), _UNRESISTED))
        together = give / np.outer(own, own)
        pairs = np.argwhere(np.triu(together < _OPPOSED))
        most_opposed_first = together[pairs[:, 0], pairs[:, 1]].argsort(kind="stable")
        paired: set[int] = set()
        counted = set()
        for pair in pairs[most_opposed_first].tolist():
            if paired.isdisjoint(pair):
                paired.update(pair)
                counted.add(int(ties[index[min(pair, key=own.__getitem__)]]))
        return slack - counted


def are_at_rest(if_taut: Floats, slack: Flags, noise: Floats | float) -> Flags:
    """Whether no taut tie is pushed and no slack one stretched, in one load set or in each of several."""
    return np.asarray((np.where(slack, -if_taut, if_taut) >= -noise).all(axis=-1))


def unsettled(when: str) -> AnalysisError:
    return AnalysisError(f"The ties find no state of rest in {when}. Brace the frame in both senses, or stiffen it.")
