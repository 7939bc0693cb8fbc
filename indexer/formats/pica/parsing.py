"""From a file in any syntax of this family to its records."""

import re
from collections import Counter
from collections.abc import Iterator
from importlib import import_module

from indexer.files.source import Source
from indexer.formats.pica.batches.outcome import Mapped
from indexer.formats.pica.batches.pool import BatchPool
from indexer.formats.pica.cuts import is_stump
from indexer.formats.pica.record import Record, give_id
from indexer.shared.findings import Place
from indexer.shared.ids import normal_id
from indexer.shared.messages import msg

# Module and function. A parser is imported when it is needed, as some are slow to load.
PARSERS = {
    "normalized": ("syntaxes.normalized", "read_normalized"),
    "binary": ("syntaxes.normalized", "read_binary"),
    "import": ("syntaxes.normalized", "read_import"),
    "plain": ("syntaxes.plain", "read_plain"),
    "pica3": ("syntaxes.pica3", "read_pica3"),
    "json": ("syntaxes.json", "read_json"),
    "xml": ("syntaxes.xml", "read_xml"),
    "marc": ("marc.iso2709", "read_iso2709"),
    "aleph": ("legacy.aleph", "read_aleph"),
    "mab": ("legacy.mab", "read_mab"),
}
_IN_BATCHES = ("normalized", "binary", "xml", "marc")  # their parsers also take a `BatchPool`
# In the text of a record that cannot be read. There are several if records have run together.
_PPN = re.compile(
    r"""(?: 003@ (?:/00)? (?: [ \t]* [$ƒŸ\x1f] | "[^0\]]{1,20} ) 0 (?:"\s*,\s*")? [ ]*  # PICA+, also as JSON
          | ^[ \t]* 797 [ \t]+                                                        # PICA3
        ) ([0-9A-Za-z][0-9A-Za-z_-]*+) (?= [ \t]* (?: ["\n\x1e] | $ ) )""",
    re.VERBOSE | re.MULTILINE,
)


def parse(source: Source, syntax: str, pool: BatchPool | None = None) -> Iterator[Record | Mapped]:
    """Only with a pool do some come already mapped."""
    source.recover_ids = lambda text: [normal_id(id) for id in _PPN.findall(text)]
    return source.counted(_records(source, syntax, pool), syntax, _is_trifle, is_stump)


def _records(source: Source, syntax: str, pool: BatchPool | None) -> Iterator[Record | Mapped]:
    module, function = PARSERS[syntax]
    parser = getattr(import_module(f"{__package__}.{module}"), function)
    passed_over: Counter[str] = Counter()
    for record in parser(source, pool) if syntax in _IN_BATCHES else parser(source):
        if isinstance(record, Record):
            give_id(record)
        if record.passed_over and (isinstance(record, Mapped) or record.type == "Tk"):
            passed_over.update(record.passed_over)
        else:  # of an authority record little is ever taken, so that a finding would tell nothing
            source.report.pass_over("authorities", record.passed_over)
        yield record
    if passed_over:
        source.report.passed_over["MARC"].update(passed_over)
        counts = ", ".join(f"{name} ({count:,})" for name, count in sorted(passed_over.items()))
        source.report.add("passed-over-fields", Place(source.name), msg("fields-left-out", counts))


def _is_trifle(record: Record | Mapped) -> bool:
    return isinstance(record, Record) and len(record.fields) < 2
