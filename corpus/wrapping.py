"""Undo hard wrapping, so that a line end does not cut a word in two."""

from collections.abc import Callable

_MIN_WIDTH, _MAX_WIDTH = 10, 132
_ENDS = ("。", "．", "！", "？", "」", "』", "）", "!", "?")


def _columns(line: str) -> int:
    return len(line.encode("cp932", "replace"))


def wrapped_lines(lines: list[str]) -> list[int]:
    """The numbers (from 0) of the lines that end only because they were full.

    Text counts as wrapped when it is prose and a good share of its lines stop mid-sentence at one width. A
    headline is shorter than that, or stands before a blank or indented line, and so keeps its line end.
    """
    longest = max(map(len, lines))
    if longest > _MAX_WIDTH:
        return []
    unfinished = [line for line in lines[:-1] if 2 * len(line) >= longest - 3 and not line.endswith(_ENDS)]
    if 4 * len(unfinished) < len(lines) - lines.count("") and not any("。" in line for line in unfinished):
        return []  # most text ends here, before any width is measured
    if not any("。" in line or "．" in line for line in lines):
        return []
    return max(_full_lines(lines, len, 1), _full_lines(lines, _columns, 3), key=len)


def _full_lines(lines: list[str], measure: Callable[[str], int], slack: int) -> list[int]:
    widths = list(map(measure, lines))
    # The slack allows for punctuation that hangs past the margin or is pushed to the next line.
    least = max(max(widths) - slack, _MIN_WIDTH)
    full = [
        number
        for number, width in enumerate(widths[:-1])
        if width >= least and not lines[number].endswith(_ENDS) and lines[number + 1][:1].strip()
    ]
    if len(full) == 1:  # one long line could be a headline, unless a sentence ends inside it
        return full if "。" in lines[full[0]] else []
    return full if 4 * len(full) >= sum(map(bool, widths)) else []


def unwrap(text: str) -> str:
    lines = text.split("\n")
    joined = set(wrapped_lines(lines))
    if not joined:
        return text
    return "".join(line if number in joined else line + "\n" for number, line in enumerate(lines))[:-1]
