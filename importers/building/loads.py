"""Turns the validated load cases into loads in N and mm."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import TYPE_CHECKING, Any, Literal, cast

from frame.errors import InputError, Problem
from frame.loads import Direction, LineLoad, Load, LoadCase, NodeLoad, PointLoad, Settlement, TemperatureLoad
from frame.model import DOFS, Structure, Vector
from frame.units import Units
from importers.building.structure import scaled, six
from importers.files.problems import collecting
from importers.schema.loads import NODE_FORCES, TEMPERATURES, CaseEntry, LoadEntry

if TYPE_CHECKING:
    from frame.area_loads.panels import Panels


@dataclass(frozen=True)
class CaseBuilder:
    structure: Structure
    units: Units
    groups: Mapping[str, Sequence[str]]
    entries: Mapping[str, CaseEntry]

    def case(self, name: str, entry: CaseEntry, problems: list[Problem]) -> LoadCase:
        loads: list[Load] = []
        for number, load in enumerate(entry.loads, 1):
            with collecting(problems, f"cases.{name}.loads[{number}]"):
                if load.panel:
                    loads += self._on_panel(load)
                elif load.node:
                    loads += self._on_nodes(load)
                else:
                    loads += self._on_members(load)
        psi = (entry.psi[0], entry.psi[1], entry.psi[2]) if entry.psi else None
        return LoadCase(
            name, **dict[str, Any](entry, loads=tuple(loads), self_weight=float(entry.self_weight), psi=psi)
        )

    def _members(self, names: Sequence[str] | None) -> list[str]:
        """A member that is named twice, as through two groups, counts once."""
        return list(dict.fromkeys(member for name in names or () for member in self.groups.get(name, (name,))))

    def _on_members(self, load: LoadEntry) -> Iterator[Load]:
        direction, sign = _directed(load)
        unit = self.units.factor
        length, force, moment, line = unit("length"), unit("force"), unit("moment"), unit("line")
        for member in self._members(load.member):
            for ends, factor, turns in ((load.w, sign * line, False), (load.m, sign * force, True)):
                if ends:
                    w = (ends[0] * factor, ends[1] * factor)
                    yield LineLoad(member, direction, w, load.start, load.end, load.projected, turns)
            for value, factor, turns in ((load.P, sign * force, False), (load.M, sign * moment, True)):
                if value is not None and load.at is not None:
                    yield PointLoad(member, direction, value * factor, load.at, turns)
            if load.model_fields_set.intersection(TEMPERATURES):
                yield TemperatureLoad(member, load.temperature, load.gradient_y / length, load.gradient_z / length)

    def _on_nodes(self, load: LoadEntry) -> Iterator[Load]:
        forces = six(
            [getattr(load, key) for key in NODE_FORCES], self.units.factor("force"), self.units.factor("moment")
        )
        moves = six([getattr(load, key) for key in DOFS], self.units.factor("length"), 1.0)
        for node in dict.fromkeys(load.node or ()):
            if load.model_fields_set.isdisjoint(DOFS):
                yield NodeLoad(node, forces)
                continue
            for dof, move, stiffness in zip(DOFS, moves, self.structure.supports.get(node, (0.0,) * 6), strict=True):
                if move and not stiffness:
                    cause = f'node "{node}" has no support in this direction, so it cannot settle'
                    raise InputError(Problem(dof, cause, f"Add {dof} to its support, or remove the settlement."))
            yield Settlement(node, moves)

    @cached_property
    def _panels(self) -> "Panels":
        from frame.area_loads.panels import Panels

        loads = (load for case in self.entries.values() for load in case.loads if load.panel)
        return Panels(self.structure, dict.fromkeys(map(self._corners, loads)))

    def _corners(self, load: LoadEntry) -> tuple[str | Vector, ...]:
        length = self.units.factor("length")
        return tuple(corner if isinstance(corner, str) else scaled(corner, length) for corner in load.panel or ())

    def _on_panel(self, load: LoadEntry) -> tuple[Load, ...]:
        from frame.area_loads.panels import AreaLoad

        direction, sign = _directed(load)
        area = AreaLoad(
            corners=self._corners(load),
            q=sign * (load.q or 0.0) * self.units.factor("pressure"),
            direction=cast(Any, direction),
            projected=load.projected,
            span=_span(load),
            members=self._members(load.members) or None,
            to_corners=load.to_corners,
        )
        return self._panels.carry(area, "panel")


def _span(load: LoadEntry) -> Literal["X", "Y", "Z"] | Vector | None:
    if isinstance(load.span, list):
        return scaled(load.span, 1.0)
    return None if load.span == "both" else load.span


def _directed(load: LoadEntry) -> tuple[Direction, float]:
    return ("Z", -1.0) if load.direction == "gravity" else (cast(Direction, load.direction), 1.0)
