"""The dates of articles, and the period that a search is limited to."""

import datetime
import re
from dataclasses import dataclass

from ...core.chars import fold
from ...core.errors import InputError

PartialDate = tuple[int, ...]
"""Year, month and day, as far as they are given: empty for no date."""

_DATE = re.compile(
    r"""
    (?P<year>\d{4})
    (?:
        (?:[-/.年][ ]?)? (?P<month>\d\d?)
        (?: (?:[-/.月][ ]?)? (?P<day>\d\d?) )?
    )?
    (?!\d)
    """,
    re.VERBOSE,
)


@dataclass(frozen=True, slots=True)
class Period:
    """Both ends are included, and an empty one is open."""

    first: PartialDate
    last: PartialDate

    @classmethod
    def parse(cls, since: str | None, until: str | None) -> "Period":
        return cls(_bound(since), _bound(until))

    def includes(self, written_date: str) -> bool:
        """An article with no date is only in the period that has no ends."""
        if not self.first and not self.last:
            return True
        date = _leading_date(written_date)
        if not date or date < self.first:
            return False
        # Compared only as far as the end is given, so that "until April" takes in all of April.
        return date[: len(self.last)] <= self.last


def _leading_date(text: str) -> PartialDate:
    found = _DATE.match(fold(text))
    if not found:
        return ()
    return tuple(int(part) for part in found.groups() if part)


def _bound(text: str | None) -> PartialDate:
    if text is None:
        return ()
    date = _leading_date(text)
    if not date or not _is_in_calendar(*date):
        raise InputError(f"{text!r} is not a date; write 2024, 2024-04 or 2024-04-01")
    return date


def _is_in_calendar(year: int, month: int = 1, day: int = 1) -> bool:
    try:
        datetime.date(year, month, day)
    except ValueError:
        return False
    return True
