"""Options that several commands share, so that each has one name and one meaning."""

import os
import shlex
from collections.abc import Callable
from functools import cache
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any, cast

from typer import Option

from ..core.errors import InputError
from ..corpus.reader import Corpus
from ..index.evidence import EvidenceSource
from ..index.layout import FORMAT
from ..index.manifest import read_manifest
from ..index.reader import Index
from ..index.scan import DirectScan
from ..index.segment import Segment
from .console import note, progress

if TYPE_CHECKING:
    from ..kana.reading.reader import Reader
    from ..scanner.analyzer import Analyzer
    from ..scanner.tree import Analysis
    from ..vocabulary.abbreviations.expander import Expander

_EVIDENCE = "Evidence"

IndexOption = Annotated[
    Path | None,
    Option("--index", metavar="DIR", help="The index's folder. Default: $FUKUGO_INDEX.", rich_help_panel=_EVIDENCE),
]
CorpusOption = Annotated[
    list[Path] | None,
    Option("--corpus", metavar="PATH", help="Scan this corpus, with no index. Repeatable.", rich_help_panel=_EVIDENCE),
]
SampleOption = Annotated[
    bool, Option("--sample", help="Use the bundled fictional, model-written newspaper.", rich_help_panel=_EVIDENCE)
]
PatternsOption = Annotated[
    Path | None, Option("--patterns", metavar="FILE", help="Further matchers, one a line.", rich_help_panel=_EVIDENCE)
]
InputOption = Annotated[Path | None, Option("--input", metavar="FILE", help="Read from this file; - is stdin.")]
ColumnOption = Annotated[
    str | None, Option("--column", metavar="NAME", help="The column of --input to read, by header or by number.")
]
EncodingOption = Annotated[
    str | None, Option("--encoding", metavar="NAME", help="The encoding of the input. Default: detected.")
]
UserWordsOption = Annotated[
    Path | None, Option("--user-words", metavar="FILE", help="Your own words and pinned trees, one a line.")
]
ModelOption = Annotated[
    Path | None, Option("--model", metavar="FILE", help="A model from `fukugo train`, in place of the shipped one.")
]
ThesaurusOption = Annotated[
    Path | None, Option("--thesaurus", metavar="FILE", help="Words and their class paths. Default: Sudachi's.")
]
RulesOption = Annotated[Path | None, Option("--rules", metavar="FILE", help="Your own reading rules, one a line.")]
LevelsOption = Annotated[
    int, Option("--levels", metavar="N", min=0, max=3, help="How far up the thesaurus derivatives are generalised.")
]
JobsOption = Annotated[int | None, Option("--jobs", metavar="N", min=1, help="Cores to use. Default: all.")]
SchedulerOption = Annotated[
    str | None, Option("--scheduler", metavar="ADDRESS", help="Share the work out on this Dask cluster.")
]
TopOption = Annotated[int, Option("--top", metavar="N", min=1, help="Show the N best.")]
ListedOption = Annotated[int, Option("--top", metavar="N", min=0, help="Show the N best; 0 is all.")]
MinCountOption = Annotated[int, Option("--min-count", metavar="N", min=1, help="Leave out what is rarer than this.")]
ExplainOption = Annotated[bool, Option("--explain", help="Show what decided the answer.")]
ReadingsOption = Annotated[bool, Option("--readings", help="Add the reading of each.")]
FORMAT_HELP = "The form of the output."


def index_folder(index: Path | None) -> Path:
    if index is None and not os.environ.get("FUKUGO_INDEX"):
        raise InputError("name the index's folder with --index DIR, or set FUKUGO_INDEX")
    return index or Path(os.environ["FUKUGO_INDEX"])


def open_evidence(
    index: Path | None,
    corpus: list[Path] | None,
    sample: bool,
    patterns: Path | None = None,
    encoding: str | None = None,
) -> EvidenceSource | None:
    """The corpus that the options name, or else the index of $FUKUGO_INDEX, or else None."""
    given = [option for option in (index, corpus, sample) if option]
    if len(given) > 1:
        raise InputError("give only one of --index, --corpus and --sample")
    if sample:
        note("Evidence is from the sample: fictional, model-written articles.")
        return DirectScan.sample(patterns=patterns)
    if corpus:
        with progress("Reading") as update:
            scan = DirectScan(Corpus(corpus, encoding=encoding), patterns=patterns, progress=update)
        note(scan.report)
        return scan
    if index or os.environ.get("FUKUGO_INDEX"):
        return Index(index_folder(index), patterns=patterns)
    if patterns:
        raise InputError("--patterns needs a corpus to match in: add --index DIR, --corpus PATH or --sample")
    return None


def open_reader(evidence: EvidenceSource | None, user_words: Path | None, rules: Path | None) -> "Reader":
    from ..kana.reading.reader import Reader

    with progress("Finding the readings that the corpus gives") as update:
        return Reader(evidence, user_words=user_words, rules=rules, progress=update)


def open_expander(
    evidence: EvidenceSource | None,
    without: list[str] | None = None,
    jobs: int | None = None,
    scheduler: str | None = None,
) -> "Expander":
    """With its one pass over the corpus done, so that the progress shows before any result."""
    from ..vocabulary.abbreviations.expander import Expander, warm_up

    with progress("Reading definitions") as update:
        expander = Expander(evidence, without=cast(Any, without or ()), progress=update, jobs=jobs, scheduler=scheduler)
        warm_up(expander)
    return expander


def adding_full_forms(
    evidence: EvidenceSource | None, analyzer: "Analyzer | None" = None
) -> "Callable[[Analysis], Analysis]":
    """The corpus is read for definitions only once an analysis needs them."""
    expander = cache(lambda: open_expander(evidence, None if analyzer else ["dictionary"]))

    def add(analysis: "Analysis") -> "Analysis":
        if not analysis.found_words and not analyzer:
            return analysis
        from ..vocabulary.full_forms import with_full_forms

        return with_full_forms(analysis, expander(), analyzer)

    return add


def required(evidence: EvidenceSource | None) -> EvidenceSource:
    if evidence is None:
        raise InputError("this command needs a corpus: add --index DIR, --corpus PATH or --sample")
    return evidence


def noted(evidence: EvidenceSource | None) -> EvidenceSource | None:
    """The same, with a note to the user if there is none."""
    if evidence is None:
        note("No corpus: the dictionary and the model answer alone. Add --index DIR, --corpus PATH or --sample.")
    return evidence


def note_format(source: EvidenceSource) -> None:
    if isinstance(source, Index) and source.evidence().format < FORMAT:
        _note_upgrade(source.path)


def note_format_of(folder: Path) -> None:
    """Without opening the index, which would read all of a new one."""
    if any(Segment.from_file(folder / name).format < FORMAT for name in read_manifest(folder)):
        _note_upgrade(folder.absolute())


def _note_upgrade(folder: Path) -> None:
    note(
        "This index is of an older format: it counts no word with hiragana, ・ or a hyphen, and no passive apart. "
        f"To bring it up to date: fukugo index --upgrade --index {shlex.quote(str(folder))}"
    )
