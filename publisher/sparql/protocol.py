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


class Reply(msgspec.Struct):
    status: int
    body: bytes  # the result, or the reason why there is none
    media_type: str = "text/plain"
    is_fault: bool = False  # the graph cannot be read, and the body is for the log
