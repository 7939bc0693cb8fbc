"""Keeps the statements of all files on disk, and gives out those of one subject with all that hangs on it."""

import sqlite3
from collections import Counter, deque
from collections.abc import Container, Iterator

import msgspec

from indexer.formats.skos.kinds import Kinds
from indexer.formats.skos.resource import Resource
from indexer.shared.findings import Place, Report
from indexer.shared.messages import excerpt, msg
from indexer.shared.model import Triple
from indexer.shared.terms import DCT, OWL, SKOS, SYNTAX, TYPE

MAX_REPEATED = 200
"""What several subjects share is stored with the first, and with each other up to this many statements."""
_SHOWN = 5
_POINTING_BACK = {SYNTAX + "subject", OWL + "annotatedSource", DCT + "subject"}
_encode = msgspec.msgpack.Encoder().encode
_decode = msgspec.msgpack.Decoder(Resource).decode


class StagedResources:
    def __init__(self, db: sqlite3.Connection) -> None:
        self.kinds = Kinds()
        self.subjects: dict[str, str] = {}
        """The first file of each, in the order of the input. It is empty for one that is only mentioned."""
        self._db = db
        self._sizes: dict[str, int] = {}  # of those given out
        self._internal_properties: set[str] = set()
        self._internal: set[str] = set()
        self._pointing: dict[str, list[str]] = {}
        db.executescript("CREATE TABLE resource (uri TEXT, data BLOB); CREATE INDEX resource_uri ON resource (uri);")

    def add(self, resource: Resource) -> None:
        self._db.execute("INSERT INTO resource VALUES (?, ?)", (resource.uri, _encode(resource)))
        self.subjects[resource.uri] = self.subjects.get(resource.uri) or ("" if resource.is_mention else resource.file)
        if not resource.is_mention:
            self.kinds.note(resource)

    def __iter__(self) -> Iterator[Resource]:
        return (_decode(data) for (data,) in self._db.execute("SELECT data FROM resource"))

    def withhold_editorial_notes(self, main: Container[str], report: Report) -> None:
        """Also those of a narrower property, the nodes of structured ones, and reified ones."""
        properties = self._internal_properties = self.kinds.family(SKOS + "editorialNote")
        counts: Counter[str] = Counter()
        waiting: list[str] = []
        for resource in self:
            for triple in resource.statements:
                if triple.property in properties:
                    counts[resource.file] += 1
                    report.withheld.add_text(triple.value if triple.kind else "")
                    waiting += [] if triple.kind else [triple.value]
                elif triple.property in (SYNTAX + "predicate", OWL + "annotatedProperty"):
                    waiting += [resource.uri] if triple.value in properties else []
                elif triple.property in _POINTING_BACK and resource.uri not in main and not triple.kind:
                    self._pointing.setdefault(triple.value, []).append(resource.uri)
        while waiting:
            if (node := waiting.pop()) not in self._internal and node not in main and node in self.subjects:
                self._internal.add(node)
                waiting += [triple.value for each in self._parts(node) for triple in each.statements if triple.is_blank]
        for file, count in counts.items():
            report.passed_over["internal"]["skos:editorialNote"] += count
            report.add("internal-content", Place(file), msg("editorial-notes-internal", count))

    def own(self, uri: str) -> Resource:
        """What all files say of it, and may be published."""
        parts = sorted(self._parts(uri), key=lambda part: part.is_mention)
        statements: list[Triple] = []
        for part in parts:
            known = {(triple.property, triple.kind) for triple in statements} if part.is_mention else set()
            statements += [
                each for each in part.statements if each.property == TYPE or (each.property, each.kind) not in known
            ]
        public = [triple for triple in dict.fromkeys(statements) if triple.property not in self._internal_properties]
        return Resource(uri, parts[0].file, parts[0].line, public) if parts else Resource(uri, "")

    def whole(self, uri: str, main: Container[str]) -> Resource:
        """With what is said of the subjects that it leads to, other than the `main` ones and its classes."""
        resource = self.own(uri)
        self._sizes[uri] = len(resource.statements)
        seen, room = {uri}, MAX_REPEATED
        waiting = deque([*_values(resource.statements), *self._pointing.get(uri, ())])
        while waiting:
            node = waiting.popleft()
            if node in seen or node in main or node not in self.subjects or node in self._internal:
                continue
            seen.add(node)
            if node in self._sizes:
                if self._sizes[node] > room:
                    continue
                room -= self._sizes[node]
            statements = self.own(node).statements
            self._sizes[node] = len(statements)
            resource.statements += statements
            waiting += _values(statements)
        return resource

    def report_the_rest(self, report: Report) -> None:
        left: dict[str, list[str]] = {}
        for uri, file in self.subjects.items():
            if file and uri not in self._sizes and uri not in self._internal:
                left.setdefault(file, []).append(uri)
        for file, uris in left.items():
            count = sum(len(self.own(uri).statements) for uri in uris)
            uris.sort(key=lambda uri: (uri.startswith("_:"), uri))
            names = ", ".join(excerpt(uri, 200) for uri in uris[:_SHOWN]) + (", …" if uris[_SHOWN:] else "")
            report.add("left-out-statement", Place(file), msg("other-subjects-left-out", count, len(uris), names))

    def _parts(self, uri: str) -> list[Resource]:
        rows = self._db.execute("SELECT data FROM resource WHERE uri = ? ORDER BY rowid", (uri,))
        return [_decode(data) for (data,) in rows]


def _values(statements: list[Triple]) -> list[str]:
    return sorted(each.value for each in statements if not each.kind and (each.property != TYPE or each.is_blank))
