"""Gives each record and title the id under which it was published, and a new one an id that was never used."""

import re
import sqlite3
from collections.abc import Callable, Iterable, Iterator
from itertools import count
from typing import TypeVar

import msgspec

from indexer.editions.comparing.previous import PreviousEditions
from indexer.editions.identity.doubts import doubts
from indexer.editions.identity.marks import COLUMNS, PLACEHOLDERS, Fingerprint, digest, marks_of
from indexer.editions.identity.matching import match
from indexer.editions.identity.past import load_past
from indexer.editions.identity.rewriting import rewrite
from indexer.editions.identity.scopes import Overlap, Scopes
from indexer.shared.findings import Place
from indexer.shared.ids import derived_id
from indexer.shared.messages import msg
from indexer.shared.model import Concept, Description, Scheme, Title
from indexer.staging.store import StagingStore

_Thing = TypeVar("_Thing", Concept, Title)

_ARRIVALS = f"""
    DROP TABLE IF EXISTS arrival; CREATE TABLE arrival ({COLUMNS.replace("source", "source TEXT PRIMARY KEY")});
    DROP TABLE IF EXISTS given; CREATE TABLE given (source TEXT PRIMARY KEY, id TEXT) WITHOUT ROWID;
    DROP TABLE IF EXISTS continued; CREATE TABLE continued (arriving TEXT PRIMARY KEY, published TEXT);
    DROP TABLE IF EXISTS new; DROP TABLE IF EXISTS old; DROP TABLE IF EXISTS renamed;
"""
_OWN = COLUMNS.removeprefix("source, scope, ")
_AMONG_SIBLINGS = """count(*) OVER (PARTITION BY scope, parent, label{0}) > 1 AS has_namesake,
    count(*) OVER (PARTITION BY scope, parent, dates, container, content{0}) = 1 AS has_own_details"""
# An id that is staged, and did not arrive, is that of something that an update keeps, or that has it as its lasting id.
_IS_TAKEN = """(id NOT IN (SELECT source FROM arrival)
    AND (id IN (SELECT id FROM concept) OR id IN (SELECT id FROM title)))"""
_CANDIDATES = f"""
    CREATE TABLE new AS SELECT source, published AS scope, {_OWN}, {_AMONG_SIBLINGS.format("")},
        CASE WHEN parent NOT IN (SELECT source FROM arrival) THEN parent
            ELSE (SELECT id FROM given WHERE source = arrival.parent) END AS home
        FROM arrival JOIN continued ON arriving = scope;
    CREATE TABLE old AS SELECT *, parent AS home, 1 AS may_move, 0 AS is_foreign,
        {_AMONG_SIBLINGS.format(", is_present")}
        FROM identity WHERE (scope IN (SELECT published FROM continued) OR source IN (SELECT source FROM new))
            AND id NOT IN (SELECT id FROM given) AND NOT {_IS_TAKEN};
    CREATE UNIQUE INDEX new_source ON new (source); CREATE INDEX new_parent ON new (parent);
    CREATE UNIQUE INDEX old_id ON old (id);
"""


