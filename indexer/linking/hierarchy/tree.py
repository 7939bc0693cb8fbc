"""From resolved links to the finished hierarchy: true parents, schemes, order, counts and references."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cache

from msgspec.structs import replace

from indexer.linking.hierarchy.cycles import children_of, cut_cycles
from indexer.linking.hierarchy.lineage import Lineage, union
from indexer.linking.hierarchy.links import Crossing, ResolvedLinks, resolve_links
from indexer.linking.hierarchy.order import BY_NOTATION, sibling_key
from indexer.linking.hierarchy.ranks import LIST_BITS, RECORDS_END, SCHEMES_END, SLOTS_END, EarlierRanks, spread
from indexer.linking.hierarchy.siblings import row_keys
from indexer.shared.errors import TektonikError
from indexer.shared.messages import msg
from indexer.shared.model import Link, Node, Reference
from indexer.shared.settings import Settings
from indexer.shared.tables import CODES
from indexer.staging.store import StagingStore

MAX_ANCESTORS = 5000
UNASSIGNED = "unassigned"
_INVERSES = {"see": "seen", "successor": "predecessor"}


@dataclass
class Hierarchy:
    nodes: list[Node]  # scheme after scheme, each from the top down
    by_rank: Sequence[Node] | Mapping[int, Node]
    tops: dict[str, list[Node]]  # by scheme, in order
    _children: dict[str, list[Node]]  # by id, as are the next three
    _lineages: dict[str, Lineage] = field(default_factory=dict)
    unresolved: dict[str, list[Link]] = field(default_factory=dict)
    references: dict[str, list[Reference]] = field(default_factory=dict)
    deprecated_tops: dict[str, list[Node]] = field(default_factory=dict)  # those with nothing live below them
    first_rows: dict[str, tuple[int, int]] = field(default_factory=dict)  # of each scheme's tops and deprecated tops
    slots: Sequence[int] = ()  # of the rows

    def rows(self) -> Iterator[tuple[int, Node, bool]]:
        """Each row of each list of children, and whether it is on that child's main path."""
        for which, lists in enumerate((self.tops, self.deprecated_tops)):
            for code, tops in lists.items():
                for row, node in enumerate(tops, self.first_rows[code][which]):
                    yield row, node, node.scheme == code
        for parent in self.nodes:
            for row, node in enumerate(self.children(parent), parent.first_row):
                yield row, node, not node.top and node.parents[0] == parent.rank

    def children(self, node: Node) -> list[Node]:
        return self._children.get(node.id, [])

    def parents(self, node: Node) -> list[Node]:
        return [self.by_rank[rank] for rank in node.parents]

    def ancestors(self, node: Node) -> list[Node]:
        """Each ancestor once, along all paths."""
        return union([self._lineages[self.by_rank[rank].id] for rank in node.parents]).nodes()


def arrange(concepts: StagingStore, redirects: dict[str, str], settings: Settings, earlier: EarlierRanks) -> Hierarchy:
    links = resolve_links(concepts, redirects, settings)
    nodes, parents = links.nodes, links.parents
    for number, above in enumerate(parents):
        if len(above) > 1:
            parents[number] = sorted(set(above))

    def report_cut(child: int, parent: int, cycle: list[int]) -> None:
        _report_cycle(nodes[child], nodes[parent], [nodes[number].id for number in cycle], concepts)

    downwards = cut_cycles(parents, report_cut)
    lineages = _keep_true_parents(nodes, parents, downwards, concepts)
    _assign_schemes(links, downwards, concepts, settings)
    hierarchy = _in_order(nodes, parents, links.keys, settings)
    hierarchy.unresolved, hierarchy._lineages = links.unresolved, lineages
    upwards = [nodes[number] for number in reversed(downwards)]
    _set_deprecated_apart(hierarchy, upwards)
    _count_descendants(hierarchy, upwards)
    _number(hierarchy, earlier)
    _add_references(hierarchy, nodes, links.crossings, concepts)
    return hierarchy


def _set_deprecated_apart(hierarchy: Hierarchy, upwards: list[Node]) -> None:
    """A deprecated record is no top concept. It stays in that list only as the way to live ones below it."""
    if not any(node.deprecated for tops in hierarchy.tops.values() for node in tops):
        return
    needed: set[int] = set()
    for node in upwards:
        if not node.deprecated or node.rank in needed:
            needed.update((node.rank, *node.parents))
    for code, tops in hierarchy.tops.items():
        hierarchy.tops[code] = [node for node in tops if node.rank in needed]
        hierarchy.deprecated_tops[code] = [node for node in tops if node.rank not in needed]


def _count_descendants(hierarchy: Hierarchy, upwards: list[Node]) -> None:
    """A record hands its count to its only parent. With several, it hands it to each ancestor itself."""
    carried = [1] * len(upwards)
    for node in upwards:
        count = carried[node.rank]
        if len(node.parents) == 1:
            carried[node.parents[0]] += count
            hierarchy.nodes[node.parents[0]].descendants += count
        else:
            for ancestor in hierarchy.ancestors(node):
                ancestor.descendants += count


