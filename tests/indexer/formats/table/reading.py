"""Reads a table as `convert` does, and keeps all that came of it."""

from typing import NamedTuple

from indexer.loading import Input, load_corpus
from indexer.shared.findings import Report
from indexer.shared.settings import Settings


class Read(NamedTuple):
    records: dict
    titles: dict
    findings: list

    def lines(self, code):
        return [finding.line for finding in self.findings if finding.code == code]

    @property
    def paths(self):
        return [*self.records, *self.titles]


def read(path, text=None, **settings):
    """Records and titles by their path of labels. That of a title ends in its call number, if it has one."""
    if text is not None:
        path = path / "Findbuch.csv"
        path.write_text(text, "utf-8")
    report, paths, records, titles = Report(), {}, {}, {}
    with load_corpus(Input([str(path)]), Settings(**settings), report) as corpus:
        for entry in corpus.entries():
            above = [paths[parent.id] for parent in corpus.hierarchy.parents(entry.node)[:1]]
            paths[entry.node.id] = "/".join([*above, entry.concept.label])
            records[paths[entry.node.id] + "+" * (paths[entry.node.id] in records)] = entry.concept
        for placed in corpus.placement.in_tree_order():
            title = placed.title
            titles[f"{paths[title.classes[0]]}: {title.call_number or title.title}"] = title
    return Read(records, titles, report.findings)
