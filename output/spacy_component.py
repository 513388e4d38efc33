"""The spaCy component `fukugo`. spaCy finds it through an entry point, so `nlp.add_pipe("fukugo")` is enough."""

import json
import os
import shutil
from collections.abc import Iterable, Iterator
from contextlib import suppress
from dataclasses import asdict, dataclass, replace
from pathlib import Path

from spacy.language import Language
from spacy.tokens import Doc, Span

from ..core.aliases import StrPath
from ..core.errors import FukugoError, StoreError
from ..core.store import check_version, replacing
from ..core.workers import chunks
from ..corpus.article import Article
from ..index.reader import Index
from ..scanner.analyzer import Analyzer, Method
from ..scanner.annotation import Annotation, annotate_together
from .json import occurrence_json

FORMAT = 1  # of what a saved pipeline holds of the component

_BATCH = 1000  # texts
_SETTINGS = "settings.json"
_COPIED = ("user_words", "model")  # an index is too large to copy, and goes on growing where it is


@dataclass(frozen=True)
class _Settings:
    index: str | None
    method: Method
    user_words: str | None
    model: str | None


class Compounds:
    """Sets `doc._.compounds`, and `doc.spans["compounds"]` with `span._.tree` and `span._.probability`."""

    def __init__(self, settings: _Settings) -> None:
        self._settings = settings
        self._analyzer: Analyzer | None = None

    @property
    def analyzer(self) -> Analyzer:
        if self._analyzer is None:
            given = self._settings
            evidence = Index(given.index) if given.index else None
            self._analyzer = Analyzer(evidence, method=given.method, user_words=given.user_words, model=given.model)
        return self._analyzer

    def to_disk(self, path: StrPath, *, exclude: Iterable[str] = ()) -> None:
        folder = Path(path)
        folder.mkdir(parents=True, exist_ok=True)
        stored = asdict(self._settings)
        for key in _COPIED:
            if stored[key]:
                original = Path(stored[key])
                stored[key] = key + "".join(original.suffixes[-2:])
                with suppress(shutil.SameFileError):  # saved to where it was loaded from
                    shutil.copyfile(original, folder / stored[key])
        with replacing(folder / _SETTINGS) as file:
            file.write(json.dumps({"version": FORMAT} | stored, indent=1).encode())

    def from_disk(self, path: StrPath, *, exclude: Iterable[str] = ()) -> "Compounds":
        folder = Path(path)
        if (folder / _SETTINGS).exists():  # a pipeline that version 0.1 saved has only its config
            try:
                stored = json.loads((folder / _SETTINGS).read_bytes())
                check_version(stored.get("version"), FORMAT, folder / _SETTINGS)
                copies = {key: _absolute(folder / stored[key]) for key in _COPIED if stored[key]}
                # On another machine, the config's own path to the index is the only one that can hold.
                index = stored["index"] if os.path.isdir(stored["index"] or "") else self._settings.index
            except (ValueError, KeyError, TypeError, AttributeError):
                raise StoreError(f"{folder / _SETTINGS} is damaged; save the pipeline again") from None
            self._settings = replace(self._settings, index=index, **copies)
            self._analyzer = None
        _ = self.analyzer  # so that a missing index is told on loading
        return self

    def __call__(self, doc: Doc) -> Doc:
        return next(self.pipe([doc]))

    def pipe(self, docs: Iterable[Doc], *, batch_size: int = _BATCH) -> Iterator[Doc]:
        """Many times as quick as one at a time. The texts of a batch are evidence for each other."""
        _register()  # again, for a process that got this component by pickle
        for batch in chunks(docs, batch_size):
            annotations = annotate_together([Article(doc.text, "text") for doc in batch], self.analyzer)
            yield from map(_marked, batch, annotations)


def _marked(doc: Doc, annotation: Annotation) -> Doc:
    found = annotation.compounds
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


def _absolute(path: StrPath | None) -> str | None:
    return os.path.abspath(path) if path else None


def _register() -> None:
    for owner, name in ((Doc, "compounds"), (Span, "tree"), (Span, "probability")):
        if not owner.has_extension(name):
            owner.set_extension(name, default=None)


@Language.factory("fukugo", default_config={"index": None, "method": "learned", "user_words": None, "model": None})
def make_component(
    nlp: Language, name: str, index: str | None, method: Method, user_words: str | None, model: str | None
) -> Compounds:
    _register()
    component = Compounds(_Settings(_absolute(index), method, _absolute(user_words), _absolute(model)))
    # When a saved pipeline is loaded, its files are known only to `from_disk`. A fault that remains is raised on use.
    with suppress(FukugoError):
        _ = component.analyzer
    return component
