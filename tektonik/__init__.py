"""Publish how collections are arranged, and what they hold, as a searchable site and as linked data.

The names in `__all__` are the public Python API, described in docs/python.md. All else may change.
"""

from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from tektonik.api import Finding, TektonikError, create_app, to_graph

__all__ = ["Finding", "TektonikError", "create_app", "to_graph"]


def __getattr__(name: str) -> object:
    # Loaded on first use, so that the command line starts without rdflib and Flask.
    if name not in __all__:
        raise AttributeError(f"module 'tektonik' has no attribute {name!r}")
    from tektonik import api

    return getattr(api, name)
