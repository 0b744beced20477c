"""Step 1. The frame as runs of collinear members, and as lines: runs that carry on past kinks and steps."""
