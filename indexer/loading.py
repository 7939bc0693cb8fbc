"""Readers: from files of any known format to a stream of PICA records, SKOS resources, EAD components and rows."""

import codecs
from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from importlib import import_module

from indexer.files.source import LINES_PER_FINDING, LINES_PER_RECORD, Source, list_files, open_file
from indexer.files.unpacking import parts
from indexer.formats.detect import detect
from indexer.formats.ead.component import Component
from indexer.formats.pica.batches.outcome import Mapped
from indexer.formats.pica.batches.pool import BatchPool
from indexer.formats.pica.namesakes import Namesakes
from indexer.formats.pica.record import Record, give_id
from indexer.formats.skos.resource import Resource
from indexer.formats.table.row import Row
from indexer.shared.errors import Unreadable, WrongCall
from indexer.shared.findings import Place, Report
from indexer.shared.progress import Progress, silent

Item = Record | Resource | Component | Row | Mapped

# Module and function, by the name of the format. A reader is imported when it is needed, as some are slow to load.
READERS = {
    "normalized": ("pica.syntaxes.normalized", "read_normalized"),
    "binary": ("pica.syntaxes.normalized", "read_binary"),
    "import": ("pica.syntaxes.normalized", "read_import"),
    "plain": ("pica.syntaxes.plain", "read_plain"),
    "pica3": ("pica.syntaxes.pica3", "read_pica3"),
    "json": ("pica.syntaxes.json", "read_json"),
    "xml": ("pica.syntaxes.xml", "read_xml"),
    "marc": ("pica.marc.iso2709", "read_iso2709"),
    "aleph": ("pica.legacy.aleph", "read_aleph"),
    "mab": ("pica.legacy.mab", "read_mab"),
    "ead": ("ead.stream", "read_ead"),
    "turtle": ("skos.rdf", "read_turtle"),
    "rdfxml": ("skos.rdf", "read_rdfxml"),
    "jsonld": ("skos.rdf", "read_jsonld"),
    "jskos": ("skos.jskos", "read_jskos"),
    "csv": ("table.delimited", "read_csv"),
    "xlsx": ("table.workbook", "read_xlsx"),
}
_IN_BATCHES = ("normalized", "binary", "xml", "marc")  # their readers also take an `BatchPool`


@dataclass(frozen=True)
class Input:
    """Files, folders or `-`. Format and encoding are detected unless they are named."""

    files: Sequence[str]
    format: str | None = None
    encoding: str | None = None

    @property
    def name(self) -> str:
        return ", ".join(self.files[:3]) + (", …" if self.files[3:] else "")

    def __post_init__(self) -> None:
        if self.format and self.format not in READERS:
            raise WrongCall(f"The format {self.format!r} is not one of {', '.join(READERS)}.")
        try:
            if self.encoding:
                b"    ".decode(codecs.lookup(self.encoding).name, "tektonik")
        except (LookupError, UnicodeError) as error:
            raise WrongCall(f"The encoding {self.encoding!r} is unknown; try utf-8, cp1252 or cp850.") from error


def read(inputs: Input, report: Report, progress: Progress = silent, pool: BatchPool | None = None) -> Iterator[Item]:
    """The records of all files. An unreadable file is refused if it was named, and reported if in a folder.

    Only with `pool` do some come already mapped.
    """
    namesakes = Namesakes()
    table_ids: dict[str, str] = {}
    for name, in_folder in list_files(inputs.files):
        try:
            yield from _read_file(name, in_folder, inputs, report, progress, table_ids, namesakes, pool)
        except Unreadable as error:
            if not in_folder:
                raise
            _pass_over(name, error, report)


def _read_file(
    name: str,
    in_folder: bool,
    inputs: Input,
    report: Report,
    progress: Progress,
    table_ids: dict[str, str],
    namesakes: Namesakes,
    pool: BatchPool | None,
) -> Iterator[Item]:
    """An archive is read like a folder, but is unreadable as a whole if none of its members can be read."""
    refused: list[tuple[str, Unreadable]] = []
    count = 0
    with open_file(name) as stream:
        for part in parts(stream):
            count += 1
            try:
                if isinstance(part.content, Unreadable):
                    raise part.content
                source = Source(part.content, inputs.encoding, report, progress)
                source.is_named, source.table_ids = not (in_folder or part.is_member), table_ids
                yield from namesakes.told_apart(_read_source(source, inputs.format or detect(source), pool))
            except Unreadable as error:
                if not part.is_member:
                    raise
                refused.append((part.name, error.with_traceback(None)))
    if not count:
        raise Unreadable(f"{stream.name}: the archive is empty.")
    if len(refused) == count and not in_folder:
        raise refused[0][1]
    for member, refusal in refused:
        _pass_over(member, refusal, report)


def _pass_over(name: str, error: Unreadable, report: Report) -> None:
    reason = report.damage.unreadable[name] = str(error).removeprefix(f"{name}: ")
    report.add("skipped-file", Place(name), f"Passed over: {reason}")


def reader(format: str) -> Callable[..., Iterator[Item]]:
    module, function = READERS[format]
    return getattr(import_module(f"{__package__}.formats.{module}"), function)  # type: ignore[no-any-return]


def _read_source(source: Source, format: str, pool: BatchPool | None) -> Iterator[Item]:
    errors, last = source.report.count("error"), None
    passed_over: Counter[str] = Counter()
    for record in reader(format)(source, pool) if format in _IN_BATCHES else reader(format)(source):
        last, source.broken_at = record, 0
        is_trifle = isinstance(record, Record) and len(record.fields) < 2
        source.spend(LINES_PER_FINDING if is_trifle else -LINES_PER_RECORD, record.line)
        if isinstance(record, Record):
            give_id(record)
        if isinstance(record, (Record, Mapped)) and record.passed_over:
            if isinstance(record, Mapped) or record.type == "Tk":
                passed_over.update(record.passed_over)
            else:  # of which little is ever taken, so that a finding would tell nothing
                source.report.pass_over("authorities", record.passed_over)
        yield record
    if passed_over:
        source.report.passed_over["MARC"].update(passed_over)
        counts = ", ".join(f"{name} ({count:,})" for name, count in sorted(passed_over.items()))
        source.report.add("passed-over-fields", Place(source.name), f"Not published, on purpose: {counts}.")
    if last is None and source.report.count("error") == errors:
        raise Unreadable(f"{source.name}: it was read as {format}, and holds no records.")
    source.report.damage.files.add(source.name)
    if source.ends_open:
        source.report.damage.open_ended.add(source.name)
    if line := _line_of_cut(source, last):
        source.report.damage.cut[source.name] = line
        if not source.broken_at and source.is_cut:  # otherwise the record has a finding of its own
            source.note("cut-file", line, "The file ends in the middle of a record.")


def _line_of_cut(source: Source, last: Item | None) -> int:
    """Where the record begins or breaks in which the file ends, or 0 if nothing shows that it is cut."""
    if source.broken_at:
        return source.broken_at if source.ends_open or source.is_cut else 0
    if isinstance(last, Record) and source.ends_open and not last.converted:
        has_only_its_head = all(field.tag < "008@" or field.tag in ("008A", "008B") for field in last.fields)
        if has_only_its_head or not last.id or (last.type in ("Tq", "Tk") and not _has_heading_or_status(last)):
            return last.line
    return last.line if last and source.is_cut else 0


def _has_heading_or_status(record: Record) -> bool:
    return any(field.tag in ("045A", "008@", "039I", "039G") for field in record.fields)
