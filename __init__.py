"""Japanese compound nouns: their words, their tree, and the evidence for both in your own corpus.

>>> from fukugo import Analyzer, DirectScan
>>> print(Analyzer(DirectScan.sample()).analyze("改正大店法施行"))
[[改正 大店法] 施行]

Only the names in `__all__` are public.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from .core.errors import FileError, FukugoError, InputError, StoreError
    from .corpus.article import Article
    from .corpus.reader import Corpus
    from .evaluation.jobs import evaluate
    from .evaluation.suggestion import Suggestion, suggest_rules
    from .evaluation.training import train
    from .evaluation.trees import Evaluation
    from .index.build import build_index, upgrade_index
    from .index.evidence import Match
    from .index.examples import Example
    from .index.reader import Index
    from .index.scan import DirectScan
    from .index.search.engine import Hit, search
    from .kana.conversion.converter import Candidate, Converter
    from .kana.conversion.lessons import Lesson
    from .kana.reading.reader import Reader, Reading
    from .output.dictionaries.export import export_dictionary, export_synonyms
    from .output.glossary.export import export_glossary
    from .output.ruby import ruby
    from .scanner.analyzer import Analyzer
    from .scanner.annotation import Annotation, annotate
    from .scanner.tree import Analysis, Tree
    from .vocabulary.abbreviations.expander import Expander, Expansion
    from .vocabulary.full_forms import with_full_forms
    from .vocabulary.paraphrase import paraphrase
    from .vocabulary.synonyms import Synonym, find_synonyms
    from .vocabulary.terms.glossary import Term, find_terms
    from .vocabulary.words import NewWord, find_words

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
    "Expander",
    "Expansion",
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
    "Synonym",
    "Term",
    "Tree",
    "annotate",
    "build_index",
    "evaluate",
    "export_dictionary",
    "export_glossary",
    "export_synonyms",
    "find_synonyms",
    "find_terms",
    "find_words",
    "paraphrase",
    "ruby",
    "search",
    "suggest_rules",
    "train",
    "upgrade_index",
    "with_full_forms",
]

# Names are imported on first use, so that a command loads only what it needs.
_HOMES = {
    "Analysis": "scanner.tree",
    "Analyzer": "scanner.analyzer",
    "Annotation": "scanner.annotation",
    "Article": "corpus.article",
    "Candidate": "kana.conversion.converter",
    "Converter": "kana.conversion.converter",
    "Corpus": "corpus.reader",
    "DirectScan": "index.scan",
    "Evaluation": "evaluation.trees",
    "Example": "index.examples",
    "Expander": "vocabulary.abbreviations.expander",
    "Expansion": "vocabulary.abbreviations.expander",
    "FileError": "core.errors",
    "FukugoError": "core.errors",
    "Hit": "index.search.engine",
    "Index": "index.reader",
    "InputError": "core.errors",
    "Lesson": "kana.conversion.lessons",
    "Match": "index.evidence",
    "NewWord": "vocabulary.words",
    "Reader": "kana.reading.reader",
    "Reading": "kana.reading.reader",
    "StoreError": "core.errors",
    "Suggestion": "evaluation.suggestion",
    "Synonym": "vocabulary.synonyms",
    "Term": "vocabulary.terms.glossary",
    "Tree": "scanner.tree",
    "annotate": "scanner.annotation",
    "build_index": "index.build",
    "evaluate": "evaluation.jobs",
    "export_dictionary": "output.dictionaries.export",
    "export_glossary": "output.glossary.export",
    "export_synonyms": "output.dictionaries.export",
    "find_synonyms": "vocabulary.synonyms",
    "find_terms": "vocabulary.terms.glossary",
    "find_words": "vocabulary.words",
    "paraphrase": "vocabulary.paraphrase",
    "ruby": "output.ruby",
    "search": "index.search.engine",
    "suggest_rules": "evaluation.suggestion",
    "train": "evaluation.training",
    "upgrade_index": "index.build",
    "with_full_forms": "vocabulary.full_forms",
}


def __getattr__(name: str) -> Any:
    if name not in _HOMES:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    return getattr(import_module(f".{_HOMES[name]}", __name__), name)


def __dir__() -> list[str]:
    return __all__
