"""`leftmost`: the baseline of the 1996 paper."""

from collections.abc import Collection, Iterator, Sequence

from ...index.evidence import Evidence
from ..compound import Compound
from ..tree import Analysis
from .base import conclude
from .grammar import Item, Ranked, Step, parse


def _join(left: Item, right: Item) -> Step:
    """Only a phrase on the right counts against a tree, and the leftmost tree has none."""
    return Step("phrase", preference=1.0 if right.state == "phrase" else 0.0)


class Leftmost:
    """The paper's baseline: the dictionary's words, joined from the left."""

    def keys(self, compounds: Sequence[Compound]) -> Collection[str]:
        return ()

    def analyze(self, compounds: Sequence[Compound], evidence: Evidence, top: int, explain: bool) -> list[Analysis]:
        return [conclude(compound, "leftmost", self._parse(compound), top) for compound in compounds]

    def _parse(self, compound: Compound) -> Iterator[Ranked]:
        leaves = ((word, Step("word")) for word in compound.words)
        return parse(compound, leaves, _join)
