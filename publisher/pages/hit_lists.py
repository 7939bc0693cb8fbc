"""The hits of a search as a file, for a spreadsheet or a reference manager."""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import replace
from itertools import chain

from flask import Blueprint, Response

from indexer.shared.spreadsheet import csv_chunks
from publisher.pages.search_request import requested_search
from publisher.reading.references import CSV_COLUMNS, RIS_TYPE, SourceReference, csv_row, reference, ris_chunks
from publisher.web import parameters
from publisher.web.context import RequestContext

blueprint = Blueprint("hit_lists", __name__)

MOST_LISTED = 5000


@blueprint.get("/search.csv")
def search_csv(v: RequestContext) -> Response:
    def rows(references: Iterable[SourceReference]) -> Iterator[bytes]:
        return csv_chunks(chain([CSV_COLUMNS], map(csv_row, references)))

    return _listed(v, rows, "csv", "text/csv; charset=utf-8")


@blueprint.get("/search.ris")
def search_ris(v: RequestContext) -> Response:
    return _listed(v, ris_chunks, "ris", RIS_TYPE)


def _listed(
    v: RequestContext, write: Callable[[Iterable[SourceReference]], Iterable[bytes]], suffix: str, media_type: str
) -> Response:
    """The hits of the page, records and titles. Without a `size`, a page is as long as it may be."""
    search = requested_search(v, kind="all")
    size = search.limit if parameters.text("size") else MOST_LISTED
    page = parameters.page_number()
    edition, language = v.edition, v.language
    result = edition.search.search(replace(search, offset=(page - 1) * size, limit=size, facets=False, similar=False))
    headers = {
        "Content-Disposition": f'attachment; filename="hits.{suffix}"',
        "X-Total-Count": str(result.total),
        "X-Robots-Tag": "noindex",
        "Vary": "Accept-Language",
    }
    references = (reference(edition, hit, language) for hit in result.hits)
    return Response(write(references), headers=headers, content_type=media_type)
