"""A file gives the same records and findings whether it is read in batches or as one stream."""

import random
from collections import Counter
from contextlib import closing
from unittest.mock import Mock

import pytest

from benchmarks.generate import as_marcxml, as_pica, classes
from indexer.formats.pica import reader
from indexer.formats.pica.parsing import parse
from indexer.loading import Input, Loader
from indexer.shared.errors import TektonikError
from indexer.shared.findings import Report
from indexer.staging.store import StagingStore
from tests.support import pica_records

COUNT = 1300
START = '<?xml version="1.0"?>\n<!-- An export -->\n<collection\n xmlns="http://www.loc.gov/MARC21/slim">\n'
MARC = [as_marcxml(each).replace("<datafield", "\n<datafield") for each in classes(COUNT)]
PICA = [as_pica(each) for each in classes(COUNT)]
FAULTS_IN_MARC = [
    lambda text: text.replace("<datafield", "loose<datafield", 1),
    lambda text: text.replace('tag="084"', 'tag="123"'),
    lambda text: text.replace('code="j">', 'code="j"><subfield code="a">x</subfield>'),
    lambda text: text.replace('tag="153"', 'tag="680"'),
    lambda text: text.replace('tag="084"', 'tag="667"'),
    lambda text: text.replace("00000nw", "00000dw"),
    lambda text: text.replace('tag="153" ind1=" " ind2=" "><subfield code="a"', 'tag="153"><subfield code="8"'),
    lambda text: text * 2,
]
FAULTS_IN_PICA = [
    lambda text: text.replace("045A", "45A"),
    lambda text: text.replace("045A", "099Z"),
    lambda text: text.replace("003@", "003X"),
    lambda text: text.replace("\x1e\n", "\x1e044F \x1f9123456789\x1e\n"),
    lambda text: text.replace("\x1e\n", "\x1e008@ \x1fad\x1e\n"),
    lambda text: text.replace("\x1e\n", "\x1e050D \x1faOffen 050C $aIntern\x1e\n"),
    lambda text: text.replace("\x1e\n", "\x1e050D \x1faMit\x07Glocke\x1f5DE-1\x1e050C \x1faIntern\x1e\n"),
    lambda text: text.replace("\x1f0Tq", "\x1f0Tp"),
    lambda text: text * 2,
]


def taken(path, in_batches):
    """Also counts the records that came mapped."""
    report = Report()
    with closing(StagingStore(report)) as staging, pytest.MonkeyPatch.context() as patch:
        patch.setattr(staging, "add_packed", add_packed := Mock(wraps=staging.add_packed))
        if not in_batches:
            patch.setattr(reader, "parse", lambda source, syntax, pool: parse(source, syntax))
        try:
            Loader(staging).read(Input([str(path)]))
        except TektonikError as error:
            return str(error), add_packed.call_count
        state = {name: getattr(report, name) for name in ("counts", "damage", "passed_over")}
        state["internal"] = report.withheld.words
        state["findings"] = Counter(report.findings)
        return (list(staging), staging.ended, staging.cut_short, state), add_packed.call_count


def same_both_ways(tmp_path, text):
    (path := tmp_path / "input").write_text(text, encoding="utf-8")
    (streamed, _), (batched, mapped) = taken(path, False), taken(path, True)
    assert batched == streamed
    return batched, mapped


def damaged(records, faults, seed):
    chance = random.Random(seed)
    return "".join(chance.choice(faults)(text) if chance.random() < 0.05 else text for text in records)


@pytest.mark.parametrize("seed", range(2))
def test_marcxml_with_faults(tmp_path, seed):
    text = START + damaged(MARC, FAULTS_IN_MARC, seed) + "</collection>"
    result, mapped = same_both_ways(tmp_path, text.replace("\n", "\r\n") if seed else text)
    assert mapped > COUNT / 2 and {"broken-record", "skipped-line", "duplicate-id"} <= set(result[-1]["counts"])
    assert result[-1]["internal"]


@pytest.mark.parametrize("seed", range(2))
def test_normalized_pica_with_faults_and_cut_short(tmp_path, seed):
    result, mapped = same_both_ways(tmp_path, damaged(PICA, FAULTS_IN_PICA, seed) + PICA[-1][:40])
    assert mapped > COUNT / 2 and result[-1]["damage"].cut and result[1]


@pytest.mark.parametrize("wrapper", ["<!--{}-->", "<![CDATA[{}]]>", "<group>{}</group>"])
def test_a_cut_in_the_wrong_place_changes_nothing(tmp_path, wrapper):
    text = "".join([START, *MARC[:600], wrapper.format("".join(MARC[600:1000])), *MARC[1000:], "</collection>"])
    result, mapped = same_both_ways(tmp_path, text)
    assert 0 < mapped < 600 and len(result[0]) == (COUNT if "group" in wrapper else COUNT - 400)


@pytest.mark.parametrize("fault", ["<open>", "&entity;", "</collection><collection>"])
def test_malformed_xml_is_refused_with_its_own_line(tmp_path, fault):
    before = "".join([START, *MARC[:900]])
    result, _ = same_both_ways(tmp_path, before + fault + "".join(MARC[900:]) + "</collection>")
    assert "the XML cannot be read" in result and f"line {before.count(chr(10)) + 1}" in result


def test_xml_that_breaks_off_is_refused(tmp_path):
    result, mapped = same_both_ways(tmp_path, START + "".join(MARC))
    assert "the XML cannot be read" in result and mapped


def test_of_two_faults_in_xml_the_first_is_named(tmp_path):
    text = "".join([START, *MARC[:600], "&entity;", *MARC[600:], "<!ENTITY", "</collection>"])
    assert "Entity 'entity' not defined" in same_both_ways(tmp_path, text)[0]


@pytest.mark.parametrize("lines_before", [0, 1, 300])
def test_malformed_xml_is_refused_with_its_column_in_a_long_line(tmp_path, lines_before):
    flat = [text.replace("\n", "") for text in MARC]
    start = '<?xml version="1.0"\n?><collection>' if lines_before else '<?xml version="1.0"?><collection>'
    before = "".join([start, *MARC[: max(0, lines_before - 1)], *flat[300:900], "&entity;"])
    result, mapped = same_both_ways(tmp_path, before + "".join(flat[900:]) + "</collection>")
    lines = before.split("\n")
    assert mapped and result.endswith(f"line {len(lines)}, column {len(lines[-1]) + 1}.")


@pytest.mark.parametrize("line_end", ["\n", "\n\n  "])
def test_lines_are_right_in_a_long_xml_file(tmp_path, line_end):
    records = "".join(MARC).replace("\n", "").replace("<record>", "\n<record>\n").replace("<subfield", "\n<subfield")
    text = START + "\n" * 65_000 + records.replace("\n", line_end) + "</collection>"
    assert same_both_ways(tmp_path, text)[1]
    lines = [number for number, line in enumerate(text.split("\n"), 1) if "<record>" in line]
    assert [record.line for record in pica_records(tmp_path / "input")] == lines
