"""Finds each row's parent: by a parent column, one column for each level, a level column, or the notations."""

import re
from collections import defaultdict
from collections.abc import Callable

from indexer.formats.table.columns import HeadingRow
from indexer.formats.table.notation import notation_steps, parents_by_notation
from indexer.formats.table.roles import TITLE_LEVELS
from indexer.formats.table.row import Row
from indexer.formats.table.sheet import Noting, whole_number
from indexer.formats.table.tiers import by_tiers
from indexer.formats.table.withholding import UnsplitRows, withhold_below
from indexer.shared.ids import normal_id
from indexer.shared.messages import msg
from indexer.shared.model import Link
from indexer.shared.tables import CODES

_LEVEL = re.compile(r"\D{0,20}?(\d{1,6})(?:[.,]0*)?\D{0,20}")
_NO_PARENT = ("0", "-", "–", "—", "-1", "null", "none", "root", "keine", "keiner", "n/a")
_REFERENCES = ("related", "also", "see")


def _folded(text: str) -> str:
    return " ".join(text.casefold().split()).rstrip(".")


_KEYS: dict[str, Callable[[Row], str]] = {
    "id": lambda row: row.first("id"),
    "notation": lambda row: row.first("notation"),
    "counter": lambda row: row.first("counter"),
    "label": lambda row: row.first("label"),
    "both": lambda row: f"{row.first('notation')} {row.first('label')}",
}


