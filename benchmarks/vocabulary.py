"""Search against a brute-force scan, and the time of `search`, `words` and `terms`, on the reference corpus."""

import random
import shutil
from functools import partial

from fukugo import search
from fukugo.core.chars import fold

from benchmarks.common import FUKUGO, Data, medians, run, run_parts, seconds, table
from benchmarks.speed import EXAMPLE, peer_pass
from benchmarks.terms import index_of

FORMS = {
    "{0}": lambda a, b, c, title: a,
    "{0} {1}": lambda a, b, c, title: a and b,
    "{0} OR {2}": lambda a, b, c, title: a or c,
    "{0} NOT {1}": lambda a, b, c, title: a and not b,
    "({0} OR {2}) AND {1}": lambda a, b, c, title: (a or c) and b,
    "{0} OR title:{3}": lambda a, b, c, title: a or title,
}


def searching(data: Data) -> None:
    index, chance = data.index("reference"), random.Random(0)
    shutil.rmtree(data.work / "cache" / "search", ignore_errors=True)
    first = seconds(lambda: search(index, "改正", jobs=None))
    articles = [(a.id, fold(a.title).lower(), fold(a.content).lower()) for a in index.articles()]

    def piece(text: str) -> str:
        """One to five letters from anywhere, so also from inside words."""
        at, size = chance.randrange(len(text)), chance.randint(1, 5)
        return text[at : at + size] if text[at : at + size].isalnum() else piece(text)

    equal = hits = 0
    for _ in range(200):
        (_, title, text), other = chance.choice([a for a in articles if a[1]]), chance.choice(articles)[2]
        words, form = (piece(text), piece(text), piece(other), piece(title)), chance.choice(list(FORMS))
        wanted = [name for name, t, body in articles if FORMS[form](*(w in body for w in words[:3]), words[3] in t)]
        found = [hit.article.id for hit in search(index, form.format(*words), top=None)]
        equal, hits = equal + (sorted(found) == sorted(wanted)), hits + len(wanted)
    commands = ("search", "改正 AND 法"), ("analyze", EXAMPLE)
    query, analyze = medians(*(partial(run, *FUKUGO, *command, "--index", index.path) for command in commands))
    header = ["equal to a scan, of 200", "hits", "first search, s", "a later command, s", "× cold analyze"]
    table("Search", header, [[equal, f"{hits:,}", f"{first:.0f}", f"{query:.2f}", f"{query / analyze:.2f}"]])


def listing(data: Data) -> None:
    works = {name: partial(run, *FUKUGO, name, "--index", data.index("reference").path) for name in ("words", "terms")}
    times = medians(*works.values(), partial(peer_pass, data, "sudachi"), rounds=3)
    rows = (
        [name, f"{time:.1f}", f"{time / times[-1]:.2f}"] for name, time in zip([*works, "Sudachi"], times, strict=True)
    )
    table("Words and terms", ["", "seconds", "× Sudachi's tokenizing"], rows)


def glossary(data: Data) -> None:
    """The first run also reads the corpus's notes into the cache."""
    index = index_of(data, "wikipedia-kyoto")
    ours = partial(run, *FUKUGO, "terms", "--top", 3000, "--format", "tsv", "--index", index.path)
    data.forget_corpora()
    first = ours()
    later, peer = medians(ours, partial(peer_pass, data, "sudachi", data.file("wikipedia-kyoto")), rounds=3)
    rows = ([name, f"{time:.1f}", f"{time / peer:.2f}"] for name, time in (("first", first), ("later", later)))
    table("`terms --top 3000` on the Kyoto articles", ["", "seconds", "× one Sudachi pass"], rows)


if __name__ == "__main__":
    run_parts(__doc__, searching, listing, glossary)
