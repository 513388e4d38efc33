import math
from dataclasses import replace

import pytest
from fukugo.core.arrays import keys_of
from fukugo.index.evidence import NO_EVIDENCE
from fukugo.lexicon.userwords import UserWords
from fukugo.scanner.compound import prepare
from fukugo.scanner.methods.learned.candidates import found_words
from fukugo.scanner.methods.learned.features.schema import FEATURES
from fukugo.scanner.methods.learned.features.spans import Scales, Spans
from fukugo.scanner.methods.learned.lattice import build_lattice
from fukugo.scanner.methods.learned.tallies import NO_TALLIES, general_counts


def values(feature, compound, part, evidence=NO_EVIDENCE):
    """The columns of a feature that are not zero, for one part of a compound."""
    lattice = build_lattice([prepare(compound, UserWords())], evidence)
    bounds = compound.index(part), compound.index(part) + len(part)
    span = next(span for span in lattice.spans_of(0) if lattice.bounds(span) == bounds)
    row = FEATURES[feature].values(Spans(lattice, evidence, found_words(lattice), Scales(), NO_TALLIES))[span]
    return {label: value for label, value in zip(FEATURES[feature].labels, row.tolist(), strict=True) if value}


def logged(count):
    return pytest.approx(math.log(1 + count) / 3)


@pytest.mark.parametrize(
    ("compound", "word", "tag"),
    [
        ("山田太郎社長", "山田", "surname"),
        ("山田太郎社長", "太郎", "given name"),
        ("山田太郎社長", "社長", "noun"),
        ("横浜市調査", "横浜", "place"),
        ("横浜市調査", "調査", "sino-verb"),
        ("フランス料理", "フランス", "country"),
        ("副大臣", "副", "prefix"),
        ("国際的", "的", "suffix"),
        ("重要課題", "重要", "adjectival"),
        ("300キロ", "300", "numeral"),
        ("300キロ", "キロ", "counter"),
        ("本日開催", "本日", "adverbial"),
        ("トヨタ自動車", "トヨタ", "name"),
    ],
)
def test_tags_mean_what_they_say(compound, word, tag):
    assert values("first tag", compound, word) == {tag: 1}


def test_a_spans_counts_leave_out_the_compounds_own(corpus_of):
    evidence = corpus_of("海外農業研修だ。農業研修だ。農業研修だ。農業研修生だ。").evidence()
    counts = values("counts", "海外農業研修", "農業研修", evidence)
    assert (counts["alone"], counts["opening"], counts["anywhere"]) == (logged(2), logged(1), logged(3))
    assert "closing" not in counts


def test_only_the_counts_of_a_huge_corpus_are_scaled_down(corpus_of):
    evidence = corpus_of("農業研修だ。" * 8).evidence()
    for characters, seen in ((evidence.characters, 8), (150_000_000, 8), (600_000_000, 2)):
        counts = values("counts", "海外農業研修", "農業研修", replace(evidence, characters=characters))
        assert counts["alone"] == logged(seen)


def test_links_are_by_direction_and_relation(corpus_of):
    evidence = corpus_of("海外の研修だ。海外の研修だ。研修する海外だ。").evidence()
    links = values("links between heads", "海外農業研修", "農業研修", evidence)
    assert links == {"forward, no": logged(2), "backward, clause": logged(1), "all": logged(3)}


def test_a_suffix_keeps_its_stem_as_a_head(corpus_of):
    evidence = corpus_of("総合研究所だ。総合研究所だ。総合の研究所だ。").evidence()
    joined = values("units joined", "総合医学研究所", "医学研究所", evidence)
    assert (joined["alone"], joined["forward"]) == (logged(2), logged(1))


def test_the_two_sides_of_a_dot_are_compared():
    compared = values("coordination", "東京・大阪支社", "大阪")
    assert {"after a mark, is", "after a mark, same tag"} <= compared.keys()
    assert "after a mark, same tag" not in values("coordination", "東京・大阪支社", "大阪支社")


def test_general_text_keeps_what_several_articles_have():
    general = general_counts([(("投資", "家"), 40), (("個人", "投資", "家"), 1), (("稀", "語"), 2)])
    common, rare = general.counts_of(keys_of(["投資家", "稀語"])).tolist()
    assert common == pytest.approx([40, 0, 1], rel=0.05)
    assert rare == [0, 0, 0]
