import subprocess
import sys
from datetime import UTC, datetime, timedelta

import pytest
from lxml import etree

from tests.indexer.harvest.servers import NOW, Repository, item, listing, oai, pica, ppns
from tests.support import ROOT, data, run

ALL = list(range(1, 9))
GRANULARITIES = ["YYYY-MM-DD", "YYYY-MM-DDThh:mm:ssZ"]


@pytest.fixture
def out(tmp_path):
    return tmp_path / "out.xml.gz"


def lists(server):
    return [asked for asked in server.asked if asked["verb"] == "ListRecords"]


def test_a_real_server_with_the_schema_chosen(server, out):
    server.answer = Repository()
    result = run("harvest", server.url, "-o", out, "--set", "tq")
    assert (result.exit_code, ppns(out), list(out.parent.iterdir())) == (0, ALL, [out])
    assert "Harvesting: 3 of 8" in result.stderr and f"--since {result.stdout}" in result.stderr
    assert run("convert", out).stdout.count("Akten") >= 8


@pytest.mark.parametrize(
    ("granularity", "sent", "first"),
    [(GRANULARITIES[0], "2024-01-05", 5), (GRANULARITIES[1], "2024-01-05T23:30:00Z", 6)],
)
def test_since_follows_the_granularity(server, out, granularity, sent, first):
    server.answer = Repository(granularity=granularity)
    run("harvest", server.url, "-o", out, "--since", "2024-01-06T00:30:00+01:00")
    assert (lists(server)[0]["from"], ppns(out)) == (sent, list(range(first, 9)))


@pytest.mark.parametrize("granularity", GRANULARITIES)
def test_a_list_that_is_too_long_is_split(server, out, granularity, pauses):
    real = Repository(granularity=granularity)
    server.answer = lambda asked: (413, "<html>Too many") if b"resumptionToken" in real(asked) else real(asked)
    assert run("harvest", server.url, "-o", out).exit_code == 0
    assert (ppns(out), pauses) == (ALL, [])


def test_a_record_that_gives_502_is_narrowed_down_and_fetched_later(server, out):
    real = Repository(granularity=GRANULARITIES[0])
    server.answer = lambda asked: (502, "") if b"example.org:5<" in real(asked) else real(asked)
    result = run("harvest", server.url, "-o", out)
    assert result.exit_code == 1 and not out.exists()
    assert "from 2024-01-05 until 2024-01-05, the server answered with HTTP 502" in result.stderr.splitlines()[-1]
    other = out.with_name("rest.xml")
    assert "not complete" in run("harvest", server.url, "-o", other, "--allow-gaps").stderr
    assert ppns(other) == [1, 2, 3, 4, 6, 7, 8]
    server.answer, server.asked = real, []
    assert run("harvest", server.url, "-o", out).exit_code == 0
    assert (ppns(out), len(lists(server))) == (ALL, 1)


@pytest.mark.parametrize("times", [1, 1000])
def test_expired_tokens(server, out, times):
    real, expired = Repository(), iter([(400, oai('<error code="badResumptionToken"/>'))] * times)
    server.answer = lambda asked: ("resumptionToken" in asked and next(expired, None)) or real(asked)
    assert run("harvest", server.url, "-o", out).exit_code == 0
    assert ppns(out) == ALL


def test_a_killed_harvest_goes_on_and_keeps_its_first_date(server, out):
    out.write_bytes(b"earlier")
    arguments = ["harvest", server.url, "-o", str(out), "--schema", "picaxml"]
    first, second = listing(item(1, pica(1)), token="t", size=2), listing(item(2, pica(2)))
    beside = []

    def answer(asked):
        if "resumptionToken" not in asked:
            return first
        beside.append(run(*arguments))
        return process.kill()

    server.answer = answer
    process = subprocess.Popen([sys.executable, "-m", "tektonik", *arguments], cwd=ROOT)
    assert process.wait(60) and out.read_bytes() == b"earlier"
    assert "another harvest" in beside[0].stderr
    server.answer, server.asked = lambda asked: second.replace("03-01", "03-02"), []
    assert run(*arguments).stdout == "2024-02-29T12:00:00Z\n"  # a day before NOW
    assert (ppns(out), lists(server)) == ([1, 2], [{"verb": "ListRecords", "resumptionToken": "t"}])


def test_another_request_or_a_damaged_spool_begins_anew(server, out):
    server.answer = lambda asked: (503, "") if "resumptionToken" in asked else listing(item(20, pica(20)), token="t")
    assert "are kept in" in run("harvest", server.url, "-o", out, "--schema", "other").stderr
    server.answer = Repository()
    run("harvest", server.url, "-o", out)
    assert ppns(out) == ALL
    out.with_name(f".{out.name}.harvest").write_text("no database " * 100)
    assert run("harvest", server.url, "-o", out).exit_code == 0


def test_the_later_version_of_a_record_stays(server, tmp_path):
    pages = {None: listing(item(1, pica(1)), token="t"), "t": listing(item(1, stamp=NOW), item(2, pica(2)))}
    server.answer = lambda asked: pages[asked.get("resumptionToken")]
    result = run("harvest", server.url, "-o", tmp_path / "o.xml", "--schema", "picaxml")
    assert "1 record and 1 deletion" in result.stderr and ppns(tmp_path / "o.xml") == [2]


