"""Finds the id in the text of a record that cannot be read."""

import re

from indexer.shared.ids import normal_id

_ID = re.compile(
    r"""(?: 003@ (?:/00)? (?: [ \t]* [$ƒŸ\x1f] | "[^0\]]{1,20} ) 0 (?:"\s*,\s*")? [ ]*  # PICA+, also as JSON
          | ^[ \t]* 797 [ \t]+                                                        # PICA3
        ) ([0-9A-Za-z][0-9A-Za-z_-]*+) (?= [ \t]* (?: ["\n\x1e] | $ ) )""",
    re.VERBOSE | re.MULTILINE,
)


def recover_ppns(text: str) -> list[str]:
    """There are several if records have run together."""
    return [normal_id(id) for id in _ID.findall(text)]
