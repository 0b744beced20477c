"""Catalogues of sections to size from: a user's own, and the generic one."""
