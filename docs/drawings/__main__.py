"""Writes every figure."""

from docs.drawings.buckled import carport
from docs.drawings.catalogue import FOLDER, SKETCHES

for name, draw in (SKETCHES | {"buckled.svg": carport}).items():
    (FOLDER / name).write_text(draw(), encoding="utf-8", newline="\n")