class IdRegister:
    def __init__(self, staging: StagingStore, previous: PreviousEditions) -> None:
        self._staging, self._db, self._live = staging, staging.db, previous.live
        self._settled: set[str] = set()
        load_past(self._db, previous)
        self._db.execute("CREATE TABLE arrived (id TEXT PRIMARY KEY) WITHOUT ROWID")
        self._db.execute("CREATE TABLE redacted (id TEXT PRIMARY KEY) WITHOUT ROWID")
        redacted = {id for each in previous.redactions.by_id.values() if not each.past for id in each.ids}
        self._db.executemany("INSERT INTO redacted VALUES (?)", [(id,) for id in redacted])
        self._has_past = bool(self._db.execute("SELECT 1 FROM identity").fetchone())

    def find_replaced(self, unresolved: Iterable[Concept | Title]) -> None:
        """An update replaces a finding aid also if that has another identifier now."""
        if not (self._has_past and self._staging.finding_aids):
            return
        self._arrive(marks_of(thing, thing.finding_aid_id, "") for thing in unresolved)
        scopes, replaced = Scopes(self._db), self._staging.finding_aids
        arriving = [scope for scope in scopes.changed if scope not in scopes.published]
        replaced.update(scopes.search(arriving, scopes.published - replaced, replaces=True).values())

    def give_ids(self, is_partial: bool = False) -> None:
        """To all that is staged. With `is_partial`, what it lacks has not left."""
        self._give(lambda _: True, is_partial)

    def give_ids_in_finding_aids(self) -> None:
        """To what was resolved after an update had taken over the rest."""
        if arriving := self._staging.finding_aids - self._settled:
            self._give(lambda thing: thing.finding_aid_id in arriving, is_partial=False)

    def close(self) -> None:
        """Notes what has left, once the staging store has all that stays."""
        staging, db = self._staging, self._db
        is_missing = """is_present AND id NOT IN (SELECT id FROM arrived)
            AND id NOT IN (SELECT id FROM concept) AND id NOT IN (SELECT id FROM title)"""
        if staging.is_update:
            db.execute("CREATE TABLE replaced (scope TEXT PRIMARY KEY)")
            db.executemany("INSERT INTO replaced VALUES (?)", [(id,) for id in staging.finding_aids])
            db.executemany("UPDATE identity SET is_present = 0 WHERE id = ?", [(id,) for id in staging.ended])
            is_missing += " AND scope IN (SELECT scope FROM replaced)"
        db.execute(f"UPDATE identity SET is_present = 0 WHERE {is_missing}")

    def _arrive(self, marks: Iterable[Fingerprint]) -> None:
        self._db.executescript(_ARRIVALS)
        self._db.executemany(f"INSERT OR IGNORE INTO arrival VALUES ({PLACEHOLDERS})", marks)

    def _give(self, is_arriving: Callable[[Description], bool], is_partial: bool) -> None:
        db, outside = self._db, self._outside(is_partial)
        marks = self._marks(is_arriving, is_partial)
        self._arrive(each._replace(parent=outside[each.parent]) if each.parent in outside else each for each in marks)
        if not db.execute("SELECT 1 FROM arrival").fetchone() and not (is_partial and self._has_past):
            return
        schemes: dict[str, str] = {}
        if self._has_past:
            schemes = self._recognise(is_partial)
        else:
            db.execute("INSERT INTO given SELECT source, source FROM arrival")
        db.executescript("""
            CREATE TABLE renamed (source TEXT PRIMARY KEY, id TEXT) WITHOUT ROWID;
            INSERT INTO renamed SELECT * FROM given WHERE source != id;
        """)
        sql = "SELECT source, id FROM renamed JOIN arrival USING (source) WHERE NOT is_title"
        records = outside | dict(db.execute(sql))
        if records or schemes or db.execute("SELECT 1 FROM renamed").fetchone():
            rewrite(self._staging, records, schemes)
        self._remember(schemes)

    def _outside(self, is_partial: bool) -> dict[str, str]:
        """The published ids of the records that the input names by a source id, and does not describe."""
        staging = self._staging
        sql = """SELECT source, id FROM identity WHERE is_present AND source != id AND NOT is_title
            AND source != '' AND source NOT IN (SELECT id FROM concept)"""
        named = {*staging.ended, *staging.report.damage.broken}
        found = dict(self._db.execute(sql)) if named or is_partial else {}
        staging.report.damage.broken.update([found[id] for id in named if id in found])
        return found if is_partial else {id: found[id] for id in staging.ended if id in found}

    def _marks(self, is_arriving: Callable[[Description], bool], is_partial: bool) -> Iterator[Fingerprint]:
        schemes: dict[str, str] = {}
        by_notation: dict[tuple[str, str], str] = {}
        for concept in _staged(self._db, "concept", Concept):
            if not concept.finding_aid_id and is_arriving(concept):
                schemes[concept.id] = concept.scheme
                by_notation[concept.scheme, concept.notation] = concept.id
        published: dict[tuple[str, int], str] = {}
        if is_partial and schemes:
            sql = "SELECT scope, number, id FROM identity WHERE is_present AND number AND NOT is_title"
            published = {(scope, number): id for scope, number, id in self._db.execute(sql)}
        for concept in filter(is_arriving, _staged(self._db, "concept", Concept)):
            above = [link for link in concept.links if link.kind == "parent"]
            parent = ""
            if link := max(above, key=lambda each: each.level or 0, default=None):
                parent = link.ppn or by_notation.get((concept.scheme, link.notation), "")
                parent = parent or published.get((concept.scheme, digest(link.notation)), "")
            yield marks_of(concept, concept.finding_aid_id or concept.scheme, parent)
        for title in filter(is_arriving, _staged(self._db, "title", Title)):
            parent = next(iter(title.classes), "")
            if not (title.finding_aid_id or parent in schemes):
                schemes[parent] = holder.scheme if (holder := self._staging.find(parent)) else ""
            yield marks_of(title, title.finding_aid_id or schemes[parent], parent)

    def _recognise(self, is_partial: bool) -> dict[str, str]:
        """Fills `given`. Returns the codes of the schemes that get another."""
        db, scopes = self._db, Scopes(self._db)
        db.executemany("INSERT INTO continued VALUES (?1, ?1)", [(scope,) for scope in scopes.unchanged])
        db.executescript(f"""
            INSERT OR IGNORE INTO given SELECT source, id FROM identity
                WHERE is_present AND scope IN (SELECT published FROM continued)
                    AND source IN (SELECT source FROM arrival) AND NOT {_IS_TAKEN};
            DELETE FROM continued;
        """)
        continued, foreign, schemes = self._continued(scopes, is_partial)
        db.executemany("INSERT INTO continued VALUES (?, ?)", continued.items())
        if continued:
            db.executescript(_CANDIDATES)
            sql = "UPDATE old SET is_foreign = 1, scope = '-' WHERE scope = ?"
            db.executemany(sql, [(scope,) for scope in foreign])
            if is_partial:  # what an update does not mention stays, unless its id has gone to another
                db.execute("UPDATE old SET may_move = source IN (SELECT source FROM new) AND NOT is_foreign")
            match(db)
            db.execute("INSERT INTO given SELECT source, id FROM pair")
            self._report()
        self._give_new_ids()
        return schemes

    def _continued(self, scopes: Scopes, is_partial: bool) -> tuple[dict[str, str], set[str], dict[str, str]]:
        """The published scope for each changed one; those that only share a name with it; and new codes of schemes."""
        staging, overlaps = self._staging, scopes.overlaps()
        unnamed = staging.unnamed_schemes
        stays = {scope for scope, each in overlaps.items() if each.shared * 2 > each.size}
        free = scopes.published - scopes.unchanged - stays
        if is_partial:
            codes = {each.code for each in unnamed.values()} | unnamed.keys()
            free = {scope for scope in free if any(scope.partition("-")[0] == code.partition("-")[0] for code in codes)}
        elif staging.is_update:
            free &= staging.finding_aids
        open = [scope for scope in scopes.changed if scope not in stays and (scope in unnamed or not is_partial)]
        found = scopes.search(open, free)
        foreign: set[str] = set()
        schemes: dict[str, str] = {}
        for scope in scopes.changed:
            is_claimed = scope not in found and scope in found.values()
            is_another = scope not in found and self._is_another(scope, overlaps.get(scope), is_partial)
            if scope in unnamed and (is_claimed or (is_another and is_partial)):
                schemes[scope] = self._set_apart(unnamed[scope], {*scopes.published, *schemes.values()} - {scope})
            elif scope in unnamed and found.get(scope, scope) != scope:
                schemes[scope] = found[scope]
            elif is_another:
                foreign.add(scope)
            found.setdefault(scope, schemes.get(scope) or (f"+{scope}" if is_claimed else scope))
        self._move_schemes(schemes)
        return found, foreign, schemes

    def _is_another(self, scope: str, overlap: Overlap | None, is_partial: bool) -> bool:
        """Whether it only has the name of a published one."""
        if not overlap:
            return False
        if not (is_partial or overlap.shared) and overlap.size > 1:
            return True
        mostly_clashes = scope in self._staging.unnamed_schemes and overlap.clashes > overlap.shared
        return mostly_clashes and ((is_partial and overlap.size > 1) or not self._is_from_the_same_file(scope))

    def _is_from_the_same_file(self, scheme: str) -> bool:
        def names(concepts: Iterable[Concept]) -> set[str]:
            return {re.split(r"[/\\]", each.file)[-1] for each in concepts if each.scheme == scheme}

        return bool(self._live and names(self._staging) & names(self._live.concepts()))

    def _set_apart(self, scheme: Scheme, taken: set[str]) -> str:
        staging = self._staging
        codes = (f"{scheme.code[:58]}-{number}" if number > 1 else scheme.code for number in count(1))
        code = next(code for code in codes if code not in taken and code not in staging.schemes)
        staging.schemes[code] = Scheme(code, scheme.titles, {})
        file = next(each.file for each in staging if staging.unnamed_schemes.get(each.scheme) is scheme)
        staging.report.add("separate-scheme", Place(file), msg("table-differs-from-published", code))
        return code

    def _move_schemes(self, schemes: dict[str, str]) -> None:
        """A scheme without a name of its own keeps its published title."""
        staging = self._staging
        published = {scheme.code: Scheme(scheme.code, scheme.titles, {}) for scheme in staging.live_schemes}
        for code in (*schemes, *schemes.values()):
            if code in published:
                staging.schemes[code] = published[code]

    def _give_new_ids(self) -> None:
        db = self._db
        unused = "source NOT IN (SELECT id FROM identity)"
        db.execute(f"INSERT OR IGNORE INTO given SELECT source, source FROM arrival WHERE {unused}")
        sql = "SELECT source FROM arrival WHERE source > ? AND source NOT IN (SELECT source FROM given) ORDER BY source"
        last = ""
        while rows := db.execute(f"{sql} LIMIT 2000", (last,)).fetchall():
            db.executemany("INSERT INTO given VALUES (?, ?)", [(source, self._unused(source)) for (source,) in rows])
            (last,) = rows[-1]

    def _unused(self, source: str) -> str:
        prefix = source.rpartition("-")[0] or "id"
        ids = (derived_id(prefix, source, "successor", str(number)) for number in count(1))
        sql = "SELECT 1 FROM identity WHERE id = ?"
        return next(id for id in ids if not (self._db.execute(sql, (id,)).fetchone() or self._staging.is_taken(id)))

    def _report(self) -> None:
        db, report = self._db, self._staging.report
        sql = """SELECT min(pair.source), count(*) FROM pair JOIN identity USING (id)
            WHERE pair.source != identity.source GROUP BY pair.scope"""
        for source, kept in db.execute(sql).fetchall():
            report.add("ids-kept", Place(self._place(source).file), msg("ids-kept", kept))
        for id, source, is_reused in doubts(db):
            code = "reused-id" if is_reused else "uncertain-identity"
            report.add(code, self._place(source), msg(code, id))

    def _place(self, source: str) -> Place:
        if concept := self._staging.find(source):
            return Place(concept.file, concept.line)
        return Place(self._db.execute("SELECT file FROM title WHERE id = ?", (source,)).fetchone()[0])

    def _remember(self, schemes: dict[str, str]) -> None:
        """What an update leaves alone loses a source id that another has now."""
        db = self._db
        db.executemany("UPDATE arrival SET scope = char(1) || ?2 WHERE scope = ?1", schemes.items())
        db.executescript(f"""
            UPDATE arrival SET scope = substr(scope, 2) WHERE unicode(scope) = 1;
            INSERT OR IGNORE INTO arrived SELECT id FROM given;
            UPDATE identity SET source = '' WHERE is_present AND id NOT IN (SELECT id FROM arrived)
                AND scope = (SELECT scope FROM arrival WHERE source = identity.source);
            REPLACE INTO identity SELECT given.id, 1, source, scope,
                coalesce((SELECT id FROM renamed WHERE source = parent), parent), {_OWN.removeprefix("parent, ")}
                FROM given JOIN arrival USING (source) ORDER BY given.id;
        """)
        self._settled.update(scope for (scope,) in db.execute("SELECT DISTINCT scope FROM arrival"))


def _staged(db: sqlite3.Connection, table: str, kind: type[_Thing]) -> Iterator[_Thing]:
    """Those without a lasting id. The others do not store that field, and so need not be decoded."""
    rows = db.execute(f"SELECT data FROM {table} WHERE instr(data, CAST('id_kind' AS BLOB))")
    decode = msgspec.msgpack.Decoder(kind).decode
    return (thing for (data,) in rows if (thing := decode(data)).id_kind)
