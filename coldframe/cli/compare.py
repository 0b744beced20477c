from pathlib import Path
from typing import Annotated

import typer

from coldframe.cli.options import Country, Grade, Html, Json, ModelOrDesignation, Vary, deliver, prepare


def run(
    model: ModelOrDesignation,
    name: Annotated[str | None, typer.Argument(metavar="[NAME]", help="A section or member of the model.")] = None,
    material: Grade = None,
    member: Annotated[bool, typer.Option("--member", help="NAME is the member, where a section has it too.")] = False,
    thinned_corners: Annotated[bool, typer.Option("--thinned-corners", help="Forming has thinned the bends.")] = False,
    vary: Vary = None,
    html: Html = None,
    json: Json = None,
    country: Country = None,
) -> None:
    """Give one section's or member's resistances under each code and method."""
    prepare([Path(model)], json=json, html=html)

    from coldframe import api
    from coldframe.reports.terminal.comparison import comparison_summary

    result = api.compare(
        model, name, material=material, country=country, member=member, thinned_corners=thinned_corners, vary=vary
    )
    deliver(result, comparison_summary(result), json, {html: result.write_html} if html else {})
