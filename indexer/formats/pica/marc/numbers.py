"""Class numbers, which MARC spreads over subfields: a table in $z, the end of a span in $c, an add table in $y."""

from indexer.formats.pica.record import Subfields
from indexer.formats.pica.rules import MarcNoteRule

_CLOSING = tuple(",;:)]?!")


def _add_table(sequence: str) -> str:
    """What stands between a number and an entry of its add table: `70-79:01`, or `70-79:2;01` in the second table."""
    return ":" if sequence in ("", "1") else f":{sequence};"


def own_and_above(subfields: Subfields) -> tuple[str, list[str]]:
    """The number of a 153, 453 or 553, and those of the classes above it ($e, $f) from the top down."""
    own, above, table, sequence = "", list[str](), "", ""
    for code, value in subfields:
        if code not in "aceyzf" or not value:
            continue
        if code == "e":
            if sequence:
                above.append((above.pop() if above else own.partition(":")[0]) + _add_table(sequence) + value)
                sequence = ""
            else:
                above.append(table + value)
        elif code == "a":
            own += _add_table(sequence) + value if own else table + value
            sequence = ""
        elif code == "z":
            table = f"T{value}--"
        elif code == "y":
            sequence = value
        elif code == "c":
            own = f"{own}-{value}" if own else table + value
        elif code == "f":
            above.append(f"{above.pop()}-{value}" if above else table + value)
    return own, above


def note_parts(subfields: Subfields, rule: MarcNoteRule) -> Subfields:
    """The texts and numbers of a note in their order, each number in one piece under the code that begins it."""
    parts: Subfields = []
    table = sequence = ""
    for code, value in subfields:
        if not value:
            continue
        if not rule.numbers:
            if code in rule.text:
                parts.append((code, value))
            continue
        follows_number = bool(parts) and parts[-1][0] in rule.numbers
        if code in rule.numbers or code == "c":
            if follows_number and (code == "c" or (sequence and not table)):
                parts[-1] = (parts[-1][0], parts[-1][1] + ("-" if code == "c" else _add_table(sequence)) + value)
            else:
                start = f"T{table}--" if table else _add_table(sequence) if sequence else ""
                parts.append((code, start + value))
            table = sequence = ""
        elif code == "y":
            sequence = value
        elif code == "z" or code in rule.text:
            if table:  # named by itself, with no number
                parts.append(("z", f"T{table}"))
            table = value if code == "z" else ""
            if not table:
                parts.append((code, value))
    return [*parts, ("z", f"T{table}")] if table else parts


def note_text(parts: Subfields, rule: MarcNoteRule) -> str:
    text, aside = "", []
    for code, value in parts:
        if code in rule.aside:
            aside.append(value)
        elif not text or value.startswith(_CLOSING) or value[:2].rstrip() == "." or text[-1] in "([":
            text += value
        else:
            text += rule.joiner + value
    return f"{text} ({'; '.join(aside)})" if text and aside else text or "; ".join(aside)
