import tempfile
from pathlib import Path

from hypothesis import given
from hypothesis import strategies as st

from indexer.loading import Input, load_corpus
from indexer.rdf.uris import Uris
from indexer.search.context import Contexts
from indexer.search.document import Documents
from indexer.shared.findings import Report
from indexer.shared.settings import load_settings
from tests.support import BASE, tq, write


@given(st.lists(st.lists(st.integers(1, 12), max_size=2), min_size=1, max_size=12))
def test_ancestors_counts_and_branches_are_those_of_a_plain_walk(parents):
    records = [tq(id, "A", under=above) for id, above in enumerate(parents, 1)]
    with tempfile.TemporaryDirectory() as folder:
        given_input = Input([str(write(Path(folder), *records))])
        with load_corpus(given_input, load_settings(None), Report()) as corpus:
            tree, contexts, documents = corpus.hierarchy, Contexts(corpus), Documents(Uris(BASE))

            def above(node):
                return {id for parent in tree.parents(node) for id in (parent.id, *above(parent))}

            for entry in corpus.entries():
                node, document = entry.node, documents.of_record(entry, *contexts.of_record(entry))
                branch = [each for each in tree.nodes if each is node or each.id in above(node)]
                assert sorted(each.id for each in tree.ancestors(node)) == sorted(above(node))
                assert node.descendants == sum(node.id in above(other) for other in tree.nodes)
                assert sorted(document["branch"]) == sorted(each.id for each in branch)
                assert sorted(document["slots"]) == sorted(slot for each in branch for slot in each.slots)
