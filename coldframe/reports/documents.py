"""The content of the JSON documents, in the model's units."""

import math
from collections.abc import Iterable
from typing import TYPE_CHECKING, Any

from coldframe.reports.analysis_tables import diagrams, displacement_factors, force_factors
from coldframe.reports.member_tables import finite_ratio, steel_mass
from coldframe.reports.section_tables import GROSS, converted, dimensions, effective_values, resistance_values
from design.results.buckling import BuckledShape
from design.results.members import MemberResult, Ratio
from design.sections.resistance import SectionResistance
from frame.forces import LoadSet, Solution
from frame.loads import Combination
from frame.model import FORCES
from frame.sections.section import Gross
from frame.units import Units

if TYPE_CHECKING:
    from coldframe.results.check import CheckResult
    from coldframe.results.section import SectionResult


def _finite(value: float | None) -> float | None:
    return float(value) if value is not None and math.isfinite(value) else None


def _load_set(each: LoadSet) -> dict[str, Any]:
    return {
        "combination": each.combination.name,
        "variant": each.variant,
        "limit_state": each.combination.limit_state,
        "alpha_cr": _finite(each.alpha_cr),
    }


def _factor(shape: BuckledShape | None) -> float | None:
    return shape.factor if shape else None


def _mode(shape: BuckledShape) -> dict[str, Any]:
    return {
        "factor": shape.factor,
        "load_set": shape.load_set.name,
        "members": list(shape.members),
        "brace": shape.remedy._asdict(),
    }


def check_content(result: "CheckResult") -> dict[str, Any]:
    project, buckling = result.project, result.design.buckling
    return {
        "ok": result.ok,
        "code": project.preferences.code,
        "country": project.preferences.country,
        "counts": result.counts,
        "strict": result.strict,
        "conditions": list(result.conditions),
        "steel_mass_kg": sum(steel_mass(project.structure).values()),
        "load_sets": {
            each.name: _load_set(each) | {"alpha_cr_op": _factor(buckling.lowest.get(each.name))}
            for each in result.solution.forces.load_sets
        },
        "alpha_cr_op": _factor(buckling.least),
        "buckling_modes": [_mode(shape) for shape in result.design.governing_modes],
        "members": {name: member_content(member, project.units) for name, member in result.design.members.items()},
    }


def _point(ratio: Ratio | None, units: Units) -> dict[str, Any]:
    if ratio is None:
        return dict.fromkeys(("ratio", "combination", "variant", "x", "shares"))
    return {
        "ratio": finite_ratio(ratio.value),
        "combination": ratio.load_set.combination.name,
        "variant": ratio.load_set.variant,
        "x": ratio.x / units.factor("length"),
        "shares": ratio.shares and dict(zip(("N", "My", "Mz"), map(finite_ratio, ratio.shares), strict=True)),
    }


def member_content(member: MemberResult, units: Units) -> dict[str, Any]:
    return {
        "status": member.status,
        "section": member.section,
        "check": member.check,
        **_point(member.governing, units),
        "limit": member.limit,
        "ratios": {check: finite_ratio(ratio.value) for check, ratio in member.ratios.items()},
        "checks": {check: _point(ratio, units) for check, ratio in member.ratios.items()},
        "forces": {key: _finite(v / f) for key, v, f in zip(FORCES, member.forces, force_factors(units), strict=False)},
        "parameters": {
            key: {"value": value if isinstance(value, str) else _finite(value / units.factor(kind)), "source": source}
            for key, (value, source, kind) in member.parameters.items()
        },
        "conditions": list(member.conditions),
        "warnings": list(member.warnings),
        "assumptions": list(member.assumptions),
        "not_checked": list(member.omissions),
    }


def analysis_content(solution: Solution, units: Units) -> dict[str, Any]:
    moved, held = displacement_factors(units), force_factors(units)
    return {
        "results": {
            each.name: {
                **_load_set(each),
                "displacements": {node: (v[row] / moved).tolist() for node, v in solution.displacements.items()},
                "reactions": {node: (v[row] / held).tolist() for node, v in solution.reactions.items()},
                "members": {
                    name: dict(zip(("x", *FORCES), values.tolist(), strict=True))
                    for name, values in diagrams(solution.forces, row, units).items()
                },
            }
            for row, each in enumerate(solution.forces.load_sets)
        }
    }


def combinations_content(combinations: Iterable[Combination], country: str) -> dict[str, Any]:
    return {
        "country": country,
        "combinations": {
            each.name: {"limit_state": each.limit_state, "equation": each.equation, "factors": dict(each.factors)}
            for each in combinations
        },
    }


def _about_axes(gross: Gross, resistance: SectionResistance | None, units: Units) -> dict[str, Any]:
    parts = resistance and resistance.limit_states
    return {
        "gross": converted({key: (getattr(gross, key), kind) for key, kind in GROSS.items()}, units),
        "effective": {load: converted(values, units) for load, values in effective_values(resistance).items()},
        "resistance": converted(resistance_values(resistance), units),
        **({"limit_states": converted(parts, units)} if parts else {}),
    }


def section_content(result: "SectionResult") -> dict[str, Any]:
    section, units, resistance = result.section, result.project.units, result.resistance
    gross, stress = section.gross, units.factor("stress")
    content = {
        "name": section.name,
        "shape": section.shape,
        "dimensions": dimensions(section, units),
        "material": {
            "name": section.material.name,
            **{key: getattr(section.material, key) / stress for key in ("fy", "fu", "E")},
            "fya": resistance and resistance.fya / stress,
        },
        "method": resistance and resistance.method,
        **_about_axes(gross, resistance, units),
    }
    if gross.skew:
        turned = _about_axes(gross.turned(gross.principal_angle), result.principal, units)
        content["principal"] = {"angle": math.degrees(gross.principal_angle), **turned}
    return content
