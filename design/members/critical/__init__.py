"""Elastic critical forces and moments of whole members, shared by all codes."""
