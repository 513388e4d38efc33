from fukugo.output.tables import spreadsheet


def test_a_formula_stays_text():
    assert "".join(spreadsheet([["=1+1", "@a", -1, "経,済"]])) == "\ufeff'=1+1,'@a,-1,\"経,済\"\r\n"