def _report_cycle(child: Node, parent: Node, cycle: list[str], concepts: StagingStore) -> None:
    def names(link: Link, node: Node) -> bool:
        return link.ppn == node.id if link.ppn else link.notation == node.notation

    lower, upper = concepts[child.id], concepts[parent.id]
    entered = [(lower, link.line) for link in lower.links if link.kind == "parent" and names(link, parent)]
    entered += [(upper, link.line) for link in upper.links if link.kind == "child" and names(link, child)]
    concept, line = entered[0] if entered else (lower, 0)
    chain = " > ".join([*cycle, *([] if cycle[-1] == parent.id else ["…", parent.id]), child.id])
    concepts.report.add("cycle", concept, msg("cycle-broken", chain, child.id, parent.id), "553", line)


def _keep_true_parents(
    nodes: list[Node], parents: list[list[int]], downwards: list[int], concepts: StagingStore
) -> dict[str, Lineage]:
    """Drops each parent that is an ancestor of another. Returns every parent's ancestors, with itself last."""
    lineages: dict[str, Lineage] = {}
    inner = {parent for above in parents for parent in above}
    for number in downwards:
        if len(parents[number]) > 1 and not nodes[number].uri:  # in SKOS, each skos:broader is meant
            kept: list[int] = []
            covered: set[str] = set()
            for parent in sorted(parents[number], key=lambda other: -lineages[nodes[other].id].size):
                if nodes[parent].id not in covered:
                    kept.append(parent)
                    covered.update(node.id for node in lineages[nodes[parent].id].nodes())
            parents[number] = sorted(kept)
        ancestors = union([lineages[nodes[parent].id] for parent in parents[number]])
        if ancestors.size > MAX_ANCESTORS:
            concept = concepts[nodes[number].id]
            raise TektonikError(msg("too-many-ancestors", concept.id, MAX_ANCESTORS), concept.file, concept.line)
        if number in inner:
            lineages[nodes[number].id] = ancestors.followed_by(nodes[number])
    return lineages


def _assign_schemes(links: ResolvedLinks, downwards: list[int], concepts: StagingStore, settings: Settings) -> None:
    nodes, parents = links.nodes, links.parents
    known = {*CODES["schemes"], *(code for code, scheme in settings.schemes.items() if scheme.title)}
    for number in downwards:
        node = nodes[number]
        schemes = [nodes[parent].scheme for parent in parents[number]]
        if not node.scheme:
            node.scheme = schemes[0] if schemes else UNASSIGNED
            links.keys[number] = sibling_key(concepts[node.id], settings.scheme(node.scheme).order)
            concepts.report.add("missing-scheme", concepts[node.id], msg("scheme-assumed", node.scheme), "011")
        elif node.scheme not in known and not node.uri:
            known.add(node.scheme)
            if concepts[node.id].origin == "pica":  # other formats name their own schemes
                concepts.report.add("unknown-scheme", concepts[node.id], msg("scheme-unlisted", node.scheme), "011")
        if node.uri:
            schemes = [code for parent in parents[number] for code in nodes[parent].schemes]
            home = next((code for code in node.schemes if code in schemes), node.scheme)  # where it has a parent
            node.scheme, node.more_schemes = home, tuple(code for code in node.schemes if code != home)
        node.top = node.scheme not in schemes
        if node.top and schemes:
            message = msg("parent-in-other-scheme", node.scheme, schemes[0])
            concepts.report.add("foreign-parent", concepts[node.id], message, "553")


