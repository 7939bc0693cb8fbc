"""Fuzzes one reader, and all that follows it up to the triples: `python -m tools.fuzz FORMAT SAMPLE...`.

It needs `pip install atheris`. Anything raised that is not a TektonikError is a fault. The first input for each
place in the code is saved as `fault-*` in the working folder, and the run goes on.

FORMAT may also be `archive`, with archives as samples. For `xlsx` a sample is a workbook. Its parts are changed one at
a time and packed again, since hardly any change to the packed file would get past its checksums.
"""

import argparse
import contextlib
import io
import os
import shutil
import sys
import tempfile
import time
import traceback
import zipfile
from importlib import import_module
from pathlib import Path

import atheris

with atheris.instrument_imports(include=["indexer"]):
    from indexer.checks.run import check_input
    from indexer.loading import Input, load_corpus
    from indexer.rdf.formats import RdfWriter
    from indexer.rdf.graph import describe_corpus
    from indexer.rdf.uris import Uris
    from indexer.search.context import Contexts
    from indexer.search.document import Documents
    from indexer.shared.errors import TektonikError
    from indexer.shared.findings import Report
    from indexer.shared.settings import Settings

    for slow in (
        "pica.marc.iso2709",
        "pica.syntaxes.xml",
        "pica.syntaxes.normalized",
        "pica.syntaxes.json",
        "table.workbook",
    ):
        import_module(f"indexer.formats.{slow}")  # a reader loads these late, when they would not be instrumented

_URIS = Uris("https://example.org/")
_WRITER = RdfWriter(_URIS)


def process(path: Path, format: str | None) -> None:
    inputs, report = Input([str(path)], None if format == "archive" else format), Report()
    with contextlib.suppress(TektonikError):
        check_input(inputs, Settings(), report)
        with load_corpus(inputs, Settings(), report) as corpus:
            entries = list(corpus.entries())
            contexts, documents = Contexts(corpus), Documents(_URIS)
            for entry in entries:
                documents.of_record(entry, *contexts.of_record(entry))
            list(_WRITER.stream(describe_corpus(_URIS, corpus, entries), "jsonld"))
    "".join(map(str, report.findings)).encode()


def workbook_parts(sample: Path) -> list[bytes]:
    with zipfile.ZipFile(sample) as book:
        return [name.encode() + b"\n" + book.read(name) for name in book.namelist() if "theme" not in name]


def workbook_with(sample: Path, part: bytes) -> bytes:
    """The sample, in which the part that the first line names has the rest as its content."""
    name, _, content = part.partition(b"\n")
    packed = io.BytesIO()
    with zipfile.ZipFile(sample) as book, zipfile.ZipFile(packed, "w") as changed:
        for member in book.namelist():
            changed.writestr(member, content if member.encode() == name else book.read(member))
    return packed.getvalue()


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("formats", help="one format, or several that share a reader with commas between")
    parser.add_argument("samples", nargs="+", type=Path)
    parser.add_argument("--seconds", type=int, default=600, help="of processor time")
    options = parser.parse_args()
    formats, folder = [*options.formats.split(","), None], Path(tempfile.mkdtemp(prefix="tektonik-fuzz-"))
    (folder / "corpus").mkdir()
    is_workbook = formats[0] == "xlsx"
    seeds = workbook_parts(options.samples[0]) if is_workbook else [sample.read_bytes() for sample in options.samples]
    for number, seed in enumerate(seeds):
        (folder / "corpus" / str(number)).write_bytes(seed[:4000])
    runs, faults = 0, set[str]()

    def one(data: bytes) -> None:
        nonlocal runs
        runs += 1
        data = workbook_with(options.samples[0], data) if is_workbook else data
        (folder / "input").write_bytes(data)
        try:
            process(folder / "input", formats[len(data) % len(formats)])
        except Exception as error:
            frame = [each for each in traceback.extract_tb(error.__traceback__) if "indexer" in each.filename][-1:]
            place = "".join(f"{Path(each.filename).stem}-{each.lineno}" for each in frame)
            if place not in faults:
                faults.add(place)
                Path(f"fault-{formats[0]}-{place}").write_bytes(data)
                traceback.print_exc()
        if runs % 1000 == 0 or time.process_time() > options.seconds:
            print(f"{options.formats}: {runs:,} inputs, {time.process_time():.0f} s, {len(faults)} faults", flush=True)
        if time.process_time() > options.seconds:
            shutil.rmtree(folder)
            os._exit(bool(faults))  # Atheris would report SystemExit as a crash

    atheris.Setup([sys.argv[0], str(folder / "corpus"), "-max_len=4000", "-seed=1", "-verbosity=0"], one)
    atheris.Fuzz()


if __name__ == "__main__":
    main()
