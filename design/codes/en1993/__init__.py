"""EN 1993-1-3:2006, with the parts of EN 1993-1-1 and EN 1993-1-5 that it calls on."""
