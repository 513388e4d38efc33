"""The list of commands."""

from importlib import import_module
from typing import Annotated

import typer

# Each command and its module. Only the one that is run gets loaded, which saves a quarter of a cold start.
COMMANDS = {
    "analyze": "analysis",
    "index": "indexing",
    "info": "indexing",
    "evidence": "indexing",
    "annotate": "annotation",
    "search": "searching",
    "words": "words",
    "terms": "terms",
    "expand": "abbreviations",
    "synonyms": "abbreviations",
    "convert": "conversion",
    "read": "reading",
    "evaluate": "evaluation",
    "train": "training",
}


def _print_version(wanted: bool) -> None:
    if wanted:
        from importlib.metadata import version

        from ..lexicon.dictionary import dictionary_release

        print(f"fukugo {version('fukugo')}")
        print(f"dictionary {dictionary_release()}")
        raise typer.Exit


def _main(
    version: Annotated[
        bool, typer.Option("--version", callback=_print_version, is_eager=True, help="Show the version.")
    ] = False,
) -> None:
    """Find the words and the tree of Japanese compound nouns, with evidence from your own corpus.

    Example: fukugo analyze 改正大店法施行 --sample --explain
    """


def make_app(wanted: str | None = None) -> typer.Typer:
    """With only the `wanted` command, if that is one; otherwise with all, for the help."""
    app = typer.Typer(callback=_main, no_args_is_help=True, add_completion=False, pretty_exceptions_enable=False)
    names = [wanted] if wanted and wanted in COMMANDS else list(COMMANDS)
    for name in names:
        module = import_module(f".{COMMANDS[name]}", __package__)
        app.command()(getattr(module, name))
    return app
