"""One pass over JSON Lines by a peer. Usage: peer_index.py tantivy|sqlite|mecab|sudachi FOLDER FILE..."""

import json
import sys
from collections.abc import Iterator


def texts() -> Iterator[str]:
    for path in sys.argv[3:]:
        with open(path, encoding="utf-8") as file:
            for record in map(json.loads, file):
                yield f"{record['title']}\n{record['text']}" if record.get("title") else record["text"]


def tantivy(folder: str) -> None:
    import tantivy

    schema = tantivy.SchemaBuilder()
    schema.add_text_field("text", stored=True, tokenizer_name="bigram")
    index = tantivy.Index(schema.build(), path=folder)
    index.register_tokenizer("bigram", tantivy.TextAnalyzerBuilder(tantivy.Tokenizer.ngram(2, 2)).build())
    writer = index.writer(heap_size=512_000_000, num_threads=2)
    for text in texts():
        writer.add_document(tantivy.Document(text=text))
    writer.commit()
    writer.wait_merging_threads()


def sqlite(folder: str) -> None:
    import sqlite3

    with sqlite3.connect(f"{folder}/fts.db") as database:
        database.execute("create virtual table articles using fts5(text, tokenize='trigram')")
        database.executemany("insert into articles values (?)", ((text,) for text in texts()))


def mecab(_: str) -> None:
    import fugashi

    tagger = fugashi.Tagger("-Owakati")
    for text in texts():
        for line in text.split("\n"):
            tagger.parse(line)


def sudachi(_: str) -> None:
    import sudachipy

    tokenizer = sudachipy.Dictionary().tokenizer()
    for text in texts():
        for line in text.split("\n"):
            for start in range(0, len(line), 10_000):
                tokenizer.tokenize(line[start : start + 10_000])


if __name__ == "__main__":
    {peer.__name__: peer for peer in (tantivy, sqlite, mecab, sudachi)}[sys.argv[1]](sys.argv[2])
