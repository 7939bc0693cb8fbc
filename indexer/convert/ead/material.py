"""Extents, genres, languages and digital objects in the words of `mappings/ddb.toml`."""

import tomllib
from collections.abc import Iterator

from indexer.convert.ead.markup import around, lines, opening, text
from indexer.shared.languages import language_name, language_tag
from indexer.shared.model import Description, DigitalObject, Relation
from indexer.shared.names import in_role
from indexer.shared.tables import MAPPINGS

_DDB = tomllib.loads((MAPPINGS / "ddb.toml").read_text("utf-8"))
_LANGUAGES = {language_tag(code, ""): code for code in _DDB["languages"].split()}
_SCRIPTS = _DDB["scripts"].split()


def physical(unit: Description, relations: list[Relation]) -> str:
    genres = dict.fromkeys(relation.entity.label for relation in in_role(relations, "genre"))
    return around(
        "physdesc",
        *(text("genreform", genre, normal=genre if genre in _DDB["record_types"] else "") for genre in genres),
        *(lines("extent", f"{extent.label}: {extent.text}".removeprefix(": ")) for extent in unit.extents),
        *(lines("dimensions", note.text) for note in unit.notes if note.kind == "dimensions"),
    )


def language(tag: str) -> str:
    code, *more = tag.split("-")
    script = next((part for part in more if part in _SCRIPTS), "")
    return text("language", language_name(code, "de"), langcode=_LANGUAGES.get(code, ""), scriptcode=script)


def digital_objects(objects: list[DigitalObject]) -> Iterator[str]:
    """Neighbours with one label and different kinds are forms of one object, such as a picture and its viewer."""
    groups: list[list[DigitalObject]] = []
    for each in objects:
        last = groups[-1] if groups else []
        if last and all(each.kind != o.kind and (each.label, each.media_type) == (o.label, o.media_type) for o in last):
            last.append(each)
        else:
            groups.append([each])
    for group in groups:
        item = around("item", text("name", group[0].label), text("genreform", _media_type(group)))
        addresses = (
            opening("daoloc", xlink_role=_DDB["object_roles"].get(each.kind, "externer_viewer"), xlink_href=each.url)
            for each in group
        )
        yield around("daogrp", around("daodesc", around("list", item)), *(f"{each}</daoloc>" for each in addresses))


def _media_type(group: list[DigitalObject]) -> str:
    for sign in (group[0].media_type.lower(), *(each.kind for each in group)):
        for name, beginnings in _DDB["media_types"].items():
            if sign.startswith(tuple(beginnings)):
                return str(name)
    return "OHNE MEDIENTYP"
