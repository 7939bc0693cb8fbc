"""What the EAD reader yields in place of a PICA record."""

from collections.abc import Callable
from functools import lru_cache

from lxml import etree
from msgspec import Struct

Element = etree._Element
COMPONENTS = frozenset({"c", *(f"c{level:02}" for level in range(1, 13))})


class Component(Struct):
    """A component, or the `archdesc`, which is the last of its finding aid. Nothing internal is left in it."""

    element: Element  # the components inside it have come before, and are to be passed over
    file: str
    line: int
    number: int  # in the order of the file; the archdesc has 0
    depth: int
    parent: int  # by its number
    position: int  # among its siblings
    is_leaf: bool
    header: Element | None  # eadheader or control
    is_in_tektonik: bool
    is_withheld: bool = False  # an archdesc only says which finding aid it is; a component takes back those in it
    oai_identifier: str = ""  # of an archdesc that came by OAI-PMH


def _local_name(tag: object) -> str:
    """Of a tag or an attribute, in lower case."""
    return str(tag).rpartition("}")[2].rpartition(":")[2].lower()


local_name: Callable[[object], str] = lru_cache(maxsize=2000)(_local_name)
