"""Changes to the model before it is solved, and to its results afterwards."""
