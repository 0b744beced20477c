"""Text and addresses, as a workbook's XML holds them."""

import re

from importers.files.xlsx_text import in_runs

SPREADSHEET = 'xmlns="http://schemas.openxmlformats.org/spreadsheetml/2006/main"'
RELATIONS = "http://schemas.openxmlformats.org/officeDocument/2006/relationships"
_ILLEGAL = re.compile("[\x00-\x08\x0b-\x1f\ud800-\udfff\ufffe\uffff]")
_LONGEST = 32_767  # of a cell's text in UTF-16, where some characters count twice


def legal(text: str) -> str:
    """Text that XML and a cell can hold."""
    text = _ILLEGAL.sub("\ufffd", text.replace("\r\n", "\n"))
    if 2 * len(text) <= _LONGEST:
        return text
    return text.encode("utf-16-le")[: 2 * _LONGEST].decode("utf-16-le", "ignore")


def escaped(text: str) -> str:
    """For the content of an element."""
    return legal(text).replace("&", "&amp;").replace("<", "&lt;").replace(">", "&gt;")


def cell_text(text: str) -> str:
    """Excel would read the _x1200_ of a name as the code of a character, so such text is cut into runs."""
    text = escaped(text)
    if len(runs := in_runs(text)) > 1:
        return "".join(f'<r><t xml:space="preserve">{run}</t></r>' for run in runs)
    return f'<t xml:space="preserve">{text}</t>' if "\n" in text or text != text.strip() else f"<t>{text}</t>"


def quoted(text: str) -> str:
    """For the value of an attribute."""
    return '"' + escaped(text).replace('"', "&quot;").replace("\n", "&#10;") + '"'


def letter(column: int) -> str:
    """A for column 1, and AA for column 27."""
    before, last = divmod(column - 1, 26)
    return (letter(before) if before else "") + chr(ord("A") + last)


def counted(tag: str, items: list[str]) -> str:
    """A list that states its length. Excel refuses some empty ones."""
    return f'<{tag} count="{len(items)}">{"".join(items)}</{tag}>' if items else ""
