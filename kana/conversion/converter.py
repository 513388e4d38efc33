"""The way in: kana to compounds."""

import threading
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, replace
from functools import cached_property, partial
from itertools import islice
from typing import Any, Literal, get_args

from ...core.aliases import Progress, StrPath
from ...core.chars import fold
from ...core.errors import InputError
from ...core.notes import remark
from ...index.evidence import WHOLE, EvidenceSource, blaming_damage, check_source
from ...lexicon.dictionary import look_up
from ...lexicon.kanji import can_be_read
from ...lexicon.script import checked_kana, hiragana, katakana, user_readings
from ...lexicon.thesaurus import Thesaurus
from ...scanner.analyzer import Analyzer
from ...scanner.tree import Tree
from .bigrams import Bigrams
from .building import open_table
from .derivative import MAX_LEVELS, Grammar
from .lattice import ConversionLattice
from .lessons import WANTED, WRONG, Lesson, LessonStore, Verdict, read_lessons, with_added
from .marks import KanaWord, Longest, Marks, Pointers, Words, spelling
from .teaching import aligned, taught_search, words_of

ConversionMethod = Literal["corpus", "marks", "pointers", "longest", "derivative"]
Search = Callable[[str, int], Sequence[tuple[Words, float | None]]]

MAX_TOP = 100

_LOOKED_UP = 3  # candidates
_ATTESTED = 1.2  # a gain in score, fitted to the train files
_ODD_SHOWN = 5  # lessons that a warning names
_SEARCHES = {"marks": Marks, "pointers": Pointers, "longest": Longest}


@dataclass(frozen=True, slots=True)
class Candidate:
    """One conversion.

    `text` is the compound, `words` are its words, and `readings` their hiragana. A higher `score` is better; it is
    None for what was `taught`, and under marks and its baselines. `tree` is there if trees were asked for.

    >>> from fukugo import Candidate
    >>> print(Candidate("交換機", ("交換", "機"), ("こうかん", "き")))
    交換機
    """

    text: str
    words: tuple[str, ...]
    readings: tuple[str, ...]
    score: float | None = None
    taught: bool = False
    tree: Tree | None = None

    def __str__(self) -> str:
        return self.text


@dataclass(frozen=True, slots=True)
class _Taught:
    """What one state of the lessons makes of a converter."""

    stored: tuple[Lesson, ...]
    by_reading: dict[str, list[Lesson]]  # the newest first
    search: Search


def _is_common_noun(text: str) -> bool:
    entry = look_up(text)
    return entry is not None and any("普通名詞" in pos for pos in entry.pos)


def _attested_first(
    lattice: ConversionLattice, corpus: EvidenceSource | None, kana: str, count: int
) -> list[tuple[Words, float]]:
    """A spelling that the corpus or the dictionary has whole gains: the table knows only its pairs."""
    found = lattice.candidates(kana, max(count, _LOOKED_UP))
    alone = [0] * len(found)
    if corpus and found:
        with blaming_damage(corpus):
            alone = corpus.evidence().count([spelling(words) for words, _ in found])[:, WHOLE].tolist()
    scored: list[tuple[Words, float]] = []
    for (words, score), uses in zip(found, alone, strict=True):
        # The dictionary does not speak for a spelling that the corpus has passed over for another.
        is_listed = (uses > 0 or not any(alone)) and _is_common_noun(spelling(words))
        scored.append((words, score + _ATTESTED * (uses > 0) + _ATTESTED * is_listed))
    return sorted(scored, key=lambda candidate: -candidate[1])[:count]


