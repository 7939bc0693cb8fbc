"""Reads and checks the parameters of a request."""

import re
from collections.abc import Iterator
from dataclasses import dataclass

from flask import request
from werkzeug.exceptions import BadRequest, NotFound

from indexer.shared.cleaning import clean
from publisher.web.context import request_context

LIST_SIZE = 100
_MAX_VALUE = 2000


def text(name: str) -> str:
    arguments = request.args
    if name not in arguments:  # `get` would make an exception, and catch it
        return ""
    return _checked(name, arguments[name])


def texts(name: str) -> list[str]:
    """Of a parameter that may be repeated."""
    return [value for each in request.args.getlist(name) if (value := _checked(name, each))]


def _checked(name: str, value: str) -> str:
    if len(value) > _MAX_VALUE:
        message = request_context().translate("The parameter %(name)s is over the limit of %(limit)s characters.")
        raise BadRequest(message % {"name": name, "limit": _MAX_VALUE})
    return " ".join(clean(value).split())


def number(name: str, low: int, high: int) -> int | None:
    if not (value := text(name)):
        return None
    if not re.fullmatch(r"-?[0-9]{1,12}", value) or not low <= int(value) <= high:
        message = request_context().translate("The parameter %(name)s must be a whole number from %(low)s to %(high)s.")
        raise BadRequest(message % {"name": name, "low": low, "high": high})
    return int(value)


def page_number(name: str = "page") -> int:
    return number(name, 1, 1_000_000) or 1


@dataclass(frozen=True)
class Pager:
    total: int
    size: int
    page: int
    parameter: str = "page"

    @property
    def offset(self) -> int:
        return (self.page - 1) * self.size

    @property
    def last(self) -> int:
        return max(1, -(-self.total // self.size))

    def numbers(self) -> Iterator[int | None]:
        """The first, the last and the nearest pages, with None for each gap."""
        previous = 0
        for page in sorted({1, self.last, *range(self.page - 2, self.page + 3)}):
            if 1 <= page <= self.last:
                yield from [None] if page > previous + 1 else []
                yield page
                previous = page


def pager(total: int, size: int, parameter: str = "page") -> Pager:
    """The requested page of a stored list."""
    paging = Pager(total, size, page_number(parameter) if request.query_string else 1, parameter)
    if paging.page > paging.last:
        raise NotFound
    return paging
