"""The rules for plates, stiffeners and webs that ENV 1999 takes from EN 1993-1-3."""
