"""`learned` as a cost model."""

from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass

from ....index.evidence import NO_EVIDENCE, Evidence
from ...compound import Compound
from ...tree import Analysis
from .explanation import explained
from .model import Model
from .parsed import Parsed

_MOST_EDGES = 20_000  # about; a batch is cut so that its arrays stay small
_CHARACTERS_A_CUT = 3  # inside the first segmentation's words, about


@dataclass(frozen=True)
class Learned:
    model: Model
    bootstrapping: bool = True

    def keys(self, compounds: Sequence[Compound]) -> Collection[str]:
        return {char for compound in compounds for char in compound.text}  # any part may be a word

    def analyze(self, compounds: Sequence[Compound], evidence: Evidence, top: int, explain: bool) -> list[Analysis]:
        if explain:
            return [self._explain(compound, evidence, top) for compound in compounds]
        analyses: list[Analysis] = []
        for part in _in_parts(compounds):
            parsed = Parsed(part, evidence, self.model, bootstrapping=self.bootstrapping, pruning=top == 1)
            analyses += (parsed.analysis(number, top) for number in range(len(part)))
        return analyses

    def _explain(self, compound: Compound, evidence: Evidence, top: int) -> Analysis:
        parsed = Parsed([compound], evidence, self.model, bootstrapping=self.bootstrapping, pruning=False)
        unaided = Parsed([compound], NO_EVIDENCE, self.model, bootstrapping=self.bootstrapping, pruning=False)
        return explained(parsed.analysis(0, top), parsed, unaided)


def _in_parts(compounds: Sequence[Compound]) -> Iterator[Sequence[Compound]]:
    start = edges = 0
    for end, compound in enumerate(compounds, 1):
        words = len(compound.words)
        cuts = 1 + words + (len(compound.text) - words) // _CHARACTERS_A_CUT
        edges += cuts**3 // 6  # the ways to choose a start, a split and an end
        if edges > _MOST_EDGES or end == len(compounds):
            yield compounds[start:end]
            start, edges = end, 0
