"""The options that several commands share, with their defaults and help."""

from collections.abc import Callable, Sequence
from dataclasses import fields
from functools import reduce, wraps
from pathlib import Path
from typing import Any

import click

from indexer.search.elastic.cluster import Cluster
from tektonik.commands.arguments import Publishing, Reading, Serving

Decorator = Callable[[Callable[..., None]], Callable[..., None]]


def option(name: str, *more: str, variable: str = "", **settings: Any) -> Decorator:
    """Where two commands mean different things by one name, the later has a `variable` of its own."""
    variable = variable or "TEKTONIK_" + name.removeprefix("--").replace("-", "_").upper()
    settings.setdefault("show_default", True)
    return click.option(name, *more, envvar=variable, show_envvar=True, **settings)


def applied(decorators: Sequence[Decorator], command: Callable[..., None]) -> Callable[..., None]:
    return reduce(lambda result, decorator: decorator(result), reversed(decorators), command)


def _group(name: str, kind: type, *decorators: Decorator, needs: str = "") -> Decorator:
    """Gives a command several options as the fields of one argument, which is None without the option it `needs`."""

    def apply(command: Callable[..., None]) -> Callable[..., None]:
        def gathered(**arguments: Any) -> None:
            members = {field.name: arguments.pop(field.name) for field in fields(kind)}
            command(**arguments, **{name: kind(**members) if not needs or members[needs] else None})

        return applied(decorators, wraps(command)(gathered))

    return apply


PATH = click.Path(path_type=Path)
files = click.argument("files", nargs=-1, required=True, metavar="FILE...")
data = option("--data", type=PATH, default="tektonik-data", metavar="DIR", help="The folder for the editions.")
reading = _group(
    "reading",
    Reading,
    option("--from", "source_format", metavar="FORMAT", show_default="detected", help="The format of the files."),
    option("--encoding", metavar="NAME", show_default="detected", help="The encoding of the files."),
    option("--config", type=PATH, metavar="FILE", help="A TOML file with the site's and the schemes' settings."),
)
base_url = option("--base-url", metavar="URL", help="The public address of the site. All URIs begin with it.")
strict = option("--strict", is_flag=True, help="Refuse the whole input if it has an error.")
publishing = _group(
    "publishing",
    Publishing,
    base_url,
    strict,
    option("--update", is_flag=True, help="Apply the files to the live edition, instead of replacing it."),
    option("--force", is_flag=True, help="Publish in spite of a great loss or a damaged file."),
    option(
        "--max-loss",
        type=click.FloatRange(0, 100),
        metavar="PERCENT",
        help="Refuse an input that withdraws, merges or moves a greater share of a scheme or of the titles.",
    ),
    option(
        "--model",
        metavar="NAME|DIR",
        show_default="that of the live edition",
        help="A language model for search by meaning, from Hugging Face or a folder; `none` turns it off.",
    ),
)
templates = option("--templates", type=PATH, metavar="DIR", help="A folder whose files replace the built-in templates.")
serving = _group(
    "serving",
    Serving,
    option("--host", default="127.0.0.1", help="The address to listen on."),
    option("--port", type=click.IntRange(0, 65535), default=8000, help="The port; 0 takes a free one."),
    option("--workers", type=click.IntRange(1, 256), default=1, help="The number of server processes."),
    templates,
    option("--access-log", is_flag=True, help="Write a line for each request."),
    option("--metrics", is_flag=True, help="Offer Prometheus metrics at /metrics."),
    option("--sparql-timeout", type=click.FloatRange(0.1, 3600), default=10.0, help="Seconds for one SPARQL query."),
    option("--sparql-memory", type=click.IntRange(64), default=1024, help="Megabytes of memory for one query."),
    option("--sparql-result-size", type=click.IntRange(1), default=50, help="Megabytes in one result."),
    option("--sparql-queries", type=click.IntRange(1, 64), default=2, help="Queries at once, for each worker."),
)
cluster = _group(
    "cluster",
    Cluster,
    option("--elasticsearch", "urls", metavar="URL", help="Search with this server. Commas separate several nodes."),
    option("--elasticsearch-api-key", "api_key", metavar="KEY", help="An encoded API key. Prefer the variable."),
    option("--elasticsearch-user", "user", metavar="NAME", help="A user for basic authentication."),
    option("--elasticsearch-password", "password", metavar="TEXT", help="That user's password. Prefer the variable."),
    option("--elasticsearch-ca", "ca", type=PATH, metavar="FILE", help="The CA certificate to trust, as PEM."),
    option(
        "--elasticsearch-prefix", "prefix", default="tektonik", help="The alias, and the start of each index's name."
    ),
    option("--elasticsearch-shards", "shards", type=click.IntRange(1, 1024), default=1, help="Shards of a new index."),
    option(
        "--elasticsearch-replicas",
        "replicas",
        type=click.IntRange(0, 64),
        show_default="1 if there is a second node",
        help="Replicas of a new index.",
    ),
    needs="urls",
)
