"""A server's URL, taken apart so that no message or file gets its secrets."""

import re
from urllib.parse import parse_qsl, quote, unquote, unquote_to_bytes, urlsplit

from indexer.shared.errors import WrongCall

_SET_BY_OPTIONS = {
    "query": "--query",
    "recordSchema": "--schema",
    "metadataPrefix": "--schema",
    "set": "--set",
    "from": "--since",
}
_SET_BY_US = ("verb", "operation", "startRecord", "resumptionToken")
_SHORTEST_SECRET = 4


class ServerAddress:
    def __init__(self, url: str) -> None:
        try:
            parts = urlsplit(url.strip())
            is_valid = parts.scheme in ("http", "https") and parts.hostname and parts.port != 0
        except ValueError:
            is_valid = False
        if not is_valid or "@" in parts.path + parts.fragment:
            raise WrongCall(
                "The URL must begin with http:// or https:// and a host. "
                "Percent-encode any /, ?, # or @ in a password, and any @ in the path."
            )
        self.base = f"{parts.scheme}://{parts.netloc.rpartition('@')[2]}{parts.path}"
        """Without login and parameters, any of which may be an access token."""
        self.login = (
            (unquote_to_bytes(parts.username), unquote_to_bytes(parts.password or "")) if parts.username else None
        )
        self.parameters = {name: value for name, value in parse_qsl(parts.query) if name not in _SET_BY_US}
        for name, option in _SET_BY_OPTIONS.items():
            if name in self.parameters:
                raise WrongCall(f"The URL has the parameter {name}; give {option} instead.")
        if "until" in self.parameters:
            raise WrongCall("The URL has the parameter until, but a harvest always reaches to the present.")
        secrets = [unquote(parts.password or parts.username or ""), *self.parameters.values()]
        forms = {form for each in secrets if len(each) >= _SHORTEST_SECRET for form in (each, quote(each, safe=""))}
        self._secrets = sorted(forms, key=len, reverse=True)

    def quoted(self, text: str) -> str:
        """What the server said, on one line, and without the secrets that it may have echoed."""
        for secret in self._secrets:
            text = text.replace(secret, "***")
        text = re.sub(r"\s+", " ", text).strip().rstrip(".")
        return text if len(text) <= 300 else text[:300] + "…"
