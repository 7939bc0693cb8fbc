"""The site's settings: the base URL and the optional TOML file."""

import re
from collections.abc import Sequence
from pathlib import Path
from typing import Literal
from urllib.parse import quote, urlsplit

import msgspec

from indexer.shared.errors import WrongCall
from indexer.shared.image_hosts import checked_host
from indexer.shared.iris import web_iri
from indexer.shared.logo import Logo, read_logo
from indexer.shared.messages import Message, msg
from indexer.shared.model import Node, Title
from indexer.shared.placeholders import unknown_placeholders
from indexer.shared.tables import CODES, Labels

DEFAULT_BASE_URL = "http://127.0.0.1:8000/"
CONFIG_NAME = "tektonik.toml"
ISIL = re.compile("(?:(?!X|Q[M-Z]|AA|ZZ)[A-Z]{2}|[A-Za-z]|[A-Za-z]{3,4})-[A-Za-z0-9:/-]{1,11}")  # of a real country
_ORDER_URL = re.compile(r"(https://[^/?#\s{}]+([/?#].*)?|mailto:[^?@\s{}]+@[^?\s{}]+(\?.*)?)", re.DOTALL)

Translatable = str | Labels
"""German text, or a table of texts by language."""


class SchemeSettings(msgspec.Struct, forbid_unknown_fields=True):
    title: Translatable = ""
    description: Translatable = ""
    order: Literal["natural", "decimal"] = "natural"
    catalogue_url: str = ""
    title_url: str = ""
    contact: Translatable = ""
    order_url: str | None = None  # if empty, the site's does not hold here

    def __post_init__(self) -> None:
        _address("catalogue_url", self.catalogue_url)
        _address("title_url", self.title_url)
        _check_order_url(self.order_url)
        _check_languages(self.title, self.description, self.contact)

    def catalogue_link(self, node: Node) -> str:
        return self.catalogue_url.replace("{id}", node.id).replace("{notation}", quote(node.notation, safe=""))

    def title_link(self, title: Title) -> str:
        return self.title_url.replace("{id}", quote(title.id, safe=""))


class Settings(msgspec.Struct, forbid_unknown_fields=True):
    title: Translatable = "Tektonik"
    description: Translatable = ""
    notice: Translatable = ""
    publisher: str = ""
    licence: str = ""
    imprint: str = ""
    privacy: str = ""
    contact: Translatable = ""
    logo: str = ""
    logo_picture: Logo | None = None  # no key: `load_settings` reads it from that file
    accent: str = ""
    order_url: str = ""
    schemes: dict[str, SchemeSettings] = {}
    max_loss: float | None = None  # in percent
    isil: str = ""
    state: str = ""
    archive_type: str = "Sonstige"
    media_url: str = ""
    image_hosts: list[str] = []
    collections: bool = True
    publish_drafts: bool = False
    model: str = ""  # for search by meaning: a name on a hub, or a folder
    columns: dict[str, str] = {}  # the role of a table's column, by its heading
    repositories: dict[str, str] = {}  # another name or ISIL of an archive, and its name

    def __post_init__(self) -> None:
        if self.isil and not ISIL.fullmatch(self.isil):
            raise ValueError(msg("isil-malformed"))
        self.state = self.state and _one_of("state", self.state, CODES["states"])
        self.archive_type = _one_of("archive_type", self.archive_type, CODES["archives"])
        if self.max_loss is not None and not 0 <= self.max_loss <= 100:
            raise ValueError(msg("max-loss-out-of-range"))
        for name in ("licence", "imprint", "privacy", "media_url"):
            setattr(self, name, _address(name, getattr(self, name)))
        _check_order_url(self.order_url)
        self.accent = self.accent and _colour(self.accent)
        self.image_hosts = list(dict.fromkeys(map(checked_host, self.image_hosts)))
        _check_languages(self.title, self.description, self.contact, self.notice)

    def scheme(self, code: str) -> SchemeSettings:
        return self.schemes.get(code, _UNSET)

    def contact_of(self, code: str) -> Translatable:
        return self.scheme(code).contact or self.contact

    def order_url_of(self, code: str) -> str:
        own = self.scheme(code).order_url
        return self.order_url if own is None else own


def _one_of(name: str, value: str, choices: dict[str, Labels]) -> str:
    """The German name of a choice, which may also be given in English or by its key."""
    for key, labels in choices.items():
        if value.casefold().removeprefix("de-") in [each.casefold() for each in (key, *labels.values())]:
            return labels["de"]
    raise ValueError(msg("setting-not-a-choice", name, [labels["de"] for labels in choices.values()]))


def _address(name: str, value: str) -> str:
    if (iri := value and web_iri(value)) is None:
        raise ValueError(msg("setting-not-an-address", name))
    return iri


def _colour(value: str) -> str:
    if not (found := re.fullmatch("#?((?:[0-9a-f]{3}){1,2})", value.strip().lower())):
        raise ValueError(msg("accent-malformed"))
    return "#" + "".join(digit * (6 // len(found[1])) for digit in found[1])


def _check_order_url(value: str | None) -> None:
    if value and not _ORDER_URL.fullmatch(value):
        raise ValueError(msg("order-url-malformed"))


def _check_languages(*texts: Translatable) -> None:
    for language in (language for text in texts for language in by_language(text)):
        if not re.fullmatch("[a-z]{2,3}", language):
            raise ValueError(msg("setting-not-a-language", language))


def by_language(text: Translatable) -> Labels:
    return text if isinstance(text, dict) else {"de": text} if text else {}


_UNSET = SchemeSettings()


def load_settings(path: Path | None) -> Settings:
    if path is None:
        return Settings()
    try:
        text = path.read_text(encoding="utf-8-sig")
        settings = msgspec.toml.decode(text, type=Settings)
    except OSError as error:
        raise WrongCall(msg("library-says", str(error.strerror)), str(path)) from error
    except UnicodeDecodeError as error:
        raise WrongCall(msg("configuration-not-utf8"), str(path)) from error
    except msgspec.MsgspecError as error:
        raise WrongCall(_refusal(error), str(path)) from error
    if refusal := next(unknown_placeholders(msgspec.toml.decode(text)), None):
        raise WrongCall(refusal, str(path))
    settings.logo_picture = read_logo(path, settings.logo) if settings.logo else None
    if settings.model and (folder := path.parent / settings.model).is_dir():
        settings.model = str(folder.resolve())
    return settings


def _refusal(error: msgspec.MsgspecError) -> Message:
    """msgspec passes on what `__post_init__` has raised, and adds the table in which it was."""
    if error.__cause__ and isinstance(reason := error.__cause__.args[0], Message):
        table = re.search(r" - at `\$.*`$", str(error))
        return msg("setting-refused", reason, table[0] if table else "")
    return msg("library-says", str(error))


def checked_base_url(text: str) -> str:
    """The base URL in ASCII, ending in a slash."""
    try:
        parts = urlsplit(web_iri(text) or "")
        if parts.hostname and parts.port != 0 and not (parts.query or parts.fragment or parts.username):
            path = "".join(f"{quote(step, safe='%~:@+,')}/" for step in parts.path.split("/") if step)
            return f"{parts.scheme}://{parts.netloc.encode('idna').decode()}/{path}"
    except ValueError:
        pass
    raise WrongCall(msg("base-url-malformed", text))


def config_among(files: Sequence[str]) -> Path | None:
    """The configuration file that lies in one of the input's folders."""
    return next((path for name in files if (path := Path(name) / CONFIG_NAME).is_file()), None)
