"""Made-up abbreviations for training. Real gold has too few that the dictionary lacks and a corpus shows."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np

from ..core.chars import ALL_KANJI
from ..lexicon.brackets import Bracketing
from ..lexicon.dictionary import look_up
from .gold_trees import GoldItem

_ENDINGS = "法法法協連審委会省庁研銀労組団線大高税"  # what most abbreviations close with
_STEM_AND_SUFFIX = re.compile(r"\[([^\s\[\]]{2}) [^\s\[\]]\]")
_MOST_USES = 5
_NEVER_ALONE = 0.3  # the share that the text has only inside other compounds


@dataclass(frozen=True)
class Coinage:
    """A gold tree with one of its nouns replaced, and a `text` that uses the new word."""

    gold: GoldItem
    text: str


def coinages(items: Sequence[GoldItem], random: np.random.Generator) -> Iterator[Coinage]:
    """One for each tree that has a stem and a suffix, such as [委員 会], beside another word."""
    words = [item.compound[start:end] for item in items for start, end in sorted(item.trees[0].words)]
    nouns = [word for word in words if len(word) == 2 and ALL_KANJI.fullmatch(word)]

    if not nouns:
        return

    def noun() -> str:
        return nouns[random.integers(len(nouns))]

    for item in items:
        notation, *_ = item.notation.split("|")
        found = _STEM_AND_SUFFIX.search(notation)
        if not found or found[0] == notation.strip() or not ALL_KANJI.fullmatch(found[1]):
            continue
        word = noun()[0] + noun()[0] + _ENDINGS[random.integers(len(_ENDINGS))]
        if look_up(word):
            continue
        notation = notation.replace(found[0], word, 1)
        tree = Bracketing.from_string(notation)
        inside = [f"{word}{noun()}", f"{noun()}{word}", f"{word}{noun()}"]
        alone = [] if random.random() < _NEVER_ALONE else [word] * int(random.integers(1, _MOST_USES + 1))
        uses = alone + inside[: random.integers(len(inside))] if alone else inside
        yield Coinage(GoldItem(tree.text, (tree,), notation), "".join(f"{use}がある。" for use in uses))
