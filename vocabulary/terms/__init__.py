"""A corpus's terms, ranked, each with what a glossary says of it."""
