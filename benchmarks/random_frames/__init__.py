"""Seeded random frames, each loaded until it just passes and held against an independent buckling solver."""
