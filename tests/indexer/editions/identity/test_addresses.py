"""No address ever leads to another thing, whatever happens to the input.

The test knows each thing by the titles that it has had. TEST_SEQUENCES=40 is the long version.
"""

import re
from contextlib import closing
from copy import deepcopy
from dataclasses import dataclass, field
from functools import partial
from itertools import count
from uuid import UUID

import pytest

from indexer.editions.folder.directory import DataDirectory
from indexer.editions.job import IndexJob
from indexer.editions.manifest import RECORDS
from indexer.editions.publish import publish, roll_back
from indexer.editions.store import Store
from indexer.loading import Input
from indexer.shared.findings import Report
from tests.finding_aids import c, ead
from tests.privacy.marc import classification, collection
from tests.privacy.sequences import run_sequences


@dataclass(eq=False)
class Thing:
    marker: int
    label: str
    number: str
    parts: list = field(default_factory=list)
    is_group: bool = False

    @property
    def year(self):
        return 1800 + self.marker


def walk(thing):
    for part in thing.parts:
        yield part, thing
        yield from walk(part)


def finding_aid(ids, with_numbers):
    def write(root, run):
        refs = count(1)

        def component(thing):
            ref = next(refs)
            id = {"ref": f"ref{ref}", "uuid": str(UUID(int=run << 32 | thing.marker)), "none": ""}[ids]
            did = f"<unitid>{thing.number}</unitid>" * with_numbers + f"<unitdate>{thing.year}</unitdate>"
            level = "series" if thing.is_group else "file"
            return c(thing.label, *map(component, thing.parts), level=level, did=did, **({"id": id} if id else {}))

        return ead(*map(component, root.parts), id=f"A{run}")

    return write


def table(with_ids, with_dates=True):
    def write(root, run):
        rows = {thing: row for row, (thing, _) in enumerate(walk(root), 1)}
        key = (lambda thing: rows.get(thing, "")) if with_ids else (lambda thing: thing.number)
        lines = [
            f"{key(thing)};{thing.label};{key(parent)};{thing.year if with_dates else ''}"
            for thing, parent in walk(root)
        ]
        return "\n".join([f"{'ID' if with_ids else 'Notation'};Bezeichnung;Oberbegriff;Laufzeit", *lines]) + "\n"

    return write


def list_of_files(root, run):
    rows = [f"{group.label};{each.number};{each.label};{each.year}" for group in root.parts for each in group.parts]
    return "\n".join(["Klassifikation;Signatur;Titel;Laufzeit", *rows]) + "\n"


def typed(root, run):
    return "\n".join(
        f"005 Tq\n011 xe\n153 $a{thing.number}$j{thing.label}\n677 Seit {thing.year}\n"
        + f"553 $a{parent.number}$4nueb\n" * bool(parent.number)
        for thing, parent in walk(root)
    )


def marc(root, run):
    return collection(
        classification(thing.number, thing.label, parent.number, note=f"Seit {thing.year}")
        for thing, parent in walk(root)
    )


def with_ppns(root, run):
    return "\n".join(
        f"002@ $0Tq\n003@ $0{thing.marker}\n008A $axe\n045A $a{thing.number}$j{thing.label}\n"
        + f"045C $9{parent.marker}$4nueb\n" * bool(parent.number)
        if thing.is_group or not parent.number
        else f"002@ $0Aa\n003@ $0{thing.marker}\n021A $a{thing.label}\n045P $9{parent.marker}\n"
        for thing, parent in walk(root)
    )


def skos(root, run):
    return "@prefix s: <http://www.w3.org/2004/02/skos/core#> . @prefix : <http://example.org/c/> .\n" + "".join(
        f':{thing.marker} a s:Concept; s:inScheme :s; s:notation "{thing.number}"; s:prefLabel "{thing.label}"@de'
        + f"; s:broader :{parent.marker}" * bool(parent.number)
        + " .\n"
        for thing, parent in walk(root)
    )


FORMATS = {
    "refs.xml": finding_aid("ref", with_numbers=False),
    "refs-and-numbers.xml": finding_aid("ref", with_numbers=True),
    "uuids.xml": finding_aid("uuid", with_numbers=True),
    "no-ids.xml": finding_aid("none", with_numbers=False),
    "notations.csv": table(with_ids=False),
    "bare.csv": table(with_ids=False, with_dates=False),
    "row-numbers.csv": table(with_ids=True),
    "files.csv": list_of_files,
    "typed.txt": typed,
    "numbers.marcxml": marc,
    "ppns.pica": with_ppns,
    "uris.ttl": skos,
}
KINDS = ["insert", "rename", "reorder", "move", "delete", "replace", "renumber"]


