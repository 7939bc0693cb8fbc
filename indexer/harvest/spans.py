"""Spans of time as OAI-PMH has them: in UTC, with both ends included, by the day or by the second."""

from datetime import UTC, datetime, timedelta

from msgspec import Struct

DAY, SECOND = timedelta(days=1), timedelta(seconds=1)
EPOCH = datetime(1970, 1, 1, tzinfo=UTC)


def moment(text: str | None) -> datetime | None:
    """An ISO date or time. Without a zone it is UTC."""
    try:
        found = datetime.fromisoformat((text or "").strip())
        return (found.astimezone(UTC) if found.tzinfo else found.replace(tzinfo=UTC)).replace(microsecond=0)
    except (ValueError, OverflowError):
        return None


def stamp(time: datetime, step: timedelta = SECOND) -> str:
    return time.date().isoformat() if step == DAY else time.isoformat(timespec="seconds").replace("+00:00", "Z")


class TimeRange(Struct, frozen=True):
    first: datetime | None = None
    last: datetime | None = None

    def parameters(self, step: timedelta) -> dict[str, str]:
        return {name: stamp(time, step) for name, time in (("from", self.first), ("until", self.last)) if time}

    def halves(self, earliest: datetime, now: datetime, step: timedelta) -> "list[TimeRange]":
        """Empty if it cannot be split. An open end stays open, whatever the server says of its earliest record."""
        first, last = ((time - EPOCH) // step for time in (self.first or earliest, self.last or now))
        if first >= last:
            return []
        middle = EPOCH + (first + last) // 2 * step
        return [TimeRange(self.first, middle), TimeRange(middle + step, self.last)]
