"""Search queries: words, "phrases", AND (or a space), OR, NOT, parentheses and `title:`."""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Literal

from ...core.chars import fold
from ...core.errors import InputError

MAX_QUERY = 500
_MAX_DEPTH = 20
_TOKEN = re.compile(r'title:|[()]|"[^"]*"|"|[^\s()"]+')
_OPERATORS = ("AND", "OR", "NOT")
_LOWER = {code: code + 32 for code in range(ord("A"), ord("Z") + 1)}


def searchable(text: str) -> str:
    """Folded, and in lower case, with no change of length."""
    folded = fold(text)
    lower = folded.lower()
    return lower if len(lower) == len(folded) else folded.translate(_LOWER)


@dataclass(frozen=True, slots=True)
class Query:
    operator: Literal["text", "title", "AND", "OR", "NOT"]
    text: str = ""
    parts: tuple["Query", ...] = ()

    def holds(self, title: str, content: str) -> bool:
        """Both must be `searchable`."""
        if not self.parts:
            return self.text in (title if self.operator == "title" else content)
        results = (part.holds(title, content) for part in self.parts)
        return all(results) if self.operator == "AND" else any(results) != (self.operator == "NOT")

    def wanted(self, positive: bool = True) -> Iterator[str]:
        """The strings whose presence counts for an article."""
        if positive and not self.parts:
            yield self.text
        for part in self.parts:
            yield from part.wanted(positive != (self.operator == "NOT"))


def parse_query(text: str) -> Query:
    if len(text) > MAX_QUERY:
        raise InputError(f"the query has {len(text):,} characters; the limit is {MAX_QUERY}")
    tokens = [token.upper() if token.upper() in _OPERATORS else token for token in reversed(_TOKEN.findall(fold(text)))]
    if not tokens:
        raise InputError("the query is empty")
    query = _either(tokens, False, 0)
    if tokens:
        raise InputError("the query has a ) that closes nothing")
    return query


def _either(tokens: list[str], in_title: bool, depth: int) -> Query:
    choices: list[list[Query]] = [[_single(tokens, in_title, depth)]]
    while tokens and tokens[-1] != ")":
        if tokens[-1] in ("AND", "OR") and tokens.pop() == "OR":
            choices.append([])
        choices[-1].append(_single(tokens, in_title, depth))
    parts = [both[0] if len(both) == 1 else Query("AND", parts=tuple(both)) for both in choices]
    return parts[0] if len(parts) == 1 else Query("OR", parts=tuple(parts))


def _single(tokens: list[str], in_title: bool, depth: int) -> Query:
    if depth > _MAX_DEPTH:
        raise InputError(f"the query is nested deeper than the limit of {_MAX_DEPTH}")
    token = tokens.pop() if tokens else ""
    if token == "NOT":
        return Query("NOT", parts=(_single(tokens, in_title, depth + 1),))
    if token == "title:":
        return _single(tokens, True, depth + 1)
    if token == "(":
        inner = _either(tokens, in_title, depth + 1)
        if not tokens:
            raise InputError("the query has a ( that is never closed")
        tokens.pop()
        return inner
    if token in ("", "AND", "OR", ")", '"', '""'):
        place = f"at {token}" if token else "at its end"
        raise InputError(f"the query lacks a word {place}; write it like: 大店法 AND (改正 OR 施行) NOT title:市長")
    return Query("title" if in_title else "text", searchable(token.strip('"')))
