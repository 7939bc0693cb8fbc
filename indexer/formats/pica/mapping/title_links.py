"""What a title record names: persons and bodies in their roles, places, genres, subjects, and its collections."""

import re

from indexer.formats.pica.mapping.authorities import KINDS
from indexer.formats.pica.mapping.names import display, display_and_sort, linked_entity
from indexer.formats.pica.record import Field, Subfields
from indexer.formats.pica.rules import TITLES
from indexer.shared.ids import ID, normal_id
from indexer.shared.model import Concept, Description, Entity, Extent, Note, Relation, Title
from indexer.shared.names import genre, named_entity, place
from indexer.shared.tables import RDF, roles

Fields = dict[str, list[Field]]
"""By tag, without its occurrence."""

_TAGS = {kind: tag for tag, kind in RDF.entities.items()}
_QUALIFIER = re.compile(r" ?<([^<>]+)>")
_TYPED_MARK = re.compile(r"\$([a-zB])(?=[A-ZÄÖÜ][a-zäöü])")
_ROLE_BY_WORD = {word.casefold(): role for word, role in TITLES.role_words.items()}
_GROUPS = ("orth", "gatt", "werk", "obpa", TITLES.subjects.role)
_NO_CREATORS = {"adre", "befr", "besi", "widm"}


def is_collection(record_type: str) -> bool:
    return record_type.startswith(tuple(TITLES.collections.types))


def collection_links(fields: Fields, own_id: str) -> list[Concept]:
    """Each as its expansion describes it. One whose type is not given has no level."""
    found: dict[str, Concept] = {}
    for field in fields.get(TITLES.collections.tag, ()):
        id, kind = normal_id(field.first("9")), field.first("g")
        if ID.fullmatch(id) and id != own_id and (not kind or is_collection(kind)):
            link = found[id] = Concept(id=id, origin="pica", type="Tq", from_titles=True)
            label, link.sort_label = display_and_sort(field.first("Y") or field.first("8") or _typed_title(field))
            link.labels, link.level = {"de": label} if label else {}, "collection" if kind else ""
            link.extents = [Extent(text) for text in field.all("L")]
            link.notes = [Note("dcterms:description", text, kind="responsibility") for text in field.all("h")]
            if creator := _creator_in(field):
                kind = "body" if creator.first("7")[:2] in ("Tb", "Tf", "Tg") else "person"
                Relations(link).add_name(kind, creator, "prov")
    return list(found.values())


def _typed_title(field: Field) -> str:
    return "" if field.all("7d4") else field.first("a")


def _creator_in(link: Field) -> Field | None:
    """The name with which the expansion of a link to a title begins."""
    codes = "".join([code for code, _ in link.subfields])
    if not (found := re.match("[^9]*9[^Y]*?([7dPa][^Y]*)Y", codes)):
        return None
    return Field("", [("B" if code == "F" else code, value) for code, value in link.subfields[slice(*found.span(1))]])


def linked_title(field: Field) -> str:
    """Another title, as the link to it or the text in its place names it."""
    if not field.first("9"):
        return display(", ".join(field.all("act")))
    creator = _creator_in(field)
    name = creator and linked_entity("body" if creator.first("7")[:2] == "Tb" else "person", creator).label
    title = ". ".join(filter(None, [field.first("Y") or field.first("8") or field.first("t"), *field.all("6H")]))
    return display(f"{name}: {title}" if name else title or field.first("9"))


