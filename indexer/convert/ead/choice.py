"""Which EAD(DDB) document `convert` writes, and what it lacks for a delivery."""

from collections.abc import Callable, Iterator
from datetime import date
from urllib.parse import urlsplit

from indexer.convert.ead import documents
from indexer.convert.ead.holdings import OfCorpus
from indexer.linking.corpus import Corpus
from indexer.rdf.uris import Uris
from indexer.shared.errors import WrongCall
from indexer.shared.model import Node


def export_ead(
    corpus: Corpus, uris: Uris, as_tektonik: bool, branch: str | None, warn: Callable[[str], None]
) -> Iterator[bytes]:
    writer = documents.EadWriter(OfCorpus(corpus), uris, corpus.settings, date.today().isoformat())
    schemes = [scheme for code, scheme in corpus.schemes.items() if branch in (None, code)]
    if as_tektonik and not corpus.settings.state:
        raise WrongCall('An EAD(DDB) Tektonik names its Bundesland: give --config a file with, say, state = "Sachsen".')
    if schemes:
        first = next((top for each in schemes for top in corpus.hierarchy.tops[each.code]), None)
        _warn_of_delivery(writer, first, warn)
        return writer.tektonik(schemes) if as_tektonik else writer.finding_aid_of(schemes)
    nodes = [node for node in corpus.hierarchy.nodes if node.id == branch]
    nodes = nodes or [node for node in corpus.hierarchy.nodes if node.notation == branch]
    if not as_tektonik and nodes[1:]:
        named = ", ".join(f"{node.id} ({node.label})" for node in nodes[:10]) + ", ..." * bool(nodes[10:])
        raise WrongCall(f"Several records have the notation {branch!r}. Give --branch one of their ids: {named}.")
    if as_tektonik or not nodes:
        kinds = "" if as_tektonik else "the id or only notation of a record, or "
        raise WrongCall(f"--branch must be {kinds}the code of a scheme ({', '.join(corpus.schemes)}), not {branch!r}.")
    _warn_of_delivery(writer, nodes[0], warn)
    return writer.finding_aid(nodes[0])


def _warn_of_delivery(writer: documents.EadWriter, first: Node | None, warn: Callable[[str], None]) -> None:
    """The schemas accept all of this, so nothing else would show it before the portal does."""
    if urlsplit(writer.uris.base).hostname in ("127.0.0.1", "localhost"):
        warn(f"All links begin with {writer.uris.base}. Before you deliver the file, give --base-url.")
    stated = zip(("`isil`", "`publisher`"), writer.institution(first), strict=True)
    if keys := " and ".join(key for key, value in stated if not value):
        warn(f"The file does not say whose it is. Before you deliver it, give --config a file with {keys}.")
