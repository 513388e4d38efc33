"""Text to kana, after JTAG."""
