"""The resistance of a cross-section: EN 1993-1-3 5 and 6.1."""
