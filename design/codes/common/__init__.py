"""What is the same in all the codes."""
