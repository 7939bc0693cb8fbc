"""What the table readers yield in place of a PICA record."""

from msgspec import Struct

from indexer.shared.model import Container, DigitalObject, Link, Number, Text
from indexer.shared.tables import Labels


class Row(Struct, eq=False):
    """A row, or a level that only the columns of rows below it name."""

    file: str
    line: int
    values: dict[str, list[Text]] = {}  # by role: a key of [columns] or [notes] in tables.toml
    id: str = ""
    id_kind: str = "local"
    scheme: str = ""
    scheme_titles: Labels = {}
    links: list[Link] = []
    parents: "list[Row]" = []
    targets: "list[tuple[str, Row]]" = []  # of references, each with its kind
    position: int | None = None  # among its siblings; if None, they are ordered by notation
    is_withheld: bool = False
    reason: str = ""  # for that: internal, unclear, closed, draft, broken or below
    unsplit: list[str] = []  # the cells of a broken row, which may be in other columns than their own
    is_single: bool = False  # whether a broken row is one row, with one delimiter too many or too few
    is_implied: bool = False
    is_title: bool = False
    level: str = ""  # of description
    language: str = "de"
    holder: str = ""  # what to call the record that holds it, if it is a title with no parent
    dates: list[tuple[str, str]] = []  # each as text and in a sortable form
    numbers: list[Number] = []
    objects: list[DigitalObject] = []
    containers: list[Container] = []
    columns: dict[str, str] = {}  # the letter of the column, by role
    is_exact: bool = False  # from a table that Tektonik wrote

    def add(self, role: str, value: str) -> None:
        if value.strip():
            self.values.setdefault(role, []).append(Text(value.strip(), self.language))

    def implied(self, label: str) -> "Row":
        """A level above it that has no row. It is withheld until a public row turns out to name it."""
        values = {role: self.values[role] for role in ("scheme", "scheme_title") if role in self.values}
        return Row(
            self.file, self.line, values | {"label": [Text(label, self.language)]}, is_withheld=True, is_implied=True
        )

    def all(self, role: str) -> list[str]:
        return [text.value for text in self.values.get(role, ())]

    def first(self, role: str) -> str:
        return texts[0].value if (texts := self.values.get(role)) else ""

    @property
    def name(self) -> str:
        return self.first("label") or self.first("notation")
