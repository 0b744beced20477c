"""Findings as rows and columns in the model's units, for any report to set."""
