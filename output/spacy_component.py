"""The spaCy component `fukugo`. spaCy finds it through an entry point, so `nlp.add_pipe("fukugo")` is enough."""

from dataclasses import dataclass

from spacy.language import Language
from spacy.tokens import Doc, Span

from ..index.reader import Index
from ..scanner.analyzer import Analyzer, Method
from ..scanner.annotation import annotate
from .json import occurrence_json


@dataclass(frozen=True)
class Compounds:
    """Sets `doc._.compounds`, and `doc.spans["compounds"]` with `span._.tree` and `span._.probability`."""

    analyzer: Analyzer

    def __call__(self, doc: Doc) -> Doc:
        _register()  # again, for a process that got this component by pickle
        found = annotate(doc.text, self.analyzer).compounds
        doc._.compounds = [occurrence_json(occurrence) for occurrence in found]  # plain data, so that a Doc serialises
        spans: list[Span] = []
        for occurrence in found:
            span = doc.char_span(occurrence.start, occurrence.end, "COMPOUND", alignment_mode="expand")
            if span:
                span._.tree = str(occurrence.analysis)
                span._.probability = occurrence.analysis.probability
                spans.append(span)
        doc.spans["compounds"] = spans
        return doc


def _register() -> None:
    for owner, name in ((Doc, "compounds"), (Span, "tree"), (Span, "probability")):
        if not owner.has_extension(name):
            owner.set_extension(name, default=None)


@Language.factory("fukugo", default_config={"index": None, "method": "learned", "user_words": None, "model": None})
def make_component(
    nlp: Language, name: str, index: str | None, method: Method, user_words: str | None, model: str | None
) -> Compounds:
    _register()
    evidence = Index(index) if index else None
    return Compounds(Analyzer(evidence, method=method, user_words=user_words, model=model))
