"""Draws the manual's figures into docs/figures: `make figures`."""
