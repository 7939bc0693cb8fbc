from types import SimpleNamespace

import pytest

from tests.browsers.scans import album, manifests, picture_server
from tests.finding_aids import taken
from tests.publisher.export.sites import plain_server
from tests.support import run, serving, write


@pytest.fixture(scope="session")
def album_sites(tmp_path_factory):
    """The album live and exported. The configuration names the server `own`, and not `foreign`."""
    folder = tmp_path_factory.mktemp("album")
    with picture_server() as own, picture_server() as foreign:
        own.documents = manifests(own.url, foreign.url)
        text = album(own.url, foreign.url)
        config = write(folder, f'image_hosts = ["{own.url}"]', name="site.toml")
        data, found = ("--data", folder / "data"), taken(text)
        assert run("index", write(folder, text, name="album.xml"), "--config", config, *data).exit_code == 0
        assert run("export", *data, "-o", folder / "out").exit_code == 0
        paths = {each.label: f"record/{each.id}" for each in found.records}
        paths |= {each.title: f"title/{each.id}" for each in found.titles}
        with serving("serve", *data) as live, plain_server(folder / "out") as exported:
            yield SimpleNamespace(own=own, foreign=foreign, paths=paths, urls={"live": live, "export": exported})
        assert all(agent.startswith("Mozilla") for _, agent, _ in own.asked)  # never our server


@pytest.fixture(params=["live", "export"])
def album_site(request, album_sites):
    yield SimpleNamespace(url=album_sites.urls[request.param], **vars(album_sites))
    assert album_sites.foreign.asked == []
