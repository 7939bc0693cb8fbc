"""SRU: pages through the hits of a query, by position and never past their number."""

import hashlib

from lxml import etree

from indexer.harvest.client import Element, RequestFailure, number, parse_xml
from indexer.harvest.job import MAX_GAPS, HarvestContext
from indexer.harvest.spool import FetchedRecord
from indexer.shared.errors import TektonikError

PAGE_SIZE = 100
_MAX_RESTARTS = 2
_UNAVAILABLE = "info:srw/diagnostic/1/2"
_PARTIAL = {f"info:srw/diagnostic/1/{code}" for code in (58, 59, 60)}
"""The server has not made the whole result set, so its number of hits is no measure either."""


class SruHarvest:
    def __init__(self, context: HarvestContext) -> None:
        self._context, self._job, self._spool, self._state = context, context.job, context.spool, context.spool.state
        self._warnings: set[str] = set()
        self._early_end = ""  # why the list ended early
        self._page_size = number(self._job.address.parameters.get("maximumRecords")) or PAGE_SIZE

    def fetch(self) -> None:
        state, spool = self._state, self._spool
        state.schema = state.schema or self._job.schema or self._context.best_schema(self._schemas())
        has_holes = state.gaps or spool.listed < state.position - 1
        if has_holes and not self._job.allow_gaps:  # an earlier run's, which may have closed
            spool.clear()
        restarts = _MAX_RESTARTS
        while not self._list(needs_stable_total=restarts > 0):
            self._context.tell("Beginning the list again: the number of hits has changed, so positions have shifted.")
            restarts -= 1
            spool.clear()
        gaps = [gap for gap in (spool.shortfall, self._early_end, *state.gaps) if gap]
        if not spool.count:
            raise TektonikError("; ".join(gaps[:3]) or "the query has no hits")
        self._context.check_gaps(gaps)

    def envelope(self) -> tuple[str, str]:
        """What stands before and after the records in the file, which has the form of one response."""
        head = '<srw:searchRetrieveResponse xmlns:srw="http://www.loc.gov/zing/srw/">\n<srw:version>1.1</srw:version>\n'
        head += f"<srw:numberOfRecords>{self._spool.count}</srw:numberOfRecords>\n<srw:records>"
        return head, "</srw:records>\n</srw:searchRetrieveResponse>"

    def _schemas(self) -> list[str]:
        answer = self._context.client.ask(self._parameters("explain"), "explainResponse")
        return [each.get("name", "") for each in answer.iterfind(".//{*}schemaInfo/{*}schema")]

    def _parameters(self, operation: str, **more: str) -> dict[str, str]:
        return {"version": self._job.address.parameters.get("version", "1.1"), "operation": operation, **more}

    def _list(self, needs_stable_total: bool) -> bool:
        """False if it has to be begun again."""
        state, spool, size, failed = self._state, self._spool, self._page_size, 0
        while state.announced is None or state.position <= state.announced:
            try:
                answer = self._page(state.position, size)
            except RequestFailure as failure:
                if not failure.smaller_may_help:
                    if not state.announced or failure.is_transient:
                        raise
                    self._early_end = f"from hit {state.position:,}, {failure} (a narrower query may help)"
                    break
                total = _total(self._page(1, 0))  # which fails if the server is down altogether
                state.announced = total if state.announced is None else state.announced
                if size > 1:
                    size //= 2
                    self._context.tell(f"Asking for {size} at a time: {failure}.")
                    continue
                if (failed := failed + 1) >= MAX_GAPS:
                    raise
                state.gaps.append(f"for hit {state.position:,}, {failure}")
                state.position, size = state.position + 1, self._page_size
                continue
            if needs_stable_total and state.announced not in (None, _total(answer)):
                return False
            if _total(answer) < (state.announced or 0):  # the hits have moved up, and the count would not show it
                self._add_gap(f"before hit {state.position:,}, hits may be skipped, as their number keeps changing")
            state.announced, hits = _total(answer), answer.findall("{*}records/{*}record")
            records = [record for at, hit in enumerate(hits, state.position) if (record := self._record(hit, at))]
            if not spool.add(records) and len(records) > 1:
                self._early_end = f"at hit {state.position:,}, the server repeats a page"
                break
            if not hits:
                break
            state.position += len(hits)
            spool.save()
            self._context.progress("Harvesting", spool.count, state.announced)
        return True

    def _page(self, position: int, size: int) -> Element:
        parameters = self._parameters("searchRetrieve", query=self._job.query or "", recordSchema=self._state.schema)
        parameters |= {"startRecord": str(position), "maximumRecords": str(size)}
        return self._context.client.ask(parameters, "searchRetrieveResponse", self._check)

    def _check(self, answer: Element) -> None:
        """A diagnostic beside records is only a remark, unless it says that there would be more."""
        diagnostics = answer.findall("{*}diagnostics/{*}diagnostic")
        message = "; ".join(map(self._diagnostic_text, diagnostics[:5]))
        uris = {each.findtext("{*}uri", "").strip() for each in diagnostics}
        if message and answer.find("{*}records/{*}record") is None:
            raise RequestFailure(f"the server reports {message}", is_transient=_UNAVAILABLE in uris)
        if number(answer.findtext("{*}numberOfRecords")) is None:
            raise RequestFailure("the answer does not say how many hits there are")
        if uris & _PARTIAL:
            self._add_gap(f"the server reports {message}")
        elif message and message not in self._warnings:
            self._warnings.add(message)
            self._context.tell(f"Warning: the server reports {message}.")

    def _diagnostic_text(self, diagnostic: Element) -> str:
        parts = (diagnostic.findtext(f"{{*}}{name}", "").strip() for name in ("uri", "message", "details"))
        return self._job.address.quoted(": ".join(filter(None, parts)))

    def _record(self, hit: Element, position: int) -> FetchedRecord | None:
        """SRU gives a record no name, so it is known by its content."""
        data, problem = hit.find("{*}recordData"), "the record is empty"
        if data is not None and not len(data) and (packed := (data.text or "").strip()):
            try:
                data.append(parse_xml(packed.encode(), "utf-8"))
                data.text = None
                etree.strip_elements(hit, "{*}recordPacking", "{*}recordXMLEscaping")
            except RequestFailure:
                problem = "the record is no plain, well-formed XML"
        if data is not None and (diagnostic := next(data.iter("{*}diagnostic"), None)) is not None:
            problem = f"the server reports {self._diagnostic_text(diagnostic)}"
        elif data is not None and len(data):
            key = hashlib.sha256(etree.tostring(data, with_tail=False)).hexdigest()
            return FetchedRecord(key, "", False, etree.tostring(hit, encoding="utf-8", with_tail=False))
        self._add_gap(f"for hit {position:,}, {problem}")
        return None

    def _add_gap(self, gap: str) -> None:
        if len(self._state.gaps) < MAX_GAPS and gap not in self._state.gaps:
            self._state.gaps.append(gap)


def _total(answer: Element) -> int:
    return number(answer.findtext("{*}numberOfRecords")) or 0
