"""How many cores a run uses."""

import os

from indexer.shared.errors import WrongCall
from indexer.shared.workers.process import has_interpreter

VARIABLE = "TEKTONIK_JOBS"


def cores(is_large: bool) -> int:
    """Small input is done before a worker has started. The variable holds for input of any size."""
    if value := os.environ.get(VARIABLE, "").strip():
        if not (value.isascii() and value.isdigit() and len(value) < 5 and int(value)):
            raise WrongCall(f"{VARIABLE} must be a number from 1 to 9999, not {value!r}.")
        return int(value)
    if not (is_large and has_interpreter()):
        return 1
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
