"""A sentence that shows a term well."""

import re
from collections.abc import Iterator, Sequence
from functools import lru_cache
from itertools import islice
from typing import Any

from ...core.chars import WORD_RANGES, fold
from ...index.blocks import END, Block
from ...index.evidence import EvidenceSource
from ...index.examples import Example
from ...scanner.finding import nominal_stretches

_BLOCKS_READ, _SENTENCES_READ = 6, 12
_BLOCKS_KEPT = 400
_REACH = 150  # characters on each side
_IDEAL_LENGTH, _GOOD_ENOUGH = 55, 25
_NO_SENTENCE, _NOT_AN_ARGUMENT, _A_DIGIT = 100, 20, 3  # faults, in characters of length
_ENDS_SENTENCE = f"。\n{END}"
_BEFORE = re.compile(f"[^{_ENDS_SENTENCE}]*")
_AFTER = re.compile(f"[^{_ENDS_SENTENCE}]*。?")
_WORD_CHARACTER = re.compile(f"[{WORD_RANGES}]")


def _sentences(block: Block, term: str) -> Iterator[Example]:
    text = block.text
    start = text.find(term)
    while start >= 0:
        end = start + len(term)
        if not _WORD_CHARACTER.search(fold(text[max(start - 1, 0) : start] + text[end : end + 1])):
            before = _BEFORE.findall(text[max(start - _REACH, 0) : start][::-1])[0][::-1]
            after = _AFTER.findall(text[end : end + _REACH])[0]
            yield Example(before.lstrip(), term, after, *block.labels[text.count(END, 0, start)])
        start = text.find(term, end)


def _faults(example: Example) -> int:
    faults = abs(len(example.sentence) - _IDEAL_LENGTH) + _A_DIGIT * sum(char.isdigit() for char in example.sentence)
    if not re.search("[ぁ-ゖ]。$", example.after):
        faults += _NO_SENTENCE
    if not example.after.startswith(tuple("はがをにのと")):
        faults += _NOT_AN_ARGUMENT
    return faults


def _is_a_compound_there(example: Example) -> bool:
    """As `annotate` would find it, alone or in a list: not 見直 of 見直す."""
    start = len(fold(example.before))
    end = start + len(fold(example.match))
    return any(found.start <= start and end <= found.end for found in nominal_stretches(fold(example.sentence)))


class Sentences:
    def __init__(self, corpus: EvidenceSource) -> None:
        self._corpus = corpus
        self._evidence = evidence = corpus.evidence()
        self._block = lru_cache(_BLOCKS_KEPT)(lambda segment, block: evidence.segments[segment].text.block(block))

    def __reduce__(self) -> tuple[Any, ...]:
        return Sentences, (self._corpus,)

    def best(self, terms: Sequence[str]) -> list[Example | None]:
        """For each term; None for one that is no noun in its sentences."""
        return [self._best(term, places) for term, places in zip(terms, self._evidence.blocks_of(terms), strict=True)]

    def _best(self, term: str, places: set[tuple[int, int]]) -> Example | None:
        found: list[Example] = []
        for segment, block in sorted(places)[:_BLOCKS_READ]:
            found += islice(_sentences(self._block(segment, block), term), _SENTENCES_READ)
            if any(_faults(example) < _GOOD_ENOUGH for example in found):
                break
        found = found or self._evidence.run_examples(term, 3) or self._evidence.run_examples(term, 3, whole=False)
        return next(filter(_is_a_compound_there, sorted(found, key=_faults)[:3]), None)