class Archive:
    """Each event makes some changes and publishes them, or rolls back."""

    def __init__(self, folder, random, name):
        self.name, self.random = name, random
        self.data, self.fresh, self.run = folder / "data", count(1), 0
        self.events = [*(partial(self.index, kind) for kind in KINDS), self.rollback]
        self.markers, self.meanings, self.states = {}, {}, []
        self.root = Thing(0, "", "")
        for _ in range(3):
            self.root.parts.append(group := self.new(is_group=True))
            group.parts += [self.new(), self.new()]
        self.publish()

    def new(self, is_group=False):
        marker = next(self.fresh)
        thing = Thing(marker, "", f"N{marker}", is_group=is_group)
        self.name_anew(thing)
        return thing

    def name_anew(self, thing):
        thing.label = f"Sache {next(self.fresh)}"
        self.markers[thing.label] = thing.marker

    def change(self, kind, first, second):
        placed = list(walk(self.root))
        groups = [thing for thing, _ in placed if thing.is_group]
        (thing, parent), group = placed[first % len(placed)], groups[second % len(groups)]
        if kind == "insert":
            group.parts.insert(first % 3, self.new())
        elif kind == "rename":
            self.name_anew(thing)
        elif kind == "reorder":
            parent.parts.reverse()
        elif kind == "move" and not thing.is_group and parent.parts[1:]:
            parent.parts.remove(thing)
            group.parts.insert(0, thing)
        elif kind == "delete" and parent.parts[1:] and not (thing.is_group and len(groups) < 3):
            parent.parts.remove(thing)
        elif kind == "replace" and not thing.is_group:
            parent.parts[parent.parts.index(thing)] = successor = self.new()
            successor.number = thing.number
        elif kind == "renumber":
            for number, (each, _) in enumerate(placed, 1):
                each.number = f"N{number}"
            self.run += 1  # and with it the eadid and all UUIDs

    def index(self, kind):
        """With up to two other changes."""
        random = self.random
        changes = [kind, *random.choices(KINDS, k=random.randrange(3))]
        if self.name == "bare.csv" and {"delete", "replace"} & set(changes):
            changes = ["delete"]  # with nothing but a title, one in the place of another is a renaming
        elif self.name == "bare.csv" and "rename" in changes:
            changes = [each for each in changes if each not in ("insert", "move")]
        before, live = {thing.marker for thing, _ in walk(self.root)}, self.addresses()
        for each in changes:
            self.change(each, random.randrange(100), random.randrange(100))
        # An update cannot say that a row or class has gone.
        may_update = {"delete", "replace"}.isdisjoint(changes) or self.name.endswith(".xml")
        report = self.publish(update=may_update and random.random() < 0.5)
        if "rename" not in changes or (len(changes) == 1 and self.name != "no-ids.xml"):
            staying = before & {thing.marker for thing, _ in walk(self.root)}
            now = self.addresses()
            lost = staying - {marker for id, marker in live.items() if now.get(id) == marker}
            if {"move", "renumber"} <= set(changes):  # title and dates alone do not tell, so it is a finding
                said = " ".join(each.message for each in report.findings)
                lost -= {marker for id, marker in live.items() if id in said}
            assert not lost, changes

    def rollback(self):
        if len(DataDirectory(self.data).names()) < 2:
            return
        name = roll_back(self.data, None).name
        self.root, self.run = deepcopy(dict(self.states)[name])

    def publish(self, update=False):
        file = self.data.with_name(self.name)
        file.write_text(FORMATS[self.name](self.root, self.run), encoding="utf-8")
        report = Report()
        outcome = publish(IndexJob(Input([str(file)]), self.data, update=update, force=True), report)
        self.states.append((outcome.manifest.name, deepcopy((self.root, self.run))))
        published = list(self.addresses().values())
        assert set(published) >= {thing.marker for thing, _ in walk(self.root)}
        if not update or self.name.endswith(".xml"):
            assert len(published) == len(list(walk(self.root)))
        return report

    def addresses(self):
        with closing(Store(DataDirectory(self.data).live() / RECORDS)) as store:
            labels = {node.id: node.label for node in store.nodes()}
            labels |= {title.id: title.title for title in store.titles.by_id()}
        return {id: self.markers[label] for id, label in labels.items() if re.fullmatch(r"Sache \d+", label)}

    def check(self):
        for id, marker in self.addresses().items():
            assert self.meanings.setdefault(id, marker) == marker


@pytest.mark.parametrize("name", FORMATS)
def test_no_address_leads_to_another_thing(tmp_path, name):
    run_sequences(Archive, tmp_path, name)
