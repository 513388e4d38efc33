"""The index, the direct scan and a plain regular-expression reading of the rules all give the same evidence."""

import re
import tempfile
from collections import Counter

import pytest
from fukugo import Article, DirectScan, Index, build_index
from fukugo.core.chars import fold
from fukugo.index import blocks, build, layout, scan, sorting
from fukugo.index import text as stored
from fukugo.index.kana_words import KanaWords
from fukugo.index.matchers import builtin_matchers
from hypothesis import given
from hypothesis import strategies as st

KANJI = "大店法𠮷々"
LINKS = [link for matcher in builtin_matchers() for link in matcher.links]
PIECES = [*KANJI * 8, *"ののはをがと、。\n2A", "ガ", "ｶﾞ", "ス", "\U000e0100", "する", "して", "され", *LINKS]
texts = st.lists(st.sampled_from(PIECES), min_size=1, max_size=60).map("".join)
corpora = st.lists(texts, min_size=1, max_size=6, unique=True)
keys = st.text(KANJI, min_size=1, max_size=3)


@pytest.fixture(autouse=True)
def tiny_units(monkeypatch):
    """Make small texts span several blocks, batches, buckets and segments."""
    one_word = KanaWords.from_pieces(["見直し"])  # random kana would spell listed nouns, which no regex here knows
    monkeypatch.setattr(layout, "listed_kana_words", lambda: one_word)
    monkeypatch.setattr(blocks, "BLOCK_SIZE", 12)
    monkeypatch.setattr(blocks, "BATCH_SIZE", 120)
    monkeypatch.setattr(stored, "BATCH_SIZE", 30)
    monkeypatch.setattr(scan, "_SMALL", 0)
    monkeypatch.setattr(sorting, "_BUCKET", 16)
    monkeypatch.setattr(build, "_ALWAYS_MERGED", 0)
    monkeypatch.setattr(build, "_MERGE_RATIO", 1)


def by_regex(corpus, key):
    text = "\n" + "\n".join(map(fold, corpus)) + "\n"
    delimiter, counts = f"[^{KANJI}の2A]", Counter()
    for matcher in builtin_matchers():
        other = f"[{KANJI}]{{1,{2 if matcher.number == 1 and len(key) == 1 else 3}}}"
        link, after = "|".join(matcher.links), "|".join(matcher.tails) or delimiter
        found = {
            (match.start(), match[1], match[2])
            for x, y in ((key, other), (other, key))
            for match in re.finditer(f"(?<={delimiter})(?=({x})(?:{link})({y})(?:{after}))", text)
        }
        counts.update((x, matcher.number, y) for _, x, y in found)
    return counts


@given(corpora, keys, st.integers(0, 6))
def test_index_equals_direct_scan(corpus, key, cut):
    articles = [Article(text, str(number)) for number, text in enumerate(corpus)]
    with tempfile.TemporaryDirectory() as folder:
        for part in filter(None, (articles[:cut], articles[cut:])):
            build_index(part, folder)
        index, direct = Index(folder), DirectScan(articles)
        matches = index.matches(key)
        assert matches == direct.matches(key)
        assert {(m.x, m.matcher.number, m.y): m.count for m in matches} == by_regex(corpus, key)
        for match in matches:
            examples = index.examples(match, 1000)
            assert len(examples) == match.count
            assert [(e.match, e.article) for e in examples] == [
                (e.match, e.article) for e in direct.examples(match, 999)
            ]
        assert list(index.articles()) == articles


@given(corpora, st.lists(st.text(KANJI + "ガ2", min_size=1, max_size=7), min_size=1, max_size=5))
def test_counts_of_parts_equal_brute_force(corpus, parts):
    runs = [run for text in corpus for run in re.findall(f"[{KANJI}ガス2A]+", fold(text)) if run.strip("2")]
    expected = [
        [
            runs.count(part),
            sum(run.startswith(part) for run in runs),
            sum(run.endswith(part) for run in runs),
            sum(len(re.findall(f"(?={part})", run)) for run in runs),
        ]
        for part in parts
    ]
    direct = DirectScan([Article(text) for text in corpus])
    assert direct.evidence(parts).count(parts).tolist() == expected
    assert direct.evidence().count(parts * 200).tolist() == expected * 200
    assert {run: count for run, (count, _) in direct.evidence().runs().items()} == Counter(runs)


@given(st.lists(st.text("大店ガ・・、の", min_size=1, max_size=30), min_size=1, max_size=4, unique=True), st.data())
def test_counts_of_chains_equal_brute_force(corpus, data):
    chains = [chain for text in corpus for chain in re.findall("[大店ガ]+(?:・[大店ガ]+)+", text)]
    part = data.draw(st.from_regex("[大店ガ]{0,2}・[大店ガ]{0,2}", fullmatch=True))
    evidence = DirectScan([Article(text) for text in corpus]).evidence()
    anywhere = sum(len(re.findall(f"(?={part})", chain)) for chain in chains)
    opening, closing = sum(c.startswith(part) for c in chains), sum(c.endswith(part) for c in chains)
    assert evidence.count([part]).tolist() == [[chains.count(part), opening, closing, anywhere]]
    assert len(evidence.run_examples(part, 1000, whole=False)) == anywhere
    assert {chain: count for chain, (count, _) in evidence.chains().items()} == Counter(chains)
