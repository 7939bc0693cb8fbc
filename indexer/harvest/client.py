"""Asks a server until it gives a whole XML answer, or has failed too often."""

import re
from collections.abc import Callable
from datetime import UTC, datetime
from email.utils import parsedate_to_datetime
from html import unescape
from time import monotonic, sleep
from typing import Any

import requests
import urllib3
from lxml import etree
from requests.auth import HTTPBasicAuth

from indexer.files.xml import SAFE
from indexer.harvest.address import ServerAddress
from indexer.shared.errors import TektonikError

Element = etree._Element

PAUSES = (2, 4, 8, 16, 32, 64)
"""Seconds before each further attempt."""
MAX_RETRY_AFTER = 3600
MAX_ANSWER = 256_000_000
"""In bytes, unpacked."""
TIMEOUT = (30, 300)
"""Seconds to connect, and seconds of silence."""
MAX_DURATION = 1800

_PAUSES_WHILE_NARROWING = 2
_TRANSIENT = (408, 425, 429)
_MAY_BE_TOO_MANY_RECORDS = (413, 500, 502, 504)
_HTML = re.compile(
    rb"(?:\xef\xbb\xbf)?\s*(?:<\?.*?>\s*|<!--.*?-->\s*)*+<(?:!doctype\s+html|html|head|body|h1)\b", re.I | re.S
)
_CONTROL = re.compile(rb"[\x01-\x08\x0b\x0c\x0e-\x1c]|&#0*(?:[1-8]|1[124-9]|2[0-8]);|&#x0*(?i:[1-8bcef]|1[0-9a-c]);")
"""What XML forbids, but for the marks that part PICA and MARC fields: behind one, an internal field may follow."""
_DOCTYPE_REFUSED = "the answer has a DOCTYPE, which could declare entities, and is refused"


class RequestFailure(TektonikError):
    def __init__(
        self, cause: str, is_transient: bool = False, smaller_may_help: bool = False, retry_after: float | None = None
    ) -> None:
        super().__init__(cause)
        self.is_transient, self.smaller_may_help, self.retry_after = is_transient, smaller_may_help, retry_after


def parse_xml(data: bytes, encoding: str | None = None) -> Element:
    if re.match(rb"(?:[^<]|<[?!](?!ENTITY))*+<!ENTITY", data[:100_000]):
        raise RequestFailure(_DOCTYPE_REFUSED)
    parser = etree.XMLParser(encoding=encoding, remove_comments=True, remove_pis=True, **SAFE)
    try:
        root: Element = etree.fromstring(data.lstrip(), parser)
    except etree.XMLSyntaxError as error:
        cause = f"the answer is cut or is no well-formed XML (line {error.lineno})"
        raise RequestFailure(cause, is_transient=True, smaller_may_help=True) from None
    if root.getroottree().docinfo.doctype:
        raise RequestFailure(_DOCTYPE_REFUSED)
    return root


def number(text: str | None) -> int | None:
    return int(text) if text and re.fullmatch(r"\s*[0-9]{1,15}\s*", text) else None


