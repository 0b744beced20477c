"""Reads a TOML file, however an editor saved it."""

import re
import tomllib
from pathlib import Path

from importers.files.text import refusal
from importers.schema.fields import Document

_POSITION = re.compile(r" \(at (?:line (\d+), column (\d+)|end of document)\)")
_HINTS = (
    ("[“”‘’„]", 'Use straight quotes ("), not curly ones.'),
    ("[\u00a0\u202f]", "Replace the non-breaking space by an ordinary one."),
    ("[\u2212\u2013]\\d", "Write the minus sign as a plain hyphen."),
    (r"= *-?\d+,\d", "Write decimals with a point."),
    (r"[=\[,] *-?\.\d|\d\. *(?:[,}\]]|$)", "Write a digit on both sides of the decimal point."),
    (r"= *(?:True|False|TRUE|FALSE)\b", "Write true and false in lower case."),
    (r'"[^"]*\\', "Write a path with forward slashes."),
    (r"^[^{]*\{[^}]*$", "Keep a { ... } table on one line."),
    (r"= *(?!true|false)[A-Za-z]", "Put text in quotes."),
    (r'^\s*\[?[^"=#]*(?:\w +\w|[^\w\s.\-\[\]]|[^\x00-\x7f])', "Put a name with spaces, accents or signs in quotes."),
)


def parse_toml(text: str, path: Path) -> Document:
    try:
        return tomllib.loads(text)
    except RecursionError:
        raise refusal(path, "the file is nested too deeply", "Check its brackets.") from None
    except ValueError as error:
        message = str(error)
    position = _POSITION.search(message)
    cause = f"not valid TOML: {_POSITION.sub('', message)}"
    if not (position and position[1]):
        raise refusal(path, cause, "Look for a bracket or a quote that is not closed.", "end of the file")
    line = text.split("\n")[int(position[1]) - 1].strip()[:300]
    if re.search("overwrite a value|twice|[Dd]uplicate", message):
        remedy = "A name is given twice: rename or remove one."
    else:
        remedy = next(
            (hint for sign, hint in _HINTS if re.search(sign, line)), "Check its commas, quotes and brackets."
        )
    raise refusal(path, f"{cause}, in `{line[:80]}`", remedy, f"line {position[1]}, column {position[2]}")
