"""Finds each row's parent: by a parent column, one column for each level, a level column, or the notations."""

import re
from collections import defaultdict
from collections.abc import Callable

from indexer.formats.table.columns import HeadingRow
from indexer.formats.table.notation import parents_by_notation
from indexer.formats.table.row import Row
from indexer.formats.table.sheet import Noting, whole_number
from indexer.shared.ids import normal_id
from indexer.shared.messages import msg
from indexer.shared.model import Link, Text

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

    def __init__(self, rows: list[Row], header: HeadingRow, note: Noting) -> None:
        self.rows, self._header, self._note = rows, header, note
        self.is_evident = False
        """Whether it has a hierarchy that is no matter of chance."""
        has_parents = any(row.first("parent") for row in rows)
        in_row_order = bool(header.all("tier"))
        if in_row_order:
            self._by_tiers()
        self._index = self._indexed() if has_parents or any(map(header.all, _REFERENCES)) else {}
        if has_parents or header.is_own:
            self._by_parents()
        elif not in_row_order:
            in_row_order = self._by_levels()
        is_guessed = False
        if not (has_parents or in_row_order or header.is_own):
            is_guessed = self._by_notations()
        self.is_evident = not is_guessed and sum(bool(row.parents) for row in self.rows) * 4 >= len(self.rows) > 0
        self._withhold()
        self._place(in_row_order or header.is_own)
        self._refer()

    def _by_tiers(self) -> None:
        """A staircase leaves the cells to the left empty; they are then those of the row above."""
        rows, path = [], list[str]()
        nodes: dict[tuple[str, ...], Row] = {}
        implied: set[Row] = set()
        for row in self.rows:
            cells = row.all("tier")
            filled = [depth for depth, cell in enumerate(cells) if cell]
            if filled:
                path = (path + [""] * len(cells))[: filled[0]] + cells[filled[0] : filled[-1] + 1]
            steps = [step for step in path if step]
            own = [text for text in row.values.get("label", ()) if text.language == "de"]
            if own and [own[0].value] != steps[-1:]:
                steps.append(own[0].value)
            elif not filled:
                steps.append(row.name)
            elif not own:
                row.values["label"] = [Text(steps[-1]), *row.values.get("label", ())]
            key, parent = (row.first("scheme"),), None
            stated = len([step for step in path[: filled[0]] if step]) if filled else len(steps)
            for depth, step in enumerate(steps[:-1]):
                key = (*key, step)  # type: ignore[assignment]
                if key not in nodes:
                    values = {role: row.values[role] for role in ("scheme", "scheme_title") if role in row.values}
                    nodes[key] = Row(row.file, row.line, values | {"label": [Text(step)]}, is_withheld=True)
                    nodes[key].parents = [parent] if parent else []
                    implied.add(nodes[key])
                    rows.append(nodes[key])
                parent = nodes[key]
                if parent in implied and depth >= stated and not row.is_withheld:
                    parent.is_withheld = False
            row.parents = [parent] if parent else []
            known = nodes.get((*key, steps[-1]))
            if known in implied and known:
                implied.remove(known)
                known.values, known.line, known.is_withheld = row.values, row.line, row.is_withheld
            else:
                nodes[(*key, steps[-1])] = row
                rows.append(row)
        self.rows = rows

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
                    if parent := whole or self._find(row, text):
                        row.parents += [parent] if parent not in row.parents else []
                    elif whole_number(text).lower() not in _NO_PARENT:
                        row.links.append(self._outside("parent", row, text))

    def _outside(self, kind: str, row: Row, text: str) -> Link:
        """A link to what another file may have."""
        if next(iter(self._index)) == "id" and row.first("id"):
            return Link(kind, normal_id(text), line=row.line)
        return Link(kind, notation=text, line=row.line)

    def _by_levels(self) -> bool:
        levels = {row: int(found[1]) for row in self.rows if (found := _LEVEL.fullmatch(row.first("level")))}
        if len(levels) * 2 <= len(self.rows):
            for column in self._header.all("level") if any(row.first("level") for row in self.rows) else ():
                self._note("unknown-column", self._header.number, msg("level-column-without-numbers", column.heading))
            return False
        above: list[tuple[int, Row]] = []
        top = min(levels.values())
        for row in self.rows:
            if above and above[-1][1].first("scheme") != row.first("scheme"):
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
        if any(row.parents for row in self.rows):
            for row in self.rows:
                if not row.first("notation") and not row.is_withheld:
                    self._note("unclear-level", row.line, msg("row-without-notation"))
        return is_guessed

    def _withhold(self) -> None:
        """What is below a hidden or internal row is not published either."""
        children: dict[Row, list[Row]] = defaultdict(list)
        for row in self.rows:
            for parent in row.parents:
                children[parent].append(row)
        waiting = [row for row in self.rows if row.is_withheld]
        for line in dict.fromkeys(row.line for row in waiting):
            self._note("internal-content", line, msg("row-internal"))
        while waiting:
            parent = waiting.pop()
            for row in children[parent]:
                if not row.is_withheld:
                    row.is_withheld = True
                    waiting.append(row)
                    self._note("withheld-row", row.line, msg("row-below-internal", parent.line))
        self.rows = [row for row in self.rows if not row.is_withheld]

    def _place(self, in_row_order: bool) -> None:
        """Siblings go by an order column; else by notation, if all have one and the order of rows means nothing."""
        siblings: dict[Row | None, list[Row]] = defaultdict(list)
        for row in self.rows:
            siblings[row.parents[0] if row.parents else None].append(row)
        places = {row: place for place, row in enumerate(self.rows)}
        for rows in siblings.values():
            has_order = any(row.first("order") for row in rows)
            if has_order or in_row_order or not all(row.first("notation") for row in rows):
                for row in rows:
                    row.position = int(whole_number(row.first("order")) or places[row] + has_order * 10**9)

    def _refer(self) -> None:
        for row in self.rows:
            for kind in _REFERENCES:
                for text in row.all(kind):
                    if not (target := self._find(row, text)):
                        row.links.append(self._outside(kind, row, text))
                    elif not target.is_withheld:
                        row.targets.append((kind, target))