class Client:
    def __init__(self, address: ServerAddress, tell: Callable[[str], None]) -> None:
        self.address, self._tell = address, tell
        self._has_answered = self._has_warned_of_controls = False
        self._is_narrowing = False  # a fault has outlasted all pauses, and will be met again on the way to its record
        self._session = requests.Session()
        self._session.auth = HTTPBasicAuth(*address.login) if address.login else None
        self._session.max_redirects = 5
        self._session.headers["User-Agent"] = "Tektonik"
        self._session.hooks["response"].append(_drop_body_of_redirect)

    def close(self) -> None:
        self._session.close()

    def ask(
        self, parameters: dict[str, str], root: str, check: Callable[[Element], None] = lambda answer: None
    ) -> Element:
        """The answer, whose root has this name. `check` may raise a RequestFailure for what it says."""
        attempts = 0
        while True:
            try:
                check(answer := self._ask_once(parameters, root))
                self._has_answered = True
                return answer
            except RequestFailure as failure:
                if not failure.is_transient:
                    raise
                attempts += 1
                is_known = self._is_narrowing and failure.smaller_may_help
                if attempts > (_PAUSES_WHILE_NARROWING if is_known else len(PAUSES)):
                    self._is_narrowing |= failure.smaller_may_help
                    raise RequestFailure(f"{failure}, in {attempts} attempts", True, failure.smaller_may_help) from None
                wait = max(PAUSES[attempts - 1], failure.retry_after or 0)
                if wait > MAX_RETRY_AFTER:
                    cause = f"{failure}, and asks for a pause of {wait:,.0f} s; the limit is {MAX_RETRY_AFTER:,} s"
                    raise RequestFailure(cause, is_transient=True) from None
                self._tell(f"{self.address.base}: {failure}. Asking again in {wait:,.0f} s.")
                sleep(wait)

    def _ask_once(self, parameters: dict[str, str], root: str) -> Element:
        try:
            query = self.address.parameters | parameters
            with self._session.get(self.address.base, params=query, stream=True, timeout=TIMEOUT) as response:
                body = _body(response)
        except (requests.RequestException, urllib3.exceptions.HTTPError, ValueError) as error:
            raise _connection_failure(error) from None  # its text has the whole URL
        status = response.status_code
        is_transient = status in _TRANSIENT or (status >= 500 and status not in (501, 505))
        if status == 200 and not _HTML.match(body[:4000]):
            answer = parse_xml(self._without_controls(body))
            if (found := str(answer.tag).rpartition("}")[2]) != root:
                hint = "SRU needs --query" if root == "OAI-PMH" else "OAI-PMH takes no --query"
                excerpt = self.address.quoted(f"<{found}> {' '.join(map(str, answer.itertext()))}")
                raise RequestFailure(f"the answer is no {root} ({hint}), but: {excerpt}")
            return answer
        if not is_transient and status != 413 and (error_answer := _protocol_error(body, root)) is not None:
            return error_answer
        excerpt = self.address.quoted(_text_of(body))
        if status == 200:  # in mid-list, it is rather a notice of maintenance than a wrong address
            raise RequestFailure(f"the answer is an HTML page, not {root}: {excerpt}", is_transient=self._has_answered)
        cause = f"the server answered with HTTP {status}" + (f" ({excerpt})" if excerpt else "")
        wait = _retry_after(response)
        is_transient = is_transient or (status == 413 and wait is not None)
        raise RequestFailure(cause, is_transient, status in _MAY_BE_TOO_MANY_RECORDS, wait)

    def _without_controls(self, body: bytes) -> bytes:
        """One that was pasted into a record would make its page unreadable, night after night."""
        if b"\0" in body:  # UTF-16, or no text
            return body
        body, count = _CONTROL.subn(b" ", body)
        if count and not self._has_warned_of_controls:
            self._has_warned_of_controls = True
            self._tell("Warning: the server sends control characters, which XML forbids. They become spaces.")
        return body


def _drop_body_of_redirect(response: requests.Response, **_: Any) -> None:
    """Requests would read it, however long."""
    if response.is_redirect:
        response.close()


def _body(response: requests.Response) -> bytes:
    body, deadline = bytearray(), monotonic() + MAX_DURATION
    while piece := response.raw.read1(64 * 1024, decode_content=True):
        body += piece
        if len(body) > MAX_ANSWER:
            raise RequestFailure(f"the answer is over the limit of {MAX_ANSWER:,} bytes", smaller_may_help=True)
        if monotonic() > deadline:
            raise RequestFailure(f"the answer takes over {MAX_DURATION:,} s", smaller_may_help=True)
    return bytes(body)


def _connection_failure(error: Exception) -> RequestFailure:
    if isinstance(error, requests.exceptions.SSLError) and "CERTIFICATE_VERIFY_FAILED" in str(error):
        return RequestFailure("its certificate is not trusted; REQUESTS_CA_BUNDLE can name a file with its CA")
    if isinstance(error, requests.TooManyRedirects):
        return RequestFailure("it redirects again and again")
    if isinstance(error, ValueError):
        return RequestFailure("this address, or one that it redirects to, is no valid http or https URL")
    if isinstance(error, requests.Timeout | urllib3.exceptions.ReadTimeoutError):
        return RequestFailure("the server did not answer in time", is_transient=True)
    cause: BaseException | None = error
    while cause:
        if isinstance(cause, OSError) and cause.strerror:
            return RequestFailure(f"the connection failed ({cause.strerror})", is_transient=True)
        cause = cause.__cause__ or cause.__context__
    return RequestFailure("the connection broke off", is_transient=True)


def _protocol_error(body: bytes, root: str) -> Element | None:
    """Some servers send an OAI error or a diagnostic under a status of 400 and above."""
    try:
        answer = parse_xml(body)
    except RequestFailure:
        return None
    has_error = next(answer.iterchildren("{*}error", "{*}diagnostics"), None) is not None
    return answer if has_error and str(answer.tag).endswith(root) else None


def _text_of(body: bytes) -> str:
    text = body[:20_000].decode(errors="replace")
    return unescape(re.sub(r"(?is)<(script|style)\b.*?(?:</\1>|\Z)|<[^<>]*>", " ", text))


def _retry_after(response: requests.Response) -> float | None:
    """A date is measured by the server's own clock."""
    value = response.headers.get("Retry-After", "").strip()
    if re.fullmatch(r"[0-9]+(\.[0-9]+)?", value):
        return float(value)
    if not (then := _http_date(value)):
        return None
    return (then - (_http_date(response.headers.get("Date", "")) or datetime.now(UTC))).total_seconds()


def _http_date(text: str) -> datetime | None:
    try:
        moment = parsedate_to_datetime(text)
    except (ValueError, OverflowError):
        return None
    return moment if moment.tzinfo else moment.replace(tzinfo=UTC)
