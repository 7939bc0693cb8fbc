"""Crosswalk from MARC 21 Classification and Authority to PICA+.

The same number is not the same field: MARC's 453 traces an invalid number, and its 753 is an index term.
"""

from collections.abc import Iterator

from indexer.formats.pica.marc.authority import READ, authority_fields
from indexer.formats.pica.marc.classification import Classification
from indexer.formats.pica.record import Field, Record
from indexer.formats.pica.unmapped import unmapped_fields
from indexer.shared.findings import Place, Report
from indexer.shared.messages import msg

_ENDED = {"d": "d", "x": "d", "s": "s"}  # from the leader's status to 010


def from_marc(marc: Record, report: Report) -> Record:
    """The leader is the field LDR. A control field has its value in $a."""
    leader, fixed = marc.first("LDR", "a").ljust(24), marc.first("008", "a")
    kind = leader[6] if leader[6].isalpha() else "w" if marc.all("153") else "z"
    record = Record(list(_dates(marc, fixed)), marc.file, marc.line, number_optional=True, converted=True)
    is_index_term = kind == "w" and fixed[6:7] in ("c", "") and marc.all("154") and not marc.all("153")
    if (kind == "w" and not is_index_term) or (kind == "z" and marc.first("153", "j")):
        # In an authority record, the positions of 008 mean other things.
        Classification(record, report).read(marc.fields, leader[5], fixed if kind == "w" else "")
    elif kind == "z" or marc.all("097"):
        record.fields += authority_fields(marc)
        tagged = [field for field in marc.fields if field.tag.strip()]
        record.passed_over = tuple(unmapped_fields(tagged, READ, record.fields))
        for field in marc.fields:
            if not field.tag.strip():
                report.add("unknown-field", Place(marc.file, field.line, record.id), msg("field-without-tag"))
    else:
        record.fields.append(Field("002@", [("0", f"M{kind}")], marc.line))
    if leader[5] in _ENDED and kind in "wz" and not record.all("039I"):
        record.fields.append(Field("008@", [("a", _ENDED[leader[5]])], marc.line))
    return record


def _dates(marc: Record, fixed: str) -> Iterator[Field]:
    if (entered := fixed[:6]).isdigit():
        yield Field("001A", [("0", f"0000:{entered[4:]}-{entered[2:4]}-{entered[:2]}")], marc.line)
    if (changed := marc.first("005", "a").strip())[:8].isdigit():
        digits = changed[8:].partition(".")[0].ljust(6, "0")
        time = f"{digits[:2]}:{digits[2:4]}:{digits[4:6]}"
        yield Field("001B", [("0", f"0000:{changed[:8]}"), ("t", time)], marc.line)
