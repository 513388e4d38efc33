"""The way in: a corpus to the entries of a glossary."""

from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from itertools import accumulate, chain, islice
from typing import Literal, get_args

from ...core.aliases import Progress
from ...core.chars import DOT, fold
from ...core.errors import InputError
from ...core.workers import Team, chunks, stage
from ...index.evidence import ANYWHERE, WHOLE, Evidence, EvidenceSource, blaming_damage, check_source, uses_alone
from ...index.examples import Example
from ...lexicon.dictionary import short_words
from ...scanner.analyzer import Analyzer, evidence_of, user_words_of
from ...scanner.tree import Analysis, Tree
from ..abbreviations.expander import Expander, abbreviations_among
from .contrast import rank_by_contrast
from .flr import rank_by_flr
from .general import GeneralText, shipped_general_text
from .glosses import read_glosses
from .nesting import RankedTerm, count_terms, nested_uses
from .sentences import Sentences
from .shapes import is_name, is_term_shaped

Rank = Literal["contrast", "flr"]

_CHUNK = 200  # candidates that are looked at together
_SPARE = 1.1  # more than are wanted are taken, since some merge with their abbreviations
_MOST_NARROWER = 10
_MOST_HOLDERS = 1000  # the commonest runs that are tried, to show that a term rare by itself is used often enough
# The shares of the time by which the terms are ranked, definitions read, abbreviations found, and uses counted.
_RANKED, _DEFINED, _EXPANDED, _COUNTED = 0.2, 0.3, 0.45, 0.9


@dataclass(frozen=True, slots=True)
class Term:
    """An entry of a glossary, as `find_terms` gives it: the `term`, its `score` and its `tree`.

    `count` and `articles` take in its uses as a constituent of a longer compound, and those of its `variants`; `alone`
    counts it only by itself. `abbreviations` are its short forms, or `full_form` what it is short for. `definition`
    and `example` are sentences of the corpus, and `english` and `reading` what the corpus gives in brackets, if any.
    `broader` and `narrower` are by the trees. `name` is true if it is or holds a proper name. `other_readings` are
    given in an exported glossary where the reading is doubtful; a lone "?" says that it is only a guess.

    >>> from fukugo import Analyzer, Article, DirectScan, find_terms
    >>> corpus = DirectScan([Article("基地局(base station)が増えた。基地局とは、電波を中継する設備をいう。")])
    >>> (term,) = find_terms(Analyzer(corpus))
    >>> term.term, term.count, term.english, term.definition.sentence
    ('基地局', 2, 'base station', '基地局とは、電波を中継する設備をいう。')
    """

    term: str
    score: float
    count: int
    alone: int
    articles: int
    tree: Tree
    reading: str = ""
    variants: tuple[str, ...] = ()
    abbreviations: tuple[str, ...] = ()
    full_form: str = ""
    english: str = ""
    definition: Example | None = None
    example: Example | None = None
    broader: tuple[str, ...] = ()
    narrower: tuple[str, ...] = ()
    name: bool = False
    other_readings: tuple[str, ...] = ()

    @property
    def head(self) -> str:
        return self.tree.head.text


def _filter(analyzer: Analyzer, head: str, part: str, names: bool) -> Callable[[str], bool]:
    known = user_words_of(analyzer).by_text

    def is_wanted(term: str) -> bool:
        if part not in term or term in known or not term.endswith(head) or term == head:
            return False
        if head and len(term) - len(head) not in accumulate(map(len, short_words(term)[0])):
            return False
        return names or not is_name(term)

    return is_wanted


