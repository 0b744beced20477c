"""Local transverse forces: EN 1993-1-3 6.1.7 and 6.1.11.

`resistance` (6.1.7) and `interaction` (6.1.11) are the clauses, and `check` applies them to each stated bearing.
`forces` finds the local forces along a run, and `bearings` how each enters the web.
"""
