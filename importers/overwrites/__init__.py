"""Overwrites: read from their files, and resolved to the values of each member."""
