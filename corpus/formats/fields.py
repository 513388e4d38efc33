"""Which key of a record, or header of a table, holds each field of an article."""

from functools import lru_cache

from ...core.chars import fold

# The likeliest name first. The text comes before the other fields, which may not take its key.
_FIELDS = {
    "text": (
        "text",
        "body",
        "content",
        "contents",
        "article",
        "sentence",
        "本文",
        "記事本文",
        "テキスト",
        "記事",
        "内容",
    ),
    "id": ("id", "_id", "article_id", "doc_id", "記事id", "番号"),
    "title": ("title", "headline", "タイトル", "見出し", "題名", "表題"),
    "date": ("date", "published", "published_at", "datetime", "timestamp", "日付", "掲載日", "日時", "公開日"),
    "url": ("url", "link", "uri", "リンク"),
}


@lru_cache(maxsize=256)
def find_fields(keys: tuple[str, ...], text_field: str | None) -> dict[str, str]:
    """The key of each field that has one. `text_field` is the user's name for the text."""
    by_name = {fold(key).strip().lower(): key for key in reversed(keys)}  # of two alike, the first
    wanted: dict[str, tuple[str, ...]] = dict(_FIELDS)
    if text_field:
        wanted["text"] = (fold(text_field).lower(),)
    found: dict[str, str] = {}
    for field, names in wanted.items():
        present = [by_name[name] for name in names if name in by_name]
        if present and present[0] != found.get("text"):
            found[field] = present[0]
    return found
