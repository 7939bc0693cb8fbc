"""Looks over a data folder before an edition is made: what is sound, and what can be remembered of the rest."""

from collections.abc import Iterator
from contextlib import ExitStack, closing, contextmanager
from dataclasses import dataclass

from msgspec.structs import replace

from indexer.editions.comparing.previous import PreviousEditions
from indexer.editions.folder.checksums import in_words, own_faults, spares_the_records
from indexer.editions.folder.directory import KEPT, DataDirectory, Listing
from indexer.editions.folder.ledger import Remembered, remembered
from indexer.editions.folder.redactions import read_redactions
from indexer.editions.manifest import RECORDS, read_manifest
from indexer.editions.store import Store
from indexer.shared.errors import TektonikError


@dataclass(frozen=True)
class DirectoryCheck:
    previous: PreviousEditions
    is_sound: bool  # the live edition, in every file
    earlier: list[str]  # the editions that stay behind a new one
    discarded: list[str]  # those that a new one accounts for, and replaces
    warnings: list[str]


@contextmanager
def checked_directory(directory: DataDirectory, listing: Listing, for_update: bool = False) -> Iterator[DirectoryCheck]:
    """If the records of the live edition are damaged, the one before takes its place, as after a rollback."""
    faults = {name: directory.faults(name) for name in listing.names}
    base = next((name for name in listing.names if spares_the_records(faults[name])), None)
    if for_update and base != directory.live().name:
        raise TektonikError(
            f"{directory.live()}: the live edition is damaged ({in_words(faults[listing.names[0]])}), and cannot be "
            "updated. Restore it from a backup, index a full export, or run `tektonik rollback`."
        )
    warnings = [f"Edition {name} is damaged: {in_words(found)}." for name, found in faults.items() if found]
    if listing.recovered_from:
        warnings.append(f"{directory.pointer} was missing or damaged, and was recovered from {listing.recovered_from}.")
    unlisted = directory.unlisted()
    warnings += [f"Edition {name} is not named in CURRENT. It stays until you delete it." for name in unlisted]

    with ExitStack() as stack:
        newer = listing.names[: listing.names.index(base)] if base else listing.names
        others: dict[str, Remembered] = {}
        for name in (*newer, *listing.recalled[::-1], *unlisted):
            if found := remembered(directory, name):
                others[name] = found
                stack.callback(found.store.close)
            elif name not in unlisted:
                warnings.append(f"Nothing can be read of edition {name}, so URIs that only it had will answer 404.")
        known = [read_manifest(directory.path(base))] if base else []
        known += [each.manifest for each in others.values()]
        manifest = known[0] if known else None
        if manifest:
            latest = next((others[name].manifest for name in newer if name in others), manifest)
            urls = sorted({url for each in known for url in (each.base_url, *each.former_base_urls)})
            manifest = replace(manifest, settings=latest.settings, base_url=latest.base_url, former_base_urls=urls)
            manifest.model = latest.model
        live = stack.enter_context(closing(Store(directory.path(base) / RECORDS))) if base else None

        sound = [name for name in listing.names if not own_faults(faults[name])]
        earlier = sound if listing.recovered_from else sound[: KEPT - 1]
        unaccounted = {*newer, *listing.recalled} - others.keys()
        discarded = [name for name in listing.newest_first if name not in earlier and name not in unaccounted]
        damaged = [others[name].store for name in newer if name in others]
        previous = PreviousEditions(
            manifest, live, [each.store for each in others.values()], damaged, read_redactions(directory.folder)
        )
        yield DirectoryCheck(
            previous, bool(listing.names) and not faults[listing.names[0]], earlier, discarded, warnings
        )
