"""Runs a state machine: a class with a list `events`, a method `check`, and perhaps a method `finish`."""

import os
import shutil
from random import Random

SEQUENCES = int(os.environ.get("TEST_SEQUENCES", "1"))


def run_sequences(machine, folder, format):
    """Each sequence has every event, so that even a single one tries them all. Every second one has them twice."""
    for number in range(SEQUENCES):
        random = Random(f"{format} {number}")
        (own := folder / str(number)).mkdir()
        state = machine(own, random, format)
        events = state.events * (1 + number % 2)
        random.shuffle(events)
        state.check()
        for event in events:
            print(number, event)  # pytest shows this after a failure
            event()
            state.check()
        if finish := getattr(state, "finish", None):
            finish()
        shutil.rmtree(own)
