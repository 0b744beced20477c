"""Unbraced lengths and effective length factors, shared by all codes."""
