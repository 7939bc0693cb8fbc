"""Runs all checks on an input."""

from contextlib import closing

from indexer.checks.graph import GraphCheck
from indexer.linking.corpus import Corpus
from indexer.loading import Input, Loader
from indexer.shared.findings import Report
from indexer.shared.progress import Progress, silent
from indexer.shared.settings import Settings
from indexer.staging.store import StagingStore


def check_input(inputs: Input, settings: Settings, report: Report, progress: Progress = silent) -> int:
    """Returns how many records were checked."""

    with closing(StagingStore(report, settings=settings)) as staging:
        Loader(staging, is_check=True).read(inputs, progress)
        report.passed_over["types"].update(staging.passed_over)
        if len(staging):
            GraphCheck(Corpus(staging, settings, progress)).run()
        elif not (staging.is_usable or report.count("error")):
            staging.require_concepts(inputs.name)
        return len(staging) + len(staging.ended) + staging.authorities.count
