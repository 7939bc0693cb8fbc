"""One harvest, from its first request to the finished file."""

import gzip
import re
from collections.abc import Callable
from contextlib import AbstractContextManager, closing, nullcontext
from pathlib import Path
from typing import IO, NamedTuple

from indexer.harvest.client import Client
from indexer.harvest.job import HarvestContext, HarvestJob
from indexer.harvest.oai import OaiHarvest
from indexer.harvest.spool import Spool
from indexer.harvest.sru import SruHarvest
from indexer.shared.errors import TektonikError
from indexer.shared.progress import Progress

_READABLE = re.compile(rb"<(?:[\w.-]+:)?(?:datafield|controlfield|leader|subf|datensatz|ead)[\s>]")


class HarvestOutcome(NamedTuple):
    records: int
    deletions: int
    next_since: str  # empty for SRU


def harvest_into(
    target: Path,
    opener: Callable[[Path], AbstractContextManager[IO[bytes]]],
    job: HarvestJob,
    progress: Progress,
    tell: Callable[[str], None],
) -> HarvestOutcome:
    """`opener` gives a file that takes the target's name when it is whole."""
    path = target.with_name(f".{target.name}.harvest")
    with closing(Client(job.address, tell)) as client, closing(Spool(path, job.request)) as spool:
        if spool.count:
            tell(f"Continuing an earlier harvest, which has {spool.count:,} records.")
        context = HarvestContext(job, client, spool, progress, tell)
        protocol = SruHarvest(context) if job.query else OaiHarvest(context)
        try:
            protocol.fetch()
        except TektonikError as error:
            message = f"{job.address.base}: {error}. {target} was not written."
            if spool.count:
                message += f" The records so far are kept in {path}, for the next run of this command."
            else:
                spool.remove()
            raise TektonikError(message) from None
        deletions = spool.deletions()
        if spool.count > deletions and not any(map(_READABLE.search, spool.records())):
            tell("Warning: these records are not PICA, MARC, MAB or EAD, so Tektonik cannot read them; see --schema.")
        head, tail = protocol.envelope()
        is_packed = target.suffix.lower() == ".gz"
        with opener(target) as plain, gzip.GzipFile("", "wb", 6, plain, 0) if is_packed else nullcontext(plain) as file:
            file.write(f'<?xml version="1.0" encoding="UTF-8"?>\n{head}\n'.encode())
            for record in spool.records():
                file.write(record + b"\n")
            file.write(f"{tail}\n".encode())
        spool.remove()
        next_since = protocol.next_since() if isinstance(protocol, OaiHarvest) else ""
        return HarvestOutcome(spool.count - deletions, deletions, next_since)
