"""Lists what the installed Tektonik offers to programs, one fact a line: `python -P tools/offers.py DATA INPUT`.

DATA is a data folder with the records of tests/releases/format-1.tar.gz, and INPUT a file with findings. Only the
public interface is used, so that this runs against any release. tests/releases/ keeps the list of each.
"""

import inspect
import json
import re
import sys
from collections.abc import Iterator
from importlib.metadata import entry_points
from typing import Any

import click
from click.testing import CliRunner

import tektonik

_RDF = (".ttl", ".nt", ".jsonld", ".rdf")
_THINGS = ("record/2", "record/3", "record/4", "record/none", "scheme/xe", "entity/118540238", "vocab")
_JSKOS = (
    *("", "status", "types", "registries", "voc", "voc/search?search=xe", "voc/suggest?search=xe", "voc/top"),
    *("voc/concepts?uri={base}scheme/xe", "concepts?notation=1.1", "concepts?uri={base}record/2"),
    *("data?uri={base}record/2", "data?uri={base}scheme/xe"),
    *(
        start + rest
        for start in ("", "concepts/")
        for rest in (
            "narrower?uri={base}record/1",
            "ancestors?uri={base}record/2",
            "search?query=Br",
            "suggest?query=Br",
        )
    ),
)
_FILTERS = ("scheme=xe", "type=Tq", "under=1", "entity=118540238", "sort=label", "sort=notation", "page=1&size=1")
_PATHS = (
    *(thing + suffix for thing in (*_THINGS, ".well-known/void") for suffix in ("", ".html", *_RDF)),
    *("", "index.html", *(f"index{suffix}" for suffix in _RDF), "record/2.pica"),
    *(f"{part}dump.{suffix}" for part in ("", "scheme/xe/", "record/1/") for suffix in ("ttl", "nt", "jsonld")),
    *("scheme/xe/dump.csv", "record/1/dump.csv", "scheme/xe/register", "scheme/xe/map", "record/1/map"),
    *("entities", "entities/person", "changes", "changes.atom", "developers", "openapi.json", "opensearch.xml"),
    *("shapes.ttl", "context.jsonld", "sitemap.xml", "sitemap-1.xml", "robots.txt", "favicon.ico", "healthz"),
    *(
        "search?q=Briefe",
        "suggest?q=Bri",
        "search.json?q=Brieef",
        "search.json?size=x",
        "search.json?use=x&from=1&to=2",
    ),
    *(f"search.json?q=Briefe&{filter}" for filter in _FILTERS),
    *("sparql", "sparql?query=DESCRIBE <record/2>", "sparql?query=ASK {{}}", "sparql?query=SELECT"),
    *(f"sparql?query=SELECT * {{{{?s skos:notation ?n}}}}&format={name}" for name in ("json", "xml", "csv", "tsv")),
    *("reconcile", 'reconcile?queries={{"q":{{"query":"Briefe"}}}}', "reconcile/properties", "reconcile/preview?id=2"),
    'reconcile?extend={{"ids":["2"],"properties":[{{"id":"notation"}},{{"id":"label"}},{{"id":"path"}},{{"id":"uri"}},'
    '{{"id":"ancestor"}},{{"id":"gnd"}},{{"id":"names"}}]}}',
    *(f"reconcile/suggest/{kind}" for kind in ("entity?prefix=Br", "type", "property")),
    *(f"jskos/{path}" for path in _JSKOS),
)
_HEADERS = ("Access-Control-Allow-Origin", "Content-Location", "ETag", "Link", "Location", "X-Total-Count")
_JSON_TYPES = {dict: "object", list: "array", str: "string", bool: "boolean", int: "number", float: "number"}


def offers(data: str, faulty_input: str) -> set[str]:
    (script,) = entry_points(group="console_scripts", name="tektonik")
    main = script.load()
    return {*_commands(main), *_findings(main, faulty_input), *_python(), *_routes(data)}


def _commands(main: click.Group) -> Iterator[str]:
    for name, command in main.commands.items():
        yield f"tektonik {name}"
        for parameter in command.params:
            told = parameter.to_info_dict()
            if not isinstance(parameter, click.Option):
                yield f"tektonik {name} takes files"
                continue
            start = f"tektonik {name} {parameter.opts[0]}"
            yield from (f"{start} is also {other}" for other in (*parameter.opts[1:], parameter.envvar))
            yield f"{start} is a flag" if parameter.is_flag else f"{start} has the default {told['default']}"
            yield from (f"{start} {choice}" for choice in told["type"].get("choices", ()))


def _findings(main: click.Group, file: str) -> Iterator[str]:
    listed = json.loads(CliRunner().invoke(main, ["check", file, "--format", "json"]).stdout)
    yield from (f"tektonik check --format json: {key}" for key in _keys(listed))
    table = CliRunner().invoke(main, ["check", file, "--format", "csv"]).stdout
    yield from _columns("tektonik check --format csv", table)


def _python() -> Iterator[str]:
    for name in tektonik.__all__:
        thing = getattr(tektonik, name)
        yield f"tektonik.{name}"
        if inspect.isclass(thing) and issubclass(thing, Exception):
            continue
        for position, (argument, parameter) in enumerate(inspect.signature(thing).parameters.items()):
            place = "by name" if parameter.kind is parameter.KEYWORD_ONLY else f"at {position}"
            yield f"tektonik.{name} takes {argument} {place}"
            if parameter.default is not parameter.empty:
                yield f"tektonik.{name} {argument} has the default {parameter.default!r}"


def _routes(data: str) -> Iterator[str]:
    client = tektonik.create_app(data).test_client()
    base = client.get("/reconcile").get_json()["identifierSpace"].removesuffix("record/")
    for pattern in _PATHS:
        response = client.get("/" + pattern.format(base=base))
        start = "GET /" + pattern.format(base="")
        yield f"{start}: {response.status_code} {response.mimetype}"
        yield from (f"{start}: header {name}" for name in _HEADERS if name in response.headers)
        if pattern == "openapi.json":
            for path, item in response.get_json()["paths"].items():
                yield from (f"{start}: {verb} {path}" for verb in item if verb != "parameters")
        elif response.is_json and response.mimetype != "application/ld+json":
            yield from (f"{start}: {key}" for key in _keys(response.get_json()))
        elif response.mimetype == "text/csv":
            yield from _columns(start, response.text)
    style = client.get("/static/site.css").text
    yield from (f"site.css: {name}" for name in re.findall(r"(--[\w-]+):", style[: style.index("}")]))


def _keys(value: Any, path: str = "") -> Iterator[str]:
    """Each path into a JSON value, with the type that it has there."""
    yield f"{path or '.'} is {_JSON_TYPES[type(value)]}" if value is not None else f"{path} is there"
    if isinstance(value, dict):
        for key, inner in value.items():
            yield from _keys(inner, f"{path}.{key}")
    elif isinstance(value, list):
        for inner in value:
            yield from _keys(inner, f"{path}[]")


def _columns(start: str, table: str) -> Iterator[str]:
    names = table.lstrip("\ufeff").splitlines()[0].split(",")
    return (f"{start}: column {position} is {name}" for position, name in enumerate(names, 1))


if __name__ == "__main__":
    print("\n".join(sorted(offers(*sys.argv[1:]))))
