"""From resolved links to the finished hierarchy: true parents, schemes, order, counts and references."""

from collections.abc import Iterable
from dataclasses import dataclass, field

from indexer.linking.hierarchy.cycles import children_of, cut_cycles
from indexer.linking.hierarchy.lineage import Lineage, union
from indexer.linking.hierarchy.links import Concepts, Crossing, ResolvedLinks, resolve_links
from indexer.linking.hierarchy.order import BY_NOTATION, sibling_key
from indexer.linking.hierarchy.siblings import row_keys
from indexer.shared.errors import TektonikError
from indexer.shared.findings import Report
from indexer.shared.messages import msg
from indexer.shared.model import Link, Node, Reference
from indexer.shared.settings import Settings
from indexer.shared.tables import CODES

MAX_ANCESTORS = 5000
UNASSIGNED = "unassigned"
_INVERSES = {"see": "seen", "successor": "predecessor"}


@dataclass
class Hierarchy:
    nodes: list[Node]  # by rank: scheme after scheme, each from the top down
    tops: dict[str, list[Node]]  # by scheme, in order
    unresolved: dict[str, list[Link]]  # by id, as are the rest
    references: dict[str, list[Reference]]
    _children: dict[str, list[Node]]
    _lineages: dict[str, Lineage]
    deprecated_tops: dict[str, list[Node]] = field(
        default_factory=dict
    )  # as `tops`: deprecated, with nothing live below
    first_slots: dict[str, tuple[int, int]] = field(default_factory=dict)  # of each scheme's tops and retired

    def children(self, node: Node) -> list[Node]:
        return self._children.get(node.id, [])

    def parents(self, node: Node) -> list[Node]:
        return [self.nodes[rank] for rank in node.parents]

    def ancestors(self, node: Node) -> list[Node]:
        """Each ancestor once, along all paths."""
        return union([self._lineages[self.nodes[rank].id] for rank in node.parents]).nodes()


def arrange(concepts: Concepts, redirects: dict[str, str], settings: Settings, report: Report) -> Hierarchy:
    links = resolve_links(concepts, redirects, settings, report)
    nodes, parents = links.nodes, links.parents
    for number, above in enumerate(parents):
        if len(above) > 1:
            parents[number] = sorted(set(above))

    def report_cut(child: int, parent: int, cycle: list[int]) -> None:
        _report_cycle(nodes[child], nodes[parent], [nodes[number].id for number in cycle], concepts, report)

    downwards = cut_cycles(parents, report_cut)
    lineages = _keep_true_parents(nodes, parents, downwards, concepts)
    _assign_schemes(links, downwards, concepts, settings, report)
    hierarchy = _in_order(nodes, parents, links.keys, settings)
    hierarchy.unresolved, hierarchy._lineages = links.unresolved, lineages
    _set_deprecated_apart(hierarchy, [nodes[number] for number in reversed(downwards)])
    _number_slots(hierarchy)
    _count_descendants(hierarchy, [nodes[number] for number in reversed(downwards)])
    _add_references(hierarchy, nodes, links.crossings, concepts, report)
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


def _report_cycle(child: Node, parent: Node, cycle: list[str], concepts: Concepts, report: Report) -> None:
    def names(link: Link, node: Node) -> bool:
        return link.ppn == node.id if link.ppn else link.notation == node.notation

    lower, upper = concepts[child.id], concepts[parent.id]
    entered = [(lower, link.line) for link in lower.links if link.kind == "parent" and names(link, parent)]
    entered += [(upper, link.line) for link in upper.links if link.kind == "child" and names(link, child)]
    concept, line = entered[0] if entered else (lower, 0)
    chain = " > ".join([*cycle, *([] if cycle[-1] == parent.id else ["…", parent.id]), child.id])
    report.add("cycle", concept, msg("cycle-broken", chain, child.id, parent.id), "553", line)


def _keep_true_parents(
    nodes: list[Node], parents: list[list[int]], downwards: list[int], concepts: Concepts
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


def _assign_schemes(
    links: ResolvedLinks, downwards: list[int], concepts: Concepts, settings: Settings, report: Report
) -> None:
    nodes, parents = links.nodes, links.parents
    known = {*CODES["schemes"], *(code for code, scheme in settings.schemes.items() if scheme.title)}
    for number in downwards:
        node = nodes[number]
        schemes = [nodes[parent].scheme for parent in parents[number]]
        if not node.scheme:
            node.scheme = schemes[0] if schemes else UNASSIGNED
            links.keys[number] = sibling_key(concepts[node.id], settings.scheme(node.scheme).order)
            report.add("missing-scheme", concepts[node.id], msg("scheme-assumed", node.scheme), "011")
        elif node.scheme not in known and not node.uri:
            known.add(node.scheme)
            if concepts[node.id].origin == "pica":  # other formats name their own schemes
                report.add("unknown-scheme", concepts[node.id], msg("scheme-unlisted", node.scheme), "011")
        if node.uri:
            schemes = [code for parent in parents[number] for code in nodes[parent].schemes]
            home = next((code for code in node.schemes if code in schemes), node.scheme)  # where it has a parent
            node.scheme, node.more_schemes = home, tuple(code for code in node.schemes if code != home)
        node.top = node.scheme not in schemes
        if node.top and schemes:
            message = msg("parent-in-other-scheme", node.scheme, schemes[0])
            report.add("foreign-parent", concepts[node.id], message, "553")


def _in_order(nodes: list[Node], parents: list[list[int]], keys: list[str], settings: Settings) -> Hierarchy:
    """Sorts siblings and numbers the nodes. A record's main path is the first that reaches it."""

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
        {code: [nodes[number] for number in numbers] for code, numbers in tops.items()},
        {},
        {},
        {nodes[parent].id: [nodes[child] for child in below] for parent, below in children.items()},
        {},
    )


def _number_slots(hierarchy: Hierarchy) -> None:
    slot = 0
    firsts: dict[str, list[int]] = {code: [] for code in hierarchy.tops}
    for lists in (hierarchy.tops, hierarchy.deprecated_tops):
        for code, first in firsts.items():
            first.append(slot)
            for node in lists.get(code, ()):
                node.slots = (slot, *node.slots) if node.scheme == code else (*node.slots, slot)
                slot += 1
    hierarchy.first_slots = {code: (live, deprecated_tops) for code, (live, deprecated_tops) in firsts.items()}
    for parent in hierarchy.nodes:
        parent.first_slot = slot
        for node in hierarchy.children(parent):
            main = not node.top and node.parents[0] == parent.rank
            node.slots = (slot, *node.slots) if main else (*node.slots, slot)
            slot += 1


def _add_references(
    hierarchy: Hierarchy, nodes: list[Node], crossings: list[Crossing], concepts: Concepts, report: Report
) -> None:
    """Gives both ends of each link a reference. `related` may not join ancestor and descendant (SKOS S27)."""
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
                report.add("repaired-statement", concepts[source.id], msg("related-becomes-see-also", target.uri))
        outgoing = found.setdefault(source.id, {}).setdefault((kind, target.rank), Reference(kind, target))
        outgoing.lead_in, outgoing.remark = outgoing.lead_in or link.lead_in, outgoing.remark or link.remark
        inverse = _INVERSES.get(kind, kind)
        found.setdefault(target.id, {}).setdefault((inverse, source.rank), Reference(inverse, source))
    hierarchy.references = {id: [each[key] for key in sorted(each)] for id, each in found.items()}
