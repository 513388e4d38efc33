"""From the lines of printed pages back to paragraphs, over any number of columns. Lengths are in ems."""

import re
import statistics
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from .printed_lines import PrintedLine

_LINE_PITCH = 2.8  # the most from a line to the next of its column
_SAME_SIZE = 0.06  # a share of the size
_RAGGED = 2.6  # a full line may be so much short, as punctuation may not start the next
_INDENT = 1.6
_LATIN_WIDTH = 0.7
_SHORTEST_FULL = 5
_TELLING_LINES = 3  # of prose, from which a column shows where its edge is
_OPEN_COLUMNS = 4  # that a line may go on, in a file that draws its columns side by side
_MARGIN = 0.12  # of the page's height: where running heads and page numbers stand
_EDGE = 0.045  # likewise: where nothing else stands

_UNBREAKABLE = re.compile("[「『（(]*(?:[!-~]+|.)[ーァィゥェォッャュョっゃゅょ々、。，．・」』）)]*")
_PUNCTUATION = re.compile("[。、，．]")
_ENDS_SENTENCE = re.compile("[。．！？][」』）]?$")
_BULLET = re.compile(r"[　•●○■□◆◇▼▽※]|[(（]?[0-9０-９]+[)）.．][^0-9０-９]")
_NUMBER = re.compile(r"\d+")
_PAGE_NUMBER = re.compile(r"[-‐–—―\s(（]*#(\s*/\s*#)?[-‐–—―\s)）]*(ページ|頁)?")


_Column = list[PrintedLine]


@dataclass(frozen=True)
class PrintedPage:
    lines: list[PrintedLine]
    top: float
    bottom: float


def _is_like(line: PrintedLine, other: PrintedLine) -> bool:
    return line.vertical == other.vertical and abs(line.em - other.em) <= _SAME_SIZE * line.em


def _from_edge(line: PrintedLine, page: PrintedPage) -> float:
    """How far a line is from the page's top or bottom, as a share of its height."""
    middle = (line.start + line.end) / 2 if line.vertical else line.across
    return min(middle - page.top, page.bottom - middle) / max(page.bottom - page.top, 1)


def _bodies(pages: Sequence[PrintedPage]) -> Iterator[list[PrintedLine]]:
    """Each page without its number and its running heads, which would stand inside a word that goes on overleaf."""

    def shape(line: PrintedLine) -> str:
        return _NUMBER.sub("#", line.text.strip())

    in_margins = Counter(
        text for page in pages for text in {shape(line) for line in page.lines if _from_edge(line, page) < _MARGIN}
    )
    for page in pages:
        usual_em = statistics.median([line.em for line in page.lines for _ in line.text] or [0])
        from_browser = any("://" in line.text and _from_edge(line, page) < _EDGE for line in page.lines)
        body: list[PrintedLine] = []
        for line in page.lines:
            distance = _from_edge(line, page)
            repeats = in_margins[shape(line)] > 1 or _PAGE_NUMBER.fullmatch(shape(line))
            is_small_print = distance < _EDGE and (from_browser or line.em < (1 - _SAME_SIZE) * usual_em)
            if not is_small_print and not (distance < _MARGIN and repeats):
                body.append(line)
        yield body


def _is_under(last: PrintedLine, line: PrintedLine) -> bool:
    is_next = 0 < line.across - last.across < _LINE_PITCH * last.em
    overlaps = line.start < last.end and last.start < line.end
    return is_next and overlaps and _is_like(last, line)


def _columns(lines: list[PrintedLine]) -> list[_Column]:
    columns: list[_Column] = []
    for line in lines:
        column = next((column for column in reversed(columns[-_OPEN_COLUMNS:]) if _is_under(column[-1], line)), None)
        if column is None:
            columns.append([line])
        else:
            column.append(line)
    return columns


def _is_prose(column: _Column) -> bool:
    return any(_PUNCTUATION.search(line.text) for line in column)


class _Edges:
    """Where the lines of each column had to end.

    A heading alone would be its own edge, and a list of words of one length has full lines too. So a column that is
    short or is no prose takes the edge of the prose that starts where it does.
    """

    def __init__(self, columns: Sequence[_Column]) -> None:
        self._known: Counter[tuple[bool, int, int]] = Counter()
        for column in filter(self._tells, columns):
            start, end = self._extent(column)
            self._known[column[0].vertical, round(start), round(end)] += len(column)

    @staticmethod
    def _tells(column: _Column) -> bool:
        return len(column) >= _TELLING_LINES and _is_prose(column)

    @staticmethod
    def _extent(column: _Column) -> tuple[float, float]:
        within = [line for line in column if not line.text.isascii()] or column  # an address may stick out
        return min(line.start for line in column), max(line.end for line in within)

    def of(self, column: _Column) -> float | None:
        start, end = self._extent(column)
        if self._tells(column):
            return end
        reach = _INDENT * column[0].em
        for (vertical, known_start, known_end), _ in self._known.most_common():
            if vertical == column[0].vertical and abs(known_start - start) < reach and end < known_end + reach:
                return known_end
        return end if len(column) > 1 and _is_prose(column) else None


def _is_cut(line: PrintedLine, following: PrintedLine, edge: float) -> bool:
    """Whether a line ends only because the next word did not fit before the edge of its column."""
    if _ENDS_SENTENCE.search(line.text.rstrip()) or _BULLET.match(following.text) or not _is_like(line, following):
        return False
    word = _UNBREAKABLE.match(following.text)
    width = sum(_LATIN_WIDTH if char.isascii() else 1 for char in word[0]) if word else 0
    room = (edge - line.end) / line.em
    return line.end - line.start >= _SHORTEST_FULL * line.em and room < max(_RAGGED, width + 1)


def _is_next_column(line: PrintedLine, following: PrintedLine) -> bool:
    return following.across <= line.across or following.start > line.end


def _joint(before: str, after: str, draws_spaces: bool) -> str:
    """What stood at a line end inside a paragraph. Only some programs draw the space that ends a line."""
    if draws_spaces:
        return " " if before.endswith(" ") else ""
    is_latin = before[-1].isascii() and after[0].isascii()
    return " " if is_latin and after[0].isalpha() and not before.endswith("-") else ""


def paragraphs(pages: Sequence[PrintedPage]) -> Iterator[str]:
    columns = [column for body in _bodies(pages) for column in _columns(body)]
    edges = _Edges(columns)
    draws_spaces = any(line.text.endswith(" ") for column in columns for line in column[:-1])
    text = ""
    for column, next_column in zip(columns, [*columns[1:], []], strict=False):
        edge = edges.of(column)
        goes_on = next_column and _is_next_column(column[-1], next_column[0])
        for line, following in zip(column, [*column[1:], next_column[0] if goes_on else None], strict=True):
            text += line.text.rstrip()
            if following and edge is not None and _is_cut(line, following, edge):
                text += _joint(line.text, following.text, draws_spaces)
            else:
                yield text
                text = ""
