"""Changes real finding aids, and counts what becomes of their addresses.

    python -m benchmarks.addresses FILE...

Each component gets a marker as its extent, which Tektonik publishes and does not use to recognise anything.
"""

import gzip
import re
import sys
import tempfile
from collections import Counter, defaultdict
from collections.abc import Callable, Iterable
from copy import deepcopy
from itertools import chain, count
from pathlib import Path
from random import Random
from uuid import UUID

from lxml import etree

from indexer.editions.comparing.prepare import examined
from indexer.editions.directory_check import checked_directory
from indexer.editions.folder.directory import DataDirectory
from indexer.editions.job import IndexJob
from indexer.editions.publish import publish
from indexer.loading import Input
from indexer.shared.findings import Report
from indexer.shared.model import Description
from indexer.shared.progress import silent

Element = etree._Element
_OUTCOMES = ("kept", "reported", "unreported", "wrong")
_markers = count(1)


def components(root: Element) -> list[Element]:
    return [each for each in root.iter("{*}*") if re.fullmatch(r"c(\d\d)?", etree.QName(each).localname)]


def _add(parent: Element, name: str, text: str = "") -> Element:
    element = etree.SubElement(parent, etree.QName(etree.QName(parent).namespace, name))
    element.text = text
    return element


def _mark(component: Element) -> None:
    for did in component.findall("{*}did"):
        _add(_add(did, "physdesc"), "extent", f"1 marker{next(_markers)}x")


def _share(root: Element, random: Random, part: float, only_leaves: bool = False) -> list[Element]:
    found = [each for each in components(root) if not only_leaves or len(components(each)) == 1]
    return random.sample(found, min(len(found), max(1, round(len(found) * part))))


def _retitle(component: Element, random: Random) -> None:
    for title in component.findall("{*}did/{*}unittitle"):
        title.clear()
        title.text = f"Titel {random.getrandbits(40)}"


def _insert_before(neighbour: Element, random: Random) -> None:
    """Like its neighbour, with another title and call number."""
    new = neighbour.makeelement(neighbour.tag, {"level": neighbour.get("level", "file")})
    did = _add(new, "did")
    _add(did, "unittitle", f"Neu {random.getrandbits(40)}")
    if neighbour.find("{*}did/{*}unitid") is not None:
        _add(did, "unitid", f"Neu {random.getrandbits(40)}")
    _mark(new)
    neighbour.addprevious(new)


def insert(root: Element, random: Random) -> None:
    _insert_before(next(each for each in components(root) if len(components(each)) == 1), random)


def renumber(root: Element, random: Random) -> None:
    """Each leaf takes the call number of the next, and a new one that of the first."""
    insert(root, random)
    leaves = [each for each in components(root) if len(components(each)) == 1]
    numbers = [number for each in leaves if (number := each.find("{*}did/{*}unitid")) is not None]
    if numbers:
        moved = [deepcopy(each) for each in (*numbers[1:], numbers[0])]
        for number, other in zip(numbers, moved, strict=True):
            number.addnext(other)
            next(number.iterancestors()).remove(number)


def rename_series(root: Element, random: Random) -> None:
    for each in components(root):
        if len(components(each)) > 1:
            _retitle(each, random)


def rename(root: Element, random: Random) -> None:
    for each in _share(root, random, 0.1):
        _retitle(each, random)


def reorder(root: Element, random: Random) -> None:
    found = components(root)
    for each in random.sample(found, len(found)):
        next(each.iterancestors()).append(each)


def new_eadid(root: Element, random: Random) -> None:
    for each in root.iter("{*}eadid", "{*}recordid"):
        each.text = f"aid-{random.getrandbits(40)}"


def everything(root: Element, random: Random) -> None:
    for each in _share(root, random, 0.05, only_leaves=True):
        _insert_before(each, random)
    for each in _share(root, random, 0.05, only_leaves=True):
        next(each.iterancestors()).remove(each)
    rename(root, random)
    reorder(root, random)


CHANGES = (insert, renumber, rename_series, rename, reorder, new_eadid, everything)
IDS: dict[str, Callable[[int, Random], str]] = {
    "refs": lambda at, _: f"ref{at}",
    "new UUIDs": lambda _, random: str(UUID(int=random.getrandbits(128))),
    "no ids": lambda *_: "",
}


def _write(root: Element, ids: str, file: Path, random: Random) -> Input:
    for at, each in enumerate(components(root), 1):
        each.attrib.pop("id", "")
        if id := IDS[ids](at, random):
            each.set("id", id)
    file.write_bytes(etree.tostring(root))
    return Input([str(file)])


def _meanings(things: Iterable[Description]) -> dict[str, str]:
    found = {}
    for thing in things:
        if marker := re.search(r"marker\d+x", repr(thing.extents)):
            assert marker[0] not in repr(thing.notes), "The marker would help to recognise."
            found[thing.id] = marker[0]
    return found


def measure(original: Element, ids: str, folder: Path) -> dict[str, Counter[str]]:
    """Each change is made to the published original, as an update."""
    random, directory, file = Random(22), DataDirectory(folder / "data"), folder / "aid.xml"
    publish(IndexJob(_write(original, ids, file, random), directory.folder), Report(0))
    outcomes: dict[str, Counter[str]] = defaultdict(Counter)
    with checked_directory(directory, directory.listing()) as checked:
        live = checked.previous.live
        assert live
        before = _meanings(chain(live.concepts(), live.titles.by_id()))
        for change in CHANGES:
            change(root := deepcopy(original), random)
            job, report = IndexJob(_write(root, ids, file, random), directory.folder, update=True), Report()
            with examined(job, checked.previous, report, silent) as (corpus, _, _):
                after = _meanings(chain(corpus.staging, (title for title, _ in corpus.placement.by_id())))
            doubts = [each for each in report.coded if each.code in ("reused-id", "uncertain-identity")]
            named, copies = {each.message.arguments[0] for each in doubts}, Counter(after.values())
            for id, marker in before.items():
                if id in after:
                    outcomes[change.__name__]["kept" if after[id] == marker and copies[marker] == 1 else "wrong"] += 1
                elif marker in copies:
                    outcomes[change.__name__]["reported" if id in named else "unreported"] += 1
    return outcomes


def main(files: list[str]) -> None:
    totals: dict[tuple[str, str], Counter[str]] = defaultdict(Counter)
    for name in files:
        content = Path(name).read_bytes()
        parser = etree.XMLParser(resolve_entities=False, no_network=True)
        root = etree.fromstring(gzip.decompress(content) if name.endswith(".gz") else content, parser)
        for each in components(root):
            _mark(each)
        for ids in IDS if len(components(root)) > 1 else ():
            with tempfile.TemporaryDirectory() as folder:
                for change, counts in measure(root, ids, Path(folder)).items():
                    totals[change, ids] += counts
                    if counts["kept"] < counts.total():
                        print(Path(name).name, ids, change, dict(counts), file=sys.stderr)
    print("| Change | Ids | Kept | Reported | Unreported | Wrong |\n|---|---|--:|--:|--:|--:|")
    for (change, ids), counts in sorted(totals.items()):
        print(f"| {change} | {ids} | {' | '.join(f'{counts[each]:,}' for each in _OUTCOMES)} |")


if __name__ == "__main__":
    main(sys.argv[1:])
