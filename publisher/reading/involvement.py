"""What an entity wrote, received or is the subject of, and with whom it corresponded."""

from typing import NamedTuple

from indexer.editions.involvement import ADDRESSEE, CREATOR, PARTS
from indexer.editions.store import Store
from indexer.shared.model import Entity, Node, PlacedTitle

_CORRESPONDENTS = 10
_TOTALS = "SELECT count(*), min(first), max(last) FROM involvement WHERE entity = ? AND part = ?"
_EXCHANGES = f"""
    SELECT other.entity, sum(own.part = '{CREATOR}'), sum(own.part = '{ADDRESSEE}'), min(own.first), max(own.last)
    FROM involvement own JOIN involvement other
        ON other.rank = own.rank AND other.part != own.part AND other.entity != own.entity
    WHERE own.entity = ? AND own.part IN ('{CREATOR}', '{ADDRESSEE}') AND other.part IN ('{CREATOR}', '{ADDRESSEE}')
    GROUP BY other.entity ORDER BY count(*) DESC, other.entity LIMIT {_CORRESPONDENTS}
"""


class Share(NamedTuple):
    """The records and titles in which an entity plays one part."""

    part: str
    size: int
    first: int | None  # a year
    last: int | None


class Correspondent(NamedTuple):
    id: str
    sent: int  # to the correspondent
    received: int
    first: int | None
    last: int | None


def shares(store: Store, entity: Entity) -> list[Share]:
    every = (Share(part, *store.rows(_TOTALS, entity.id, part)[0]) for part in PARTS)
    return [share for share in every if share.size]


def correspondents(store: Store, entity: Entity) -> list[Correspondent]:
    """The most frequent first."""
    return [Correspondent(*row) for row in store.rows(_EXCHANGES, entity.id)]


def involved(store: Store, entity: Entity, part: str, offset: int, limit: int) -> list[Node | PlacedTitle]:
    """By date, with the undated last."""
    sql = "SELECT rank FROM involvement WHERE entity = ? AND part = ? ORDER BY day, rank LIMIT ? OFFSET ?"
    ranks = store.rows(sql, entity.id, part, limit, offset)
    return [store.node(rank) if store.is_record(rank) else store.titles.at(rank) for (rank,) in ranks]
