"""What a corpus says: the same questions and answers, whether it was indexed or is scanned directly."""

from abc import ABC, abstractmethod
from collections import Counter
from collections.abc import Collection, Iterable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from itertools import chain, islice

import numpy as np

from ..core.aliases import Array
from ..core.arrays import MAX_RUN, keys_of, ranges, starts_of, string_hashes
from ..core.chars import fold, from_codes, to_codes
from ..core.errors import InputError
from .blocks import END
from .examples import Example, delimited_examples, linked_examples, run_examples
from .layout import Layout
from .lookup import inside_facts, linked_facts, pair_ranges
from .matchers import Matcher, builtin_matchers
from .segment import Segment
from .tally import ARTICLES, TOTAL

# Columns of the counts of a string: as a whole run, at a run's start, at its end, and anywhere in one.
WHOLE, START, FINISH, ANYWHERE = range(4)


@dataclass(frozen=True, slots=True)
class Match:
    """How often the corpus has X and Y in one matcher's pattern."""

    x: str
    matcher: Matcher
    y: str
    count: int

    def __str__(self) -> str:
        return self.matcher.phrase(self.x, self.y)


@dataclass(frozen=True)
class Evidence:
    """Counts over some segments. Every text given to it must be folded."""

    segments: tuple[Segment, ...] = ()
    matchers: tuple[Matcher, ...] = ()
    characters: int = 0
    articles: int = 0

    def __add__(self, other: "Evidence") -> "Evidence":
        return Evidence(
            self.segments + other.segments,
            max(self.matchers, other.matchers, key=len),
            self.characters + other.characters,
            self.articles + other.articles,
        )

    def matches(self, key: str) -> list[Match]:
        """Every match that has the key as X or as Y, the most frequent first."""
        counts: Counter[tuple[int, str, str]] = Counter()
        for segment in self.segments:
            for x, number, y, count in chain(inside_facts(segment, key), linked_facts(segment, key)):
                counts[number, x, y] += count
        ranked = sorted(counts.items(), key=lambda item: (-item[1], item[0]))
        return [Match(x, self.matchers[number - 1], y, count) for (number, x, y), count in ranked]

    def links(self, x: Array, y: Array) -> Iterator[tuple[Array, Array, Array]]:
        """The linked matches of many pairs of word keys at once, as arrays: which pair, matcher number, count."""
        for segment in self.segments:
            starts, sizes = pair_ranges(segment, x, y)
            rows = ranges(starts, sizes)
            yield np.repeat(np.arange(len(x)), sizes), segment["pair_matchers"][rows], segment["pair_counts"][rows]

    def linked_matches(self, first: str, second: str) -> list[Match]:
        """The matches with a link between two words, in either order."""
        pairs = list(dict.fromkeys([(first, second), (second, first)]))
        counts: Counter[tuple[int, int]] = Counter()
        for found in self.links(keys_of([x for x, _ in pairs]), keys_of([y for _, y in pairs])):
            for pair, number, count in zip(*(column.tolist() for column in found), strict=True):
                counts[pair, number] += count
        matches = (Match(pairs[p][0], self.matchers[n - 1], pairs[p][1], count) for (p, n), count in counts.items())
        return between(first, second, matches)

    def count_prefixes(self, codes: Array, starts: Array, lengths: Array) -> Array:
        """WHOLE, START, FINISH and ANYWHERE for every prefix of the given stretches of `codes`, shortest first."""
        counts = np.zeros((int(lengths.sum()), 4), np.int64)
        for segment in self.segments:
            counts += segment.suffixes.count_prefixes(codes, starts, lengths)
        return counts

    def count(self, texts: Sequence[str]) -> Array:
        """WHOLE, START, FINISH and ANYWHERE for each text."""
        lengths = np.fromiter(map(len, texts), np.int64, len(texts))
        starts = starts_of(lengths)
        return self.count_prefixes(to_codes("".join(texts)), starts[:-1], lengths)[starts[1:] - 1]

    def runs(self, shortest: int = 1, longest: int = MAX_RUN) -> dict[str, tuple[int, int]]:
        """Each distinct run, with its count and the number of articles that have it."""
        found: dict[str, tuple[int, int]] = {}
        for segment in self.segments:
            starts = segment["run_starts"].astype(np.int64)
            sizes = np.diff(starts)
            kept = np.flatnonzero((sizes > shortest) & (sizes <= longest + 1))
            texts = from_codes(segment["alphabet"][segment["text"][ranges(starts[kept], sizes[kept])]]).split("\0")
            counts, articles = (segment["run_counts"][column, kept].tolist() for column in (TOTAL, ARTICLES))
            here = dict(zip(texts, zip(counts, articles, strict=True), strict=False))
            for run in here.keys() & found.keys():
                here[run] = (here[run][0] + found[run][0], here[run][1] + found[run][1])
            found.update(here)
        return found

    def articles_with(self, runs: Sequence[str]) -> Iterator[tuple[Array, Array]]:
        """Where some runs occur, batch by batch of articles: which run, and which article of the batch."""
        lengths = np.fromiter(map(len, runs), np.int64, len(runs))
        hashes = string_hashes(to_codes("".join(runs)), starts_of(lengths)[:-1], lengths)
        order = np.argsort(hashes)
        for segment in self.segments if runs else ():
            for blocks in segment.text.batches() if segment.has_runs else ():
                layout = Layout("".join(block.text for block in blocks))
                starts, ends = layout.runs()
                here = string_hashes(layout.codes, starts, ends - starts)
                which = order.take(np.searchsorted(hashes[order], here), mode="clip")
                found = hashes[which] == here
                yield which[found], np.searchsorted(layout.find(END), starts[found])

    def examples(self, match: Match, limit: int) -> list[Example]:
        if match.matcher.links:
            found = (linked_examples(segment, match.x, match.matcher, match.y) for segment in self.segments)
        else:
            found = (delimited_examples(segment, match.x + match.y) for segment in self.segments)
        return list(islice(chain.from_iterable(found), limit))

    def run_examples(self, text: str, limit: int, *, whole: bool = True) -> list[Example]:
        return list(islice(chain.from_iterable(run_examples(s, text, whole=whole) for s in self.segments), limit))


