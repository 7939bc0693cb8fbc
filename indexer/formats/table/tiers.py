"""The hierarchy of a table that has one column for each level."""

import re
import unicodedata

from indexer.formats.table.columns import HeadingRow
from indexer.formats.table.row import Row
from indexer.formats.table.withholding import UnsplitRows
from indexer.shared.model import Text

_NUMBER = re.compile(r"(\d+(?:\.\d+)*)\.?(?: |$)")
_PATH = re.compile(r" (?:>+|->|→|»|\\) ")


def by_tiers(rows: list[Row], header: HeadingRow, unsplit: UnsplitRows, has_marks: bool) -> list[Row]:
    """With the levels that have no row. In a staircase, empty cells to the left are those of the row above."""
    found, path = list[Row](), list[str]()
    nodes: dict[tuple[str, ...], Row] = {}
    tiers, after_unsplit = header.all("tier"), None

    def folded(name: str) -> str:
        """A finding aid repeats its groups in each row, as Rat, RAT or Rat. with a full stop."""
        return unicodedata.normalize("NFKC", name).casefold().rstrip(".") if header.is_finding_aid else name

    for row in rows:
        if row.unsplit:
            found.append(row)
            after_unsplit = row
            continue
        cells = row.all("tier")
        filled = [depth for depth, cell in enumerate(cells) if cell]
        if filled:
            path = (path + [""] * len(cells))[: filled[0]] + cells[filled[0] : filled[-1] + 1]
        after_unsplit = None if filled[:1] == [0] else after_unsplit
        steps = [
            (step, depth)
            for depth, cell in enumerate(path)
            for step in (_PATH.split(cell) if header.is_finding_aid else [cell])
            if step
        ]
        own = next((text.value for text in row.values.get("label", ()) if text.language == "de"), "")
        row.is_title = header.is_finding_aid and bool(row.first("notation") or (own and own not in path[-1:]))
        row.is_title &= bool(own) or len(filled) > 1 or not filled
        if row.is_title or (own and own not in path[-1:]) or not (own or filled):
            steps.append((own or row.name, len(cells)))
        elif not own:
            row.values["label"] = [Text(steps[-1][0]), *row.values.get("label", ())]
        key: tuple[str, ...] = (row.first("scheme"),)
        parent = None
        for step, depth in steps[:-1]:
            key = (*key, folded(step))
            if key not in nodes:
                node = nodes[key] = row.implied(step)
                node.parents, node.level = [parent] if parent else [], tiers[depth].level
                found.append(node)
            parent = nodes[key]
            # That a file is closed says nothing of the group that is first named in its row.
            is_stated = bool(cells[depth]) or (header.is_finding_aid and parent.reason in ("closed", "draft"))
            if parent.is_implied and is_stated and not row.is_withheld:
                parent.is_withheld, parent.reason, parent.line = (
                    False,
                    "",
                    parent.line if not parent.is_withheld else row.line,
                )
                if parent.level == "fonds" and not parent.first("notation"):
                    parent.add("notation", row.first("fonds_number"))
            elif parent.is_implied and parent.line == row.line:
                parent.reason = row.reason
        row.parents = list(filter(None, [parent, after_unsplit]))
        key = (*key, folded(steps[-1][0]))
        if not row.is_title and steps[-1][1] < len(tiers):
            row.level = row.level or tiers[steps[-1][1]].level
        if row.is_title:
            found.append(row)
        elif (known := nodes.get(key)) and known.is_implied:
            for name in set(Row.__struct_fields__) - {"parents"}:
                setattr(known, name, getattr(row, name))
        else:
            nodes[key] = row
            found.append(row)
    groups = UnsplitRows([row for row in unsplit.rows if has_marks and _may_be_group(row, header)])
    for node in nodes.values():
        if node.is_implied and (suspect := groups.naming(node.name)):
            node.parents.append(suspect)
    if header.is_finding_aid:
        _nest_by_number(nodes)
    return found


def _may_be_group(row: Row, header: HeadingRow) -> bool:
    """A row that cannot be split may be that of a group, and have its mark. One with call number and title is not."""
    own = [*header.all("label")[:1], *header.all("notation")[:1]]
    is_filled = all("".join(row.unsplit[column.index : column.index + 1]) for column in own)
    return not (header.is_finding_aid and row.is_single and is_filled)


def _nest_by_number(nodes: dict[tuple[str, ...], Row]) -> None:
    """In one column, "1.1 Rat" is below "1 Verwaltung"."""
    numbered = {(*key[:-1], found[1]): node for key, node in nodes.items() if (found := _NUMBER.match(key[-1]))}
    for (*above, number), node in numbered.items():
        while number := number.rpartition(".")[0]:
            if (parent := numbered.get((*above, number))) and (parent.reason == "internal" or not parent.is_withheld):
                node.parents = [parent, *(each for each in node.parents if each.unsplit)]
                break
