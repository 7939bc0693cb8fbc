"""Made-up finding aids, and what becomes of them."""

import gzip
import tempfile
from contextlib import closing
from pathlib import Path
from types import SimpleNamespace

from indexer.editions.store import Store
from indexer.formats.ead.stream import read_ead
from indexer.loading import Input, Loader, read_files
from indexer.shared.findings import Report
from indexer.shared.progress import silent
from indexer.shared.settings import Settings
from indexer.staging.store import StagingStore
from tests.support import Site, write

REPOSITORY = "<repository><corpname>Stadtarchiv Au</corpname></repository>"


def c(title, *inside, level="file", did="", tag="c", **attributes):
    marks = "".join(f' {name}="{value}"' for name, value in attributes.items())
    title = f"<unittitle>{title}</unittitle>" if title else ""
    return f'<{tag} level="{level}"{marks}><did>{title}{did}</did>{"".join(inside)}</{tag}>\n'


def ead(*components, id="A1", title="Rat", did=REPOSITORY, notes="", archdesc="", root=""):
    dsc = f"<dsc>\n{''.join(components)}</dsc>" if components else ""
    return (
        f'<ead {root}><eadheader><eadid>{id}</eadid></eadheader>\n<archdesc level="fonds" {archdesc}>'
        f"<did><unittitle>{title}</unittitle>{did}</did>{notes}{dsc}</archdesc></ead>\n"
    )


def tektonik(*components):
    return ead(*components, id="T", title="Bestände", archdesc='type="Tektonik"')


def taken(*files, **settings):
    """The records, titles and findings of files given as text, bytes or paths."""
    report = Report()
    with (
        tempfile.TemporaryDirectory() as folder,
        closing(StagingStore(report, settings=Settings(**settings))) as staging,
    ):
        paths = [file if isinstance(file, Path) else Path(folder, f"{at}.xml") for at, file in enumerate(files)]
        for path, file in zip(paths, files, strict=True):
            if path is not file:
                path.write_bytes(file.encode() if isinstance(file, str) else file)
        Loader(staging).read(Input([str(path) for path in paths]))
        records, titles = list(staging), [title for _, title in staging.titles.by_id()]
    ids = {each.label: each.id for each in records} | {each.title: each.id for each in titles}
    return SimpleNamespace(records=records, titles=titles, findings=report.findings, ids=ids)


def components(path):
    found = []
    read_files(Input([str(path)]), Report(), silent, lambda source, syntax: found.extend(read_ead(source)))
    return found


def outline(found):
    """Nested pairs of a label and what is under it, which is None for a title."""
    under = {}
    for record in found.records:
        parent = record.links[0].ppn if record.links else ""
        under.setdefault(parent, []).append((int(record.sort_form or 0), record.label, record.id))
    for title in found.titles:
        under.setdefault(title.classes[0], []).append((title.position, title.title, None))

    def below(id):
        return [(label, child and below(child)) for _, label, child in sorted(under.get(id, []), key=lambda e: e[:2])]

    return below("")


def publish(folder, *files, **job):
    paths = [write(folder, text, name=f"{at}.xml") for at, text in enumerate(files)]
    return Site(folder / "data", paths, **job)


def live_store(site):
    return Store(next(live_folder(site).glob("*.sqlite*")))


def live_folder(site):
    return next(path for path in site.folder.rglob(site.manifest.name) if path.is_dir())


def every_byte(site):
    """Of the live edition and of the files beside the editions, unpacked."""
    files = [path for path in (*live_folder(site).rglob("*"), *site.folder.iterdir()) if path.is_file()]
    return b"\n".join(
        gzip.decompress(path.read_bytes()) if path.suffix == ".gz" else path.read_bytes() for path in files
    )
