"""Names for the files of an id, which are safe and distinct on every file system and web server."""

import hashlib
import re
import unicodedata
from collections.abc import Iterable

# No dot: Apache would hand `x.php.ttl` to PHP.
_PLAIN = re.compile(r"[0-9A-Za-z][0-9A-Za-z_-]{0,99}")
_HASHED = re.compile(r".*--[0-9a-f]{16}", re.IGNORECASE)
_DEVICE = re.compile(r"(con|prn|aux|nul|conin\$|conout\$|(com|lpt)[0-9¹²³]) *(\..*)?", re.IGNORECASE)
_UNSAFE = re.compile(r'[\x00-\x1f\x7f<>:"\\|?*]|^[. ]|[. ]$|^$|~[0-9]|\.(html|ttl|nt|rdf|jsonld|pica)$', re.IGNORECASE)
_LONGEST = 150


def plain_name(id: str) -> str:
    return id if _PLAIN.fullmatch(id) and not _DEVICE.fullmatch(id) and not _HASHED.fullmatch(id) else _hashed(id)


def _hashed(id: str) -> str:
    start = "-".join(re.findall("[0-9a-z]+", id.lower()))[:40].rstrip("-") or "id"
    return f"{start}--{hashlib.sha256(id.encode()).hexdigest()[:16]}"


def _folded(text: str) -> str:
    """As Windows and macOS compare names."""
    return unicodedata.normalize("NFD", text).upper().casefold()


class Names:
    """For the ids of one kind. Of several that differ only in case, the first keeps its own name."""

    def __init__(self, ids: Iterable[str]) -> None:
        self.ids = list(dict.fromkeys(ids))
        self.renamed: dict[str, str] = {}
        spellings: dict[str, str] = {}
        for id in self.ids:
            if plain_name(id) != id or spellings.setdefault(_folded(id), id) != id:
                self.renamed[id] = _hashed(id)
        self.with_redirect_page = {id for id in self.renamed if _claim_folder(id, spellings)}
        """The renamed ids that can still be a folder, where a plain server looks for their URI."""

    def __getitem__(self, id: str) -> str:
        return self.renamed.get(id) or plain_name(id)


def _claim_folder(id: str, spellings: dict[str, str]) -> bool:
    steps = id.split("/")
    if len(id.encode()) > _LONGEST or any(
        _UNSAFE.search(s) or _DEVICE.fullmatch(s) or _HASHED.fullmatch(s) for s in steps
    ):
        return False
    folders = ["/".join(steps[: at + 1]) for at in range(len(steps))]
    return all(spellings.setdefault(_folded(folder), folder) == folder for folder in folders)
