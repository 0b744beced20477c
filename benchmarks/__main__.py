"""Measures the speed in one run."""

import argparse
import platform
import statistics
import tempfile
import time
from collections.abc import Callable, Iterator
from functools import partial
from importlib.metadata import version
from itertools import count
from pathlib import Path
from typing import Any, NamedTuple

import tomli_w

import coldframe
from benchmarks.frames import grid
from benchmarks.processes import Cost, command
from coldframe.files.examples import example_path
from design.engine import design
from frame.analysis.workers.pool import cores

_LONG = 126  # bays, for ten times the members
_MOST_MEMORY = 2e9


class Row(NamedTuple):
    work: str
    measured: str
    target: str = ""
    met: bool = True

    def __str__(self) -> str:
        verdict = ("met" if self.met else "MISSED") if self.target else ""
        return f"{self.work:<54}{self.measured:<28}{self.target:<26}{verdict}".rstrip()


class Bench:
    def __init__(self, folder: Path, repeats: int) -> None:
        self.folder, self.repeats = folder, repeats

    def run(self, *arguments: object, repeats: int | None = None) -> Cost:
        """The median time of a command, and its largest memory."""
        seconds, memory = zip(*(command(*arguments) for _ in range(repeats or self.repeats)), strict=True)
        return Cost(statistics.median(seconds), max(memory))

    def call(self, function: Callable[[], object]) -> float:
        seconds = []
        for _ in range(self.repeats):
            start = time.perf_counter()
            function()
            seconds.append(time.perf_counter() - start)
        return statistics.median(seconds)

    def check(self, document: dict[str, Any], *options: object, suffix: str = "xlsx", repeats: int = 0) -> Cost:
        model = self.folder / "grid.toml"
        model.write_text(tomli_w.dumps(document), encoding="utf-8")
        return self.run("check", model, f"--{suffix}", model.with_suffix(f".{suffix}"), *options, repeats=repeats)


def _text(cost: Cost) -> str:
    return f"{cost.seconds:.2f} s, {cost.memory / 1e6:,.0f} MB"


def against_pynite(ours: Cost) -> Iterator[Row]:
    from benchmarks.pynite import compare

    analysis, stations, at_starts, anywhere = compare(grid())
    yield Row(f"PyNite {version('PyNiteFEA')}, analysis + station forces", f"{analysis:.1f} s + {stations:.1f} s")
    yield Row("  N and moments at the members' starts differ by", f"{at_starts:.3%}", "under 0.1%", at_starts < 1e-3)
    yield Row("  any force at any station differs by", f"{anywhere:.3%}")
    factor = (analysis + stations) / ours.seconds
    yield Row("  the whole check is faster by", f"{factor:.1f} times", "15 times, aim 25", factor >= 15)
    yield Row("  and than the analysis without station forces by", f"{analysis / ours.seconds:.1f} times")


def design_alone(bench: Bench) -> Iterator[Row]:
    result = coldframe.check(coldframe.Project(**grid()))
    _, load_sets, stations = result.solution.forces.values.shape
    seconds = bench.call(lambda: design(result.job))
    rate = load_sets * stations / seconds / 1e6
    yield Row(f"Design, {stations:,} stations x {load_sets} load sets", f"{seconds:.2f} s")
    yield Row("  stations x load sets a second", f"{rate:.2f} million", "1 million", rate >= 1)
    values = (0.5 + k / 1000 for k in count())  # each time a new one, so that nothing is remembered

    def recheck(key: str, names: list[str]) -> None:
        value = next(values)
        result.recheck({name: {key: value} for name in names})

    for key, what, names in (
        ("Lz_ratio", "one member", ["X0_0_1"]),
        ("Lz_ratio", "all columns", ["columns"]),
        ("K2z", "every member", ["beams", "columns"]),
        ("Lz_ratio", "every member", ["beams", "columns"]),
    ):
        seconds = bench.call(partial(recheck, key, names))
        yield Row(f"recheck, {key} on {what}", f"{seconds:.2f} s", "under 1 s", seconds < 1)


def start_up(bench: Bench) -> Iterator[Row]:
    portal = bench.run("check", example_path("portal"), "--xlsx", bench.folder / "portal.xlsx")
    yield Row("Portal example, check --xlsx", _text(portal), "under 2 s", portal.seconds < 2)
    seconds = bench.run("--help").seconds
    yield Row("--help", f"{seconds:.2f} s", "under 0.3 s", seconds < 0.3)


def scaling(bench: Bench, reference: Cost) -> Iterator[Row]:
    for what, document in (("members", grid(bays=_LONG)), ("combinations", grid(count=500))):
        cost = bench.check(document, repeats=1)
        factor = cost.seconds / reference.seconds
        yield Row(f"{len(document[what]):,} {what}", _text(cost), "under 2 GB", cost.memory < _MOST_MEMORY)
        yield Row("  time over that of the reference frame", f"{factor:.1f} times", "at most 13 times", factor <= 13)


def other_work(bench: Bench) -> Iterator[Row]:
    yield Row("Reference frame, check --xlsx --jobs 1", _text(bench.check(grid(), "--jobs", 1, repeats=1)))
    yield Row("Reference frame, check --html", _text(bench.check(grid(), suffix="html", repeats=1)))
    cost = bench.run("size", example_path("building"), "--out", bench.folder / "sized.toml", repeats=1)
    yield Row("Building example, size", _text(cost), "under 60 s", cost.seconds < 60)


def rows(bench: Bench, pynite: bool, quick: bool) -> Iterator[Row]:
    yield from start_up(bench)
    reference = bench.check(grid())
    yield Row("Reference frame, check --xlsx", _text(reference))
    by_members = grid()
    by_members["preferences"]["stability"] = "members"
    yield Row('  with stability = "members"', _text(bench.check(by_members)))
    yield from design_alone(bench)
    if pynite:
        yield from against_pynite(reference)
    if not quick:
        yield from scaling(bench, reference)
        yield from other_work(bench)


def main() -> None:
    parser = argparse.ArgumentParser(prog="python -m benchmarks", description=__doc__)
    parser.add_argument("--no-pynite", action="store_true", help="skip PyNite")
    parser.add_argument("--quick", action="store_true", help="skip the large frames, the report and sizing")
    parser.add_argument("--repeats", type=int, default=5, help="short work is timed this often, for the median")
    options = parser.parse_args()
    print(f"{platform.system()} {platform.machine()}, {cores()} cores, Python {platform.python_version()}", end=", ")
    print(", ".join(f"{name} {version(name)}" for name in ("coldframe", "openseespy", "numpy", "scipy")), end="\n\n")
    with tempfile.TemporaryDirectory() as folder:
        for row in rows(Bench(Path(folder), max(options.repeats, 1)), not options.no_pynite, options.quick):
            print(row, flush=True)


if __name__ == "__main__":
    main()
