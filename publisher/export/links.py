"""Turns the links of a page into relative links to files."""

import html
import re
from collections.abc import Callable
from functools import lru_cache
from typing import Literal
from urllib.parse import parse_qsl, urlencode, urlsplit

from publisher.export.addresses import Layout, PageAddress, parse

# Templates escape all text, also in the embedded JSON-LD, so whatever looks like a tag is one.
_TAG = re.compile(r"<[A-Za-z][^<>]*>")
_LINK = re.compile(r"""\s(href|src|action|data-root|data-source)=(["'])(.*?)\2""")

ServedBy = Literal["file", "server", "elsewhere"]


class LinkRewriter:
    """`served_by` tells what answers an address, and `on_file` is told each one that needs a file."""

    def __init__(
        self,
        base_url: str,
        layout: Layout,
        served_by: Callable[[PageAddress], ServedBy],
        on_file: Callable[[PageAddress], None],
    ) -> None:
        self._base, self._root = base_url, urlsplit(base_url).path
        self._layout, self._served_by, self._on_file = layout, served_by, on_file
        self._target = lru_cache(50_000)(self._resolve)

    def rewrite(self, page: str, top: str, language: str = "de") -> str:
        """`top` leads from the page to the top of the export."""

        def attribute(match: re.Match[str]) -> str:
            name, value = match[1], html.unescape(match[3])
            if name == "data-source":  # without it, the tree leads to the page that has the rest of a list
                return ""
            if value.startswith(self._base) and 'rel="canonical"' in match.string and "?" in value:
                return f' {name}="{self._base}{self._target(value.removeprefix(self._base))[1]}"'
            if not value.startswith(self._root) or value.startswith("//"):
                return match[0]
            served_by, link = self._target(value.removeprefix(self._root) + f"?lang={language}" * (name == "action"))
            return {"file": f' {name}="{html.escape(top + link)}"', "server": "", "elsewhere": match[0]}[served_by]

        return _TAG.sub(lambda tag: _LINK.sub(attribute, tag[0]), page)

    def rewrite_feed(self, feed: str) -> str:
        next_page = re.compile(f'(?<=href="){re.escape(html.escape(self._base))}(changes\\.atom\\?page=\\d+)')
        return next_page.sub(lambda match: html.escape(self._base + self._target(match[1])[1]), feed)

    def _resolve(self, link: str) -> tuple[ServedBy, str]:
        link, mark, fragment = link.partition("#")
        path, _, query = link.partition("?")
        address = parse(path, query)
        if (served_by := self._served_by(address)) != "file":
            return served_by, ""
        self._on_file(address)
        is_read_by_browser = path == "search" or path.startswith("static/")
        kept = urlencode([pair for pair in parse_qsl(query) if pair[0] != "lang"]) if is_read_by_browser else ""
        return served_by, self._layout.link(address) + (f"?{kept}" if kept else "") + mark + fragment


def path_to_root(path: str) -> str:
    return "../" * path.count("/") or "./"