class Converter:
    """Converts hiragana or katakana to compound nouns. It can be shared by threads and sent to other processes.

    `evidence` is the corpus whose usage counts, beside the dictionary's. `method` is "corpus", or one of the papers':
    "marks", its baselines "pointers" and "longest", or "derivative". `lessons` is the file that keeps what is taught;
    with none, lessons last as long as this object. `user_words` is a word file whose readings count. `levels` is how
    far the derivative grammar generalises in the `thesaurus`. The first use of a corpus counts its words into the
    cache, with `jobs` processes, and tells `progress` how far it is.

    >>> from fukugo import Converter
    >>> converter = Converter()
    >>> converter.convert("けいざいたいさく")[0].words
    ('経済', '対策')
    >>> converter.teach("こうかんき", "交換|器")
    >>> print(converter.convert("こうかんき")[0])
    交換器
    """

    def __init__(
        self,
        evidence: EvidenceSource | None = None,
        *,
        method: ConversionMethod = "corpus",
        lessons: StrPath | None = None,
        user_words: StrPath | None = None,
        thesaurus: StrPath | None = None,
        levels: int = MAX_LEVELS,
        jobs: int | None = 1,
        progress: Progress | None = None,
    ) -> None:
        check_source(evidence)
        if method not in get_args(ConversionMethod):
            raise InputError(f"unknown method {method!r}; use one of {', '.join(get_args(ConversionMethod))}")
        if not 0 <= levels <= MAX_LEVELS:
            raise InputError(f"levels must be from 0 to {MAX_LEVELS}")
        self.evidence, self.method = evidence, method
        self._options = {"method": method, "user_words": user_words, "thesaurus": thesaurus, "levels": levels}
        self._store, self._lock = LessonStore(lessons), threading.Lock()
        self._own_words = [(KanaWord(text, reading),) for text, reading in user_readings(user_words).items()]
        classes = Thesaurus.from_file(thesaurus)
        table = open_table(evidence, jobs, progress)
        self._grammar = Grammar(table, classes, levels)
        self._bigrams = Bigrams(table, self._grammar)
        self._taught: _Taught | None = None

    def __reduce__(self) -> tuple[Any, ...]:
        return partial(Converter, self.evidence, **self._options), (), {"_store": self._store}

    def convert(self, kana: str, *, top: int = 1, trees: bool = False) -> list[Candidate]:
        """Up to `top` candidates, best first. With `trees` each is also analysed, which takes far longer."""
        if not 1 <= top <= MAX_TOP:
            raise InputError(f"top must be from 1 to {MAX_TOP}")
        reading = checked_kana(kana)
        taught = self._current()
        found: dict[str, Candidate] = {}
        refused: set[str] = set()
        for lesson in taught.by_reading.get(reading, []):
            if lesson.verdict == WANTED:
                found[lesson.text] = Candidate(lesson.text, lesson.words, lesson.readings, taught=True)
            elif lesson.verdict == WRONG:
                refused.add(lesson.text)
        for words, score in taught.search(reading, top + len(refused)):
            text = spelling(words)
            if text not in found and text not in refused:
                readings = tuple(hiragana(word.reading) for word in words)
                found[text] = Candidate(text, tuple(word.text for word in words), readings, score)
        if not found:
            raise InputError(f"{kana.strip()} has no conversion by the {self.method} method; teach it one")
        best = list(found.values())[:top]
        return self._with_trees(best) if trees else best

    def teach(self, kana: str, compound: str, verdict: Verdict = 1) -> None:
        """1: this is wanted; 0: good Japanese, but not wanted; -1: wrong. `|` may part the compound's words."""
        self._add([Lesson.from_text(kana, compound, verdict=verdict)])

    def learn(self, file: StrPath, *, encoding: str | None = None) -> int:
        """Teach every pair of a file, or none if a line is bad. Gives their number."""
        lessons = read_lessons(file, encoding)
        self._add(lessons)
        return len(lessons)

    def forget(self, text: str) -> int:
        """Drop the lessons that have this reading or this spelling. Gives their number."""
        with self._lock:
            return self._store.forget(text)

    def lessons(self) -> tuple[Lesson, ...]:
        """What has been taught, the oldest first."""
        with self._lock:
            return self._store.current()

    def _add(self, lessons: Iterable[Lesson]) -> None:
        new = [aligned(lesson, self._bigrams) for lesson in lessons]
        odd = [one for one in new if one.verdict != WRONG and not can_be_read(fold(one.text), katakana(one.kana))]
        if odd:
            shown = ", ".join(f"{lesson.text} as {lesson.kana}" for lesson in odd[:_ODD_SHOWN])
            more = f", and {len(odd) - _ODD_SHOWN:,} more" if len(odd) > _ODD_SHOWN else ""
            remark(f"Learned, but the dictionary cannot read {shown}{more}. If that is a slip, forget the lesson.")
        with self._lock:
            self._store.change(lambda old: with_added(old, new))

    @cached_property
    def _analyzer(self) -> Analyzer:
        return Analyzer(self.evidence, user_words=self._options["user_words"])

    def _with_trees(self, candidates: Sequence[Candidate]) -> list[Candidate]:
        """A taught spelling may be one that has no tree, such as NHK."""
        results = self._analyzer.analyze_all(candidate.text for candidate in candidates)
        return [
            candidate if isinstance(result, InputError) else replace(candidate, tree=result.tree)
            for candidate, result in zip(candidates, results, strict=True)
        ]

    def _current(self) -> _Taught:
        """Made again whenever the lessons have changed, in this process or another."""
        with self._lock:
            stored = self._store.current()
            if self._taught is None or self._taught.stored is not stored:
                lessons = [aligned(lesson, self._bigrams) for lesson in with_added((), stored)]
                by_reading: dict[str, list[Lesson]] = {}
                for lesson in reversed(lessons):
                    by_reading.setdefault(katakana(lesson.kana), []).append(lesson)
                self._taught = _Taught(stored, by_reading, self._search(lessons))
            return self._taught

    def _search(self, lessons: Sequence[Lesson]) -> Search:
        if self.method == "derivative":
            return self._grammar.candidates
        if self.method == "corpus":
            wanted = (words_of(lesson) for lesson in lessons if lesson.verdict == WANTED)
            lattice = ConversionLattice(self._bigrams, [*self._own_words, *wanted])
            return partial(_attested_first, lattice, self.evidence)
        search = taught_search(_SEARCHES[self.method], self._bigrams, lessons, self._own_words)
        return lambda kana, count: [(words, None) for words in islice(search.candidates(kana), count)]
