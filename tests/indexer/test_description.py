"""The shared readings of levels, languages, names and digital objects."""

import pytest

from indexer.shared.languages import language_name, material_language
from indexer.shared.levels import level_key
from indexer.shared.model import Entity, Relation
from indexer.shared.names import authority_uri, genre, in_role, named_entity, place
from indexer.shared.objects import digital_object
from indexer.shared.tables import CODES, DESCRIPTION, roles


def test_levels():
    words = {"Teilbestand": "subfonds", "Sous-Série": "subseries", "stuk": "item", " Record group": "recordgrp"}
    words |= {"FILE": "file", "otherlevel": "", "": "", "Urkundenlade": "Urkundenlade"}
    assert {word: level_key(word) for word in words} == words
    for key, labels in CODES["levels"].items():
        assert {level_key(word) for word in (*labels.values(), *DESCRIPTION.levels.get(key, ()))} == {key}


def test_languages():
    texts = {"ger": "de", "deu": "de", "Französisch": "fr", "Dutch": "nl", "allemand.": "de", "de_ch": "de-CH"}
    texts |= {"ger-Latf": "de-Latf", "Deutsch und Latein": "", "xqz": "", "": ""}
    assert {text: material_language(text) for text in texts} == texts
    assert [language_name(*pair) for pair in (("de-CH", "en"), ("la", "de"), ("qaa", "de"))] == [
        "German (Switzerland)",
        "Latein",
        "qaa",
    ]


@pytest.mark.parametrize(
    ("source", "number", "uri"),
    [
        ("VIAF", "54151065", "http://viaf.org/viaf/54151065"),
        ("", "https://viaf.org/viaf/54151065/", "http://viaf.org/viaf/54151065"),
        ("", "(viaf)54151065", "http://viaf.org/viaf/54151065"),
        ("lcnaf", "https://www.wikidata.org/wiki/Q37030", "http://www.wikidata.org/entity/Q37030"),
        ("lcnaf", "n 79007728", "http://id.loc.gov/authorities/names/n79007728"),
        ("lcsh", "sh85076202", "http://id.loc.gov/authorities/subjects/sh85076202"),
        ("", "https://example.org/people/1", "https://example.org/people/1"),
        ("local", "54151065", ""),
        ("viaf", "unknown", ""),
        ("", "javascript:alert(1)", ""),
    ],
)
def test_authority_uris(source, number, uri):
    assert authority_uri(source, number) == uri


def test_names_and_roles():
    one, other = (named_entity("body", "II/1", within=named_entity("body", name)) for name in ("Bauamt", "Zollamt"))
    assert len({one.id, other.id, named_entity("body", "II/1").id}) == 3
    assert genre("Brief").entity.id == genre(Entity("subject", "brief.")).entity.id != place("Brief").entity.id
    sender = Relation("500", one, ["abse"])
    assert in_role([genre("Brief"), sender, Relation("500", other, ["adre"])], "creator") == [sender]
    assert frozenset().union(*DESCRIPTION.roles.values()) <= {code for _, code in roles()}


@pytest.mark.parametrize(
    ("address", "hints", "kind"),
    [
        ("1.JPG?size=2", {}, "image"),
        ("get?id=1", {"media_type": "image/png"}, "image"),
        ("1.jpg", {"role": "image_thumbnail"}, "thumbnail"),
        ("thumbs/1.jpg", {}, "thumbnail"),
        ("x", {"role": "https://iiif.io/api/presentation/2.1/"}, "manifest"),
        ("iiif/1/manifest.json", {}, "manifest"),
        ("1_mets.xml", {}, "mets"),
        ("1", {"role": "externer_viewer", "media_type": "BILD"}, "viewer"),
        ("show?file=1.jpg", {}, "other"),
        ("1.pdf", {"media_type": "BILD"}, "other"),
    ],
)
def test_kinds_of_object(address, hints, kind):
    found = digital_object(address, base="https://example.org/media", **hints)
    assert (found.url, found.kind) == (f"https://example.org/media/{address}", kind)


def test_only_paths_are_resolved():
    assert digital_object("a\\b c.jpg", base="https://example.org/").url == "https://example.org/a/b%20c.jpg"
    assert digital_object("1.jpg") is None
    for address in ("", "urn:nbn:de:1", "C:\\Bilder\\1.jpg", "\\\\server\\1.jpg", "//host/1.jpg", "javascript:x"):
        assert digital_object(address, base="https://example.org/") is None