@pytest.mark.parametrize(
    ("answer", "said"),
    [
        (lambda n: listing(item(1, pica(1)), token="t"), "repeats a token or a page"),
        (lambda n: listing(item(1, pica(1)), token=n), "repeats a token or a page"),
        (lambda n: listing(item(1, pica(1)), size=5), "announced 5 records and sent 1"),
        (lambda n: listing(), "the list is empty"),
        (lambda n: oai('<error code="badArgument">No such\nthing</error>'), "badArgument No such thing"),
        (lambda n: "<!DOCTYPE html><html><h1>Log in</h1>", "an HTML page, not OAI-PMH: Log in"),
        (lambda n: "<explainResponse/>", "SRU needs --query"),
    ],
)
def test_refusals_leave_the_file_alone(server, out, answer, said):
    out.write_bytes(b"earlier")
    server.answer = lambda asked: answer(len(server.asked))
    result = run("harvest", server.url, "-o", out, "--schema", "picaxml")
    assert (result.exit_code, result.stdout, out.read_bytes()) == (1, "", b"earlier")
    assert said in result.stderr.splitlines()[-1]


@pytest.mark.parametrize(
    ("options", "said"),
    [
        (["--set", "tx", "--since", "2024-01-01"], "no set tx, only: tq"),
        (["--since", "2999-01-01"], "future"),
        (["--schema", "marc"], "it has: oai_dc, picaxml"),
    ],
)
def test_mistakes_are_no_quiet_night(server, out, options, said):
    server.answer = Repository()
    result = run("harvest", server.url, "-o", out, *options)
    assert (result.exit_code, list(out.parent.iterdir())) == (1, []) and said in result.stderr


@pytest.mark.parametrize(("name", "count"), [("last", 1), ("empty", 0)])
def test_recorded_answers(server, tmp_path, name, count):
    recorded, out = data(f"harvest/dnb-oai-list-{name}.xml").read_bytes(), tmp_path / "o.xml"
    server.answer = lambda asked: recorded
    result = run("harvest", server.url, "-o", out, "--schema", "MARC21-xml", "--since", "2023-01-09")
    assert (result.stdout, len(etree.parse(out).findall(".//{*}leader"))) == ("2023-01-09T15:49:42Z\n", count)
    assert run("check", out).exit_code == 0


@pytest.mark.parametrize(("lost", "ids"), [(1, [1, 2]), (1000, [1])])
def test_no_match_for_a_token_ends_the_list_only_if_it_does_so_twice(server, out, lost, ids):
    nothing = iter([oai('<error code="noRecordsMatch"/>')] * lost)
    first, second = listing(item(1, pica(1)), token="t"), listing(item(2, pica(2)))
    server.answer = lambda asked: next(nothing, second) if "resumptionToken" in asked else first
    result = run("harvest", server.url, "-o", out, "--schema", "picaxml")
    assert (ppns(out), len(lists(server)), "taken as the end" in result.stderr) == (ids, 4, lost > 1)


@pytest.mark.parametrize("inside", ["", "<metadata/>", "<metadata>Conversion failed</metadata>"])
def test_a_record_without_content_is_a_gap(server, out, inside):
    empty = item(2, "").replace("<metadata></metadata>", inside)
    arguments = ["harvest", server.url, "-o", out, "--schema", "picaxml"]
    server.answer = lambda asked: listing(item(1, pica(1)), empty, size=2)
    result = run(*arguments)
    assert (result.exit_code, out.exists()) == (1, False) and "oai:example.org:2 is empty" in result.stderr
    assert "Harvested 1 record into" in run(*arguments, "--allow-gaps").stderr and ppns(out) == [1]
    assert run(*arguments).exit_code == 1
    server.answer = lambda asked: listing(item(1, pica(1)), item(2, pica(2)))
    assert (run(*arguments).exit_code, ppns(out)) == (0, [1, 2])


@pytest.mark.parametrize(("sent", "announced", "status"), [(1, 2, 0), (8, 9, 0), (8, 5, 0), (30, 33, 0), (30, 34, 1)])
def test_the_size_of_a_list_may_be_an_estimate(server, out, sent, announced, status):
    server.answer = lambda asked: listing(*(item(id, pica(id)) for id in range(1, sent + 1)), size=announced)
    result = run("harvest", server.url, "-o", out, "--schema", "picaxml")
    assert (result.exit_code, "taken as an estimate" in result.stderr) == (status, not status and sent < announced)
    assert status or len(ppns(out)) == sent


def test_a_record_that_one_list_left_out_is_not_put_down_to_an_estimate(server, out):
    pages = iter([listing(item(1, pica(1)), size=2), listing(item(1, pica(1)), item(2, pica(2)), size=2)])
    server.answer = lambda asked: next(pages) if asked["verb"] == "ListRecords" else oai("")
    assert (run("harvest", server.url, "-o", out, "--schema", "picaxml").exit_code, ppns(out)) == (0, [1, 2])


@pytest.mark.parametrize(("granularity", "hours"), list(zip(GRANULARITIES, [24, 0.9], strict=True)))
def test_the_next_harvest_has_a_record_that_appears_late(server, out, granularity, hours):
    server.answer = Repository(granularity=granularity)
    since = run("harvest", server.url, "-o", out).stdout.strip()
    server.answer.stamps["oai:example.org:9"] = f"{datetime.now(UTC) - timedelta(hours=hours):%Y-%m-%dT%H:%M:%SZ}"
    assert (run("harvest", server.url, "-o", out, "--since", since).exit_code, ppns(out)) == (0, [9])
