"""`tektonik serve` and `tektonik demo`."""

from pathlib import Path

from indexer.editions.folder.directory import DataDirectory
from indexer.editions.folder.ledger import remembered
from indexer.editions.manifest import Manifest, NewerFormat, needed_cluster, read_manifest
from indexer.search.elastic.cluster import Cluster
from indexer.shared.errors import TektonikError, WrongCall
from indexer.shared.settings import checked_base_url
from publisher.options import ServerOptions
from publisher.server.scratch import scratch_folder
from publisher.sparql.protocol import Limits
from tektonik.commands import server
from tektonik.commands.arguments import Publishing, Reading, Serving
from tektonik.commands.console import say
from tektonik.commands.index import index

EXAMPLE = Path(__file__).parent.parent / "example"


def demo(serving: Serving) -> None:
    with scratch_folder("tektonik-demo-") as data:
        serve(Reading((str(EXAMPLE),)), data, Publishing(), serving, None)


def serve(reading: Reading, data: Path, publishing: Publishing, serving: Serving, cluster: Cluster | None) -> None:
    if serving.templates and not serving.templates.is_dir():
        raise WrongCall(f"{serving.templates}: there is no such folder.")
    port = server.free_port(serving.host, serving.port)
    if reading.files:
        index(reading, data, publishing, cluster, served_at=f"http://127.0.0.1:{port}/")
    manifest = _served(DataDirectory(data))
    base_url = manifest.base_url
    if manifest.elasticsearch_index:
        needed_cluster(manifest, cluster)
    elif cluster:
        say("The live edition has its own search index. Elasticsearch is used from the next one indexed into it.")
    if publishing.base_url and checked_base_url(publishing.base_url) != base_url:
        raise WrongCall(f"The live edition has the base URL {base_url}; index again to change it.")
    if reading.config and not reading.files:
        say(f"{reading.config} is not read: settings are part of an edition, so index again to change them.")
    if publishing.model and not reading.files:
        say("--model is not read: the model is part of an edition, so index again to change it.")
    limits = Limits(serving.sparql_timeout, serving.sparql_memory, serving.sparql_result_size, serving.sparql_queries)
    server.run(
        ServerOptions(data, serving.templates, cluster, limits, serving.access_log, serving.metrics),
        serving.host,
        port,
        serving.workers,
        base_url,
    )


def _served(directory: DataDirectory) -> Manifest:
    """The server checks the files itself, and takes an earlier edition while the live one is damaged."""
    try:
        return read_manifest(directory.live())
    except NewerFormat:
        raise
    except TektonikError:
        if found := next(filter(None, (remembered(directory, name) for name in directory.names())), None):
            return found.manifest
        raise
