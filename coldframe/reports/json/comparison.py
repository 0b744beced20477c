"""The JSON of a comparison."""

from typing import Any

from coldframe.findings.comparison import ComparisonFindings, MethodRow
from coldframe.pipeline.messages import unique


def comparison_content(result: ComparisonFindings) -> dict[str, Any]:
    return {
        "section": result.section.name,
        "member": result.member,
        "material": result.section.material.name,
        "thinned_corners": result.thinned_corners,
        "quantities": result.quantities,
        **_methods(result),
        **({"vary": result.sweep.content(_methods)} if result.sweep else {}),
    }


def method_outcome(row: MethodRow) -> dict[str, Any]:
    """Which method it is, why it does not apply, and a loaded member's status."""
    outcome = {"code": row.method.code, "method": row.method.name, "reason": row.reason or None}
    return outcome | ({"status": row.status, "check": row.check} if row.status else {})


def _methods(result: ComparisonFindings) -> dict[str, Any]:
    methods = [
        method_outcome(row) | {"values": result.values(row), "warnings": list(unique(row.warnings))}
        for row in result.rows
    ]
    return {"methods": methods}
