import gzip
import json
import unicodedata
from xml.sax.saxutils import escape

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from indexer.files import source
from indexer.files.text import MAX_RECORD_SIZE
from indexer.formats.pica.record import Field
from indexer.formats.pica.syntaxes.plain import write_plain
from indexer.shared.errors import TektonikError
from tests.support import codes, data, read_bytes, run, tq

ID = [("003@", [("0", "123")])]

values = st.text(st.sampled_from("ab Zäß$$$!@;,ƒ&<>\"'\\\u2028日😀"), max_size=12).map(str.strip)
fields = st.tuples(
    st.from_regex(r"[012][0-9][0-9][B-Z](/0[1-9]|/1[0-9][0-9])?", fullmatch=True),
    st.lists(st.tuples(st.sampled_from("az09AZ"), values), min_size=1, max_size=4),
)
records = st.lists(st.lists(fields, max_size=4).map(lambda more: ID + more), min_size=1, max_size=4)


def marked(field):
    return field[0] + " " + "".join(f"\x1f{code}{value}" for code, value in field[1])


def as_json(record):
    return [[tag[:4], tag[5:] or None, *(item for pair in subfields for item in pair)] for tag, subfields in record]


def elements(record, field, subfield):
    return "".join(
        field.format(tag[:4], tag[5:], "".join(subfield.format(code, escape(value)) for code, value in subfields))
        for tag, subfields in record
    )


def as_xml(record):
    field, subfield = '<datafield tag="{}" occurrence="{}">{}</datafield>', '<subfield code="{}">{}</subfield>'
    return f'<record xmlns="info:srw/schema/5/picaXML-v1.0">{elements(record, field, subfield)}</record>'


def as_ppxml(record):
    content = elements(record, '<tag id="{}" occ="{}">{}</tag>', '<subf id="{}">{}</subf>').replace('occ="0', 'occ="')
    return f'<record xmlns="http://www.oclcpica.org/xmlns/ppxml-1.0"><global>{content}</global></record>'


SRU = '<?xml version="1.0" encoding="UTF-8"?>\n<searchRetrieveResponse><records>{}</records></searchRetrieveResponse>'
ENVELOPE = "<record><recordSchema>x</recordSchema><recordData>{}</recordData></record>"
WRITERS = {
    "plain": lambda records: "\n".join(write_plain(Field(*field) for field in record) for record in records),
    "normalized": lambda records: "".join("".join(marked(f) + "\x1e" for f in record) + "\n" for record in records),
    "binary": lambda records: "".join("".join(marked(f) + "\x1e" for f in record) + "\x1d" for record in records),
    "import": lambda records: "".join("\x1d\n# c\n" + "".join(f"\x1e{marked(f)}\n" for f in r) for r in records),
    "json": lambda records: json.dumps([as_json(record) for record in records], indent=1),
    "json lines": lambda records: "\n".join(json.dumps({"record": as_json(r)}, ensure_ascii=False) for r in records),
    "xml": lambda records: f"<collection>{''.join(map(as_xml, records))}</collection>",
    "ppxml in sru": lambda records: SRU.format("".join(ENVELOPE.format(as_ppxml(r)) for r in records)),
    "string in sru": lambda records: SRU.format("".join(ENVELOPE.format(escape(as_xml(r))) for r in records)),
}


@pytest.mark.parametrize("form", WRITERS)
@settings(max_examples=60)
@given(records=records, encoding=st.sampled_from(["utf-8", "utf-8-sig", "utf-16"]), packed=st.booleans())
def test_what_is_written_is_read_again(form, records, encoding, packed):
    content = WRITERS[form](records).encode(encoding)
    assert read_bytes(gzip.compress(content) if packed else content) == (records, [])


