"""From a project to its ratios: `analysis` solves it, `loading` gives the design forces, and `checking` the ratios."""
