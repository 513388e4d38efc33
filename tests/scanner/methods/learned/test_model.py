from dataclasses import replace

import numpy as np
import pytest
from fukugo import Analyzer, StoreError
from fukugo.core.packed import read_packed, write_packed
from fukugo.scanner.methods.learned.features.schema import Schema, format_1_schema
from fukugo.scanner.methods.learned.model import FORMAT, SHIPPED, Model, shipped_model

COMPOUND = "木造賃貸住宅密集地区整備事業"


def with_schema(model, features, rows):
    """The model with other features; `rows` are the columns that they had."""
    width = model.encoding.schema.width
    members = [m | {"encode": np.vstack([m["encode"][rows], m["encode"][width:]])} for m in model.members]
    encoding = replace(model.encoding, schema=replace(model.encoding.schema, features=features))
    return replace(model, encoding=encoding, members=members)


def test_features_are_only_ever_added():
    latest = Schema.latest().features
    assert format_1_schema().width == 291
    for schema in (format_1_schema(), shipped_model().encoding.schema):
        for name, labels in schema.features.items():
            assert latest[name][: len(labels)] == labels, name
            assert len(set(latest[name])) == len(latest[name]), name


def test_a_model_gets_its_columns_by_name(tmp_path, sample):
    model = shipped_model()
    schema = model.encoding.schema
    backwards = {name: labels[::-1] for name, labels in reversed(schema.features.items())}
    with_schema(model, backwards, np.arange(schema.width)[::-1]).to_file(tmp_path / "m")
    ours, theirs = (Analyzer(sample, model=path).analyze(COMPOUND) for path in (None, tmp_path / "m"))
    assert str(ours) == str(theirs)
    assert ours.tree.cost == pytest.approx(theirs.tree.cost, abs=0.01)
    assert [p.relations for p, _, _ in ours.tree.phrases()] == [p.relations for p, _, _ in theirs.tree.phrases()]


def test_a_model_keeps_its_scales(tmp_path, sample):
    model = shipped_model()
    schema = replace(model.encoding.schema, scales=replace(model.encoding.schema.scales, log_count=1.0))
    replace(model, encoding=replace(model.encoding, schema=schema)).to_file(tmp_path / "m")
    assert Model.from_file(tmp_path / "m").encoding.schema == schema
    ours, theirs = (Analyzer(sample, model=path).analyze(COMPOUND) for path in (None, tmp_path / "m"))
    assert abs(ours.tree.cost - theirs.tree.cost) > 0.1


def test_a_feature_of_a_later_release_is_named(tmp_path):
    model = shipped_model()
    features = dict(model.encoding.schema.features)
    features["pitch accent"] = features.pop("size")
    with_schema(model, features, np.arange(model.encoding.schema.width)).to_file(tmp_path / "m")
    with pytest.raises(StoreError, match=r"pitch accent.*Upgrade"):
        Analyzer(model=tmp_path / "m")


@pytest.mark.parametrize("meta", [{"features": {"size": ["1"]}}, {"scales": {"log_count": 0}}, {"features": 3}])
def test_names_that_do_not_fit_the_weights_are_damage(tmp_path, meta):
    shipped_model().to_file(tmp_path / "whole")
    packed = read_packed(tmp_path / "whole", "model", FORMAT)
    write_packed(tmp_path / "m", "model", FORMAT, packed.meta | meta, packed.arrays)
    with pytest.raises(StoreError, match="do not fit"):
        Analyzer(model=tmp_path / "m")


def test_the_shipped_model_is_small_and_damage_is_named(write):
    data = bytearray(SHIPPED.read_bytes())
    assert len(data) < 10_000_000
    data[len(data) // 2] ^= 1
    for content, cause in ((bytes(data), "checksum"), (bytes(data[:9000]), "cut short"), (b"x", "not a fukugo model")):
        with pytest.raises(StoreError, match=cause):
            Analyzer(model=write("m", content))
