import re
import subprocess
import sys

import conllu
from fukugo import Analysis, Tree
from fukugo.output.conllu import conllu as to_conllu
from fukugo.scanner.tree import Parse


def test_conllu(fukugo):
    out = fukugo("analyze", "改正大店法施行", "経済", "--sample", "--paraphrase", "--format", "conllu").stdout
    first, second = conllu.parse(out)
    assert [(token["form"], token["head"]) for token in first] == [("改正", 2), ("大店法", 3), ("施行", 0)]
    assert first.metadata["paraphrase"].endswith("の施行")
    assert second.to_tree().token["form"] == "経済"
    assert len(conllu.parse(fukugo("annotate", "-", "--format", "conllu", stdin="経済対策と交通安全。").stdout)) == 2


def test_parts_of_speech_and_relations():
    amount = Tree("三社", 2, 4, "n", Tree("三", 2, 3, "num"), Tree("社", 3, 4, "num-sfix"))
    inner = Tree("主要三社", 0, 4, "n", Tree("主要", 0, 2, "adj"), amount, ("no", "argument"), probability=0.75)
    tree = Tree("主要三社東京", 0, 6, "n", inner, Tree("東京", 4, 6, "pn"))
    (sentence,) = conllu.parse(to_conllu(Analysis(tree.text, "learned", (Parse(tree),), ())))
    assert [(token["form"], token["upos"], token["xpos"], token["head"], token["deprel"]) for token in sentence] == [
        ("主要", "ADJ", "adj", 3, "compound"),
        ("三", "NUM", "num", 3, "nummod"),
        ("社", "NOUN", "num-sfix", 4, "compound"),
        ("東京", "PROPN", "pn", 0, "root"),
    ]
    assert sentence[0]["misc"] == {"Probability": "0.750", "Relations": "no,argument", "SpaceAfter": "No"}


def test_the_ud_validator_passes_it(fukugo, write):
    text = "第3次改正大店法施行と、ＩＣカード乗車券、ｶﾞｽ料金、孤独・孤立対策、主要三社、新型ワクチン接種。"
    compounds = re.split("と、|、|。", text)[:-1]
    for arguments in (["analyze", *compounds, "--readings", "--top", "2"], ["annotate", "-"]):
        path = write("a.conllu", fukugo(*arguments, "--sample", "--format", "conllu", stdin=text).stdout)
        assert path.read_text("utf-8").count("# sent_id") == len(compounds)
        command = [sys.executable, "-X", "utf8", "-m", "udtools.cli", "--lang", "ja", path]
        result = subprocess.run(command, capture_output=True, encoding="utf-8")
        assert "PASSED" in result.stdout + result.stderr, result.stdout + result.stderr
