"""Asks the application for all that has a URI and all that it links to, and keeps the answers as files."""

import re
from collections import deque
from collections.abc import Iterator
from contextlib import closing
from pathlib import Path
from typing import NamedTuple
from urllib.parse import quote

from indexer.rdf.formats import MEDIA_TYPES
from indexer.rdf.values import about
from indexer.shared.progress import Progress, silent
from publisher.export.addresses import INDEX, Layout, PageAddress, parse
from publisher.export.apache import GONE, Redirect, htaccess
from publisher.export.folder import ExportFolder, ExportOutcome, open_folder
from publisher.export.links import LinkRewriter, path_to_root
from publisher.export.search_index import index_files
from publisher.export.shortlist import shortlist_files
from publisher.export.source import ExportSource
from publisher.reading.description import describe_tombstone
from publisher.reading.edition import Edition

_ENTRY_POINTS = (
    *("", "search", "changes", "changes.atom", "entities", "developers", "vocab", ".well-known/void"),
    *("robots.txt", "sitemap.xml", "shapes.ttl", "context.jsonld", "dump.ttl", "dump.nt", "dump.jsonld"),
)
_ENGLISH = (("lang", "en"),)
# Where a document has the date of its edition, which alone is no reason to write it again.
_DATES = {"xml": re.compile(rb"<creation>.*?</creation>", re.DOTALL), "atom": re.compile(rb"<updated>.*?</updated>")}


class Exported(NamedTuple):
    edition: Edition
    files: ExportOutcome
    only_on_apache: list[str]  # the paths of URIs that no folder can be named after


def export(data: Path, output: Path, templates: Path | None = None, progress: Progress = silent) -> Exported:
    source = ExportSource(data, templates)
    with open_folder(output, data) as folder:
        crawl = _Crawl(source, folder)
        crawl.run(progress)
        progress("Building the search index", 0, None)
        for name, path in index_files(source, crawl.layout, folder.scratch):
            folder.put(f"pagefind/{name}", [path.read_bytes()])
        progress("Moving files into place", 0, None)
        return Exported(source.edition, folder.commit(), crawl.only_on_apache)


class _Crawl:
    def __init__(self, source: ExportSource, folder: ExportFolder) -> None:
        self._source, self._folder, self._edition = source, folder, source.edition
        self.layout = Layout(source.edition)
        self.only_on_apache: list[str] = []
        self._links = LinkRewriter(source.edition.uris.base, self.layout, source.served_by, self._add)
        self._seen: set[PageAddress] = set()
        self._waiting: deque[PageAddress] = deque()
        self._redirects: list[Redirect] = []

    def run(self, progress: Progress) -> None:
        for address in self._entry_points():
            self._add(address)
        missing = self._source.render("error.html", code=404, detail="")
        self._folder.put("404.html", [self._links.rewrite(missing, self._source.root).encode()])
        if PageAddress(ending="list") in self._seen:  # the masthead links to it, unless all is SKOS
            for name, content in shortlist_files(
                self._source, self.layout, lambda html: self._links.rewrite(html, "../")
            ):
                self._folder.put(f"list/{name}", [content])
        while self._waiting:
            self._fetch(self._waiting.popleft())
            progress("Writing pages and data", len(self._seen) - len(self._waiting), None)
        self._folder.put(".htaccess", [htaccess(self._source.theme, self._redirects).encode()])

    def _entry_points(self) -> Iterator[PageAddress]:
        yield from (PageAddress(ending=path) for path in _ENTRY_POINTS)
        yield from (
            PageAddress(ending=name) for name in self._source.theme.files if re.match(r"static/(?!(.*/)?\.)", name)
        )
        for kind, names in self.layout.names.items():
            yield from (PageAddress(kind, id) for id in names.ids)
        for node in self._edition.store.nodes():
            if node.children or (node.titles and self._edition.has_title_pages):
                yield from (PageAddress("tree/record", node.id, "", query) for query in ((), _ENGLISH))

    def _add(self, address: PageAddress) -> None:
        if address not in self._seen:
            self._seen.add(address)
            self._waiting.append(address)

    def _fetch(self, address: PageAddress) -> None:
        is_uri = address.kind in self.layout.names and address == PageAddress(address.kind, address.id)
        entity = self._edition.store.entity(address.id) if address.kind == "entity" else None
        if entity and entity.id != address.id and address.is_page:
            return self._redirect(address, address._replace(id=entity.id), is_uri)
        file = self.layout.file(address)
        with closing(self._source.get(address)) as response:
            if response.status_code == 301:
                path, _, query = response.headers["Location"].removeprefix(self._source.root).partition("?")
                return self._redirect(address, parse(path, query), is_uri)
            if response.status_code not in (200, 410):
                return None
            if address.is_page:
                self._put_page(file, response.text, file, address)
            elif file.endswith(".atom"):
                self._folder.put(file, [self._links.rewrite_feed(response.text).encode()], _DATES["atom"])
            elif file == "sitemap.xml":
                self._folder.put(file, [response.data])
                for name in re.findall(r"/(sitemap-\d+\.xml)</loc></sitemap>", response.text):
                    self._add(PageAddress(ending=name))
            else:
                self._folder.put(file, response.iter_encoded(), _DATES.get(file.rpartition(".")[2]))
            if is_uri and response.status_code == 410:
                self._put_page(f"{self.layout.stem(address)}/{GONE}", response.text, address.path, address)
        if is_uri:
            if response.status_code == 200 or address.kind != "scheme":
                for suffix in MEDIA_TYPES:
                    self._add(address._replace(ending=f".{suffix}"))
            self._keep_uri(address, address)

    def _put_page(self, file: str, page: str, seen_at: str, address: PageAddress) -> None:
        language = dict(address.query).get("lang", "de")
        self._folder.put(file, [self._links.rewrite(page, path_to_root(seen_at), language).encode()])

    def _redirect(self, address: PageAddress, target: PageAddress, is_uri: bool) -> None:
        """What the live site redirects. A plain server cannot, so there is a page, and RDF that names the successor."""
        file = self.layout.file(address)
        self._add(target)
        if address.is_page:
            self._put_redirect_page(file, file, target)
        if not is_uri:
            return
        self._keep_uri(address, target)
        if target.kind != address.kind:
            base = self._edition.uris.base
            graph = [about(base + address.path, [("owl:sameAs", base + target.path)])]
        elif address.kind == "record" and (tombstone := self._edition.tombstone(address.id)):
            graph = describe_tombstone(self._edition.uris, tombstone, address.path)
        else:
            return
        for suffix in MEDIA_TYPES:
            self._folder.put(f"{self.layout.stem(address)}.{suffix}", [self._edition.writer.document(graph, suffix)])

    def _keep_uri(self, address: PageAddress, target: PageAddress) -> None:
        """Leads from a URI to files that have another name."""
        names, stem = self.layout.names[address.kind], self.layout.stem(target)
        uri_path = f"{address.kind}/{address.id}"
        if stem != uri_path:
            self._redirects.append(Redirect(uri_path, quote(stem), is_permanent=target != address))
        if address.id in names.with_redirect_page:
            self._put_redirect_page(f"{uri_path}/{INDEX}", f"{address.path}/", target)
        elif address.id in names.renamed:
            self.only_on_apache.append(address.path)

    def _put_redirect_page(self, file: str, seen_at: str, target: PageAddress) -> None:
        link, uri = path_to_root(seen_at) + self.layout.link(target), self._edition.uris.base + target.path
        self._put_page(file, self._source.render("export/moved.html", target.path, link=link, uri=uri), seen_at, target)
