"""How often general text has a string: a corpus of the user's choice, or the counts that fukugo carries."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cache, partial
from pathlib import Path

import numpy as np

from ...core.aliases import Floats
from ...core.arrays import keys_of
from ...core.packed import read_packed, write_packed
from ...index.evidence import ANYWHERE, WHOLE, Evidence
from ...index.listing import frequent
from ...scanner.methods.learned.tallies import StringCounts

SHIPPED = Path(__file__).parent / "data" / "general.fukugo"

_KIND, _FORMAT = "table of general counts", 1
_NESTED_USE = 0.2  # what a use inside a longer run counts for; many are by chance, as 京都 in 東京都
_FEWEST = 2  # uses alone, for a string to be carried
_UNSEEN = 1.0  # uses that general text is taken to have of anything
_LONGEST = 16


def uses_in(evidence: Evidence, texts: Sequence[str]) -> Floats:
    """Latin letters stand inside other words by chance all the time, so theirs count only alone."""
    found = evidence.count(texts)
    nested = np.where([text.isascii() for text in texts], 0, found[:, ANYWHERE] - found[:, WHOLE])
    return found[:, WHOLE] + _NESTED_USE * nested


@dataclass(frozen=True)
class GeneralText:
    characters: int
    counts: Callable[[Sequence[str]], Floats]

    @classmethod
    def from_evidence(cls, evidence: Evidence) -> "GeneralText":
        return cls(evidence.characters, partial(uses_in, evidence))

    def ratios(self, spellings: Sequence[Sequence[str]], counts: Floats, characters: int) -> Floats:
        """How many times as often a corpus of so many characters has each word, in any of its spellings."""
        words = np.repeat(np.arange(len(spellings)), [len(texts) for texts in spellings])
        general = np.bincount(words, self.counts([text for texts in spellings for text in texts]), len(spellings))
        return (counts / characters) / ((general + _UNSEEN) / self.characters)


def write_general_text(news: Evidence, fields: Sequence[Evidence], path: Path) -> None:
    """A string is as general as it is in the news, or in the second of the fields that use it most.

    So 推進, which all officials write, is general, and a word that only one field has is not.
    """
    parts = (part for corpus in (news, *fields) for part in frequent(corpus, _FEWEST, _LONGEST, shortest=1))
    texts = sorted({text for part in parts for text in part.texts} | {*news.chains()})
    in_fields = np.sort([uses_in(field, texts) / field.characters for field in fields], axis=0)
    counts = np.maximum(uses_in(news, texts), in_fields[-2] * news.characters).round().astype(int).tolist()
    common = {text: (count,) for text, count in zip(texts, counts, strict=True) if count >= _FEWEST}
    write_packed(
        path, _KIND, _FORMAT, {"characters": news.characters}, vars(StringCounts.from_counts(common, ["uses"]))
    )


@cache
def shipped_general_text() -> GeneralText:
    packed = read_packed(SHIPPED, _KIND, _FORMAT)
    table = StringCounts(**packed.arrays)
    return GeneralText(packed.meta["characters"], lambda texts: table.counts_of(keys_of(texts)).ravel())
