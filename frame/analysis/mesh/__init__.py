"""The structure as points, elements and springs."""
