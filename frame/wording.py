"""Lists of names in messages, cut short so that a large model gives a message that can still be read."""

from collections.abc import Iterable, Sequence


def few(items: Iterable[str], most: int = 5, separator: str = ", ") -> str:
    """As in: A, B, C, D, E and 7 more."""
    found = list(items)
    rest = len(found) - most
    return separator.join(found[:most]) + (f" and {rest} more" if rest > 0 else "")


def named(noun: str, names: Sequence[str]) -> str:
    """As in: members "A", "B", "C" and 9 more."""
    plural = "s" if len(names) > 1 else ""
    quoted = (f'"{name}"' for name in names)
    return f"{noun}{plural} {few(quoted, 3)}"
