"""The strength of a member: chapters E, F and H1.2."""
