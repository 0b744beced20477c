"""Loads as the mesh takes them: by case, within elements, by combination, and from the sway imperfection."""
