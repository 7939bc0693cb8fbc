"""Templates, translations and static files, with the operator's own in front of the built-in ones."""

import hashlib
import io
import json
import shlex
from collections.abc import Iterator
from functools import cache, partial
from gettext import GNUTranslations, NullTranslations
from itertools import chain
from pathlib import Path
from typing import Any

import jinja2
from jinja2.ext import Extension
from jinja2.lexer import Token, TokenStream

from indexer.rdf.formats import MEDIA_TYPES
from indexer.rdf.uris import title_path
from indexer.shared.captions import stand_in
from indexer.shared.image_hosts import sources
from indexer.shared.languages import language_name
from indexer.shared.memo import MEGABYTE, Memo, bytes_of
from indexer.shared.model import Title, best_tag
from indexer.shared.names import authority_label
from indexer.shared.tables import CODES
from publisher.reading.budget import SHORTLIST_LIMIT
from publisher.reading.pictures import pictures_of
from publisher.reading.search.service import MAX_QUERY_LENGTH
from publisher.web.branding import branding_path
from publisher.web.file_names import branch_name
from publisher.web.lean_jinja import LeanEnvironment
from publisher.web.notes import blocks, by_heading, by_role, extents, is_extent

TEMPLATES = Path(__file__).parents[2] / "templates"
_FRAGMENTS = 32 * MEGABYTE


class _TranslatedOnce(Extension):
    """Puts the translation in place of `_("text")` as a template is compiled. Each language has its own copy."""

    def filter_stream(self, stream: TokenStream) -> Iterator[Token]:
        tokens, at = list(stream), 0
        while at < len(tokens):
            call = tokens[at : at + 4]
            if [token.type for token in call] == ["name", "lparen", "string", "rparen"] and call[0].value == "_":
                translations: Any = self.environment.globals["translations"]
                yield Token(call[2].lineno, "string", translations.gettext(call[2].value))
                at += 4
            else:
                yield tokens[at]
                at += 1


class Theme:
    def __init__(self, own: Path | None) -> None:
        self._folders = [own, TEMPLATES] if own else [TEMPLATES]
        self.files = {
            path.relative_to(folder).as_posix(): path
            for folder in reversed(self._folders)
            for path in sorted(folder.rglob("*"))
            if path.is_file()
        }
        digest = hashlib.sha256(b"".join(path.read_bytes() for path in self.files.values()))
        self.version = digest.hexdigest()[:8]
        self.fragments: Memo[Any] = Memo(_FRAGMENTS, bytes_of)
        """Pieces of markup that many pages share, under a key that begins with `RequestContext.key`."""
        self.translations = cache(self._translations)
        self.environment = cache(self._environment)

    def _translations(self, language: str) -> NullTranslations:
        """Messages are written in English. An operator's catalogue is laid over the built-in one, entry by entry."""
        paths = [folder / f"translations/{language}.po" for folder in reversed(self._folders)]
        if not (paths := [path for path in paths if path.is_file()]):
            return NullTranslations()
        from babel.messages import mofile, pofile

        catalog, *own = (pofile.read_po(io.BytesIO(path.read_bytes())) for path in paths)
        for message in chain(*own):
            forms = message.string if isinstance(message.string, list | tuple) else [message.string]
            if message.id and all(forms) and not message.fuzzy:
                catalog.delete(message.id, message.context)
                catalog[message.id] = message
        compiled = io.BytesIO()
        mofile.write_mo(compiled, catalog)
        compiled.seek(0)
        return GNUTranslations(compiled)

    def _environment(self, language: str) -> jinja2.Environment:
        built_in = jinja2.PrefixLoader({"default": jinja2.FileSystemLoader(TEMPLATES)})
        environment = LeanEnvironment(
            loader=jinja2.ChoiceLoader([jinja2.FileSystemLoader(self._folders), built_in]),
            autoescape=True,
            auto_reload=False,
            trim_blocks=True,
            lstrip_blocks=True,
            undefined=jinja2.StrictUndefined,
            extensions=["jinja2.ext.i18n", _TranslatedOnce],
        )
        environment.install_gettext_translations(self.translations(language), newstyle=True)  # type: ignore[attr-defined]
        environment.filters["day"] = lambda day: ".".join(day[:10].split("-")[::-1]) if language == "de" else day[:10]
        environment.filters.update(shell=shlex.join, json=partial(json.dumps, ensure_ascii=False))
        environment.filters.update(blocks=blocks, by_heading=by_heading, best_tag=best_tag, title_path=title_path)
        environment.filters.update(authority=authority_label, language_name=partial(language_name, language=language))
        environment.filters.update(by_role=by_role, pictures=pictures_of, sources=sources, stand_in=stand_in)
        environment.filters["extents"], environment.tests["extent"] = extents, is_extent
        environment.filters["branch_name"], environment.globals["shortlist_limit"] = branch_name, SHORTLIST_LIMIT
        environment.filters["branding_path"] = branding_path
        environment.tests["title"] = lambda part: isinstance(part, Title)
        environment.globals.update(translations=self.translations(language), media_types=MEDIA_TYPES)
        environment.globals.update(
            codes=CODES, version=self.version, files=self.files, max_query_length=MAX_QUERY_LENGTH
        )
        environment.globals["show"] = environment.get_template("show.html").module
        return environment
