"""The strength of a cross-section: local and distortional buckling, and shear."""