NO_EVIDENCE = Evidence((), builtin_matchers())


def between(first: str, second: str, matches: Iterable[Match]) -> list[Match]:
    """Those of the matches that link the two words, in either order; each once."""
    wanted = {(first, second), (second, first)}
    return sorted({m for m in matches if (m.x, m.y) in wanted}, key=lambda m: (-m.count, m.matcher.number, m.x))


class EvidenceSource(ABC):
    """An `Index` or a `DirectScan`."""

    @abstractmethod
    def evidence(self, keys: Collection[str] | None = None) -> Evidence:
        """Counts that are exact for every string that contains one of the keys; with None, for all strings."""

    def check(self) -> None:
        """Raise StoreError if what is stored has been damaged."""
        return None

    def matches(self, word: str, other: str | None = None) -> list[Match]:
        """What the matchers find for a word, or between two words in either order; the most frequent first."""
        keys = [_key(text) for text in (word, other) if text is not None]
        evidence = self.evidence(keys)
        with blaming_damage(self):
            found = [match for key in keys for match in evidence.matches(key)]
        return found if other is None else between(keys[0], keys[1], found)

    def examples(self, match: Match, limit: int = 3) -> list[Example]:
        """The first sentences in which a match occurs."""
        phrases = [match.x + link + match.y for link in match.matcher.links or [""]]
        with blaming_damage(self):
            return self.evidence(phrases).examples(match, limit)


def check_source(evidence: object, *, optional: bool = True) -> None:
    if not isinstance(evidence, EvidenceSource) and not (optional and evidence is None):
        raise InputError(f"evidence must be Index(folder) or DirectScan(corpus), not {type(evidence).__name__}")


@contextmanager
def blaming_damage(source: EvidenceSource | None) -> Iterator[None]:
    """Reading every byte on opening would be too slow, so an index is checked once its numbers have made no sense."""
    try:
        yield
    except (LookupError, ValueError, TypeError, ArithmeticError, MemoryError):
        if source:
            source.check()
        raise


@dataclass(frozen=True)
class Combined(EvidenceSource):
    sources: tuple[EvidenceSource, ...]

    def evidence(self, keys: Collection[str] | None = None) -> Evidence:
        return sum((source.evidence(keys) for source in self.sources), NO_EVIDENCE)

    def check(self) -> None:
        for source in self.sources:
            source.check()


def _key(word: str) -> str:
    key = fold(word).strip()
    if not key:
        raise InputError("the word is empty")
    if len(key) > MAX_RUN:
        raise InputError(f"the word has {len(key)} characters; the limit is {MAX_RUN}")
    return key
