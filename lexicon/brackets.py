"""The notation `[[改正 大店法] 施行]`, read as spans of characters."""

import re
from dataclasses import dataclass

from ..core.errors import InputError

Span = tuple[int, int]


def crosses(first: Span, second: Span) -> bool:
    return first[0] < second[0] < first[1] < second[1] or second[0] < first[0] < second[1] < first[1]


@dataclass(frozen=True, slots=True)
class Bracketing:
    """Words and brackets over a text. A bracket may hold more than two parts, which leaves their grouping open."""

    text: str
    words: frozenset[Span]
    brackets: frozenset[Span]

    @classmethod
    def from_string(cls, notation: str) -> "Bracketing":
        text, words, brackets = "", set[Span](), set[Span]()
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
        if opened or not text:
            raise InputError(f"{notation[:80]!r} is not a tree: {'a [ is never closed' if opened else 'it is empty'}")
        return cls(text, frozenset(words), frozenset(brackets))