def _frequent_terms(
    ranked: Iterable[RankedTerm], wanted: Callable[[str], bool], analyzer: Analyzer, min_count: int
) -> Iterator[RankedTerm]:
    """Those that are shaped like terms and used often enough, alone or as constituents."""
    evidence = evidence_of(analyzer)
    shaped = (item for item in ranked if all(map(wanted, (item.term, *item.variants))) and is_term_shaped(item.term))
    for some in chunks(shaped, _CHUNK):
        texts = [text for item in some for text in (item.term, *item.variants)]
        counts = dict(zip(texts, evidence.count(texts).tolist(), strict=True))
        alone = {item.term: sum(counts[text][WHOLE] for text in (item.term, *item.variants)) for item in some}
        rare = [term for term in alone if alone[term] < min_count <= counts[term][ANYWHERE]]
        holders = {term: evidence.holders(term, _MOST_HOLDERS) for term in rare}
        spelled = [(run, [term]) for term in rare for run in holders[term]]
        uses: Counter[str] = Counter()
        for run, term, times in nested_uses(analyzer, spelled):
            uses[term] += times * holders[term][run]
        yield from (item for item in some if max(alone[item.term], uses[item.term]) >= min_count)


def _with_sentences(ranked: Sequence[RankedTerm], team: Team[Sentences]) -> list[tuple[RankedTerm, Example | None]]:
    found = team.map(Sentences.best, chunks((item.term for item in ranked), _CHUNK))
    return list(zip(ranked, chain.from_iterable(found), strict=True))


def _best_shown(
    ranked: Iterator[RankedTerm], top: int | None, team: Team[Sentences]
) -> list[tuple[RankedTerm, Example | None]]:
    """The first that some sentence shows to be nouns, and a few to spare."""
    wanted = top and int(_SPARE * top) + _CHUNK // 10
    shown: list[tuple[RankedTerm, Example | None]] = []
    while some := list(islice(ranked, wanted and wanted - len(shown))):
        shown += [pair for pair in _with_sentences(some, team) if pair[1]]
    return shown


def _tree(term: str, result: Analysis | InputError) -> Tree:
    """An acronym is no Japanese compound, and is one word."""
    return result.tree if isinstance(result, Analysis) else Tree(term, 0, len(term))


def _counted(
    chosen: Sequence[tuple[RankedTerm, Example | None]], team: Team[Analyzer], progress: Progress | None
) -> list[Term]:
    counts = zip(*count_terms(team, [(item.term, *item.variants) for item, _ in chosen], progress), strict=True)
    analyses = team.shared.analyze_all(item.term for item, _ in chosen)
    terms: list[Term] = []
    for (item, example), (count, alone, articles), analysis in zip(chosen, counts, analyses, strict=True):
        entry = Term(item.term, round(item.score, 1), count, alone, articles, _tree(item.term, analysis))
        terms.append(replace(entry, variants=item.variants, example=example, name=is_name(item.term)))
    return terms


def _merged(terms: Sequence[Term], full_forms: Mapping[str, str], *, dropping: bool) -> list[Term]:
    """Each with its abbreviations or its full form. With `dropping`, the lower of two such entries goes."""
    shorts: dict[str, list[str]] = {}
    for short, full in full_forms.items():
        shorts.setdefault(full, []).append(short)
    merged: list[Term] = []
    absorbed: set[str] = set()
    for term in terms:
        if dropping and term.term in absorbed:
            continue
        full = full_forms.get(term.term, "")
        others = [short for text in (term.term, *term.variants, full) for short in shorts.get(text, ())]
        others = [short for short in others if short != term.term]
        absorbed |= {full, *others}
        merged.append(replace(term, abbreviations=tuple(others), full_form=full))
    return merged


def _commonest(counts: Mapping[str, Counter[str]], texts: Iterable[str]) -> str:
    found = sum((counts.get(text, Counter()) for text in texts), Counter[str]())
    return max(found, key=found.__getitem__, default="")


def _glossed(terms: Sequence[Term], team: Team[Analyzer], progress: Progress | None) -> Iterator[Term]:
    forms = [(term.term, *term.variants, *term.abbreviations, term.full_form) for term in terms]
    glosses = read_glosses(team, {text for texts in forms for text in texts if text}, progress)
    for term, texts in zip(terms, forms, strict=True):
        definition = next((glosses.definitions[text] for text in texts if text in glosses.definitions), None)
        english = _commonest(glosses.english, texts) or (term.full_form if term.full_form.isascii() else "")
        yield replace(term, definition=definition, english=english, reading=_commonest(glosses.readings, [term.term]))


