import sys
from pathlib import Path
from typing import Annotated

import typer

from coldframe.files.examples import example_path, example_paths, example_title
from coldframe.files.outputs import write_files
from frame.errors import InputError, Problem


def run(
    name: Annotated[str | None, typer.Argument(metavar="[NAME]", help="Leave it out to list the examples.")] = None,
    out: Annotated[Path | None, typer.Option(metavar="FILE", help="Write it here, as .toml or .xlsx.")] = None,
) -> None:
    """List the example models, or write one."""
    if name is None:
        paths = example_paths()
        if out is not None:
            raise InputError(Problem("--out", "no example is named", f"Name one of: {', '.join(paths)}."))
        for key, path in paths.items():
            print(f"{key:<{max(map(len, paths))}}  {example_title(path)}")
        return
    source = example_path(name)
    if out is None:
        sys.stdout.write(source.read_text(encoding="utf-8"))
        return

    if out.suffix.casefold() == source.suffix:
        content = source.read_bytes()  # with its comments
    else:
        from coldframe import api
        from coldframe.files.model_files import model_bytes

        content = model_bytes(api.load(source), out)
    if out.is_file() and out.stat().st_size and out.read_bytes() != content:
        raise InputError(
            Problem("", "the file exists and may hold your work", "Delete it, or choose another name.", str(out))
        )
    write_files({out: lambda file: file.write(content)}, [source])
    print(f"Wrote {out}")
