"""Checks on a text that a user typed."""

import re

from .errors import InputError

_BROKEN = re.compile("[\ud800-\udfff\ufffd]")


def check_text(text: str, what: str, limit: int) -> None:
    if _BROKEN.search(text):
        raise InputError(f"the {what} has broken characters; is it cut short, or in another encoding?")
    if not text:
        raise InputError(f"the {what} is empty")
    if len(text) > limit:
        raise InputError(f"the {what} has {len(text):,} characters; the limit is {limit}")
