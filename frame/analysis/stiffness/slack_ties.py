"""Which ties are slack.

A slack tie is a tie with a gap. The gaps g >= 0 give tie forces t = t0 + M g >= 0, and one of each pair is zero.
They are opened one at a time, so that the frame is stable at every step: when both ties of a cross are shortened by
gravity, one stays in place at no force if the frame needs it.
"""

import numpy as np

from frame.analysis.matrices import Solve, Sparse
from frame.analysis.stiffness.mechanisms import mechanism
from frame.analysis.stiffness.natural_modes import Stiffness
from frame.arrays import Floats
from frame.errors import AnalysisError

_UNRESISTED = 1e-9  # of the tie's own stiffness
_OPPOSED = -0.7  # correlation of two ties' changes of length, as the frame moves without them


class Ties:
    """Forces and gaps are scaled here by the root of each tie's stiffness."""

    def __init__(self, stiffness: Stiffness, solve: Solve) -> None:
        self._stiffness, self._solve = stiffness, solve
        modes, ties = stiffness.modes, stiffness.ties
        self._root = np.sqrt(stiffness.k[ties])
        used = np.isin(modes.rows, ties)
        entries = ties.searchsorted(modes.rows[used])
        values = modes.values[used] * self._root[entries]
        self._elongation = Sparse(entries, modes.columns[used], values, (len(ties), modes.shape[1]), modes.small)
        # M has the tie forces of a unit gap in each tie. It is solved for in blocks, to save memory.
        unit = np.eye(len(ties))
        blocks = np.array_split(unit, -(-len(ties) // 64), axis=1)
        self._M = unit - np.hstack([self._elongation @ solve(self._elongation.T @ block) for block in blocks])

    def slack(self, if_taut: Floats, slack: frozenset[int], noise: float, when: str) -> frozenset[int]:
        """The slack ties, from a solution without those in `slack`, in which each would carry `if_taut`."""
        ties, M = self._stiffness.ties, self._M
        was_slack = np.isin(ties, list(slack))
        if (np.where(was_slack, -if_taut, if_taut) >= -noise).all():
            return slack
        scaled = if_taut / self._root
        t = scaled * ~was_slack + M @ (scaled * was_slack)  # the forces with every gap closed
        gaps, inverse = np.zeros(len(ties)), np.zeros_like(M)  # the inverse of M among the open gaps
        opened = np.zeros(len(ties), dtype=bool)
        worst = None
        for _ in range(50 * len(ties)):
            if worst is None:
                forces = t * self._root * ~opened
                if forces.min() >= -noise / 2:
                    return frozenset(ties[opened].tolist())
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
        absent = np.isin(self._stiffness.ties, list(slack))
        values, vectors = np.linalg.eigh(self._M[np.ix_(absent, absent)])
        if not slack or values[0] > _UNRESISTED:
            return None
        way = np.zeros(len(absent))
        way[absent] = vectors[:, 0]
        return self._falls(way, int(np.abs(way).argmax()), when)

    def idle(self, slack: frozenset[int]) -> frozenset[int]:
        """The slack ties that would not hinder buckling.

        Of two slack ties that oppose each other one tightens, whichever way the frame sways. So the softer one counts.
        """
        ties = self._stiffness.ties
        index = np.isin(ties, list(slack)).nonzero()[0]
        values, vectors = np.linalg.eigh(self._M[np.ix_(index, index)])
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


def unsettled(when: str) -> AnalysisError:
    return AnalysisError(f"The ties find no state of rest in {when}. Brace the frame in both senses, or stiffen it.")
