"""A made-up archive that can be written in every format, and all that a data folder makes public of it."""

import gzip
import io
from contextlib import closing
from dataclasses import dataclass, field
from functools import cached_property

import requests
from openpyxl import Workbook

from indexer.editions.folder.directory import DataDirectory
from indexer.editions.manifest import RECORDS, read_manifest
from indexer.editions.store import Store
from publisher.app import make_app
from publisher.options import ServerOptions
from tests.finding_aids import c, ead
from tests.privacy.marc import classification, collection
from tests.support import BASE, run, tq

ROUTES = ["/", "/changes", "/changes.atom", "/search.json?size=100", "/dump.nt", "/entities", "/sitemap.xml"]


@dataclass
class Thing:
    number: int
    name: str
    parent: "Thing | None" = None
    is_title: bool = False
    internal: bool = False
    deleted: bool = False
    names: list[str] = field(default_factory=list)  # all that it has had

    def lineage(self):
        return [self, *(self.parent.lineage() if self.parent else ())]


def pica(things):
    """A record is marked as PICA can: deleted, with a neutral label. A link spells out its target."""

    def record(thing):
        if any(each.internal for each in thing.lineage()):
            return "" if thing.is_title else tq(thing.number, "Satz 1", "008@ $ad")
        if thing.is_title:
            fields = [f"021A $a{thing.name}", f"028A $911854023{thing.number}$8{thing.name}"]
            return "\n".join(["002@ $0Aa", f"003@ $0{thing.number}", *fields, f"045P $9{thing.parent.number}\n"])
        link = [f"045C $9{thing.parent.number}$j{thing.parent.name}$4nueb"] if thing.parent else []
        return tq(thing.number, thing.name, *link)

    return "\n".join(map(record, things))


def marc(things):
    """Marked as in PICA. All are classes, and none has a lasting id."""

    def record(thing):
        if any(each.internal for each in thing.lineage()):
            return classification(f"A {thing.number}", "Satz 1", internal=thing.name, is_deleted=True)
        return classification(f"A {thing.number}", thing.name, f"A {thing.parent.number}" if thing.parent else "")

    return collection(map(record, things))


def skos(things):
    lines = ["@prefix skos: <http://www.w3.org/2004/02/skos/core#> . @prefix : <https://example.com/v/> ."]
    for thing in things:
        place = f"skos:broader :c{thing.parent.number}" if thing.parent else "skos:topConceptOf :scheme"
        lines.append(
            f':c{thing.number} a skos:Concept; skos:inScheme :scheme; skos:prefLabel "{thing.name}"@de; {place} .'
        )
    return "\n".join(lines)


def finding_aid(things, id=lambda thing, at: f"0123456789abcdef0123{thing.number}"):
    def below(parent):
        for at, thing in enumerate(things):
            if thing.parent is parent:
                marks = ({"id": id(thing, at)} if id else {}) | ({"audience": "internal"} if thing.internal else {})
                if thing.is_title:
                    yield c(thing.name, did=f"<unitid>A {thing.number}</unitid>", **marks)
                else:
                    yield c(thing.name, *below(thing), level="series", **marks)

    return ead(*below(None))


def classification_table(things):
    rows = (
        f"{each.number};{each.name};{each.parent.number if each.parent else ''};{'x' * each.internal}"
        for each in things
    )
    return "\n".join(["ID;Benennung;Übergeordnet;Intern", *rows, ""])


def finding_aid_table(things):
    def rows(parent):
        for thing in things:
            if thing.parent is parent:
                level, above = "Akte" if thing.is_title else "Serie", f"A {parent.number}" if parent else ""
                yield f"A {thing.number};{thing.name};{above};{level};{'x' * thing.internal}"
                yield from rows(thing)

    return "\n".join(["Signatur;Titel;Übergeordnet;Verzeichnungsstufe;Intern", *rows(None), ""])


def workbook(things):
    """A row of an even number is marked by hiding it."""
    book, file = Workbook(), io.BytesIO()
    for at, line in enumerate(finding_aid_table(things).splitlines(), 1):
        *cells, mark = line.split(";")
        book.active.row_dimensions[at].hidden = is_hidden = mark == "x" and int(cells[0][2:]) % 2 == 0
        book.active.append([*cells, "" if is_hidden else mark])
    book.save(file)
    return file.getvalue()


