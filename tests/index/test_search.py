import json
import shutil

import pytest
from fukugo import Article, Index, InputError, build_index, search
from fukugo.core.chars import fold
from fukugo.core.store import cache_folder
from fukugo.index.search import shards
from hypothesis import given
from hypothesis import strategies as st

WORDS = ["法", "大店", "改正大店法", "制度", "ic", "ガス", "の改正", "になる", "青葉市", "２次", "宇宙"]
queries = st.recursive(
    st.tuples(st.sampled_from(["", "title:"]), st.sampled_from(WORDS)),
    lambda inner: st.tuples(st.just("NOT"), inner) | st.tuples(st.sampled_from(["AND", "OR"]), inner, inner),
    max_leaves=5,
)


def written(query):
    if query[0] in ("AND", "OR"):
        return f"({written(query[1])} {query[0]} {written(query[2])})"
    return f"NOT {written(query[1])}" if query[0] == "NOT" else "".join(query)


def holds(query, article):
    if query[0] in ("AND", "OR"):
        return (all if query[0] == "AND" else any)(holds(part, article) for part in query[1:])
    if query[0] == "NOT":
        return not holds(query[1], article)
    return fold(query[1]) in fold(article.title if query[0] else article.content).lower()


def ids(index, query, **options):
    return [hit.article.id for hit in search(index, query, top=None, **options)]


@given(queries)
def test_results_equal_a_brute_force_scan(sample_index, query):
    index = Index(sample_index)
    assert sorted(ids(index, written(query))) == sorted(a.id for a in index.articles() if holds(query, a))


def test_ranking_dates_and_highlights(sample_index):
    index = Index(sample_index)
    assert ids(index, "大店")[0] == "sample-1"
    assert ids(index, "大店", since="2031-04-20", until="2031年4月") == ["sample-2"]
    assert set(ids(index, "ガス OR 大店 量販店")) == {"sample-3", "sample-7"}  # AND binds first
    (hit,) = search(index, "icカード")
    assert [hit.context[start:end] for start, end in hit.highlights] == ["ＩＣカード"]


def test_the_cache_follows_additions_and_mends_itself(tmp_path, monkeypatch):
    monkeypatch.setattr(shards, "_ARTICLES", 2)
    monkeypatch.setenv("FUKUGO_CACHE", str(tmp_path / "cache"))
    articles = [Article(f"経済{n}の話", str(n)) for n in range(5)]
    build_index(articles[:3], folder := tmp_path / "index")
    assert len(ids(Index(folder), "経済", jobs=2)) == 3
    build_index(articles, folder)
    built = []
    assert len(ids(Index(folder), "経済", progress=lambda *step: built.append(step))) == 5
    assert built == [(1, 2), (2, 2)]
    shutil.rmtree(cache_folder())
    assert ids(Index(folder), "経済4") == ["4"]
    assert not any(file.suffix in (".toc", ".seg") for file in folder.rglob("*"))


@pytest.mark.parametrize("query", ["", "(経済", "経済)", "経済 AND", "OR 経済", '"経済', "(" * 99 + "経済"])
def test_bad_queries(sample_index, query):
    with pytest.raises(InputError, match="query"):
        search(Index(sample_index), query)


def test_the_command_prints_no_warnings(fukugo, sample_index, tmp_path):
    env = {"PYTHONPYCACHEPREFIX": str(tmp_path / "pyc"), "FUKUGO_CACHE": str(tmp_path / "cache")}  # compile Whoosh anew
    result = fukugo("search", "title:雲港", "--index", sample_index, "--format", "json", env=env)
    assert (json.loads(result.stdout)["id"], result.stderr) == ("sample-9", "")
    assert "not a date" in fukugo("search", "法", "--sample", "--since", "May", status=1).stderr


def test_a_damaged_cache_is_built_again(tmp_path, monkeypatch, sample_index):
    monkeypatch.setenv("FUKUGO_CACHE", str(tmp_path))
    before = search(Index(sample_index), "法")
    (file,) = tmp_path.glob("search/*/*/*.seg")
    file.write_bytes(file.read_bytes()[:3000] + bytes(2000) + file.read_bytes()[5000:])
    assert search(Index(sample_index), "法") == before != []


def test_a_word_in_the_title_outweighs_two_in_the_text(tmp_path):
    in_text = Article("経済と経済の話", "text", title="天気")
    in_title = Article("天気と天気の話", "title", title="経済")
    build_index([in_text, in_title], tmp_path / "index")
    assert ids(Index(tmp_path / "index"), "経済") == ["title", "text"]


@pytest.mark.parametrize(
    ("gap", "highlights"),
    [(51, ((25, 27), (78, 80))), (52, ((25, 27),))],
    ids=["ends with the context", "runs past it"],
)
def test_a_match_is_highlighted_if_the_context_holds_all_of_it(tmp_path, gap, highlights):
    text = "あ" * 30 + "経済" + "い" * gap + "経済" + "う" * 30
    build_index([Article(text)], tmp_path / "index")
    (hit,) = search(Index(tmp_path / "index"), "経済")
    assert hit.context == text[5:85]
    assert hit.highlights == highlights
