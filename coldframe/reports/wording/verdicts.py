"""The verdict of a check, and the order of its members."""

from collections import Counter

from coldframe.findings.check import STATUSES, CheckFindings
from coldframe.reports.wording.numbers import finite_ratio, ratio_text
from design.results.members import TITLES, DesignResult, MemberResult, Status


def check_title(check: str | None) -> str:
    return TITLES.get(check or "", check or "")


def worst_first(design: DesignResult) -> list[MemberResult]:
    def rank(member: MemberResult) -> tuple[int, float]:
        used = finite_ratio(member.governing.value) / member.limit if member.governing else 0.0
        return STATUSES.index(member.status), -round(used, 9)  # round-off must not reorder a symmetric frame

    return sorted(design.members.values(), key=rank)


def verdict(design: DesignResult) -> str:
    """One line that starts with PASS, FAIL or INCOMPLETE."""
    counts = Counter(member.status for member in design.members.values())
    word = "PASS" if design.ok else "FAIL" if counts["fail"] else "INCOMPLETE"
    tally = ", ".join(f"{counts[status]} {status}" for status in STATUSES if counts[status])
    text = f"{word}: of {len(design.members)} member{'s' * (len(design.members) != 1)}, {tally}."
    rated = [(each.governing.value, each.limit, each.name) for each in worst_first(design) if each.governing]
    count = len({*design.conditions, *(each for member in design.members.values() for each in member.conditions)})
    conditions = f" {'Subject to ' * design.ok}{count} condition{'s' * (count != 1)}." if count else ""
    if not rated:
        return f"{text} No member was checked.{conditions}"
    value, limit, name = max(rated, key=lambda each: round(finite_ratio(each[0]) / each[1], 9))
    return f"{text} Governing ratio {ratio_text(value, limit)} in {name}.{conditions}"


def overall_status(result: CheckFindings) -> Status:
    """The status whose colour the verdict takes."""
    if result.ok:
        return "pass"
    return "fail" if result.counts["fail"] else "not checked"
