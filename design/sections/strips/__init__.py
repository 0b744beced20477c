"""Finite strips and the direct strength curves, for any design code."""
