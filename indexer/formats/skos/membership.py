"""Finds the schemes of each concept, also of one that names none."""

from collections import deque
from collections.abc import Callable, Container, Iterable

from indexer.formats.skos.groups import NAMESPACES
from indexer.formats.skos.resource import Resource
from indexer.shared.ids import split_uri
from indexer.shared.terms import SKOS

_NAMING = (SKOS + "inScheme", SKOS + "topConceptOf")


class Membership:
    def __init__(
        self,
        resources: Iterable[Resource],
        concepts: set[str],
        schemes: dict[str, str],
        hierarchy: Container[str],
        published: Callable[[str], list[str]],
    ) -> None:
        """`schemes` gives the file that describes each, if any. `hierarchy` has the properties that lead up or down.

        `published` gives a concept's schemes so far. `resources` may be walked twice.
        """
        self._files, self._hierarchy = schemes, hierarchy
        self._stated: dict[str, tuple[str, ...]] = {}
        self._spaces: dict[str, set[str]] = {}
        self._in_file: dict[str, list[str]] = {}
        for scheme, file in schemes.items():
            self._in_file.setdefault(file, []).append(scheme)
            for space in (scheme, f"{scheme}/", f"{scheme}#", split_uri(scheme)[0]):
                self._spaces.setdefault(space, set()).add(scheme)
        for resource in resources:
            for triple in resource.statements:
                if triple.property in _NAMING and triple.value in schemes and not triple.kind:
                    self._state(resource.uri, triple.value)
                elif triple.property == SKOS + "hasTopConcept" and resource.uri in schemes:
                    self._state(triple.value, resource.uri)
                elif triple.property in NAMESPACES and resource.uri in schemes:
                    self._spaces.setdefault(triple.value, set()).add(resource.uri)
        if lacking := concepts - self._stated.keys():
            self._inherit(resources, lacking, published)

    def of(self, uri: str, file: str) -> list[str]:
        """Those of its own file first. With no sign of any, the namespace of its URI is the scheme."""
        namespace = split_uri(uri)[0]
        candidates = (self._in_file.get(file, []), self._spaces.get(namespace, set()))
        found = self._stated.get(uri) or next((each for each in candidates if len(each) == 1), [namespace])
        return sorted(found, key=lambda scheme: (self._files.get(scheme) != file, not self._files.get(scheme), scheme))

    def _state(self, uri: str, scheme: str) -> None:
        if scheme not in (known := self._stated.get(uri, ())):
            self._stated[uri] = (*known, scheme)

    def _inherit(self, resources: Iterable[Resource], lacking: set[str], published: Callable[[str], list[str]]) -> None:
        """From the nearest concept above or below that has a scheme."""
        near: dict[str, list[str]] = {}
        for resource in resources:
            for triple in resource.statements:
                if triple.property in self._hierarchy and not triple.kind:
                    for one, other in ((resource.uri, triple.value), (triple.value, resource.uri)):
                        if other in lacking:
                            near.setdefault(one, []).append(other)
        for uri in (lacking | near.keys()) - self._stated.keys():
            if schemes := published(uri):
                self._stated[uri] = tuple(schemes)
        waiting = deque(sorted(near.keys() & self._stated.keys()))
        while waiting:
            for other in sorted(near.get(uri := waiting.popleft(), ())):
                if other not in self._stated:
                    self._stated[other] = self._stated[uri]
                    waiting.append(other)
