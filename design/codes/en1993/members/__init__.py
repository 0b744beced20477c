"""Buckling of members: EN 1993-1-3 6.2 and EN 1993-1-1 6.3."""
