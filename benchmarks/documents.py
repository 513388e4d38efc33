"""Whether each saved form gives the plain text's terms and trees; and encoding detection beside charset-normalizer."""

import io
import random
import re
import statistics
from collections import Counter
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path

import charset_normalizer
from fukugo import Analyzer, Corpus, DirectScan, FukugoError, find_terms
from fukugo.core.chars import fold
from fukugo.corpus.decoding import decode
from fukugo.scanner.finding import compound_spans

from benchmarks.common import Data, percent, run_parts, table
from benchmarks.forms import save_forms

_ARTICLES = 100
_TERMS = 200
_TEXTS = 300  # of each length
_ENCODINGS = ("utf-8", "cp932", "euc_jp", "iso2022_jp", "utf-16-le")
_PEER_CANDIDATES = [*_ENCODINGS, "utf-16-be", "euc_jis_2004"]


def _compounds(path: Path) -> Counter[str]:
    texts = (fold(article.content) for article in Corpus(path))
    return Counter(text[start:end] for text in texts for start, end in compound_spans(text))


def _trees(corpus: Corpus) -> set[str]:
    return {fold(str(term.tree)) for term in find_terms(Analyzer(DirectScan(corpus)), top=_TERMS)}


def forms(data: Data) -> None:
    wikinews = next(file for file in data.files("news") if "wikinews" in file.name)
    folder = data.work / "forms"
    if not folder.exists():
        save_forms(random.Random(0).sample(list(Corpus(wikinews)), _ARTICLES), folder)
    plain = folder / "plain.txt"
    compounds = _compounds(plain)
    # The ranking of terms counts articles, so a table is compared with a text that is parted alike.
    as_one, as_many = _trees(Corpus(plain)), _trees(Corpus(plain, article_per="paragraph"))
    rows = []
    for file in sorted(set(folder.iterdir()) - {plain}):
        found = _compounds(file)
        trees = as_many if len(list(Corpus(file))) > 1 else as_one
        same = len(trees & _trees(Corpus(file)))
        rows.append([file.name, (compounds - found).total(), (found - compounds).total(), same])
    header = ["form", f"compounds lost, of {compounds.total():,}", "gained", f"same term and tree, of {_TERMS}"]
    table("Saved forms against plain text", header, rows)


def _ours(encoded: bytes) -> str:
    with suppress(FukugoError):
        return "".join(decode(io.BytesIO(encoded), ""))
    return ""


def _peer(encoded: bytes, candidates: list[str] | None = None) -> str:
    return str(charset_normalizer.from_bytes(encoded, cp_isolation=candidates).best() or "")


def _share_right(detect: Callable[[bytes], str], texts: list[str]) -> str:
    right = (fold(detect(text.encode(encoding))) == fold(text) for text in texts for encoding in _ENCODINGS)
    return percent(statistics.fmean(right))


def encodings(data: Data) -> None:
    """Texts keep only the characters that every encoding has."""
    articles = [article.text for article in Corpus(data.files("news"))]
    whole = [text.encode("iso2022_jp", "ignore").decode("iso2022_jp") for text in articles]
    whole = [text.encode("cp932", "ignore").decode("shift_jis") for text in random.Random(0).sample(whole, _TEXTS)]
    texts = {
        "one compound": [found[0] for text in whole if (found := re.search("[一-龥]{2,6}", text))],
        "20 characters": [text[:20] for text in whole],
        "an article": whole,
    }
    detectors = {
        "fukugo": _ours,
        "charset-normalizer": _peer,
        "the same, told the candidates": lambda encoded: _peer(encoded, _PEER_CANDIDATES),
    }
    rows = [[name, *(_share_right(detect, some) for some in texts.values())] for name, detect in detectors.items()]
    table("Texts decoded rightly, over five encodings", ["", *texts], rows)


if __name__ == "__main__":
    run_parts(__doc__, forms, encodings)
