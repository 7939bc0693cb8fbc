"""The commands and their options. The work is in `commands`, loaded late so that --help is quick."""

import sqlite3
from collections.abc import Callable
from pathlib import Path
from typing import Any

import click

from tektonik.indexer.errors import TektonikError, WrongCall

_Decorator = Callable[[Callable[..., None]], Callable[..., None]]


def _option(name: str, *more: str, **settings: Any) -> _Decorator:
    variable = "TEKTONIK_" + name.removeprefix("--").replace("-", "_").upper()
    settings.setdefault("show_default", True)
    return click.option(name, *more, envvar=variable, show_envvar=True, **settings)


def _group(*decorators: _Decorator) -> _Decorator:
    def apply(command: Callable[..., None]) -> Callable[..., None]:
        for decorator in reversed(decorators):
            command = decorator(command)
        return command

    return apply


_PATH = click.Path(path_type=Path)
_files = click.argument("files", nargs=-1, required=True, metavar="FILE...")
_data = _option("--data", type=_PATH, default="tektonik-data", metavar="DIR", help="The folder for the editions.")
_reading = _group(
    _option("--from", "source_format", metavar="FORMAT", show_default="detected", help="The format of the files."),
    _option("--encoding", metavar="NAME", show_default="detected", help="The encoding of the files."),
    _option("--config", type=_PATH, metavar="FILE", help="A TOML file with the site's and the schemes' settings."),
)
_publishing = _group(
    _option("--base-url", metavar="URL", help="The public address of the site. All URIs begin with it."),
    _option("--strict", is_flag=True, help="Refuse the whole input if it has an error."),
)
_replacing = _group(
    _option("--update", is_flag=True, help="Apply the files to the live edition, instead of replacing it."),
    _option("--force", is_flag=True, help="Publish even if over a fifth of the records would be withdrawn."),
)
_serving = _group(
    _option("--host", default="127.0.0.1", help="The address to listen on."),
    _option("--port", type=click.IntRange(0, 65535), default=8000, help="The port; 0 takes a free one."),
    _option("--workers", type=click.IntRange(1, 256), default=1, help="The number of server processes."),
    _option("--templates", type=_PATH, metavar="DIR", help="A folder whose files replace the built-in templates."),
    _option("--sparql-timeout", type=click.FloatRange(0.1, 3600), default=10.0, help="Seconds for one SPARQL query."),
    _option("--sparql-memory", type=click.IntRange(64), default=1024, help="Megabytes of memory for one query."),
    _option("--sparql-result-size", type=click.IntRange(1), default=50, help="Megabytes in one result."),
    _option("--sparql-queries", type=click.IntRange(1, 64), default=2, help="Queries at once, for each worker."),
)
_elasticsearch = _group(
    _option("--elasticsearch", metavar="URL", help="Search with this server. Commas separate several nodes."),
    _option("--elasticsearch-api-key", metavar="KEY", help="An encoded API key. Prefer the variable."),
    _option("--elasticsearch-user", metavar="NAME", help="A user for basic authentication."),
    _option("--elasticsearch-password", metavar="TEXT", help="That user's password. Prefer the variable."),
    _option("--elasticsearch-ca", type=_PATH, metavar="FILE", help="The CA certificate to trust, as PEM."),
    _option("--elasticsearch-prefix", default="tektonik", help="The alias, and the start of each index's name."),
    _option("--elasticsearch-shards", type=click.IntRange(1, 1024), default=1, help="Shards of a new index."),
    _option(
        "--elasticsearch-replicas",
        type=click.IntRange(0, 64),
        show_default="1 if there is a second node",
        help="Replicas of a new index.",
    ),
)


def _run(command: str, options: dict[str, Any]) -> None:
    from tektonik.publisher import commands
    from tektonik.publisher.console import say

    try:
        getattr(commands, command)(commands.Call(**options))
    except BrokenPipeError:
        raise  # Click ends quietly, as in `tektonik convert ... | head`
    except (TektonikError, OSError, sqlite3.Error) as error:
        say(f"Error: {commands.explain(error)}")
        raise SystemExit(2 if isinstance(error, WrongCall) else 1) from error


@click.group(context_settings={"help_option_names": ["-h", "--help"], "max_content_width": 110})
@click.version_option(package_name="tektonik", prog_name="tektonik")
def main() -> None:
    """Publish PICA collection arrangements (Tq) and classifications (Tk) as a site and as SKOS.

    A FILE may be gzipped, a folder, or - for standard input. Its format and encoding are detected.
    """


@main.command()
@_serving
def demo(**options: Any) -> None:
    """Serve the bundled example."""
    _run("demo", options)


@main.command()
@_files
@_data
@_publishing
@_replacing
@_reading
@_elasticsearch
def index(**options: Any) -> None:
    """Build an edition and publish it."""
    _run("index", options)


@main.command()
@click.argument("files", nargs=-1, metavar="[FILE...]")
@_data
@_serving
@_publishing
@_replacing
@_reading
@_elasticsearch
def serve(**options: Any) -> None:
    """Serve the live edition. With files, index them first."""
    _run("serve", options)


@main.command()
@_files
@_option(
    "--to",
    type=click.Choice(["turtle", "ntriples", "jsonld", "jskos", "pica"]),
    default="turtle",
    help="The format to write.",
)
@_option("--output", "-o", type=_PATH, metavar="FILE", show_default="standard output", help="The file to write.")
@_publishing
@_reading
def convert(**options: Any) -> None:
    """Write the records in another format."""
    _run("convert", options)


@main.command()
@_files
@_option("--format", type=click.Choice(["text", "json", "csv"]), default="text", help="How to write the findings.")
@_reading
def check(**options: Any) -> None:
    """List what is wrong with the records. Exit with 1 if there is an error."""
    _run("check", options)


@main.command()
@_data
@_elasticsearch
def rollback(**options: Any) -> None:
    """Publish the previous edition again."""
    _run("rollback", options)
