"""What one request is about: its vocabulary, its concept, its language, and how much it may still list."""

from collections import Counter
from collections.abc import Callable, Iterable
from functools import cached_property, wraps
from itertools import islice
from typing import TypeVar

from flask import Response, request
from werkzeug.exceptions import NotFound

from indexer.shared.model import Node, Scheme, best_tag, in_language
from indexer.shared.tables import Labels
from publisher.apis.skosmos.protocol import Json, filled, json_answer, text
from publisher.web.accept import best_format
from publisher.web.context import RequestContext

MAX_ITEMS = 10_000
_SAMPLE = 50
_JSON_TYPES = tuple((kind, kind) for kind in ("application/json", "application/ld+json"))
_Item = TypeVar("_Item")


def is_in(tag: str, language: str) -> bool:
    """A language takes in its regions. A text with no tag is in every language."""
    return not tag or f"{tag.lower()}-".startswith(f"{language}-")


def tag_in(labels: Labels, language: str) -> str | None:
    """The key that fits the language best, if any does."""
    return min((tag for tag in labels if is_in(tag, language)), key=lambda tag: (not tag, tag), default=None)


class Scope:
    def __init__(self, v: RequestContext, code: str) -> None:
        self.context, self.edition, self.code = v, v.edition, code
        self.store, self.uri = self.edition.store, self.edition.uris.record
        if code and code not in self.edition.schemes:
            raise NotFound(f"Vocabulary id '{code}' not found.")
        self.room, self._is_cut = MAX_ITEMS, False

    @property
    def scheme(self) -> Scheme:
        return self.edition.schemes[self.code]

    @cached_property
    def main_language(self) -> str:
        """That of most of the first top concepts."""
        tags = Counter(node.language for node in self.store.children(self.scheme, 0, _SAMPLE) if node.language)
        tag = tags.most_common(1)[0][0] if tags else best_tag(self.scheme.titles, "de")
        return tag.partition("-")[0].lower() or "de"

    @cached_property
    def language(self) -> str:
        return text("lang").lower() or (self.main_language if self.code else "")

    def concept(self) -> Node:
        """That of the parameter `uri`. A vocabulary also answers for what its tree leads to in another one."""
        node = self.edition.by_uri(uri := text("uri", required=True))
        if node and (not self.code or self.code in node.schemes or self._adjoins(node)):
            return node
        raise NotFound(f"Could not find concept <{uri}>")

    def _adjoins(self, node: Node) -> bool:
        near = (*self.store.parents(node), *self.context.steps(node), *self.store.children(node, 0, _SAMPLE))
        return any(self.code in each.schemes for each in near)

    def take(self, items: Iterable[_Item]) -> list[_Item]:
        """As many as the answer still has room for."""
        taken = list(islice(items, self.room + 1))
        if len(taken) > self.room:
            self._is_cut = True
            taken.pop()
        self.room -= len(taken)
        return taken

    def children(self, parent: Node | Scheme, offset: int = 0) -> list[Node]:
        return self.take(self.store.children(parent, offset, self.room + 1))

    def finished(self, answer: Json) -> Json:
        return answer | filled({"truncated": self._is_cut or None})

    def label(self, node: Node) -> str:
        """One in another language than the wanted one says so, as in `Briefe (de)`."""
        if node.language == self.language:
            return self.context.short(node.label)
        return self.name(self.store.entry(node).concept.labels) or self.context.short(node.label)

    def name(self, labels: Labels) -> str:
        if (tag := tag_in(labels, self.language)) is not None:
            return self.context.short(labels[tag])
        tag = best_tag(labels, self.main_language)
        return self.context.short(labels.get(tag, "")) + (f" ({tag})" if tag else "")

    def title(self, scheme: Scheme) -> str:
        return in_language(scheme.titles, self.language) or scheme.code

    def named(self, node: Node) -> Json:
        return {"uri": self.uri(node), "prefLabel": self.label(node)}

    def in_tree(self, node: Node, key: str = "prefLabel") -> Json:
        return filled(
            {"uri": self.uri(node), key: self.label(node), "notation": node.notation, "hasChildren": node.children > 0}
        )


def json_route(make: Callable[..., Json]) -> Callable[..., Response]:
    """A view of a function that takes the scope."""

    @wraps(make)
    def route(v: RequestContext, code: str = "", **path: str) -> Response:
        kind = best_format(request.headers.get("Accept", ""), _JSON_TYPES) or "application/json"
        return json_answer(kind, lambda: make(Scope(v, code), **path))

    return route
