"""JSON answers."""

import msgspec
from flask import Response


def json_response(value: object, status: int = 200) -> Response:
    """Labels in it follow the language of the request."""
    return Response(msgspec.json.encode(value), status, {"Vary": "Accept-Language"}, content_type="application/json")
