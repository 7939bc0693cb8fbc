"""The command line. Each command's work is in `commands`, loaded late so that --help is quick."""

import sqlite3
from importlib import import_module
from typing import Any

import click

from indexer.shared.errors import TektonikError, WrongCall
from tektonik import options
from tektonik.options import PATH, option


class _Commands(click.Group):
    """Turns a failure into one line and an exit status."""

    def invoke(self, ctx: click.Context) -> Any:
        try:
            return super().invoke(ctx)
        except BrokenPipeError:
            raise  # Click ends quietly, as in `tektonik convert ... | head`
        except (TektonikError, OSError, sqlite3.Error) as error:
            from tektonik.commands.console import explain, say

            say(f"Error: {explain(error)}")
            raise SystemExit(2 if isinstance(error, WrongCall) else 1) from error


@click.group(cls=_Commands, context_settings={"help_option_names": ["-h", "--help"], "max_content_width": 110})
@click.version_option(package_name="tektonik", prog_name="tektonik")
def main() -> None:
    """Publish how collections are arranged, and what they hold, as a searchable site and as linked data.

    A FILE may hold PICA, EAD, MARC 21, SKOS, JSKOS, CSV or XLSX. It may be compressed, a zip or tar archive, a folder,
    or - for standard input. Its format and encoding are detected.
    """


def _command(work: str, help: str, *parameters: options.Decorator) -> None:
    """`work` is a module of `commands` and the function in it that has the command's name."""
    module, name = work.split(".")

    def run(**arguments: Any) -> None:
        getattr(import_module(f"tektonik.commands.{module}"), name)(**arguments)

    main.command(name, help=help)(options.applied(parameters, run))


_command("serve.demo", "Serve the bundled example.", options.serving)
_command(
    "init.init",
    "Write a folder to start from: a sample workbook, and a configuration file.",
    click.argument("folder", type=PATH, metavar="DIR"),
)
_command(
    "index.index",
    "Build an edition and publish it.",
    options.files,
    options.data,
    options.publishing,
    option("--dry-run", is_flag=True, help="Publish nothing, and list what would change."),
    options.reading,
    options.cluster,
)
_command(
    "serve.serve",
    "Serve the live edition. With files, index them first.",
    click.argument("files", nargs=-1, metavar="[FILE...]"),
    options.data,
    options.serving,
    options.publishing,
    options.reading,
    options.cluster,
)
_command(
    "convert.convert",
    "Write the records in another format.",
    options.files,
    option(
        "--to",
        type=click.Choice(["turtle", "ntriples", "jsonld", "jskos", "csv", "pica", "ead", "ead-tektonik"]),
        default="turtle",
        help="The format to write.",
    ),
    option("--branch", metavar="ID", show_default="everything", help="With EAD: only this record or scheme."),
    option("--output", "-o", type=PATH, metavar="FILE", show_default="standard output", help="The file to write."),
    options.base_url,
    options.strict,
    options.reading,
)
_command(
    "check.check",
    "List what is wrong with the records. Exit with 1 if there is an error.",
    options.files,
    option(
        "--format",
        type=click.Choice(["text", "json", "csv", "html"]),
        default="text",
        help="How to write the findings.",
    ),
    option(
        "--lang", type=click.Choice(["de", "en"]), show_default="en; for html de", help="The language of the findings."
    ),
    options.reading,
)
_command(
    "harvest.harvest",
    "Fetch records from an SRU or OAI-PMH server into a file.",
    click.argument("URL", envvar="TEKTONIK_URL"),
    option(
        "--output",
        "-o",
        variable="TEKTONIK_HARVEST_OUTPUT",
        type=PATH,
        required=True,
        metavar="FILE",
        help="The XML file to write; gzipped if it ends in .gz.",
    ),
    option("--query", metavar="CQL", help="Fetch the hits of this query by SRU. Without it, OAI-PMH is used."),
    option("--set", metavar="NAME", help="OAI-PMH: only this set."),
    option("--since", metavar="TIME", help="OAI-PMH: only what has changed since this date or time, in UTC."),
    option(
        "--schema", metavar="NAME", show_default="chosen from the server's list", help="The record format to ask for."
    ),
    option("--allow-gaps", is_flag=True, help="Write the file even if the server withholds some records."),
)
_command(
    "export.export",
    "Write the live edition as files for a plain web server.",
    options.data,
    option(
        "--output",
        "-o",
        variable="TEKTONIK_EXPORT_OUTPUT",
        type=PATH,
        required=True,
        metavar="DIR",
        help="The folder to write.",
    ),
    options.templates,
)
_command(
    "editions.rollback",
    "Publish the previous edition again, or the one named.",
    options.data,
    option("--to", variable="TEKTONIK_ROLLBACK_TO", metavar="NAME", help="Any edition that `status` lists."),
    option(
        "--force",
        variable="TEKTONIK_ROLLBACK_FORCE",
        is_flag=True,
        help="Even if it shows what is now marked as internal.",
    ),
    options.cluster,
)
_command(
    "redact.redact",
    "Take records or titles off the site, with all below them. An ID may also be a URI or the address of a page.",
    click.argument("ids", nargs=-1, metavar="ID..."),
    options.data,
    option("--dry-run", is_flag=True, help="Change nothing, and list what would be taken down."),
    option("--past", is_flag=True, help="Keep the present version, and forget only earlier text."),
    option("--purge", is_flag=True, help="Also delete the kept editions that have the text."),
    option("--lift", is_flag=True, help="End the redaction."),
    options.cluster,
)
_command(
    "editions.status",
    "List the editions of a data folder.",
    options.data,
    option("--verify", is_flag=True, help="Check all files, and exit with 1 if the live edition is damaged."),
    option(
        "--format",
        variable="TEKTONIK_STATUS_FORMAT",
        type=click.Choice(["text", "json"]),
        default="text",
        help="How to write the list.",
    ),
)
