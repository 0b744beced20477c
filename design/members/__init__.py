"""A member between its restraints: the forces over each unbraced length, and its elastic critical loads."""
