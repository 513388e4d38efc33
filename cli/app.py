"""The list of commands."""

from typing import Annotated

import typer

from .analysis import analyze
from .evaluation import evaluate
from .indexing import evidence, index, info
from .training import train

app = typer.Typer(no_args_is_help=True, add_completion=False, pretty_exceptions_enable=False)

for command in (analyze, index, info, evidence, evaluate, train):
    app.command()(command)


def _print_version(wanted: bool) -> None:
    if wanted:
        from importlib.metadata import version

        print(f"fukugo {version('fukugo')}")
        raise typer.Exit


@app.callback()
def fukugo(
    version: Annotated[
        bool, typer.Option("--version", callback=_print_version, is_eager=True, help="Show the version.")
    ] = False,
) -> None:
    """Find the words and the tree of Japanese compound nouns, with evidence from your own corpus.

    Example: fukugo analyze 改正大店法施行 --sample --explain
    """