class Relations:
    """Adds to a description, each name once in each role."""

    def __init__(self, description: Description) -> None:
        self._description = description
        self._seen: set[tuple[str, ...]] = set()

    def add_all(self, fields: Fields) -> None:
        title = self._description
        assert isinstance(title, Title)
        for tag, rule in TITLES.names.items():
            for field in fields.get(tag, ()):
                self.add_name(rule.kind, field, rule.role)
        creators = (each for each in title.relations if not (each.roles and _NO_CREATORS.issuperset(each.roles)))
        title.creator = next((each.entity.label for each in creators if each.entity.label), "")
        for tag in TITLES.subjects.tags:
            for field in fields.get(tag, ()):
                self._add_subject(field, tag in TITLES.subjects.also_as_text)
        self._add_features(fields.get("044P", []))
        for field in fields.get("013D", ()):
            self._add_genre(_linked(field) or TITLES.genres.get(field.first("a"), ""))
        for field in fields.get("021Z", ()):
            self._add_genre(_in_round_brackets(field.first("a")))
        for name in (name for field in fields.get("033F", ()) for name in field.all("p")):
            self._add_place(name)
        for field in fields.get("022A", ()):
            self._add(Relation("530", _linked(field, "work") or linked_entity("work", field), ["werk"]))
        for field in fields.get(TITLES.collections.tag, ()):
            if not field.first("9") or (field.first("g") and not is_collection(field.first("g"))):
                self._add(Relation("530", Entity("work", linked_title(field) or display(field.first("Y"))), ["obpa"]))
        title.relations.sort(key=_group)

    def add_name(self, kind: str, field: Field, default_role: str) -> None:
        """$B is the role in words. It is shown where it says more than the role does."""
        field = _with_typed_subfields(field)
        tag, words = _TAGS[kind], list(dict.fromkeys(field.all("B")))
        named = [TITLES.roles.get(code) for code in field.all("4")]
        named = named or [_ROLE_BY_WORD.get(word.casefold()) for word in words] or [default_role]
        codes = list(dict.fromkeys([code for code in named if code and (tag, code) in roles()]))
        remark = ", ".join([word for word in words if _ROLE_BY_WORD.get(word.casefold()) not in codes])
        entity = linked_entity(kind, Field("", [(code, value.rstrip(", ")) for code, value in field.subfields]))
        entity.ppn = entity.ppn if ID.fullmatch(entity.ppn) else ""
        if entity.label and not entity.id:
            self._description.graph_notes.append(Note("dcterms:relation", entity.label))
            entity.ppn = named_entity(kind, entity.label).ppn
        self._add(Relation(tag, entity, codes or ([] if remark else ["bete"]), remark))

    def _add(self, relation: Relation) -> None:
        entity = relation.entity
        key = (entity.id or entity.label, *relation.roles, relation.remark)
        if key[0] and key not in self._seen:
            self._seen.add(key)
            self._description.relations.append(relation)

    def _add_subject(self, field: Field, also_as_text: bool) -> None:
        field = _with_typed_subfields(field)
        entity = _linked(field)
        if not entity and also_as_text and (name := _in_round_brackets(" / ".join(field.all("ax")))):
            name += "".join(f" ({addition})" for addition in field.all("g"))
            entity = named_entity(TITLES.subjects.kinds.get(field.first("b"), "subject"), name)
        if entity:
            self._add(Relation(_TAGS[entity.kind], entity, [TITLES.subjects.role]))

    def _add_features(self, fields: list[Field]) -> None:
        """A field with $b gives the role of those that follow with the same occurrence."""
        headings: dict[str, str] = {}
        for field in sorted(fields, key=lambda field: field.tag):
            if not field.first("9") or field.subfields[0][0] == "b":  # in an expansion, $b is part of a name
                headings[field.tag] = field.first("b") or headings.get(field.tag, "")
            heading, name = headings.get(field.tag, ""), _in_round_brackets(field.first("a"))
            role = TITLES.features.get(heading)
            entity = _linked(field, "place" if role == "place" else "subject")
            if role == "place":
                self._add_place(entity or name)
            elif role == "genre":
                self._add_genre(entity or name)
            elif entity := entity or (named_entity("subject", name) if name else None):
                remark = "; ".join(filter(None, [heading, *field.all("p")]))
                self._add(Relation(_TAGS[entity.kind], entity, [] if heading else [TITLES.subjects.role], remark))

    def _add_genre(self, name: str | Entity) -> None:
        if name and not self._has("gatt", name):
            self._add(genre(name))

    def _add_place(self, name: str | Entity) -> None:
        remark = ""
        if isinstance(name, str):
            written = display(name).removesuffix("@").strip()
            name = _in_round_brackets(re.sub(r"\s*\(\?\)|[\[\]?]", "", written).strip())
            remark = written if "?" in written else ""
            if re.sub(r"\W", "", name).casefold() in TITLES.no_places:
                return
        if name and not self._has("orth", name):
            relation = place(name)
            relation.remark = remark
            self._add(relation)

    def _has(self, role: str, name: str | Entity) -> bool:
        """Whether a link has brought what a text says again, as "Halle (Saale)" does for "Halle"."""
        labels = [each.entity.label for each in self._description.relations if role in each.roles]
        return isinstance(name, str) and any(name in (label, label.partition(" (")[0]) for label in labels)


def _with_typed_subfields(field: Field) -> Field:
    """A mark that was typed into a name, as in `NSDAP$gScheibbs`, begins a subfield. `Ke$ha` has none."""
    subfields: Subfields = []
    for code, value in field.subfields:
        parts = [code, *_TYPED_MARK.split(value)]
        subfields += zip(parts[::2], parts[1::2], strict=True)
    return (
        field if len(subfields) == len(field.subfields) else Field(field.tag, [each for each in subfields if each[1]])
    )


def _group(relation: Relation) -> tuple[int, str]:
    """Names in their own order, then places, genres, works, and the subjects by their kind."""
    role = "".join(relation.roles[:1])
    return (_GROUPS.index(role) + 1, relation.tag) if role in _GROUPS else (0, "")


def _linked(field: Field, kind: str = "subject") -> Entity | None:
    """The GND record that a field links to, of the kind that the expansion says."""
    if not (ID.fullmatch(normal_id(field.first("9"))) and field.all("78a")):
        return None
    types = [KINDS[value[:2]] for value in field.all("7V") if value[:2] in KINDS]
    start = [code for code, _ in field.subfields].index("9")
    subfields = field.subfields[start:] if field.subfields[0][0] == "b" else field.subfields
    return linked_entity(types[-1] if types else kind, Field("", subfields))


def _in_round_brackets(name: str) -> str:
    """`Klischee <Drucktechnik>` as the GND writes it today."""
    return _QUALIFIER.sub(r" (\1)", display(name))
