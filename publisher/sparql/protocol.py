"""What the server and a query process say to each other, in MessagePack: unlike a pickle, it cannot run code."""

from dataclasses import dataclass

import msgspec


@dataclass(frozen=True)
class Limits:
    seconds: float = 10
    memory: int = 1024  # MB, for each query
    result: int = 50  # MB
    queries: int = 2  # at once, in each server process


class Task(msgspec.Struct):
    store: str
    query: str
    base: str
    prefixes: dict[str, str]
    table_type: str | None  # the media type for SELECT and ASK, if the client takes one
    graph_type: str | None  # and for CONSTRUCT and DESCRIBE
    max_bytes: int
    seconds: float
    default_graphs: list[str] = []
    named_graphs: list[str] = []
    for_spreadsheet: bool = False  # CSV or TSV in which no text is a formula


def _(message: str) -> str:
    """Marks a message that the query page translates."""
    return message


class Problem(msgspec.Struct):
    """Why a query has no result."""

    message: str
    arguments: dict[str, str] = {}
    start: int | None = None  # of the characters at fault
    end: int = 0

    def position(self, query: str) -> tuple[int, int]:
        """Line and column, from 1."""
        start = self.start or 0
        return query.count("\n", 0, start) + 1, start - query.rfind("\n", 0, start)

    def reply(self, status: int, query: str = "") -> "Reply":
        place = "" if self.start is None else "Syntax error: line {}, column {}: ".format(*self.position(query))
        return Reply(status, (place + self.message % self.arguments).encode(), problem=self)


class Reply(msgspec.Struct):
    status: int
    body: bytes  # the result, or the reason why there is none
    media_type: str = "text/plain"
    is_fault: bool = False  # the graph cannot be read, and the body is for the log
    problem: Problem | None = None  # what the body says, for translation
