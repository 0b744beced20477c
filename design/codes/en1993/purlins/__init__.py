"""Purlins and rails that sheeting restrains: EN 1993-1-3 10.1.

`check` applies the clause to each member and writes its sheet, within the limits of `scope`. `flange` has the free
flange with its load and spring, `stresses` the formulas of its ratio, `held_flange` (10.3a) and `laps` the joints.
The array work is apart: `lines` lays the purlins out, `foundation` solves a beam on an elastic foundation, and `search`
finds the governing point. The sheeting's own spring is in `design.restraints.sheeting`.
"""