def _related(terms: Sequence[Term], evidence: Evidence) -> list[Term]:
    """A tree's right part names what the whole is a kind of, if the corpus uses it by itself."""
    texts = list({right.text for term in terms for _, _, right in term.tree.phrases()})
    alone = uses_alone(evidence, texts)
    broader: dict[str, list[str]] = {}
    narrower: dict[str, list[str]] = {}
    for term in terms:
        broader[term.term] = []
        part = term.tree.right if DOT not in term.term else None
        while part:
            if len(part.text) > 1 and part.category != "sfix" and alone[part.text]:
                broader[term.term].append(part.text)
                narrower.setdefault(part.text, []).append(term.term)
            part = part.right
    return [
        replace(term, broader=tuple(broader[term.term]), narrower=tuple(narrower.get(term.term, ())[:_MOST_NARROWER]))
        for term in terms
    ]


def find_terms(
    analyzer: Analyzer,
    *,
    top: int | None = 100,
    head: str = "",
    part: str = "",
    min_count: int = 2,
    progress: Progress | None = None,
    rank: Rank = "contrast",
    against: EvidenceSource | None = None,
    names: bool = True,
    jobs: int | None = 1,
    scheduler: str | None = None,
) -> list[Term]:
    """The `top` terms of the corpus of `analyzer`, best first; None gives all. Its user words are left out.

    `head` is what they must end in, and `part` what they must contain. Each is used at least `min_count` times.
    `rank` is "contrast", with the corpus `against` or else with general text, or Nakagawa's "flr". With `names`
    false, proper names are left out. `progress` is told the work done and the whole. `jobs` processes share the
    work, or the workers of the Dask `scheduler`.

    >>> from fukugo import Analyzer, Article, DirectScan, find_terms
    >>> corpus = DirectScan([Article("育児休業制度と交通安全の話だ。")])
    >>> [term.term for term in find_terms(Analyzer(corpus), head="安全", min_count=1)]
    ['交通安全']
    """
    if not isinstance(analyzer, Analyzer) or analyzer.evidence is None:
        raise InputError("terms come from a corpus: give an Analyzer that has an Index or a DirectScan")
    check_source(against)
    if rank not in get_args(Rank) or (against and rank == "flr"):
        raise InputError("the ranks are contrast, which may have a corpus to contrast with, and flr")
    wanted = _filter(analyzer, fold(head).lstrip("~"), fold(part), names)
    with blaming_damage(analyzer.evidence), Team(analyzer, jobs, scheduler) as team:
        evidence = evidence_of(analyzer)
        with team.sharing(Sentences(analyzer.evidence)) as readers:
            if rank == "flr":
                ranked = rank_by_flr(analyzer, top, wanted, min_count, stage(progress, 0, _RANKED))
                chosen = _with_sentences(ranked, readers)
            else:
                general = GeneralText.from_evidence(against.evidence()) if against else shipped_general_text()
                frequent = _frequent_terms(rank_by_contrast(evidence, general), wanted, analyzer, min_count)
                chosen = _best_shown(frequent, top, readers)
                del frequent  # it holds every frequent run
        reading = stage(progress, _RANKED, _DEFINED)
        expander = Expander(analyzer.evidence, without=["dictionary"], progress=reading, jobs=jobs, scheduler=scheduler)
        with team.sharing(expander) as expanders:
            texts = [item.term for item, _ in chosen]
            full_forms = abbreviations_among(expanders, texts, stage(progress, _DEFINED, _EXPANDED))
        counted = _counted(chosen, team, stage(progress, _EXPANDED, _COUNTED))
        terms = _merged(counted, full_forms, dropping=rank == "contrast")[:top]
        return _related(list(_glossed(terms, team, stage(progress, _COUNTED, 1))), evidence)
