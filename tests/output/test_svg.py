from xml.etree import ElementTree

import pytest
from fukugo import Analyzer, Tree
from fukugo.output.svg import svg


def test_svg_keeps_markup_as_text(fukugo):
    for picture in (
        fukugo("analyze", "経済<b>&対策", "--format", "svg").stdout,
        Analyzer().analyze("経済<b>&対策")._repr_svg_(),
    ):
        texts = [node.text for node in ElementTree.fromstring(picture).findall("{*}text")]
        assert "".join(texts) == "経済<b>&対策"


@pytest.mark.parametrize(("probability", "dashed"), [(0.79, True), (0.8, False), (0.99, False), (None, False)])
def test_only_a_doubtful_bracket_is_dashed(probability, dashed):
    tree = Tree("経済対策", 0, 4, "n", Tree("経済", 0, 2), Tree("対策", 2, 4), probability=probability)
    (bracket,) = ElementTree.fromstring(svg(tree)).findall(".//{*}path")
    assert ("stroke-dasharray" in bracket.attrib) is dashed
