"""Downloads, and a data folder that is a link, on a real server."""

import gzip
import http.client
import shutil
import subprocess
from contextlib import closing
from types import SimpleNamespace

import pytest
import requests

from publisher.linked_data import dumps
from tests.support import Site, serving, tq, write

PATHS = ["dump.nt", "dump.jsonld", "scheme/xe/dump.ttl", "record/1/dump.csv", "record/1/ead.xml"]


@pytest.fixture(scope="module")
def served(tmp_path_factory):
    folder = tmp_path_factory.mktemp("resuming")
    records = write(folder, tq(1, "A"), *(tq(n, f"Akte {n} " * 60, under=1) for n in range(2, 400)))
    site = Site(folder / "blue", [records])
    (folder / "data").symlink_to("blue")
    with serving("serve", "--data", folder / "data", "--workers", "2") as url:
        yield SimpleNamespace(url=url, folder=folder, site=site)


def get(served, path, method="GET", **headers):
    with closing(http.client.HTTPConnection(served.url.split("/")[2], timeout=60)) as client:
        client.request(method, f"/{path}", headers={name.replace("_", "-"): value for name, value in headers.items()})
        response = client.getresponse()
        return response.status, response.headers, response.read()


@pytest.mark.parametrize("coding", ["identity", "gzip"])
@pytest.mark.parametrize("path", PATHS)
def test_a_download_can_be_resumed(served, path, coding):
    _, headers, whole = get(served, path, Accept_Encoding=coding)
    size, tag, cut = len(whole), headers["ETag"], len(whole) * 3 // 4
    assert headers["Accept-Ranges"] == "bytes"
    assert (gzip.decompress(whole) if coding == "gzip" else whole) == served.site.get(f"/{path}").data
    if "dump" in path:
        head = get(served, path, "HEAD", Accept_Encoding=coding)[1]
        assert headers["Content-Length"] == head["Content-Length"] == str(size)
    parts = {f"{cut}-": (cut, size), "3-9": (3, 10), "-5": (size - 5, size), f"-{size * 2}": (0, size)}
    for asked, (start, end) in parts.items():
        status, said, part = get(served, path, Accept_Encoding=coding, Range=f"bytes={asked}", If_Range=tag)
        assert (status, said["Content-Range"], part) == (206, f"bytes {start}-{end - 1}/{size}", whole[start:end])
    status, said, _ = get(served, path, Accept_Encoding=coding, Range=f"bytes={size}-")
    assert (status, said["Content-Range"]) == (416, f"bytes */{size}")


@pytest.mark.parametrize(
    "headers",
    [
        *({"Range": "bytes=5-", "If_Range": tag} for tag in ('"earlier"', "Wed, 21 Oct 2015 07:28:00 GMT")),
        *({"Range": asked} for asked in ("bytes=0-1,5-6", "bytes=9-2", "lines=1-2", "nonsense")),
    ],
)
def test_other_ranges_get_the_whole(served, headers):
    assert get(served, "dump.nt", **headers)[::2] == (200, served.site.get("/dump.nt").data)


def test_a_large_branch_is_counted_only_for_a_range(served, monkeypatch):
    monkeypatch.setattr(dumps, "_SMALL_BRANCH", 10)
    whole, rest = (served.site.get("/record/1/dump.nt", headers=each) for each in ({}, {"Range": "bytes=9-"}))
    assert whole.content_length is None and rest.data == whole.data[9:] and rest.content_length == len(rest.data)


@pytest.mark.skipif(not shutil.which("curl"), reason="needs curl")
def test_curl_goes_on(served, tmp_path):
    whole, file = served.site.get("/dump.ttl").data, tmp_path / "dump.ttl"
    file.write_bytes(whole[:300_000])
    subprocess.run(["curl", "-sf", "--noproxy", "*", "-C", "-", "-o", file, served.url + "dump.ttl"], check=True)
    assert len(whole) > 300_000 and file.read_bytes() == whole


def test_a_link_that_is_pointed_elsewhere_is_followed(served):
    def point(name):
        (served.folder / "next").symlink_to(name)
        (served.folder / "next").replace(served.folder / "data")
        return [requests.get(f"{served.url}record/{id}", timeout=60).status_code for id in (1, 999)]

    Site(served.folder / "green", [write(served.folder, tq(999, "Neu"), name="green.pica")])
    assert [point(name) for name in ("nowhere", "green", "blue")] == [[200, 404], [404, 200], [200, 404]]
