"""Kill `fukugo index` 100 times at random moments, half in a first build and half in an addition."""

import random
import shutil
import subprocess
import time
from collections import Counter
from pathlib import Path

from fukugo import Index, StoreError

from benchmarks.common import FUKUGO, data_from_arguments, run, table

KILLS = 100


def contents(folder: Path) -> tuple[object, ...] | None:
    """None for a folder in which no build has finished. Any other trouble is an error."""
    try:
        index = Index(folder)
    except StoreError as error:
        if "damaged" in str(error):
            raise
        return None
    index.check()
    return index.info(), index.matches("改正"), hash(tuple(index.articles()))


if __name__ == "__main__":
    with data_from_arguments(__doc__) as data:
        folder, base, outcomes = data.work / "killed", data.index("source").path, Counter[tuple[str, str]]()
        command = [*FUKUGO, "index", *data.files("news"), "--index", folder]
        moments = random.Random(0)
        for kind in ("build", "addition"):

            def reset(kind: str = kind) -> None:
                shutil.rmtree(folder, ignore_errors=True)
                if kind == "addition":
                    shutil.copytree(base, folder)

            reset()
            before, duration, after = contents(folder), run(*command), contents(folder)
            while sum(count for (name, _), count in outcomes.items() if name == kind) < KILLS // 2:
                reset()
                with subprocess.Popen(command, stderr=subprocess.DEVNULL) as process:
                    time.sleep(moments.uniform(0, duration))
                    process.kill()
                if process.returncode == 0:
                    continue  # it had finished, so this was no kill
                left = contents(folder)
                run(*command)
                whole = left in (before, after) and contents(folder) == after
                outcomes[kind, "LOST" if not whole else "as before" if left == before else "complete"] += 1
        table("Kills", ["during", "state left", "times"], ([*key, count] for key, count in sorted(outcomes.items())))
        raise SystemExit(any(state == "LOST" for _, state in outcomes))
