from fukugo import Analyzer


def reasons(corpus, compound, phrase):
    analysis = Analyzer(corpus).analyze(compound, explain=True)
    return next(dependency for dependency in analysis.dependencies if dependency.phrase.text == phrase).reasons


def test_a_reason_stands_on_the_side_that_it_supports(corpus_of):
    usual = corpus_of("投資家がいる。" * 9 + "個人投資をする。")
    assert "for it: 投資家 stands alone 9 times; 個人投資 once" in reasons(usual, "個人投資家", "投資家")
    odd = corpus_of("投資家がいる。" + "個人投資をする。" * 2)
    said = reasons(odd, "個人投資家", "投資家")
    assert "against it: 個人投資 stands alone 2 times; 投資家 once" in said
    assert "all the same" in said[-1]


def test_a_word_with_okurigana_has_its_true_count(corpus_of):
    corpus = corpus_of("制度見直しを急ぐ。" * 4)
    assert any(
        "制度見直し stands alone 4 times" in reason for reason in reasons(corpus, "制度見直し論議", "制度見直し")
    )


def test_no_evidence_is_never_said_above_sentences(corpus_of):
    corpus = corpus_of("海外農業を見る。農業研修を見る。")
    first = Analyzer(corpus).analyze("海外農業研修", explain=True).dependencies[0]
    assert first.examples
    assert "does not clearly favour it" in first.reasons[-1]


def test_a_suffix_is_no_head_for_the_matchers(corpus_of):
    corpus = corpus_of("個人の家だ。個人の家だ。投資の家だ。個人の投資家だ。")
    analysis = Analyzer(corpus).analyze("個人投資家", explain=True)
    assert [(d.modifier, d.head, [str(m) for m in d.matches]) for d in analysis.dependencies] == [
        ("投資", "家", []),
        ("個人", "投資家", ["個人の投資家"]),
    ]
    assert (analysis.tree.relations, analysis.tree.right.relations) == (("no",), ())
