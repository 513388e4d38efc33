"""`convert`."""

import re
import sys
from collections.abc import Iterable, Sequence
from contextlib import suppress
from dataclasses import asdict
from pathlib import Path
from typing import Annotated, Any, Literal

from typer import Argument, Exit, Option

from ..core.chars import JAPANESE, fold
from ..core.errors import InputError
from ..kana.conversion.converter import MAX_TOP, Candidate, ConversionMethod, Converter
from ..kana.conversion.derivative import MAX_LEVELS
from ..kana.conversion.lessons import LessonStore, Verdict, default_path
from ..lexicon.script import checked_kana
from . import options as o
from .batch import InputBatch
from .console import note, print_table, progress, to_json, to_tsv

_TEACHING = "Teaching"
_HEADERS = ("kana", "reading", "読み", "読み仮名")  # none in kana, which could be an input
_ASKED = 5  # candidates offered before the spelling is asked for
_ANSWERS: dict[str, Verdict | None] = {"1": 1, "0": 0, "-1": -1, "": None}


def convert(
    kana: Annotated[list[str] | None, Argument(help="Readings in hiragana or katakana.")] = None,
    input: o.InputOption = None,
    column: o.ColumnOption = None,
    method: Annotated[ConversionMethod, Option(help="How candidates are scored.")] = "corpus",
    top: o.TopOption = 1,
    format: Annotated[Literal["text", "tsv", "json"], Option(help=o.FORMAT_HELP)] = "text",
    interactive: Annotated[
        bool, Option("--interactive", help="Ask for a verdict on each candidate.", rich_help_panel=_TEACHING)
    ] = False,
    learn: Annotated[
        Path | None, Option(metavar="FILE", help="Teach pairs of kana and compound.", rich_help_panel=_TEACHING)
    ] = None,
    list_lessons: Annotated[bool, Option("--list", help="Show the lessons.", rich_help_panel=_TEACHING)] = False,
    forget: Annotated[
        str | None, Option(metavar="TEXT", help="Drop the lessons on a reading or compound.", rich_help_panel=_TEACHING)
    ] = None,
    lessons: Annotated[
        Path | None,
        Option(metavar="FILE", help="Default: $FUKUGO_LESSONS, or in your data folder.", rich_help_panel=_TEACHING),
    ] = None,
    levels: o.LevelsOption = MAX_LEVELS,
    thesaurus: o.ThesaurusOption = None,
    user_words: o.UserWordsOption = None,
    encoding: o.EncodingOption = None,
    jobs: o.JobsOption = None,
    index: o.IndexOption = None,
    corpus: o.CorpusOption = None,
    sample: o.SampleOption = False,
) -> None:
    """Convert kana to compound nouns, and learn from corrections.

    Example: fukugo convert でんわこうかんき --sample --top 3
    """
    path = lessons or default_path()
    managing = list_lessons or forget is not None
    if managing and (kana or input or learn or interactive):
        raise InputError("--list and --forget go by themselves")
    if managing:
        return _manage(path, forget, list_lessons, format)
    if top > MAX_TOP:
        raise InputError(f"--top must be from 1 to {MAX_TOP}")
    if interactive and str(input) == "-":
        raise InputError("--interactive reads your verdicts from standard input; give the kana as arguments or a file")
    batch = None
    if kana or input or not (learn or interactive):
        batch = InputBatch(kana, input, encoding, headers=_HEADERS, column=column, every_line=True)
    evidence = o.open_evidence(index, corpus, sample, encoding=None if input or learn else encoding)
    if method == "derivative":
        o.required(evidence)
    with progress("Counting words, for the first use only") as update:
        converter = Converter(
            o.noted(evidence) if batch or interactive else evidence,
            method=method,
            lessons=path,
            user_words=user_words,
            thesaurus=thesaurus,
            levels=levels,
            jobs=jobs,
            progress=update,
        )
    if learn:
        learned = converter.learn(learn, encoding=encoding)
        note(f"Lessons learned into {path}: {learned:,}.")
    if interactive:
        typed = iter(lambda: _ask("kana (Enter ends): "), "")
        _interview_all(converter, batch or typed, max(top, _ASKED))
    elif batch:
        _print_all(converter, batch, top, format)


