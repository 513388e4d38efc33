"""`read`."""

from dataclasses import asdict
from pathlib import Path
from typing import Annotated, Literal

from typer import Argument, Option

from ..core.errors import InputError
from ..evaluation.suggestion import suggest_rules
from ..kana.reading.reader import Reader, Reading, Style
from ..kana.reading.words import NO_READING
from ..output.ruby import ruby
from ..output.terminal import printable
from . import options as o
from .batch import InputBatch
from .console import note, progress, to_json, write_utf8

Format = Literal["text", "json", "html"]

_PAGE = '<!doctype html>\n<meta charset="utf-8">\n<title>Readings</title>\n<body lang="ja" style="line-height: 2.2">\n'
_PLAIN_REASONS = ("dictionary", "kana", NO_READING)  # too common to be worth a line of --explain


def read(
    texts: Annotated[list[str] | None, Argument(help="Japanese text.")] = None,
    input: o.InputOption = None,
    column: o.ColumnOption = None,
    style: Annotated[Style, Option(help="`sounds` spells speech: こーこー, and わ for the particle は.")] = "hiragana",
    format: Annotated[Format, Option(help=o.FORMAT_HELP)] = "text",
    explain: o.ExplainOption = False,
    rules: o.RulesOption = None,
    suggest: Annotated[
        Path | None, Option(metavar="GOLD", help="Propose rule lines for the errors on sentences with readings.")
    ] = None,
    user_words: o.UserWordsOption = None,
    encoding: o.EncodingOption = None,
    index: o.IndexOption = None,
    corpus: o.CorpusOption = None,
    sample: o.SampleOption = False,
) -> None:
    """Read Japanese text in kana. One line in a rule file fixes a wrong reading.

    Example: fukugo read 額に汗して働く --explain
    """
    if suggest and (texts or input):
        raise InputError("--suggest reads its own file; give no other text")
    batch = None if suggest else InputBatch(texts, input, encoding, column=column, every_line=True)
    evidence = o.open_evidence(index, corpus, sample, encoding=None if input or suggest else encoding)
    reader = o.open_reader(evidence, user_words, rules)
    if suggest:
        _print_suggestions(reader, suggest, encoding)
    if batch:
        _print_all(reader, batch, style, format, explain)


def _print_all(reader: Reader, batch: InputBatch, style: Style, format: Format, explain: bool) -> None:
    def work(text: str) -> str:
        if not text.strip() and batch.from_arguments:
            raise InputError("the text is empty")
        return _line(reader, text, style, format, explain)

    for number, (_, line) in enumerate(batch.each(work)):
        if format == "html":
            if number == 0:
                write_utf8(_PAGE)
            write_utf8(f"<p>{line or ''}</p>\n")
        elif format == "json":
            print(line or to_json({"text": "", "reading": None, "words": []}))
        else:
            print(line or "")
    batch.finish()


def _explained(word: Reading) -> str:
    doubt = f"; doubtful, or {' or '.join(word.alternatives)}" if word.alternatives else ""
    return f"  {word.text} {word.reading}: {word.reason}{doubt}"


def _line(reader: Reader, text: str, style: Style, format: Format, explain: bool) -> str:
    if format == "text" and not explain:
        cells = reader.read(text, style=style).split("\t")  # a tab is the one control character that stays
        return "\t".join(map(printable, cells))
    words = reader.words(text, style=style)
    reading = "".join(word.reading for word in words)
    if format == "html":
        return ruby(words)
    if format == "json":
        return to_json({"text": text, "reading": reading, "words": list(map(asdict, words))})
    notes = [_explained(word) for word in words if word.alternatives or word.reason not in _PLAIN_REASONS]
    if not notes:
        notes = ["  every word is read as the dictionary has it"]
    return "\n".join(map(printable, [reading, *notes]))


def _print_suggestions(reader: Reader, gold: Path, encoding: str | None) -> None:
    from ..evaluation.jobs import evaluate

    with progress("Trying rules") as update:
        found = suggest_rules(reader, gold, encoding=encoding, progress=update)
    for suggestion in found:
        print(f"{suggestion.line}  # {printable(suggestion.fixed[0])}")
    fixed = sum(len(suggestion.fixed) for suggestion in found)
    wrong = len(evaluate(reader, gold, encoding=encoding).mistakes)
    note(f"Sentences of {gold} read wrongly: {wrong:,}. Mended by these lines, with none broken: {fixed:,}.")
    if wrong > fixed:
        note(f"`fukugo evaluate {gold} --rules FILE --errors` lists the rest.")
