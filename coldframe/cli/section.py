from pathlib import Path
from typing import Annotated

import typer

from coldframe.cli.options import Country, Grade, Html, Json, ModelOrDesignation, Vary, deliver, prepare


def run(
    model: ModelOrDesignation,
    name: Annotated[str | None, typer.Argument(metavar="[NAME]", help="A section of the model.")] = None,
    material: Grade = None,
    buckling: Annotated[bool, typer.Option("--buckling", help="Add the local and distortional loads.")] = False,
    vary: Vary = None,
    html: Html = None,
    json: Json = None,
    country: Country = None,
) -> None:
    """Give one section's properties and resistances."""
    prepare([Path(model)], json=json, html=html)

    from coldframe import api
    from coldframe.reports.terminal.section import section_summary

    result = api.section(model, name, material=material, country=country, buckling=buckling, vary=vary)
    deliver(result, section_summary(result), json, {html: result.write_html} if html else {})
