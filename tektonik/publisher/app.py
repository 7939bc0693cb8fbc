"""Puts the Flask application together."""

from flask import Flask

from tektonik.indexer.editions.live import LiveEdition
from tektonik.indexer.sparql.pool import Pool
from tektonik.publisher.options import ServerOptions
from tektonik.publisher.web import (
    assets,
    browsing,
    changes,
    developers,
    discovery,
    dumps,
    errors,
    jskos,
    operations,
    reconciliation,
    resources,
    searching,
    sparql,
    tree,
)
from tektonik.publisher.web.gate import Gate
from tektonik.publisher.web.rendering import Theme

MAX_BODY = 1_000_000

_FOR_READERS = (resources, tree, browsing, searching, changes, assets)
_FOR_PROGRAMS = (dumps, sparql, discovery, reconciliation, jskos, developers)


def make_app(options: ServerOptions) -> Flask:
    app = Flask("tektonik", static_folder=None)
    app.config.update(MAX_CONTENT_LENGTH=MAX_BODY, MAX_FORM_MEMORY_SIZE=MAX_BODY)
    app.url_map.merge_slashes = False
    for module in (*_FOR_READERS, *_FOR_PROGRAMS, operations, errors):
        app.register_blueprint(module.blueprint)
    app.extensions["sparql"] = Pool(options.sparql)
    live = LiveEdition(options.data, options.cluster)
    app.wsgi_app = Gate(app.wsgi_app, live, Theme(options.templates))  # type: ignore[method-assign]
    return app
