"""Which characters of a full form a short form keeps."""

import re
from dataclasses import dataclass
from functools import cache, cached_property, lru_cache
from itertools import accumulate

from ...lexicon.dictionary import is_nominal, pos_of, short_words

# What a kept character is worth, by its place. Only their order matters much: the model weighs the result afresh.
_OPENS_WORD, _FOLLOWS, _CLOSES_WORD, _INSIDE, _IN_GRAMMAR = 2.0, 2.1, 0.6, 0.0, -2.0
_AT_EITHER_END = 0.5
_LATIN_WORD = re.compile(r"[A-Z]?[a-z]+|[A-Z]+(?![a-z])|[0-9]+|.")
_LITTLE_WORDS = frozenset("of and for the in on to de".split())


@dataclass(frozen=True)
class FullWord:
    """A word of a full form, and what the short form `keeps` of it."""

    text: str
    is_content: bool
    keeps: str
    offsets: tuple[int, ...]  # of the kept characters, in the word


@dataclass(frozen=True)
class Alignment:
    full: str
    places: tuple[int, ...]  # in the full form, of each character of the short one

    @cached_property
    def words(self) -> list[FullWord]:
        found: list[FullWord] = []
        start = 0
        for text, is_content in words_of(self.full):
            offsets = tuple(place - start for place in self.places if start <= place < start + len(text))
            found.append(FullWord(text, is_content, "".join(text[at] for at in offsets), offsets))
            start += len(text)
        return found


@lru_cache(maxsize=1 << 16)
def words_of(full: str) -> tuple[tuple[str, bool], ...]:
    """Each word, and whether it is more than grammar or punctuation."""
    if full.isascii():
        return tuple((word, word.isalnum() and word not in _LITTLE_WORDS) for word in _LATIN_WORD.findall(full))
    words, pos_numbers = short_words(full)
    return tuple((word, _is_content(number)) for word, number in zip(words, pos_numbers, strict=True) if word)


@cache
def _is_content(pos_number: int) -> bool:
    return is_nominal(pos_of(pos_number))


def is_subsequence(short: str, full: str) -> bool:
    rest = iter(full)
    return all(char in rest for char in short)


def _worths(full: str) -> list[float]:
    worths: list[float] = []
    for text, is_content in words_of(full):
        if not is_content:
            worths += [_IN_GRAMMAR] * len(text)
        elif len(text) == 1:
            worths.append(_OPENS_WORD)
        else:
            worths += [_OPENS_WORD, *[_INSIDE] * (len(text) - 2), _CLOSES_WORD]
    worths[0] += _AT_EITHER_END
    worths[-1] += _AT_EITHER_END
    return worths


def align(short: str, full: str) -> Alignment | None:
    """The likeliest way in which the short form's characters stand in the full one, in order; None if they do not."""
    wanted, offered = (short.lower(), full.lower()) if full.isascii() and short.isascii() else (short, full)
    if not is_subsequence(wanted, offered):
        return None
    worths = _worths(full)
    paths: list[tuple[float, tuple[int, ...]]] = [(0.0, ())]  # the best for each place of the last character
    for char in wanted:
        extended: list[tuple[float, tuple[int, ...]]] = []
        for found in re.finditer(re.escape(char), offered):
            at = found.start()
            options = [
                (score + (max(worths[at], _FOLLOWS) if places[-1:] == (at - 1,) else worths[at]), (*places, at))
                for score, places in paths
                if not places or places[-1] < at
            ]
            if options:
                extended.append(max(options))
        paths = extended
    _, places = max(paths)
    return Alignment(full, places)


def word_edges(full: str) -> list[int]:
    return [0, *accumulate(len(text) for text, _ in words_of(full))]


def marked(full: str, places: tuple[int, ...]) -> str:
    """The full form with what is kept in brackets: 【独】占【禁】止【法】."""
    text = "".join(f"【{char}】" if at in places else char for at, char in enumerate(full))
    return text.replace("】【", "")