def _manage(path: Path, forget: str | None, listing: bool, format: str) -> None:
    store = LessonStore(path)
    if forget is not None:
        count = store.forget(forget)
        if not count:
            raise InputError(f"{path} has no lesson on {forget}; --list shows what it has")
        note(f"Forgot {count:,} of the lessons in {path}.")
    if listing:
        note(f"Lessons in {path}: {len(store.current()):,}.")
        for lesson in store.current():
            print(to_json(asdict(lesson)) if format == "json" else lesson)


def _print_all(converter: Converter, batch: InputBatch, top: int, format: str) -> None:
    detailed = top > 1 or format != "text"

    def candidates(kana: str) -> list[Candidate]:
        if not kana and not batch.from_arguments:
            return []  # a blank line of a file is no error
        return converter.convert(kana, top=top, trees=detailed)

    for kana, found in batch.each(candidates):
        _print(kana, found or [], format, detailed)
    batch.finish()


def _record(candidate: Candidate) -> dict[str, Any]:
    return {
        "text": candidate.text,
        "words": candidate.words,
        "readings": candidate.readings,
        "score": None if candidate.score is None else round(candidate.score, 3),
        "taught": candidate.taught,
        "tree": None if candidate.tree is None else str(candidate.tree),
    }


def _print(kana: str, found: Sequence[Candidate], format: str, detailed: bool) -> None:
    rows = [_row(candidate) for candidate in found]
    if format == "json":
        print(to_json({"kana": kana, "candidates": list(map(_record, found))}))
    elif format == "tsv":
        print("\n".join(to_tsv([kana, *row, rank]) for rank, row in enumerate(rows, 1)))
    elif detailed:
        print(kana if found else "")
        print_table([[f"  {rank}", *row] for rank, row in enumerate(rows, 1)], "><<<><")
    else:
        print(found[0] if found else "")


def _row(candidate: Candidate) -> list[object]:
    words = "|".join(candidate.words)
    readings = "|".join(candidate.readings)
    return [candidate.text, words, readings, _score(candidate), candidate.tree or ""]


def _score(candidate: Candidate) -> str:
    if candidate.taught:
        return "taught"
    return "" if candidate.score is None else f"{candidate.score:.2f}"


def _ask(question: str) -> str:
    print(question, end="", file=sys.stderr, flush=True)
    answer = sys.stdin.buffer.readline().decode(sys.stdin.encoding, "replace").strip()
    if fold(answer).lower() == "q":
        raise Exit
    return answer


def _verdict(candidate: Candidate) -> Verdict | None:
    question = f"{'|'.join(candidate.words)}  [1 wanted, 0 possible, -1 wrong, Enter passes, q quits]: "
    while True:
        answer = re.sub("[−ー]", "-", fold(_ask(question)))  # an input method types these for a minus
        if answer in _ANSWERS:
            return _ANSWERS[answer]
        note("Answer 1, 0 or -1.")


def _spelling(kana: str) -> str:
    """The compound as the user types it, or nothing."""
    while True:
        typed = _ask(f"The compound for {kana} (Enter passes, q quits): ")
        if not typed or JAPANESE.search(typed):
            return typed
        note("Type the compound, with kanji or kana.")


def _interview_all(converter: Converter, readings: Iterable[str], top: int) -> None:
    for kana in readings:
        try:
            print(_interview(converter, kana, top) if kana else "")
        except InputError as error:
            note(f"fukugo: {error}")


def _interview(converter: Converter, kana: str, top: int) -> str:
    """The wanted compound, if there is one. Each verdict is stored at once, so that Ctrl-C loses none."""
    checked_kana(kana)
    found: list[Candidate] = []
    with suppress(InputError):
        found = converter.convert(kana, top=top)
    for candidate in found:
        verdict = _verdict(candidate)
        if verdict is not None:
            converter.teach(kana, "|".join(candidate.words), verdict)
        if verdict == 1:
            return candidate.text
    typed = _spelling(kana)
    if typed:
        converter.teach(kana, typed)
    return typed.replace("|", "")
