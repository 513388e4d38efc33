"""Search queries: words, "phrases", AND (or a space), OR, NOT, parentheses and `title:`."""

import re
import string
from collections import deque
from collections.abc import Callable, Container, Iterable, Iterator
from dataclasses import dataclass, replace
from typing import Literal

from ...core.chars import fold
from ...core.errors import InputError
from ...lexicon.spellings import modern, without_final_long_vowel

MAX_QUERY = 500
_MAX_DEPTH = 20  # more than anyone writes, and far short of Python's limit on recursion
_TOKEN = re.compile(r'title:|[()]|"[^"]*"|"|[^\s()"]+')
_OPERATORS = ("AND", "OR", "NOT")
_END = ""  # stands for the token after the last
_NOT_WORDS = (_END, "AND", "OR", ")", '"', '""')
_ASCII_LOWER = str.maketrans(string.ascii_uppercase, string.ascii_lowercase)


def searchable(text: str) -> str:
    """Folded; then in today's kanji and in lower case, with no change of length."""
    folded = modern(fold(text))
    lower = folded.lower()
    if len(lower) == len(folded):
        return lower
    return folded.translate(_ASCII_LOWER)  # a letter such as İ has two characters in lower case


@dataclass(frozen=True, slots=True)
class Query:
    """A word, `text`, to find in the field "text" or "title"; or AND, OR or NOT over `parts`."""

    operator: Literal["text", "title", "AND", "OR", "NOT"]
    text: str = ""
    parts: tuple["Query", ...] = ()
    typed: str = ""  # the word before it was made searchable

    @classmethod
    def word(cls, typed: str, field: Literal["text", "title"]) -> "Query":
        return cls(field, without_final_long_vowel(searchable(typed)), typed=typed)

    def with_synonyms(self, synonyms: Callable[[str], Iterable[str]]) -> "Query":
        if self.operator in ("text", "title"):
            return _joined("OR", [self, *(Query.word(other, self.operator) for other in synonyms(self.typed))])
        return replace(self, parts=tuple(part.with_synonyms(synonyms) for part in self.parts))

    @property
    def is_word(self) -> bool:
        return not self.parts

    def holds(self, title: Container[str], content: Container[str]) -> bool:
        """Both must be `searchable`."""
        if self.operator == "text":
            return self.text in content
        if self.operator == "title":
            return self.text in title
        results = (part.holds(title, content) for part in self.parts)
        if self.operator == "AND":
            return all(results)
        if self.operator == "OR":
            return any(results)
        return not any(results)

    def wanted(self, positive: bool = True) -> Iterator[str]:
        """The strings whose presence counts for an article: those under an even number of NOTs."""
        if self.is_word and positive:
            yield self.text
        if self.operator == "NOT":
            positive = not positive
        for part in self.parts:
            yield from part.wanted(positive)


def parse_query(text: str) -> Query:
    """NOT and `title:` bind first, then AND, then OR."""
    if len(text) > MAX_QUERY:
        raise InputError(f"the query has {len(text):,} characters; the limit is {MAX_QUERY}")
    tokens = _tokens(text)
    if not tokens:
        raise InputError("the query is empty")
    query = _either(tokens, in_title=False, depth=0)
    if tokens:
        raise InputError("the query has a ) that closes nothing")
    return query


def _tokens(text: str) -> deque[str]:
    """Operators may be written in any case, and come out in capitals."""
    tokens: deque[str] = deque()
    for token in _TOKEN.findall(fold(text)):
        capitals = token.upper()
        tokens.append(capitals if capitals in _OPERATORS else token)
    return tokens


def _peek(tokens: deque[str]) -> str:
    return tokens[0] if tokens else _END


def _take(tokens: deque[str], expected: str) -> bool:
    """Remove the next token if it is the expected one."""
    if _peek(tokens) != expected:
        return False
    tokens.popleft()
    return True


def _joined(operator: Literal["AND", "OR"], parts: list[Query]) -> Query:
    if len(parts) == 1:
        return parts[0]
    return Query(operator, parts=tuple(parts))


def _either(tokens: deque[str], in_title: bool, depth: int) -> Query:
    parts = [_both(tokens, in_title, depth)]
    while _take(tokens, "OR"):
        parts.append(_both(tokens, in_title, depth))
    return _joined("OR", parts)


def _both(tokens: deque[str], in_title: bool, depth: int) -> Query:
    parts = [_single(tokens, in_title, depth)]
    while _peek(tokens) not in (_END, ")", "OR"):
        _take(tokens, "AND")  # it may be left out
        parts.append(_single(tokens, in_title, depth))
    return _joined("AND", parts)


def _single(tokens: deque[str], in_title: bool, depth: int) -> Query:
    if depth > _MAX_DEPTH:
        raise InputError(f"the query is nested deeper than the limit of {_MAX_DEPTH}")
    if _take(tokens, "NOT"):
        negated = _single(tokens, in_title, depth + 1)
        return Query("NOT", parts=(negated,))
    if _take(tokens, "title:"):
        return _single(tokens, in_title=True, depth=depth + 1)
    if _take(tokens, "("):
        inner = _either(tokens, in_title, depth + 1)
        if not _take(tokens, ")"):
            raise InputError("the query has a ( that is never closed")
        return inner
    token = _peek(tokens)
    if token in _NOT_WORDS:
        place = "at its end" if token == _END else f"at {token}"
        raise InputError(f"the query lacks a word {place}; write it like: 大店法 AND (改正 OR 施行) NOT title:市長")
    return Query.word(tokens.popleft().strip('"'), "title" if in_title else "text")
