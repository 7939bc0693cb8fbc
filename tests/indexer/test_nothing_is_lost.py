"""The rule for all input: what it says is published or accounted for, and what is internal is nowhere.

Each value of a generated input is a word of its own, so that it can be followed.
"""

import json
import random
import re

import openpyxl
import pymarc
import pytest
import rdflib

from indexer.convert.output import export
from indexer.formats.ead.mapping.rules import EAD
from indexer.formats.pica.rules import FIELDS, MARC, PICA3_TAGS, TITLES
from indexer.loading import Input, load_corpus
from indexer.shared.findings import Report
from indexer.shared.settings import Settings
from tests.indexer.formats.pica.test_pica_plus import WRITERS
from tests.support import BASE, Site, run, tq, write

WORD = re.compile(r"zq[a-p]{10}")


class Words:
    """Gives out words, and knows the names under which a finding or a count may speak of each."""

    def __init__(self, seed):
        self.random, self.public, self.internal = random.Random(seed), {}, set()

    def new(self):
        return "zq" + "".join(self.random.choices("abcdefghijklmnop", k=10))

    def say(self, *names):
        self.public[word := self.new()] = names
        return word

    def secret(self):
        self.internal.add(word := self.new())
        return word

    def some(self, items, most=3):
        return self.random.choices(list(items), k=self.random.randint(1, most))

    def subfields(self, tag, codes, fixed=()):
        return [*fixed, *((code, self.say(tag, f"{tag} ${code}")) for code in codes)]


def assert_rule(words, folder, *files):
    site = Site(folder / "data", files)
    report, ids = site.report, re.findall(r"/((?:record|title|entity)/[\w-]+)>", site.get("/dump.nt").text)
    pages = [site.get(f"/{path}") for path in dict.fromkeys(ids)]
    numbers = dict.fromkeys(re.findall(r"d-nb.info/gnd/([\dX-]+)>", site.get("/dump.nt").text))
    pages += [site.get(f"/entity/{number}") for number in numbers]
    pages += [site.get(f"/{path}") for path in ("", "dump.nt")]
    shown = "".join(re.sub(r"(?s)<pre.*?</pre>", "", page.text) for page in pages)  # the PICA view is not enough
    findings = "\n".join(map(str, report.findings))
    named = {name for counts in report.passed_over.values() for name in counts}
    for finding in report.findings:  # one that must not quote a value names its field
        if finding.code.startswith("unknown-") or finding.code in ("repeated-field", "withheld-row"):
            quoted = re.findall(r"'([^']+)'", finding.message)
            named.update([f"{finding.tag} ${quoted[0]}"] if finding.tag and quoted else [finding.tag, *quoted])
    found = set(WORD.findall((shown + findings).lower()))
    lost = {
        (*names[-1:], word) for word, names in words.public.items() if word not in found and named.isdisjoint(names)
    }
    assert not lost, sorted(lost)
    assert len(found) > len(words.public) / 5, "most of the input was refused, so little was tested"

    views = [site.get(f"/{path}.pica").text for path in dict.fromkeys(ids) if path.startswith("record")]
    stored = [file.read_bytes().decode("latin-1") for file in site.folder.rglob("*") if file.is_file()]
    with load_corpus(Input([str(file) for file in files]), Settings(), Report()) as corpus:
        dumps = [b"".join(export(corpus, BASE, format)).decode() for format in ("csv", "jskos")]
    checked = [run("check", *files, "--format", format).output for format in ("json", "html")]
    everything = "".join([*(page.text for page in pages), *views, *stored, *dumps, findings, *checked])
    assert words.internal and not words.internal.intersection(WORD.findall(everything.lower()))
    assert not any(site.ids(word) for word in sorted(words.internal)[:5])


# PICA

CODES = "abcdgjnvxzXYZ5"
SAYING = [tag for tag, rule in FIELDS.items() if "009" <= tag <= "900" and not (rule.gnd or rule.internal)]
SAYING = [tag for tag in SAYING if len(tag) == 3 and tag not in ("010", "011", "682", "689", "797")]


def pica_field(words, tag, codes, fixed=()):
    return FIELDS[tag].pica if tag in FIELDS else tag, words.subfields(tag, codes, fixed)


def head(type, ppn):
    return [("002@", [("0", type)]), ("003@", [("0", str(ppn))])]


