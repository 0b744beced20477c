"""The mesh's stiffness, and what follows from it: mechanisms, alpha_cr and which ties are slack."""
