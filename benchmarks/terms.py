"""How many of the top terms are in glossaries that people made, beside simpler rankings."""

import math
import re
from collections import Counter
from collections.abc import Mapping

from fukugo import Analyzer, Index, build_index, find_terms

from benchmarks.common import Data, data_from_arguments, percent, table

TOP = 1000
FIELDS = {"kyoto": "wikipedia-kyoto", "law": "statutes"}
SHORTEST = 3
# Dates, article numbers, Latin words and runs with hiragana only lower the simple rankings.
NO_TERM = re.compile("[0-9ぁ-ゖ]|^[ -~]+$|^第|^[前同][条項号年]|[〇一二三四五六七八九十百千元][年月日条項号章世]")
LOOSE = re.compile("^当該|[等後]$")


def index_of(data: Data, corpus: str) -> Index:
    folder = data.work / corpus
    if not folder.exists():
        build_index(data.file(corpus), folder)
    return Index(folder)


def whole_runs(index: Index) -> dict[str, int]:
    runs = index.evidence().runs(SHORTEST)
    return {run: count for run, (count, _) in runs.items() if not NO_TERM.search(run)}


def best(scores: Mapping[str, float]) -> list[str]:
    return sorted(scores, key=scores.__getitem__, reverse=True)[:TOP]


def c_values(counts: Mapping[str, int]) -> dict[str, float]:
    """Frantzi and Ananiadou's, over characters: a string's uses, less the mean uses of the runs that hold it."""
    candidates = {run for run, count in counts.items() if count > 1}
    holders, nested = Counter[str](), Counter[str]()
    for run, count in counts.items():
        inside = {run[start:end] for start in range(len(run)) for end in range(start + SHORTEST, len(run) + 1)}
        for text in (inside & candidates) - {run}:
            holders[text] += 1
            nested[text] += count
    return {
        run: math.log2(len(run)) * (counts[run] + nested[run] - nested[run] / max(holders[run], 1))
        for run in sorted(candidates)
    }


def rankings(data: Data, index: Index) -> dict[str, list[str]]:
    analyzer = Analyzer(index)
    counts = whole_runs(index)
    against = data.index("reference")
    return {
        "`terms`": [entry.term for entry in find_terms(analyzer, top=TOP)],
        "`terms --against` reference": [entry.term for entry in find_terms(analyzer, top=TOP, against=against)],
        "`terms --rank flr`": [entry.term for entry in find_terms(analyzer, top=TOP, rank="flr")],
        "counting whole runs": best(counts),
        "the same without loose ends": best({run: count for run, count in counts.items() if not LOOSE.search(run)}),
        "C-value": best(c_values(counts)),
    }


def main(data: Data) -> None:
    rows: dict[str, list[str]] = {}
    for field, corpus in FIELDS.items():
        glossary = set(data.gold(f"glossary-{field}").read_text("utf-8").splitlines()[1:])
        for name, terms in rankings(data, index_of(data, corpus)).items():
            rows.setdefault(name, []).append(percent(len(glossary.intersection(terms)) / TOP))
    table(f"Share of the top {TOP} in the glossary", ["", *FIELDS], ([name, *row] for name, row in rows.items()))


if __name__ == "__main__":
    with data_from_arguments(__doc__) as data:
        main(data)
