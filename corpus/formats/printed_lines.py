"""From the glyphs of a page, in the order in which they were drawn, to its lines: across or down.

Lengths are in ems, unless they are coordinates.
"""

import re
import statistics
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import pairwise
from typing import NamedTuple

from ...core.chars import JAPANESE

_RUBY_SIZE = 0.62  # of the page's usual size, at most
_WIDEST_GAP = 1.3  # inside a line; a wider one parts columns or cells
_WIDEST_IN_WORD = 0.45  # the same between two letters, whose boxes are sure
_SPACE, _LATIN_SPACE = 0.8, 0.15  # gaps from which a space is meant
_OVERLAP = 0.75  # by which a glyph may go back or aside, as tight punctuation and digits set upright do
_SHORTEST_TURNED = 4  # glyphs
_OPEN_LINES = 3
_FIRST_WIDE = "⺀"
_KANA = re.compile("[ぁ-ヿ﹅﹆•●◦○]")  # and the dots of emphasis, which are set like ruby
_LETTER = re.compile("[ぁ-ゖァ-ヺ⺀-⿕㐀-鿿]")


class Glyph(NamedTuple):
    """y grows downwards."""

    char: str
    left: float
    top: float
    right: float
    bottom: float
    em: float

    def along(self, vertical: bool) -> tuple[float, float]:
        return (self.top, self.bottom) if vertical else (self.left, self.right)

    def across(self, vertical: bool) -> float:
        """Its middle, on an axis that grows from each line to the next."""
        return -(self.left + self.right) / 2 if vertical else (self.top + self.bottom) / 2


@dataclass(frozen=True)
class PrintedLine:
    text: str
    vertical: bool
    start: float
    end: float
    across: float
    em: float


def glyph_in(char: str, left: float, top: float, right: float, bottom: float, em: float) -> Glyph:
    """Some fonts give only the box of the ink, but a Japanese character takes a full square."""
    if not 0 < em < 10 * max(right - left, bottom - top, 1):  # a font with a scale of its own
        em = max(right - left, bottom - top, 1)
    if char < _FIRST_WIDE:
        return Glyph(char, left, top, right, bottom, em)
    aside, above = max(em - (right - left), 0) / 2, max(em - (bottom - top), 0) / 2
    return Glyph(char, left - aside, top - above, right + aside, bottom + above, em)


def _follows(last: Glyph, glyph: Glyph, vertical: bool) -> bool:
    em = max(last.em, glyph.em)
    (last_start, last_end), (start, _) = last.along(vertical), glyph.along(vertical)
    in_line = abs(glyph.across(vertical) - last.across(vertical)) < _OVERLAP * em
    gap = (start - last_end) / em
    if gap > _WIDEST_IN_WORD and _LETTER.match(last.char) and _LETTER.match(glyph.char):
        return in_line and abs(gap - 1) < _LATIN_SPACE  # a full-width space, which not every program draws
    return in_line and last_start - _OVERLAP * em < start and gap < _WIDEST_GAP


def _goes_down(glyph: Glyph, following: Glyph) -> bool:
    return abs(following.top - glyph.top) > abs(following.left - glyph.left)


def _line(glyphs: Sequence[Glyph], vertical: bool) -> PrintedLine:
    wide = [glyph for glyph in glyphs if JAPANESE.match(glyph.char)] or glyphs
    em = statistics.median(glyph.em for glyph in wide)
    text = glyphs[0].char
    for last, glyph in pairwise(glyphs):
        gap = glyph.along(vertical)[0] - last.along(vertical)[1]
        between_latin = last.char.isascii() and glyph.char.isascii() and " " not in (last.char, glyph.char)
        text += " " + glyph.char if gap > (_LATIN_SPACE if between_latin else _SPACE) * em else glyph.char
    start, end = glyphs[0].along(vertical)[0], glyphs[-1].along(vertical)[1]
    return PrintedLine(text, vertical, start, end, statistics.median(glyph.across(vertical) for glyph in wide), em)


def _line_end(glyphs: list[Glyph], start: int, vertical: bool) -> int:
    end = start + 1
    while end < len(glyphs) and _follows(glyphs[end - 1], glyphs[end], vertical):
        end += 1
    return end


def _lies_in(glyph: Glyph, line: list[Glyph], vertical: bool) -> bool:
    start, end = line[0].along(vertical)[0], line[-1].along(vertical)[1]
    level, reach = line[0].across(vertical), _OVERLAP * line[0].em
    return abs(glyph.across(vertical) - level) < reach and start < glyph.along(vertical)[0] < end


def _runs(glyphs: list[Glyph]) -> Iterator[tuple[list[Glyph], bool]]:
    """Glyphs that were drawn one after another, and whether they go down."""
    mostly_down = 2 * sum(_goes_down(*pair) for pair in pairwise(glyphs)) > len(glyphs)
    start = 0
    while start < len(glyphs):
        usual, turned = _line_end(glyphs, start, mostly_down), _line_end(glyphs, start, not mostly_down)
        # A few glyphs the other way are only the end of a line and the start of the next.
        turns = turned > usual and turned - start >= _SHORTEST_TURNED
        end = turned if turns else usual
        yield glyphs[start:end], mostly_down != turns
        start = end


def _drawn_lines(glyphs: list[Glyph]) -> Iterator[PrintedLine]:
    """Characters from another font may be drawn last, into gaps left for them; and PDFium swaps some neighbours."""
    lines: list[tuple[list[Glyph], bool]] = []
    for run, vertical in _runs(glyphs):
        for line, line_is_vertical in lines[-_OPEN_LINES:]:
            belongs = _follows(line[-1], run[0], vertical) or _lies_in(run[0], line, vertical)
            if belongs and line_is_vertical == vertical:
                line += run
                line.sort(key=lambda glyph: sum(glyph.along(vertical)))
                break
        else:
            lines.append((run, vertical))
    return (_line(line, vertical) for line, vertical in lines)


def lines_of(glyphs: list[Glyph]) -> list[PrintedLine]:
    """Without ruby, which would land in the middle of its word."""
    sizes = [glyph.em for glyph in glyphs if JAPANESE.match(glyph.char) and not _KANA.match(glyph.char)]
    smallest = _RUBY_SIZE * statistics.median(sizes or [0])
    kept = [glyph for glyph in glyphs if glyph.em > smallest or not _KANA.match(glyph.char)]
    return [line for line in _drawn_lines(kept) if line.text.strip()]
