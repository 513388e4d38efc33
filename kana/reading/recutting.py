"""A compound's tree knows its words better than the tokenizer: 番組/制作/業, and not 番組/制/作業."""

from collections.abc import Callable, Sequence
from itertools import accumulate, pairwise

from ...lexicon.dictionary import readings_of
from ...scanner.tree import Analysis
from .words import FROM_RECORD, ReadWord

_SURE = 0.8  # the probability of a tree; below it, its cuts spoil as many readings as they mend


def _is_doubtful_cut(left: ReadWord, right: ReadWord) -> bool:
    """A lone kanji that makes a listed word with the nearest kanji of a longer neighbour."""
    is_lone = (len(left.text) == 1) != (len(right.text) == 1)
    return is_lone and bool(readings_of(left.text[-1] + right.text[0]))


def recut(words: Sequence[ReadWord], analyze: Callable[[str], Analysis | None]) -> list[str]:
    """If the words are one compound, and its tree cuts across some of them: its text, parted there."""
    if not all(word.joins for word in words) or not any(map(_is_doubtful_cut, words, words[1:])):
        return []
    text = "".join(word.text for word in words)
    analysis = analyze(text)
    if analysis is None or (analysis.probability or 0) < _SURE:
        return []
    in_tree = {0, *(word.end for word in analysis.tree.words)}
    edges = accumulate((len(word.text) for word in words), initial=0)
    cuts: list[int] = []
    for word, (start, end) in zip(words, pairwise(edges), strict=True):
        if FROM_RECORD not in word.attributes and not {start, end} <= in_tree:
            cuts += [cut for cut in range(start + 1, end) if cut in in_tree]
    return [text[start:end] for start, end in pairwise([0, *cuts, len(text)])] if cuts else []
