"""The notation `[[改正 大店法] 施行]`, read as spans of characters."""

import re
from dataclasses import dataclass

from ..core.errors import InputError

Span = tuple[int, int]


def crosses(first: Span, second: Span) -> bool:
    """Whether two spans overlap with neither inside the other."""
    start, end = first
    other_start, other_end = second
    return start < other_start < end < other_end or other_start < start < other_end < end


@dataclass(frozen=True, slots=True)
class Bracketing:
    """Words and brackets over a text. A bracket may hold more than two parts, which leaves their grouping open."""

    text: str
    words: frozenset[Span]
    brackets: frozenset[Span]

    @classmethod
    def from_string(cls, notation: str) -> "Bracketing":
        text = ""
        words: set[Span] = set()
        brackets: set[Span] = set()
        opened: list[int] = []
        for token in re.findall(r"\[|\]|[^\s\[\]]+", notation):
            if token == "[":
                opened.append(len(text))
            elif token != "]":
                words.add((len(text), len(text) + len(token)))
                text += token
            elif not opened or opened[-1] == len(text):
                raise InputError(f"{notation[:80]!r} is not a tree: a ] closes nothing")
            else:
                brackets.add((opened.pop(), len(text)))
        if opened:
            raise InputError(f"{notation[:80]!r} is not a tree: a [ is never closed")
        if not text:
            raise InputError(f"{notation[:80]!r} is not a tree: it is empty")
        return cls(text, frozenset(words), frozenset(brackets))
