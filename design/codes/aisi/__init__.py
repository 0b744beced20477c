"""AISI S100-16, the North American Specification for the Design of Cold-Formed Steel Structural Members."""
