"""All of a corpus's abbreviations and spelling variants."""

import math
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace
from itertools import chain, islice
from typing import Literal, get_args

from ..core.aliases import Progress
from ..core.chars import JAPANESE
from ..core.errors import InputError
from ..core.workers import Team, chunks, stage
from ..index.evidence import Evidence, blaming_damage, uses_alone
from ..index.examples import Example
from ..index.listing import frequent
from ..lexicon.dictionary import is_nominal, units
from .abbreviations.expander import Expander, best_full_forms, sources_of
from .abbreviations.mining import likely_shorts
from .variants import difference, spelling_groups
from .words import is_noun_in

SynonymKind = Literal["abbreviation", "variant"]

_VARIANT_PROBABILITY = 0.95  # set, not fitted: a rule finds these, and a false one is nearly always a name
_LONGEST_VARIANT = 14
_MOST_UNITS = 2  # a longer compound only repeats the variants of its words
_TRIED_FOR_EACH = 3  # short forms that get a closer look, for each synonym that is asked for
_FEWEST_TRIED = 300
_SUPPORT = 0.012  # what the logarithm of the rarer form's count adds to the probability, in the ranking
_CHECKED = 5  # sentences
_CHUNK, _CHUNKS_FOR_A_POOL = 10, 50
_SCREENED = 0.6  # the share of the time by which the short forms have been screened
_NUMERALS = frozenset("0123456789")


@dataclass(frozen=True, slots=True)
class Synonym:
    """`form` is an abbreviation of `standard`, or a rarer spelling of it, as `kind` says, with some `probability`.

    `count` and `standard_count` are of each standing alone, and `example` is a sentence with one of them.

    >>> from fukugo import Article, DirectScan, Expander, find_synonyms
    >>> corpus = DirectScan([Article("光ファイバーと光ファイバーと光ファイバの話。")])
    >>> [(found.form, found.standard) for found in find_synonyms(Expander(corpus), min_count=1)]
    [('光ファイバ', '光ファイバー')]
    """

    form: str
    standard: str
    kind: SynonymKind
    probability: float
    count: int
    standard_count: int
    example: Example | None = None


def _is_noun(text: str) -> bool:
    found = units(f"{text}の")
    *tokens, _ = found.short
    inside_longer = sum(start < token.start < end for start, end in found.long for token in tokens)
    is_short = len(tokens) - inside_longer <= _MOST_UNITS
    return is_short and bool(tokens) and all(is_nominal(token.pos) or token.pos[0] == "補助記号" for token in tokens)


def _variants(evidence: Evidence, min_count: int) -> Iterator[Synonym]:
    parts = chain(*(frequent(evidence, min_count, _LONGEST_VARIANT, chains=chains) for chains in (False, True)))
    counts = {run: count for part in parts for run, count, _ in part.rows() if _NUMERALS.isdisjoint(run)}
    for standard, *others in spelling_groups(counts):
        if not JAPANESE.search(standard) or not _is_noun(standard):
            continue
        for form in others:
            if difference(form, standard) != "case" and _is_noun(form):
                yield Synonym(form, standard, "variant", _VARIANT_PROBABILITY, counts[form], counts[standard])


def _abbreviations(
    team: Team[Expander], top: int | None, min_count: int, progress: Progress | None
) -> Iterator[Synonym]:
    sources = sources_of(team.shared)
    shorts = likely_shorts(sources, min_count, stage(progress, 0, _SCREENED))
    if top:
        shorts = shorts[: max(_TRIED_FOR_EACH * top, _FEWEST_TRIED)]
    expansions = list(best_full_forms(team, shorts, stage(progress, _SCREENED, 1)))
    texts = [text for found in expansions for text in (found.short, found.full)]
    alone = uses_alone(sources.evidence, texts)
    for found in expansions:
        full_count = alone[found.full] or sources.notes.phrases.get(found.full, (0, None))[0]
        yield Synonym(found.short, found.full, "abbreviation", found.probability, alone[found.short], full_count)


def _sureness(synonym: Synonym) -> float:
    return synonym.probability + _SUPPORT * math.log1p(min(synonym.count, synonym.standard_count))


def _as_noun(text: str, evidence: Evidence) -> Example | None:
    """A sentence, if most have it as a noun. 見直 and 取り消 are mostly the stems of verbs."""
    examples = evidence.run_examples(text, _CHECKED)
    good = [example for example in examples if is_noun_in(text, example)]
    return good[0] if 2 * len(good) > len(examples) else None


def _borne_out(expander: Expander, synonyms: Iterable[Synonym]) -> list[Synonym]:
    evidence = sources_of(expander).evidence
    kept: list[Synonym] = []
    for synonym in synonyms:
        if synonym.kind == "abbreviation":
            (found,) = expander.expand(synonym.form, top=1)
            kept.append(replace(synonym, example=found.example))
        elif (example := _as_noun(synonym.form, evidence)) and _as_noun(synonym.standard, evidence):
            kept.append(replace(synonym, example=example))
    return kept


def find_synonyms(
    expander: Expander,
    *,
    top: int | None = 100,
    min_count: int = 2,
    kind: SynonymKind | None = None,
    progress: Progress | None = None,
    jobs: int | None = 1,
    scheduler: str | None = None,
) -> list[Synonym]:
    """The `top` surest abbreviations and spelling variants in the corpus of `expander`; None gives all.

    Each form is used at least `min_count` times. `kind` is "abbreviation" or "variant", for only those.
    `progress` is told the work done and the whole. `jobs` processes share the work, or the workers of the Dask
    `scheduler`.

    >>> from fukugo import DirectScan, Expander, find_synonyms
    >>> found = find_synonyms(Expander(DirectScan.sample()))
    >>> {synonym.form: synonym.standard for synonym in found}["大店法"]
    '大規模小売店舗法'
    """
    if not isinstance(expander, Expander) or expander.evidence is None:
        raise InputError("synonyms come from a corpus: give an Expander that has an Index or a DirectScan")
    if kind is not None and kind not in get_args(SynonymKind):
        raise InputError(f"unknown kind {kind!r}; use abbreviation or variant")
    with blaming_damage(expander.evidence), Team(expander, jobs, scheduler) as team:
        found: list[Synonym] = []
        if kind != "variant":
            found += _abbreviations(team, top, min_count, progress)
        if kind != "abbreviation":
            found += _variants(expander.evidence.evidence(), min_count)
        found.sort(key=lambda synonym: (-_sureness(synonym), synonym.form))
        checked = team.map(_borne_out, chunks(found, _CHUNK), fewest=_CHUNKS_FOR_A_POOL)
        return list(islice(chain.from_iterable(checked), top))
