"""What users' programs rely on. A line of public.txt may be added, but never changed or removed."""

import dataclasses
import inspect
import re
from pathlib import Path
from typing import Literal, get_args, get_origin, get_type_hints

import fukugo
import typer.main
from fukugo.cli.app import make_app

INTERNAL = ("evidence", "pick", "texts", "from_text")  # used between our own packages; docs/python.md says so


def call(function):
    parameters = [p.replace(annotation=p.empty) for p in inspect.signature(function).parameters.values()]
    return str(inspect.Signature([p for p in parameters if p.name != "self"]))


def library():
    for name in fukugo.__all__:
        value = getattr(fukugo, name)
        if not inspect.isclass(value):
            yield f"{name}{call(value)}"
        elif issubclass(value, Exception):
            yield f"{name}({value.__base__.__name__})"
        else:
            yield f"{name}{call(value)}"
            fields = {field.name for field in dataclasses.fields(value)} if dataclasses.is_dataclass(value) else ()
            for member, held in inspect.getmembers(value):
                if not member.startswith("_") and member not in (*fields, *INTERNAL):
                    yield f"{name}.{member}{call(held) if callable(held) else ''}"


def commands():
    return typer.main.get_command(make_app()).commands


def flags():
    for name, command in commands().items():
        hints = get_type_hints(inspect.unwrap(command.callback))
        for option in command.params:
            choices = "|".join(get_args(hints[option.name])) if get_origin(hints[option.name]) is Literal else ""
            default = f"={option.default}" if option.default not in (None, False, "") else ""
            yield f"fukugo {name} {'/'.join((*option.opts, *option.secondary_opts))} {choices}{default}".strip()


def still_holds(promise, current):
    """A call may gain keyword arguments and fields at its end, and an option may gain choices."""
    if promise.endswith(")") and "(" in promise:
        return any(line.startswith(promise[:-1] + ", ") and "=" in line[len(promise) :] for line in current)
    choices = re.fullmatch(r"(fukugo \S+ \S+ \S+\|[^=]+)(=.*)?", promise)
    return bool(choices) and any(
        line.startswith(choices[1] + "|") and line.endswith(choices[2] or "") for line in current
    )


def test_the_api_and_the_flags_are_as_released():
    current = [*library(), *flags()]
    promised = Path(__file__).with_name("public.txt").read_text("utf-8").splitlines()
    assert [line for line in promised if line not in current and not still_holds(line, current)] == []
    assert [line for line in current if line not in promised] == [], "add these to public.txt"


def test_every_command_has_an_example_and_every_option_a_help():
    for name, command in commands().items():
        assert f"Example: fukugo {name}" in command.help
        assert all(option.help for option in command.params), name


def test_everything_public_is_documented():
    manual = (Path(__file__).parent.parent / "docs" / "python.md").read_text("utf-8")
    assert [name for name in fukugo.__all__ if f"`{name}" not in manual or not getattr(fukugo, name).__doc__] == []
