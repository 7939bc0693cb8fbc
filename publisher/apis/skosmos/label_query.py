"""Finds whole labels. All that a request says reaches SQLite as bound values."""

import json
from dataclasses import dataclass, field
from typing import NamedTuple

from indexer.shared.model import Node
from publisher.apis.skosmos.label_index import NOTATION, LabelIndex

SMALL_BRANCH = 20_000
"""Up to here it is quicker to list a branch than to ask of each matching label whether it lies in it."""

_BELOW = """label.rank IN (
    WITH RECURSIVE below(rank) AS (
        SELECT child FROM edge WHERE parent = :parent UNION SELECT child FROM edge JOIN below ON parent = below.rank
    ) SELECT rank FROM below)"""
_ABOVE = """EXISTS (
    WITH RECURSIVE above(rank) AS (
        SELECT label.rank UNION SELECT parent FROM edge JOIN above ON child = above.rank
    ) SELECT 1 FROM above WHERE rank = :parent AND rank != label.rank)"""
_TYPED = """EXISTS (
    SELECT 1 FROM member WHERE member.rank = label.rank AND class IN (SELECT value FROM json_each(:types)))"""


class Found(NamedTuple):
    text: str
    language: str
    kind: int
    rank: int
    scheme: str


@dataclass
class LabelQuery:
    pieces: list[str]  # of the label, with any text between them
    schemes: list[str] | None = None  # None: each concept in its home
    language: str = ""
    last_kind: int = NOTATION
    letter: str = ""
    types: list[str] = field(default_factory=list)
    parent: Node | None = None
    group: str = ""
    unique: bool = False  # only the best label of each concept

    def run(self, index: LabelIndex, offset: int, limit: int) -> list[Found]:
        """In the order of the labels."""
        pieces = [piece.casefold() for piece in self.pieces]
        values = {
            "pattern": "*".join(piece.replace("[", "[[]").replace("?", "[?]").replace("*", "[*]") for piece in pieces),
            "first": pieces[0],
            "last": pieces[0] + "\U0010ffff" * (len(pieces) > 1),
            "schemes": json.dumps(self.schemes),
            "scheme": self.schemes[0] if self.schemes else "",
            "language": self.language,
            "kind": self.last_kind,
            "letter": self.letter,
            "types": json.dumps(self.types),
            "parent": self.parent.rank if self.parent else None,
            "group": self.group,
            "offset": offset,
            "limit": limit,
        }
        return [Found(*row) for row in index.rows(self._sql(), values)]

    def _sql(self) -> str:
        order = "by_scheme" if len(self.schemes or ()) == 1 else "by_key"
        tests = ["key BETWEEN :first AND :last", "key GLOB :pattern", "kind <= :kind"]
        if self.schemes is None:
            tests.append("NOT guest")
        else:
            tests.append(
                "scheme = :scheme" if order == "by_scheme" else "scheme IN (SELECT value FROM json_each(:schemes))"
            )
        if self.language:
            tests.append("(language = '' OR instr(language || '-', :language || '-') = 1)")
        if self.letter:
            tests.append("letter = :letter")
        conditions = tests + [_TYPED] * bool(self.types)
        if self.group:
            conditions.append("label.rank IN (SELECT rank FROM member WHERE class = :group)")
            order = "by_rank"
        if self.parent and self.parent.descendants <= SMALL_BRANCH:
            conditions.append(_BELOW)
            order = "by_rank"
        elif self.parent:
            conditions.append(_ABOVE)
        if self.unique:
            conditions.append(f"""NOT EXISTS (
                SELECT 1 FROM label AS other INDEXED BY by_rank WHERE other.rank = label.rank AND {" AND ".join(tests)}
                AND (other.kind, other.key, other.rowid) < (label.kind, label.key, label.rowid))""")
        return f"""SELECT text, language, kind, rank, scheme FROM label INDEXED BY {order}
            WHERE {" AND ".join(conditions)} ORDER BY key, label.rowid LIMIT :limit OFFSET :offset"""
