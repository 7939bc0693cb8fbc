"""What the tests of imports share."""

from contextlib import closing
from types import SimpleNamespace

from indexer.editions.comparing.prepare import examined
from indexer.editions.comparing.previous import PreviousEditions
from indexer.editions.comparing.sameness import remembers_more
from indexer.editions.job import IndexJob
from indexer.editions.manifest import RECORDS
from indexer.editions.store import Store
from indexer.loading import Input
from indexer.shared.findings import Report
from indexer.shared.progress import silent
from tests.support import codes, tq

OTHERS = [tq(id, f"Mappe {id}") for id in range(900, 920)]


def title(id, holder, *fields, text="Ein Buch"):
    return "\n".join(["002@ $0Aa", f"003@ $0{id}", *fields, f"021A $a{text}", f"045P $9{holder}"]) + "\n"


def changed(year):
    return f"001B $01:01-01-{year}"


def against(site, file, step, **options):
    with closing(Store(site.folder / "editions" / site.manifest.name / RECORDS)) as live:
        return step(
            IndexJob(Input([str(file)]), site.folder, **options),
            PreviousEditions(site.manifest, live),
            Report(),
            silent,
        )


def examine(site, file, **options):
    """What indexing the file would do, without building an edition."""

    def outcome(job, previous, report, progress):
        with examined(job, previous, report, progress) as (corpus, history, refusal):
            changes = history.new_changes
            return SimpleNamespace(
                refusal=refusal,
                changes={change.id: change.kind for change in changes},
                codes=codes(report.findings),
                entities=[entity.label for entity in corpus.entities.by_id.values()],
                is_news=remembers_more(corpus, previous.live),
            )

    return against(site, file, outcome, **options)
