"""Moved to `ids`."""

from indexer.shared.ids import local_id

__all__ = ["local_id"]
