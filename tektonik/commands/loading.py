"""What the commands that read files share."""

import gc
from collections.abc import Iterator
from contextlib import contextmanager

from indexer.loading import Input
from indexer.shared.settings import Settings, config_among, load_settings
from tektonik.commands.arguments import Reading


def input_of(reading: Reading) -> Input:
    return Input(reading.files, reading.source_format, reading.encoding)


def settings_of(reading: Reading) -> Settings | None:
    config = reading.config or config_among(reading.files)
    return load_settings(config) if config else None


@contextmanager
def without_collector() -> Iterator[None]:
    """Millions of objects stay alive and few are in cycles, so looking for garbage would only cost time."""
    gc.disable()
    try:
        yield
    finally:
        gc.enable()
