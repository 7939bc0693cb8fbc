"""Holds findings back until their finding aid has ended, since a status of draft may stand behind its children."""

from collections import Counter, defaultdict

from indexer.formats.ead.component import Component
from indexer.shared.findings import Report


class HeldFindings:
    def __init__(self, report: Report) -> None:
        self.latest = Report(report.keep)
        """Takes those of the component that is being described."""
        self._by_depth = defaultdict(lambda: Report(report.keep), {0: report})

    def close(self, component: Component) -> None:
        """Its own, and those from inside it, wait for its parent."""
        target = Report(keep=0) if component.is_withheld else self._by_depth[component.depth]
        if inside := self._by_depth.pop(component.depth + 1, None):
            _move(inside, target)
        _move(self.latest, target)

    def drop_inside(self, component: Component) -> None:
        self._by_depth.pop(component.depth + 1, None)


def _move(source: Report, target: Report) -> None:
    if source.counts:
        for each in source.coded:
            target.add(each.code, each, each.message, each.tag)
        target.counts.update(source.counts - Counter(each.code for each in source.coded))
        source.coded.clear()
        source.counts.clear()
    for group, counts in source.passed_over.items():
        target.passed_over[group].update(counts)
    source.passed_over.clear()
