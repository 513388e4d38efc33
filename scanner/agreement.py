"""One tree for each string of a text, whether it stands alone or inside a longer compound."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Mapping

from ..core.chars import fold
from ..lexicon.brackets import Bracketing
from .tree import Analysis, Tree

_UNCUT = 0  # in place of the size of a left part
_ALONE = 2  # a string by itself has no neighbours to mislead, so its tree counts so many times


def _cuts(tree: Tree) -> Iterator[tuple[str, int]]:
    """The folded text of each word and phrase, and where its two parts meet."""
    for word in tree.words:
        yield fold(word.text), _UNCUT
    for phrase, left, _ in tree.phrases():
        yield fold(phrase.text), len(fold(left.text))


def _notation(text: str, cut_of: Mapping[str, int]) -> str:
    cut = cut_of[text]
    if cut == _UNCUT:
        return text
    return f"[{_notation(text[:cut], cut_of)} {_notation(text[cut:], cut_of)}]"


def disagreeing(analyses: Iterable[Analysis]) -> dict[str, Bracketing]:
    """The compounds with a part that the others, by probability, cut elsewhere; and the tree that would agree."""
    votes: defaultdict[str, Counter[int]] = defaultdict(Counter)
    cuts: dict[str, list[tuple[str, int]]] = {}
    for analysis in analyses:
        whole = fold(analysis.compound)
        cuts[analysis.compound] = list(_cuts(analysis.tree))
        weight = round(1000 * (analysis.probability or 1))
        for text, cut in cuts[analysis.compound]:
            votes[text][cut] += weight * _ALONE if text == whole else weight
    cut_of = {text: max(counts, key=counts.__getitem__) for text, counts in votes.items()}
    return {
        compound: Bracketing.from_string(_notation(fold(compound), cut_of))
        for compound, own in cuts.items()
        if any(cut_of[text] != cut for text, cut in own)
    }
