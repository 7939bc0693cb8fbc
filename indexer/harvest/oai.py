"""OAI-PMH: lists the records of a span of time, and halves the span where the server cannot deliver it."""

from collections.abc import Iterator
from datetime import UTC, datetime, timedelta
from xml.sax.saxutils import escape, quoteattr

from lxml import etree

from indexer.harvest.client import Element, RequestFailure, number
from indexer.harvest.job import MAX_GAPS, HarvestContext
from indexer.harvest.spans import DAY, EPOCH, SECOND, TimeRange, moment, stamp
from indexer.harvest.spool import FetchedRecord
from indexer.shared.errors import TektonikError

_MAX_REPEATED_PAGES, _MAX_EMPTY_PAGES = 3, 1000
_MAX_SPANS = 10_000
_ESTIMATE_MAY_BE_OFF = 0.1
_LEAST_OVERLAP = timedelta(hours=1)


class _InterruptedList(RequestFailure):
    """The list cannot be continued, but may be begun again."""


class _IncompleteList(_InterruptedList):
    """The same, where a shorter span of time would not help."""


class OaiHarvest:
    def __init__(self, context: HarvestContext) -> None:
        self._context, self._job, self._spool, self._state = context, context.job, context.spool, context.spool.state
        self._step, self._earliest, self._now = DAY, EPOCH, datetime.now(UTC)
        self._doubtful_end: tuple[TimeRange, int] | None = (
            None  # a list that ended in a token to nothing, and its length
        )

    def fetch(self) -> None:
        state, gaps, missing = self._state, list[str](), list[TimeRange]()
        self._identify()
        state.schema = state.schema or self._job.schema or self._context.best_schema(self._prefixes())
        state.spans = state.spans or [TimeRange(self._job.since)]
        for _ in range(_MAX_SPANS):
            # The spans that failed stay at the end, for the next run.
            if len(state.spans) == len(missing):
                break
            span, replacements = state.spans[0], []
            try:
                self._list_twice(span)
            except RequestFailure as failure:
                if not (failure.smaller_may_help or isinstance(failure, _InterruptedList)):
                    raise
                replacements = self._split(span, failure)
                if not replacements:
                    gaps.append(f"{self._name(span)}, {failure}")
                    missing.append(span)
                    state.spans.append(span)
            state.spans[:1] = replacements
            self._spool.begin_list()
            self._spool.save()
            if len(gaps) >= MAX_GAPS:
                raise TektonikError(f"{len(gaps)} spans of time cannot be had; {gaps[0]}")
        else:
            raise TektonikError(f"the list is not complete after {_MAX_SPANS:,} spans of time")
        gaps += [f"the record {self._job.address.quoted(key)} is empty" for key in self._spool.drop_empty()[:MAX_GAPS]]
        if not self._spool.count:
            self._check_empty(gaps)
        self._context.check_gaps(gaps)

    def envelope(self) -> tuple[str, str]:
        """What stands before and after the records in the file, which has the form of one response."""
        parameters = {"verb": "ListRecords", **self._parameters(TimeRange(self._job.since))}
        attributes = "".join(f" {name}={quoteattr(value)}" for name, value in parameters.items())
        head = '<OAI-PMH xmlns="http://www.openarchives.org/OAI/2.0/">\n'
        head += f"<responseDate>{self._state.response_date}</responseDate>\n"
        head += f"<request{attributes}>{escape(self._job.address.base)}</request>\n<ListRecords>"
        return head, "</ListRecords>\n</OAI-PMH>"

    def next_since(self) -> str:
        """A record may appear some time after its datestamp, so the next harvest overlaps this one."""
        return stamp((moment(self._state.response_date) or self._now) - max(self._step, _LEAST_OVERLAP))

    def _ask(self, verb: str, **parameters: str) -> Element:
        answer = self._context.client.ask({"verb": verb, **parameters}, "OAI-PMH")
        self._now = moment(answer.findtext("{*}responseDate")) or self._now
        # The first date counts, so that the next harvest has what changes during this one.
        self._state.response_date = self._state.response_date or stamp(self._now)
        return answer

    def _ask_optional(self, verb: str) -> Element:
        """Empty if the server refuses to say. Its answer to the list will tell more."""
        try:
            return self._ask(verb)
        except RequestFailure as failure:
            if failure.is_transient:
                raise
            return etree.Element("nothing")

    def _identify(self) -> None:
        answer = self._ask_optional("Identify")
        self._step = SECOND if "hh" in answer.findtext("{*}Identify/{*}granularity", "") else DAY
        self._earliest = moment(answer.findtext("{*}Identify/{*}earliestDatestamp")) or EPOCH
        if self._job.since and answer.findtext("{*}Identify/{*}deletedRecord", "").strip() == "no":
            self._context.tell("Warning: this server keeps no list of deletions. Index a full harvest now and then.")

    def _prefixes(self) -> list[str]:
        return [each.text or "" for each in self._ask("ListMetadataFormats").iter("{*}metadataPrefix")]

    def _parameters(self, span: TimeRange) -> dict[str, str]:
        chosen = {"set": self._job.set} if self._job.set else {}
        return {"metadataPrefix": self._state.schema, **chosen, **span.parameters(self._step)}

    def _name(self, span: TimeRange) -> str:
        return " ".join(f"{word} {time}" for word, time in span.parameters(self._step).items()) or "in the whole list"

    def _list_twice(self, span: TimeRange) -> None:
        try:
            self._list(span)
        except _InterruptedList as failure:
            self._context.tell(f"Beginning the list again: {failure}.")
            self._spool.begin_list()
            self._list(span, is_second_try=True)

    def _split(self, span: TimeRange, failure: RequestFailure) -> list[TimeRange]:
        """The halves of the span, if they may do better."""
        if isinstance(failure, _IncompleteList):
            return []
        if failure.is_transient:
            self._ask_optional("Identify")  # which fails if the server is down altogether
        halves = span.halves(self._earliest, self._now, self._step)
        if halves:
            self._context.tell(f"Splitting the span of time: {self._name(span)}, {failure}.")
        return halves

    def _list(self, span: TimeRange, is_second_try: bool = False) -> None:
        state, spool = self._state, self._spool
        tokens, repeated, empty = {state.token}, 0, 0
        while (page := self._page(span)) is not None:
            records = list(_records(page))
            token_element = page.find("{*}resumptionToken")
            token = "" if token_element is None else (token_element.text or "").strip()
            if spool.add(records):
                repeated = empty = 0
            elif token:
                # The same token with new records is no fault: such a server keeps the position itself.
                repeated, empty = repeated + bool(records), empty + 1
                if token in tokens or repeated >= _MAX_REPEATED_PAGES or empty >= _MAX_EMPTY_PAGES:
                    raise _IncompleteList("the list goes round in a circle: the server repeats a token or a page")
            if token_element is not None:
                state.announced = number(token_element.get("completeListSize")) or state.announced
            state.token = token
            total = spool.count - spool.listed + state.announced if state.announced and not state.spans[1:] else None
            if not token:
                break
            tokens.add(token)
            spool.save()
            self._context.progress("Harvesting", spool.count, total)
        if spool.shortfall:
            is_near = (state.announced or 0) - spool.listed <= max(1, spool.listed * _ESTIMATE_MAY_BE_OFF)
            if state.token or not (is_near and is_second_try):
                raise _IncompleteList(spool.shortfall)
            self._context.tell(f"Warning: {spool.shortfall}. Its number is taken as an estimate.")
        if state.token and not state.announced:
            self._confirm_end(span)

    def _confirm_end(self, span: TimeRange) -> None:
        """Some servers say noRecordsMatch for a token that they have lost, and others after the last page."""
        earlier, self._doubtful_end = self._doubtful_end, (span, self._spool.listed)
        reason = f"the server answers a token with noRecordsMatch after record {self._spool.listed:,}"
        if earlier != self._doubtful_end:
            raise _InterruptedList(reason)
        self._context.tell(f"Warning: {reason} again, which is taken as the end of the list.")

    def _page(self, span: TimeRange) -> Element | None:
        token = self._state.token
        try:
            answer = self._ask("ListRecords", **({"resumptionToken": token} if token else self._parameters(span)))
        except RequestFailure as failure:
            if token and not (failure.is_transient or failure.smaller_may_help):
                raise _IncompleteList(str(failure)) from None
            raise
        errors = {error.get("code", ""): error.text or "" for error in answer.iterchildren("{*}error")}
        if list(errors) == ["noRecordsMatch"]:
            return None
        if errors:
            reason = self._job.address.quoted("; ".join(f"{code} {text}" for code, text in errors.items()))
            if "cannotDisseminateFormat" in errors:
                offered = self._ask_optional("ListMetadataFormats").iter("{*}metadataPrefix")
                reason += f"; for --schema it has: {self._job.address.quoted(', '.join(e.text or '' for e in offered))}"
            raise (_InterruptedList if token else RequestFailure)(f"the server reports {reason}")
        if (page := answer.find("{*}ListRecords")) is None:
            raise RequestFailure("the answer has neither a list nor an error")
        return page

    def _check_empty(self, gaps: list[str]) -> None:
        """No records are a quiet night, unless there could not have been any."""
        job = self._job
        if gaps:
            raise TektonikError(gaps[0])
        if job.set:
            answer = self._ask_optional("ListSets")
            known = [(each.text or "").strip() for each in answer.iter("{*}setSpec")]
            is_whole = not answer.findtext("{*}ListSets/{*}resumptionToken", "").strip()
            if known and is_whole and job.set.partition(":")[0] not in {each.partition(":")[0] for each in known}:
                raise TektonikError(f"it has no set {job.set}, only: {job.address.quoted(', '.join(known))}")
            if known and is_whole and job.set not in known:
                self._context.tell(f"Warning: the server does not list the set {job.set}.")
        if not job.since:
            raise TektonikError("the list is empty; see --set and --schema")
        if job.since > self._now + DAY:
            raise TektonikError(f"--since lies in the future; the server's time is {stamp(self._now)}")


def _records(page: Element) -> Iterator[FetchedRecord]:
    for record in page.iterchildren("{*}record"):
        header = record.find("{*}header")
        if header is None or not (identifier := header.findtext("{*}identifier", "").strip()):
            raise RequestFailure("a record has no identifier", smaller_may_help=True)
        is_deleted = header.get("status") == "deleted"
        is_empty = not is_deleted and record.find("{*}metadata/*") is None
        xml = b"" if is_empty else etree.tostring(record, encoding="utf-8", with_tail=False)
        yield FetchedRecord(identifier, header.findtext("{*}datestamp", "").strip(), is_deleted, xml)
