"""The `fukugo` command: parse arguments, call the library, print."""

import os
import sys

__all__ = ["main"]


def main() -> None:
    # Our matrices are small and --jobs does the sharing out; BLAS threads would only slow the start.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    from ..corpus.errors import FukugoError
    from .app import app
    from .console import note, prepare_streams

    prepare_streams()
    try:
        try:
            app(prog_name="fukugo")
        finally:
            sys.stdout.flush()
    except FukugoError as error:
        note(f"fukugo: {error}")
        sys.exit(1)
    except OSError as error:
        if not isinstance(error, BrokenPipeError):
            note(f"fukugo: {error.strerror or error}{f': {error.filename}' if error.filename else ''}")
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())  # or Python complains again as it exits
        sys.exit(1)
