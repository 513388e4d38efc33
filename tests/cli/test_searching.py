def test_every_keyword_is_marked(fukugo, write):
    fukugo("index", write("a.txt", "政府は法律を改正した。"), "--index", "i")
    assert "政府は【法律】を【改正】した。" in fukugo("search", "法律", "改正", "--index", "i").stdout