@given(records=records, chunk=st.integers(40, 60), line_end=st.sampled_from(["\n", "\r\n", "\r"]))
def test_the_size_of_a_chunk_changes_nothing(records, chunk, line_end):
    text = unicodedata.normalize("NFD", WRITERS["plain"](records)).replace("\n", line_end)
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(source, "CHUNK", chunk)
        assert read_bytes(text) == (records, [])


def test_dollar_is_escaped_in_plain_only():  # pitfall 30
    assert read_bytes("021A $aPreise in US-$$$bx")[0] == [[("021A", [("a", "Preise in US-$"), ("b", "x")])]]
    assert read_bytes("021A \x1faUS-$$\x1e\n")[0] == [[("021A", [("a", "US-$$")])]]


def test_occurrence_zero_is_none():  # pitfall 31
    (record,), _ = read_bytes("041A/00 $ax\n041A/01 $ax\n209A/123 $ax\n209A/000 $ax")
    assert [tag for tag, _ in record] == ["041A", "041A/01", "209A/123", "209A"]


def test_download():  # pitfall 32
    text = (
        "SET: S1 [2] TTL: 1   PPN: 123   SEITE1 .\r\n\r\nWarnung: Feld fehlt\r\n003@ ƒ0123\r\n021A ƒaUS-$a$$\r\n\r\n"
        "SET: S1 [2] TTL: 2   PPN: 45X   SEITE1 .\r\n\r\nEingabe: 1:01-02-03 Änderung: 2:04-05-06 07:08:09\r\n\r\n"
        "002@ ƒ0Tq\r\n"
    )
    dates = [("001A", [("0", "1:01-02-03")]), ("001B", [("0", "2:04-05-06"), ("t", "07:08:09")])]
    expected = [[*ID, ("021A", [("a", "US-$a$$")])], [*dates, ("002@", [("0", "Tq")]), ("003@", [("0", "45X")])]]
    assert read_bytes(text) == (expected, [])
    assert read_bytes(text.encode("cp1252"))[0] == expected


def test_a_wrapped_line_in_a_download_is_joined_and_reported():
    records, findings = read_bytes("SET: S1 PPN: 123\n003@ ƒ0123\n050E ƒaEin langer \nText\n")
    assert records == [[*ID, ("050E", [("a", "Ein langer Text")])]]
    assert [(finding.code, finding.line) for finding in findings] == [("wrapped-line", 4)]


@pytest.mark.parametrize(
    "text",
    ["003@ $0123\r\n", "\ufeff003@ $0123\n", "003@ $0123", "\x1e003@ \x1f0123", "leader\x1e003@ \x1f0123\x1e\r\n"],
)
def test_line_ends_and_field_marks(text):  # pitfall 33
    assert read_bytes(text) == ([ID], [])


@pytest.mark.parametrize(
    "resave",
    [
        lambda text: text.replace("\n", "\n\n"),
        lambda text: text.replace("\n\n", "\n"),
        lambda text: "Export vom Montag\n\n" + text,
        lambda text: "  " + text.replace("\n", " \t\n  "),
        lambda text: text.replace("\n", "\r\r\n") + "\x1a",
    ],
)
def test_blank_lines_titles_and_spaces_change_nothing(resave):
    text = tq(1, "Eins", "044F $aOne") + "\n" + tq(2, "Zwei", under=1)
    assert read_bytes(resave(text))[0] == read_bytes(text)[0]


@pytest.mark.parametrize("line", [b"45C $9123", b"045C text", b"045C $ 9", b"045C $a\xc3\x28 \xc3\xa4\xc3\xa4"])
def test_a_broken_record_is_reported_with_its_line_and_the_rest_is_read(line):
    content = tq(1, "Eins").encode() + b"\n" + tq(2, "Zwei").encode() + line + b"\n\n" + tq(3, "Drei").encode()
    records, findings = read_bytes(content)
    assert [record[1][1] for record in records] == [[("0", "1")], [("0", "3")]]
    assert [(finding.code, finding.line, finding.id) for finding in findings] == [("broken-record", 10, "2")]


