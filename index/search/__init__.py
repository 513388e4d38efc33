"""Ranked article search, over Whoosh."""
