"""Web crippling formulas against the tests of Beshara and Schuster (2000) and of Young and Hancock (2001).

The figures, in mm, MPa and kN, are from the WebCripplingData collection. Twin specimens share a row, with the
dimensions of the first. Young and Hancock's two ITF100 rows are left out, as they repeat the ETF100 loads and lengths.
"""

import csv
from collections import defaultdict
from pathlib import Path
from statistics import mean, stdev

from design.codes.en1993.web_crippling.resistance import LoadPosition, Webs, beyond_limits, resistance

SERIES = {"Beshara": "Beshara and Schuster", "Young": "Young and Hancock"}
HERE = Path(__file__).parent


def ratios():
    """Test over prediction, by series, loading and whether the web is within the clause's limits."""
    found = defaultdict(list)
    with (HERE / "web_crippling_tests.csv").open(encoding="utf-8") as file:
        for row in csv.DictReader(file):
            t, h, r, bearing, fy, load = (float(row[key]) for key in ("t", "h", "r", "bearing", "fy", "load"))
            webs = Webs(1, False, h - t, t, r, row["series"] == "Beshara", fy, 210_000)
            loading = LoadPosition(end=row["loading"][0] == "E", opposing=row["loading"][1] == "T")
            key = SERIES[row["series"]], row["loading"], "no" if beyond_limits(webs) else "yes"
            found[key] += [1000 * load / resistance(webs, loading, bearing, 1.0)] * int(row["specimens"])
    return found


def table():
    for (series, loading, within), each in sorted(ratios().items()):
        figures = " | ".join(f"{value:.2f}" for value in (mean(each), stdev(each) / mean(each), min(each)))
        yield f"| {series} | {loading} | {within} | {len(each)} | {figures} |"


def test_the_published_statistics_are_those_of_the_formulas():
    page = (HERE.parents[1] / "docs" / "method" / "local-checks.md").read_text(encoding="utf-8")
    assert sum(map(len, ratios().values())) == 144 + 72
    assert [row for row in table() if row not in page] == []
