"""The array work: the free flange of a line of purlins under all load sets, and each member's governing point."""

from collections.abc import Iterable, Sequence
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from design.codes.en1993.members.compression import ALPHA
from design.codes.en1993.purlins.foundation import FoundedBeam
from design.codes.en1993.purlins.lines import PurlinLine
from design.codes.en1993.purlins.strengths import PurlinModuli
from design.codes.en1993.purlins.stresses import (
    equation_10_4,
    equation_10_7,
    flange_stress,
    reduction,
    sideways_stress,
    weak_axis_stress,
)
from design.inputs.job import Job
from design.restraints.segments import Layout
from design.restraints.strong_laps import strength_at
from frame.arrays import Flags, Floats

GRAVITY, UPLIFT, MIXED = range(3)
_TRACE = 0.02  # of a line's load: less than this the other way leaves it the spring of its main direction
_UNSTRESSED = 1e-4  # of the yield strength
_CLOSE = 1 + 1e-9


class FlangePoint(NamedTuple):
    """Where a member's ratio is largest. In a strong lap, the forces are as they count."""

    ratio: float
    row: int
    x: float
    direction: int  # of the load on the line, which chooses the spring
    q: float
    N: float
    M: float
    Mz: float
    W_y: float
    A_N: float
    M_fz: float
    sigma_cr: float
    peaks: tuple[float, float]  # of the span's elastic stress: as it is, and as it counts in strong laps
    length: float  # of the span
    bars: int  # the points within it at which the free flange is held
    share: float  # of the line's forces


class FixingForces(NamedTuple):
    """The largest of all load sets."""

    sag_bar: float
    tension: float  # in the screws, per length
    shear: float


@lru_cache(maxsize=256)
def _bay(*parts: tuple[float, ...]) -> tuple[FoundedBeam, float]:
    """From a beam's arrays and the flange's area by element. Most bays are alike.

    It comes with its load over the critical one under a uniform unit stress, which no other diagram exceeds.
    """
    s, held, hinged, EI, K, A_fz = map(np.array, parts)
    beam = FoundedBeam(s, held, hinged, EI, K)
    return beam, beam.load_over_critical(A_fz[:, None] * np.ones(2))


