"""Ids that depend on what a row says, and on neither its number nor the name of its file."""

import re
from collections import Counter

from indexer.formats.table.columns import RULES
from indexer.formats.table.row import Row
from indexer.formats.table.sheet import Noting
from indexer.shared.ids import ID, derived_id, normal_id
from indexer.shared.letters import without_accents
from indexer.shared.messages import msg
from indexer.shared.model import Link, Scheme, Text
from indexer.shared.tables import CODES

_LASTING = re.compile(r"^\d{8,}[\dXx]$|[0-9a-f]{8}-[0-9a-f]{4}-[0-9a-f]{4}-|^https?://", re.I)


def identify(rows: list[Row], taken: dict[str, str], note: Noting) -> list[Row]:
    """Gives each row its id, scheme and links. `taken` has the ids and names from earlier tables of the run."""
    downwards = _downwards(rows)
    spellings: dict[str, list[Text]] = {}
    for row in sorted(rows, key=lambda row: row.first("scheme")):
        if row.first("scheme") and not row.is_exact:  # Stadt, stadt and Stadt. are one scheme
            row.values["scheme"] = spellings.setdefault(_code(row.first("scheme")).lower(), row.values["scheme"])
    for row in downwards:
        if not row.first("scheme") and row.parents and "scheme" in row.parents[0].values:
            row.values["scheme"] = row.parents[0].values["scheme"]
    _give_ids(downwards, "")
    default, titles = RULES.scheme.code, RULES.scheme.titles
    if clash := next(
        (row for row in rows if not row.first("scheme") and taken.get(row.id, row.name) != row.name), None
    ):
        apart = scheme_apart(clash.file)
        default, titles = apart.code, apart.titles
        _give_ids(downwards, default)
        note("separate-scheme", clash.line, msg("table-becomes-scheme", default))
    for row in rows:
        taken[row.id], row.id_kind = row.name, _id_kind(row)
        scheme_name = row.first("scheme")
        row.scheme = _code(scheme_name) if scheme_name else default
        row.scheme_titles = {text.language: text.value for text in row.values.get("scheme_title", ())}
        if not row.scheme_titles and row.scheme not in CODES["schemes"]:
            row.scheme_titles = titles if row.scheme == default else {"de": scheme_name}
        targets = [*(("parent", parent) for parent in row.parents), *row.targets]
        row.links[:0] = [Link(kind, target.id, line=row.line) for kind, target in targets]
    for row in rows:
        row.parents, row.targets = [], []
    return rows


def scheme_apart(file: str) -> Scheme:
    """For a table without a scheme column that cannot share the scheme of the others."""
    name = re.sub(r"(\.[a-z]\w{1,3})+$", "", re.split(r"[/\\]", file)[-1], flags=re.I) or RULES.scheme.code
    return Scheme(f"{RULES.scheme.code}-{_code(name)}"[:64], {"de": name}, {})


def _id_kind(row: Row) -> str:
    """A PPN or UUID lasts, as does an id that Tektonik wrote. Any other may be a row number."""
    return "" if row.is_exact or _LASTING.search(row.first("id")) else "local"


def _code(name: str) -> str:
    if ID.fullmatch(name):
        return name
    plain = without_accents(name.lower().replace("ä", "ae").replace("ö", "oe").replace("ü", "ue"))
    code = re.sub(r"[^0-9a-z]+", "-", plain).strip("-")
    return code if 0 < len(code) <= 64 and plain.isascii() else derived_id(code, name)


def _downwards(rows: list[Row]) -> list[Row]:
    """Each row after its first parent, unless they are in a cycle."""
    done: dict[Row, None] = {}
    for start in rows:
        chain: dict[Row, None] = {}
        row: Row | None = start
        while row and row not in done and row not in chain:
            chain[row], row = None, row.parents[0] if row.parents else None
        done.update(dict.fromkeys(reversed(chain)))
    return list(done)


def _give_ids(downwards: list[Row], apart: str) -> None:
    """Its own id; else by its notation, if no other row has that; else by its parent and its name."""
    notations = Counter((row.first("scheme"), row.first("notation")) for row in downwards)
    twins: Counter[str] = Counter()
    for row in downwards:
        scheme, own, notation = row.first("scheme") or apart, normal_id(row.first("id")), row.first("notation")
        if own:
            row.id = own if ID.fullmatch(own) and not apart else derived_id("row", scheme, "id", own)
        elif notation and notations[row.first("scheme"), notation] == 1:
            row.id = derived_id("row", scheme, "notation", notation)
        else:
            id = derived_id("row", scheme, row.parents[0].id if row.parents else "", notation, row.name)
            twins[id] += 1
            row.id = id if twins[id] == 1 else derived_id("row", id, str(twins[id]))
