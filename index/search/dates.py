"""The period that a search is limited to."""

from dataclasses import dataclass

from ...core.errors import InputError
from ...corpus.dates import PartialDate, parse_date, possible_orders


@dataclass(frozen=True, slots=True)
class Period:
    """Both ends are included, and an empty one is open."""

    first: PartialDate
    last: PartialDate

    @classmethod
    def parse(cls, since: str | None, until: str | None) -> "Period":
        return cls(_bound(since), _bound(until))

    def __bool__(self) -> bool:
        return bool(self.first or self.last)

    def includes(self, date: PartialDate) -> bool:
        # Compared only as far as the end is given, so that "until April" takes in all of April.
        return self.first <= date and date[: len(self.last)] <= self.last


def _bound(text: str | None) -> PartialDate:
    if text is None:
        return ()
    date = parse_date(text)
    if not date or len(possible_orders(text)) > 1:
        raise InputError(f"{text!r} is not a date; write 2024, 2024-04, 2024-04-01 or 令和6年4月1日")
    return date
