"""Brackets that are fixed by rule. The gold has no digits and few dates, so the model cannot learn these."""

from collections.abc import Iterator
from dataclasses import replace

from ....lexicon.brackets import Span
from ....lexicon.dictionary import look_up
from ...compound import Compound

_ERAS = frozenset("明治 大正 昭和 平成 令和 西暦 紀元前".split())


def _brackets(compound: Compound) -> Iterator[Span]:
    words, texts = compound.words, [compound.text[word.start : word.end] for word in compound.words]
    for at, word in enumerate(words):
        if word.category != "num":
            continue
        before, start = texts[at - 1] if at else "", words[at - 1].start
        if before.isascii() and before.isalpha() and texts[at].isascii():
            yield start, word.end  # G7
        elif at + 1 < len(words) and words[at + 1].category == "num-sfix":
            end, dated = words[at + 1].end, before in _ERAS and texts[at + 1] in ("年", "年度")
            if before == "第":
                yield from ((start, word.end), (start, end))  # [[第 2] 次]
            elif dated:
                yield from ((word.start, end), (start, end))  # [平成 [12 年]]
            elif (
                texts[at][0].isascii() or texts[at + 1] in ("年", "月", "日") or not look_up(texts[at] + texts[at + 1])
            ):
                yield word.start, end  # [100億 円], but 九段 and 一円 are words


def with_templates(compound: Compound) -> Compound:
    """The user's own pins come first, then templates from the left: in 5GB10, GB goes with the 5."""
    for span in _brackets(compound):
        if compound.allows_phrase(*span):
            compound = replace(compound, pinned=compound.pinned | {span})
    return compound
