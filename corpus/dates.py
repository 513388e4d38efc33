"""Dates as people, spreadsheets and programs write them."""

import datetime
import re
import unicodedata
from collections.abc import Iterable, Iterator
from dataclasses import replace
from itertools import chain, islice
from typing import Literal

from .article import Article
from .report import Report

PartialDate = tuple[int, ...]
"""Year, month and day, as far as they are given: empty for no date."""

DateOrder = Literal["ymd", "mdy", "dmy"]

_ORDERS: dict[DateOrder, str] = {"ymd": "year/month/day", "mdy": "month/day/year", "dmy": "day/month/year"}
_SETTLED_WITHIN = 2000  # articles that are held back, until a date such as 13/04/2024 shows the order
_CENTURY_PIVOT = 50  # a year of two digits below this is after 2000

_FIRST_YEARS = {"明治": 1868, "大正": 1912, "昭和": 1926, "平成": 1989, "令和": 2019}
_ERAS = {
    name: year
    for letter, (era, year) in zip("mtshr", _FIRST_YEARS.items(), strict=True)
    for name in (era, era[0], letter)
}
_MONTHS: list[str] = list("jan feb mar apr may jun jul aug sep oct nov dec".split())
_KANJI_DIGITS = str.maketrans("〇一二三四五六七八九元", "01234567891")

_MONTH_AND_DAY = r"(?:(?:[-/.年] ?)?(?P<month>\d\d?)(?:(?:[-/.月] ?)?(?P<day>\d\d?))?)?(?!\d)"
_YEAR_FIRST = re.compile(r"(?P<year>[012]\d{3})" + _MONTH_AND_DAY)
_IN_ERA = re.compile(rf"(?P<era>{'|'.join(_ERAS)})[. ]?(?P<year>\d\d?)" + _MONTH_AND_DAY)
_THREE_NUMBERS = re.compile(r"(\d\d?)[-/.](\d\d?)[-/.](\d{4}|\d\d?)(?!\d)")
_MONTH_NAME = re.compile(rf"\b({'|'.join(_MONTHS)})[a-z]*")
_SECOND_YEAR = re.compile(r"(?<=年)\([^()]*\)|\([^()]*\)(?=年)")  # 2024年(令和6年)4月
_TENS = re.compile(r"(\d?)十(\d?)")
_CLOCK = re.compile(r"\d\d?:\d\d[\d:.]*( ?[-+]\d\d:?\d\d)?")
_SIX_DIGITS = re.compile(r"(?!19|20)(\d\d)(\d\d)(\d\d)")  # 240401; but 200401 is a month
_ISO = re.compile(r"[12]\d{3}-\d\d")
_SERIAL = re.compile(r"[1-6]\d{4}(\.\d+)?")  # days, as a spreadsheet counts them: 1927 to 2091
_EPOCH = re.compile(r"(\d{9}|1\d{9})(\d{3})?(\.\d+)?")  # seconds, or milliseconds as pandas writes them
_SERIAL_ZERO = datetime.date(1899, 12, 30)
_JAPAN = datetime.timezone(datetime.timedelta(hours=9))


def _plain(written: str) -> str:
    text = unicodedata.normalize("NFKC", written).strip().lower().translate(_KANJI_DIGITS)
    text = _TENS.sub(lambda found: (found[1] or "1") + (found[2] or "0"), text)
    return _SECOND_YEAR.sub("", text).removeprefix("西暦")


def _in_calendar(year: int, month: int = 1, day: int = 1) -> bool:
    try:
        datetime.date(year, month, day)
    except ValueError:
        return False
    return True


def _full_year(digits: str) -> int:
    year = int(digits)
    if len(digits) > 2:
        return year
    return year + (2000 if year < _CENTURY_PIVOT else 1900)


