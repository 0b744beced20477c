"""The rows of the benchmark, each with its target. Nothing is kept between runs, but in `again`."""

import json
from collections.abc import Callable, Iterator
from typing import NamedTuple

from benchmarks.bench import CHECK_LIMIT, CHECKOUT, RELEASE, Bench, typical
from benchmarks.processes import Cost, run_module
from benchmarks.sheds import shed
from coldframe.files.examples import example_path

_SAMPLE = 12  # of the combinations, for PyNite
_OVERWRITES = {  # one that leaves the frame's modes as they are, and one that does not
    "deflection_limit": "member,deflection_limit\nP3_0,250\n",
    "Lz_ratio": "member,Lz_ratio\nC0_1,0.5\n",
}


class Row(NamedTuple):
    work: str
    measured: object
    target: str = ""
    met: bool = False

    def __str__(self) -> str:
        verdict = ("met" if self.met else "MISSED") if self.target else ""
        return f"{self.work:<54}{self.measured!s:<34}{self.target:<28}{verdict}".rstrip()


def _times(work: str, cost: Cost, base: Cost | None, target: str = "", most: float = 0) -> Row:
    """One time over another. A run that did not finish misses its target."""
    if base is None or base.failure or cost.failure:
        return Row(f"  {work}", "not measured", target)
    return Row(f"  {work}", f"{cost.seconds / base.seconds:.2f}", target, cost.seconds <= most * base.seconds)


def _under(work: str, cost: Cost, seconds: float) -> Row:
    return Row(work, cost, f"under {seconds:g} s", cost.seconds < seconds and not cost.failure)


def long_shed(bench: Bench) -> Iterator[Row]:
    bench.shed_check, release = bench.beside_release(bench.shed)
    yield Row("Long shed, check --xlsx", bench.shed_check)
    yield Row(f"  release {RELEASE}", release or "not measured")
    yield _times("time over the release's", bench.shed_check, release, "at most 0.5; aim 0.25", 0.5)


def complete(bench: Bench) -> Iterator[Row]:
    document = shed(bench.bays)
    document["preferences"] = document.get("preferences", {}) | {"buckling_search": "complete"}
    cost = bench.check(bench.saved(document), limit=400)()
    yield Row("Long shed, check --xlsx, with the complete search", cost)
    yield _times("time over that with the screening", cost, bench.shed_check)


def pynite(bench: Bench) -> Iterator[Row]:
    arguments = ("benchmarks.pynite", bench.shed, 2 if bench.tiny else _SAMPLE)
    cost = run_module(CHECKOUT, *arguments, limit=90 * bench.patience)
    if cost.failure:
        yield Row("PyNite on the long shed", cost)
        return
    found = json.loads(cost.output.splitlines()[-1])
    yield Row(f"PyNite on the long shed, {found['solved']} of {found['combinations']} combinations", cost)
    yield Row("  scaled to all: analysis + station forces", f"{found['analysis']:.0f} s + {found['stations']:.0f} s")
    yield _times("its analysis over our whole check", Cost(found["analysis"], 0), bench.shed_check)
    yield Row("  N and My at the members' starts differ by", f"{found['N']:.2%} and {found['My']:.2%}")


def reference_grid(bench: Bench) -> Iterator[Row]:
    cost, release = bench.beside_release(bench.grid)
    yield Row("Reference grid, check --xlsx", cost)
    yield Row(f"  release {RELEASE}", release or "not measured")
    yield _times("time over the release's", cost, release, "at most 1", 1)


def again(bench: Bench) -> Iterator[Row]:
    """Each repeat starts with an empty cache."""
    check = ("check", bench.shed, "--xlsx")
    commands = {"Long shed, check --xlsx, keeping its results": check, "Then explain": ("explain", bench.shed, "R0_1")}
    for key, text in _OVERWRITES.items():
        (path := bench.new_path(".csv")).write_text(text, encoding="utf-8")
        commands[f"Then check --xlsx, with a changed {key}"] = (*check, "--overwrites", path)
    caches = [bench.new_path() for _ in range(bench.repeats)]
    first = None
    for work, command in commands.items():
        cost = typical([bench.once(*command, limit=CHECK_LIMIT, cache=cache) for cache in caches])
        yield Row(work, cost)
        if first:
            yield _times("time over the first run's", cost, first, "under 0.2; aim 1 s", 0.2)
        first = first or cost


def html(bench: Bench) -> Iterator[Row]:
    without, cost = bench.in_turns(bench.check(bench.shed), bench.check(bench.shed, "--html", limit=90))
    yield Row("Long shed, check --xlsx --html", cost)
    yield _times("time over that without --html", cost, without, "under 1.5", 1.5)


def size(bench: Bench) -> Iterator[Row]:
    model = example_path("portal" if bench.tiny else "shed")
    yield Row("Shed example, check", check := bench.run("check", model, limit=120))
    yield Row("Shed example, size", cost := bench.run("size", model, "--out", limit=480))
    yield _times("time over the check's", cost, check, "at most 8", 8)


def ten_times(bench: Bench) -> Iterator[Row]:
    model, short = bench.saved(shed(2 if bench.tiny else 10 * bench.bays)), bench.check(bench.shed)
    before, cost, after = *bench.in_turns(short), bench.check(model, limit=200)(), *bench.in_turns(short)
    base = typical([before, after])
    yield Row("A shed ten times as long, check --xlsx", cost, "under 2 GB", cost.memory < 2e9 and not cost.failure)
    yield _times("time over the long shed's", cost, base, "at most 13", 13)


def start_up(bench: Bench) -> Iterator[Row]:
    yield _under("Portal example, check --xlsx", bench.run("check", example_path("portal"), "--xlsx", limit=10), 2)
    yield _under("--help", bench.run("--help", limit=10), 0.3)


ROWS: dict[str, Callable[[Bench], Iterator[Row]]] = {
    "shed": long_shed,
    "complete": complete,
    "pynite": pynite,
    "grid": reference_grid,
    "again": again,
    "html": html,
    "size": size,
    "long": ten_times,
    "start": start_up,
}
