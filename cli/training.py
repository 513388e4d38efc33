"""`train`."""

import os
from pathlib import Path
from typing import Annotated

from typer import Argument, Option

from ..core.errors import InputError
from . import options as o
from .console import note, progress


def train(
    gold: Annotated[list[Path], Argument(help="Compounds and their trees.")],
    output: Annotated[Path, Option(metavar="FILE", help="Where to write the model.")],
    from_scratch: Annotated[
        bool, Option("--from-scratch", help="Start from nothing, not from the shipped model. Needs much gold.")
    ] = False,
    encoding: o.EncodingOption = None,
    index: Annotated[
        list[Path] | None, Option(metavar="DIR", help="An index to train with. Repeatable. Default: $FUKUGO_INDEX.")
    ] = None,
    corpus: o.CorpusOption = None,
    sample: o.SampleOption = False,
    any_scope: Annotated[
        list[Path] | None,
        Option(metavar="FILE", help="More gold, in which a suffix's scope is left open. Repeatable."),
    ] = None,
) -> None:
    """Fit a model to your own trees, for `analyze --model`.

    Example: fukugo train gold.tsv --index news.idx --output mine.model
    """
    from ..evaluation import training

    if not os.access(output.parent, os.W_OK) or output.is_dir():
        raise InputError(f"cannot write {output}; give a file in a folder that exists")
    if any(output.resolve() == path.resolve() for path in [*gold, *(any_scope or ())]):
        raise InputError(f"{output} is a gold file; give --output another name")
    folders = index or [None]  # with no --index, the other options and $FUKUGO_INDEX still name one corpus
    sources = [o.open_evidence(folder, corpus, sample) for folder in folders]
    corpora = [source for source in sources if source]
    if not corpora:
        note("No corpus: this model will not learn to weigh evidence. Add --index DIR or --corpus PATH.")
    with progress("Training") as update:
        result = training.train(
            gold,
            output,
            corpora,
            from_scratch=from_scratch,
            encoding=encoding,
            progress=update,
            any_scope=any_scope or (),
        )
    note("\n".join(f"Skipped {message}" for message in result.skipped))
    for size, score in result.cross_validation.items():
        print(f"cross-validation with {size:,} characters of corpus: {score.accuracy:.1%} of {score.total:,}")
    note(f"Wrote {output}, fitted to {result.compounds:,} compounds.")