class FlangeSearch:
    def __init__(self, job: Job, layout: Layout, line: PurlinLine, rows: Sequence[int]) -> None:
        self.line, self._rows, purlins = line, rows, line.purlins
        self.forces = forces = line.forces(job.forces, rows)
        self._actions = [(each.action(False), each.action(True)) for each in purlins]

        # 1. The elastic stress in the free flange, whose shape along a span sets the buckling length.
        self._share, self._clear = self._in_joints(job)
        W_el, A_g = self._of(p.flange.W_el for p in purlins), self._of(p.section.gross.A for p in purlins)
        self._elastic = self._counted = flange_stress(forces.M, W_el, forces.N, A_g)
        self._M, self._N = forces.M, forces.N
        if (self._share < 1).any():  # a strong lap lowers the stress that is checked, but not the one that buckles it
            self._M, self._N = self._share * forces.M, np.maximum(forces.N, self._share * forces.N)
            self._counted = flange_stress(self._M, W_el, self._N, A_g)
        self._A_fz = self._of(p.flange.A_fz for p in purlins)

        # 2. Its spring, by the direction of the load.
        loads = np.hstack([forces.q * np.diff(line.s), forces.P])
        down, up = np.maximum(loads, 0).sum(axis=1), np.maximum(-loads, 0).sum(axis=1)
        self._direction = np.select([up < _TRACE * down, down < _TRACE * up], [GRAVITY, UPLIFT], MIXED)
        EI = line.by_element(p.section.material.E * p.flange.I_fz for p in purlins)
        K = [line.by_element(own[way].K for own in self._actions) for way in (GRAVITY, UPLIFT)]
        self._beams = [FoundedBeam(line.s, line.held, line.hinged, EI, each) for each in (*K, np.minimum(*K))]
        self._bays: dict[tuple[int, int], tuple[FoundedBeam, float]] = {}

        # 3. Its sideways bending. Neighbours may point opposite ways.
        tips = [layout.axes[p.member.name][1] * p.flange.tip * (-1 if p.member.mirror else 1) for p in purlins]
        way = line.by_element(np.sign(tip @ tips[0]) for tip in tips)
        k_down, k_up = (way * line.by_element(own[k].k_h for own in self._actions) for k in (GRAVITY, UPLIFT))
        q_h = equation_10_4(np.where(forces.q > 0, k_down, k_up), forces.q)
        P_h = equation_10_4(np.where(forces.P > 0, np.r_[k_down, k_down[-1]], np.r_[k_up, k_up[-1]]), forces.P)
        self._M_fz, self._bedding = np.zeros((2, *forces.M.shape))
        self._reaction = np.zeros_like(forces.P)
        for direction in set(self._direction.tolist()):
            own = self._direction == direction
            self._M_fz[own], self._bedding[own], self._reaction[own] = self._beams[direction].bent(q_h[own], P_h[own])

    def _of(self, by_purlin: Iterable[float]) -> Floats:
        return self.line.by_element(by_purlin)[:, None]

    def _in_joints(self, job: Job) -> tuple[Floats, Flags]:
        """By element: the share of the forces that one section carries, and whether it is to be checked."""
        shares, clear = [], []
        for k, purlin in enumerate(self.line.purlins):
            member, middle = purlin.member, self.line.x(k).mean(axis=1)
            shares.append(np.ones(len(middle)) / strength_at(job, member.name, middle))
            clear.append((middle >= member.offset_i) & (middle <= job.structure.lengths[member.name] - member.offset_j))
        return np.concatenate(shares)[:, None], np.concatenate(clear)[:, None]

    def worst(self, k: int, moduli: PurlinModuli, gamma_M: float) -> FlangePoint | None:
        """Of the k-th purlin; None if its free flange is never in compression."""
        own = self.line.elements[k]
        bays = [(first, last) for first, last in self.line.bays if first < own.stop and last > own.start]
        points = filter(None, (self._worst_in_bay(k, first, last, moduli, gamma_M) for first, last in bays))
        return max(points, key=lambda point: np.nan_to_num(point.ratio, nan=np.inf), default=None)

    def _bay(self, direction: int, first: int, last: int) -> tuple[FoundedBeam, float]:
        """Cut free of its neighbours."""
        if (direction, first) not in self._bays:
            beam, nodes, elements = self._beams[direction], slice(first, last + 1), slice(first, last)
            s = (beam.s[nodes] - beam.s[first]).round(9)
            parts = (
                s,
                beam.held[nodes],
                beam.hinged[nodes],
                beam.EI[elements],
                beam.K[elements],
                self._A_fz[elements, 0],
            )
            self._bays[direction, first] = _bay(*(tuple(each.tolist()) for each in parts))
        return self._bays[direction, first]

    def _worst_in_bay(self, k: int, first: int, last: int, moduli: PurlinModuli, gamma_M: float) -> FlangePoint | None:
        """Every load set has an upper bound on its ratio. The highest is solved, until it is one that is exact."""
        line, purlin, own = self.line, self.line.purlins[k], self.line.elements[k]
        here = slice(max(first, own.start), min(last, own.stop))
        # Tension relieves the flange by the gross section only.
        M, N, W_eff = self._M[:, here], self._N[:, here], moduli.W_minus if purlin.up > 0 else moduli.W_plus
        W_y = np.where(M > 0, W_eff, max(purlin.flange.W_el, W_eff))
        A_N = np.where(N > 0, moduli.A_eff, purlin.section.gross.A)
        sigma = flange_stress(M, W_y, N, A_N)
        compressed = (sigma > _UNSTRESSED * moduli.f_yb) & self._clear[here]
        if not len(rows := np.flatnonzero(compressed.any(axis=(1, 2)))):
            return None
        sigma, compressed, direction = sigma[rows], compressed[rows], self._direction[rows]
        sigma_fz = self._share[here] * sideways_stress(self._M_fz[rows, here], purlin.flange.W_fz)
        sigma_z = weak_axis_stress(self.forces.Mz[rows, here], moduli.W_z)
        elastic = self._elastic[rows, first:last]
        peaks = elastic.max(axis=(1, 2), keepdims=True)
        shapes = np.where(peaks > 0, elastic / np.maximum(peaks, 1e-30), 1.0)
        peaks, counted = peaks.ravel(), self._counted[rows, first:last].max(axis=(1, 2))
        k_lap = np.divide(peaks, counted, out=np.ones(len(rows)), where=(counted > 0) & (peaks > counted))

        flexibility = np.zeros(len(rows))  # an upper bound on 1 / sigma_cr
        for way in set(direction.tolist()):
            flexibility[direction == way] = self._bay(way, first, last)[1]
        exact, rivals, reached = np.zeros(len(rows), dtype=bool), np.arange(len(rows)), 0.0
        while True:
            chi = reduction(ALPHA[moduli.curve], np.sqrt(moduli.f_yb * (k_lap * flexibility)[rivals]))[:, None, None]
            ratios = equation_10_7(sigma[rivals], chi, sigma_fz[rivals], sigma_z[rivals], moduli.f_yb, gamma_M)
            ratios = np.where(compressed[rivals], ratios, 0.0).reshape(len(rivals), -1)
            bounds = ratios.max(axis=1)
            reached = bounds[exact[rivals]].max(initial=reached)
            top = int(bounds.round(9).argmax())
            if exact[best := rivals[top]] or np.isnan(bounds[top]):
                break
            beam, uniform = self._bay(int(direction[best]), first, last)
            flexibility[best], exact[best] = (
                max(beam.load_over_critical(shapes[best] * self._A_fz[first:last]), 1e-12),
                True,
            )
            # More compression cannot raise a critical load, so another diagram differs by at most its excess.
            rivals = rivals[bounds * _CLOSE >= reached]
            alike = rivals[(direction[rivals] == direction[best]) & ~exact[rivals]]
            excess = (shapes[alike] - shapes[best]).max(axis=(1, 2), initial=0)
            flexibility[alike] = np.minimum(flexibility[alike], flexibility[best] + excess * uniform)
            exact[alike] = np.abs(shapes[alike] - shapes[best]).max(axis=(1, 2), initial=0) < 1e-7

        element, end = divmod(int(ratios[top].round(9).argmax()), 2)
        at, share = (rows[best], here.start + element, end), float(self._share[here.start + element, 0])
        return FlangePoint(
            ratio=float(bounds[top]),
            row=self._rows[at[0]],
            x=abs(float(line.x(k)[at[1] - own.start, end])),
            direction=int(direction[best]),
            q=float(self.forces.q[at[:2]]),
            N=float(self._N[at]),
            M=float(self._M[at]),
            Mz=float(self.forces.Mz[at]),
            W_y=float(W_y[at[0], element, end]),
            A_N=float(A_N[at[0], element, end]),
            M_fz=share * float(self._M_fz[at]),
            sigma_cr=1 / float(flexibility[best]),
            peaks=(float(peaks[best]), float(counted[best])),
            length=float(line.s[last] - line.s[first]),
            bars=int((line.held & ~line.supported)[first:last].sum()),
            share=share,
        )

    def fixing_forces(self, k: int) -> FixingForces:
        """The screws hold the sheet down, and turn the purlin back with a couple. A Z also pushes the sheet along."""
        line, own, purlin = self.line, self.line.elements[k], self.line.purlins[k]
        q, spring = self.forces.q[:, own], np.maximum(*(np.abs(self._bedding[:, own, end]) for end in (0, 1)))
        lever = np.where(q > 0, *(action.lever for action in self._actions[k]))
        nodes = slice(own.start, own.stop + 1)
        return FixingForces(
            sag_bar=float(np.abs(self._reaction[:, nodes][:, (line.held & ~line.supported)[nodes]]).max(initial=0)),
            tension=float((np.maximum(-q, 0) + spring * purlin.flange.h / lever).max()),
            shear=float((np.abs(q * purlin.flange.I_yz / purlin.section.gross.Iy) + spring).max()),
        )
