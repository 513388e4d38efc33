"""Kana to compounds."""
