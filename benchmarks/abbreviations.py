"""`expand` on the dev abbreviations beside a plain alignment, and what an exported dictionary does to Sudachi."""

import subprocess
import sys
from collections.abc import Sequence
from functools import partial
from pathlib import Path

import sudachidict_core
import sudachipy
from fukugo import Analyzer, Expander, Reader, export_dictionary, find_words
from fukugo.evaluation.statistics import calibration_error
from fukugo.index.evidence import Evidence

from benchmarks.common import Data, medians, percent, run_parts, seconds, table
from benchmarks.fit.abbreviations import read_pairs
from benchmarks.speed import compounds

EXPORTED = 1000


def plainly_aligned(short: str, evidence: Evidence) -> list[str]:
    """The commonest runs that have the characters in order, and start and end as the short form does."""
    found: dict[str, int] = {}
    for segment in evidence.segments:
        found |= segment.runs.holding_in_order(short, length_cost=0, most=5000)
    return sorted(found, key=lambda run: (run[0] != short[0], len(run) > 4 * len(short), -found[run]))


def shares(answers: Sequence[Sequence[str]], gold: Sequence[list[str]]) -> list[str]:
    pairs = list(zip(answers, gold, strict=True))
    return [percent(sum(bool(set(found[:top]) & set(fulls)) for found, fulls in pairs) / len(pairs)) for top in (1, 5)]


def expanding(data: Data) -> None:
    index, gold = data.index("large"), read_pairs(data.gold("abbreviations"))
    rows = [["plain alignment", *shares([plainly_aligned(s, index.evidence()) for s in gold], list(gold.values()))]]
    expanders = {"--without dictionary": Expander(index, without=["dictionary"]), "default": Expander(index)}
    for name, expander in expanders.items():
        answers = [expander.expand(short, explain=False) for short in gold]
        chances = [found[0].probability if found else 0 for found in answers]
        right = [bool(found) and found[0].full in fulls for found, fulls in zip(answers, gold.values(), strict=True)]
        fulls = [[expansion.full for expansion in found] for found in answers]
        rows.append([name, *shares(fulls, list(gold.values())), f"{calibration_error(chances, right):.3f}"])
    table(f"Abbreviations, {len(gold)}", ["", "first", "top 5", "calibration error"], rows)

    analyzer, expander, queries = Analyzer(index), expanders["--without dictionary"], compounds(data, len(gold))
    works = (lambda: [expander.expand(short) for short in gold]), (lambda: [analyzer.analyze(q) for q in queries])
    ours, analysing = medians(*(partial(seconds, work) for work in works), rounds=3)
    table("A warm query", ["ms", "× analyze"], [[f"{1000 * ours / len(gold):.0f}", f"{ours / analysing:.1f}"]])


def exporting(data: Data) -> None:
    index = data.index("reference")
    expander = Expander(index, without=["dictionary"])
    words = find_words(index, top=EXPORTED, expander=expander, cut_apart=True)
    source, built = data.work / "user.csv", data.work / "user.dic"
    source.write_text(export_dictionary(words, "sudachi", Reader(index)), "utf-8")
    system = Path(sudachidict_core.__file__).parent / "resources" / "system.dic"
    builder = Path(sys.executable).with_name("sudachipy")
    built.unlink(missing_ok=True)
    subprocess.run([builder, "ubuild", "-s", system, "-o", built, source], check=True, capture_output=True)
    plain, loaded = sudachipy.Dictionary(), sudachipy.Dictionary(config=sudachipy.Config(user=[str(built)]))

    def tokens(dictionary: sudachipy.Dictionary, mode: str, text: str) -> list[str]:
        return [token.surface() for token in dictionary.tokenizer(mode).tokenize(text)]

    names = [word for word in words if word.kind == "name"]
    kept = [tokens(plain, "A", name.word)[0] in tokens(loaded, "A", name.example.sentence) for name in names]
    alone = [tokens(loaded, "C", word.word) == [word.word] for word in words]
    in_sentence = [word.example.match in tokens(loaded, "C", word.example.sentence) for word in words]
    row = [len(words), len(names), *(percent(sum(found) / len(found)) for found in (kept, alone, in_sentence))]
    table("Exported words", ["words", "names", "surname a token in A", "one token in C", "in its sentence"], [row])


if __name__ == "__main__":
    run_parts(__doc__, expanding, exporting)
