"""No address ever leads to another thing, whatever happens to the input.

Each thing is known to the test by a marker that Tektonik does not read for recognition. TEKTONIK_TEST_EXAMPLES
makes the run longer.
"""

import os
import re
import tempfile
from contextlib import closing
from copy import deepcopy
from dataclasses import dataclass, field
from itertools import count
from pathlib import Path
from uuid import UUID

import pytest
from hypothesis import HealthCheck, seed, settings
from hypothesis import strategies as st
from hypothesis.stateful import RuleBasedStateMachine, precondition, rule, run_state_machine_as_test

from indexer.editions.folder.directory import DataDirectory
from indexer.editions.job import IndexJob
from indexer.editions.manifest import RECORDS
from indexer.editions.publish import publish, roll_back
from indexer.editions.store import Store
from indexer.loading import Input
from indexer.shared.findings import Report
from tests.finding_aids import c, ead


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


def table(with_ids):
    def write(root, run):
        rows = {thing: row for row, (thing, _) in enumerate(walk(root), 1)}
        key = (lambda thing: rows.get(thing, "")) if with_ids else (lambda thing: thing.number)
        lines = [f"{key(thing)};{thing.label};{key(parent)}" for thing, parent in walk(root)]
        return "\n".join([f"{'ID' if with_ids else 'Notation'};Bezeichnung;Oberbegriff", *lines]) + "\n"

    return write


def list_of_files(root, run):
    rows = [f"{group.label};{each.number};{each.label};{each.year}" for group in root.parts for each in group.parts]
    return "\n".join(["Klassifikation;Signatur;Titel;Laufzeit", *rows]) + "\n"


def typed(root, run):
    return "\n".join(
        f"005 Tq\n011 xe\n153 $a{thing.number}$j{thing.label}\n"
        + f"553 $a{parent.number}$4nueb\n" * bool(parent.number)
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
    "row-numbers.csv": table(with_ids=True),
    "files.csv": list_of_files,
    "typed.txt": typed,
    "ppns.pica": with_ppns,
    "uris.ttl": skos,
}
picks = st.integers(0, 99)


class Archive(RuleBasedStateMachine):
    """Each rule makes some changes and publishes them."""

    def __init__(self, name):
        super().__init__()
        self.name, self.directory = name, tempfile.TemporaryDirectory()
        self.data, self.fresh, self.run = Path(self.directory.name, "data"), count(1), 0
        self.markers, self.meanings, self.states = {}, {}, []
        self.root = Thing(0, "", "")
        for _ in range(3):
            self.root.parts.append(group := self.new(is_group=True))
            group.parts += [self.new(), self.new()]
        self.publish()

    def teardown(self):
        self.directory.cleanup()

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
        elif kind == "renumber":
            for number, (each, _) in enumerate(placed, 1):
                each.number = f"N{number}"
            self.run += 1  # and with it the eadid and all UUIDs

    @rule(
        changes=st.lists(
            st.tuples(st.sampled_from(["insert", "rename", "reorder", "move", "delete", "renumber"]), picks, picks),
            min_size=1,
            max_size=3,
        ),
        update=st.booleans(),
    )
    def index(self, changes, update):
        kinds = {kind for kind, *_ in changes}
        if {"insert", "delete"} <= kinds or {"rename", "delete"} <= kinds:
            changes = [each for each in changes if each[0] != "delete"]  # one in the place of another is a renaming
        before, live = {thing.marker for thing, _ in walk(self.root)}, self.addresses()
        for change in changes:
            self.change(*change)
        # An update cannot say that a row or class has gone.
        self.publish(update and ("delete" not in kinds or self.name.endswith(".xml")))
        if "rename" not in kinds or (len(changes) == 1 and self.name != "no-ids.xml"):
            staying = before & {thing.marker for thing, _ in walk(self.root)}
            now = self.addresses()
            assert {marker for id, marker in live.items() if now.get(id) == marker} >= staying

    @precondition(lambda self: len(DataDirectory(self.data).names()) > 1)
    @rule()
    def rollback(self):
        name = roll_back(self.data, None).name
        self.root, self.run = deepcopy(dict(self.states)[name])
        self.check()

    def publish(self, update=False):
        file = self.data.with_name(self.name)
        file.write_text(FORMATS[self.name](self.root, self.run), encoding="utf-8")
        report = Report()
        outcome = publish(IndexJob(Input([str(file)]), self.data, update=update, force=True), report)
        self.states.append((outcome.manifest.name, deepcopy((self.root, self.run))))
        published = self.check()
        assert set(published) >= {thing.marker for thing, _ in walk(self.root)}
        if not update or self.name.endswith(".xml"):
            assert len(published) == len(list(walk(self.root)))

    def addresses(self):
        with closing(Store(DataDirectory(self.data).live() / RECORDS)) as store:
            labels = {node.id: node.label for node in store.nodes()}
            labels |= {title.id: title.title for title in store.titles.by_id()}
        return {id: self.markers[label] for id, label in labels.items() if re.fullmatch(r"Sache \d+", label)}

    def check(self):
        addresses = self.addresses()
        for id, marker in addresses.items():
            assert self.meanings.setdefault(id, marker) == marker
        return list(addresses.values())


@pytest.mark.parametrize("name", FORMATS)
def test_no_address_leads_to_another_thing(name):
    examples = int(os.environ.get("TEKTONIK_TEST_EXAMPLES", 2))
    options = settings(
        max_examples=examples, stateful_step_count=6, deadline=None, database=None, suppress_health_check=HealthCheck
    )
    run_state_machine_as_test(seed(22)(lambda: Archive(name)), settings=options)
