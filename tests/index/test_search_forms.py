import pytest
from fukugo import Article, Index, build_index, search

TEXTS = [
    "東京都に住む。",
    "京都府に住む。",
    "髙島さんと霞ヶ関へ。",
    "サーバを10時〜12時に止める。",
    "サーバーと國會だ。",
]


@pytest.fixture(scope="module")
def index(tmp_path_factory):
    folder = tmp_path_factory.mktemp("forms") / "index"
    build_index([Article(text, str(number)) for number, text in enumerate(TEXTS)], folder)
    return Index(folder)


@pytest.mark.parametrize(
    ("query", "shown"),
    [
        ("高島", ["髙島"]),
        ("霞ケ関", ["霞ヶ関"]),
        ("サーバー", ["サーバ", "サーバー"]),
        ("10時～12時", ["10時〜12時"]),
        ("国会", ["國會"]),
    ],
)
def test_a_spelling_finds_the_others_and_shows_what_was_written(index, query, shown):
    hits = search(index, query)
    assert sorted(hit.context[start:end] for hit in hits for start, end in hit.highlights) == shown


def test_whole_words(index):
    def found(query, **options):
        return sorted(hit.article.id for hit in search(index, query, **options))

    assert (found("京都"), found("京都", whole_words=True)) == (["0", "1"], ["1"])
    assert found("住む NOT 京都", whole_words=True) == ["0"]
    assert found("サーバー", whole_words=True) == ["3", "4"]
