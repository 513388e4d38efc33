"""A corpus ten times the large one, made of it. In each copy some compounds get other words, so that new runs come."""

import json
import random
import re
from collections import Counter
from pathlib import Path

from fukugo.core.workers import Team

COPIES = 10
CHANGED = 0.15  # the share of the runs of four or more kanji in which a word is replaced
WORDS = 30_000  # of two kanji, that may take its place
_LONG_RUN = re.compile("[一-龥]{4,}")
_WORD = re.compile("(?<![一-龥])[一-龥]{2}(?![一-龥])")


def common_words(files: list[Path]) -> list[str]:
    counts: Counter[str] = Counter()
    for file in files:
        counts.update(_WORD.findall(file.read_text("utf-8")))
    return [word for word, _ in counts.most_common(WORDS)]


def write_copy(words: list[str], task: tuple[int, list[Path], Path]) -> None:
    number, files, target = task
    chance = random.Random(number)

    def remixed(found: re.Match[str]) -> str:
        run = found[0]
        if chance.random() > CHANGED:
            return run
        at = chance.choice((0, len(run) - 2))
        return run[:at] + chance.choice(words) + run[at + 2 :]

    with open(target.with_suffix(".part"), "w", encoding="utf-8") as output:
        for file in files:
            for line, record in enumerate(map(json.loads, file.read_bytes().splitlines())):
                text = f"{_LONG_RUN.sub(remixed, record['text'])}\n{number}"  # so that no article is a repeat
                copy = {"id": f"{file.stem}-{line}-{number}", "title": record.get("title", ""), "text": text}
                print(json.dumps(copy, ensure_ascii=False), file=output)
    target.with_suffix(".part").replace(target)


def remix(files: list[Path], folder: Path) -> list[Path]:
    """The files themselves and nine copies, which are written unless they are there."""
    folder.mkdir(exist_ok=True)
    copies = [folder / f"copy-{number}.jsonl" for number in range(1, COPIES)]
    if tasks := [(number, files, path) for number, path in enumerate(copies, 1) if not path.exists()]:
        with Team(common_words(files), None) as team:
            list(team.map(write_copy, tasks, fewest=2))
    return [*files, *copies]
