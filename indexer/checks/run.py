"""Runs all checks on an input."""

from collections.abc import Iterator
from contextlib import closing

from indexer.checks.graph import GraphCheck
from indexer.formats.pica.checks import check_record
from indexer.formats.pica.record import Record
from indexer.linking.corpus import Corpus
from indexer.loading import Input, Item, read
from indexer.shared.findings import Report
from indexer.shared.progress import Progress, silent
from indexer.shared.settings import Settings
from indexer.staging.store import StagingStore


def check_input(inputs: Input, settings: Settings, report: Report, progress: Progress = silent) -> int:
    """Returns how many records were checked."""

    def checked() -> Iterator[Item]:
        for record in read(inputs, report, progress):
            if isinstance(record, Record):
                check_record(record, report)
            yield record

    with closing(StagingStore(report)) as staging:
        staging.take(checked())
        report.passed_over["types"].update(staging.passed_over)
        if len(staging):
            GraphCheck(Corpus(staging, settings, progress)).run()
        elif not (staging.is_usable or report.count("error")):
            staging.require_concepts(inputs.name)
        return len(staging) + len(staging.ended) + staging.authorities.count
