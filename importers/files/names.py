"""Finds a name again after a spreadsheet or a typist has changed its letter case or made a number of it."""

import re
from collections.abc import Collection

_WHOLE_NUMBER = re.compile(r"0*(\d+)(?:[.,]0+)?")


def _loose(name: str) -> str:
    whole = _WHOLE_NUMBER.fullmatch(name)
    return whole[1] if whole else " ".join(name.casefold().split())


class NameIndex:
    def __init__(self, names: Collection[str]) -> None:
        self.names = names
        self._alike: dict[str, str | None] = {}
        for name in names:
            loose = _loose(name)
            self._alike[loose] = None if loose in self._alike else name

    def find(self, word: str) -> str | None:
        """The name itself, or else the only one like it."""
        return word if word in self.names else self._alike.get(_loose(word))
