"""The titles of a scheme or a branch, as a table."""

from collections.abc import Iterator, Sequence

from flask import Blueprint, Response

from indexer.shared.model import Node, PlacedTitle, Scheme
from indexer.shared.spreadsheet import csv_chunks
from publisher.reading.budget import SHORT_PATH
from publisher.reading.edition import Edition
from publisher.reading.references import CSV_COLUMNS, csv_row, reference
from publisher.reading.references.ancestors import line_of
from publisher.reading.references.conditions import conditions
from publisher.web.context import RequestContext
from publisher.web.downloads import CSV_TYPE, download
from publisher.web.file_names import branch_name
from publisher.web.lookup import find_record, find_scheme

blueprint = Blueprint("title_tables", __name__)

_LONGEST_CONDITION = 300


@blueprint.get("/scheme/<code>/titles.csv")
def scheme(v: RequestContext, code: str) -> Response:
    return _table(v, find_scheme(v, code))


@blueprint.get("/record/<id>/titles.csv")
def branch(v: RequestContext, id: str) -> Response:
    return _table(v, find_record(v, id, "/titles.csv"))


def _table(v: RequestContext, root: Node | Scheme) -> Response:
    return download(v, branch_name(root, "-titles.csv"), CSV_TYPE, lambda: csv_chunks(_rows(v.edition, root)))


def _rows(edition: Edition, root: Node | Scheme) -> Iterator[Sequence[str]]:
    """Each title once, and each record that is itself a file: by its level, or since nothing is below it."""
    yield (*CSV_COLUMNS, "path", "access")
    shared: set[int] = set()
    for node in edition.store.walk(root):
        line = line_of(edition, node.rank)
        labels = [each.node.label for each in reversed(line)]
        if not line[0].is_fonds and (line[0].level in ("file", "item") or not (node.children or node.titles)):
            ref = reference(edition, node)
            if ref.is_held and (ref.has_own_number or ref.container or ref.level in ("", "file", "item")):
                yield [*csv_row(ref), _path(labels[:-1]), _access(edition, node)]
        for placed in edition.store.titles.each_of(node):
            if placed.rank not in shared:
                shared.update([placed.rank] if len(placed.holders) > 1 else [])
                yield [*csv_row(reference(edition, placed)), _path(labels), _access(edition, placed)]


def _path(labels: list[str]) -> str:
    return " > ".join(labels if len(labels) <= 2 * SHORT_PATH else ["…", *labels[-SHORT_PATH:]])


def _access(edition: Edition, found: Node | PlacedTitle) -> str:
    texts = (
        " ".join(each.note.text.split()) for each in conditions(edition, found) if each.note.kind in ("access", "")
    )
    return " | ".join(text if len(text) <= _LONGEST_CONDITION else text[:_LONGEST_CONDITION] + "…" for text in texts)
