"""Undo hard wrapping, so that a line end does not cut a word in two."""

from collections.abc import Callable, Sized

_MIN_WIDTH = 10
_MAX_WIDTH = 132  # a line printer's
_ONE_IN = 4  # at least one in so many lines of a wrapped text is full
# A full line may be this much shorter than the longest: punctuation hangs past the margin, or is pushed down.
_CHARACTER_SLACK = 1
_COLUMN_SLACK = 3
_ENDS = ("。", "．", "！", "？", "」", "』", "）", "!", "?")


def _columns(line: str) -> int:
    """The width on a terminal, where a full-width character takes as many columns as it has bytes: two."""
    return len(line.encode("cp932", "replace"))


def wrapped_lines(lines: list[str]) -> list[int]:
    """The numbers (from 0) of the lines that end only because they were full.

    Text counts as wrapped when it is prose and a good share of its lines stop mid-sentence at one width. A
    headline is shorter than that, or stands before a blank or indented line, and so keeps its line end.
    """
    longest = max(map(len, lines))
    if longest > _MAX_WIDTH:
        return []
    # A character takes one or two columns, so a full line has at least half the characters of the longest.
    least = longest - _COLUMN_SLACK
    unfinished = [line for line in lines[:-1] if 2 * len(line) >= least and not line.endswith(_ENDS)]
    if not _is_good_share(unfinished, lines) and not any("。" in line for line in unfinished):
        return []  # most text ends here, before any width is measured
    if not any("。" in line or "．" in line for line in lines):
        return []
    by_characters = _full_lines(lines, len, _CHARACTER_SLACK)
    by_columns = _full_lines(lines, _columns, _COLUMN_SLACK)
    return max(by_characters, by_columns, key=len)


def _is_good_share(some: Sized, lines: list[str]) -> bool:
    return _ONE_IN * len(some) >= len(lines) - lines.count("")


def _full_lines(lines: list[str], measure: Callable[[str], int], slack: int) -> list[int]:
    widths = list(map(measure, lines))
    least = max(max(widths) - slack, _MIN_WIDTH)
    full = []
    for number, width in enumerate(widths[:-1]):
        if width >= least and not lines[number].endswith(_ENDS):
            next_start = lines[number + 1][:1]
            if next_start.strip():  # neither blank nor indented
                full.append(number)
    if len(full) == 1:  # one long line could be a headline, unless a sentence ends inside it
        return full if "。" in lines[full[0]] else []
    return full if _is_good_share(full, lines) else []


def unwrap(text: str) -> str:
    if "\n" not in text:
        return text
    lines = text.split("\n")
    joined = set(wrapped_lines(lines))
    if not joined:
        return text
    ended = [line if number in joined else line + "\n" for number, line in enumerate(lines)]
    return "".join(ended).removesuffix("\n")
