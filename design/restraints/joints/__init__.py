"""Step 2. What holds each joint of a run: against movement, against rotation in bending, and against twist."""
