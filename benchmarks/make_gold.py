"""Derive the gold sets from the Kyoto University corpora (KNP format).

usage: make_gold.py KU_DIR OUT_DIR
KU_DIR holds checkouts of ku-nlp/KWDLC and ku-nlp/WikipediaAnnotatedCorpus.
"""

import collections
import hashlib
import itertools
import re
import sys
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import NamedTuple

K = "\u3400-\u9fff々〆〇ヶ\uf900-\ufaff"
KANJI = re.compile(f"[{K}]+")
MIXED = re.compile(f"[{K}ァ-ヴー]+")
HIRA = re.compile("[ぁ-ゖー]+")
SOURCES = {"KWDLC": "web", "WikipediaAnnotatedCorpus": "wiki"}


class Morph(NamedTuple):
    s: str  # spelling
    r: str  # reading
    pos: str
    sub: str
    tag: int  # the basic phrase that holds it
    bunsetsu: int


def sentences(root: Path) -> Iterator[tuple[str, list[int], list[Morph]]]:
    for path in sorted(root.glob("knp/*/*.knp")):
        for line in path.read_text("utf8").splitlines():
            if line.startswith("# S-ID"):
                tags, morphs, b = [], [], -1
            elif line == "EOS":
                yield path.stem, tags, morphs
            elif re.match(r"\* -?\d+[DPIA]", line):
                b += 1
            elif m := re.match(r"\+ (-?\d+)([DPIA])", line):
                tags.append(int(m[1]))
            else:
                p = line.split(" ")
                morphs.append(Morph(p[0], p[1], p[3], p[5], len(tags) - 1, b))


def nominal(m: Morph) -> bool:
    return m.pos in ("名詞", "接頭辞", "形容詞") or (
        m.pos == "接尾辞" and m.sub not in ("動詞性接尾辞", "形容詞性述語接尾辞")
    )


def compounds(morphs: list[Morph]) -> Iterator[list[Morph]]:
    """Nominal runs that fill their bunsetsu's content, so no part is cut off."""
    for _, group in itertools.groupby(morphs, key=lambda m: m.bunsetsu):
        ms = [*itertools.dropwhile(lambda m: m.sub == "括弧始", group)]
        run = [*itertools.takewhile(nominal, ms)]
        rest = ms[len(run) :]
        whole = len(run) > 1 and all(m.tag == run[-1].tag and not nominal(m) for m in rest)
        if whole and all(MIXED.fullmatch(m.s) for m in run) and not any(m.pos == "動詞" for m in rest):
            yield run


def node(*parts: str) -> str:
    return parts[0] if len(parts) == 1 else "[" + " ".join(parts) + "]"


def trees(run: list[Morph], heads: list[int]) -> list[str]:
    """Every tree the annotation allows: it leaves a suffix's scope open."""
    ids = sorted({m.tag for m in run})
    if any(not t < heads[t] <= ids[-1] for t in ids[:-1]):
        return []
    if any(a < b < heads[a] < heads[b] for a in ids[:-1] for b in ids[:-1]):
        return []

    def build(t: int) -> list[str]:
        ms = [m for m in run if m.tag == t]
        cut = len(ms)
        while cut > 1 and (ms[cut - 1].pos == "接尾辞" or ms[cut - 1].s in ("全体", "自体", "自身")):
            if ms[cut - 1].sub in ("名詞性特殊接尾辞", "名詞性名詞助数辞") or ms[cut - 2].sub == "数詞":
                break  # 県, 市 and counters bind to the name or number before them
            cut -= 1
        stem, suffixes = [m.s for m in ms[:cut]], [m.s for m in ms[cut:]]
        out = []
        for deps in itertools.product(*(build(d) for d in reversed(ids[:-1]) if heads[d] == t)):
            for scopes in itertools.combinations_with_replacement(range(len(deps) + 1), len(suffixes)):
                tree = node(*stem, *(s for s, k in zip(suffixes, scopes, strict=False) if k == 0))
                for depth, dep in enumerate(deps, 1):
                    tree = node(dep, tree)
                    for s, k in zip(suffixes, scopes, strict=False):
                        tree = node(tree, s) if k == depth else tree
                out.append(tree)
        return out

    return build(ids[-1])


def part(key: str) -> str:
    n = int(hashlib.sha256(key.encode()).hexdigest(), 16) % 100
    return "train" if n < 55 else "dev" if n < 75 else "test"


def write(folder: Path, name: str, split: str, header: Sequence[str], rows: Sequence[Sequence[str]]) -> None:
    folder.mkdir(parents=True, exist_ok=True)
    (folder / f"{name}.{split}.tsv").write_text("".join("\t".join(r) + "\n" for r in [header, *rows]), "utf8")
    print(name, split, len(rows))


def main(ku: Path, out: Path) -> None:
    seen, kana = collections.defaultdict(dict), collections.defaultdict(collections.Counter)
    for folder, source in SOURCES.items():
        for doc, heads, morphs in sentences(ku / folder):
            for run in compounds(morphs):
                text = "".join(m.s for m in run)
                if found := trees(run, heads):
                    seen[text].setdefault((source, doc), tuple(found))
                common = not any(m.sub in ("人名", "地名", "組織名", "固有名詞", "数詞") for m in run)
                if source == "wiki" and common and KANJI.fullmatch(text) and all(HIRA.fullmatch(m.r) for m in run):
                    kana["|".join(m.s for m in run)]["|".join(m.r for m in run)] += 1
    sets = collections.defaultdict(list)
    for text, uses in sorted(seen.items()):
        if KANJI.fullmatch(text):
            name = (
                "kanji4"
                if len(text) == 4
                else "kanji5-8"
                if 5 <= len(text) <= 8
                else "kanji9plus"
                if len(text) > 8
                else None
            )
        else:
            name = "mixed" if KANJI.search(text) and next(iter(uses.values()))[0].count(" ") >= 2 else None
        ranked = collections.Counter(uses.values()).most_common()
        if name:
            best = dict.fromkeys(t for alts, n in ranked if n == ranked[0][1] for t in alts)
            sets[name, part(text)].append((text, " | ".join(best), next(iter(uses))[0]))
    for words, readings in sorted(kana.items()):
        ws, reading = words.split("|"), readings.most_common(1)[0][0]
        name = "derivative" if [len(w) for w in ws] == [2, 1] else "kana" if len("".join(ws)) >= 4 else None
        if name:
            sets[name, part("".join(ws))].append((reading.replace("|", ""), words, reading))
    for (name, split), rows in sorted(sets.items()):
        header = ("kana", "words", "readings") if name in ("kana", "derivative") else ("compound", "trees", "source")
        write(out, name, split, header, rows)


if __name__ == "__main__":
    if len(sys.argv) != 3:
        sys.exit(__doc__)
    main(Path(sys.argv[1]), Path(sys.argv[2]))
