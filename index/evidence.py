"""What a corpus says: the same questions and answers, whether it was indexed or is scanned directly."""

from abc import ABC, abstractmethod
from collections import Counter
from collections.abc import Collection, Iterable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from itertools import chain, islice

import numpy as np

from ..core.aliases import Codes, Counts, Indices, Keys
from ..core.arrays import MAX_RUN, keys_of, ranges, starts_of
from ..core.chars import DOT, fold, to_codes
from ..core.errors import InputError, StoreError
from ..core.packed import trim_mapped
from .examples import Example, delimited_examples, linked_examples, run_examples
from .layout import FORMAT, Layout
from .matchers import INSIDE, Matcher, builtin_matchers
from .segment import Segment
from .strings import Strings
from .suffixes import ANYWHERE as ANYWHERE
from .suffixes import FINISH as FINISH
from .suffixes import PLACES
from .suffixes import START as START
from .suffixes import WHOLE as WHOLE

_FEW_SEGMENTS = 2  # so many fit in memory whole


@dataclass(frozen=True, slots=True)
class Match:
    """How often the corpus has X and Y in one matcher's pattern: `count` times.

    >>> from fukugo import DirectScan
    >>> match = DirectScan.sample().matches("大店法", "施行")[0]
    >>> str(match), match.matcher.relation, match.count
    ('大店法の施行', 'no', 1)
    """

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

    def _each(self) -> Iterator[Segment]:
        for segment in self.segments:
            yield segment
            if len(self.segments) > _FEW_SEGMENTS:
                trim_mapped()

    def matches(self, key: str) -> list[Match]:
        """Every match that has the key as X or as Y, the most frequent first."""
        counts: Counter[tuple[int, str, str]] = Counter()
        for segment in self._each():
            for x, y, count in segment.strings_with(key).inside_matches(key):
                counts[INSIDE, x, y] += count
            for x, number, y, count in segment.links.matches(key):
                counts[number, x, y] += count
        ranked = sorted(counts.items(), key=lambda item: (-item[1], item[0]))
        return [Match(x, self.matchers[number - 1], y, count) for (number, x, y), count in ranked]

    @property
    def format(self) -> int:
        """The oldest among the segments."""
        return min((segment.format for segment in self.segments), default=FORMAT)

    def segment_with(self, fingerprint: bytes) -> Segment:
        """For a worker, which has opened the index by itself."""
        for segment in self.segments:
            if segment.fingerprint == fingerprint:
                return segment
        raise StoreError("the index was changed while this ran; run the command again")

    def can_count(self, text: str) -> bool:
        """Whether the text would be counted as a noun. If not, a count of zero says nothing."""
        layout = Layout(f"{text}の", self.format)
        counted = layout.chains if DOT in text else layout.runs()
        return counted.sizes.tolist() == [len(text)]

    def links(self, x: Keys, y: Keys) -> Iterator[tuple[Indices, Indices, Counts]]:
        """The linked matches of many pairs of word keys at once, as arrays: which pair, matcher number, count."""
        for segment in self._each():
            starts, sizes = segment.links.rows_of(x, y)
            rows = ranges(starts, sizes)
            yield np.repeat(np.arange(len(x)), sizes), segment.links.matchers[rows], segment.links.counts[rows]

    def linked_matches(self, first: str, second: str) -> list[Match]:
        """The matches with a link between two words, in either order."""
        pairs = list(dict.fromkeys([(first, second), (second, first)]))
        counts: Counter[tuple[str, int, str]] = Counter()
        for which, numbers, found in self.links(keys_of([x for x, _ in pairs]), keys_of([y for _, y in pairs])):
            for pair, number, count in zip(which.tolist(), numbers.tolist(), found.tolist(), strict=True):
                x, y = pairs[pair]
                counts[x, number, y] += count
        matches = (Match(x, self.matchers[number - 1], y, count) for (x, number, y), count in counts.items())
        return between(first, second, matches)

    def relations(self, first: str, second: str) -> set[str]:
        """Those of the matchers that link two words, in either order. For one pair this is far quicker than `links`."""
        keys = keys_of([first, second]).tolist()
        numbers = {
            number for segment in self._each() for pair in (keys, keys[::-1]) for number in segment.links.of(*pair)
        }
        return {self.matchers[number - 1].relation for number in numbers}

    def count_prefixes(self, codes: Codes, starts: Indices, lengths: Indices) -> Counts:
        """WHOLE, START, FINISH and ANYWHERE for every prefix of the given stretches of `codes`, shortest first.

        A prefix with ・ is counted among the chains, and any other among the runs.
        """
        counts = np.zeros((int(lengths.sum()), PLACES), np.int64)
        for segment in self._each():
            counts += segment.runs.suffixes.count_prefixes(codes, starts, lengths)
        is_dot = codes == ord(DOT)
        if is_dot.any():
            dots_before = starts_of(is_dot)
            dotted = np.flatnonzero(dots_before[starts + lengths] > dots_before[starts])
            rows = ranges(starts_of(lengths)[dotted], lengths[dotted])
            starts, lengths = starts[dotted], lengths[dotted]
            has_dot = dots_before[ranges(starts + 1, lengths)] > np.repeat(dots_before[starts], lengths)
            for segment in self._each():
                counts[rows[has_dot]] += segment.chains.suffixes.count_prefixes(codes, starts, lengths)[has_dot]
        return counts

    def count(self, texts: Sequence[str]) -> Counts:
        """WHOLE, START, FINISH and ANYWHERE for each text."""
        lengths = np.fromiter(map(len, texts), np.int64, len(texts))
        starts = starts_of(lengths)
        return self.count_prefixes(to_codes("".join(texts)), starts[:-1], lengths)[starts[1:] - 1]

    def runs(self, shortest: int = 1, longest: int = MAX_RUN) -> dict[str, tuple[int, int]]:
        """Each distinct run, with its count and the number of articles that have it."""
        return _listed((segment.runs for segment in self.segments), shortest, longest)

    def chains(self, shortest: int = 1, longest: int = MAX_RUN) -> dict[str, tuple[int, int]]:
        """The same for runs joined by ・."""
        return _listed((segment.chains for segment in self.segments), shortest, longest)

    def holders(self, text: str, most: int) -> dict[str, int]:
        """The `most` frequent runs or chains that have the text in them, with their counts."""
        counts: Counter[str] = Counter()
        for segment in self._each():
            counts.update(segment.strings_with(text).holders(text, most))
        return dict(counts.most_common(most))

    def blocks_of(self, texts: Sequence[str]) -> list[set[tuple[int, int]]]:
        """For each text, the segments and blocks in which it is a whole run or chain."""
        found: list[set[tuple[int, int]]] = [set() for _ in texts]
        for number, segment in enumerate(self._each()):
            for table in (segment.runs, segment.chains):
                for blocks, string in zip(found, table.numbers_of(texts).tolist(), strict=True):
                    if string >= 0:
                        blocks.update((number, block) for block in table.postings.of(string))
        return found

    def examples(self, match: Match, limit: int) -> list[Example]:
        if match.matcher.links:
            found = (linked_examples(segment, match.x, match.matcher, match.y) for segment in self._each())
        else:
            found = (delimited_examples(segment, match.x + match.y) for segment in self.segments)
        return list(islice(chain.from_iterable(found), limit))

    def run_examples(self, text: str, limit: int, *, whole: bool = True) -> list[Example]:
        return list(islice(chain.from_iterable(run_examples(s, text, whole=whole) for s in self._each()), limit))


def uses_alone(evidence: Evidence, texts: Sequence[str]) -> dict[str, int]:
    """How often each text is a whole run or chain."""
    return dict(zip(texts, evidence.count(texts)[:, WHOLE].tolist(), strict=True)) if texts else {}


NO_EVIDENCE = Evidence((), builtin_matchers())


def _listed(tables: Iterable[Strings], shortest: int, longest: int) -> dict[str, tuple[int, int]]:
    found: dict[str, tuple[int, int]] = {}
    for table in tables:
        here = table.listed(shortest, longest)
        for text in here.keys() & found.keys():
            count, articles = here[text]
            earlier_count, earlier_articles = found[text]
            here[text] = count + earlier_count, articles + earlier_articles
        found.update(here)
    return found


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