FORMATS = {
    "pica": ("a.pica", pica),
    "skos": ("a.ttl", skos),
    "ead": ("a.xml", finding_aid),
    "ead with counted ids": ("a.xml", lambda things: finding_aid(things[::-1], lambda thing, at: f"ref{at}")),
    "ead without ids": ("a.xml", lambda things: finding_aid(things, None)),
    "classification table": ("a.csv", classification_table),
    "finding aid table": ("a.csv", finding_aid_table),
    "table in a workbook": ("a.xlsx", workbook),
    "marc": ("a.xml", marc),
}


class Archive:
    def __init__(self, folder, format="pica", cluster=None):
        self.folder, self.data, self.format, self.cluster = folder, folder / "data", format, cluster
        self.directory = DataDirectory(self.data)
        self.things, self.paths, self._words = [], set(), 0
        self.options = ["--data", self.data]
        if cluster:
            self.options += ["--elasticsearch", cluster.urls, "--elasticsearch-prefix", cluster.prefix]
        self.kept = self.add()
        self.add(self.kept, is_title=True)

    def add(self, parent=None, is_title=False):
        self.things.append(Thing(len(self.things) + 100, "", parent, is_title))
        return self.rename(self.things[-1])

    def rename(self, thing):
        """To a word that nothing else has."""
        self._words += 1
        thing.name = f"Wort{chr(97 + self._words // 26)}{chr(97 + self._words % 26)}q"
        thing.names.append(thing.name)
        return thing

    def branch(self, root):
        return [thing for thing in self.things if any(each is root for each in thing.lineage())]

    def listed(self):
        return [thing for thing in self.things if not any(each.deleted for each in thing.lineage())]

    def run(self, *arguments, status=0):
        result = run(*arguments, *self.options)
        assert status is None or result.exit_code == status, result.stderr
        return result

    def index(self, *options):
        name, write = FORMATS[self.format]
        written = write(self.listed())
        (self.folder / name).write_bytes(written.encode() if isinstance(written, str) else written)
        result = self.run("index", self.folder / name, "--force", "--base-url", BASE, *options)
        self.paths |= set(self.published().values())
        return result

    def published(self):
        """The path of each record and title, by its name."""
        with closing(Store(self.directory.live() / RECORDS)) as store:
            titles = {title.title: f"/title/{title.id}" for title in store.titles.by_id()}
            return titles | {node.label: f"/record/{node.id}" for node in store.nodes()}

    def client(self):
        return make_app(ServerOptions(self.data, cluster=self.cluster)).test_client()

    @cached_property
    def running(self):
        return self.client()

    def everything(self):
        """The answers of the site, and every byte of its edition, its ledger and its index."""
        client, live = self.running, self.directory.live()
        paths = [*ROUTES, *(path + ending for path in self.paths for ending in ("", ".ttl", "/dump.csv"))]
        answers = {path: client.get(path) for path in paths}
        assert [path for path in self.paths if answers[path].status_code not in (200, 301, 410)] == []
        found = [answer.data for answer in answers.values()]
        found += map(content, [*live.rglob("*"), self.directory.ledger(live.name), *self.data.glob("*.json")])
        if index := read_manifest(live).elasticsearch_index:
            terms = {"fields": "*", "field_statistics": "false"}
            for hit in requests.get(f"{self.cluster.urls}/{index}/_search?size=500").json()["hits"]["hits"]:
                found += [
                    str(hit).encode(),
                    requests.get(f"{self.cluster.urls}/{index}/_termvectors/{hit['_id']}", terms).content,
                ]
        return b"\n".join(found)

    def exported(self):
        """Every byte of an export that is written over the last one."""
        assert run("export", "--data", self.data, "-o", self.folder / "export").exit_code == 0
        return b"\n".join(map(content, (self.folder / "export").rglob("*")))


def content(path):
    data = path.read_bytes() if path.is_file() else b""
    return gzip.decompress(data) if data.startswith(b"\x1f\x8b") else data


def shown(words, data):
    data = data.lower()
    return sorted(word for word in words if word.lower().encode() in data)
