"""Maps each row, and stages it."""

import re
from collections.abc import Callable
from itertools import chain

from indexer.files.excerpts import Excerpts
from indexer.files.source import Source
from indexer.formats.interface import Likelihood, Reader
from indexer.formats.table.columns import RULES, check_roles
from indexer.formats.table.delimited import read_csv, sniff
from indexer.formats.table.ids import scheme_apart
from indexer.formats.table.mapping import map_row, map_title
from indexer.shared.findings import CodedFinding
from indexer.shared.messages import msg
from indexer.shared.model import Scheme
from indexer.staging.store import StagingStore

_BEGINS_RECORD = re.compile(r"^\s*(?:00[123][@AB] |005\s+T)", re.MULTILINE)


class TableReader(Reader):
    syntaxes = ("csv", "xlsx")

    def __init__(self, staging: StagingStore, is_check: bool = False) -> None:
        super().__init__(staging, is_check)
        self._taken: dict[str, str] = {}
        check_roles(staging.settings.columns)

    @staticmethod
    def recognise(source: Source, text: str) -> str | None:
        return "xlsx" if source.is_zip else None

    @staticmethod
    def guess(source: Source, text: str) -> tuple[Likelihood, str] | None:
        if "\x1f" not in text and (found := sniff(text)):
            above = "\n".join(text.split("\n", 60)[: found[1].number])
            is_clear = found[1].score > 1 and not _BEGINS_RECORD.search(above)
            return Likelihood.VERY_LIKELY if is_clear else Likelihood.POSSIBLE, "csv"
        is_named_so = source.name.lower().endswith((".csv", ".tsv"))
        return (Likelihood.POSSIBLE, "csv") if is_named_so and re.search("[;,\t]", text) else None

    def read(self, source: Source, syntax: str) -> None:
        source.settings = self.staging.settings
        if syntax == "xlsx":
            from indexer.formats.table.workbook import read_xlsx  # openpyxl is slow to load

            rows = read_xlsx(source, self._taken)
        else:
            rows = read_csv(source, self._taken)
        first = next(rows, None)
        self.staging.found_instead += source.withheld
        self.staging.has_news |= self.staging.is_update and bool(source.withheld)
        if first is None and source.withheld and not source.broken_at:
            return
        for row in source.counted(chain([first] if first else [], rows), syntax):
            if not row.first("scheme") and row.scheme not in self.staging.unnamed_schemes:
                self.staging.unnamed_schemes[row.scheme] = scheme_apart(row.file)
            if row.is_title:
                self.staging.titles.add(map_title(row, self.report, source.settings.media_url), file=row.file)
                continue
            concept, scheme = map_row(row, self.report, source.settings.media_url)
            if (other := self.staging.find(concept.id)) and other.origin != concept.origin:
                self.report.add("duplicate-id", concept, msg("record-replaces-row", other.file, other.line))
                continue
            self.staging.add(concept)
            if scheme.titles:
                self.staging.add_scheme(scheme)

    def finish(self) -> None:
        """Rows that stay published need the title of their scheme, also if a setting gave it another."""
        if any(scheme.code == RULES.scheme.code for scheme in self.staging.live_schemes):
            self.staging.add_scheme(Scheme(RULES.scheme.code, RULES.scheme.titles, {}))

    @staticmethod
    def excerpts(
        name: str, reopen: Callable[[], Source], syntax: str, by_file: dict[str, list[CodedFinding]]
    ) -> Excerpts:
        from indexer.formats.table.excerpts import excerpts

        return excerpts(reopen(), syntax, by_file) if name in by_file or syntax == "xlsx" else {}
