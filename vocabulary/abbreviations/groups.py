"""The dictionary's synonym groups, as a source of full forms."""

import numpy as np

from ...core.aliases import Array, Indices, Progress
from ...core.cache import cached
from ...core.chars import JAPANESE, fold, from_codes, to_codes
from ...lexicon.dictionary import all_entries, can_list_entries, dictionary_version, look_up
from ...lexicon.script import KATAKANA, katakana
from .alignment import is_subsequence
from .notes import is_acronym

_PROGRESS_STEP = 10_000


def _members(progress: Progress | None) -> dict[str, Array]:
    """The standard spelling of each word of each group, sorted by group."""
    members: set[tuple[int, str]] = set()
    for done, entry in enumerate(all_entries()):
        if progress and done % _PROGRESS_STEP == 0:
            progress(done, 0)
        for group in entry.synonym_group_ids():
            members.add((group, fold(entry.normalized_form())))
    rows = sorted(members)
    return {"groups": np.array([group for group, _ in rows]), "words": to_codes("\n".join(word for _, word in rows))}


_opened: list[tuple[Indices, list[str]]] = []


def synonym_groups(progress: Progress | None) -> tuple[Indices, list[str]]:
    """Sudachi can only be asked for a word's groups, so it is read through once, and the result kept in the cache."""
    if not _opened:
        _, arrays = cached("groups", [dictionary_version().encode()], lambda: _members(progress))
        _opened.append((arrays["groups"], from_codes(arrays["words"]).split("\n")))
    return _opened[0]


def _spells_out(short: str, word: str) -> bool:
    if is_acronym(short):
        is_letters = bool(KATAKANA.fullmatch(katakana(word))) and len(word) <= 3 * len(short) and "ー" in word
        return bool(JAPANESE.search(word)) and not is_letters and short not in word
    return len(word) > len(short) and is_subsequence(short, word)


def listed_full_forms(short: str, progress: Progress | None) -> list[str]:
    entry = look_up(short)
    if not entry or not entry.groups or not can_list_entries():
        return []
    groups, words = synonym_groups(progress)
    members: dict[str, None] = {}
    for group in entry.groups:
        start, end = np.searchsorted(groups, [group, group + 1])
        members |= dict.fromkeys(words[start:end])
    return [word for word in members if _spells_out(short, word)]
