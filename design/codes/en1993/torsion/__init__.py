"""Torsion: EN 1993-1-3 6.1.6.

`stresses` is the clause, and `check` applies it to each member. The array work is apart: `actions` and `warping` find
the torques and the bimoment, `fibres` the stresses that they cause, and `search` where those are largest.
"""
