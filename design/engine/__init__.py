"""Runs a code's checks over a whole frame.

`run.design` has the steps. `profiles` finds who can be checked, and `grouping` puts them in batches. `batch` and
`side_checks` give the ratios, and `verdict` each member's result. `movements`, `frame_buckling`, `joints` and `tapers`
then add theirs. `lift_off` repeats it all for each set of lifted supports. Afterwards `conditions` says what a pass
rests on, and `explain` writes the sheets.
"""

from design.engine.explain import explain, sheets
from design.engine.profiles import resistance_of
from design.engine.run import design, station_ratios

__all__ = ["design", "explain", "resistance_of", "sheets", "station_ratios"]
