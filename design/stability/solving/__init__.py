"""Finds the frame's buckling modes, and the members that take part in each."""
