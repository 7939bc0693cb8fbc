"""The small pieces that a page has many of. Templates know this module as `show`.

As Jinja macros they would take several times as long. Every text from the data is escaped here.
"""

from collections.abc import Iterable
from html import escape

from markupsafe import Markup

from tektonik.indexer.model import Node
from tektonik.indexer.rdf.formats import MEDIA_TYPES
from tektonik.publisher.web.visit import Visit

_IN_A_PATH = 110


def label_html(v: Visit, node: Node, longest: int = 0) -> str:
    is_english = v.language == "en"
    text = (is_english and node.english) or node.label
    text = escape(text[:longest].rstrip() + "…" if longest and len(text) > longest else text, False)
    return f'<span lang="de">{text}</span>' if is_english and not node.english else text


def name_html(v: Visit, node: Node, longest: int = 0) -> str:
    label, notation = label_html(v, node, longest), node.shown_notation
    return f'<span class="notation">{escape(notation, False)}</span> {label}' if notation else label


def label(v: Visit, node: Node) -> Markup:
    return Markup(label_html(v, node))


def name(v: Visit, node: Node) -> Markup:
    return Markup(name_html(v, node))


def record_link(v: Visit, node: Node) -> Markup:
    return Markup(f'<a href="{v.root}record/{node.id}{v.link_end}">{name_html(v, node)}</a>')


def path(v: Visit, steps: list[Node], scheme: str, ending: str = "") -> Markup:
    top, root, end = v.edition.schemes[steps[0].scheme if steps else scheme], v.root, ending + v.link_end
    items = [f'<li><a href="{root}record/{step.id}{end}">{label_html(v, step, _IN_A_PATH)}</a></li>' for step in steps]
    first = f'<li><a href="{root}scheme/{top.code}{end}">{escape(v.text(top.titles))}</a></li>'
    return Markup(f'<ol class="path">{first}{"".join(items)}</ol>')


def entries(v: Visit, count: int) -> str:
    return v.number(count) + " " + v.translations.ngettext("entry", "entries", count)


def titles(v: Visit, count: int) -> str:
    return v.number(count) + " " + v.translations.ngettext("title", "titles", count)


def listing(v: Visit, nodes: Iterable[Node]) -> Markup:
    items = []
    for node in nodes:
        sizes = f"<span>{escape(entries(v, node.descendants))}</span> " if node.descendants else ""
        sizes += f"<span>{escape(titles(v, node.all_titles))}</span>" if node.all_titles else ""
        sizes = sizes and f' <span class="count">{sizes}</span>'
        items.append(f'<li><a href="{v.root}record/{node.id}{v.link_end}">{name_html(v, node)}</a>{sizes}</li>\n')
    return Markup(f'<ul class="listing">\n{"".join(items)}</ul>')


def formats(v: Visit, path: str) -> Markup:
    stem = v.root + path
    return Markup(
        f'<a href="{stem}.ttl">Turtle</a> · <a href="{stem}.jsonld">JSON-LD</a> · '
        f'<a href="{stem}.nt">N-Triples</a> · <a href="{stem}.rdf">RDF/XML</a>'
    )


def dumps(v: Visit, folder: str) -> Markup:
    stem = f"{v.root}{folder}dump"
    table = f'<a href="{stem}.csv">CSV</a> · ' if folder else ""
    return Markup(
        f'{table}<a href="{stem}.ttl">Turtle</a> · <a href="{stem}.jsonld">JSON-LD</a> · '
        f'<a href="{stem}.nt">N-Triples</a>'
    )


def identity(v: Visit, path: str, page: int = 1) -> Markup:
    """For the head of a page that has a URI."""
    stem, query = v.root + (path or "index"), f"?page={page}" if page > 1 else ""
    links = [f'<link rel="alternate" type="{kind}" href="{stem}.{suffix}">\n' for suffix, kind in MEDIA_TYPES.items()]
    return Markup(f'<link rel="canonical" href="{escape(v.edition.uris.base)}{path}{query}">\n{"".join(links)}')
