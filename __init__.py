"""Japanese compound nouns: their words, their tree, and the evidence for both in your own corpus.

>>> from fukugo import Analyzer, DirectScan
>>> print(Analyzer(DirectScan.sample()).analyze("改正大店法施行"))
[[改正 大店法] 施行]

Only the names in `__all__` are public.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from .corpus.article import Article
    from .corpus.errors import FileError, FukugoError, InputError, StoreError
    from .corpus.reader import Corpus
    from .index.build import build_index
    from .index.evidence import Match
    from .index.examples import Example
    from .index.reader import Index
    from .index.scan import DirectScan
    from .index.search import Hit, search
    from .scanner.analyzer import Analyzer
    from .scanner.annotation import Annotation, annotate
    from .scanner.learned.training import train
    from .scanner.paraphrase import paraphrase
    from .scanner.terms import Term, find_terms
    from .scanner.tree import Analysis, Tree
    from .scanner.words import NewWord, find_words

__all__ = [
    "Analysis",
    "Analyzer",
    "Annotation",
    "Article",
    "Corpus",
    "DirectScan",
    "Example",
    "FileError",
    "FukugoError",
    "Hit",
    "Index",
    "InputError",
    "Match",
    "NewWord",
    "StoreError",
    "Term",
    "Tree",
    "annotate",
    "build_index",
    "find_terms",
    "find_words",
    "paraphrase",
    "search",
    "train",
]

# Names are imported on first use, so that a command loads only what it needs.
_HOMES = {
    "corpus.article": "Article",
    "corpus.errors": "FileError FukugoError InputError StoreError",
    "corpus.reader": "Corpus",
    "index.build": "build_index",
    "index.evidence": "Match",
    "index.examples": "Example",
    "index.reader": "Index",
    "index.scan": "DirectScan",
    "scanner.analyzer": "Analyzer",
    "scanner.learned.training": "train",
    "index.search": "Hit search",
    "scanner.annotation": "Annotation annotate",
    "scanner.paraphrase": "paraphrase",
    "scanner.terms": "Term find_terms",
    "scanner.words": "NewWord find_words",
    "scanner.tree": "Analysis Tree",
}


def __getattr__(name: str) -> Any:
    for module, names in _HOMES.items():
        if name in names.split():
            return getattr(import_module(f".{module}", __name__), name)
    raise AttributeError(f"module {__name__!r} has no attribute {name!r}")


def __dir__() -> list[str]:
    return __all__
