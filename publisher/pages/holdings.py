"""How the subdivisions and titles of a record are spread over its pages."""

from collections.abc import Sequence

from indexer.shared.model import Node
from publisher.reading.contents import Contents, Part
from publisher.web.context import RequestContext
from publisher.web.parameters import LIST_SIZE, Pager, pager

_LIBRARY_TITLES = 25

Listed = tuple[Sequence[Part], Pager]


class Holdings:
    """Subdivisions and titles have a list each, unless a finding aid mixes them: then the first list has both."""

    def __init__(self, v: RequestContext, node: Node) -> None:
        self._v, self._node = v, node
        self.contents = Contents(v.edition.store, node)
        self._titles_shown = LIST_SIZE if self.contents.is_finding_aid else _LIBRARY_TITLES

    def requested(self) -> tuple[Listed, Listed]:
        store, node, is_mixed = self._v.edition.store, self._node, self.contents.is_mixed
        first = pager(self.contents.size if is_mixed else node.children, LIST_SIZE)
        second = pager(0 if is_mixed else node.titles, self._titles_shown, "titles")
        if is_mixed:
            return (self.contents.parts(first.offset, first.offset + first.size), first), ([], second)
        children = store.children(node, first.offset, first.size)
        return (children, first), (store.titles.of(node, second.offset, second.size), second)

    def link(self, index: int) -> str:
        """To the page that lists this one of the contents."""
        path, number = f"record/{self._node.id}", index - self._node.children
        if self.contents.is_mixed or number < 0:
            return self._v.link(path, page=_page(index, LIST_SIZE)) + "#parts"
        return self._v.link(path, titles=_page(number, self._titles_shown)) + "#titles"


def _page(index: int, size: int) -> int | None:
    return index // size + 1 if index >= size else None
