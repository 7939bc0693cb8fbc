"""The lines of a summary that count what was left out on purpose, with what a reader would miss first."""

from collections import Counter
from fnmatch import fnmatchcase

import msgspec

from indexer.shared.findings import Report
from indexer.shared.messages import Message, msg
from indexer.shared.tables import table_bytes
from tektonik.commands.console import ENGLISH, say
from tektonik.report.wording import Wording

MOST_TOPICS, MOST_NAMES = 5, 500
LONGEST_NAME = 60
_MESSAGE_CODES = {
    "titles": "summary-titles",
    "EAD": "summary-ead",
    "tables": "summary-tables",
    "MARC": "summary-marc",
    "JSKOS": "summary-jskos",
    "view": "summary-view",
    "authorities": "summary-authorities",
    "internal": "summary-internal",
    "types": "summary-types",
}


class Topic(msgspec.Struct, frozen=True, forbid_unknown_fields=True):
    """An entry of `mappings/omissions.toml`. If it has no words, its fields are named one by one."""

    weight: int
    fields: tuple[str, ...]
    de: str = ""
    en: str = ""


_TOPICS = msgspec.toml.decode(table_bytes("omissions"), type=dict[str, list[Topic]])


def say_passed_over(report: Report, wording: Wording = ENGLISH, in_full: bool = False) -> None:
    """With `in_full`, a line that does not name every field is followed by one that does."""
    for group, code in _MESSAGE_CODES.items():
        if counts := report.passed_over.get(group):
            items, unnamed = _most_missed(group, counts, wording)
            if in_full and group not in _TOPICS:
                items, unnamed = [_listed(counts, MOST_NAMES, wording)], 0
            if unnamed:
                rest = msg("summary-more", unnamed) if items else msg("summary-system")
                items.append(rest if in_full else msg("summary-see-check", rest))
            say(wording.message(msg(code, items)))
            if in_full and unnamed:
                say("  " + wording.message(msg("summary-all", _listed(counts, MOST_NAMES, wording))))


def _topic(group: str, name: str) -> Topic:
    key = name.casefold() if group == "tables" else name
    known = (topic for topic in _TOPICS.get(group, ()) if any(fnmatchcase(key, each) for each in topic.fields))
    topic = next(known, Topic(1, ()))
    return topic if topic.en else Topic(topic.weight, (name,))


def _most_missed(group: str, counts: Counter[str], wording: Wording) -> tuple[list[Message | str], int]:
    """The weightiest topics, each with its commonest fields, and the number of fields that they do not name."""
    topics: dict[Topic, Counter[str]] = {}
    for name, count in sorted(counts.items()):
        if (topic := _topic(group, name)).weight:
            topics.setdefault(topic, Counter())[name] = count
    items: list[Message | str] = []
    unnamed = len(counts)
    for topic in sorted(topics, key=lambda each: (-each.weight, -topics[each].total()))[:MOST_TOPICS]:
        fields = topics[topic].most_common(2)
        unnamed -= len(fields)
        if words := getattr(topic, wording.language):
            items.append(
                f"{words} ({', '.join(f'{name[:LONGEST_NAME]}: {wording.number(count)}' for name, count in fields)})"
            )
        else:
            items.append(_listed(topics[topic], 1, wording))
    return items, unnamed


def _listed(counts: Counter[str], most: int, wording: Wording) -> str:
    """Only input that invents its fields has more than are named."""
    shown = sorted(counts.most_common(most))
    rest = counts.total() - sum(count for _, count in shown)
    return ", ".join(
        f"{name[:LONGEST_NAME]} ({wording.number(count)})" for name, count in shown + [("…", rest)] * bool(rest)
    )
