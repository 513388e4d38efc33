"""Jobs that go share by share, and span by span, see what one look at everything would."""

import pytest
from fukugo import Analyzer, Corpus, Expander, Index, build_index, find_synonyms, find_terms, find_words
from fukugo.corpus.reader import SAMPLE
from fukugo.index import blocks, build, listing, spans
from fukugo.index.blocks import END
from fukugo.vocabulary.terms import nesting


@pytest.fixture
def in_pieces(tmp_path, monkeypatch):
    """The sample in several segments, with articles that go on over several blocks."""
    monkeypatch.setattr(blocks, "BLOCK_SIZE", 40)
    monkeypatch.setattr(build, "_should_merge", lambda *_: False)
    monkeypatch.setattr(spans, "_BLOCKS", 2)
    monkeypatch.setattr(nesting, "_RUNS_A_TASK", 30)
    articles = list(Corpus(SAMPLE))
    for start in range(0, len(articles), 3):
        build_index(articles[start : start + 3], tmp_path)
    return Index(tmp_path)


@pytest.mark.parametrize("least", [1, 2])
def test_each_run_is_in_one_share_with_its_whole_count(in_pieces, least):
    evidence = in_pieces.evidence()
    shares = listing.shares_of(evidence, 30)
    rows = [row for share in shares for row in listing.listing(evidence, share, least=least).rows()]
    assert len(shares) > 5
    assert sorted(rows) == sorted((run, *counts) for run, counts in evidence.runs(2).items() if counts[0] >= least)


def test_each_article_is_in_one_span(in_pieces):
    evidence = in_pieces.evidence()
    texts = [span.whole_articles(evidence) for span in spans.spans_of(evidence)]
    assert "".join(texts) == "".join(article.content + END for article in in_pieces.articles())


def test_words_terms_and_synonyms_do_not_depend_on_the_pieces(in_pieces, sample):
    def found(source):
        return (
            [(word.word, word.count, word.articles) for word in find_words(source)],
            [(term.term, term.count, term.alone, term.articles) for term in find_terms(Analyzer(source))],
            sorted((one.form, one.standard, one.count) for one in find_synonyms(Expander(source))),
        )

    assert all(found(sample))
    assert found(in_pieces) == found(sample)
