"""Libraries that only an extra installs."""

import shlex
import sys


def how_to_install(requirement: str, extra: str) -> str:
    """The command names this very Python, since a tool is often installed in an environment of its own."""
    command = f"{shlex.quote(sys.executable)} -m pip install {shlex.quote(requirement)}"
    return f"needs fukugo's `{extra}` extra. To install it: {command}"
