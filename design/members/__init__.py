"""A member between its restraints: the forces over each unbraced length, and its elastic critical loads.

The checks are handed `cells.Cells`, which `cutting` makes. It reads the largest forces from `diagrams/`, the shape of a
segment's diagram from `segment_moments`, and Ncr and Mcr from `critical/`. `parts` and `threads` share out the work.
"""
