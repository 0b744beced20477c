"""The example models."""

import tomllib
from pathlib import Path

from frame.errors import InputError, Problem, suggestion

_SUFFIXES = (".toml", ".s2k")


def example_paths() -> dict[str, Path]:
    package = Path(__file__).resolve().parents[1]
    folder = package / "models" if (package / "models").is_dir() else package.parent / "models"  # a wheel, a checkout
    found: dict[str, Path] = {}
    for suffix in _SUFFIXES:
        for path in folder.glob(f"*{suffix}"):
            found[path.name if path.stem in found else path.stem] = path
    return dict(sorted(found.items()))


def example_path(name: str) -> Path:
    paths = example_paths()
    for key, path in paths.items():
        if name.casefold() in (key.casefold(), path.name.casefold()):
            return path
    raise InputError(Problem("", f'there is no example "{name}"', suggestion(name, paths)))


def example_title(path: Path) -> str:
    if path.suffix != ".toml":
        return "A SAP2000 model"
    return str(tomllib.loads(path.read_text(encoding="utf-8")).get("title", ""))