def _in_order(nodes: list[Node], parents: list[list[int]], keys: list[str], settings: Settings) -> Hierarchy:
    """Sorts siblings, and ranks the nodes by position for now. A record's main path is the first that reaches it."""

    def ordered(numbers: Iterable[int]) -> list[int]:
        row = sorted(numbers, key=keys.__getitem__)
        places = [at for at, number in enumerate(row) if keys[number].startswith(BY_NOTATION)] if row[1:] else []
        if places and (better := row_keys([nodes[row[at]].notation for at in places], orders[nodes[row[0]].scheme])):
            again = sorted(zip(better, places, strict=True))
            row[places[0] : places[-1] + 1] = [row[at] for _, at in again]
        return row

    orders = {code: settings.scheme(code).order for code in {node.scheme for node in nodes}}

    children = {parent: ordered(below) for parent, below in children_of(parents).items()}
    listed = {code: position for position, code in enumerate(CODES["schemes"])}
    codes = sorted(
        {node.scheme for node in nodes}.union(*{node.more_schemes for node in nodes}),
        key=lambda code: (code == UNASSIGNED, listed.get(code, len(listed)), code),
    )
    tops: dict[str, list[int]] = {code: [] for code in codes}
    for number, node in enumerate(nodes):
        if node.top:
            tops[node.scheme].append(number)
    tops = {code: ordered(numbers) for code, numbers in tops.items()}

    ranked: list[Node] = []
    for numbers in tops.values():
        stack = [(number, -1) for number in reversed(numbers)]
        while stack:
            number, parent = stack.pop()
            node = nodes[number]
            if node.rank >= 0 or (parent >= 0 and node.scheme not in nodes[parent].schemes):
                continue
            below = children.get(number, [])
            node.rank, node.children = len(ranked), len(below)
            ranked.append(node)
            if len(parents[number]) > 1:
                parents[number].sort(key=parent.__ne__)
            stack += [(child, number) for child in reversed(below)]
    for node, above in zip(nodes, parents, strict=True):
        node.parents = tuple([nodes[parent].rank for parent in above])
    secondary_members = [
        (code, number)
        for number, node in enumerate(nodes)
        for code in node.more_schemes
        if not any(code in nodes[parent].schemes for parent in parents[number])
    ]
    for code, number in secondary_members:
        tops[code].append(number)
    tops |= {code: ordered(sorted(tops[code])) for code in {code for code, _ in secondary_members}}
    return Hierarchy(
        ranked,
        ranked,
        {code: [nodes[number] for number in numbers] for code, numbers in tops.items()},
        {nodes[parent].id: [nodes[child] for child in below] for parent, below in children.items()},
    )


def _number(hierarchy: Hierarchy, earlier: EarlierRanks) -> None:
    """Turns positions into lasting ranks and slots, and numbers the rows."""
    known = {scheme.code: scheme.first_row >> LIST_BITS for scheme in earlier.schemes}
    numbers = spread([known.get(code, 0) for code in hierarchy.tops], 0, SCHEMES_END)
    for code, number in zip(hierarchy.tops, numbers, strict=True):
        hierarchy.first_rows[code] = number << LIST_BITS, (2 * number + 1) << (LIST_BITS - 1)
    ranks, slots = [0] * len(hierarchy.nodes), list[int]()
    for _, node, is_main in hierarchy.rows():
        node.slots = (len(slots), *node.slots) if is_main else (*node.slots, len(slots))
        slots.append(0)
    by_id = {node.id: node for node in hierarchy.nodes} if known else {}
    for old in earlier.nodes:
        if same := by_id.pop(old.id, None):
            ranks[same.rank] = old.rank
            for position, slot in zip(same.slots, old.slots, strict=False):
                slots[position] = slot
    ranks, hierarchy.slots = spread(ranks, SCHEMES_END, RECORDS_END), spread(slots, 0, SLOTS_END)
    for node, rank in zip(hierarchy.nodes, ranks, strict=True):
        node.rank, node.first_row = rank, rank << LIST_BITS if node.children else 0
        node.parents = tuple([ranks[position] for position in node.parents])
        node.slots = tuple([hierarchy.slots[position] for position in node.slots])
    hierarchy.by_rank = dict(zip(ranks, hierarchy.nodes, strict=True))
    for row, node, is_main in hierarchy.rows():
        if is_main:
            node.row = row


def _add_references(hierarchy: Hierarchy, nodes: list[Node], crossings: list[Crossing], concepts: StagingStore) -> None:
    """Gives both ends of each link a reference. `related` may not join ancestor and descendant (SKOS S27)."""

    @cache
    def named(rank: int) -> Node:
        """Without what changes when a record is added near it."""
        return replace(hierarchy.by_rank[rank], slots=(), row=0, first_row=0, children=0, descendants=0)

    found: dict[str, dict[tuple[str, int], Reference]] = {}
    for source_number, target_number, link in crossings:
        source, target = nodes[source_number], nodes[target_number]
        kind = link.kind
        if kind == "related" and (
            any(node is target for node in hierarchy.ancestors(source))
            or any(node is source for node in hierarchy.ancestors(target))
        ):
            kind = "also"
            if source.uri:
                concepts.report.add(
                    "repaired-statement", concepts[source.id], msg("related-becomes-see-also", target.uri)
                )
        outgoing = found.setdefault(source.id, {}).setdefault((kind, target.rank), Reference(kind, named(target.rank)))
        inverse = _INVERSES.get(kind, kind)
        back = found.setdefault(target.id, {}).setdefault(
            (inverse, source.rank), Reference(inverse, named(source.rank))
        )
        worded = back if link.is_incoming else outgoing
        worded.lead_in, worded.remark = _joined(worded.lead_in, link.lead_in), _joined(worded.remark, link.remark)
    hierarchy.references = {id: [each[key] for key in sorted(each)] for id, each in found.items()}


def _joined(first: str, second: str) -> str:
    return first if second in first else "; ".join(filter(None, [first, second]))
