"""Buckling of the whole frame, as thin-walled beams with seven freedoms at a point."""
