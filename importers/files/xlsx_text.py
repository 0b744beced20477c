"""In a workbook, text such as _x000A_ is the code of a character (ST_Xstring of ECMA-376). A name may look the same."""

import re
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from openpyxl.cell.rich_text import CellRichText

_WITHIN_CODE = re.compile("(?<=_)(?=x[0-9A-Fa-f]{4}_)")
_READ = re.compile(rb"_x(000[9ADad]|005[Ff])_")  # a tab, a line end, or an underscore that starts no code


def in_runs(text: str) -> list[str]:
    """Cut so that no run holds a code. Some programs would show the format's own remedy as part of the name."""
    return _WITHIN_CODE.split(text) if "_x" in text else [text]


def for_cell(text: str) -> "str | CellRichText":
    """A value for openpyxl, which takes no such care."""
    from openpyxl.cell.rich_text import CellRichText

    return CellRichText(runs) if len(runs := in_runs(text)) > 1 else text


def without_codes(text: str) -> str:
    """For text that cannot have runs: by the format's own remedy, which is the code of the underscore."""
    return "x005F_".join(in_runs(text))


def decoded(xml: bytes) -> bytes:
    """Other codes are left as they are: they are names, from a program that took no care."""
    return _READ.sub(rb"&#x\1;", xml)
