"""Counts what the mappers leave of a PICA record."""

import re

from indexer.formats.pica.mapping.authorities import NAMING_ROLES
from indexer.formats.pica.record import Field, Record
from indexer.formats.pica.rules import FIELDS, GND, PICA3_TAGS, TITLES, WITH_LINK, is_internal, is_public
from indexer.formats.pica.unmapped import WHOLE, unmapped_fields
from indexer.shared.findings import Report
from indexer.shared.model import Authority, Concept, Title
from indexer.shared.tables import RDF

_HEAD = dict.fromkeys(("001B", "002@", "003@", "008@"), WHOLE)
_ONLY_IN_THE_VIEW = ("001D", "001U", "003S", "007K")
_OF_A_CONCEPT = (
    {
        rule.pica: "489uLSU" if "9" in rule.subfields else "u"
        for rule in FIELDS.values()
        if not rule.gnd and rule.pica not in _ONLY_IN_THE_VIEW
    }
    | _HEAD
    | dict.fromkeys(("001A", "008A", "098L", "098R", "098V"), WHOLE)
    | {"098M": "4u"}
)
_RELATIONS = {FIELDS[tag].pica for tag in RDF.entities}
_OF_AN_AUTHORITY = {
    **dict.fromkeys(_RELATIONS, "4789"),
    **{FIELDS[tag].pica: "" for rule in GND.values() for tag in (rule.preferred, rule.variant)},
    **_HEAD,
    **dict.fromkeys(("003U", "039I", "039G"), WHOLE),
    **dict.fromkeys(("007K", "007N"), "a"),
    "060R": "4",
}
_OF_A_TITLE = {
    **dict.fromkeys((*TITLES.notes, *TITLES.extents, *TITLES.objects, TITLES.call_number), ""),
    **dict.fromkeys(("004A", "021B", "021C", "036C", "036D"), ""),
    **dict.fromkeys(TITLES.names, "4789AV"),
    **dict.fromkeys((*TITLES.subjects.tags, "013D", "022A", "044P"), "4789AVb"),
    **dict.fromkeys((*TITLES.holders, TITLES.collections.tag, "039Y"), WHOLE),
    **{"010@": "a", "011@": "", "011E": "abr4", "021Z": "aB", "033F": "p", "034I": "bht4", TITLES.access.tag: "a"},
    **_HEAD,
}
_UNDERSTOOD = {"XXXX", "0000", "<EXPERI>o.D.", *TITLES.genres, *TITLES.role_words}  # though not copied
_OWN_IN_A_LINK = "5vXYZ"

# The forms of a field of which the mapper takes all. Most records have no other, and are done with in one search.
_VALUE = r"[^$\n]*+"
_USUAL = [
    *(f"{tag} .*" for tag, codes in _OF_A_CONCEPT.items() if codes == WHOLE),
    rf"045A (?:\$a{_VALUE})?(?:\$[hjv]{_VALUE})*+",
    rf"045C (?:\$a{_VALUE})?(?:\$[489hj]{_VALUE})*+",
    rf"044F (?:\$[ajxSLU]{_VALUE})++",
    rf"009B \$a{_VALUE}|008B (?:\$a{_VALUE})++",
    rf"(?:{'|'.join(sorted(WITH_LINK))}) \$9{_VALUE}(?:\$[^{_OWN_IN_A_LINK}\n]{_VALUE})*+",
    *(rf"{FIELDS[tag].pica} (?:\$[{rule.text}u]{_VALUE})++" for tag, rule in RDF.notes.items() if tag != "153"),
]
_UNUSUAL = re.compile(r"\n(?!(?:" + "|".join(_USUAL) + r")\n)(\S+)")


def count_of_concept(record: Record, text: str, concept: Concept, report: Report) -> None:
    """`text` is the PICA view, which `concept` does not have yet."""
    if text.count("\n") < len(record.fields):  # of those that it lacks, the unknown ones have a finding
        hidden = [field.tag for field in record.fields if not is_public(field.tag)]
        hidden += ["047A/01"] * (len(record.fields) - len(hidden) - text.count("\n"))  # with no occurrence
        report.pass_over("internal", [PICA3_TAGS.get(tag, tag) for tag in hidden if is_internal(tag)])
        report.withheld.add_text(*(value for field in record.all(FIELDS["667"].pica) for _, value in field.subfields))
    tags = set(_UNUSUAL.findall("\n" + text))
    if text.count("045A $") > 1 or text.count("009B $") > 1:
        tags |= {"045A", "009B"}
    if tags:
        fields = [field for field in record.fields if field.tag in tags and not is_mailbox(field)]
        own = [_without_expansion(field) if field.tag in WITH_LINK else field for field in fields]
        report.pass_over("view", unmapped_fields(own, _OF_A_CONCEPT, concept, PICA3_TAGS, never="5XY"))


def is_mailbox(field: Field) -> bool:
    """Some XML exports drop the occurrence that tells 901 and 903 from 900. Their subfields still give them away."""
    return field.tag == "047A" and bool(field.all("zber"))


def count_of_authority(record: Record, authority: Authority, report: Report) -> None:
    fields, others, roles = [], [], NAMING_ROLES.get(authority.entity.kind, ())
    for field in record.fields:
        if field.tag in _RELATIONS and not (roles and field.first("4") in roles):
            others.append(PICA3_TAGS[field.tag])
        else:
            fields.append(field)
    left = others + unmapped_fields(fields, _OF_AN_AUTHORITY, authority, PICA3_TAGS, never="5TUL")
    # The tags of MARC are those of PICA3, but its codes are not.
    report.pass_over("authorities", [name.partition(" ")[0] for name in left] if record.converted else left)


def count_of_title(record: Record, title: Title, report: Report) -> None:
    fields = [
        Field(field.tag, [pair for pair in field.subfields if pair[1] not in _UNDERSTOOD])
        for field in record.fields
        if not (field.tag == "013C" and field.first("9"))
    ]
    report.pass_over("titles", unmapped_fields(fields, _OF_A_TITLE, title))


def _without_expansion(field: Field) -> Field:
    """What a link repeats of its target is for the target's record to say."""
    if len(field.subfields) < 3 or not field.first("9"):
        return field
    return Field(field.tag, [pair for pair in field.subfields if pair[0] in _OWN_IN_A_LINK])
