"""No word that is internal or redacted is public, after any order of events. TEST_SEQUENCES=40 is the long version."""

from functools import partial

import pytest

from tests.privacy.archive import FORMATS, Archive, shown
from tests.privacy.sequences import run_sequences


class Events:
    def __init__(self, folder, random, format):
        archive = self.archive = Archive(folder, format)
        archive.index()
        for _ in range(3):
            archive.add(archive.add(archive.add()), is_title=True)
        archive.index()
        self.random, self.secret = random, set()
        self.removed = set()
        """Taken out in another way. A rollback asks for these again."""
        self.redacted = []
        self.events = [self.add, self.delete, self.mark, self.roll_back, self.redact, self.index]
        self.events += [self.rename, partial(self.rename, to_nobody=True)]

    def finish(self):
        assert shown(self.secret | self.removed, self.archive.exported()) == []

    def either(self):
        return self.random.random() < 0.5

    def pick(self, among):
        things = [each for each in among if self.archive.kept not in each.lineage()]
        return self.random.choice(things) if things else None

    def is_open(self, thing):
        return thing and not any(each.internal or each in self.redacted for each in thing.lineage())

    def names(self, root):
        return {name for thing in self.archive.branch(root) for name in thing.names}

    def add(self):
        parent = self.pick(each for each in self.archive.things if not each.is_title)
        thing = self.archive.add(parent, is_title=bool(parent) and self.either())
        if not self.is_open(thing):
            self.secret.add(thing.name)
        self.index()

    def rename(self, to_nobody=False):
        if thing := self.pick(filter(self.is_open, self.archive.listed())):
            if to_nobody:
                self.removed |= set(thing.names)
                thing.name = f"N.N. {thing.number}"
            else:
                self.archive.rename(thing)
            self.index(may_update="table" not in self.archive.format)

    def delete(self):
        thing = self.pick(self.archive.things)
        thing.deleted = True
        if self.archive.format.startswith("ead"):
            self.removed |= self.names(thing)
        self.index(may_update=False)

    def mark(self):
        """Also what was deleted."""
        format, is_pica = self.archive.format, self.archive.format == "pica"
        thing = self.pick(
            each for each in self.archive.things if self.is_open(each) and not (is_pica and each.is_title)
        )
        if not thing or format == "skos":
            return
        thing.internal = True
        for each in (*thing.lineage(), *self.archive.branch(thing)):
            if each.deleted:
                self.removed -= self.names(each)
            each.deleted = False
        marked = [each for each in self.archive.branch(thing) if not (is_pica and each.is_title)]
        (self.removed if is_pica else self.secret).update(each.name for each in marked if each.name in each.names)
        self.index(may_update=not is_pica)

    def index(self, may_update=True):
        self.archive.index(*["--update"] * (may_update and self.either()))

    def roll_back(self):
        to = ["--to", self.random.choice(self.archive.directory.listing().newest_first)]
        if self.archive.run("rollback", *to * self.either(), status=None).exit_code == 0:
            self.removed.clear()

    def redact(self):
        published, option = self.archive.published(), self.random.choice([[], ["--purge"], ["--past"]])
        if thing := self.pick(each for each in self.archive.things if each.name in published):
            self.archive.run("redact", published[thing.name], *option)
            current = [each for each in self.archive.branch(thing) if each.name in published]
            self.secret |= {name for each in current for name in each.names if name != each.name}
            if option != ["--past"]:
                self.secret |= {each.name for each in current if each.name in each.names}
                self.redacted.append(thing)
                assert self.archive.running.get(published[thing.name]).status_code == 410

    def check(self):
        assert shown(self.secret | self.removed, self.archive.everything()) == []
        assert self.archive.kept.name in self.archive.published()


@pytest.mark.parametrize("format", FORMATS)
def test_no_secret_word_is_public(tmp_path, format):
    run_sequences(Events, tmp_path, format)
