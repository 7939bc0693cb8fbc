"""A server of pictures and IIIF manifests on loopback, and a finding aid that links to them."""

import json
import threading
from contextlib import contextmanager
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from types import SimpleNamespace

from tests.finding_aids import c, ead

SHEET = b'<svg xmlns="http://www.w3.org/2000/svg" width="600" height="800"><path d="M0 0h600v800H0z" fill="tan"/></svg>'


@contextmanager
def picture_server(documents=None):
    """Any path is a picture, but for the `documents` (JSON, or where to redirect) and those with `lost` in them."""
    server = SimpleNamespace(documents=documents or {}, asked=[])

    class Handler(BaseHTTPRequestHandler):
        def do_GET(self):
            server.asked.append((self.path, self.headers["User-Agent"], self.headers["Referer"]))
            document = server.documents.get(self.path)
            is_moved = isinstance(document, str)
            self.send_response(404 if "lost" in self.path else 302 if is_moved else 200)
            self.send_header("Access-Control-Allow-Origin", "*")
            self.send_header(*(("Location", document) if is_moved else ("Cache-Control", "no-store")))
            self.send_header("Content-Type", "application/json" if document else "image/svg+xml")
            self.end_headers()
            self.wfile.write(json.dumps(document).encode() if document else b"" if "lost" in self.path else SHEET)

        def log_message(self, *_):
            pass

    with ThreadingHTTPServer(("127.0.0.1", 0), Handler) as listener:
        threading.Thread(target=listener.serve_forever, args=(0.02,), daemon=True).start()
        server.url = f"http://127.0.0.1:{listener.server_port}/"
        try:
            yield server
        finally:
            listener.shutdown()


def second_version(*images):
    service = {"profile": "http://iiif.io/api/image/2/level1.json"}
    resources = [{"@id": f"{url}.jpg", "@type": "dctypes:Image", "service": service | {"@id": url}} for url in images]
    canvases = [
        {"label": [{"@value": f"Blatt <b>{at}", "@language": "de"}], "width": 3000, "images": [{"resource": each}]}
        for at, each in enumerate(resources, 1)
    ]
    return {"@type": "sc:Manifest", "attribution": "<p>Stadtarchiv Au</p>", "sequences": [{"canvases": canvases}]}


def third_version(*images):
    service = {"type": "ImageService3", "profile": "level0"}
    bodies = [{"id": f"{url}.jpg", "type": "Image", "service": [service | {"id": url}]} for url in images]
    canvases = [
        {"label": {"en": ["leaf"], "de": [f"Seite {at}"]}, "items": [{"items": [{"body": body}]}]}
        for at, body in enumerate(bodies, 1)
    ]
    return {"type": "Manifest", "items": canvases}


def manifests(own, foreign):
    return {
        "/two/manifest": second_version(f"{own}a", f"{own}b", f"{own}c"),
        "/three/manifest": third_version(f"{own}d", f"{foreign}e", f"{own}f"),
        "/both/manifest": {"type": "Collection", "items": [{"id": f"{own}{n}/manifest"} for n in ("two", "three")]},
        "/odd/manifest": {"sequences": 7},
        "/away/manifest": f"{foreign}manifest",
        "/away.jpg": f"{foreign}x.jpg",
    }


def album(own, foreign):
    """Each unit is found by its name. `Mappe` is a record, since it has a part."""

    def unit(name, *links, inside=""):
        objects = "".join(f'<dao href="{link if "://" in link else own + link}"/>' for link in links)
        return c(name, inside, did=f"<unitid>F {name}</unitid>{objects}")

    names = '<origination><persname role="Verfasser">Au, Anna</persname></origination>'
    addressee = '<controlaccess><persname role="Adressat">Berg, Bo</persname></controlaccess>'
    deep = c("Tief", addressee, did=f"{names}<unitdate>1901</unitdate>")
    for level in range(7):
        deep = c(f"Stufe {level} der Verwaltung", *[c(f"Akte {at}") for at in range(12)], deep, level="series")
    return ead(
        unit("Fotos", "1.jpg", "lost.jpg", "3.jpg"),
        unit("Zwei", "two/manifest"),
        unit("Drei", "three/manifest"),
        unit("Beide", "both/manifest"),
        unit("Fremd", f"{foreign}y.jpg", f"{foreign}z/manifest"),
        unit("Umgeleitet", "away.jpg", "away/manifest"),
        unit("Kaputt", "lost/manifest", "odd/manifest"),
        unit("Mappe", "m.jpg", inside=c("Blatt")),
        deep,
    )