def test_the_real_dump_has_one_broken_line():
    records, findings = read_bytes(data("gnd-pica/DUMP.dat.gz").read_bytes())
    assert (len(records), codes(findings)) == (12, ["broken-record"])


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (gzip.compress(tq(1, "Eins").encode())[:-10], "damaged or cut short"),
        (gzip.compress(b"003@ $01\n" + (b" " * 999 + b"\n") * 40_000), "200 times its size"),
        (b"003@ $0" + b"1" * MAX_RECORD_SIZE, "over the limit"),
        (b"003@ $01\n" + (b"050E $a" + b"x" * 1000 + b"\n") * 4100, "over the limit"),
        (b'[["003@",null,"0",' + b"[" * 5000, "nested over 32 levels"),
        (b'[[["003@",null,"0","1"]],\n[["003@",null,"0","2', "input:2: the JSON that begins here is cut short"),
        (b"<a><datafield/>" + b"<a>" * 5000, "nested over 256 levels"),
        (b"<a>\n<record><datafield></record>", "input:2: the XML cannot be read"),
        (b"<a><datafield/>" + b"<b/>" * MAX_RECORD_SIZE * 2, "over the limit"),
        (b'<!DOCTYPE a [<!ENTITY e SYSTEM "input">]><a><datafield>&e;</datafield></a>', "never expanded"),
        (SRU.format("<diagnostic><message>Bad index</message></diagnostic>").encode(), "answered with an error: 'Bad"),
        (SRU.format("").encode(), "holds no records"),
        (tq(1, "Bücher und Blätter").encode("cp850"), "--encoding cp850"),
        (tq(1, "Bücher und Blätter").encode("mac-roman"), "--encoding mac-roman"),
    ],
    ids=["cut", "bomb", "line", "record", "deep", "short", "nest", "xml", "big", "entity", "sru", "none", "dos", "mac"],
)
def test_refusals_name_the_cause(content, cause):
    with pytest.raises(TektonikError, match=cause):
        read_bytes(content)


def test_a_named_encoding_is_used():
    assert read_bytes(tq(1, "Bücher").encode("cp850"), encoding="cp850") == read_bytes(tq(1, "Bücher"))


def test_an_outside_dtd_is_not_fetched(tmp_path):
    dtd = tmp_path / "entities.dtd"
    dtd.write_text('<!ENTITY e "Geheimnis">')
    text = f'<!DOCTYPE record SYSTEM "{dtd.as_uri()}">' + as_xml(ID).replace("123", "&e;")
    records, findings = read_bytes(text)
    assert (records, codes(findings)) == ([], ["broken-record"])


def test_a_broken_line_of_json_takes_no_other_with_it():
    line = json.dumps(as_json(ID))
    records, findings = read_bytes("\n".join([line, line[:-2], '[["003@"]]', line]))
    assert records == [ID, ID] and [finding.line for finding in findings] == [2, 3]


@pytest.mark.parametrize("declared", ["UTF-8", "ISO-8859-1", "UTF-16"])
@pytest.mark.parametrize("saved", ["utf-8", "cp1252", "utf-16"])
def test_xml_that_an_editor_saved_in_another_encoding(declared, saved):
    record = [*ID, ("045A", [("j", "„Bücher“")])]
    assert read_bytes(f'\n<?xml version="1.0" encoding="{declared}"?>{as_xml(record)}'.encode(saved))[0] == [record]


@pytest.mark.parametrize("suffix", ["bin", "dat", "import", "json", "plain", "xml"])
def test_the_six_forms_of_one_real_record(suffix):
    plain = unicodedata.normalize("NFC", data("gnd-pica/ada.plain").read_text(encoding="utf-8"))
    if suffix == "xml":  # that file has no occurrences
        plain = plain.replace("/03 ", " ")
    assert run("convert", data(f"gnd-pica/ada.{suffix}"), "--to", "pica").stdout.strip() == plain.strip()
