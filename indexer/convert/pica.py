"""Writes records as plain PICA+."""

from collections.abc import Callable

from indexer.files.source import Source
from indexer.formats.pica.namesakes import Namesakes
from indexer.formats.pica.parsing import PARSERS, parse
from indexer.formats.pica.record import Record
from indexer.formats.pica.syntaxes.plain import write_plain
from indexer.loading import Input, read_files
from indexer.shared.errors import TektonikError, Unreadable, WrongCall
from indexer.shared.findings import Report
from indexer.shared.messages import msg
from indexer.shared.progress import Progress


def export_pica(inputs: Input, report: Report, progress: Progress, write: Callable[[bytes], object]) -> int:
    """Each record of any type, with its internal fields: this is the cataloguer's own copy. Returns how many."""
    namesakes, count = Namesakes(), 0

    def convert(source: Source, syntax: str) -> None:
        nonlocal count
        if syntax not in PARSERS:
            if source.is_named or syntax not in ("csv", "xlsx"):
                kind = {"csv": "a table", "xlsx": "a table", "ead": "EAD"}.get(syntax, "SKOS")
                raise WrongCall(f"{source.name}: {kind} cannot be written as PICA.")
            raise Unreadable(msg("table-not-pica"), source.name)
        for record in namesakes.told_apart(parse(source, syntax)):
            assert isinstance(record, Record)
            for field in record.fields:
                if len(field.tag) == 3:
                    report.add("unknown-field", record, msg("no-pica-plus-tag"), field.tag, field.line)
            write(b"\n" * bool(count) + write_plain(field for field in record.fields if len(field.tag) > 3).encode())
            count += 1

    read_files(inputs, report, progress, convert)
    if not count:
        raise TektonikError(f"{inputs.name}: no record could be read.")
    return count
