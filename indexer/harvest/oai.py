"""OAI-PMH: lists the records of a span of time, and halves the span where the server cannot deliver it."""

from collections.abc import Iterator
from datetime import UTC, datetime
from xml.sax.saxutils import escape, quoteattr

from lxml import etree

from indexer.harvest.client import Element, Failure, number
from indexer.harvest.job import MAX_GAPS, Work, shortfall
from indexer.harvest.spans import DAY, EPOCH, SECOND, Span, moment, stamp
from indexer.harvest.spool import Fetched
from indexer.shared.errors import TektonikError

_MAX_REPEATED_PAGES, _MAX_EMPTY_PAGES = 3, 1000
_MAX_SPANS = 10_000


class _Broken(Failure):
    """The list cannot be continued, but may be begun again."""


class _Short(_Broken):
    """The same, where a shorter span of time would not help."""


class OaiHarvest:
    def __init__(self, work: Work) -> None:
        self._work, self._job, self._spool, self._state = work, work.job, work.spool, work.spool.state
        self._step, self._earliest, self._now = DAY, EPOCH, datetime.now(UTC)
        self._doubted: tuple[Span, int] | None = None  # a list that ended in a token to nothing, and its length

    def fetch(self) -> None:
        state, gaps, missing = self._state, list[str](), list[Span]()
        self._identify()
        state.schema = state.schema or self._job.schema or self._work.best_schema(self._prefixes())
        state.spans = state.spans or [Span(self._job.since)]
        for _ in range(_MAX_SPANS):
            # The spans that failed stay at the end, for the next run.
            if len(state.spans) == len(missing):
                break
            span, instead = state.spans[0], []
            try:
                self._list_twice(span)
            except Failure as failure:
                if not (failure.less_may_help or isinstance(failure, _Broken)):
                    raise
                instead = self._smaller(span, failure)
                if not instead:
                    gaps.append(f"{self._name(span)}, {failure}")
                    missing.append(span)
                    state.spans.append(span)
            state.spans[:1] = instead
            self._spool.begin_list()
            self._spool.save()
            if len(gaps) >= MAX_GAPS:
                raise TektonikError(f"{len(gaps)} spans of time cannot be had; {gaps[0]}")
        else:
            raise TektonikError(f"the list is not complete after {_MAX_SPANS:,} spans of time")
        gaps += [f"the record {self._job.address.quoted(key)} is empty" for key in self._spool.drop_empty()[:MAX_GAPS]]
        if not self._spool.count:
            self._check_empty(gaps)
        self._work.settle(gaps)

    def frame(self) -> tuple[str, str]:
        """What stands before and after the records in the file, which has the form of one response."""
        asked = {"verb": "ListRecords", **self._parameters(Span(self._job.since))}
        attributes = "".join(f" {name}={quoteattr(value)}" for name, value in asked.items())
        head = '<OAI-PMH xmlns="http://www.openarchives.org/OAI/2.0/">\n'
        head += f"<responseDate>{self._state.response_date}</responseDate>\n"
        head += f"<request{attributes}>{escape(self._job.address.base)}</request>\n<ListRecords>"
        return head, "</ListRecords>\n</OAI-PMH>"

    def _ask(self, verb: str, **parameters: str) -> Element:
        answer = self._work.client.ask({"verb": verb, **parameters}, "OAI-PMH")
        self._now = moment(answer.findtext("{*}responseDate")) or self._now
        # The first date counts, so that the next harvest has what changes during this one.
        self._state.response_date = self._state.response_date or stamp(self._now)
        return answer

    def _inquire(self, verb: str) -> Element:
        """Empty if the server refuses to say. Its answer to the list will tell more."""
        try:
            return self._ask(verb)
        except Failure as failure:
            if failure.may_pass:
                raise
            return etree.Element("nothing")

    def _identify(self) -> None:
        answer = self._inquire("Identify")
        self._step = SECOND if "hh" in answer.findtext("{*}Identify/{*}granularity", "") else DAY
        self._earliest = moment(answer.findtext("{*}Identify/{*}earliestDatestamp")) or EPOCH
        if self._job.since and answer.findtext("{*}Identify/{*}deletedRecord", "").strip() == "no":
            self._work.tell("Warning: this server keeps no list of deletions. Index a full harvest now and then.")

    def _prefixes(self) -> list[str]:
        return [each.text or "" for each in self._ask("ListMetadataFormats").iter("{*}metadataPrefix")]

    def _parameters(self, span: Span) -> dict[str, str]:
        chosen = {"set": self._job.set} if self._job.set else {}
        return {"metadataPrefix": self._state.schema, **chosen, **span.parameters(self._step)}

    def _name(self, span: Span) -> str:
        return " ".join(f"{word} {time}" for word, time in span.parameters(self._step).items()) or "in the whole list"

    def _list_twice(self, span: Span) -> None:
        try:
            self._list(span)
        except _Broken as failure:
            self._work.tell(f"Beginning the list again: {failure}.")
            self._spool.begin_list()
            self._list(span)

    def _smaller(self, span: Span, failure: Failure) -> list[Span]:
        """The halves of the span, if they may do better."""
        if isinstance(failure, _Short):
            return []
        if failure.may_pass:
            self._inquire("Identify")  # which fails if the server is down altogether
        merged_from = span.merged_from(self._earliest, self._now, self._step)
        if merged_from:
            self._work.tell(f"Splitting the span of time: {self._name(span)}, {failure}.")
        return merged_from

    def _list(self, span: Span) -> None:
        state, spool = self._state, self._spool
        tokens, repeated, empty = {state.token}, 0, 0
        while (page := self._page(span)) is not None:
            records = list(_records(page))
            mark = page.find("{*}resumptionToken")
            token = "" if mark is None else (mark.text or "").strip()
            if spool.add(records):
                repeated = empty = 0
            elif token:
                # The same token with new records is no fault: such a server keeps the position itself.
                repeated, empty = repeated + bool(records), empty + 1
                if token in tokens or repeated >= _MAX_REPEATED_PAGES or empty >= _MAX_EMPTY_PAGES:
                    raise _Short("the list goes round in a circle: the server repeats a token or a page")
            if mark is not None:
                state.announced = number(mark.get("completeListSize")) or state.announced
            state.token = token
            total = spool.count - spool.listed + state.announced if state.announced and not state.spans[1:] else None
            if not token:
                break
            tokens.add(token)
            spool.save()
            self._work.progress("Harvesting", spool.count, total)
        if lack := shortfall(spool):
            raise _Short(lack)
        if state.token and not state.announced:
            self._doubt_end(span)

    def _doubt_end(self, span: Span) -> None:
        """Some servers say noRecordsMatch for a token that they have lost, and others after the last page."""
        earlier, self._doubted = self._doubted, (span, self._spool.listed)
        said = f"the server answers a token with noRecordsMatch after record {self._spool.listed:,}"
        if earlier != self._doubted:
            raise _Broken(said)
        self._work.tell(f"Warning: {said} again, which is taken as the end of the list.")

    def _page(self, span: Span) -> Element | None:
        token = self._state.token
        try:
            answer = self._ask("ListRecords", **({"resumptionToken": token} if token else self._parameters(span)))
        except Failure as failure:
            if token and not (failure.may_pass or failure.less_may_help):
                raise _Short(str(failure)) from None
            raise
        errors = {error.get("code", ""): error.text or "" for error in answer.iterchildren("{*}error")}
        if list(errors) == ["noRecordsMatch"]:
            return None
        if errors:
            said = self._job.address.quoted("; ".join(f"{code} {text}" for code, text in errors.items()))
            if "cannotDisseminateFormat" in errors:
                offered = self._inquire("ListMetadataFormats").iter("{*}metadataPrefix")
                said += f"; for --schema it has: {self._job.address.quoted(', '.join(e.text or '' for e in offered))}"
            raise (_Broken if token else Failure)(f"the server reports {said}")
        if (page := answer.find("{*}ListRecords")) is None:
            raise Failure("the answer has neither a list nor an error")
        return page

    def _check_empty(self, gaps: list[str]) -> None:
        """No records are a quiet night, unless there could not have been any."""
        job = self._job
        if gaps:
            raise TektonikError(gaps[0])
        if job.set:
            answer = self._inquire("ListSets")
            known = [(each.text or "").strip() for each in answer.iter("{*}setSpec")]
            is_whole = not answer.findtext("{*}ListSets/{*}resumptionToken", "").strip()
            if known and is_whole and job.set.partition(":")[0] not in {each.partition(":")[0] for each in known}:
                raise TektonikError(f"it has no set {job.set}, only: {job.address.quoted(', '.join(known))}")
            if known and is_whole and job.set not in known:
                self._work.tell(f"Warning: the server does not list the set {job.set}.")
        if not job.since:
            raise TektonikError("the list is empty; see --set and --schema")
        if job.since > self._now + DAY:
            raise TektonikError(f"--since lies in the future; the server's time is {stamp(self._now)}")


def _records(page: Element) -> Iterator[Fetched]:
    for record in page.iterchildren("{*}record"):
        header = record.find("{*}header")
        if header is None or not (identifier := header.findtext("{*}identifier", "").strip()):
            raise Failure("a record has no identifier", less_may_help=True)
        is_deleted = header.get("status") == "deleted"
        is_empty = not is_deleted and record.find("{*}metadata/*") is None
        xml = b"" if is_empty else etree.tostring(record, encoding="utf-8", with_tail=False)
        yield Fetched(identifier, header.findtext("{*}datestamp", "").strip(), is_deleted, xml)
