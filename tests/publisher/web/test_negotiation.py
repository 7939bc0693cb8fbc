import pytest

from tests.support import tq

BROWSER = "text/html,application/xhtml+xml,application/xml;q=0.9,*/*;q=0.8"


@pytest.fixture
def small(site):
    return site(tq("12X", "Briefe", "028R $9118540238$8Goethe$4them"))


@pytest.mark.parametrize(
    ("accept", "suffix"),
    [
        (None, "html"),
        ("*/*", "html"),
        (BROWSER, "html"),
        ("text/html, image/gif, *; q=.2, */*; q=.2", "html"),
        ("text/turtle", "ttl"),
        ("Text/Turtle;charset=utf-8", "ttl"),
        ("text/html;q=0.1, text/turtle", "ttl"),
        ("text/turtle;q=.9", "ttl"),
        ("text/html;q=0, */*", "ttl"),
        ('application/ld+json;profile="http://a.org/b,c;q=0"', "jsonld"),
        ("application/json, text/plain, */*", "jsonld"),
        ("application/n-triples", "nt"),
        ("application/rdf+xml, text/turtle;q=0.9", "rdf"),
    ],
)
def test_accept(small, accept, suffix):  # pitfall 19
    for path in ["/record/12X", "/scheme/xe", "/entity/118540238", "/vocab", "/"]:
        response = small.get(path, accept)
        assert response.headers["Content-Location"] == f"{'/index' if path == '/' else path}.{suffix}"
        direct = small.get(response.headers["Content-Location"], "image/png")
        assert (direct.status_code, direct.content_type) == (200, response.content_type)
        assert suffix == "html" or direct.data == response.data


def test_nothing_acceptable(small):
    response = small.get("/record/12X", "image/png")
    assert response.status_code == 406 and "text/turtle" in response.text and "Accept" in response.vary


def test_each_format_has_its_own_etag_and_names_the_others(small):  # pitfall 20
    types = ["text/html", "text/turtle", "application/ld+json", "application/n-triples", "application/rdf+xml"]
    responses = [small.get("/record/12X", kind) for kind in types]
    assert [response.mimetype for response in responses] == types
    assert len({response.headers["ETag"] for response in responses}) == 5
    for kind, response in zip(types, responses, strict=True):
        assert "Accept" in response.vary and response.headers["Link"].count('rel="alternate"') == 4
        again = small.get("/record/12X", headers={"Accept": kind, "If-None-Match": response.headers["ETag"]})
        assert (again.status_code, again.data) == (304, b"") and "Accept" in again.vary


@pytest.mark.parametrize(("path", "status"), [("/record/12X", 200), ("/record/nope", 404), ("/record/12x", 301)])
@pytest.mark.parametrize("accept", ["text/html", "text/turtle", "application/ld+json"])
def test_head_and_cors_and_vary_on_every_status(small, path, status, accept):  # pitfalls 20 to 23
    got, head = small.get(path, accept), small.client.head(path, headers={"Accept": accept})
    assert got.status_code == head.status_code == status
    assert got.headers == head.headers and head.data == b""
    assert got.headers["Access-Control-Allow-Origin"] == "*" and "Accept" in got.vary


def test_preflight(small):  # pitfall 22
    headers = {"Origin": "https://example.com", "Access-Control-Request-Method": "GET"}
    response = small.client.options("/record/12X", headers=headers)
    assert response.status_code == 204 and "GET" in response.headers["Access-Control-Allow-Methods"]
    assert response.headers["Access-Control-Allow-Origin"] == "*"


@pytest.mark.parametrize("suffix", ["", ".html", ".ttl", ".jsonld", ".nt", ".rdf", ".pica", ".exe"])
def test_unknown_is_404_in_every_format(small, suffix):  # pitfall 23
    for kind in ("record", "scheme", "entity"):
        assert small.get(f"/{kind}/nope{suffix}").status_code == 404


@pytest.mark.parametrize("seen_as", ["/gliederung", ""])
def test_behind_a_proxy_that_passes_the_path_on_or_takes_it_off(site, seen_as):  # pitfall 26
    found = site(tq("12X", "Briefe"), tq(2, "Post", under="12X"), base_url="https://example.org/gliederung")
    for path in ["/", "/record/2", "/scheme/xe", "/search?q=Post", "/vocab"]:
        links = found.html(seen_as + path).xpath("//@href | //@action | //@src")
        assert all(link.startswith(("/gliederung/", "https://example.org/gliederung/", "#")) for link in links), links
    assert found.get(f"{seen_as}/record/12x.ttl").location == "/gliederung/record/12X.ttl"
    assert found.get(f"{seen_as}/record/2", "text/turtle").headers["Content-Location"] == "/gliederung/record/2.ttl"
    assert "<https://example.org/gliederung/record/2>" in found.get(f"{seen_as}/record/2.nt").text
