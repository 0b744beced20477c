"""Text that survives any code page."""

import codecs
import io
import sys
import unicodedata

_SIGNS = {
    "·": "*",
    "×": "x",
    "−": "-",
    "–": "-",
    "≤": "<=",
    "≥": ">=",
    "±": "+/-",
    "°": " deg",
    "√": "sqrt",
    "∞": "inf",
}


def _spelt_out(error: UnicodeError) -> tuple[str, int]:
    """ASCII for what the console's code page lacks: ⁴ becomes 4, and χ chi."""
    assert isinstance(error, UnicodeEncodeError)

    def spelt(char: str) -> str:
        name = unicodedata.name(char, "")
        if name.startswith("GREEK"):
            return name.split()[-1].lower()
        bare = unicodedata.normalize("NFKD", char).encode("ascii", "ignore") or char.encode("ascii", "backslashreplace")
        return _SIGNS.get(char, bare.decode())

    return "".join(map(spelt, error.object[error.start : error.end])), error.end


def encodable(text: str) -> str:
    """As standard output can take it, for printing from a user's script."""
    codecs.register_error("coldframe", _spelt_out)
    encoding = getattr(sys.stdout, "encoding", None) or "utf-8"
    return text.encode(encoding, "coldframe").decode(encoding)


def prepare_streams() -> None:
    codecs.register_error("coldframe", _spelt_out)
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="coldframe")
