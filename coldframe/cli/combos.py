from coldframe.cli.options import Country, Json, Model, deliver, prepare


def run(model: Model, json: Json = None, country: Country = None) -> None:
    """List the load combinations."""
    prepare([model], json=json)

    from coldframe import api
    from coldframe.reports.terminal.combinations import combinations_summary

    result = api.combinations(model, country=country)
    deliver(result, combinations_summary(result), json)
