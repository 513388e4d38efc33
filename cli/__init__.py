"""The `fukugo` command: parse arguments, call the library, print."""

import os
import sys

__all__ = ["main"]


def main() -> None:
    if sys.getfilesystemencoding() == "ascii":  # under such a locale no Japanese argument or path would get through
        os.execv(sys.executable, [sys.executable, "-X", "utf8", *sys.orig_argv[1:]])
    # Our matrices are small and --jobs does the sharing out; BLAS threads would only slow the start.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    from ..core.errors import FukugoError
    from ..core.memory import tune_process

    tune_process()
    from .app import make_app
    from .console import note, prepare_streams

    prepare_streams()
    try:
        try:
            command = sys.argv[1] if len(sys.argv) > 1 else None
            app = make_app(command)
            app(prog_name="fukugo")
        finally:
            sys.stdout.flush()
    except FukugoError as error:
        note(f"fukugo: {error}")
        sys.exit(1)
    except OSError as error:
        if not isinstance(error, BrokenPipeError):
            where = f": {error.filename}" if error.filename else ""
            note(f"fukugo: {error.strerror or error}{where}")
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())  # or Python complains again as it exits
        sys.exit(1)
