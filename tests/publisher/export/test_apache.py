import http.client
from urllib.parse import urljoin, urlsplit

import pytest
import requests

from indexer.rdf.uris import title_path
from publisher.web.accept import best_format
from publisher.web.negotiation import FORMATS, OFFERS
from tests.publisher.export.sites import ODD, apache

pytestmark = pytest.mark.outside
ACCEPTS = [
    *FORMATS.values(),
    *("", "*/*", "application/json", "Text/Turtle; charset=utf-8", "*/*, application/n-triples"),
    "text/html,application/xhtml+xml,application/xml;q=0.9,*/*;q=0.8",
    "text/turtle;q=0.5, application/rdf+xml;q=0.9, text/html;q=0.1",
    "text/turtle;q=0, application/ld+json;q=0.01",
    'application/ld+json;profile="x";q=0.3, text/turtle;q=1.0',
]


@pytest.fixture(scope="module", params=["", "deep/sub/"])
def url(request, exported):
    with apache(exported, request.param, ["dir", "mime", "headers", "rewrite", "negotiation"]) as url:
        yield url


def get(url, accept="text/html", **options):
    return requests.get(url, headers={"Accept": accept}, **options)


def test_negotiation(url):
    for path in ("record/2", "title/100", "scheme/xe", "entity/55", "vocab", ""):
        for accept in ACCEPTS:
            response = get(url + path, accept)
            assert response.status_code == 200, (path, accept)
            assert response.headers["Content-Type"].partition(";")[0] == FORMATS[best_format(accept, OFFERS)], (
                path,
                accept,
            )
            assert "Accept" in [*response.history, response][0].headers["Vary"]
            assert {each.headers["Access-Control-Allow-Origin"] for each in (*response.history, response)} == {"*"}
    assert get(f"{url}.well-known/void", "*/*").url == f"{url}.well-known/void.ttl"
    assert get(f"{url}record/2.html").url == f"{url}record/2/"
    assert get(f"{url}record/2", "image/png").status_code == 406
    assert requests.options(f"{url}record/2", allow_redirects=False).status_code == 204


def test_a_permalink_may_be_followed_by_punctuation(url):
    for path in ("record/2", "title/100"):
        assert {get(url + path + marks).url for marks in (".", "/", ").")} == {f"{url}{path}/"}
    assert get(f"{url}record/999.").status_code == 404


def test_merged(url):
    for ending in ("", "/", ".ttl", "/dump.csv"):
        response = get(f"{url}record/5{ending}", allow_redirects=False)
        assert (response.status_code, response.headers["Location"]) == (301, f"{url}record/2{ending}")


def test_search_engines_are_kept_from_the_past(url):
    for path in ("record/6", "record/6.ttl", "changes/", "changes.atom"):
        assert "noindex" in get(url + path).headers["X-Robots-Tag"], path
    assert "X-Robots-Tag" not in get(f"{url}record/2/").headers


def test_withdrawn_and_unknown(url):
    for path, label in {
        "record/6": "Karten",
        "record/6/": "Karten",
        "title/77": "Verschollen",
        "scheme/xw": "410",
    }.items():
        response = get(url + path)
        assert (response.status_code, response.history) == (410, []) and label in response.text
        style = response.text.partition('rel="stylesheet" href="')[2].partition('"')[0]
        assert get(urljoin(response.url, style)).status_code == 200
    for response in (get(f"{url}record/6", "text/turtle"), get(f"{url}record/6.ttl")):
        assert (response.status_code, response.headers["Content-Type"]) == (410, "text/turtle; charset=utf-8")
        assert "deprecated" in response.text
    for path in ("record/404", "record/404.ttl", ".tektonik-export/files.json"):
        response = get(url + path)
        assert response.status_code == 404 and "static/site.css" in response.text


def test_odd_ids(url):
    assert get(f"{url}title/x", "text/turtle").url == f"{url}title/x.ttl"
    for at, id in enumerate(ODD):
        if ".." in id or len(id) > 255:  # Apache refuses these before it reads any rule
            continue
        connection = http.client.HTTPConnection(urlsplit(url).netloc)  # requests would decode a dot
        connection.request("GET", urlsplit(url).path + title_path(id))
        location = connection.getresponse().headers["Location"]
        connection.close()
        assert f">Sonderling {at}</h1>" in get(location).text, id


@pytest.mark.parametrize("modules", [["dir"], ["dir", "mime", "headers"], ["dir", "rewrite"]])
def test_missing_modules_do_no_harm(exported, modules):
    with apache(exported, "sub/", modules) as url:
        assert [get(url + path).status_code for path in ("", "record/2", "record/2.ttl", "record/5")] == [200] * 4
