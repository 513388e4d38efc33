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
    from .kana.converter import Candidate, Converter
    from .kana.evaluation import evaluate
    from .kana.lessons import Lesson
    from .kana.reading.reader import Reader, Reading
    from .kana.reading.ruby import ruby
    from .kana.reading.suggestion import Suggestion, suggest_rules
    from .scanner.analyzer import Analyzer
    from .scanner.annotation import Annotation, annotate
    from .scanner.evaluation import Evaluation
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
    "Candidate",
    "Converter",
    "Corpus",
    "DirectScan",
    "Evaluation",
    "Example",
    "FileError",
    "FukugoError",
    "Hit",
    "Index",
    "InputError",
    "Lesson",
    "Match",
    "NewWord",
    "Reader",
    "Reading",
    "StoreError",
    "Suggestion",
    "Term",
    "Tree",
    "annotate",
    "build_index",
    "evaluate",
    "find_terms",
    "find_words",
    "paraphrase",
    "ruby",
    "search",
    "suggest_rules",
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
    "index.search": "Hit search",
    "kana.converter": "Candidate Converter",
    "kana.evaluation": "evaluate",
    "kana.lessons": "Lesson",
    "kana.reading.reader": "Reader Reading",
    "kana.reading.ruby": "ruby",
    "kana.reading.suggestion": "Suggestion suggest_rules",
    "scanner.analyzer": "Analyzer",
    "scanner.evaluation": "Evaluation",
    "scanner.learned.training": "train",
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
