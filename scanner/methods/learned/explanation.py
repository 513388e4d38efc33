"""Why the model chose a bracket: each kind of evidence is taken away in turn, and what moves the answer is told."""

from collections.abc import Callable, Collection, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from itertools import islice

import numpy as np

from ....core.chars import fold
from ....index.evidence import ANYWHERE, FINISH, START, WHOLE, Evidence
from ....lexicon.dictionary import look_up, units
from ...tree import Analysis, Dependency, Tree
from ..base import EXAMPLES, own_cost, sample
from .calibration import log_odds
from .parsed import Parsed
from .tags import TAGS, tag_of
from .vocabulary import Vocabulary

Chances = Mapping[tuple[int, ...], float]

_CORPUS_GROUPS = ("parts", "heads", "matchers", "usage")
_GROUPS = (*_CORPUS_GROUPS, "dictionary", "words", "speech")
_NOTICEABLE = 0.25  # in log odds
_MOST_REASONS = 3
_RIVALS = 49


def _spans(tree: Tree) -> dict[tuple[int, int], str]:
    return {(part.start, part.end): fold(part.text) for _, *parts in tree.phrases() for part in parts}


def _pairs(tree: Tree) -> dict[tuple[str, str], None]:
    return {(fold(left.head.text), fold(right.head.text)): None for _, left, right in tree.phrases()}


def _times(count: int) -> str:
    return "once" if count == 1 else f"{count:,} times"


@dataclass(frozen=True)
class _Contest:
    """A bracket against the best tree without it. Each method states the facts that one group of features holds."""

    phrase: Tree
    tree: Tree
    rival: Tree
    evidence: Evidence
    vocabulary: Vocabulary

    def _strings(self) -> list[str]:
        ours = _spans(self.tree)
        theirs = [text for span, text in _spans(self.rival).items() if span not in ours and len(text) > 1]
        return [fold(self.phrase.text), *theirs[:2]]

    def _head_pairs(self) -> list[tuple[str, str]]:
        ours, theirs = _pairs(self.tree), _pairs(self.rival)
        return [pair for pair in ours if pair not in theirs][:2] + [pair for pair in theirs if pair not in ours][:2]

    def _words(self) -> list[str]:
        return list(dict.fromkeys(word for pair in self._head_pairs() for word in pair))[:4]

    def _count(self, text: str) -> list[int]:
        return self.evidence.count([text])[0].tolist()

    def parts(self) -> Iterator[str]:
        own = self._count(fold(self.tree.text))[ANYWHERE]
        for text in self._strings():
            counts = self._count(text)
            inside = max(counts[ANYWHERE] - counts[WHOLE] - own, 0)
            yield f"{text} stands alone {_times(counts[WHOLE])} and in other compounds {_times(inside)}"

    def heads(self) -> Iterator[str]:
        return (f"{x} comes right before {y} {_times(self._count(x + y)[ANYWHERE])}" for x, y in self._head_pairs())

    def matchers(self) -> Iterator[str]:
        for x, y in self._head_pairs():
            count = sum(match.count for match in self.evidence.linked_matches(x, y))
            yield f"matchers link {x} and {y} {_times(count)}"

    def usage(self) -> Iterator[str]:
        for word in self._words():
            counts = self._count(word)
            opens, ends = (_times(counts[place] - counts[WHOLE]) for place in (START, FINISH))
            yield f"{word} opens a compound {opens} and ends one {ends}"

    def dictionary(self) -> Iterator[str]:
        return (f"the dictionary {'has' if look_up(text) else 'lacks'} {text}" for text in self._strings())

    def words(self) -> Iterator[str]:
        for word in self._words():
            like = self.vocabulary.neighbours(word, 2)
            yield f"{word} is used like {' and '.join(like)}" if like else f"{word} is new to the model"

    def speech(self) -> Iterator[str]:
        tags = ((word, TAGS[tag_of(units(word).short[-1].pos)]) for word in self._words())
        yield "parts of speech: " + ", ".join(f"{word} {tag}" for word, tag in tags)


def _reasons(contest: _Contest, chances: Mapping[str, float], chance: float) -> Iterator[str]:
    effects = {name: float(np.diff(log_odds(np.array([without, chance])))[0]) for name, without in chances.items()}
    noticed = sorted((name for name in effects if abs(effects[name]) >= _NOTICEABLE), key=lambda n: -abs(effects[n]))
    yield f"chosen over {contest.rival}"
    for name in noticed[:_MOST_REASONS]:
        facts: Iterable[str] = getattr(contest, name)()
        side = "for" if effects[name] > 0 else "against"
        yield f"{side} it ({chances[name]:.2f} without this): {'; '.join(facts)}"
    if not contest.evidence.characters:
        yield "no corpus was given, so the dictionary and the model decided"
    elif not any(effects[name] >= _NOTICEABLE for name in _CORPUS_GROUPS):
        yield "the corpus gave no evidence for this bracket; the dictionary and the model decided"


def _explain_brackets(
    tree: Tree,
    rivals: Sequence[Tree],
    pinned: Collection[tuple[int, int]],
    chances: Callable[..., Chances],
    evidence: Evidence,
    vocabulary: Vocabulary,
) -> tuple[Dependency, ...]:
    full, without = chances(), {name: chances(name) for name in _GROUPS}
    dependencies: list[Dependency] = []
    for phrase, left, right in tree.phrases():
        span = phrase.start, phrase.end
        rival = next((rival for rival in rivals if span not in _spans(rival)), None)
        if phrase is tree:
            reasons = ("the last join, which follows from its parts",)
        elif span in pinned:
            reasons = ("fixed by the word file, or by a template for numbers and dates",)
        elif rival is None:
            reasons = ("every likely tree has this bracket",)
        else:
            contest = _Contest(phrase, tree, rival, evidence, vocabulary)
            reasons = tuple(_reasons(contest, {name: without[name][span] for name in _GROUPS}, full[span]))
        matches = tuple(evidence.linked_matches(fold(left.head.text), fold(right.head.text)))
        alone = [] if phrase is tree else evidence.run_examples(fold(phrase.text), EXAMPLES - bool(matches))
        examples = (*alone, *sample(evidence, matches))[:EXAMPLES]
        cost = own_cost(phrase, left, right)
        dependencies.append(Dependency(phrase, left.head.text, right.head.text, cost, matches, examples, reasons))
    return tuple(dependencies)


def explained(analysis: Analysis, parsed: Parsed) -> Analysis:
    """For a batch of one compound."""
    lattice, evidence = parsed.lattice, parsed.evidence
    (compound,) = lattice.compounds
    spans = [tuple(compound.offsets[at] for at in lattice.bounds(span)) for span in lattice.spans_of(0)]

    def chances(*without: str) -> Chances:
        return dict(zip(spans, parsed.weigh(without).chances.tolist(), strict=True))

    rivals = [parse.tree for parse in islice(parsed.runners_up(0), _RIVALS)]
    pinned = {(compound.offsets[start], compound.offsets[end]) for start, end in compound.pinned}
    dependencies = _explain_brackets(analysis.tree, rivals, pinned, chances, evidence, parsed.model.encoding.vocabulary)
    words = (
        replace(word, examples=tuple(evidence.run_examples(word.word, EXAMPLES, whole=word.rule != "model")))
        for word in analysis.found_words
    )
    return replace(analysis, dependencies=dependencies, found_words=tuple(words))
