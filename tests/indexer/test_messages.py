import ast
import pickle
from string import Formatter

import msgspec
import pytest

from indexer.shared.errors import Unreadable, WrongCall
from indexer.shared.messages import Message, catalogue, msg
from indexer.shared.settings import load_settings
from indexer.shared.tables import FINDINGS
from tests.support import ROOT


@pytest.fixture(scope="module")
def nodes():
    paths = [path for package in ("indexer", "tektonik") for path in (ROOT / package).rglob("*.py")]
    return [node for path in paths for node in ast.walk(ast.parse(path.read_text("utf-8")))]


def slots(template):
    return {(int(name), style, kind) for _, name, style, kind in Formatter().parse(template) if name is not None}


def test_each_message_has_both_languages_with_the_same_slots():
    for code, words in catalogue().items():
        assert set(words) == {"en", "de"} and slots(words["en"]) == slots(words["de"]), code


def test_each_call_names_a_message_and_gives_its_arguments(nodes):
    calls = [node.args for node in nodes if isinstance(node, ast.Call) and getattr(node.func, "id", "") == "msg"]
    assert calls
    for code, *arguments in calls:
        if isinstance(code, ast.Constant):
            numbers = {number for number, _, _ in slots(catalogue()[code.value]["en"])}
            assert numbers == set(range(len(arguments))), code.value


def test_no_message_is_unused(nodes):
    assert set(catalogue()) - {node.value for node in nodes if isinstance(node, ast.Constant)} == set()


def test_each_finding_has_its_title_and_advice_in_both_languages():
    for code, rule in FINDINGS.items():
        assert set(rule.title) == set(rule.advice) == {"en", "de"}, code


@pytest.mark.parametrize(
    ("message", "english", "german"),
    [
        (msg("target-absent", "{0} 1,000"), "record '{0} 1,000' is not", "Satz '{0} 1,000' fehlt"),
        (msg("target-absent", "\x1b" + "x" * 70), f"'\\x1b{'x' * 59}…'", f"'\\x1b{'x' * 59}…'"),
        (msg("class-absent", "x" * 70), f"'{'x' * 70}' is", f"'{'x' * 70}' fehlt"),
        (msg("branch-lost-parent", 1200), "and 1,200 below", "darunter: 1.200)"),
        (msg("notation-ambiguous", "A", ["1", msg("titles")]), "fits 1, titles.", "passt auf 1, Titel."),
        (msg("library-says", "Permission denied"), "Permission denied.", "keine Berechtigung."),
        (msg("library-says", "Something new"), "Something new.", "Something new."),
        (
            msg("library-says", "Parser error at line 2 column 7: Unexpected end"),
            "at line 2 column 7: Unexpected end.",
            "Zeile 2, Spalte 7: Die Datei bricht ab.",
        ),
    ],
)
def test_arguments_are_put_into_words(message, english, german):
    assert english in str(message) and german in message.worded("de")
    assert msgspec.msgpack.decode(msgspec.msgpack.encode(message), type=Message) == message


@pytest.mark.parametrize(
    ("line", "german"),
    [
        ('logo = "absent.png"', "(Datei oder Ordner nicht gefunden)"),
        (r'logo = "C:\Users\logo.png"', "ungültiges Zeichen (Zeile 2,"),
        (r'logo = "Bilder\logo.png"', "ungültiges Zeichen (Zeile 2,"),
        ("contact = „Lesesaal“", "geraden Anführungszeichen (Zeile 2,"),
        ('contact = "Lesesaal', "nicht geschlossen (Zeile 2,"),
        ('contact = "Haus "Linde""', "folgt noch Text (Zeile 2,"),
        ('title = "Stadtarchiv"', "zweimal vor (Zeile 2,"),
        ("Links am Fuß", "das Zeichen = (Zeile 2,"),
        ('= "Lesesaal"', "noch ein Kommentar (Zeile 2,"),
    ],
)
def test_a_slip_in_the_configuration_is_explained_in_german(tmp_path, line, german):
    (path := tmp_path / "tektonik.toml").write_text(f'title = "Archiv"\n{line}\n', "utf-8")
    with pytest.raises(WrongCall) as refusal:
        load_settings(path)
    assert german in refusal.value.located().worded("de")


def test_an_error_keeps_its_reason_and_place_between_processes():
    error = pickle.loads(pickle.dumps(Unreadable(msg("too-many-ancestors", "7", 1000), "a: b.pica", 3)))
    assert str(error) == "a: b.pica:3: record 7 has over 1,000 ancestors, which is the limit."
    assert error.located().worded("de").startswith("a: b.pica:3: Der Satz 7 hat mehr als die zulässigen 1.000 ")