def pica_concepts(words):
    for number in range(8):
        fields = [pica_field(words, "153", "aj"), ("028R", [("9", f"70{number}"), ("4", "them")])]
        for tag in SAYING[number::2][:: 1 + number // 2] + words.some(SAYING):
            listed = [item[0] for item in FIELDS[tag].subfields.split() if item[0] not in "9TULS4"]
            codes = [*listed, *words.some(listed)] if number < 2 else words.some(listed) + words.some(CODES, 1)
            fields.append(pica_field(words, tag, [code for code in codes if tag != "900" or code not in "zber"] or "a"))
        for tag in words.some(["050C", "050C", "047A/01", "047A/03"]):
            fields.insert(words.random.randint(1, len(fields)), (tag, [(code, words.secret()) for code in "a5"]))
        yield [*head("Tq", 100 + number), ("008A", [("a", "xe")]), *fields]


def pica_authorities(words):
    for number in range(8):
        fields = [pica_field(words, "100", "ad"), ("007K", [("a", "gnd"), ("0", f"70{number}")])]
        for tag in words.some(["400", "400", "410", "500", "548", "550", "670", "678", "043", "700", "913"], 8):
            role = [("4", words.random.choice(["pseu", "datl", "beza"]))] if tag[0] == "5" else []
            fields.append(pica_field(words, tag, words.some("aabcdglnv5"), role))
        yield [*head("Tp", f"70{number}"), *fields, ("050C", [("a", words.secret())])]


def pica_titles(words):
    tags = [
        *TITLES.notes,
        *TITLES.names,
        *TITLES.objects,
        *TITLES.subjects.tags,
        "209A",
        "004A",
        "011@",
        "036C",
        "010@",
    ]
    for number in range(8):
        codes = {"011@": "bcn"}  # its $a is a year to sort by
        fields = [(t, words.subfields(t, words.some(codes.get(t, "aaadhlnpuB03"), 4))) for t in words.some(tags, 14)]
        secrets = [(tag, [("a", words.secret())]) for tag in ("047A", "220B/01")]
        yield [*head("Aa", 900 + number), ("045P", [("9", "100")]), *fields, *secrets]


def as_pica3(records):
    def line(tag, subfields):
        text = "".join(f"${code}{value}" for code, value in subfields)
        if tag in ("002@", "003@", "008A"):
            text = subfields[0][1]
        return PICA3_TAGS[tag] + " " + re.sub(r"^\$9(\d+)", r"!\1!", text) + "\n"

    return "\n".join("".join(line(*field) for field in record) for record in records)


@pytest.mark.parametrize("form", ["plain", "normalized", "xml", "ppxml in sru", "json", "pica3"])
def test_pica(tmp_path, form):
    words = Words(form)
    records = [*pica_concepts(words), *pica_authorities(words), *(pica_titles(words) if form != "pica3" else ())]
    assert_rule(words, tmp_path, write(tmp_path, (WRITERS | {"pica3": as_pica3})[form](records)))


# MARC


def marc_records(words):
    tags = [*MARC.notes, *MARC.terms, "153", "453", "553", "040", "084", "024", "035", "555", "880"]
    for number in range(10):
        fields = [("084", [("a", "rvk")]), ("153", words.subfields("153", "aj"))]
        fields.append(("700", [*words.subfields("700", "a"), ("0", f"(DE-588)70{number}")]))
        for tag in tags[number::10] + words.some(tags, 5):
            codes = words.some("aabcdehijktuvyz0259", 5)
            fields.append((tag, words.subfields(tag, codes)))
        secrets = [("667", [("a", words.secret())]), ("990", [("a", words.secret())])]
        secrets += [("856", [("u", "https://example.org/"), ("x", words.secret())])]
        secrets += [("880", [("6", "667-01"), ("a", words.secret())])]
        yield "w", f"class{number:03}", fields + secrets
        fields = [("035", [("a", f"(DE-588)70{number}")]), ("100", words.subfields("100", "ad"))]
        for tag in words.some(["400", "400", "410", "500", "548", "550", "670", "678", "024", "700"], 6):
            fields.append((tag, words.subfields(tag, words.some("aabcdgx9"))))
        yield "z", f"70{number}", [*fields, ("667", [("a", words.secret())])]


@pytest.mark.parametrize("form", ["marcxml", "iso2709"])
def test_marc(tmp_path, form):
    words, records = Words(form), []
    for kind, id, fields in marc_records(words):
        records.append(record := pymarc.Record(leader=f"00000n{kind}  a2200000n  4500"))
        record.add_field(pymarc.Field("001", data=id))
        for tag, subfields in fields:
            record.add_field(pymarc.Field(tag, [" ", " "], [pymarc.Subfield(*pair) for pair in subfields]))
    content = b"".join(record.as_marc() for record in records)
    if form == "marcxml":
        content = b"<collection>%s</collection>" % b"\n".join(map(pymarc.record_to_xml, records))
    (tmp_path / "input").write_bytes(content)
    assert_rule(words, tmp_path, tmp_path / "input")


# EAD


def ead_element(words, name, inner="", attributes=(), above=""):
    text = "".join(' {}="{}"'.format(each, words.say(f"{name} @{each}")) for each in attributes)
    return f"<{name}{text}>{inner or words.say(above + name)}</{name}>"


def ead_description(words, is_ead3):
    def one(name, inner="", *attributes):
        return ead_element(words, name, inner, attributes)

    def hidden(name):
        return f'<{name} audience="internal">{words.secret()}<p audience="external">{words.secret()}</p></{name}>'

    def term():
        name, number = words.random.choice(list(EAD.names)), "identifier" if is_ead3 else "authfilenumber"
        return one(name, one("part") if is_ead3 else "", *set(words.some([number, "normal"], 2)))

    def prose():
        return words.random.choice([
            lambda: one("p", words.say("p") + " " + term() + " " + hidden("emph") + " " + words.say("p")),
            lambda: one("p", one("ref" if is_ead3 else "extref", "", "href")),
            lambda: one("list", one("head") + one("item") + hidden("item")),
            lambda: one("list", one("defitem", one("label") + one("item"))),
            lambda: one("chronlist", one("chronitem", one("date") + one("event"))),
            lambda: one("table", one("tgroup", one("tbody", one("row", one("entry") + one("entry"))))),
            lambda: one("p", one("abbr", "", "expan")),
        ])()  # fmt: skip

    did = ["head", "unittitle", "unitid", "unitdate", "container", "abstract", "physdesc", "physloc", "origination"]
    parts = [one(name) for name in ["unittitle", *words.some([*did, "repository", "invented"], 6)]]
    parts += [hidden("unitid"), one("origination", term()), one("dao", "", "href")]
    parts += [one("unitdatestructured", one("datesingle"))] if is_ead3 else []
    notes = words.some(["scopecontent", "bioghist", "odd", "accessrestrict", "otherfindaid", "index", "custom"], 4)
    rest = [one(name, one("head") + prose() + prose()) for name in notes] + [hidden("processinfo")]
    rest.append(one("controlaccess", one("head") + term() + term() + hidden("persname")))
    return one("did", "".join(parts)) + "".join(rest)


@pytest.mark.parametrize("is_ead3", [False, True], ids=["ead2002", "ead3"])
def test_ead(tmp_path, is_ead3):
    words, header = Words(is_ead3), "control" if is_ead3 else "eadheader"

    def component(level, inner=""):
        return f'<c level="{level}">{ead_description(words, is_ead3)}{inner}</c>\n'

    secret = f'<c audience="internal"><did><unittitle>{words.secret()}</unittitle></did></c>'
    series = "".join(component("series", component("file") + secret + component("item")) for _ in range(4))
    stated = "".join(ead_element(words, name, above=f"{header}/") for name in ("titleproper", "author", "sponsor"))
    text = f"""<ead{' xmlns="http://ead3.archivists.org/schema/"' * is_ead3}>
        <{header}><{"recordid" if is_ead3 else "eadid"}>B1</{"recordid" if is_ead3 else "eadid"}>
        <filedesc><titlestmt>{stated}</titlestmt></filedesc></{header}>
        <frontmatter><div><p>{words.say("frontmatter")}</p></div></frontmatter>
        <archdesc level="fonds">{ead_description(words, is_ead3)}
        <dsc>{ead_element(words, "head")}{series}</dsc></archdesc>
    </ead>"""
    assert_rule(words, tmp_path, write(tmp_path, text))


# SKOS and JSKOS

PROPERTIES = ["prefLabel", "altLabel", "hiddenLabel", "definition", "scopeNote", "example", "historyNote", "changeNote"]
SKOS, VOCABULARY = "http://www.w3.org/2004/02/skos/core#", "https://vocab.example/"


def skos_statements(words):
    def value():
        return words.random.choice([
            '"{}"', '"{}"@de', '"{}"@pt-BR', '"{}"^^ex:type', "ex:{}", '[ rdf:value "{}"@en ]', '( "{}" )',
        ]).format(words.say())  # fmt: skip

    subjects = {"scheme": "a skos:ConceptScheme", "group": "a skos:Collection ; skos:member ex:c1"}
    subjects |= {
        f"c{number}": f"a skos:Concept ; skos:inScheme ex:scheme ; skos:broader ex:c{number // 2}"
        for number in range(1, 9)
    }
    for subject, kind in subjects.items():
        yield f"ex:{subject} {kind} ."
        for name in words.some(
            [*(f"skos:{each}" for each in PROPERTIES), "skos:notation", "skos:closeMatch", "ex:own"], 12
        ):
            yield f"ex:{subject} {name} {value()} ."
        yield f'ex:{subject} xl:altLabel [ xl:literalForm "{words.say("label")}"@fr ; ex:own {value()} ] .'
        yield f'ex:{subject} skos:editorialNote "{words.secret()}", [ rdf:value "{words.secret()}" ] .'
        yield f'ex:{subject} ex:remark "{words.secret()}" ; ex:own [ skos:editorialNote "{words.secret()}" ] .'


@pytest.mark.parametrize("form", ["turtle", "xml", "json-ld"])
def test_skos(tmp_path, form):
    words = Words(form)
    text = f"""@prefix skos: <{SKOS}> . @prefix ex: <{VOCABULARY}> . @prefix rdf: <{rdflib.RDF}> .
        @prefix xl: <http://www.w3.org/2008/05/skos-xl#> . ex:remark <{rdflib.RDFS.subPropertyOf}> skos:editorialNote .
    """ + "\n".join(skos_statements(words))
    text = text if form == "turtle" else rdflib.Graph().parse(data=text).serialize(format=form)
    assert_rule(words, tmp_path, write(tmp_path, text))


def test_jskos(tmp_path):
    words, items = Words("jskos"), []

    def value(name):
        if name == "prefLabel":
            return {language: words.say(name) for language in words.some(["de", "en", "ar"], 1)}
        if name in PROPERTIES:
            return {words.random.choice(["de", "en", "und"]): [words.say(name), words.say(name)]}
        if name in ("creator", "publisher", "subject", "source", "related", "license"):
            return [{"uri": VOCABULARY + words.say(name), "prefLabel": {"de": words.say(name)}}]
        return [words.say(name)] if name in ("notation", "identifier") else words.say(name)

    names = [*PROPERTIES, "creator", "publisher", "subject", "source", "related", "license", "notation", "identifier"]
    names += ["startDate", "url", "extent", "invented", "_private"]
    for number in range(9):
        kind = {"type": [f"{SKOS}Concept"], "inScheme": [{"uri": f"{VOCABULARY}0"}]}
        item = {"uri": f"{VOCABULARY}{number}", **(kind if number else {"type": [f"{SKOS}ConceptScheme"]})}
        item |= {name: value(name) for name in dict.fromkeys(["prefLabel", *words.some(names, 12)])}
        items.append(item | {"editorialNote": {"de": [words.secret()]}})
    assert_rule(words, tmp_path, write(tmp_path, "".join(json.dumps(item) + "\n" for item in items)))


# Tables


@pytest.mark.parametrize("form", ["csv", "tsv", "xlsx"])
def test_tables(tmp_path, form):
    words = Words(form)
    headings = [
        "Benennung",
        "Synonyme",
        "Laufzeit",
        "von",
        "bis",
        "Bemerkung",
        "Umfang",
        "Siehe auch",
        "Farbe",
        "Titel",
    ]
    headings += ["Titel (englisch)", "Reihenfolge", "Link", "Alte Signatur", "Bemerkung", "Interne Notiz", "Status"]
    words.random.shuffle(headings)
    rows = [["Notation", *headings]]
    for notation in ("1", "1.1", "1.2", "1.2.1", "2", "2.1", "3", "3.1"):
        is_withheld = notation.startswith("3")
        cells = {
            index: words.secret() if is_withheld or "Intern" in each else words.say(each)
            for index, each in enumerate(headings)
            if each != "Status"
        }
        rows.append([notation, *(cells.get(index, "intern" * (notation == "3")) for index in range(len(headings)))])
    if form == "xlsx":
        book = openpyxl.Workbook()
        for row in rows:
            book.active.append(row)
        book.save(tmp_path / "input")
    else:
        write(tmp_path, *map({"csv": ";", "tsv": "\t"}[form].join, rows), "", name="input")
    assert_rule(words, tmp_path, tmp_path / "input")


# Records that are malformed around an internal field

PICA_HEAD = '<datafield tag="002@"><subfield code="0">Tq</subfield></datafield>'
MARC_HEAD = '<leader>00000nw  a2200000n  4500</leader><datafield tag="153"><subfield code="j">A</subfield></datafield>'
NESTED = '<record>{}<datafield tag="{}"><subfield code="a">Offen{}</subfield></datafield></record>'
INSIDE = '<datafield tag="{}"><subfield code="a">Zwirbel</subfield></datafield>'


@pytest.mark.parametrize(
    "text",
    [
        NESTED.format(PICA_HEAD, "050D", INSIDE.format("050C")),
        NESTED.format(MARC_HEAD, "680", f"<b>{INSIDE.format('667')}</b>"),
        NESTED.format(MARC_HEAD, "856", '<subfield code="x">Zwirbel</subfield>'),
        *(
            json.dumps([["002@", None, "0", "Tq"], field])
            for field in (
                ["050C", None, "a", "Zwirbel", "5", None],
                ["050C", None, "Zwirbel", "a"],
                ["050C", None, "a", "x", "Zwirbel"],
                ["a", "Zwirbel", None],
                {"a": "Zwirbel", "tag": "050C"},
            )
        ),
    ],
)
def test_a_malformed_record_is_reported_without_its_internal_text(tmp_path, text):
    result = run("convert", write(tmp_path, text), write(tmp_path, tq(1, "Briefe"), name="sound"))
    assert "broken-record" in result.stderr and "Zwirbel" not in result.output


@pytest.mark.parametrize("command", ["index", "convert", "check"])
def test_the_summary_counts_by_field(tmp_path, command):
    records = [tq(id, "Briefe", "050C $aGeheim", "050H $aPost$5DE-1", notation=id) for id in (1, 2)]
    records += ["002@ $0Tp\n003@ $03\n028A $aKlee$vGeheim\n050E $aGeheim\n"]
    records += ["002@ $0Aa\n003@ $04\n010@ $ager\n021A $aEins$fGeheim\n045P $91\n"]
    result = run(command, write(tmp_path, *records), *(["--data", tmp_path / "data"] if command == "index" else []))
    assert "Geheim" not in result.output
    assert {
        "Not published, as internal: 667 (2).",
        "Only in the PICA view: 677 $5 (2).",
        "Not taken from authority records: further names (100 $v: 1), sources (670: 1).",
        "Not taken from titles: titles and their parts (021A $f: 1).",
    } <= set(result.stderr.splitlines())


def test_comments_and_hyperlinks_on_cells_are_counted(tmp_path):
    book = openpyxl.Workbook()
    for row in (["Notation", "Benennung"], ["1", "Rat"]):
        book.active.append(row)
    book.active["B2"].comment, book.active["B2"].hyperlink = openpyxl.comments.Comment("Geheim", ""), BASE
    book.save(tmp_path / "input.xlsx")
    result = run("convert", tmp_path / "input.xlsx")
    assert "XLSX comment (1)" in result.stderr and "XLSX hyperlink (1)" in result.stderr
    assert "Geheim" not in result.output


def test_a_second_scheme_is_counted(tmp_path):
    assert "011 $a (1)" in run("convert", write(tmp_path, tq(1, "A", scheme="xe;xd"), tq(2, "B", scheme="XE"))).stderr


def test_the_summary_of_check_is_german_too(tmp_path):
    result = run("check", write(tmp_path, tq(1, "Briefe", "050C $aGeheim")), "--lang", "de")
    assert "Als intern nicht veröffentlicht: 667 (1)." in result.stderr


@pytest.mark.parametrize(
    ("date", "is_reported"), [("an II", True), ("Ostern", True), ("o. D.", False), ("[s.d.]", False)]
)
def test_a_date_in_words_is_reported_unless_it_says_that_there_is_none(tmp_path, date, is_reported):
    did = f"<did><unittitle>Briefe</unittitle><unitdate>{date}</unitdate></did>"
    result = run("convert", write(tmp_path, f"<ead><archdesc>{did}</archdesc></ead>"))
    assert date in result.stdout and ("unreadable-date" in result.stderr) == is_reported


def test_marc_that_was_written_as_pica_has_no_forbidden_subfield(tmp_path):
    link = '<datafield tag="553"><subfield code="a">2</subfield><subfield code="j">B</subfield></datafield>'
    pica = run("convert", write(tmp_path, f"<record>{MARC_HEAD}{link}</record>"), "--to", "pica").stdout
    assert "$jB" in pica and "forbidden-subfield" not in run("check", write(tmp_path, pica)).output


def test_text_beside_the_subfields_is_reported(tmp_path):
    text = f'<record>{MARC_HEAD}<datafield tag="680"><subfield code="i">Offen</subfield>Zwirbel</datafield></record>'
    result = run("convert", write(tmp_path, text))
    assert "skipped-line" in result.stderr and "Offen" in result.stdout and "Zwirbel" not in result.output
