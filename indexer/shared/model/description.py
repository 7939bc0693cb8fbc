"""What is said of a record or title: notes, numbers, dates, names and digital objects."""

from collections.abc import Iterable

from msgspec import Struct

LIST_ITEM = "– "
_CONDITIONS = dict.fromkeys(("access", "legal"), "dcterms:accessRights")
_CONDITIONS |= dict.fromkeys(("use", "use-objects", "use-metadata"), "dcterms:rights")


class Note(Struct, array_like=True, gc=False):
    property: str
    text: str  # a line feed parts paragraphs and the items of a list, each of which begins with LIST_ITEM
    language: str = "de"
    links: list[str] = []
    unlinked: list[str] = []  # values of $u that are no web address
    kind: str = ""  # a key of [notes] in codes.toml, where the property does not say enough
    heading: str = ""  # its own, in the input's words
    node: str = ""  # of a structured note in SKOS: the subject that says more about it
    targets: list[str] = []  # the ids of the records and titles that it refers to


def condition(kind: str, text: str, language: str = "de", links: Iterable[str] = ()) -> Note:
    """A condition of access or use."""
    return Note(_CONDITIONS[kind], text, language, list(links), kind=kind)


class Extent(Struct, frozen=True, array_like=True, gc=False):
    text: str  # with its unit
    label: str = ""  # the input's own word for what is measured


class Container(Struct, frozen=True, array_like=True, gc=False):
    kind: str  # the input's word, such as box or folder
    value: str

    @property
    def text(self) -> str:
        return f"{self.kind[:1].upper()}{self.kind[1:]} {self.value}".lstrip()


class Number(Struct, frozen=True, array_like=True, gc=False):
    """A former call number, a file reference, or the like."""

    value: str
    kind: str = ""  # a key of [numbers] in codes.toml, else the input's own word for it


class DigitalObject(Struct, frozen=True, array_like=True, gc=False):
    url: str
    label: str = ""
    kind: str = "other"  # a key of [objects] in codes.toml
    media_type: str = ""  # such as image/jpeg, or one of the DDB's words, such as BILD
    licence: str = ""  # its address, else its name


class Span(Struct, frozen=True, array_like=True, gc=False):
    """From one day to another. A day is the number year * 10000 + month * 100 + day, and 44 BCE is the year -44."""

    start: int | None  # None: open
    end: int | None

    @classmethod
    def of_years(cls, first: int | None, last: int | None) -> "Span":
        return cls(None if first is None else first * 10000 + 101, None if last is None else last * 10000 + 1231)

    @property
    def years(self) -> tuple[int | None, int | None]:
        return None if self.start is None else self.start // 10000, None if self.end is None else self.end // 10000


class Period(Struct, array_like=True, gc=False):
    """A date as it is written, and the days that it means."""

    text: str
    spans: list[Span] = []  # in order, and apart from each other; none if it is undated or cannot be read
    role: str = ""
    remark: str = ""

    @property
    def first(self) -> int | None:
        """The first year, unless that end is open."""
        return self.spans[0].years[0] if self.spans else None

    @property
    def last(self) -> int | None:
        return self.spans[-1].years[1] if self.spans else None


class Entity(Struct, array_like=True, gc=False):
    """A person, body, event, work, subject or place."""

    kind: str
    label: str
    ppn: str = ""
    gnd: str = ""
    dates: str = ""
    variants: list[str] = []
    sort_label: str = ""  # the label from its non-sorting mark on, if it has one
    from_record: bool = False  # from its own GND record, and not only from links
    dates_role: str = ""  # the code of 548, if the dates are those of activity
    source: str = ""  # the authority file that its record is from, if that is not the GND
    identifiers: list[str] = []  # its URIs in other authority files
    within: "Entity | None" = None  # of an office unit: the body that it is part of
    is_family: bool = False  # its kind is person all the same

    @property
    def id(self) -> str:
        """Empty for a name that was entered as text, with no link."""
        return self.gnd or self.ppn

    @property
    def full_label(self) -> str:
        """An office unit's code says little without its body."""
        return f"{self.label} ({self.within.label})" if self.within else self.label


class Authority(Struct, array_like=True, gc=False):
    """The record of an authority file for an entity."""

    entity: Entity
    former: list[str] = []  # numbers that were redirected to it
    redirect: Entity | None = None
    modified: str = ""
    status: str = ""  # withdrawn, merged or split
    successors: list[str] = []


class Relation(Struct, array_like=True, gc=False):
    """A 500, 510, 511, 530, 550 or 551."""

    tag: str
    entity: Entity
    roles: list[str] = []
    remark: str = ""
    time: str = ""
    line: int = 0


class Description(Struct, kw_only=True, omit_defaults=True, gc=False):
    """What records and titles have alike. Editions store it by the names of its fields, so these keep their names."""

    id: str
    origin: str = ""  # the family of formats that it came from, by its name in the registry
    id_kind: str = ""  # empty if it lasts, as a PPN or URI does; `unique` like a UUID; `local` like ref1, or derived
    finding_aid_id: str = ""  # of the finding aid that it came in
    level: str = ""  # of description: a key of [levels] in codes.toml, else the input's own word
    sort_label: str = ""  # the label from its non-sorting mark on, if it has one
    call_numbers: list[str] = []  # the present ones, with the main one first; of a class, its notations
    numbers: list[Number] = []
    periods: list[Period] = []
    notes: list[Note] = []
    relations: list[Relation] = []  # as they were entered
    objects: list[DigitalObject] = []  # in the order of the input
    languages: list[str] = []  # of the material, as BCP 47 tags
    extents: list[Extent] = []
    containers: list[Container] = []  # the outermost first
    graph_notes: list[Note] = []  # the input's wording of what other fields hold; only the graph has it

    @property
    def container_text(self) -> str:
        return ", ".join([container.text for container in self.containers])

    @property
    def conditions(self) -> list[Note]:
        """Its own conditions of access and use."""
        return [note for note in self.notes if note.kind in _CONDITIONS]

    @property
    def call_number(self) -> str:
        return self.call_numbers[0] if self.call_numbers else ""

    @property
    def shown_periods(self) -> list[Period]:
        return self.periods

    @property
    def spans(self) -> list[Span]:
        return [span for period in self.shown_periods for span in period.spans]

    @property
    def first_day(self) -> int | None:
        """What it is sorted by. A span with an open start counts by its end."""
        return min(filter(None, [span.start or span.end for span in self.spans]), default=None)
