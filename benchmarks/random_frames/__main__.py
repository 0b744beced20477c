"""Loads seeded random frames until they just pass, and holds them against an independent buckling solver.

The status is 1 if a frame passes above its buckling load, or could not be compared.
"""

import argparse
import sys
from pathlib import Path

from benchmarks.random_frames.comparison import compare
from benchmarks.random_frames.oracle import load_oracle
from benchmarks.random_frames.table import markdown


def main() -> int:
    parser = argparse.ArgumentParser(prog="python -m benchmarks.random_frames", description=__doc__)
    parser.add_argument("oracle", type=Path, metavar="ORACLE.py", help="the solver, which defines Frame")
    parser.add_argument("--count", type=int, default=300, metavar="N", help="the number of frames (300)")
    parser.add_argument("--first", type=int, default=0, metavar="SEED", help="the first seed (0)")
    arguments = parser.parse_args()
    if arguments.count < 1:
        parser.error("--count must be at least 1")
    try:
        oracle = load_oracle(arguments.oracle)
    except ImportError as error:
        parser.error(str(error))
    outcomes = []
    for seed in range(arguments.first, arguments.first + arguments.count):
        outcomes.append(outcome := compare(oracle, seed))
        print(f"{seed} {outcome.form} {outcome.remark}".rstrip(), file=sys.stderr)
    print(markdown(outcomes))
    return int(any(each.unsafe or each.fault for each in outcomes))


if __name__ == "__main__":
    sys.exit(main())
