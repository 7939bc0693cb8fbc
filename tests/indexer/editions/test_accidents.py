"""Any sequence of runs, rollbacks, kills and damage keeps every URI, and loses no edition unaccounted.

TEST_ACCIDENTS=200 gives the long version.
"""

import os
import shutil
import tempfile
from pathlib import Path
from unittest import mock

from hypothesis import settings
from hypothesis import strategies as st
from hypothesis.stateful import RuleBasedStateMachine, initialize, invariant, rule

import tektonik
from indexer.editions.folder.directory import KEPT, DataDirectory
from tests.indexer.editions.test_damage import DAMAGE
from tests.support import run, tq, write

IDS = range(1, 9)
FATES = st.sampled_from(["live", "live", "withdrawn", "merged"])
INPUTS = st.dictionaries(st.sampled_from(IDS), st.tuples(FATES, st.sampled_from(IDS)), max_size=5)
KILLS = st.none() | st.integers(0, 24)


def record(id, status, other):
    if status == "live":
        return tq(id, f"Mappe {other}", under=100)
    return f"002@ $0Tq\n003@ $0{id}\n" + ("008@ $ad\n" if status == "withdrawn" else f"008@ $au\n039I $9{other}\n")


class DataFolder(RuleBasedStateMachine):
    def __init__(self):
        super().__init__()
        self.work = Path(tempfile.mkdtemp())
        self.directory = DataDirectory(self.work / "data")
        self.public = set()
        self.harmed = set()

    def teardown(self):
        shutil.rmtree(self.work)

    def command(self, *arguments, kill=None):
        """A kill leaves the folder as it is before one of the run's steps on the disk."""
        directory, steps, left = self.directory, [], self.work / "left"
        before, listed = set(directory.present()), directory.listing()
        unlisted = directory.unlisted()

        def watched(step):
            def call(*given, **options):
                if len(steps) == kill:
                    steps.append(step)
                    shutil.copytree(directory.folder, left, ignore=shutil.ignore_patterns(".tmp*"))
                steps.append(step)
                return step(*given, **options)

            return call

        with mock.patch.multiple(
            Path, **{name: watched(getattr(Path, name)) for name in ("replace", "unlink", "touch")}
        ):
            result = run(*arguments, "--data", directory.folder)
        if left.exists():
            shutil.rmtree(directory.folder)
            left.rename(directory.folder)

        lost = (before - set(directory.present())) & {*listed.newest_first, *unlisted}
        if directory.names()[:1] == listed.names[:1] or arguments[0] == "rollback":
            assert not lost
        sound = [name for name in listed.names if name not in self.harmed]
        assert lost.isdisjoint([*sound[: KEPT - 1], *unlisted])
        return result

    @initialize()
    def first(self):
        assert self.command("index", write(self.work, tq(100, "Nachlass"), tq(1, "Mappe"))).exit_code == 0

    @rule(given=INPUTS, kill=KILLS)
    def index(self, given, kill):
        file = write(self.work, tq(100, "Nachlass"), *(record(id, *each) for id, each in given.items()))
        assert self.command("index", file, "--force", kill=kill).exit_code == 0

    @rule(given=INPUTS, kill=KILLS)
    def update(self, given, kill):
        file = write(self.work, tq(100, "Nachlass"), *(record(id, *each) for id, each in given.items()))
        is_harmed = self.directory.names()[0] in self.harmed
        assert self.command("index", file, "--update", "--force", kill=kill).exit_code == 0 or is_harmed

    @rule(to=st.none() | st.integers(0, 5), kill=KILLS)
    def rollback(self, to, kill):
        kept = self.directory.listing().newest_first
        self.command("rollback", *([] if to is None else ["--to", kept[to % len(kept)]]), kill=kill)

    @rule(which=st.integers(0, 5), kind=st.sampled_from(sorted(DAMAGE)))
    def damage_an_edition(self, which, kind):
        sound = [name for name in self.directory.listing().newest_first if name not in self.harmed]
        if sound:
            self.harmed.add(name := sound[which % len(sound)])
            DAMAGE[kind](self.directory.path(name))

    @rule(content=st.sampled_from([None, b"", b"\x00\xff"]))
    def damage_the_list(self, content):
        self.directory.pointer.unlink(missing_ok=True) if content is None else self.directory.pointer.write_bytes(
            content
        )

    @invariant()
    def no_uri_rots(self):
        try:
            client = tektonik.create_app(self.directory.folder).test_client()
        except tektonik.TektonikError:
            assert self.harmed.issuperset(self.directory.names())
            return
        answers = {id: client.get(f"/record/{id}.nt", follow_redirects=True).status_code for id in IDS}
        assert {id: answers[id] for id in self.public if answers[id] not in (200, 410)} == {}
        self.public |= {id for id, status in answers.items() if status == 200}
        assert (client.get("/healthz").status_code == 503) == (self.directory.names()[0] in self.harmed)


TestDataFolder = DataFolder.TestCase
TestDataFolder.settings = settings(max_examples=int(os.environ.get("TEST_ACCIDENTS", "10")), stateful_step_count=14)
