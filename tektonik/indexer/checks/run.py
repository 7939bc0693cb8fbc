"""Runs all checks on an input."""

from collections.abc import Iterator
from contextlib import closing

from tektonik.indexer.checks.fields import check_record
from tektonik.indexer.checks.graph import GraphCheck
from tektonik.indexer.corpus import Corpus
from tektonik.indexer.findings import Report
from tektonik.indexer.intake import Intake
from tektonik.indexer.progress import Progress, silent
from tektonik.indexer.readers import Input, read
from tektonik.indexer.readers.record import Record
from tektonik.indexer.readers.resource import Resource
from tektonik.indexer.settings import Settings


def check_input(given: Input, settings: Settings, report: Report, progress: Progress = silent) -> int:
    """Returns how many records were checked."""

    def checked() -> Iterator[Record | Resource]:
        for record in read(given, report, progress):
            if isinstance(record, Record):
                check_record(record, report)
            yield record

    with closing(Intake(report)) as intake:
        intake.take(checked())
        if len(intake):
            GraphCheck(Corpus(intake, settings, progress)).run()
        elif not (intake.is_usable or report.count("error")):
            intake.require_concepts(given.name)
        return len(intake) + len(intake.ended) + intake.authorities.count
