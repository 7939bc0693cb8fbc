"""Puts the Flask application together."""

from flask import Flask

from publisher.apis import cocoda, developers, reconciliation, skosmos
from publisher.linked_data import beacon, discovery, dumps, ead
from publisher.operations import health
from publisher.options import ServerOptions
from publisher.pages import (
    assets,
    browsing,
    changes,
    collections,
    hit_lists,
    permalinks,
    records,
    results,
    side_tree,
    titles,
)
from publisher.reading.live import LiveEdition
from publisher.sparql import endpoint
from publisher.sparql.pool import Pool
from publisher.use import citing, shortlist, title_tables
from publisher.web import failures
from publisher.web.context import pass_context
from publisher.web.middleware import EditionMiddleware
from publisher.web.theme import Theme

MAX_BODY = 1_000_000

_FOR_READERS = (permalinks, records, titles, side_tree, browsing, collections, results, hit_lists, changes, assets)
_FOR_USE = (shortlist, citing, title_tables)
_FOR_PROGRAMS = (dumps, ead, endpoint, discovery, beacon, reconciliation, cocoda, skosmos, developers)


def make_app(options: ServerOptions, live: LiveEdition | None = None) -> Flask:
    app = Flask("tektonik", static_folder=None)
    app.config.update(MAX_CONTENT_LENGTH=MAX_BODY, MAX_FORM_MEMORY_SIZE=MAX_BODY)
    app.url_map.merge_slashes = False
    for module in (*_FOR_READERS, *_FOR_USE, *_FOR_PROGRAMS, health, failures):
        app.register_blueprint(module.blueprint)
    app.url_value_preprocessor(pass_context)
    app.extensions["sparql"] = Pool(options.sparql)
    live = app.extensions["live"] = live or LiveEdition(options.data, options.cluster)
    if options.metrics:
        from publisher.operations.metrics import measure  # loading it takes time

        measure(app)
    gate = app.extensions["gate"] = EditionMiddleware(app.wsgi_app, live, Theme(options.templates))
    app.wsgi_app = gate  # type: ignore[method-assign]
    return app
