"""What the table readers yield in place of a PICA record."""

from msgspec import Struct

from indexer.shared.model import Link, Text
from indexer.shared.tables import Labels


class Row(Struct, eq=False):
    """A row, or a level that only the columns of rows below it name."""

    file: str
    line: int
    values: dict[str, list[Text]] = {}  # by role: a key of [columns] or [notes] in tables.toml
    id: str = ""
    scheme: str = ""
    scheme_titles: Labels = {}
    links: list[Link] = []
    parents: "list[Row]" = []
    targets: "list[tuple[str, Row]]" = []  # of references, each with its kind
    position: int | None = None  # among its siblings; if None, they are ordered by notation
    is_withheld: bool = False
    is_exact: bool = False  # from a table that Tektonik wrote

    def all(self, role: str) -> list[str]:
        return [text.value for text in self.values.get(role, ())]

    def first(self, role: str) -> str:
        return texts[0].value if (texts := self.values.get(role)) else ""

    @property
    def name(self) -> str:
        return self.first("label") or self.first("notation")
