"""The way in: short forms to full forms."""

import threading
from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass
from functools import partial
from itertools import chain, islice
from typing import Any, Literal, get_args

from ...core.aliases import Progress
from ...core.chars import fold
from ...core.checks import check_text
from ...core.errors import InputError
from ...core.workers import Team, chunks
from ...index.evidence import NO_EVIDENCE, EvidenceSource, blaming_damage, check_source
from ...index.examples import Example, block_examples
from ...lexicon.dictionary import can_list_entries, look_up
from .alignment import is_subsequence
from .candidates import FullForm, Sources
from .features import describe
from .groups import listed_full_forms, synonym_groups
from .mining import likely_shorts, possible_shorts
from .notes import LONGEST_FULL, Place, read_notes
from .ranking import shipped_ranking

ExpansionSource = Literal["dictionary"]

SURE = 0.5  # an answer below this probability is not a good one
_SURE_TO_MERGE = 0.7  # for one that is not defined; a wrong merger would cost a glossary an entry
MAX_SHORT = 30

# A fifth of the strings that the model was fitted to are abbreviations. Of what a person asks, half is taken to be.
_SIFTED, _ASKED = 1.0, 4.0
_LEAST = 0.001  # a less likely candidate is not listed
_DIGITS = 4
_DICTIONARY_TRUST = 0.9  # the share of the probability that goes to the full forms in the short form's synonym group
_IN_CORPUS, _NOT_IN_CORPUS = 0.1, 0.01  # the least weight of one of those
_SENTENCES_READ = 30
_SHORTS_TRIED = 6
_CHUNK, _CHUNKS_FOR_A_POOL = 10, 15  # short forms for a worker at a time; fewer are done before a pool has started


@dataclass(frozen=True, slots=True)
class Expansion:
    """A `full` form of `short`, with the `probability` that it is what the corpus means.

    `alignment` has the place in `full` of each character of `short`; it is empty where they share none (AI, 人工知能).
    `example` is a sentence, which defines the short form if the corpus has such a one. `reasons` are in words.

    >>> from fukugo import DirectScan, Expander
    >>> best = Expander(DirectScan.sample()).expand("大店法")[0]
    >>> best.full, best.alignment
    ('大規模小売店舗法', (0, 5, 7))
    """

    short: str
    full: str
    probability: float
    alignment: tuple[int, ...] = ()
    example: Example | None = None
    reasons: tuple[str, ...] = ()


class Expander:
    """Finds what abbreviations stand for in the corpus `evidence`. It can be shared by threads, and sent to
    other processes.

    The dictionary's synonym groups are one more source, unless `without` has "dictionary". The first use reads the
    whole corpus for definitions, with `jobs` processes or the workers of the Dask `scheduler`; it tells
    `progress` how far it is, and keeps the result in the cache.

    >>> from fukugo import Article, DirectScan, Expander
    >>> corpus = DirectScan([Article("湖沼保全協会（湖保協）が発足した。湖保協は調査を始める。")])
    >>> Expander(corpus).expand("湖保協")[0].full
    '湖沼保全協会'
    """

    def __init__(
        self,
        evidence: EvidenceSource | None = None,
        *,
        without: Collection[ExpansionSource] = (),
        progress: Progress | None = None,
        jobs: int | None = 1,
        scheduler: str | None = None,
    ) -> None:
        check_source(evidence)
        if not set(without) <= set(get_args(ExpansionSource)):
            raise InputError("the only source that can be turned off is dictionary")
        self.evidence = evidence
        self._uses_dictionary = "dictionary" not in without
        self._progress = progress
        self._workers = jobs, scheduler
        self._lock = threading.Lock()
        self._opened: Sources | None = None

    def __reduce__(self) -> tuple[Any, ...]:
        return partial(Expander, self.evidence, without=() if self._uses_dictionary else ("dictionary",)), ()

    def expand(self, short: str, *, top: int = 5, explain: bool = True) -> list[Expansion]:
        """The `top` likeliest full forms of `short`, best first. Their probabilities leave room for "none of these".

        Without `explain` they have no example and no reasons, which is quicker.
        """
        return self._expand(short, top, explain, _ASKED)

    def _expand(self, short: str, top: int, explain: bool, prior_odds: float) -> list[Expansion]:
        typed = short.strip()
        key = fold(typed)
        check_text(key, "short form", MAX_SHORT)
        if top < 1:
            raise InputError("top must be 1 or more")
        with blaming_damage(self.evidence):
            listed = listed_full_forms(key, self._progress) if self._uses_dictionary else []
            found: list[Expansion] = []
            for candidate, probability in islice(self._ranked(key, listed, prior_odds), top):
                places = candidate.alignment.places if candidate.alignment else ()
                example = self._example(key, candidate.text) if explain else None
                reasons = tuple(self._reasons(key, candidate, listed)) if explain else ()
                found.append(Expansion(typed, candidate.text, round(probability, _DIGITS), places, example, reasons))
            return found

    def forms(self, word: str) -> list[str]:
        """The other names of a word that the corpus makes sure: its full form, and the short forms of either."""
        word = fold(word).strip()
        if not 1 < len(word) <= LONGEST_FULL:
            return []
        with blaming_damage(self.evidence):
            own = best_full_form(self, word)
            full = own.full if own else word
            shorts = possible_shorts(full, sources_of(self))[:_SHORTS_TRIED]
            sure = [found.short for short in shorts if (found := best_full_form(self, short)) and found.full == full]
        return [form for form in (full, *sure) if form != word]

    def _ranked(self, short: str, listed: list[str], prior_odds: float) -> list[tuple[FullForm, float]]:
        sources, ranking = sources_of(self), shipped_ranking()
        every = sources.candidates(short, listed)
        candidates, rows = describe(short, every, sources, ranking.habits)
        chances = dict(zip(candidates, ranking.scorer.probabilities(rows, prior_odds).tolist(), strict=True))
        if synonyms := [candidate for candidate in every if candidate.text in listed]:
            used = {candidate for candidate, row in zip(candidates, rows, strict=True) if row["full anywhere"]}
            weights = {c: chances.get(c, 0) + (_IN_CORPUS if c in used else _NOT_IN_CORPUS) for c in synonyms}
            # What the corpus itself defines otherwise, it means otherwise.
            defined = sum(chances[c] for c, row in zip(candidates, rows, strict=True) if row["ends a definition"])
            trust = _DICTIONARY_TRUST * (1 - defined)
            chances = {candidate: chance * (1 - trust) for candidate, chance in chances.items()}
            for candidate, weight in weights.items():
                chances[candidate] = chances.get(candidate, 0) + trust * weight / sum(weights.values())
        ranked = sorted(chances.items(), key=lambda item: (-item[1], item[0].text))
        return [(candidate, chance) for candidate, chance in ranked if chance >= _LEAST]

    def _sentences(self, place: Place, text: str) -> list[Example]:
        segment = sources_of(self).evidence.segments[place.segment]
        return list(islice(block_examples(segment, place.block, text), _SENTENCES_READ))

    def _example(self, short: str, full: str) -> Example | None:
        sources = sources_of(self)
        for definition in sources.notes.definitions.get(short, ()):
            if definition.full.endswith(full):
                for example in self._sentences(definition.place, full):
                    if short in fold(example.before + example.after):
                        return example
        if full in sources.notes.phrases:
            _, place = sources.notes.phrases[full]
            examples = self._sentences(place, full)
        else:
            examples = sources.evidence.run_examples(full, 1) or sources.evidence.run_examples(full, 1, whole=False)
        return examples[0] if examples else None

    def _reasons(self, short: str, candidate: FullForm, listed: list[str]) -> Iterator[str]:
        sources, full = sources_of(self), candidate.text
        defined = sum(d.count for d in sources.notes.definitions.get(short, ()) if d.full.endswith(full))
        if defined:
            yield f"the corpus defines it so {_times(defined)}"
        if full in listed:
            yield "the dictionary has the two as synonyms"
        _, _, _, uses = sources.evidence.count([full])[0].tolist()
        uses = uses or sources.notes.phrases.get(full, (0, None))[0]
        if uses:
            yield f"the corpus has the full form {_times(uses)}"
        own, other = sources.evidence.blocks_of([short, full])
        if shared := len(own & other):
            yield f"the two stand near each other in {shared:,} of the {len(own):,} stretches of text with {short}"


