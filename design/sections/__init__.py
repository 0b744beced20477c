"""What all codes need of a cross-section: its plates, its finite strips, and the form of its resistances."""
