"""Failures whose message is written for the person who runs Tektonik."""

from indexer.shared.messages import Message, msg


class TektonikError(Exception):
    """Input was refused or work could not be done. The message says why, in one sentence.

    What `check` can show needs a Message as its reason, so that it can be said in German.
    """

    def __init__(self, reason: Message | str = "", file: str = "", line: int = 0) -> None:
        super().__init__(reason)
        self.reason, self.file, self.line = reason, file, line

    def located(self, within: str = "") -> Message | str:
        """The reason, after the file and line. The name of the file `within` is left out if it stands alone."""
        if self.line:
            return msg("in-line", self.file, self.line, self.reason)
        return msg("in-file", self.file, self.reason) if self.file not in ("", within) else self.reason

    def __str__(self) -> str:
        return str(self.located())


class WrongCall(TektonikError):
    """An argument or setting is at fault, and not the data."""


class Unreadable(TektonikError):
    """A file holds nothing that Tektonik reads."""


class EmptyFile(Unreadable):
    """A file, an archive or a table has no content."""


class MalformedXml(TektonikError):
    """`cause` is what the parser says."""

    def __init__(self, cause: str, file: str = "", line: int = 0, column: int = 0) -> None:
        super().__init__(msg("xml-malformed", cause, line, column), file, line)
        self.cause, self.column = cause, column


class BadQuery(TektonikError):
    """A search request is past a stated limit. The site translates `message`, which names it as %(limit)s."""

    def __init__(self, message: str, limit: int) -> None:
        super().__init__(message % {"limit": limit})
        self.message, self.limit = message, limit


class SearchUnavailable(TektonikError):
    """The search engine did not answer."""
