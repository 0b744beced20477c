"""Reading a file's bytes within a size limit, and decoding text however it was saved."""

import codecs
import re
import unicodedata
from collections.abc import Collection
from itertools import islice
from pathlib import Path

from frame.errors import InputError, Problem

MEGABYTE = 1_000_000
LARGEST_FILE = 200 * MEGABYTE
LARGEST_MODEL = 50 * MEGABYTE

# UTF-32 comes first, because its little-endian mark begins with that of UTF-16.
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8-sig"),
)
_CODE_PAGES = (1252, 1250, 1251, 1253, 1254, 1257)  # the first is taken where nothing tells them apart
_STRAY = re.compile("[\udc80-\udcff]")


def refusal(file: Path | str, cause: str, remedy: str, place: str = "") -> InputError:
    return InputError(Problem(place, cause, remedy, str(file)))


def read_bytes(path: Path, limit: int = LARGEST_FILE) -> bytes:
    try:
        if path.is_dir():
            raise refusal(path, "this is a folder", "Give the name of a file.")
        check_size(path, path.stat().st_size, limit)
        with path.open("rb") as file:
            data = file.read(limit + 1)  # a pipe states no size
    except FileNotFoundError:
        raise refusal(path, "there is no such file", "Check the name and the folder.") from None
    except OSError as error:
        remedy = "Close it if another program has it open, and check that you may read it."
        raise refusal(path, f"the file cannot be read ({error.strerror})", remedy) from None
    check_size(path, len(data), limit)
    return data


def check_size(path: Path, size: int, limit: int) -> None:
    if size > limit:
        raise refusal(path, f"the file is larger than the limit of {limit // MEGABYTE} MB", "Split it, or export less.")


def decode(data: bytes, file: Path | str = "", warnings: list[str] | None = None, names: Collection[str] = ()) -> str:
    """Text with Unix line ends. `names` that the text should hold tell one Windows code page from another."""
    encoding = next((name for mark, name in _MARKS if data.startswith(mark)), None) or _unmarked(data)
    try:
        text = data.decode(encoding)
    except UnicodeDecodeError as error:
        if encoding != "utf-8":
            raise refusal(file, f"byte {error.start} is not valid {error.encoding}", "Save it as UTF-8.") from None
        text, page = _windows(data, names)
        if warnings is not None:
            line = data.count(b"\n", 0, error.start) + 1
            warnings.append(f"{file}: line {line} is not UTF-8 and was read as Windows-{page}. Check the names.")
    if "\0" in text:
        raise refusal(file, "this is not a text file", "Save it as TOML, as CSV or as an .xlsx workbook.")
    text = text.lstrip("\ufeff").rstrip("\x1a").replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n")
    return unicodedata.normalize("NFC", text)


def _unmarked(data: bytes) -> str:
    """UTF-16 without its mark shows in the zero half of each Latin letter."""
    head = data[:2000]
    even, odd = head[::2].count(0), head[1::2].count(0)
    if max(even, odd) > len(head) / 4 and min(even, odd) < len(head) / 20:
        return "utf-16-be" if even > odd else "utf-16-le"
    return "utf-8"


def _windows(data: bytes, names: Collection[str]) -> tuple[str, int]:
    mixed = data.decode("utf-8", "surrogateescape")
    strays = len(_STRAY.findall(mixed))
    if len(mixed) - len(mixed.encode("ascii", "ignore")) > 2 * strays:  # UTF-8 with something pasted into it
        return _STRAY.sub(lambda byte: bytes([ord(byte[0]) - 0xDC00]).decode("cp1252", "replace"), mixed), 1252
    telling = list(islice((name.casefold() for name in names if not name.isascii()), 200))

    def fit(page: int) -> tuple[int, int]:
        text = data[:MEGABYTE].decode(f"cp{page}", "replace").casefold()
        return sum(name in text for name in telling), -text.count("\ufffd")

    page = max(_CODE_PAGES, key=fit)
    return data.decode(f"cp{page}", "replace"), page
