"""Step 3. The segments: each line cut at the joints and braces that hold it, for one way of buckling at a time."""
