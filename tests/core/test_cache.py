import os

import numpy as np
import pytest
from fukugo.core.cache import cached


@pytest.fixture
def folder(tmp_path, monkeypatch):
    monkeypatch.setenv("FUKUGO_CACHE", str(tmp_path))
    return tmp_path / "convert"


def store(source, value=1):
    name, arrays = cached("counts", [source], lambda: {"values": np.full(8, value, np.int64)})
    return name, int(arrays["values"][-1])


def test_the_least_recently_used_file_goes(folder):
    names = []
    for age in range(6):
        name, _ = store(bytes([age]))
        os.utime(folder / f"{name}.fukugo", (1e9 - age * 10, 1e9 - age * 10))
        names.append(name)
    store(bytes([5]))  # the oldest is used again
    newest, _ = store(b"new")
    assert {file.stem for file in folder.iterdir()} == {*names, newest} - {names[4]}


def test_arrays_are_built_again_only_when_damaged(folder):
    name, _ = store(b"a", 1)
    assert store(b"a", 2) == (name, 1)
    file = folder / f"{name}.fukugo"
    file.write_bytes(file.read_bytes()[:-1] + b"\1")
    assert store(b"a", 3) == (name, 3)
