"""The commands that look after a data folder."""

import sys
from pathlib import Path

import msgspec

from indexer.editions.earlier_formats import features_of
from indexer.editions.folder.checksums import Faults, Inspector, in_words, is_sound_database
from indexer.editions.folder.directory import DataDirectory
from indexer.editions.folder.ledger import remembered
from indexer.editions.folder.redactions import read_redactions
from indexer.editions.manifest import NewerFormat, read_manifest
from indexer.editions.publish import roll_back
from indexer.search.elastic.cluster import Cluster
from indexer.shared.errors import TektonikError
from tektonik.commands.console import counted, say, warn


class _State(msgspec.Struct):
    name: str
    role: str  # live, earlier, recalled or unlisted
    faults: Faults
    format: int | None = None
    created: str | None = None
    records: int | None = None
    titles: int | None = None
    base_url: str | None = None
    engine: str | None = None
    barred: bool = False  # it has text that is redacted or internal


def rollback(data: Path, cluster: Cluster | None, to: str | None, force: bool) -> None:
    manifest = roll_back(data, cluster, to, warn, force)
    say(f"Edition {manifest.name}, with {counted(manifest.records, 'record')}, is live again in {data}")


def status(data: Path, verify: bool, format: str) -> None:
    directory = DataDirectory(data)
    live, listing = directory.live().name, directory.listing()
    roles = dict.fromkeys(listing.recalled[::-1], "recalled") | dict.fromkeys(listing.names, "earlier")
    roles |= {live: "live"} | dict.fromkeys(directory.unlisted(), "unlisted")
    states = {name: _state(directory, name, role, verify) for name, role in roles.items()}
    redactions = read_redactions(data)
    for name in redactions.barred & states.keys():
        states[name].barred = True
    redacted = [
        {
            "id": each.id,
            "time": each.time,
            "past": each.past,
            "below": len(each.below),
            "editions": sorted(each.editions & states.keys()),
        }
        for each in redactions.by_id.values()
    ]
    if format == "json":
        answer = {"live": live, "verified": verify, "editions": list(states.values()), "redactions": redacted}
        sys.stdout.buffer.write(msgspec.json.format(msgspec.json.encode(answer)) + b"\n")
        sys.stdout.flush()
    else:
        for state in states.values():
            say(_line(state, verify), to_stderr=False)
        for each in redactions.by_id.values():
            what = "earlier text of " * each.past + each.id
            say(f"Redacted on {each.time[:10]}: {what}, and {len(each.below):,} below it", to_stderr=False)
    if pending := redactions.shown_in(live):
        warn(f"The redaction of {', '.join(pending)} is not finished, and the text is still public. Repeat `redact`.")
    if listing.recovered_from:
        warn(
            f"{directory.pointer} is missing or damaged. This list is from {listing.recovered_from}; `index` mends it."
        )
    for name in roles if verify else ():
        number = states[name].format
        if number and features_of(number).ledger and not is_sound_database(directory.ledger(name)):
            warn(f"{directory.ledger(name)} is missing or damaged; `index` writes it again.")
    if verify and states[live].faults:
        raise TektonikError(f"The live edition {live} is damaged. Run `tektonik rollback`, or index a full export.")


def _state(directory: DataDirectory, name: str, role: str, verify: bool) -> _State:
    try:
        state = _State(name, role, Inspector(directory.path(name)).faults(2**62 if verify else 0))
        manifest = read_manifest(directory.path(name))
    except NewerFormat:
        return _State(name, role, {"edition.json": "has a newer format; upgrade Tektonik"})
    except TektonikError:
        if not (found := remembered(directory, name)):
            return state
        manifest = found.manifest
    state.format, state.created, state.base_url = manifest.format, manifest.created, manifest.base_url
    state.records, state.titles = manifest.records, manifest.titles
    state.engine = "elasticsearch" if manifest.elasticsearch_index else "embedded"
    return state


def _line(state: _State, verify: bool) -> str:
    parts = [state.name, f"{state.role:8}"]
    if state.records is not None:
        sizes = f"{counted(state.records, 'record')}, {counted(state.titles or 0, 'title')}"
        parts.append(f"{sizes}, format {state.format}, {state.engine}, {state.base_url}")
    if state.barred:
        parts.append("has redacted or internal text")
    if state.faults or verify:
        parts.append(f"DAMAGED: {in_words(state.faults)}" if state.faults else "ok")
    return "  ".join(parts)
