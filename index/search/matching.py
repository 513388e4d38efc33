"""Where a query's word is in a text: anywhere, or only as whole words."""

from collections.abc import Iterator

from ...lexicon.dictionary import units

_CONTEXT = 24  # characters on each side, from which the dictionary tells where words end


def _is_whole(text: str, start: int, end: int) -> bool:
    origin = max(start - _CONTEXT, 0)
    edges = {0, *(token.end for token in units(text[origin : end + _CONTEXT]).short)}
    ends = {end, end + 1} if text.startswith("ー", end) else {end}  # サーバ is the whole of サーバー
    return start - origin in edges and any(place - origin in edges for place in ends)


class SearchedText:
    """`folded` is the text as the dictionary should see it, and `searchable` the same in the query's form."""

    def __init__(self, folded: str, searchable: str, *, whole_words: bool) -> None:
        self._folded = folded
        self.searchable = searchable
        self._whole_words = whole_words

    def places(self, word: str) -> Iterator[int]:
        start = self.searchable.find(word)
        while start >= 0:
            if not self._whole_words or _is_whole(self._folded, start, start + len(word)):
                yield start
            start = self.searchable.find(word, start + 1)

    def __contains__(self, word: object) -> bool:
        return isinstance(word, str) and next(self.places(word), None) is not None