def sources_of(expander: Expander) -> Sources:
    with expander._lock:
        if expander._opened is None:
            evidence = expander.evidence.evidence() if expander.evidence else NO_EVIDENCE
            expander._opened = Sources(evidence, read_notes(expander.evidence, expander._progress, *expander._workers))
        return expander._opened


def warm_up(expander: Expander) -> None:
    """Do the slow work of a first use."""
    with blaming_damage(expander.evidence):
        sources_of(expander)
    if expander._uses_dictionary and can_list_entries():
        synonym_groups(expander._progress)


def best_full_form(expander: Expander, short: str) -> Expansion | None:
    """The answer, if it is a good one, for a word that nobody has said is an abbreviation."""
    if len(short) > MAX_SHORT:
        return None
    # A coined word that the corpus puts in brackets beside its own characters is offered as an abbreviation.
    definitions = sources_of(expander).notes.definitions.get(short, ())
    is_offered = any(is_subsequence(short, definition.full) for definition in definitions) and not look_up(short)
    found = expander._expand(short, 1, False, _ASKED if is_offered else _SIFTED)
    return found[0] if found and found[0].probability >= SURE else None


def _best_full_forms(expander: Expander, shorts: Sequence[str]) -> list[Expansion]:
    return [best for short in shorts if (best := best_full_form(expander, short))]


def best_full_forms(team: Team[Expander], shorts: Sequence[str], progress: Progress | None) -> Iterator[Expansion]:
    """The good answers, in the order of their short forms."""
    parts = list(chunks(shorts, _CHUNK))
    return chain.from_iterable(team.map(_best_full_forms, parts, progress, fewest=_CHUNKS_FOR_A_POOL))


def abbreviations_among(team: Team[Expander], texts: Collection[str], progress: Progress | None) -> dict[str, str]:
    """The full form of each sure abbreviation that is one of the texts, or stands for one."""
    among, sources = set(texts), sources_of(team.shared)
    shorts = likely_shorts(sources, 1, among=among)[: len(among) // 2 + _SHORTS_TRIED]
    found: dict[str, str] = {}
    for best in best_full_forms(team, shorts, progress):
        least = SURE if best.short in sources.notes.definitions else _SURE_TO_MERGE
        if best.probability >= least and not among.isdisjoint((best.short, best.full)):
            found[best.short] = best.full
    return found


def _times(count: int) -> str:
    return "once" if count == 1 else f"{count:,} times"
