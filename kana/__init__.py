"""Kana to compounds, and text to kana."""
