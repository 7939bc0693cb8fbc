"""No word that is internal or redacted is public, after any order of events. TEST_SEQUENCES=40 is the long version."""

import os
import shutil
import tempfile
from pathlib import Path

import pytest
from hypothesis import Phase, seed, settings
from hypothesis import strategies as st
from hypothesis.stateful import RuleBasedStateMachine, invariant, precondition, rule, run_state_machine_as_test

from tests.privacy.archive import FORMATS, Archive, shown

SEQUENCES = int(os.environ.get("TEST_SEQUENCES", "2"))
ANY, EITHER = st.integers(0, 30), st.booleans()


class Events(RuleBasedStateMachine):
    def __init__(self, format):
        super().__init__()
        archive = self.archive = Archive(Path(tempfile.mkdtemp()), format)
        archive.index()
        for _ in range(2):
            archive.add(archive.add(archive.add()), is_title=True)
        archive.index()
        self.secret = set()
        self.removed = set()
        """Taken out in another way. A rollback asks for these again."""
        self.redacted = []

    def teardown(self):
        try:
            assert shown(self.secret | self.removed, self.archive.exported()) == []
        finally:
            shutil.rmtree(self.archive.folder)

    def pick(self, number, among=None):
        things = [each for each in among or self.archive.things if self.archive.kept not in each.lineage()]
        return things[number % len(things)] if things else None

    def is_open(self, thing):
        return thing and not any(each.internal or each in self.redacted for each in thing.lineage())

    def names(self, root):
        return {name for thing in self.archive.branch(root) for name in thing.names}

    @rule(number=ANY, is_title=EITHER, update=EITHER)
    def add(self, number, is_title, update):
        parent = self.pick(number, [each for each in self.archive.things if not each.is_title])
        thing = self.archive.add(parent, is_title)
        if not self.is_open(thing):
            self.secret.add(thing.name)
        self.index(update)

    @rule(number=ANY, update=EITHER, to_nobody=EITHER)
    def rename(self, number, update, to_nobody):
        if self.is_open(thing := self.pick(number, self.archive.listed())):
            if to_nobody:
                self.removed |= set(thing.names)
                thing.name = f"N.N. {thing.number}"
            else:
                self.archive.rename(thing)
            self.index(update and "table" not in self.archive.format)

    @rule(number=ANY)
    def delete(self, number):
        thing = self.pick(number)
        thing.deleted = True
        if self.archive.format.startswith("ead"):
            self.removed |= self.names(thing)
        self.index(update=False)

    @precondition(lambda self: self.archive.format != "skos")
    @rule(number=ANY, update=EITHER)
    def mark(self, number, update):
        """Also what was deleted."""
        thing, is_pica = self.pick(number), self.archive.format == "pica"
        if not self.is_open(thing) or (is_pica and thing.is_title):
            return
        thing.internal = True
        for each in (*thing.lineage(), *self.archive.branch(thing)):
            if each.deleted:
                self.removed -= self.names(each)
            each.deleted = False
        marked = [each for each in self.archive.branch(thing) if not (is_pica and each.is_title)]
        (self.removed if is_pica else self.secret).update(each.name for each in marked if each.name in each.names)
        self.index(update and not is_pica)

    @rule(update=EITHER)
    def index(self, update):
        self.archive.index(*["--update"] * update)

    @rule(number=ANY, to_any=EITHER)
    def roll_back(self, number, to_any):
        kept = self.archive.directory.listing().newest_first
        if self.archive.run("rollback", *["--to", kept[number % len(kept)]] * to_any, status=None).exit_code == 0:
            self.removed.clear()

    @rule(number=ANY, option=st.sampled_from([[], ["--purge"], ["--past"]]))
    def redact(self, number, option):
        published = self.archive.published()
        if thing := self.pick(number, [each for each in self.archive.things if each.name in published]):
            self.archive.run("redact", published[thing.name], *option)
            current = [each for each in self.archive.branch(thing) if each.name in published]
            self.secret |= {name for each in current for name in each.names if name != each.name}
            if option != ["--past"]:
                self.secret |= {each.name for each in current if each.name in each.names}
                self.redacted.append(thing)
                assert self.archive.running.get(published[thing.name]).status_code == 410

    @invariant()
    def nothing_shows(self):
        assert shown(self.secret | self.removed, self.archive.everything()) == []
        assert self.archive.kept.name in self.archive.published()


@pytest.mark.parametrize("format", FORMATS)
def test_no_secret_word_is_public(format):
    machine = seed(list(FORMATS).index(format))(lambda: Events(format))
    limits = settings(max_examples=SEQUENCES, stateful_step_count=12, phases=[Phase.generate])
    run_state_machine_as_test(machine, settings=limits)
