"""Sends documents to an index, in requests of a size that the server takes."""

import hashlib
import threading
from collections import deque
from typing import NamedTuple

import msgspec
from elasticsearch import ApiError, Elasticsearch

from indexer.search.document import Document
from indexer.search.elastic.retries import PASSING, Busy, RetryPolicy
from indexer.shared.errors import SearchUnavailable, TektonikError

_REQUEST_BYTES = 8_000_000
_ID_BYTES = 512
_TOO_LARGE = 413


class Action(NamedTuple):
    id: str
    lines: bytes


def action(document: Document) -> Action:
    """With an `_id`, a document that is sent twice is stored once."""
    id = "title/" * (document.get("kind") == "title") + document["id"]  # a record may have the same
    key = id if len(id.encode()) <= _ID_BYTES else hashlib.sha256(id.encode()).hexdigest()
    return Action(id, b"%b\n%b\n" % (msgspec.json.encode({"index": {"_id": key}}), msgspec.json.encode(document)))


class Bulk:
    def __init__(self, client: Elasticsearch, index: str, with_retries: RetryPolicy) -> None:
        self._client, self._index, self._with_retries = client, index, with_retries
        self._limit = _REQUEST_BYTES
        self.stop = threading.Event()

    def send(self, actions: list[Action]) -> None:
        waiting = deque(actions)
        while waiting and not self.stop.is_set():
            part = [waiting.popleft()]
            size = len(part[0].lines)
            while waiting and size + len(waiting[0].lines) <= self._limit:
                part.append(waiting.popleft())
                size += len(part[-1].lines)
            try:
                self._with_retries(lambda: self._request(part), self.stop)  # noqa: B023
            except Busy as error:
                raise SearchUnavailable(str(error)) from None
            except ApiError as error:
                if error.status_code != _TOO_LARGE:
                    raise
                if len(part) == 1:
                    raise TektonikError(
                        f"Elasticsearch rejected record {part[0].id} (HTTP 413): its {len(part[0].lines):,} bytes "
                        "are more than http.max_content_length or a proxy allows."
                    ) from None
                self._limit = size // 2  # for later batches, too
                waiting.extendleft(reversed(part))

    def _request(self, part: list[Action]) -> None:
        """Leaves in `part` what must be sent again."""
        answer = self._client.bulk(
            index=self._index,
            operations=[each.lines for each in part],  # type: ignore[misc]
            filter_path="errors,items.*.status,items.*.error",
        )
        if not answer["errors"]:
            return
        results = zip(part, (item["index"] for item in answer["items"]), strict=True)
        failed = [(each, result) for each, result in results if result["status"] >= 300]
        part[:] = [each for each, _ in failed]
        each, result = min(failed, key=lambda failure: failure[1]["status"] in PASSING)
        status = result["status"]
        reason = str(result.get("error", {}).get("reason"))[:200]
        if status == 403 and result["error"].get("type") == "security_exception":  # its reason names the user
            reason = "this user or API key lacks the privilege `create`."
        message = f"Elasticsearch rejected record {each.id} (HTTP {status}): {reason}"
        raise Busy(message) if status in PASSING else TektonikError(message)
