"""edition.json: what an edition is, and which format it has."""

from pathlib import Path

import msgspec

from indexer.editions.earlier_formats import Features, features_of, upgrade_manifest
from indexer.search.elastic.cluster import Cluster
from indexer.shared.errors import TektonikError, WrongCall
from indexer.shared.model import Scheme
from indexer.shared.settings import Settings

FORMAT = 3
"""Once it is released, a change to what is stored needs the next number, and this one goes into `earlier_formats`."""

MANIFEST = "edition.json"
RECORDS = "records.sqlite"
SEARCH = "search"
GRAPH = "graph"
VECTORS = "vectors"
MODELS = "models"  # beside the folder of the editions
DUMP_SUFFIXES = ("ttl", "nt", "jsonld")


class GraphSize(msgspec.Struct):
    triples: int = 0
    subjects: int = 0
    classes: dict[str, int] = {}  # the number of instances, by IRI


class EditionModel(msgspec.Struct):
    """The language model for search by meaning."""

    name: str  # on a hub, or the path of the folder that it came from
    folder: str  # in MODELS
    is_used: bool = True  # if not, the edition has no vectors, and only passes the model on to the next
    dimensions: int = 0
    texts: int = 0
    encoded: int = 0  # the texts for which the edition before had no vector

    @property
    def relative_path(self) -> str:
        return f"../../{MODELS}/{self.folder}"

    def path(self, edition: Path) -> Path:
        return edition / self.relative_path


class Manifest(msgspec.Struct, kw_only=True):
    format: int = FORMAT
    name: str
    created: str
    base_url: str
    settings: Settings
    schemes: list[Scheme]
    records: int
    entities: int
    titles: int
    triples: int
    subjects: int = 0  # this and the next as in GraphSize; earlier formats have not counted them
    classes: dict[str, int] = {}
    roles: list[tuple[str, str]]  # each field and $4 code in use
    elasticsearch_index: str = ""  # if empty, the search index is in the edition's folder
    former_base_urls: list[str] = []
    model: EditionModel | None = None
    # a digest of the code and the tables that built it
    build_fingerprint: str = msgspec.field(default="", name="maker")

    @property
    def used_model(self) -> EditionModel | None:
        return self.model if self.model and self.model.is_used else None

    @property
    def features(self) -> Features:
        return features_of(self.format)


class NewerFormat(TektonikError):
    """An edition is sound, but a later release wrote it."""


class _Versioned(msgspec.Struct):
    format: int


def dump_path(folder: Path, suffix: str) -> Path:
    return folder / f"dump.{suffix}.gz"


def write_manifest(folder: Path, manifest: Manifest) -> None:
    (folder / MANIFEST).write_bytes(msgspec.json.format(msgspec.json.encode(manifest)))


def decode_manifest(data: bytes, source: Path) -> Manifest:
    found = msgspec.json.decode(data, type=_Versioned).format
    if found > FORMAT:
        raise NewerFormat(
            f"{source}: this edition has format {found}, and this Tektonik reads up to {FORMAT}; upgrade Tektonik."
        )
    return msgspec.json.decode(upgrade_manifest(found, data), type=Manifest)


def read_manifest(folder: Path) -> Manifest:
    try:
        return decode_manifest((folder / MANIFEST).read_bytes(), folder)
    except (OSError, msgspec.MsgspecError) as error:
        raise TektonikError(f"{folder}: the edition is damaged ({error}).") from error


def needed_cluster(manifest: Manifest, cluster: Cluster | None) -> Cluster:
    """An edition names its index, but never the server, whose address may hold credentials."""
    if cluster is None:
        raise WrongCall(f"Edition {manifest.name} was indexed into Elasticsearch; give --elasticsearch URL.")
    return cluster
