"""Every public function and class says its arguments, and has an example that runs."""

import doctest
import inspect

import fukugo
import pytest

NAMES = [name for name in fukugo.__all__ if not name.endswith("Error")]


@pytest.mark.parametrize("name", NAMES)
def test_the_example_runs(name, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("FUKUGO_LESSONS", str(tmp_path / "lessons.tsv"))
    runner = doctest.DocTestRunner()
    for test in doctest.DocTestFinder().find(getattr(fukugo, name), globs={}):
        runner.run(test)
    assert runner.tries > 0
    assert runner.failures == 0


@pytest.mark.parametrize("name", [name for name in NAMES if inspect.isfunction(getattr(fukugo, name))])
def test_a_function_says_its_arguments(name):
    function = getattr(fukugo, name)
    assert [argument for argument in inspect.signature(function).parameters if argument not in function.__doc__] == []
