import csv
import io
import json
import subprocess
import sysconfig
from pathlib import Path

import pytest
from fukugo import Analyzer, find_terms, find_words
from fukugo.output.tables import spreadsheet

SCRIPTS = Path(sysconfig.get_path("scripts"))


def test_words_are_found_without_scraps(corpus_of, write):
    corpus = corpus_of(
        "雲港法が変わる。2回総当たりで戦う。家族間で話す。家族と家族の話だ。家族が多い。スマホケースを買う。",
        "雲港法を読む。3回総当たりだ。家族間の話だ。家族は家族だ。家族を思う。家族に会う。スマホケースだ。",
        "家族と行く。家族も来た。リーグは総当たりだ。大会も総当たりだ。ポルヴェニカという町だ。ポルヴェニカに住む。",
    )
    found = {word.word: word for word in find_words(corpus)}
    assert set(found) == {"雲港法", "ポルヴェニカ"}
    assert (found["雲港法"].count, found["雲港法"].articles, found["雲港法"].example.match) == (2, 2, "雲港法")
    assert [word.word for word in find_words(corpus, user_words=write("w", "雲港法"))] == ["ポルヴェニカ"]


def test_sudachi_builds_the_dictionary_and_keeps_the_word_whole(fukugo, write, tmp_path):
    import sudachidict_core
    import sudachipy

    source = write("user.csv", fukugo("words", "--sample", "--format", "sudachi").stdout)
    system = Path(sudachidict_core.__file__).parent / "resources" / "system.dic"
    subprocess.run([SCRIPTS / "sudachipy", "ubuild", "-s", system, "-o", tmp_path / "user.dic", source], check=True)
    dictionary = sudachipy.Dictionary(config=sudachipy.Config(user=[str(tmp_path / "user.dic")]))
    words = dictionary.tokenizer().tokenize("改正雲港法施行")
    assert [word.surface() for word in words] == ["改正", "雲港法", "施行"]


def test_mecab_builds_the_dictionary_and_keeps_the_word_whole(fukugo, write, tmp_path):
    import fugashi
    import ipadic

    source = write("user.csv", fukugo("words", "--sample", "--format", "mecab").stdout)
    options = ["-d", ipadic.DICDIR, "-u", tmp_path / "user.dic", "-f", "utf8", "-t", "utf8"]
    subprocess.run([SCRIPTS / "fugashi-build-dict", *options, source], check=True)
    assert "雲港法" not in fugashi.GenericTagger(f"{ipadic.MECAB_ARGS} -Owakati").parse("改正雲港法施行")
    tagger = fugashi.GenericTagger(f'{ipadic.MECAB_ARGS} -Owakati -u "{tmp_path / "user.dic"}"')
    assert tagger.parse("改正雲港法施行") == "改正 雲港法 施行"


def test_nested_terms_count_only_as_constituents(corpus_of):
    corpus = corpus_of("選挙管理委員会が開く。選挙管理委員会だ。", "選挙管理が要る。選挙管理委員会も。", "天気の話。")
    terms = {term.term: term for term in find_terms(Analyzer(corpus))}
    assert "管理委員" not in terms
    nested = terms["選挙管理"]
    assert (nested.count, nested.alone, nested.articles, nested.head) == (4, 1, 2, "管理")
    assert nested.score == pytest.approx(4 * (1 * 2 * 2 * 2) ** 0.25, abs=0.05)


def test_the_top_terms_are_the_top_of_all(sample, monkeypatch):
    monkeypatch.setattr("fukugo.vocabulary.terms._ROUND", 2)
    analyzer = Analyzer(sample)
    assert find_terms(analyzer, top=5, min_count=1) == find_terms(analyzer, top=None, min_count=1)[:5]


def test_terms_by_head_and_part(fukugo, sample):
    out = fukugo("terms", "--sample", "--head", "〜制度", "--min-count", "1", "--format", "csv").stdout
    rows = list(csv.DictReader(io.StringIO(out.removeprefix("\ufeff"))))
    assert out.startswith("\ufeffterm,")
    assert {row["head"] for row in rows} == {"制度"}
    assert "育児休業制度" in [row["term"] for row in rows]
    lines = fukugo("terms", "--sample", "--part", "安全", "--format", "json").stdout.splitlines()
    assert {json.loads(line)["term"] for line in lines} >= {"交通安全対策"}


def test_a_formula_stays_text():
    assert "".join(spreadsheet([["=1+1", "@a", -1, "経,済"]])) == "\ufeff'=1+1,'@a,-1,\"経,済\"\r\n"
