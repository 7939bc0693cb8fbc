"""Records, titles and schemes, as they leave a format."""

from msgspec import Struct

from indexer.shared.model.description import Description, Period, Span
from indexer.shared.model.texts import Text, Triple, in_language
from indexer.shared.tables import Labels


class Match(Struct, array_like=True, gc=False):
    """A class in another system."""

    property: str
    uri: str
    label: str = ""


class Link(Struct, array_like=True, gc=False):
    """A 553 as it was entered."""

    kind: str  # parent, child, related, see; `also` if it has no known code
    ppn: str = ""
    notation: str = ""
    part: str = ""
    label: str = ""
    level: int | None = None
    listed: bool = False  # one of K10plus's top-down list of ancestors
    lead_in: str = ""
    remark: str = ""
    line: int = 0
    is_incoming: bool = False  # it leads from its target to this record, so its words are shown there

    @property
    def text(self) -> str:
        return (self.label if self.label == self.notation else f"{self.notation} {self.label}".strip()) or self.ppn


class Repository(Struct, frozen=True, array_like=True, gc=False):
    code: str = ""  # an ISIL
    name: str = ""


class Fonds(Struct, array_like=True, gc=False):
    """What joins a finding aid and its entry in a Tektonik, also in a later update. It is not published."""

    repository: Repository = Repository()
    names: list[str] = []  # digests of what the finding aid is called
    is_tektonik: bool = False
    merged_from: "list[Concept]" = []  # if the record was made of both


class Concept(Description, kw_only=True):
    """A record of the hierarchy, such as a class, a fonds or a series, before its links are resolved."""

    type: str
    file: str = ""
    line: int = 0
    scheme: str = ""
    part: str = ""  # 153 $h
    sort_form: str = ""  # 153 $x
    stated_depth: str = ""  # 009
    labels: Labels = {}
    synonyms: list[Text] = []
    hidden: list[Text] = []
    matches: list[Match] = []
    links: list[Link] = []
    uses: list[str] = []
    created: str = ""
    modified: str = ""  # an ISO date, perhaps followed by a time
    pica: str = ""  # the public fields, as plain PICA+
    status: str = ""  # withdrawn, merged or split, if the record announces its own end
    successors: list[str] = []
    uri: str = ""  # its own, if it came as SKOS
    fonds: Fonds | None = None
    deprecated: bool = False  # it is still published, and is no longer to be used
    replaced_by: list[str] = []  # ids or URIs, as given
    name_remarks: dict[str, str] = {}  # 453 $v and $Z, by the name
    from_titles: bool = False  # a collection, which each edition makes anew from its titles
    more_schemes: list[str] = []
    statements: list[Triple] = []  # sorted: what SKOS says beyond the fields above, also of the nodes that hang on it

    @property
    def label(self) -> str:
        return in_language(self.labels, "de")

    @property
    def notation(self) -> str:
        return self.call_number


class Title(Description, kw_only=True):
    """Something that is held: a PICA title record, or a file or item of a finding aid."""

    title: str = ""
    creator: str = ""
    year: str = ""
    classes: list[str] = []  # the ids of the records that hold it
    collections: list[Concept] = []  # those that it names, each whole before its part, as its links describe them
    is_collection: bool = False  # it becomes a record once a title names it; with no title it is deleted
    language: str = "de"  # of the description
    position: int | None = None  # among the components of its parent; if None, it is listed by year and title

    @property
    def dates(self) -> str:
        return ", ".join([period.text for period in self.periods]) or self.year

    @property
    def shown_periods(self) -> list[Period]:
        """The year of publication stands in for missing dates."""
        if self.periods or not self.year:
            return self.periods
        year = int(self.year) if len(self.year) == 4 and self.year.isdecimal() else 0
        return [Period(self.year, [Span.of_years(year, year)] if year else [])]


class Collection(Struct):
    """A SKOS collection. It groups concepts, and has no place in the hierarchy."""

    id: str
    uri: str  # or the label of a blank node
    labels: Labels
    descriptions: Labels
    members: list[str]  # URIs of concepts and collections
    is_ordered: bool
    statements: list[Triple]


class Scheme(Struct):
    code: str
    titles: Labels
    descriptions: Labels
    size: int = 0
    first_row: int = 0  # of the list of its top concepts
    children: int = 0  # its top concepts
    all_titles: int = 0
    uri: str = ""  # its own, if it came as SKOS
    secondary_members: int = 0  # its concepts whose home is another scheme; `size` does not count them
    deprecated_tops: tuple[int, int] = (0, 0)  # first row and number of those that stand apart from its tree
    statements: list[Triple] = []  # all that SKOS says of it, sorted
    described_as: str = ""  # the subject of those statements, if that is another of its URIs
    collections: list[Collection] = []
    has_holdings: bool = False


class Deletion(Struct):
    """A server's word that something is gone. It does not tell of what kind that is."""

    identifier: str
    file: str
    line: int
    id: str = ""  # the PPN, if it may be one
    modified: str = ""  # only the day, since a datestamp is in UTC and a record's own time is local
