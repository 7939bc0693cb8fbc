import pytest

from indexer.shared.errors import WrongCall
from indexer.shared.image_hosts import checked_host, is_allowed
from indexer.shared.settings import load_settings
from tests.finding_aids import c, ead, publish, taken
from tests.support import Site, data, write

HOST = "https://scans.example.org/"


def links(*addresses, role=""):
    return "".join(f'<dao href="{HOST}{address}" role="{role}"/>' for address in addresses)


AID = ead(
    c("Paar", did=links("1.jpg", "2.jpg", "1.jpg") + links("k1.jpg", "k2.jpg", role="thumbnail")),
    c("Klein", did=links("k3.jpg", role="thumbnail")),
    c("Master", did=links("m.tif", "m.pdf") + '<dao href="https://example.com/x.jpg"/>'),
    c("Mappe", c("Blatt"), did=links("mappe.png"), level="series"),
)


@pytest.mark.parametrize(
    "host", ["", "*", "*.org", "a b", "a.org; script-src *", "a.org/scans", "ftp://a.org", "a.org:0", "'self'", "a..b"]
)
def test_what_is_no_host_is_refused(tmp_path, host):
    with pytest.raises(WrongCall, match="image_hosts"):
        load_settings(write(tmp_path, f'image_hosts = ["{host}"]', name="site.toml"))


def test_which_addresses_the_hosts_allow():
    hosts = [checked_host(each) for each in ("Bücher.org", "https://a.org:8443/", "*.b.org")]
    allowed = ["http://bücher.org/x", "https://xn--bcher-kva.org:443/", "https://a.org:8443/x", "https://x.y.b.org/"]
    others = ["https://a.org/", "http://a.org:8443/", "https://b.org/", "https://xb.org/", "https://x.b.org:81/"]
    others += ["https://x.b.org@c.org/", "https://c.org\\.b.org/", "https://x.b.org.c.org/", "https://[/"]
    assert [url for url in allowed + others if is_allowed(url, hosts)] == allowed


def test_pages_and_lists_show_what_a_browser_can(tmp_path):
    site, ids = (
        publish(tmp_path, AID, config=write(tmp_path, f'image_hosts = ["{HOST}"]', name="c.toml")),
        taken(AID).ids,
    )

    def images(path):
        return [url.removeprefix(HOST) for url in site.html(path).xpath("//img/@src")]

    assert images(f"/record/{ids['Rat']}") == ["k1.jpg", "k3.jpg", "mappe.png"]
    assert [images(f"/title/{ids[name]}") for name in ("Paar", "Klein", "Master")] == [
        ["1.jpg", "2.jpg"],
        ["k3.jpg"],
        [],
    ]
    assert images(f"/record/{ids['Mappe']}") == ["mappe.png"] and images("/search?q=Paar") == ["k1.jpg"]
    assert site.html(f"/title/{ids['Paar']}").xpath("//details[@class='objects']//a")
    rules = site.get("/").headers["Content-Security-Policy"].split("; ")
    assert [rule.split()[0] for rule in rules if HOST[:-1] in rule] == ["img-src", "connect-src"]


def test_without_hosts_there_are_only_links(tmp_path):
    response = publish(tmp_path, AID).get(f"/title/{taken(AID).ids['Paar']}")
    assert f'href="{HOST}1.jpg"' in response.text and "<img" not in response.text and "pictures" not in response.text
    assert "example.org" not in response.headers["Content-Security-Policy"]


def test_each_real_manifest_is_offered_to_the_browser(tmp_path):
    file = data("ead/systems/princeton-c1372.xml")
    site = Site(tmp_path / "data", [file], config=write(tmp_path, 'image_hosts = ["*.princeton.edu"]', name="c.toml"))
    pages = [site.html(f"/title/{title.id}") for title in taken(file).titles if title.objects]
    assert sum(len(page.xpath("//data")) for page in pages) == file.read_text("utf-8").count('/manifest"') > 0