def _with_month_name(text: str, month: re.Match[str]) -> PartialDate:
    """1 Apr 2024, April 1, 2024, 2024-Apr-01 and Excel's 1-Apr-24."""
    numbers: list[str] = re.findall(r"\d{1,8}", _CLOCK.sub("", text))
    if not numbers:
        return ()
    year = next((number for number in numbers if len(number) == 4), numbers[-1])
    numbers.remove(year)
    return _full_year(year), _MONTHS.index(month[1]) + 1, *map(int, numbers[:1])


def _in_order(numbers: tuple[str, ...], order: DateOrder) -> PartialDate:
    part = dict(zip(order, numbers, strict=True))
    date = _full_year(part["y"]), int(part["m"]), int(part["d"])
    return date if len(part["y"]) > 1 and _in_calendar(*date) else ()


def _leading(found: re.Match[str], years_before: int) -> PartialDate:
    year, *rest = (int(part) for part in found.group("year", "month", "day") if part)
    return years_before + year, *rest


def _unchecked(text: str, orders: Iterable[DateOrder]) -> PartialDate:
    if _SERIAL.fullmatch(text):
        day = _SERIAL_ZERO + datetime.timedelta(int(float(text)))
        return day.year, day.month, day.day
    if found := _EPOCH.fullmatch(text):
        day = datetime.datetime.fromtimestamp(int(found[1]), _JAPAN)
        return day.year, day.month, day.day
    if found := _SIX_DIGITS.fullmatch(text):
        return _in_order(found.groups(), "ymd")
    if found := _MONTH_NAME.search(text):
        return _with_month_name(text, found)
    if found := _THREE_NUMBERS.match(text):
        dates = (_in_order(found.groups(), order) for order in orders)
        return next(filter(None, dates), ())
    if found := _IN_ERA.match(text):
        return _leading(found, _ERAS[found["era"]] - 1)
    found = _YEAR_FIRST.match(text)
    return _leading(found, 0) if found else ()


def parse_date(written: str, orders: Iterable[DateOrder] = tuple(_ORDERS)) -> PartialDate:
    """Three bare numbers are read in the first of the `orders` that makes a date of them."""
    date = _unchecked(_plain(written), orders)
    return date if date and _in_calendar(*date) else ()


def possible_orders(written: str) -> list[DateOrder]:
    """Empty unless the date is three bare numbers, such as 03/04/2024."""
    found = None if _ISO.match(written) else _THREE_NUMBERS.match(_plain(written))
    return [order for order in _ORDERS if found and _in_order(found.groups(), order)]


def _rewritten(article: Article, orders: list[DateOrder]) -> Article:
    """A date that starts with its year stays as it was written."""
    if not article.date or _ISO.match(article.date):
        return article
    date = parse_date(article.date, [*orders, *_ORDERS])
    if not date or article.date.startswith(str(date[0])):
        return article
    return replace(article, date="-".join(f"{part:02}" for part in date))


def with_plain_dates(articles: Iterator[Article], name: str, report: Report) -> Iterator[Article]:
    """The articles of one file, dated as 2024-04-01. The file's own dates tell the order of day and month."""
    for article in articles:
        if article.date and possible_orders(article.date):
            yield from _in_one_order(chain([article], articles), name, report)
            return
        yield _rewritten(article, [])


def _in_one_order(articles: Iterator[Article], name: str, report: Report) -> Iterator[Article]:
    held: list[Article] = []
    orders: list[DateOrder] = [*_ORDERS]
    try:
        for article in islice(articles, _SETTLED_WITHIN):
            held.append(article)
            orders = [order for order in possible_orders(article.date) if order in orders] or orders
            if len(orders) == 1:
                break
    finally:  # what was read before a fault in the file is not lost
        yield from (_rewritten(article, orders) for article in held)
    doubt = (
        f"dates such as {held[0].date} were read as {_ORDERS[orders[0]]}. If that is wrong, write them as 2024-04-01."
    )
    noted = len(orders) > 1
    if noted:
        report.note(f"{name}: {doubt}")
    for article in articles:
        possible = possible_orders(article.date)
        if possible and orders[0] not in possible and not noted:
            report.note(f"{name}: {article.date} does not fit, but {doubt}")
            noted = True
        yield _rewritten(article, orders)
