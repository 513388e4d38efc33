"""Why a bracket was chosen: what the corpus and the dictionary say of it, beside the bracket that it beat.

Each fact is put on the side that it speaks for. A fact that is about the same on both sides is left out.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import islice

from ....core.arrays import keys_of
from ....core.chars import fold
from ....index.evidence import ANYWHERE, WHOLE, Evidence, Match
from ....lexicon.brackets import Span, crosses
from ....lexicon.dictionary import look_up
from ...tree import Analysis, Dependency, Parse, Tree, head_unit, is_affix
from ..base import EXAMPLES, own_cost, sample
from .parsed import Parsed
from .tallies import GENERAL_COUNTS, StringCounts

_RIVALS = 50  # trees that are looked through
_LIKELY = 0.02  # a tree with other words is worth naming from this probability up
_CLEAR = 2  # one count speaks against another from so many times its size
_CLEAR_IN_GENERAL = 4
_FEWEST_LINKS = 2  # one match may be a stray
_MOVED = 0.1  # a change of probability that is worth telling


def _times(count: int) -> str:
    return {0: "never", 1: "once"}.get(count, f"{count:,} times")


def _span(tree: Tree) -> Span:
    return tree.start, tree.end


def _linked(evidence: Evidence, left: Tree, right: Tree) -> tuple[Match, ...]:
    """An affix is no word of its own: 投資の家 says nothing of 投資家."""
    if is_affix(left) or is_affix(right):
        return ()
    return tuple(evidence.linked_matches(fold(head_unit(left)), fold(head_unit(right))))


@dataclass(frozen=True)
class _Fact:
    supports: bool
    text: str
    from_corpus: bool = False

    def __str__(self) -> str:
        return f"{'for' if self.supports else 'against'} it: {self.text}"


@dataclass(frozen=True)
class _Contest:
    """A bracket of the best tree, against the `other` bracket that crosses it in a `rival` tree."""

    phrase: Tree
    tree: Tree
    other: Tree
    rival: Tree
    evidence: Evidence
    general: StringCounts

    @property
    def _texts(self) -> tuple[str, str]:
        return fold(self.phrase.text), fold(self.other.text)

    def facts(self) -> list[_Fact]:
        used = [*self._use()] or [*self._general_use()]
        facts = [*used, *self._links(), *self._dictionary()]
        return sorted(facts, key=lambda fact: not fact.supports)

    def _use(self) -> Iterator[_Fact]:
        if not all(map(self.evidence.can_count, self._texts)):
            return
        *counts, own = self.evidence.count([*self._texts, fold(self.tree.text)]).tolist()
        alone = [count[WHOLE] for count in counts]
        inside = [max(count[ANYWHERE] - count[WHOLE] - own[ANYWHERE], 0) for count in counts]
        for verb, (ours, theirs) in (("stands alone", alone), ("is part of other compounds", inside)):
            if max(ours, theirs) >= max(_CLEAR * min(ours, theirs), 1):
                more, less = self._texts if ours > theirs else reversed(self._texts)
                text = f"{more} {verb} {_times(max(ours, theirs))}; {less} {_times(min(ours, theirs))}"
                yield _Fact(ours > theirs, text, from_corpus=True)
                return

    def _general_use(self) -> Iterator[_Fact]:
        ours, theirs = self.general.counts_of(keys_of(self._texts))[:, GENERAL_COUNTS.index("alone")].tolist()
        if max(ours, theirs) >= _CLEAR_IN_GENERAL * max(min(ours, theirs), 1):
            more, less = self._texts if ours > theirs else reversed(self._texts)
            yield _Fact(ours > theirs, f"in general text, {more} stands alone far more often than {less}")

    def _links_only_in(self, tree: Tree, other: Tree) -> list[Match]:
        """The matches of those dependencies of one tree, over the contested stretch, that the other lacks."""
        shared = {(left.end, right.end) for _, left, right in other.phrases()}
        start = min(self.phrase.start, self.other.start)
        end = max(self.phrase.end, self.other.end)
        matches: list[Match] = []
        for _, left, right in tree.phrases():
            if (left.end, right.end) not in shared and start < left.end < end:
                matches += _linked(self.evidence, left, right)
        return sorted(matches, key=lambda match: -match.count)

    def _links(self) -> Iterator[_Fact]:
        ours, theirs = self._links_only_in(self.tree, self.rival), self._links_only_in(self.rival, self.tree)
        for supports, matches, others in ((True, ours, theirs), (False, theirs, ours)):
            total = sum(match.count for match in matches)
            if total >= max(_CLEAR * sum(match.count for match in others), _FEWEST_LINKS):
                best = matches[0]
                same = sum(match.count for match in matches if {match.x, match.y} == {best.x, best.y})
                yield _Fact(
                    supports, f"{best.x} and {best.y} are linked {_times(same)}, as in {best}", from_corpus=True
                )

    def _dictionary(self) -> Iterator[_Fact]:
        ours, theirs = (look_up(text) is not None for text in self._texts)
        if ours != theirs:
            listed, unlisted = self._texts if ours else reversed(self._texts)
            yield _Fact(ours, f"the dictionary has {listed}, and not {unlisted}")


def _strongest_rival(phrase: Tree, tree: Tree, parses: Sequence[Parse]) -> tuple[Tree, Tree] | None:
    """The best tree that a reader could mean and that breaks the bracket, and its smallest part that does."""
    words = [*map(_span, tree.words)]
    for parse in parses:
        rival = parse.tree
        if [*map(_span, rival.words)] != words and (parse.probability or 0) < _LIKELY:
            continue
        parts = [*rival.words, *(inner for inner, _, _ in rival.phrases())]
        if crossing := [part for part in parts if crosses(_span(part), _span(phrase))]:
            return rival, min(crossing, key=lambda part: len(part.text))
    return None


def _reasons(contest: _Contest, is_attested: bool, without_corpus: float | None) -> Iterator[str]:
    facts = contest.facts()
    yield f"chosen over {contest.rival}"
    yield from map(str, facts)
    chance = contest.phrase.probability or 0
    if without_corpus is not None and abs(chance - without_corpus) >= _MOVED:
        yield f"with no corpus its probability would be {without_corpus:.2f}"
    if not contest.evidence.characters:
        yield "no corpus was given, so the dictionary and the model decided"
    elif any(fact.from_corpus and fact.supports for fact in facts):
        return
    elif any(fact.from_corpus for fact in facts):
        yield "the model chose it all the same, by the compounds that it was fitted to"
    elif is_attested:
        yield "the corpus has it, but does not clearly favour it; the dictionary and the model decided"
    else:
        yield "the corpus gave no evidence for this bracket; the dictionary and the model decided"


def explained(analysis: Analysis, parsed: Parsed, without_corpus: Parsed) -> Analysis:
    """For batches of one compound."""
    evidence, tree = parsed.evidence, analysis.tree
    (compound,) = parsed.lattice.compounds
    pinned = {(compound.offsets[start], compound.offsets[end]) for start, end in compound.pinned}
    rivals = list(islice(parsed.runners_up(0), _RIVALS))
    unaided = without_corpus.chances_by_span(0)

    dependencies: list[Dependency] = []
    for phrase, left, right in tree.phrases():
        matches = _linked(evidence, left, right)
        # The whole compound's own sentences say nothing of its tree, so they come only where no match does.
        alone = []
        if phrase is not tree or not matches:
            alone = evidence.run_examples(fold(phrase.text), EXAMPLES - 1 if matches else EXAMPLES)
        examples = (*alone, *sample(evidence, matches))[:EXAMPLES]
        if phrase is tree:
            reasons = ("the last join, which follows from its parts",)
        elif _span(phrase) in pinned:
            reasons = ("fixed by the word file, or by a template for numbers and dates",)
        elif found := _strongest_rival(phrase, tree, rivals):
            rival, other = found
            contest = _Contest(phrase, tree, other, rival, evidence, parsed.model.encoding.tallies.general)
            reasons = tuple(_reasons(contest, bool(examples), unaided.get(_span(phrase))))
        else:
            reasons = ("every likely tree has this bracket",)
        cost = own_cost(phrase, left, right)
        dependencies.append(Dependency(phrase, head_unit(left), head_unit(right), cost, matches, examples, reasons))

    words = (
        replace(word, examples=tuple(evidence.run_examples(word.word, EXAMPLES, whole=word.rule != "model")))
        for word in analysis.found_words
    )
    return replace(analysis, dependencies=tuple(dependencies), found_words=tuple(words))
