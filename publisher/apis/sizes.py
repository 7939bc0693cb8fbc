"""Data is never shortened, so an answer that grows too large is refused while it is written."""

import msgspec
from werkzeug.exceptions import HTTPException


class SizeLimit:
    def __init__(self, megabytes: int, refusal: type[HTTPException], advice: str) -> None:
        self._remaining = megabytes * 1_000_000
        self._refusal = refusal(f"The answer is over the limit of {megabytes} MB. {advice}")

    def encode(self, value: object) -> msgspec.Raw:
        """The value as JSON. The first always fits, so that every record can be had."""
        if self._remaining < 0:
            raise self._refusal
        data = msgspec.json.encode(value)
        self._remaining -= len(data)
        return msgspec.Raw(data)
