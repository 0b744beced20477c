"""Local transverse forces: EN 1993-1-3 6.1.7 and 6.1.11."""
