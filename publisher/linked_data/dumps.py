"""Everything, a scheme or a branch, as one file."""

from collections.abc import Iterable, Iterator

from flask import Blueprint, Response

from indexer.editions.manifest import DUMP_SUFFIXES, dump_path
from indexer.shared.model import Node, Scheme
from indexer.shared.spreadsheet import csv_chunks
from publisher.reading.budget import LONGEST_PATH, SHORT_PATH
from publisher.reading.edition import Edition
from publisher.reading.graphs import Graphs
from publisher.web.context import RequestContext
from publisher.web.downloads import CSV_TYPE, download
from publisher.web.file_names import branch_name
from publisher.web.lookup import find_record, find_scheme
from publisher.web.negotiation import content_type

blueprint = Blueprint("dumps", __name__)

_DUMP = f"dump.<any({', '.join(DUMP_SUFFIXES)}):suffix>"
_PART = _DUMP.replace("any(", "any(csv, ")
_SMALL_BRANCH = 2000
"""Records and titles. Up to so many, a dump is made once beforehand to learn its length."""


@blueprint.get(f"/{_DUMP}")
def everything(v: RequestContext, suffix: str) -> Response:
    return download(v, f"dump.{suffix}", content_type(suffix), dump_path(v.edition.folder, suffix))


@blueprint.get(f"/scheme/<code>/{_PART}")
def scheme(v: RequestContext, code: str, suffix: str) -> Response:
    return _part(v, find_scheme(v, code), suffix)


@blueprint.get(f"/record/<id>/{_PART}")
def branch(v: RequestContext, id: str, suffix: str) -> Response:
    return _part(v, find_record(v, id, f"/dump.{suffix}"), suffix)


def _part(v: RequestContext, root: Node | Scheme, suffix: str) -> Response:
    name = branch_name(root, f".{suffix}")
    records = root.size + root.secondary_members if isinstance(root, Scheme) else root.descendants
    is_small = records + root.all_titles <= _SMALL_BRANCH
    if suffix == "csv":
        return download(v, name, CSV_TYPE, lambda: csv_chunks(_rows(v.edition, root)), is_small=is_small)

    def chunks() -> Iterable[bytes]:
        return v.edition.writer.stream(Graphs(v.edition).branch(root), suffix)

    return download(v, name, content_type(suffix), chunks, is_small=is_small)


def _rows(edition: Edition, root: Node | Scheme) -> Iterator[list[object]]:
    store = edition.store
    yield ["id", "uri", "level", "notation", "label", "path", "parents", "synonyms", "periods", "names", "titles"]
    for node in store.walk(root):
        entry, path = store.entry(node), store.path(node)
        lists = [
            [parent.id for parent in store.parents(node)],
            [synonym.value for synonym in entry.concept.synonyms],
            [period.text for period in entry.concept.periods],
            [relation.entity.label for relation in entry.relations],
        ]
        labels = [step.label for step in path]
        if len(labels) > LONGEST_PATH:
            labels = ["…", *labels[-SHORT_PATH:]]
        place = [len(path) + 1, node.notation, node.label, " > ".join(labels)]
        yield [node.id, edition.uris.record(node), *place, *map(" | ".join, lists), node.all_titles]