class Arrangement:
    """`rows` has all that may be published, each with its parents and its position."""

    def __init__(self, rows: list[Row], header: HeadingRow, note: Noting, has_marks: bool) -> None:
        self.rows, self._header, self._note = rows, header, note
        self._unsplit = UnsplitRows(rows)
        has_parents = any(row.first("parent") for row in rows)
        in_row_order = bool(header.all("tier"))
        if in_row_order:
            self.rows = by_tiers(rows, header, self._unsplit, has_marks)
        self._index = self._indexed() if has_parents or any(map(header.all, _REFERENCES)) else {}
        if has_parents or header.is_own:
            self._by_parents()
        elif not in_row_order:
            in_row_order = self._by_levels() or self._by_stages()
        is_guessed = False
        if not (has_parents or in_row_order or header.is_own or header.system):
            is_guessed = self._by_notations()
        self.is_evident = not is_guessed and sum(bool(row.parents) for row in self.rows) * 4 >= len(self.rows) > 0
        """Whether it has a hierarchy that is no matter of chance."""
        self._tell_titles()
        withhold_below(self.rows, note)
        self.withheld = [row for row in self.rows if row.is_withheld]
        self.rows = [row for row in self.rows if not row.is_withheld]
        self._place(in_row_order or header.is_own or bool(header.system))
        self._refer()

    def _tell_titles(self) -> None:
        """A file that has items is a record. Titles with no parent get one, since only a record can hold them."""
        parents = {parent for row in self.rows for parent in row.parents}
        holders: dict[str, Row] = {}
        for row in self.rows:
            is_title = row.level in TITLE_LEVELS or (row.is_title and row.level not in CODES["levels"])
            row.is_title = is_title and row not in parents and not (row.links or row.is_exact)
            row.level = row.level or "file" * row.is_title
            if row.is_title and not row.parents:
                name = row.holder or re.sub(r"(\.[a-z]\w{1,3})+$", "", re.split(r"[/\\]", row.file)[-1], flags=re.I)
                holder = holders.setdefault(name, row.implied(name or row.file))
                holder.is_withheld &= row.is_withheld
                row.parents = [holder]
        self.rows = [*holders.values(), *self.rows]

    def _indexed(self) -> dict[str, dict[str, list[Row]]]:
        """The rows by each kind of name. The kind that fits the most cells of the parent column comes first."""
        index: dict[str, dict[str, list[Row]]] = {kind: defaultdict(list) for kind in _KEYS}
        for kind, key in _KEYS.items():
            for row in self.rows:
                index[kind][self._key(kind, key(row))].append(row)
            index[kind].pop("", None)
        named = [text for row in self.rows for text in row.all("parent")]
        heading = " ".join(column.heading.lower() for column in self._header.all("parent"))
        fits = {kind: (sum(self._key(kind, text) in index[kind] for text in named), kind in heading) for kind in index}
        kinds = ["id"] if self._header.is_own else sorted(index, key=fits.__getitem__, reverse=True)
        kinds = ["counter"] if self._header.system == "atom" else kinds
        return {kind: index[kind] for kind in kinds}

    @staticmethod
    def _key(kind: str, text: str) -> str:
        if kind in ("id", "counter"):
            return normal_id(whole_number(text))
        return text.rstrip(".") if kind == "notation" else _folded(text)

    def _find(self, row: Row, text: str) -> Row | None:
        for kind, rows in self._index.items():
            found = rows.get(self._key(kind, text), [])
            if len(found) > 1:
                found = [each for each in found[:200] if each is not row]
                found = [each for each in found if each.first("scheme") == row.first("scheme")] or found
            if len(found) > 1 and (withheld := [each for each in found if each.is_withheld]):
                return withheld[0]
            if len(found) > 1:
                found = [each for each in found if each.line < row.line][-1:] or found[:1]
                if not row.is_withheld:
                    self._note("ambiguous-link", row.line, msg("parent-row-ambiguous", text, found[0].line))
            if found:
                return found[0]
        return None

    def _by_parents(self) -> None:
        for row in self.rows:
            for cell in row.all("parent"):
                whole = self._find(row, cell)
                pieces = [cell] if whole or row.is_exact else [piece.strip() for piece in re.split("[;|]", cell)]
                for text in filter(None, pieces):
                    best = next(iter(self._index))
                    is_sure = self._key(best, text) in self._index[best] or whole_number(text).lower() in _NO_PARENT
                    if parent := (not is_sure and self._unsplit.naming(text)) or whole or self._find(row, text):
                        row.parents += [parent] if parent not in row.parents else []
                    elif self._header.system == "atom":
                        self._note("absent-target", row.line, msg("parent-row-absent", text))
                    elif whole_number(text).lower() not in _NO_PARENT:
                        row.links.append(self._outside("parent", row, text))

    def _outside(self, kind: str, row: Row, text: str) -> Link:
        """A link to what another file may have."""
        if next(iter(self._index)) == "id" and row.first("id"):
            return Link(kind, normal_id(text), line=row.line)
        return Link(kind, notation=text, line=row.line)

    def _by_levels(self) -> bool:
        levels = {row: int(found[1]) for row in self.rows if (found := _LEVEL.fullmatch(row.first("level")))}
        if len(levels) * 2 <= len(self.rows) - len(self._unsplit.rows):
            for column in self._header.all("level") if any(row.first("level") for row in self.rows) else ():
                self._note("unknown-column", self._header.number, msg("level-column-without-numbers", column.heading))
            return False
        above: list[tuple[int, Row]] = []
        top = min(levels.values())
        is_first = any(not column.index for column in self._header.all("level"))
        for row in self.rows:
            if row.unsplit:  # it may be on any level, unless that stands before all that can have slid
                is_sure = is_first and row.is_single and re.fullmatch(r"\d", row.unsplit[0])
                levels[row] = int(row.unsplit[0]) if is_sure else -1 if self.rows[0].unsplit else top
            elif above and not above[-1][1].unsplit and above[-1][1].first("scheme") != row.first("scheme"):
                above = []
            level = levels.get(row, above[-1][0] if above else top)
            while above and above[-1][0] >= level:
                above.pop()
            if row not in levels and not row.is_withheld:
                self._note("unclear-level", row.line, msg("row-without-level"))
            elif level > (above[-1][0] + 1 if above else top) and not row.is_withheld:
                self._note("unclear-level", row.line, msg("level-skipped", level, level - 1))
            row.parents = [above[-1][1]] if above else []
            above.append((level, row))
        return True

    def _by_stages(self) -> bool:
        """By words such as Bestand, Serie and Akte. On one stage, 1.1 is below 1."""
        ranks, rows = (
            {level: rank for rank, level in enumerate(CODES["levels"])},
            [r for r in self.rows if not r.unsplit],
        )
        stages = {row.level for row in rows}
        by_notation = parents_by_notation([row.first("notation") for row in rows if row.first("notation")])[0]
        top = min(stages, key=lambda level: ranks.get(level, len(ranks)), default="")
        if len(stages & ranks.keys()) < 2 or all(
            row.first("notation") in by_notation for row in rows if row.level != top
        ):
            return False
        above: list[tuple[int, Row]] = []
        for row in self.rows:
            rank = ranks.get(row.level, above[-1][0] if above else 0)
            if row.unsplit:
                rank = -1 if self.rows[0].unsplit else ranks[top]
            continued = by_notation.get(row.first("notation")) if row.level not in TITLE_LEVELS else None
            while above and (
                above[-1][0] > rank or (above[-1][0] == rank and above[-1][1].first("notation") != continued)
            ):
                above.pop()
            if row.level not in ranks:
                self._note("unclear-level", row.line, msg("row-stage-unknown"))
            row.parents = [above[-1][1]] if above else []
            above.append((rank, row))
        return True

    def _by_notations(self) -> bool:
        """True if it had to go by single digits or letters."""
        schemes: dict[str, list[Row]] = defaultdict(list)
        for row in self.rows:
            if row.first("notation"):
                schemes[row.first("scheme")].append(row)
        is_guessed = False
        for rows in schemes.values():
            known = {row.first("notation"): row for row in reversed(rows)}
            parents, by_character = parents_by_notation(list(known))
            is_guessed |= by_character
            for row in rows:
                known[row.first("notation")] = row  # of two with one notation, the nearer above is the parent
                if parent := parents.get(row.first("notation")):
                    row.parents = [known[parent]]
            steps = notation_steps(list(known)) if self._unsplit.rows else {}
            for row in rows if steps else ():  # a step between it and its parent may be a row that cannot be split
                own, start = steps[row.first("notation")], len(steps.get(parents.get(row.first("notation"), ""), ()))
                missing = (self._unsplit.naming("".join(own[:end])) for end in range(start + 1, len(own)))
                row.parents += list(filter(None, missing))[:1]
        if any(row.parents for row in self.rows):
            for row in self.rows:
                if not row.first("notation") and not row.is_withheld:
                    self._note("unclear-level", row.line, msg("row-without-notation"))
        return is_guessed

    def _place(self, in_row_order: bool) -> None:
        """Siblings go by an order column; else by notation, if all have one and the order of rows means nothing."""
        siblings: dict[Row | None, list[Row]] = defaultdict(list)
        for row in self.rows:
            siblings[row.parents[0] if row.parents else None].append(row)
        places = {row: place for place, row in enumerate(self.rows)}
        for rows in siblings.values():
            has_order = any(row.first("order") for row in rows)
            if has_order or in_row_order or not all(row.first("notation") and not row.is_title for row in rows):
                for row in rows:
                    row.position = int(whole_number(row.first("order")) or places[row] + has_order * 10**9)

    def _refer(self) -> None:
        for row in self.rows:
            for kind in _REFERENCES:
                for text in row.all(kind):
                    if not (target := self._find(row, text)):
                        row.links.append(self._outside(kind, row, text))
                    elif not (target.is_withheld or target.is_title):
                        row.targets.append((kind, target))
